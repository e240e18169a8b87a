// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdShape.H"

#include <algorithm>

namespace Foam
{
namespace
{

//- Whether each vertex lies at one of a box's two ends along axis d
bool atEnds(const std::vector<rhdFacet>& facets, label d, scalar& low,
            scalar& high)
{
    low = high = facets[0].vertices[0][d];
    for (const rhdFacet& facet : facets)
    {
        for (const point& x : facet.vertices)
        {
            low = std::min(low, x[d]);
            high = std::max(high, x[d]);
        }
    }
    const scalar noise =
        1.3e-12 * (high - low) + 2 * SMALL * std::max(mag(low), mag(high));
    scalar inside = 0;
    for (const rhdFacet& facet : facets)
    {
        for (const point& x : facet.vertices)
        {
            inside = std::max(inside, std::min(x[d] - low, high - x[d]));
        }
    }
    return inside <= noise && noise < 1e-6 * (high - low);
}

} // namespace

point rhdShape::middle() const
{
    point sum(Zero);
    for (const rhdFacet& facet : facets)
    {
        sum += facet.centre;
    }
    return sum / scalar(facets.size());
}

void rhdShape::findBox(label nDim)
{
    box.reset();
    const auto square = [=](const rhdFacet& facet)
    { return facet.vertices.size() == size_t(1) << (nDim - 1); };
    if (label(facets.size()) != 2 * nDim
        || !std::all_of(facets.begin(), facets.end(), square))
    {
        return;
    }

    // So many distinct vertices, all at its corners, are those of a box
    boundBox bounds(facets[0].centre, facets[0].centre);
    for (label d = 0; d < nDim; ++d)
    {
        if (!atEnds(facets, d, bounds.min()[d], bounds.max()[d]))
        {
            return;
        }
    }
    const point centre = bounds.centre();
    const vector quarter = bounds.span() / 4;
    for (rhdFacet& facet : facets)
    {
        for (label d = 0; d < nDim; ++d)
        {
            const scalar off = facet.centre[d] - centre[d];
            facet.centre[d] = off < -quarter[d]  ? bounds.min()[d]
                              : off > quarter[d] ? bounds.max()[d]
                                                 : centre[d];
        }
    }
    box = bounds;
}

} // namespace Foam
