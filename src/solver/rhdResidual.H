// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/rhdFacePacks.H"
#include "boundary/rhdBoundary.H"

namespace Foam
{

//- Make each range hold those of all ranks. Collective.
void widenOverRanks(std::vector<rhd::Range>& ranges);

//- The scheme in space: from a state array to face fluxes, and from those to
//  the next stage's averages. Lengths are the mesh's, and c = 1.
class rhdResidual
{
public:
    rhdResidual(const rhdGeometry& geometry, const rhdScheme& scheme,
                rhdFields& fields);

    const rhd::Records& records() const { return records_; }
    const rhdUnits& units() const { return units_; }
    const rhdCellPacks& cells() const { return *cells_; }
    const rhdPatchConditions& conditions() const { return conditions_; }
    const std::string& boundaryFault() const { return boundary_->fault(); }

    //- A state array of resting gas
    double* newStates();

    //- The bounds that the tracers keep to
    std::vector<rhd::Range>& tracerBounds() { return sweep_.tracerBounds; }

    //- Find the fluxes of a state array at the case's time t. Collective.
    void evaluate(double* states, scalar t, rhd::Survey* survey);

    // What the last evaluation found on this rank

    //- After one with a survey: the Courant number per unit of time
    scalar courantRate() const;

    label nLimited() const { return label(sweep_.nLimited); }

    label nFlattened() const { return label(sweep_.nFlattened); }

    scalar theta(label slot) const
    {
        return sweep_.theta[slot / rhd::lanes][slot % rhd::lanes];
    }

    //- The slot of a cell whose unlimited point values failed, or -1
    label failedSlot() const { return label(sweep_.failed); }

    //- The rates at which mass and energy leave
    const std::array<double, 2>& outflow() const { return outflow_; }

    //- An update from those fluxes, to be completed by the caller
    rhd::UpdateSweep updateSweep() const;

    //- Mark cells, and give their faces first-order fluxes: of the tracers, or
    //  of everything. Returns the cell packs to update again. Collective.
    std::vector<int>
    lowerOrder(const std::vector<std::pair<int, rhd::Flaw>>& flawed);

    //- The flaw that a cell has been marked with since the last evaluation
    rhd::Flaw mark(label slot) const { return rhd::Flaw(int(marks_[slot])); }

private:
    const rhdScheme& scheme_;
    rhdPatchConditions conditions_;
    rhd::Records records_;
    rhdUnits units_;
    autoPtr<rhdCellPacks> cells_;
    autoPtr<rhdFacePacks> faces_;
    autoPtr<rhdBoundary> boundary_;
    rhd::Arena arena_;
    rhd::Reconstructor reconstruct_;
    rhd::ReconstructionSweep sweep_{};
    rhd::FaceSweep faceSweep_{};
    rhd::Pack* speeds_ = nullptr;
    std::array<double, 2> outflow_{};

    std::vector<double> marks_;
    bool marked_ = false;

    void reportSetUp(const rhdGeometry& geometry) const;
    void runBlocks(const std::vector<rhdFacePacks::block>& blocks);
    rhd::Flaw faceMark(label faceSlot) const;
    void averageAsPoint(label slot, double* record) const;
    void lowerFacePack(int pack);
};

} // namespace Foam
