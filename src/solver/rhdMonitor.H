// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/rhdStatus.H"

#include "OFstream.H"
#include "clockTime.H"
#include "cpuTime.H"
#include "fvMesh.H"

#include <array>

namespace Foam
{

//- The log and the tables in postProcessing/rhdFoam/<start time>
class rhdMonitor
{
    const fvMesh& mesh_;
    const Time& time_;
    rhdStatus start_;
    scalar startTime_;
    scalar setUpSeconds_;
    cpuTime cpu_;
    clockTime clock_;
    scalar loggedProgress_ = -1;
    scalar loggedAt_ = 0;
    autoPtr<OFstream> table_;
    autoPtr<OFstream> patchTable_;

    //- The patches by which gas could leave the mesh
    labelList patches_;

    //- Those that the log has called choked
    labelHashSet choked_;

    void openPatchTable(const fileName& folder);
    void recordPatches(const rhdStatus& now);
    void noteChoking(const rhdStatus& now);

    void log(const rhdStatus& now, scalar progress,
             const std::array<scalar, 2>& balance) const;

public:
    rhdMonitor(const fvMesh& mesh, const rhdStatus& start);

    //- A row for every step; a log entry for each percent or ten seconds
    void record(const rhdStatus& now);

    //- The closing line
    void finish(const rhdStatus& now) const;
};

} // namespace Foam
