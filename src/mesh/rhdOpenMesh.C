// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdAttempt.H"
#include "input/rhdCase.H"
#include "input/rhdFiles.H"
#include "input/rhdSpelling.H"
#include "mesh/rhdMeshChecks.H"

#include "Time.H"
#include "fvMesh.H"
#include "polyBoundaryMeshEntries.H"

namespace Foam::rhdCase
{
namespace
{

const char* const leastSchemes =
    "gradSchemes {}\ndivSchemes {}\nlaplacianSchemes {}";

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

} // namespace Foam::rhdCase
