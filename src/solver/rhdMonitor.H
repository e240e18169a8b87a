// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/rhdStepper.H"

#include "OFstream.H"
#include "clockTime.H"
#include "cpuTime.H"

namespace Foam
{

//- The log and postProcessing/rhdFoam/<start time>/diagnostics.dat
class rhdMonitor
{
    const Time& time_;
    rhdStatus start_;
    scalar startTime_;
    scalar nCells_;
    scalar setUpSeconds_;
    cpuTime cpu_;
    clockTime clock_;
    scalar loggedProgress_ = -1;
    scalar loggedAt_ = 0;
    autoPtr<OFstream> table_;

    void log(const rhdStatus& now, scalar progress,
             const std::array<scalar, 2>& balance) const;

public:
    rhdMonitor(const Time& time, const rhdStatus& start, label nCells);

    //- A row for every step; a log entry for each percent or ten seconds
    void record(const rhdStatus& now);

    //- The closing line
    void finish(const rhdStatus& now) const;
};

} // namespace Foam
