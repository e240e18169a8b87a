// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdCase.H"
#include "input/rhdAttempt.H"
#include "input/rhdFiles.H"
#include "input/rhdInput.H"
#include "input/rhdSpelling.H"
#include "mesh/rhdMeshChecks.H"
#include "profiles/rhdProfileSource.H"

#include "Time.H"
#include "argList.H"
#include "fvMesh.H"
#include "polyBoundaryMeshEntries.H"

#include <new>

namespace Foam::rhdCase
{
namespace
{

const char* const leastControl =
    "startFrom latestTime;\nendTime 1;\ndeltaT 1;\nadjustTimeStep yes;\n"
    "writeControl adjustableRunTime;\nwriteInterval 0.1;";

const char* const leastSchemes =
    "gradSchemes {}\ndivSchemes {}\nlaplacianSchemes {}";

void stopWithoutMemory()
{
    // The message needs a little memory of its own
    static std::string reserve;
    reserve.reserve(1 << 18);
    std::set_new_handler(
        []
        {
            std::set_new_handler(nullptr);
            std::string().swap(reserve);
            FatalErrorInFunction
                << "This process has run out of memory. Use a coarser mesh, "
                << "lower 'order' in system/fvSchemes, or spread the case over "
                << "more machines." << exit(FatalError);
        });
}

//- OpenFOAM gives a default to most entries that it does not find
void checkControls(const dictionary& dict)
{
    rhdInput::checkNearMisses(
        dict, {"adjustTimeStep", "maxCo", "maxDeltaT", "startFrom", "stopAt",
               "endTime", "writeControl", "writeFormat", "writePrecision",
               "writeCompression", "timePrecision", "purgeWrite",
               "runTimeModifiable", "functions"});
    if (dict.found("rhd"))
    {
        FatalIOErrorInFunction(dict)
            << "Block 'rhd' would be ignored here. Move it to system/fvSchemes."
            << exit(FatalIOError);
    }
    if (dict.getOrDefault<word>("stopAt", "endTime") == "endTime")
    {
        rhdInput::readNumber(dict, "endTime");
    }
    rhdInput::readPositive(dict, "deltaT");
    rhdInput::readPositive(dict, "maxCo", 1);
    rhdInput::readPositive(dict, "maxDeltaT", 1);
    dict.getOrDefault("adjustTimeStep", false);
}

//- OpenFOAM reads past the end of the shorter half
void checkCyclicSizes(const Time& time)
{
    const polyBoundaryMeshEntries entries(IOobject(
        "boundary", time.findInstance(polyMesh::meshSubDir, "boundary"),
        polyMesh::meshSubDir, time, IOobject::MUST_READ, IOobject::NO_WRITE,
        false));
    const PtrList<entry>& patches = entries;
    for (const entry& a : patches)
    {
        for (const entry& b : patches)
        {
            if (a.dict().get<word>("type") == "cyclic"
                && a.dict().getOrDefault<word>("neighbourPatch", "")
                       == b.keyword()
                && a.dict().get<label>("nFaces")
                       != b.dict().get<label>("nFaces"))
            {
                FatalErrorInFunction
                    << "In constant/polyMesh/boundary, cyclic patch "
                    << a.keyword() << " has " << a.dict().get<label>("nFaces")
                    << " faces, which does not match the "
                    << b.dict().get<label>("nFaces") << " of " << b.keyword()
                    << '.' << exit(FatalError);
            }
        }
    }
}

void explainMesh(const std::string& failure)
{
    const auto mentions = [&](const char* text)
    { return failure.find(text) != std::string::npos; };
    if (mentions("fvSchemes"))
    {
        rhdInput::stopWithExample("system/fvSchemes",
                                  "is not what OpenFOAM asks of every case:\n"
                                      + failure,
                                  leastSchemes);
    }
    if (mentions("Cannot find file"))
    {
        FatalErrorInFunction
            << "constant/polyMesh is missing or incomplete. Make the mesh with "
            << (Pstream::parRun() ? "decomposePar."
                                  : "blockMesh or gmshToFoam.")
            << nl << failure.c_str() << exit(FatalError);
    }
    FatalErrorInFunction
        << "Cannot use the mesh in constant/polyMesh. "
        << (mentions("cyclic") || mentions("neighbour")
                ? "Mesh both halves of a cyclic pair alike, and join them with "
                  "createPatch."
                : "Mend it, or mesh it again.")
        << nl << failure.c_str() << exit(FatalError);
}

} // namespace

autoPtr<Time> openTime(const argList& args)
{
    stopWithoutMemory();
    const fileName file = args.globalPath() / "system" / Time::controlDictName;
    if (Pstream::master() && !isFile(file))
    {
        rhdInput::stopWithExample("system/controlDict",
                                  "is missing from " + args.globalPath(),
                                  leastControl);
    }
    rhdInput::checkText(file);

    Info << "Create time" << nl << endl;
    const unsigned usualDigits = IOstream::defaultPrecision();
    autoPtr<Time> time;
    const auto open = [&]
    {
        time.reset(new Time(Time::controlDictName, args));
        checkControls(time->controlDict());
    };
    if (const auto failure = rhdInput::attempt(open))
    {
        FatalErrorInFunction << "Cannot use system/controlDict. "
                             << failure->c_str() << exit(FatalError);
    }

    // The attempt has undone what Time set
    IOstream::defaultPrecision(
        time->controlDict().getOrDefault("writePrecision", usualDigits));

    // Messages show numbers as they were typed, even with writePrecision 17
    for (OSstream* messages : {&static_cast<OSstream&>(FatalError),
                               &static_cast<OSstream&>(FatalIOError)})
    {
        messages->precision(12);
    }
    return time;
}

autoPtr<fvMesh> openMesh(const Time& time)
{
    rhdInput::checkNearMisses(
        rhdInput::readDictionary(time, "system/fvSchemes", leastSchemes),
        {"rhd"});
    rhdInput::checkNearMisses(
        rhdInput::readDictionary(time, "system/fvSolution", ""), {"rhd"});
    rhdInput::checkText(time.path() / "constant/polyMesh/boundary");

    autoPtr<fvMesh> mesh;
    const auto open = [&]
    {
        checkCyclicSizes(time);
        mesh.reset(new fvMesh(IOobject(fvMesh::defaultRegion, time.timeName(),
                                       time, IOobject::MUST_READ)));
    };
    if (const auto failure = rhdInput::attempt(open))
    {
        explainMesh(*failure);
    }
    rhdMeshChecks::check(*mesh);
    return mesh;
}

autoPtr<rhdProfile> openProfile(const argList& args, const fvMesh& mesh)
{
    const auto file =
        args.getOrDefault<fileName>("dict", "system/setRhdFieldsDict");
    rhdInput::checkText(file.isAbsolute() ? file : args.globalPath() / file);
    autoPtr<rhdProfile> profile;
    if (const auto failure = rhdInput::attempt(
            [&] { profile = rhdProfileSource::fromFile(mesh, file); }))
    {
        FatalErrorInFunction << "Cannot use " << file.c_str() << ". "
                             << failure->c_str() << exit(FatalError);
    }
    return profile;
}

void noteUnusedFiles(const Time& time)
{
    for (const char* file :
         {"constant/g", "constant/fvOptions", "system/fvOptions",
          "constant/MRFProperties", "constant/radiationProperties",
          "constant/thermophysicalProperties", "constant/turbulenceProperties"})
    {
        if (isFile(time.globalPath() / file))
        {
            Info << "Note: rhdFoam does not read " << file << endl;
        }
    }
}

} // namespace Foam::rhdCase
