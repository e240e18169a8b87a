// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The forest on disk. Beside a time's mesh, polyMesh/rhdTrees lists each cell's
// level. A rank's also has rhdLeaves, each cell's number in the whole mesh.

#include "refinement/rhdForest.H"
#include "refinement/rhdLeafOwners.H"

namespace Foam::rhdTreeFiles
{

//- Whether a mesh is another than that of constant/polyMesh
bool refined(const polyMesh& mesh);

//- The mesh that its cells have come from
rhdMeshLists readBase(const polyMesh& mesh);

//- Split a new forest's roots, so that its leaves have these levels. False if
//  that cannot be.
bool grow(rhdForest& forest, const labelUList& levels);

//- Make a new forest's leaves the cells of a mesh that has been read.
//  Collective.
rhdLeafOwners read(rhdForest& forest, const polyMesh& mesh);

//- Write the mesh and its trees at the current time. Collective.
void write(polyMesh& mesh, const rhdForest& forest,
           const rhdLeafOwners& owners);

//- Remove such a mesh from the current time, if an earlier run has left one
void remove(const polyMesh& mesh);

} // namespace Foam::rhdTreeFiles
