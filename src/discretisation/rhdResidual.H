// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdFacePacks.H"
#include "boundary/rhdBoundary.H"
#include "boundary/rhdBoundaryFluxes.H"
#include "discretisation/rhdProblem.H"

namespace Foam
{

class rhdReference;

//- Make each range hold those of all ranks. Collective.
void widenOverRanks(std::vector<rhd::Range>& ranges);

//- The scheme in space, on one level: from a state array to face fluxes, and
//  from those to the next stage's averages. Lengths are the mesh's, and c = 1.
class rhdResidual
{
public:
    //- `reference` is null unless gravity is to be balanced. Collective.
    rhdResidual(rhdProblem& problem, rhdLayout& layout, int level,
                rhdReference* reference);

    rhdResidual(const rhdResidual&) = delete;
    rhdResidual& operator=(const rhdResidual&) = delete;

    const rhdCellPacks& cells() const { return *cells_; }
    const rhdFacePacks& faces() const { return *faces_; }

    //- Give up the memory of the cells' packs. It must not be evaluated again.
    rhd::Arena surrenderPacks() { return std::move(cells_->arena); }

    //- Give the halo's slots their cells' records, which hold no momentum.
    //  Collective.
    void share(double* records, size_t stride);

    rhdBoundary& boundary() { return *boundary_; }
    const rhdSources& sources() const { return sources_; }

    //- What was wrong with a boundary's value or a source's, if anything
    std::string fault() const
    {
        return boundary_->fault().empty() ? sources_.fault()
                                          : boundary_->fault();
    }

    //- A state array of resting gas
    double* newStates();

    //- Find the fluxes of a state array at the case's time t, and widen the
    //  tracers' bounds to hold the inflow. A step must start with a survey.
    //  After a trial, the run may go back to an earlier time. Collective.
    void evaluate(double* states, scalar t, bool trial,
                  std::vector<rhd::Range>& tracerBounds, rhd::Survey* survey);

    //- The state arrays have changed, other than by updates
    void stir() { still_.stirAll(); }
    void stir(label slot);

    //- By own pack: the Courant numbers of light, per unit of time
    const rhd::Pack* lightRates() const { return lightRates_; }

    // What the last evaluation found on this rank

    //- The Courant number per unit of time
    scalar courantRate() const;

    //- The largest ratio of a cell's Courant number to that of light
    scalar fastestSignal() const;

    //- The record of a face slot's flux, from left to right
    const double* flux(label faceSlot) const
    {
        return faceSweep_.fluxes + records_.stateStride() * faceSlot;
    }

    //- Its share of heat stages, since the last survey
    scalar coldness(label slot) const
    {
        const rhd::Pack cold =
            rhd::larger(sweep_.buffers.coldness[slot / rhd::lanes],
                        sources_.coldness(int(slot / rhd::lanes)));
        return cold[slot % rhd::lanes];
    }

    label nLimited() const { return label(sweep_.counts.nLimited); }

    label nLowered() const { return label(sweep_.counts.nLowered); }

    label nFlattened() const { return label(sweep_.counts.nFlattened); }

    scalar theta(label slot) const
    {
        return sweep_.buffers.theta[slot / rhd::lanes][slot % rhd::lanes];
    }

    //- The slot of a cell whose unlimited point values failed, or -1
    label failedSlot() const { return label(sweep_.counts.failed); }

    //- The rates at which mass and energy leave: by patch, and last by sources
    std::vector<rhdCrossing<long double>> outflow() const;

    std::vector<rhdBeamPower> beamPowers() const
    {
        return boundaryFluxes_->beamPowers(sweep_.buffers.points,
                                           faceSweep_.fluxes);
    }

    //- The flux of D through a face of the mesh, out of its owner
    scalar massFlux(label facei) const;

    //- An update from those fluxes, to be completed by the caller
    rhd::UpdateSweep updateSweep();

    //- Mark cells, and give their faces first-order fluxes: of the tracers, of
    //  everything in part, or of everything. Returns the cell packs to update
    //  again. Collective.
    std::vector<int>
    lowerOrder(const std::vector<std::pair<int, rhd::Flaw>>& flawed);

    //- The flaw that a cell has been marked with since the last evaluation
    rhd::Flaw mark(label slot) const { return rhd::Flaw(int(marks_[slot])); }

private:
    const rhdScheme& scheme_;
    rhdSources sources_;
    rhd::Records records_;
    autoPtr<rhdCellPacks> cells_;
    autoPtr<rhdFacePacks> faces_;
    autoPtr<rhdBoundary> boundary_;
    autoPtr<rhdBoundaryFluxes> boundaryFluxes_;
    rhd::Arena arena_;
    rhd::Reconstructor reconstruct_;
    rhd::ReconstructionSweep sweep_{};
    rhd::FaceSweep faceSweep_{};
    rhd::StillGas still_;
    rhd::Pack* speeds_ = nullptr;
    rhd::Pack* lightRates_ = nullptr;
    std::array<rhd::Pack*, rhd::maxStages> surplus_{};

    //- By mesh face: whether its flux counts from the owner
    std::vector<bool> fromOwner_;

    std::vector<double> marks_;
    bool marked_ = false;

    //- By face slot: the mark for which its flux has been lowered
    std::map<label, rhd::Flaw> lowered_;

    void orientFaces(const polyMesh& mesh, const rhdCoupledFaces& coupled);
    std::vector<std::vector<scalar>> boundaryAreas() const;
    void setUpSweeps();
    void balanceAbout(rhdReference& reference);
    void fillAtRest(double* states) const;
    void findLightRates();
    rhd::Pack courantRates(int pack) const;
    void runBlocks(const std::vector<rhdFacePacks::block>& blocks);
    rhd::Flaw faceMark(label faceSlot) const;
    void averageAsPoint(label slot, double* record) const;
    void lowerFace(label faceSlot, double* firstOrder,
                   const rhdBoundaryFluxes::sides& recordsAt);
    void lowerFacePack(int pack);
};

} // namespace Foam
