// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdResidual.H"

namespace Foam
{

//- The cells that share a step: their residual and their state arrays
class rhdLevel
{
public:
    //- See rhdResidual. Collective.
    rhdLevel(rhdProblem& problem, rhdLayout& layout, int level,
             rhdReference* reference);

    rhdResidual& residual() { return residual_; }
    const rhdResidual& residual() const { return residual_; }

    //- The number of its cells on all ranks
    scalar size() const { return size_; }

    //- Take the state from the fields. Returns the number of this rank's cells
    //  that needed repairRoundoff.
    label load();

    //- Put a stage's state in the fields' cells
    void save(int stage = 0);

    double* states(int stage) const { return states_[stage]; }

    double* record(int stage, label slot) const
    {
        return states_[stage] + problem_.records.stateStride() * slot;
    }

    //- The update from the last fluxes to the next stage, whose time is
    //  endTime, in a step of dt
    rhd::UpdateSweep updateSweep(int stage, scalar dt, scalar endTime);

    //- The Courant number per unit of time, with c = 1, that sources would soon
    //  lead to
    scalar forcedRate() const;

    //- The source that would use up a cell's mass or heat within a time, if any
    word drainer(label slot, scalar t, scalar span) const;

    //- Raise a cell's energy, if its heat is lost in rounding
    bool repairRoundoff(int stage, label slot);

    //- Make the last stage the state
    void acceptStep() { std::swap(states_.front(), states_.back()); }

    //- Keep a copy of the state, and go back to it
    void remember();
    void restore();

private:
    const rhdProblem& problem_;
    rhdResidual residual_;
    scalar size_;

    //- The state, then the result of each Runge-Kutta stage
    std::vector<double*> states_;

    std::vector<double> remembered_;

    label nOwnSlots() const { return residual_.cells().nOwnPacks * rhd::lanes; }

    void saveCell(label celli, const double* state,
                  const rhd::Thermo<rhd::Pack>& thermo, int lane);
};

} // namespace Foam
