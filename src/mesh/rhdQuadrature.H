// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Quadrature on segments and polygons, with positive weights.

#include "point.H"

#include <vector>

namespace Foam
{

//- A point of a surface, with its share of the area vector
struct rhdSurfacePoint
{
    point x;
    vector S;
};

//- The direction of an area vector; any, if it has none
inline vector rhdUnitNormal(const vector& S)
{
    return mag(S) > 0 ? S / mag(S) : vector(1, 0, 0);
}

namespace rhdQuadrature
{

struct node
{
    scalar x;
    scalar weight;
};

//- Gauss's rule on [0, 1], exact to `degree` on each of `parts` equal parts
const std::vector<node>& line(label degree, label parts = 1);

//- Append a rule exact to `degree` on a flat polygon. A warped one is taken
//  as a union of bilinear patches, the same at every degree.
void polygon(const std::vector<point>& vertices, label degree, label parts,
             std::vector<rhdSurfacePoint>& rule);

} // namespace rhdQuadrature
} // namespace Foam
