// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/rhdCoarseNotes.H"
#include "discretisation/rhdDiscretisation.H"
#include "solver/rhdStatus.H"

#include <set>

namespace Foam
{

//- The scheme in time. Every stage's averages are checked. A cell that fails
//  gets first-order fluxes, and if that is not enough the step is halved, which
//  must succeed by the time it reaches the theorem's size.
//
//  It holds a run's history (the time, the totals and the tracers' bounds) and
//  nothing that depends on the cells.
class rhdStepper
{
public:
    //- Thrown on all ranks when the run cannot go on. The state is that of
    //  time(), and is good.
    struct failure
    {
        std::string message;
    };

    rhdStepper(const rhdScheme& scheme, scalar c, scalar startTime,
               std::vector<rhd::Range> tracerBounds);

    //- Go on from the state in the fields, on a discretisation that may be new
    void load(rhdDiscretisation& space);

    //- Go to time t, in steps of at most maxCo
    void advance(scalar t, scalar maxCo);

    scalar time() const { return time_; }

    //- The Courant number per unit of time
    scalar courantRate() const { return rate_; }

    const rhdStatus& status() const { return status_; }

    //- The range of each tracer in the start and the inflow so far
    std::vector<rhd::Range>& tracerBounds() { return tracerBounds_; }

private:
    //- One try at a step
    struct trial
    {
        scalar dt;

        //- Whether cold cells take heat stages, for which no step is provable
        bool heatStages;

        //- Whether a tracer that first order leaves past its bounds is counted,
        //  and does not fail the try
        bool tracersMayStray;

        //- The run's counts, should the try succeed
        rhdCounts counts;

        //- The slot of a cell on this rank that made it fail, or -1
        label culprit = -1;

        //- If it failed because sources made the gas too fast for it: the
        //  Courant number per unit of time that they led to
        scalar forcedRate = 0;
    };

    //- What is to be done about a stage's flawed averages on this rank
    struct verdict
    {
        std::vector<std::pair<int, rhd::Flaw>> toLower;

        //- Slots that have been counted in this stage
        std::set<int> rounded, strayed;

        //- The counts of the latest round
        struct
        {
            scalar lowered = 0, loweredAgain = 0, tracersLowered = 0,
                   rounded = 0, strayed = 0, stuck = 0;
        } n;
    };

    const rhdScheme& scheme_;
    scalar c_;
    rhdDiscretisation* space_ = nullptr;
    scalar time_;
    scalar rate_ = 0;
    scalar maxCo_ = 1;
    rhdStatus status_;
    rhdCoarseNotes coarseNotes_;
    std::vector<rhd::Range> tracerBounds_;

    //- The range of each tracer's averages at the start of the step
    std::vector<rhd::Range> tracerRanges_;

    //- By patch, and last by sources: what has left on this rank, in the
    //  solver's units
    std::vector<rhdCrossing<long double>> out_;

    void evaluate(int stage, scalar t, rhd::Survey* survey);
    void survey();
    void findExtremes(const rhd::Survey& found);
    void findTotals(const rhd::Survey& found);

    rhd::UpdateSweep update(int stage, const trial& step, scalar endTime) const;
    bool outrun(trial& step) const;
    void judge(rhd::UpdateSweep& sweep, trial& step, verdict& cells) const;
    bool mend(rhd::UpdateSweep& sweep, trial& step) const;
    bool attempt(trial& step);
    scalar takeStep(scalar dt);

    void throwFault() const;
    std::string explain(const trial& step) const;
    std::string lossAt(label slot, const char* what) const;
};

} // namespace Foam
