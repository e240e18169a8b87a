// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Opening a case: createTime.H and createMesh.H, with errors that name the
// mend. openMesh and openProfile are defined beside what they open, in
// rhdOpenMesh.C and rhdOpenProfile.C.

#include "autoPtr.H"

namespace Foam
{
class argList;
class fvMesh;
class rhdProfile;
class Time;
} // namespace Foam

namespace Foam::rhdCase
{

//- Read and check system/controlDict. From here on, running out of memory is an
//  ordinary error.
autoPtr<Time> openTime(const argList& args);

//- Read the mesh, fvSchemes and fvSolution. Stops at a mesh that rhdFoam cannot
//  solve on.
autoPtr<fvMesh> openMesh(const Time& time);

//- The profile of the file named by -dict, or else of system/setRhdFieldsDict
autoPtr<rhdProfile> openProfile(const argList& args, const fvMesh& mesh);

//- Log the files that give other solvers physics that rhdFoam lacks
void noteUnusedFiles(const Time& time);

} // namespace Foam::rhdCase
