// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/Arena.H"
#include "kernels/sources/SourceStep.H"
#include "mesh/rhdGeometry.H"
#include "models/rhdProperties.H"

namespace Foam
{

//- All that is on the right of the equations: the case's `sources`, its
//  gravity, and the terms of its coordinates
class rhdSources
{
public:
    //- Collective
    rhdSources(const rhdGeometry& geometry, const rhdProperties& properties);

    //- The same terms, with no cells
    rhdSources(const rhdSources& other);

    rhdSources& operator=(const rhdSources&) = delete;

    //- Whether there is any such term
    bool exist() const;

    //- Whether anything but the coordinates acts on the gas
    bool force() const { return sweep_.forces(); }

    //- Whether one may give momentum along one of the solver's axes
    bool push(label axis) const;

    //- Once the cells are packed
    void allocate(const rhd::Records& records, const rhd::EquationOfState& eos,
                  const rhd::CellPack* packs, int nPacks);

    //- Begin an evaluation at the case's time t
    void reset(scalar t);

    //- For the packs [first, last), which `from` has just reconstructed
    void sweep(const rhd::ReconstructionBuffers& from, int first, int last);

    //- Their part in an update, if they have one
    std::optional<rhd::SourceStep> step();

    //- On this rank: the rates at which the last update added mass and energy
    long double massRate() const { return sweep_.mass; }
    long double energyRate() const;

    //- The share of heat stages that they ask of a pack in this step
    rhd::Pack coldness(int pack) const
    {
        return records_ ? records_[pack].coldness : 0.0;
    }

    //- The cells that it cooled implicitly
    label nStiff() const;

    //- With gravity, the integral of E times the lapse that was last evaluated
    long double redshiftedEnergy() const { return sweep_.redshiftedEnergy; }

    //- See rhd::forcedRate
    scalar rate(const double* states, scalar lengthScale) const;

    //- What was wrong with a source's value, if anything
    std::string fault() const;

    //- The name of the source that would empty a cell fastest, if any would
    //  within `span`, a time with c = 1
    word drainer(const double* states, label slot, scalar t, scalar span) const;

private:
    const rhdGeometry& geometry_;
    wordList names_;
    rhd::Arena arena_;
    rhd::SourceSweep sweep_;
    rhd::SourceStep::Record* records_ = nullptr;
    int nPacks_ = 0;
    scalar time_ = 0;

    void averageSlopes(int pack);
};

} // namespace Foam
