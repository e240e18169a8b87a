// SPDX-License-Identifier: GPL-3.0-or-later

// Special relativistic hydrodynamics on any mesh, with a high-order finite
// volume scheme that keeps every state physical.

#include "fields/rhdTimeDirectory.H"
#include "input/rhdCase.H"
#include "input/rhdEditNotice.H"
#include "mesh/rhdMeshChecks.H"
#include "kernels/simd/cpuCheck.H"
#include "solver/rhdSolver.H"

#include "Time.H"
#include "argList.H"
#include "pointIOField.H"
#include "timeSelector.H"

using namespace Foam;

namespace
{

//- Function objects name their folders after the start time, which Time offers
//  no way to set
struct startOfTime : Time
{
    static void set(Time& time, scalar value)
    {
        time.*& startOfTime::startTime_ = value;
    }
};

//- Whether one of these times, after the first, holds a mesh of its own
bool meshChanges(const Time& time, const instantList& times)
{
    bool changes = false;
    for (label i = 1; i < times.size(); ++i)
    {
        changes =
            changes
            || IOobject("points", times[i].name(), polyMesh::meshSubDir, time)
                   .typeHeaderOk<pointIOField>(false);
    }
    return returnReduce(changes, orOp<bool>());
}

//- Run the function objects on times that are already written
void postProcess(const argList& args, Time& runTime, fvMesh& mesh)
{
    functionObject::postProcess = true;
    const instantList times = timeSelector::select0(runTime, args);
    if (meshChanges(runTime, times))
    {
        // Each mesh's results get a folder, so that none replaces another's
        startOfTime::set(runTime, times.first().value());
    }
    dictionary functionsDict;
    HashSet<wordRe> fields;
    autoPtr<functionObjectList> functions =
        functionObjectList::New(args, runTime, functionsDict, fields);
    forAll(times, i)
    {
        runTime.setTime(times[i], i);
        Info << "Time = " << runTime.timeName() << endl;

        // A time folder may hold a mesh of its own
        if (mesh.readUpdate() != polyMesh::UNCHANGED)
        {
            rhdMeshChecks::check(mesh);

            // Function objects keep cells and fields of the old mesh
            functions.reset(nullptr);
            if (i > 0)
            {
                startOfTime::set(runTime, times[i].value());
            }
            functions =
                functionObjectList::New(args, runTime, functionsDict, fields);
        }
        const rhdSolver solver(runTime, mesh, args.found("keepConserved"));
        functions->execute();
        if (i == times.size() - 1)
        {
            functions->end();
        }
    }
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Special relativistic hydrodynamics, with a high-order "
                     "scheme that keeps every state physical.");
    argList::addBoolOption("postProcess", "Only run the function objects");
    argList::addBoolOption("keepConserved",
                           "Start from D, m and E even where rho, U and p "
                           "disagree, as after a conservative remap");
    if (argList::postProcess(argc, argv))
    {
        timeSelector::addOptions();
#include "addFunctionObjectOptions.H"
    }
#include "setRootCase.H"
    autoPtr<Time> runTime = rhdCase::openTime(args);
    if (!args.found("postProcess")
        && returnReduce(rhdTimeDirectory::holds(*runTime, runTime->timeName(),
                                                "points", polyMesh::meshSubDir),
                        orOp<bool>()))
    {
        // A half-written time is named before its mesh is read
        rhdTimeDirectory::readState(*runTime);
    }
    autoPtr<fvMesh> mesh = rhdCase::openMesh(*runTime);

    if (args.found("postProcess"))
    {
        postProcess(args, *runTime, *mesh);
    }
    else
    {
        Info << rhd::cpuCheck::unusedWidth().c_str();
        rhdTimeDirectory::warnOfRounding();
        rhdCase::noteUnusedFiles(*runTime);
        const rhdEditNotice notice(*runTime);
        rhdSolver(*runTime, *mesh, args.found("keepConserved")).run();
    }
    Info << "End" << nl << endl;
    return 0;
}
