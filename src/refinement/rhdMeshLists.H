// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "polyMesh.H"

namespace Foam
{

//- A mesh as plain lists, with the patches of the case's
struct rhdMeshLists
{
    pointField points;
    faceList faces;
    labelList owner, neighbour;

    //- By patch, and then the number of faces
    labelList starts;

    //- A copy of a mesh
    static rhdMeshLists of(const polyMesh& mesh);

    //- That in the case's constant/polyMesh
    static rhdMeshLists readBase(const polyMesh& mesh);

    //- Of a boundary face
    label patchOf(label facei) const
    {
        return label(std::upper_bound(starts.begin(), starts.end(), facei)
                     - starts.begin())
               - 1;
    }
};

} // namespace Foam
