// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdMeshChecks.H"
#include "input/rhdAttempt.H"
#include "input/rhdSpelling.H"

#include "IOdictionary.H"
#include "SubField.H"
#include "Time.H"
#include "cyclicPolyPatch.H"
#include "processorCyclicPolyPatch.H"

namespace Foam::rhdMeshChecks
{
namespace
{

//- The share of the distance between two faces that touch by which their
//  shifts to their partners may differ
constexpr scalar partnerSlack = 0.1;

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
    if (!io.typeHeaderOk<IOdictionary>(false))
    {
        return;
    }
    const IOdictionary dict(io);
    const word type = dict.getOrDefault<word>("dynamicFvMesh", "");
    if (!dict.empty() && type != "staticFvMesh" && type != "rhdRefinement")
    {
        FatalErrorInFunction
            << "constant/dynamicMeshDict asks for a moving or changing mesh, "
            << "which rhdFoam does not support. Remove the file, or set "
            << "'dynamicFvMesh staticFvMesh;'. For adaptive refinement, set "
            << "'dynamicFvMesh rhdRefinement;'." << exit(FatalError);
    }
}

//- The faces of the patches of one type, by whether they face along an axis
struct facing
{
    label along = 0;
    wordList patches;
    bool mixed = false;

    facing(const polyMesh& mesh, const word& type, direction d)
    {
        for (const polyPatch& patch : mesh.boundaryMesh())
        {
            if (patch.type() != type)
            {
                continue;
            }
            label n = 0;
            for (const vector& S : patch.faceAreas())
            {
                n += mag(S[d]) > (1 - 1e-8) * mag(S);
            }
            reduce(n, sumOp<label>());
            if (n > 0)
            {
                along += n;
                patches.append(patch.name());
                mixed |= n < returnReduce(patch.size(), sumOp<label>());
            }
        }
    }
};

//- gmshToFoam leaves every patch as type `patch`
void checkFrontAndBack(const polyMesh& mesh)
{
    const label nCells = returnReduce(mesh.nCells(), sumOp<label>());
    for (direction d = 0; d < 3 && nCells > 1; ++d)
    {
        const facing open(mesh, "patch", d);
        const facing empty(mesh, "empty", d);
        if (open.along > 0 && open.along + empty.along == 2 * nCells)
        {
            FatalErrorInFunction
                << "The mesh is one cell thick along "
                << vector::componentNames[d] << ", but its front and back ("
                << rhdInput::listed(open.patches).c_str()
                << ") have type 'patch'. "
                << (open.mixed ? "Give them a patch that holds no other face "
                                 "(in gmsh, a Physical Surface). "
                               : "")
                << "Change that type to 'empty' in constant/polyMesh/boundary "
                << "and in the fields." << exit(FatalError);
        }
        if (mesh.solutionD()[d] < 0 && mesh.nSolutionD() > 0
            && empty.along != 2 * nCells)
        {
            FatalErrorInFunction
                << "In constant/polyMesh/boundary, the empty patches ("
                << rhdInput::listed(empty.patches).c_str() << ") have "
                << empty.along << " faces normal to "
                << vector::componentNames[d] << ", not two for each of the "
                << nCells << " cells. Make the "
                << "mesh one cell thick along a coordinate axis, with only its "
                << "front and back 'empty'; or, for 3D, change their type."
                << exit(FatalError);
        }
    }
}

//- Whether one motion takes each face centre of the other half to its partner.
//  A patch retyped by hand has the right faces in the wrong order.
void checkPartners(const coupledPolyPatch& patch, const vectorField& theirs,
                   const cyclicPolyPatch& names)
{
    if (patch.empty())
    {
        return;
    }
    const tensor R = patch.parallel() ? tensor::I : patch.forwardT()[0];
    const auto shift = [&](label i)
    { return patch.faceCentres()[i] - (R & theirs[i]); };

    // A wrong partner is off by about the distance between two faces
    const auto differ = [&](label i, label j, scalar share)
    { return mag(shift(i) - shift(j)) > share * mag(theirs[i] - theirs[j]); };
    const scalar share = 10 * patch.matchTolerance();
    forAll(patch, i)
    {
        // The first face may be decades away, and so hide a near mix-up
        bool wrong = differ(i, 0, share);
        for (const label j : patch.faceFaces()[i])
        {
            wrong = wrong || differ(i, j, max(share, partnerSlack));
        }
        if (wrong)
        {
            FatalErrorInFunction
                << "In constant/polyMesh/boundary, face " << i
                << " of cyclic patch " << names.name() << ", at "
                << patch.faceCentres()[i] << ", does not match its partner on "
                << names.neighbPatchName() << ", at " << theirs[i]
                << ". Mesh both halves alike, and join them with createPatch, "
                << "which orders their faces." << exit(FatalError);
        }
    }
}

void checkCyclics(const polyMesh& mesh)
{
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        if (const auto* whole = dynamic_cast<const cyclicPolyPatch*>(&patch))
        {
            checkPartners(*whole, whole->neighbPatch().faceCentres(), *whole);
        }
        const auto* split =
            dynamic_cast<const processorCyclicPolyPatch*>(&patch);
        if (split && Pstream::parRun() && split->parallel())
        {
            checkPartners(*split, split->neighbFaceCentres(),
                          refCast<const cyclicPolyPatch>(split->referPatch()));
        }
    }
}

//- The outward areas of a cell sum to zero, unless a face is the wrong way
//  round
void checkClosed(const polyMesh& mesh)
{
    vectorField sum(mesh.nCells(), Zero);
    scalarField area(mesh.nCells(), Zero);
    forAll(mesh.faceAreas(), facei)
    {
        const vector& S = mesh.faceAreas()[facei];
        sum[mesh.faceOwner()[facei]] += S;
        area[mesh.faceOwner()[facei]] += mag(S);
        if (mesh.isInternalFace(facei))
        {
            sum[mesh.faceNeighbour()[facei]] -= S;
            area[mesh.faceNeighbour()[facei]] += mag(S);
        }
    }
    forAll(sum, celli)
    {
        if (mag(sum[celli]) > 1e-6 * area[celli])
        {
            FatalErrorInFunction
                << "In constant/polyMesh, cell " << celli << " at "
                << mesh.cellCentres()[celli] << " is not closed: a face is "
                << "missing or inverted. Mesh it again; checkMesh lists such "
                << "cells." << exit(FatalError);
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
    const rhdInput::withoutTraps unchecked;
    checkPatchTypes(mesh);
    checkStatic(mesh);
    checkClosed(mesh);
    checkVolumes(mesh);
    checkFrontAndBack(mesh);
    checkCyclics(mesh);
}

} // namespace Foam::rhdMeshChecks
