// SPDX-License-Identifier: GPL-3.0-or-later
// Writes start fields: cell averages of the conserved variables of a profile

#include "boundary/rhdPatchConditions.H"
#include "fields/rhdFields.H"
#include "fields/rhdTimeDirectory.H"
#include "input/rhdAttempt.H"
#include "input/rhdCase.H"
#include "profiles/rhdCellAverager.H"
#include "profiles/rhdRegionSurvey.H"
#include "refinement/rhdStartRefinement.H"
#include "kernels/simd/cpuCheck.H"

#include "argList.H"

using namespace Foam;

namespace
{

// With `startFrom latestTime`, the start time of a finished case is a result
void protectResults(const fvMesh& mesh)
{
    const Time& runTime = mesh.time();
    const instantList times = runTime.times();
    const label first = times[0].name() == runTime.constant() ? 1 : 0;
    const bool isResult = rhdTimeDirectory::holds(mesh, runTime.timeName(),
                                                  "rhdState", "uniform");
    if (isResult && times[first].name() != runTime.timeName())
    {
        FatalErrorInFunction
            << "system/controlDict starts from time " << runTime.timeName()
            << ", which holds results of rhdFoam. Remove the results, or name "
            << "the time to overwrite, as in 'setRhdFields -time "
            << times[first].name() << "'." << exit(FatalError);
    }
}

void setCells(rhdFields& fields, rhdCellAverager& averager,
              rhdRegionSurvey& survey)
{
    const rhdGas& gas = fields.gas();
    for (label celli = 0; celli < fields.mesh().nCells(); ++celli)
    {
        const rhdCellAverage& cell = averager.average(celli);
        survey.see(averager.samples());
        const std::string fault = gas.fault(cell.primitive);
        if (!fault.empty() || !gas.admissible(cell.conserved))
        {
            FatalErrorInFunction
                << "The profile gives no physical state to cell " << celli
                << " at " << fields.mesh().cellCentres()[celli] << ". "
                << fault.c_str() << exit(FatalError);
        }
        fields.set(celli, cell.conserved, cell.primitive,
                   gas.lorentzFactor(cell.primitive.U));
        forAll(cell.tracerDensities, k)
        {
            fields.setTracerDensity(k, celli, cell.tracerDensities[k]);
        }
    }
}

void setPatches(rhdFields& fields)
{
    if (const auto failure =
            rhdInput::attempt([&] { fields.correctBoundaryConditions(); }))
    {
        // The solver's own checks name the patch
        rhdPatchConditions(fields).evaluate(fields.mesh().time().value());
        FatalErrorInFunction << failure->c_str() << exit(FatalError);
    }
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Set the start fields of an rhdFoam case from the profile "
                     "in system/setRhdFieldsDict");
    argList::addOption("dict", "file", "Take the profile from this file");
    argList::addOption("time", "name", "Set this time, not the start time");
    argList::noFunctionObjects();

#include "setRootCase.H"
    autoPtr<Time> time = rhdCase::openTime(args);
    Time& runTime = *time;
    if (args.found("time"))
    {
        runTime.setTime(instant(args.get<scalar>("time"), args["time"]), 0);
    }
    const autoPtr<fvMesh> opened = rhdCase::openMesh(runTime);
    const fvMesh& mesh = *opened;
    if (!args.found("time"))
    {
        protectResults(mesh);
    }

    const rhdProperties& properties = rhdProperties::New(mesh);
    const autoPtr<rhdProfile> profile = rhdCase::openProfile(args, mesh);
    // Its faults come before those of the fields
    static_cast<void>(rhdFrame(mesh, properties));
    rhdFields fields(mesh, properties, rhdFields::purpose::overwrite);
    const auto refinement = rhdRefinement::New(mesh);
    if (refinement)
    {
        rhdRefineToProfile(*refinement, *profile, fields);
    }
    const rhdGeometry geometry(mesh, properties);
    rhdCellAverager averager(geometry, *profile, properties.gas(),
                             properties.tracers(), runTime.value());
    rhdRegionSurvey survey(geometry, *profile);

    setCells(fields, averager, survey);
    survey.warn();
    setPatches(fields);
    if (refinement)
    {
        refinement->write();
    }
    fields.write();

    Info << "Set " << returnReduce(mesh.nCells(), sumOp<label>())
         << " cells at time " << runTime.timeName() << " from the "
         << profile->type() << " profile" << nl << "    rho from "
         << gMin(fields.rho()) << " to " << gMax(fields.rho()) << nl
         << "    p from " << gMin(fields.p()) << " to " << gMax(fields.p())
         << nl << nl << "End" << nl << endl;
    return 0;
}
