// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdArcs.H"

#include <algorithm>

namespace Foam::rhdArcs
{
namespace
{

point radiusAndAngle(const rhdPolar& polar, const point& x, const point& near)
{
    return {polar.radius(x), polar.chart(x, near).y(), 0};
}

} // namespace

bool fit(const rhdPolar& polar, const rhdShape& shape)
{
    // In radians
    constexpr scalar mostSlant = 0.0137;

    const auto aligned = [&](const rhdFacet& facet)
    {
        const vector edge =
            cmptMag(polar.chart(facet.vertices.back(), facet.centre)
                    - polar.chart(facet.vertices.front(), facet.centre));
        return min(edge.x(), edge.y()) <= mostSlant * max(edge.x(), edge.y());
    };
    return std::all_of(shape.facets.begin(), shape.facets.end(), aligned);
}

void facetRule(const rhdPolar& polar, const rhdFacet& facet, label degree,
               std::vector<rhdSurfacePoint>& rule)
{
    const point start = radiusAndAngle(polar, facet.vertices[0], facet.centre);
    const vector edge =
        radiusAndAngle(polar, facet.vertices[1], facet.centre) - start;
    for (const auto& node : rhdQuadrature::line(degree))
    {
        const point at = start + node.x * edge;
        const point x = polar.fromPolar(at.x(), at.y());
        const vector S(at.x() * edge.y(), -edge.x(), 0);
        rule.push_back({x, node.weight * polar.fromLocal(S, x)});
    }
}

void cellRule(const rhdPolar& polar, const rhdShape& shape, label degree,
              label parts, std::vector<rhdVolumePoint>& rule)
{
    // Radii in units of the cell's, so that its shape has no scale
    const point middle = shape.middle();
    const scalar unit = polar.radius(middle);
    std::vector<point> outline;
    for (const point& corner : shape.outline)
    {
        outline.push_back(radiusAndAngle(polar, corner, middle));
        outline.back().x() /= unit;
    }
    std::vector<rhdSurfacePoint> surface;
    rhdQuadrature::polygon(outline, degree, parts, surface);
    for (const auto& [at, S] : surface)
    {
        rule.push_back({polar.fromPolar(unit * at.x(), at.y()),
                        sqr(unit) * at.x() * mag(S.z())});
    }
}

} // namespace Foam::rhdArcs
