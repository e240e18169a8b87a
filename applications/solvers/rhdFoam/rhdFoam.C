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
#include "timeSelector.H"

using namespace Foam;

namespace
{

//- Run the function objects on times that are already written
void postProcess(const argList& args, Time& runTime, fvMesh& mesh)
{
    functionObject::postProcess = true;
    const instantList times = timeSelector::select0(runTime, args);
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
