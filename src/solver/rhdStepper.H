// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/rhdCoarseNotes.H"
#include "solver/rhdPace.H"
#include "solver/rhdTrial.H"

namespace Foam
{

//- The scheme in time. A step whose trial fails is halved, which must succeed
//  by the time it reaches the theorem's size.
//
//  It holds a run's history (the time, the totals and the tracers' bounds) and
//  nothing that depends on the cells.
class rhdStepper
{
public:
    using failure = rhdFailure;

    rhdStepper(const rhdScheme& scheme, scalar c, scalar startTime,
               std::vector<rhd::Range> tracerBounds);

    //- Go on from the state in the fields, on a discretisation that may be new
    void load(rhdDiscretisation& space);

    //- Go to time t, in steps of at most maxCo
    void advance(scalar t, scalar maxCo);

    scalar time() const { return time_; }

    //- The Courant number per unit of time: see rhdPace
    scalar courantRate() const { return pace_.rate(); }

    const rhdStatus& status() const { return status_; }

    //- The range of each tracer in the start and the inflow so far
    std::vector<rhd::Range>& tracerBounds() { return tracerBounds_; }

private:
    const rhdScheme& scheme_;
    scalar c_;
    rhdDiscretisation* space_ = nullptr;
    scalar time_;
    rhdPace pace_;
    scalar maxCo_ = 1;
    rhdStatus status_;
    rhdCoarseNotes coarseNotes_;
    std::vector<rhd::Range> tracerBounds_;

    //- The range of each tracer's averages at the start of the step
    std::vector<rhd::Range> tracerRanges_;

    //- By patch, and last by sources: what has left on this rank, in the
    //  solver's units
    std::vector<rhdCrossing<long double>> out_;

    void survey();
    void findExtremes(const std::vector<rhd::Survey>& found);
    void addLevel(const rhdResidual& residual, const rhd::Survey& found);
    void findTotals(const std::vector<rhd::Survey>& found);
    void accept(const rhdTrial& trial, scalar dt);
    scalar takeStep(scalar dt);
};

} // namespace Foam
