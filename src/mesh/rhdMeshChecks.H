// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "polyMesh.H"

namespace Foam::rhdMeshChecks
{

//- Stop at a mesh that rhdFoam cannot solve on. Collective.
void check(const polyMesh& mesh);

} // namespace Foam::rhdMeshChecks
