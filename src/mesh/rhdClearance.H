// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdGeometry.H"

namespace Foam
{

//- Stop if the mesh holds the centre of `radialAbout`, or touches a horizon
void rhdCheckClearance(const rhdGeometry& geometry);

} // namespace Foam
