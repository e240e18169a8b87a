// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdElement.H"

#include <algorithm>

namespace Foam
{
namespace
{

using kind = rhdElement::kind;
using child = rhdElementSplitter::child;

//- The places in rhdElement::points of a side's corners
std::array<int, 4> placesOf(int n, int s)
{
    if (s < 2)
    {
        return s == 0 ? std::array{0, 1, 2, n - 1} : std::array{n + 3, 6, 5, 4};
    }
    const int i = s - 2, next = (i + 1) % n;
    return {next, i, i + 4, next + 4};
}

//- A point of the children, and as bits the parent's sides that it lies in
struct node
{
    label point;
    unsigned sides;
};

using corners = std::array<node, 8>;

corners cornersOf(const rhdElement& e)
{
    corners result{};
    for (int s = 0; s < e.nSides(); ++s)
    {
        for (const int at : placesOf(e.n, s))
        {
            result[at] = {e.points[at], result[at].sides | 1U << s};
        }
    }
    return result;
}

child childOf(const rhdElement& parent, const corners& nodes)
{
    child c{parent, {}};
    for (int at = 0; at < 8; ++at)
    {
        c.element.points[at] = nodes[at].point;
    }
    for (int s = 0; s < parent.nSides(); ++s)
    {
        unsigned sides = ~0U;
        for (const int at : placesOf(parent.n, s))
        {
            sides &= nodes[at].sides;
        }
        c.within[s] = std::int8_t(__builtin_ffs(int(sides)) - 1);
    }
    return c;
}

//- A layer's corners, from 4 on the middles of its edges, and then its centre
using layer = std::array<node, 9>;

layer layerOf(const rhdElement& e, const node* ring,
              rhdElementSplitter::source& points)
{
    layer nodes{};
    for (int i = 0; i < e.n; ++i)
    {
        const node &a = ring[i], &b = ring[(i + 1) % e.n];
        nodes[i] = a;
        if (e.how != kind::segment)
        {
            nodes[4 + i] = {points.onEdge(a.point, b.point), a.sides & b.sides};
        }
    }
    if (e.how != kind::segment && e.n == 4)
    {
        nodes[8] = {points.onFace({ring[0].point, ring[1].point, ring[2].point,
                                   ring[3].point}),
                    ring[0].sides & ring[2].sides};
    }
    return nodes;
}

layer middleLayer(const rhdElement& e, const layer& base, const layer& top,
                  rhdElementSplitter::source& points)
{
    layer nodes{};
    for (size_t at = 0; at < nodes.size(); ++at)
    {
        nodes[at].sides = base[at].sides & top[at].sides;
    }
    for (int i = 0; i < e.n; ++i)
    {
        const int next = (i + 1) % e.n;
        nodes[i].point = points.onEdge(base[i].point, top[i].point);
        if (e.how == kind::prism)
        {
            nodes[4 + i].point = points.onFace({base[i].point, base[next].point,
                                                top[next].point, top[i].point});
        }
    }
    if (e.how == kind::prism && e.n == 4)
    {
        nodes[8].point = points.between(base[8].point, top[8].point);
    }
    return nodes;
}

void appendSlab(const rhdElement& e, const layer& low, const layer& high,
                std::vector<child>& children)
{
    using part = std::array<int, 4>;
    static const std::vector<part> whole{{0, 1, 2, 3}},
        ofTriangle{{0, 4, 6, 6}, {4, 1, 5, 5}, {6, 5, 2, 2}, {4, 5, 6, 6}},
        ofSquare{{0, 4, 8, 7}, {4, 1, 5, 8}, {8, 5, 2, 6}, {7, 8, 6, 3}};
    for (const part& p : e.how == kind::segment ? whole
                         : e.n == 3             ? ofTriangle
                                                : ofSquare)
    {
        corners nodes{};
        for (int i = 0; i < e.n; ++i)
        {
            nodes[i] = low[p[i]];
            nodes[4 + i] = high[p[i]];
        }
        children.push_back(childOf(e, nodes));
    }
}

//- Four at the corners, and four round the shortest diagonal of what is left
std::vector<child> splitTetrahedron(const rhdElement& e, const corners& c,
                                    rhdElementSplitter::source& points)
{
    const node v[] = {
        c[0], c[1], c[2], {c[4].point, (c[4].sides | c[5].sides) & ~2U}};
    const auto mid = [&](int i, int j) -> node
    {
        return i == j ? v[i]
                      : node{points.onEdge(v[i].point, v[j].point),
                             v[i].sides & v[j].sides};
    };
    std::vector<child> children;
    const auto append = [&](node a, node b, const node& d, const node& apex)
    {
        const auto from = [&](const node& x)
        { return points.at(x.point) - points.at(d.point); };
        if (((from(a) ^ from(b)) & from(apex)) > 0)
        {
            std::swap(a, b);
        }
        children.push_back(childOf(e, {a, b, d, d, apex, apex, apex, apex}));
    };
    int partner = 1;
    scalar shortest = VGREAT;
    for (int i = 0; i < 4; ++i)
    {
        append(mid(i, 0), mid(i, 1), mid(i, 2), mid(i, 3));
        const node a = mid(0, i), b = mid(i % 3 + 1, (i + 1) % 3 + 1);
        const scalar length = magSqr(points.at(a.point) - points.at(b.point));
        if (i > 0 && 1.0013 * length < shortest)
        {
            shortest = length;
            partner = i;
        }
    }
    const int j = partner % 3 + 1, k = j % 3 + 1;
    const node ring[] = {mid(0, j), mid(j, partner), mid(partner, k),
                         mid(k, 0)};
    for (int i = 0; i < 4; ++i)
    {
        append(ring[i], ring[(i + 1) % 4], mid(0, partner), mid(j, k));
    }
    return children;
}

//- The far end of the edge that leaves a corner of the base, or that corner
label above(const std::vector<face>& faces, label corner)
{
    for (const face& f : faces)
    {
        const label at = f.find(corner);
        for (const label next : {at < 0 ? corner : f.nextLabel(at),
                                 at < 0 ? corner : f.prevLabel(at)})
        {
            if (!faces[0].found(next))
            {
                return next;
            }
        }
    }
    return corner;
}

} // namespace

rhdElement::loop rhdElement::side(int s) const
{
    loop result;
    for (const int at : placesOf(n, s))
    {
        // Only neighbours repeat
        const label pointi = points[at];
        if (result.size == 0
            || (pointi != result.points[result.size - 1]
                && pointi != result.points[0]))
        {
            result.points[result.size++] = pointi;
        }
    }
    return result;
}

std::optional<rhdElement> rhdElement::of(const std::vector<face>& faces,
                                         kind how)
{
    if (faces.size() < 4 || faces[0].size() > 4)
    {
        return std::nullopt;
    }
    rhdElement e{how, std::int8_t(faces[0].size()), {}};
    for (int i = 0; i < e.n; ++i)
    {
        e.points[i] = faces[0][i];
        // A wedge's back shares the points on the axis
        const bool pinched =
            how == kind::polygon && faces[1].found(faces[0][i]);
        e.points[4 + i] = pinched ? faces[0][i] : above(faces, faces[0][i]);
    }
    size_t nFaces = 0;
    for (int s = 0; s < e.nSides(); ++s)
    {
        const loop wanted = e.side(s);
        const auto same = [&](const face& f)
        {
            return f.size() == wanted.size
                   && std::is_permutation(f.begin(), f.end(), wanted.begin());
        };
        const bool found = std::any_of(faces.begin(), faces.end(), same);

        // In 3D, only a tetrahedron's top may shrink
        const int full = s < 2 ? e.n : 4;
        if ((wanted.size > 2 && !found)
            || (how == kind::prism && wanted.size < full))
        {
            return std::nullopt;
        }
        nFaces += found;
    }
    return nFaces == faces.size() ? std::optional(e) : std::nullopt;
}

std::vector<child> rhdElementSplitter::split(const rhdElement& parent,
                                             source& points)
{
    const corners nodes = cornersOf(parent);
    if (parent.how == kind::tetrahedron)
    {
        return splitTetrahedron(parent, nodes, points);
    }
    const layer base = layerOf(parent, &nodes[0], points);
    const layer top = layerOf(parent, &nodes[4], points);
    std::vector<child> children;
    if (parent.how == kind::polygon)
    {
        appendSlab(parent, base, top, children);
        return children;
    }
    const layer middle = middleLayer(parent, base, top, points);
    appendSlab(parent, base, middle, children);
    appendSlab(parent, middle, top, children);
    return children;
}

} // namespace Foam
