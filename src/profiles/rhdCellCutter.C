// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdCellCutter.H"

namespace Foam
{

namespace
{

using Simplex = rhdCellCutter::Simplex;

// A front this near to a vertex, relative to the cell, passes through it. Mesh
// points are often stored with ten digits or fewer.
constexpr scalar touching = 1e-6;

// The longest edge, in radii, across which a curved front counts as flat
scalar flatEdge(const label nDim)
{
    return nDim == 3 ? 1.0 / 32 : 1.0 / 1024;
}

// How far an implicit front's level may stray between samples, in units of its
// departure from a linear function
constexpr scalar strayFactor = 4;

// By dimension: the halvings after which an implicit front counts as flat, and
// the fewer after which a level that still varies as much must itself jump
constexpr std::array<label, 4> mostHalvings{0, 40, 28, 15};
constexpr std::array<label, 4> halvingsAtJump{0, 40, 12, 6};

// The part of s from corner `kept` up to `share` of the way to corner `moved`
Simplex shortened(Simplex s, const label kept, const label moved,
                  const scalar share)
{
    s.corners[moved] =
        s.corners[kept] + share * (s.corners[moved] - s.corners[kept]);
    s.size *= share;
    return s;
}

} // namespace

rhdCellCutter::rhdCellCutter(const rhdFrame& frame,
                             const List<rhdFront>& fronts)
    : frame_(frame), nCorners_(frame.nDim() + 1), fronts_(fronts)
{
}

const std::vector<Simplex>& rhdCellCutter::cut(const rhdShape& shape)
{
    pieces_.clear();
    findCrossings(shape);
    if (!crossings_.empty())
    {
        const point apex = shape.middle();
        for (const rhdFacet& facet : shape.facets)
        {
            cutFacet(apex, facet);
        }
    }
    return pieces_;
}

void rhdCellCutter::findCrossings(const rhdShape& shape)
{
    crossings_.clear();
    curved_ = false;
    const point inner = frame_.lift(shape.middle());
    scalar reachSqr = 0;
    for (const rhdFacet& facet : shape.facets)
    {
        for (const point& vertex : facet.vertices)
        {
            reachSqr = max(reachSqr, magSqr(frame_.lift(vertex) - inner));
        }
    }

    for (const rhdFront& front : fronts_)
    {
        if (front.implicit())
        {
            findImplicitCrossing(shape, front);
            continue;
        }
        if (sqr(front.distance(inner)) >= reachSqr)
        {
            continue;
        }
        scalar lowest = VGREAT;
        scalar highest = -VGREAT;
        for (const rhdFacet& facet : shape.facets)
        {
            for (const point& vertex : facet.vertices)
            {
                const scalar distance = front.distance(frame_.lift(vertex));
                lowest = min(lowest, distance);
                highest = max(highest, distance);
            }
        }

        // A curved front can bulge into a cell between its vertices
        const scalar tolerance =
            touching
            * min(highest - lowest, front.curved() ? front.radius() : VGREAT);
        if (highest > tolerance && (lowest < -tolerance || front.curved()))
        {
            crossings_.push_back({&front, tolerance});
            curved_ = curved_ || front.curved();
        }
    }
}

void rhdCellCutter::findImplicitCrossing(const rhdShape& shape,
                                         const rhdFront& front)
{
    scalar lowest = VGREAT;
    scalar highest = -VGREAT;
    scalar levelSum = 0;
    point vertexSum(Zero);
    scalar n = 0;
    for (const rhdFacet& facet : shape.facets)
    {
        for (const point& vertex : facet.vertices)
        {
            const scalar level = front.distance(frame_.lift(vertex));
            lowest = min(lowest, level);
            highest = max(highest, level);
            levelSum += level;
            vertexSum += vertex;
            ++n;
        }
    }
    const scalar bend =
        mag(front.distance(frame_.lift(vertexSum / n)) - levelSum / n);
    const scalar range = highest - lowest + bend;
    const scalar reach = strayFactor * bend - touching * range;
    if (lowest < reach && highest > -reach)
    {
        crossings_.push_back({&front, touching * range, range});
        curved_ = curved_ || bend > touching * range;
    }
}

bool rhdCellCutter::bendsIn(const Crossing& crossing, const Simplex& s,
                            const std::array<scalar, 4>& levels) const
{
    const auto [low, high] =
        std::minmax_element(levels.begin(), levels.begin() + nCorners_);
    const scalar range = *high - *low;
    const auto& limit =
        2 * range > crossing.range ? halvingsAtJump : mostHalvings;
    if (s.halvings >= limit[frame_.nDim()])
    {
        return false;
    }

    scalar bend = 0;
    for (label i = 1; i < nCorners_; ++i)
    {
        for (label j = 0; j < i; ++j)
        {
            const point between = (s.corners[i] + s.corners[j]) / 2;
            const scalar level = crossing.front->distance(frame_.lift(between));
            bend = max(bend, mag(level - (levels[i] + levels[j]) / 2));
        }
    }

    // A chord L of a circle R leaves it by L^2/(8 R), and the level varies by L
    const scalar flat = flatEdge(frame_.nDim()) / 8 * range;
    return bend > max(flat, crossing.tolerance)
           && *low<strayFactor * bend&& * high> - strayFactor * bend;
}

void rhdCellCutter::cutFacet(const point& apex, const rhdFacet& facet)
{
    const std::vector<point>& p = facet.vertices;
    const scalar side = facet.outward ? 1 : -1;
    const vector arm = p[0] - apex;
    const auto tetrahedron = [&](const point& a, const point& b, const point& c)
    {
        const scalar volume = side * (((b - a) ^ (c - a)) & (a - apex)) / 6;
        cutFrom(0, {{apex, a, b, c}, volume});
    };

    if (p.size() == 1)
    {
        cutFrom(0, {{apex, p[0]}, mag(arm)});
    }
    else if (p.size() == 2)
    {
        cutFrom(0, {{apex, p[0], p[1]}, side * (arm ^ (p[1] - p[0])).z() / 2});
    }
    else if (p.size() == 3)
    {
        tetrahedron(p[0], p[1], p[2]);
    }
    else
    {
        for (size_t i = 0; i < p.size(); ++i)
        {
            tetrahedron(facet.centre, p[i], p[(i + 1) % p.size()]);
        }
    }
}

void rhdCellCutter::cutFrom(const size_t k, const Simplex& s)
{
    if (k == crossings_.size())
    {
        pieces_.push_back(s);
        return;
    }

    const rhdFront* front = crossings_[k].front;
    const scalar tolerance = crossings_[k].tolerance;
    std::array<scalar, 4> distances{};
    scalar lowest = VGREAT;
    scalar highest = -VGREAT;
    for (label i = 0; i < nCorners_; ++i)
    {
        const scalar distance = front->distance(frame_.lift(s.corners[i]));
        distances[i] = mag(distance) > tolerance ? distance : 0;
        lowest = min(lowest, distances[i]);
        highest = max(highest, distances[i]);
    }

    bool halve = front->implicit() && bendsIn(crossings_[k], s, distances);
    if (front->curved() && highest > 0)
    {
        const auto [i, j] = longestEdge(s);
        const scalar length = mag(s.corners[i] - s.corners[j]);

        // How far the front can reach in, past corners that are all outside
        const scalar bulge = min(length, sqr(length) / front->radius());
        halve = lowest < bulge
                && length > flatEdge(frame_.nDim()) * front->radius();
    }
    if (halve)
    {
        const auto [i, j] = longestEdge(s);
        const Simplex parent{s.corners, s.size, s.halvings + 1};
        cutFrom(k, shortened(parent, i, j, 0.5));
        cutFrom(k, shortened(parent, j, i, 0.5));
        return;
    }
    cutFlat(k, s, distances);
}

void rhdCellCutter::cutFlat(const size_t k, const Simplex& s,
                            const std::array<scalar, 4>& distances)
{
    const auto* const first = distances.data();
    const auto [low, high] = std::minmax_element(first, first + nCorners_);
    if (*low >= 0 || *high <= 0)
    {
        cutFrom(k + 1, s);
        return;
    }

    const Edge crossed(low - first, high - first);
    for (const auto& [kept, moved] :
         {crossed, Edge(crossed.second, crossed.first)})
    {
        std::array<scalar, 4> rest = distances;
        rest[moved] = 0;
        const scalar share = mag(distances[kept]) / (*high - *low);
        cutFlat(k, shortened(s, kept, moved, share), rest);
    }
}

rhdCellCutter::Edge rhdCellCutter::longestEdge(const Simplex& s) const
{
    Edge longest(0, 1);
    scalar lengthSqr = 0;
    for (label i = 1; i < nCorners_; ++i)
    {
        for (label j = 0; j < i; ++j)
        {
            // The margin keeps rounding errors from breaking a tie
            const scalar candidate = magSqr(s.corners[i] - s.corners[j]);
            if (candidate > (1 + touching) * lengthSqr)
            {
                longest = {i, j};
                lengthSqr = candidate;
            }
        }
    }
    return longest;
}

point rhdCellCutter::centre(const Simplex& s) const
{
    point sum(Zero);
    for (label i = 0; i < nCorners_; ++i)
    {
        sum += s.corners[i];
    }
    return sum / scalar(nCorners_);
}

void rhdCellCutter::appendRule(const Simplex& s, const label degree,
                               std::vector<rhdVolumePoint>& rule) const
{
    if (nCorners_ == 4 && degree <= 2)
    {
        // The symmetric four-point rule
        const point middle = centre(s);
        const scalar outwards = 1 / std::sqrt(5.0);
        for (const point& corner : s.corners)
        {
            const point x = middle + outwards * (corner - middle);
            rule.push_back({x, frame_.weight(x) * s.size / 4});
        }
        return;
    }

    // Each corner in turn is the apex of a cone over the rule so far
    std::vector<rhdVolumePoint> base{{s.corners[0], s.size}};
    for (label n = 1; n < nCorners_; ++n)
    {
        std::vector<rhdVolumePoint> cone;
        for (const auto& node :
             rhdQuadrature::line(degree + frame_.weightDegree() + n - 1))
        {
            const scalar weight = n * std::pow(node.x, n - 1) * node.weight;
            for (const rhdVolumePoint& q : base)
            {
                cone.push_back({s.corners[n] + node.x * (q.x - s.corners[n]),
                                weight * q.weight});
            }
        }
        base.swap(cone);
    }
    for (const rhdVolumePoint& q : base)
    {
        rule.push_back({q.x, q.weight * frame_.weight(q.x)});
    }
}

} // namespace Foam
