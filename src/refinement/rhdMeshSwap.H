// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "refinement/rhdMeshLists.H"
#include "refinement/rhdPatchMove.H"

#include <map>

namespace Foam
{

//- Puts another mesh in the place of OpenFOAM's. Every field of cells that is
//  registered with it is carried over, from any rank; fields of faces become 0.
struct rhdMeshSwap
{
    //- It turns a list by old cell into one by new cell
    mapDistributeBase cells;

    //- By patch, unless its type says all about its fields
    std::map<label, rhdPatchMove> patches;

    //- Collective
    void install(fvMesh& mesh, rhdMeshLists lists) const;
};

} // namespace Foam
