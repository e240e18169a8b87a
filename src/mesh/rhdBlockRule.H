// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdGeometry.H"

namespace Foam
{

// A rule exact to `degree` on a hexahedron, prism, pyramid or tetrahedron, each
// taken as the trilinear image of a cube. It has a third to an eighth of the
// points of the general rule. False for any other cell, or a dented one.
bool rhdBlockRule(const rhdShape& shape, label degree,
                  std::vector<rhdVolumePoint>& rule);

} // namespace Foam
