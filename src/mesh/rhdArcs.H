// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The cells of a polar mesh, taken as straight in radius and angle. Their rules
// are then products of one in each, so radial flow is the same in every row.

#include "mesh/rhdGeometry.H"

namespace Foam::rhdArcs
{

//- Whether each facet runs along the radius, or round the centre
bool fit(const rhdPolar& polar, const rhdShape& shape);

//- Append a rule on a facet, with no weight
void facetRule(const rhdPolar& polar, const rhdFacet& facet, label degree,
               std::vector<rhdSurfacePoint>& rule);

//- The same on a cell
void cellRule(const rhdPolar& polar, const rhdShape& shape, label degree,
              label parts, std::vector<rhdVolumePoint>& rule);

} // namespace Foam::rhdArcs
