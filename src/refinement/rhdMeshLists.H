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

    //- Those behind the processor patches, which come last
    labelList ranks;

    //- A copy of a mesh on one rank
    static rhdMeshLists of(const polyMesh& mesh);

    //- That in the case's own constant/polyMesh, on every rank
    static rhdMeshLists readBase(const Time& time);

    label nCells() const;

    //- Of a boundary face
    label patchOf(label facei) const
    {
        return label(std::upper_bound(starts.begin(), starts.end(), facei)
                     - starts.begin())
               - 1;
    }
};

//- A list in an undecomposed file, which each rank reads for itself
labelList rhdReadWholeList(const Time& time, const fileName& path);

} // namespace Foam
