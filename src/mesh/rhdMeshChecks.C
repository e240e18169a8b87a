// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdMeshChecks.H"

#include "IOdictionary.H"
#include "SubField.H"
#include "Time.H"

namespace Foam::rhdMeshChecks
{
namespace
{

void checkPatchTypes(const polyMesh& mesh)
{
    const wordList honoured({"patch", "wall", "symmetry", "symmetryPlane",
                             "empty", "wedge", "cyclic", "processor",
                             "processorCyclic", "mappedPatch", "mappedWall"});
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        if (!honoured.found(patch.type()))
        {
            FatalErrorInFunction
                << "In constant/polyMesh/boundary, patch " << patch.name()
                << " has type " << patch.type() << ", which rhdFoam cannot "
                << "honour. Use patch, wall, symmetry, symmetryPlane, empty, "
                << "wedge, or cyclic with matching halves." << exit(FatalError);
        }
    }
}

void checkStatic(const polyMesh& mesh)
{
    IOobject io("dynamicMeshDict", mesh.time().constant(), mesh,
                IOobject::MUST_READ, IOobject::NO_WRITE, false);
    if (io.typeHeaderOk<IOdictionary>(false)
        && IOdictionary(io).getOrDefault<word>("dynamicFvMesh", "staticFvMesh")
               != "staticFvMesh")
    {
        FatalErrorInFunction
            << "In constant/dynamicMeshDict, entry 'dynamicFvMesh' asks for a "
            << "moving or changing mesh, which rhdFoam does not support. "
               "Remove "
            << "the file, or use staticFvMesh." << exit(FatalError);
    }
}

//- gmshToFoam leaves every patch as type `patch`
void checkFrontAndBack(const polyMesh& mesh)
{
    for (direction d = 0; d < 3; ++d)
    {
        label nFaces = 0;
        wordList names;
        for (const polyPatch& patch : mesh.boundaryMesh())
        {
            if (patch.type() != "patch")
            {
                continue;
            }
            label n = 0;
            for (const vector& S : patch.faceAreas())
            {
                n += mag(S[d]) > (1 - 1e-8) * mag(S);
            }
            reduce(n, sumOp<label>());
            nFaces += n;
            if (n > 0)
            {
                names.append(patch.name());
            }
        }
        const label nCells = returnReduce(mesh.nCells(), sumOp<label>());
        if (nCells > 1 && nFaces == 2 * nCells)
        {
            FatalErrorInFunction
                << "The mesh is one cell thick along "
                << vector::componentNames[d] << ", but its front and back, "
                << flatOutput(names)
                << ", have type 'patch'. Change that to 'empty' in "
                << "constant/polyMesh/boundary and in the fields."
                << exit(FatalError);
        }
    }
}

void checkVolumes(const polyMesh& mesh)
{
    forAll(mesh.cellVolumes(), celli)
    {
        if (!(mesh.cellVolumes()[celli] > 0))
        {
            FatalErrorInFunction << "In constant/polyMesh, cell " << celli
                                 << " at " << mesh.cellCentres()[celli]
                                 << " is inverted: its volume is "
                                 << mesh.cellVolumes()[celli]
                                 << ". Mesh it again; checkMesh lists "
                                 << "such cells." << exit(FatalError);
        }
    }
}

} // namespace

void check(const polyMesh& mesh)
{
    checkPatchTypes(mesh);
    checkStatic(mesh);
    checkFrontAndBack(mesh);
    checkVolumes(mesh);
}

} // namespace Foam::rhdMeshChecks
