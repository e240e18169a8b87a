// SPDX-License-Identifier: GPL-3.0-or-later
#include "mesh/rhdBlockRule.H"

#include "mesh/rhdQuadrature.H"

#include <algorithm>
#include <array>

namespace Foam
{

namespace
{

using Ring = std::array<point, 4>;

// Edges that differ by less than this share of their length are parallel
constexpr scalar parallel = 1e-12;

// The facet that all others stand on or lie opposite to; null if there is none
const rhdFacet* baseOf(const rhdShape& shape)
{
    const auto sides = [](const size_t n)
    { return [n](const rhdFacet& f) { return f.vertices.size() == n; }; };
    const auto& facets = shape.facets;
    const size_t triangles =
        std::count_if(facets.begin(), facets.end(), sides(3));
    const size_t quads = std::count_if(facets.begin(), facets.end(), sides(4));

    const bool onTriangle =
        (triangles == 4 && quads == 0) || (triangles == 2 && quads == 3);
    const bool onQuad =
        (triangles == 4 && quads == 1) || (triangles == 0 && quads == 6);
    if (triangles + quads != facets.size() || !(onTriangle || onQuad))
    {
        return nullptr;
    }
    return &*std::find_if(facets.begin(), facets.end(), sides(onQuad ? 4 : 3));
}

// The far end of the edge that leaves the base at this corner
const point* above(const rhdShape& shape, const rhdFacet& base,
                   const point& corner)
{
    const auto same = [](const point& a, const point& b)
    { return a.x() == b.x() && a.y() == b.y() && a.z() == b.z(); };
    for (const rhdFacet& facet : shape.facets)
    {
        const std::vector<point>& p = facet.vertices;
        for (size_t i = 0; i < p.size(); ++i)
        {
            // Facets may run either way round
            for (const size_t step : {size_t(1), p.size() - 1})
            {
                const point& next = p[(i + step) % p.size()];
                if (same(p[i], corner)
                    && std::none_of(base.vertices.begin(), base.vertices.end(),
                                    [&](const point& b)
                                    { return same(b, next); }))
                {
                    return &next;
                }
            }
        }
    }
    return nullptr;
}

bool isParallelepiped(const Ring& low, const Ring& high)
{
    const auto alike = [](const vector& a, const vector& b)
    { return magSqr(a - b) <= sqr(parallel) * magSqr(a); };
    bool all = alike(low[1] - low[0], low[2] - low[3]);
    for (size_t i = 1; i < low.size(); ++i)
    {
        all = all && alike(high[0] - low[0], high[i] - low[i]);
    }
    return all;
}

// The weights take the sign of the Jacobian
void mapCube(const Ring& low, const Ring& high, const label degree,
             std::vector<rhdVolumePoint>& rule)
{
    // Unless it is constant, the Jacobian adds two degrees
    const auto& nodes =
        rhdQuadrature::line(degree + (isParallelepiped(low, high) ? 0 : 2));
    const auto mix = [](const vector& a, const vector& b, const scalar share)
    { return a + share * (b - a); };

    Ring rise;
    std::transform(high.begin(), high.end(), low.begin(), rise.begin(),
                   std::minus<>());
    for (const auto& w : nodes)
    {
        Ring p;
        for (size_t i = 0; i < p.size(); ++i)
        {
            p[i] = low[i] + w.x * rise[i];
        }
        for (const auto& v : nodes)
        {
            const point left = mix(p[0], p[3], v.x);
            const vector alongU = mix(p[1], p[2], v.x) - left;
            for (const auto& u : nodes)
            {
                const vector alongV = mix(p[3] - p[0], p[2] - p[1], u.x);
                const vector alongW = mix(mix(rise[0], rise[3], v.x),
                                          mix(rise[1], rise[2], v.x), u.x);
                rule.push_back(
                    {left + u.x * alongU, u.weight * v.weight * w.weight
                                              * ((alongU ^ alongV) & alongW)});
            }
        }
    }
}

} // namespace

bool rhdBlockRule(const rhdShape& shape, const label degree,
                  std::vector<rhdVolumePoint>& rule)
{
    const rhdFacet* base = baseOf(shape);
    if (!base)
    {
        return false;
    }

    // A triangle repeats its last corner
    Ring low;
    Ring high;
    for (size_t i = 0; i < low.size(); ++i)
    {
        low[i] = base->vertices[std::min(i, base->vertices.size() - 1)];
        const point* top = above(shape, *base, low[i]);
        if (!top)
        {
            return false;
        }
        high[i] = *top;
    }

    rule.clear();
    mapCube(low, high, degree, rule);
    const scalar side = sign(rule[0].weight);
    bool convex = true;
    for (rhdVolumePoint& q : rule)
    {
        q.weight *= side;
        convex = convex && q.weight > 0;
    }
    return convex;
}

} // namespace Foam
