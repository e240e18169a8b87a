// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Quadrature on segments, polygons and boxes, with positive weights.

#include "boundBox.H"

#include <vector>

namespace Foam
{

//- A point of a surface, with its share of the area vector
struct rhdSurfacePoint
{
    point x;
    vector S;
};

struct rhdVolumePoint
{
    point x;
    scalar weight;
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

//- Append a product of Gauss's rules
void box(const boundBox& box, label degree, label parts,
         std::vector<rhdVolumePoint>& rule);

} // namespace rhdQuadrature
} // namespace Foam
