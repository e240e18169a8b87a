// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdGeometry.H"
#include "mesh/rhdArcs.H"
#include "mesh/rhdClearance.H"

#include "emptyPolyPatch.H"
#include "wedgePolyPatch.H"

#include <algorithm>

namespace Foam
{
namespace
{

//- A facet is on the axis if its radius is below this share of its cell's
//  greatest
constexpr scalar axisRounding = 1e-7;

//- The same share for a point at which a wedge is pinched shut
constexpr scalar farthestPinch = 0.5;

bool before(const point& a, const point& b)
{
    return a.x() != b.x()   ? a.x() < b.x()
           : a.y() != b.y() ? a.y() < b.y()
                            : a.z() < b.z();
}

//- A face without the points that its neighbours' splitting has put on its
//  edges. A warped one is then the same surface as before. The result is valid
//  until the next call.
const face& withoutHanging(const face& f, const pointField& points)
{
    // A quadrilateral with such a point is flat
    if (f.size() <= 4)
    {
        return f;
    }
    static thread_local face corners;
    corners.clear();
    forAll(f, i)
    {
        const point& x = points[f[i]];
        const vector in = x - points[f.prevLabel(i)];
        const vector out = points[f.nextLabel(i)] - x;
        const scalar along = in & out;
        const scalar noise = 1e-12 * along + 4 * SMALL * mag(x) * mag(in + out);
        if (along <= 0 || mag(in ^ out) > noise)
        {
            corners.append(f[i]);
        }
    }
    return corners.size() < 3 ? f : corners;
}

//- Start at the least vertex and go towards its lesser neighbour
void canonicalise(std::vector<point>& p)
{
    std::rotate(p.begin(), std::min_element(p.begin(), p.end(), before),
                p.end());
    if (!before(p[1], p.back()))
    {
        std::reverse(p.begin() + 1, p.end());
    }
}

} // namespace

rhdGeometry::rhdGeometry(const polyMesh& mesh, const dictionary& properties)
    : rhdFrame(mesh, properties), mesh_(mesh)
{
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        unsolved_.insert(unsolved_.end(), patch.size(),
                         isA<emptyPolyPatch>(patch)
                             || isA<wedgePolyPatch>(patch));
    }
    rhdCheckClearance(*this);
    if (polar())
    {
        findArcs();
    }
}

void rhdGeometry::findArcs()
{
    bool all = true;
    rhdShape cellShape;
    for (label celli = 0; all && celli < mesh_.nCells(); ++celli)
    {
        shape(celli, cellShape);
        all = rhdArcs::fit(*polar(), cellShape);
    }
    arcs_ = returnReduce(all, andOp<bool>());
}

// With `radialAbout`, a wedge's points turn into its centre plane. A projection
// would make its circles ellipses.
point rhdGeometry::corner(label pointi) const
{
    const point& x = mesh_.points()[pointi];
    point result = project(x);
    if (polar() && axisymmetric() && !revolved())
    {
        result = ontoAxis(result);
        result[radial()] += radialSign() * mag(x - lift(result));
    }
    return result;
}

void rhdGeometry::refuse(label celli) const
{
    FatalErrorInFunction
        << "Cell " << celli << " at " << mesh_.cellCentres()[celli]
        << " does not fit a " << nDim() << "D mesh, which is one cell thick "
        << "between its empty or wedge patches and has no other empty faces. "
        << "Mend the mesh or constant/polyMesh/boundary; checkMesh helps."
        << exit(FatalError);
}

void rhdGeometry::segment(label celli, rhdShape& shape) const
{
    shape.facets.clear();
    for (const label facei : mesh_.cells()[celli])
    {
        if (!unsolved(facei))
        {
            point x = point::max;
            for (const label pointi : mesh_.faces()[facei])
            {
                x = min(x, project(mesh_.points()[pointi]));
            }
            shape.facets.push_back({facei, false, x, {x}});
        }
    }
    if (shape.facets.size() == 1 && axisymmetric())
    {
        const point x = ontoAxis(shape.facets[0].centre);
        shape.facets.push_back({-1, false, x, {x}});
    }
    if (shape.facets.size() != 2)
    {
        refuse(celli);
    }
    shape.facets[before(shape.facets[0].centre, shape.facets[1].centre)]
        .outward = true;
}

const face& rhdGeometry::outline(label celli, std::vector<point>& corners) const
{
    const face* front = nullptr;
    const face* back = nullptr;
    for (const label facei : mesh_.cells()[celli])
    {
        if (!unsolved(facei))
        {
            continue;
        }
        const vector S = toSolver(mesh_.faceAreas()[facei]);
        if (sqr(S.z()) > 0.25 * magSqr(S))
        {
            (S.z() > 0 ? front : back) = &mesh_.faces()[facei];
        }
    }
    if (!front || !back)
    {
        refuse(celli);
        return mesh_.faces().first();
    }
    corners.clear();
    for (const label pointi : *front)
    {
        corners.push_back(corner(pointi));
    }
    if (axisymmetric())
    {
        closeOnAxis(celli, *front, *back, corners);
    }
    return *front;
}

// A wedge has no thickness where its front and back share a point, so that is
// the axis. collapseEdges leaves such points a little beside it.
void rhdGeometry::closeOnAxis(label celli, const face& front, const face& back,
                              std::vector<point>& corners) const
{
    scalar greatest = 0;
    for (const point& x : corners)
    {
        greatest = max(greatest, radius(x));
    }
    forAll(front, i)
    {
        if (!back.found(front[i]))
        {
            continue;
        }
        if (radius(corners[i]) > farthestPinch * greatest)
        {
            FatalErrorInFunction
                << "In constant/polyMesh, the wedge patches meet at "
                << mesh_.points()[front[i]] << ", in cell " << celli
                << ", which is not on the axis. Collapse only the edges on the "
                << "axis: for collapseEdges, lower minimumEdgeLength."
                << exit(FatalError);
        }
        corners[i] = ontoAxis(corners[i]);
    }
}

//- Give the facet on each edge of the front its face
void rhdGeometry::matchSides(label celli, const face& front,
                             rhdShape& shape) const
{
    const faceList& faces = mesh_.faces();
    for (const label facei : mesh_.cells()[celli])
    {
        if (unsolved(facei))
        {
            continue;
        }
        const face& f = faces[facei];
        const auto has = [&](label pointi)
        {
            bool found = false;
            for (const label own : f)
            {
                found |= own == pointi;
            }
            return found;
        };
        label nEdges = 0;
        bool next = has(front[0]);
        for (label i = front.size() - 1; i >= 0; --i)
        {
            const bool own = has(front[i]);
            if (std::exchange(next, own) && own)
            {
                shape.facets[i].face = facei;
                ++nEdges;
            }
        }
        if (nEdges != 1)
        {
            refuse(celli);
        }
    }
}

void rhdGeometry::polygon(label celli, rhdShape& shape) const
{
    const face& front = outline(celli, shape.outline);
    const label n = front.size();
    shape.facets.resize(n);
    scalar twiceArea = 0;
    for (label i = 0; i < n; ++i)
    {
        const point& origin = shape.outline[0];
        twiceArea += ((shape.outline[max(i - 1, 0)] - origin)
                      ^ (shape.outline[i] - origin))
                         .z();
    }
    for (label i = 0; i < n; ++i)
    {
        rhdFacet& facet = shape.facets[i];
        const point& a = shape.outline[i];
        const point& b = shape.outline[front.fcIndex(i)];
        const bool forward = before(a, b);
        facet.vertices.assign({forward ? a : b, forward ? b : a});
        facet.outward = forward == (twiceArea > 0);
        facet.centre = 0.5 * (a + b);
        facet.face = -1;
    }
    matchSides(celli, front, shape);
    canonicalise(shape.outline);
}

void rhdGeometry::facet(label celli, label facei, rhdFacet& facet) const
{
    const pointField& points = mesh_.points();
    const face& corners = withoutHanging(mesh_.faces()[facei], points);
    facet.face = facei;

    // The order of `canonicalise`, without moving any vertex twice
    label at = 0;
    forAll(corners, i)
    {
        at = before(points[corners[i]], points[corners[at]]) ? i : at;
    }
    const bool kept =
        before(points[corners.nextLabel(at)], points[corners.prevLabel(at)]);
    facet.outward = kept == (mesh_.faceOwner()[facei] == celli);
    facet.vertices.resize(corners.size());
    point sum(Zero);
    for (point& vertex : facet.vertices)
    {
        vertex = points[corners[at]];
        sum += vertex;
        at = kept ? corners.fcIndex(at) : corners.rcIndex(at);
    }
    facet.centre = sum / scalar(corners.size());
}

void rhdGeometry::polyhedron(label celli, rhdShape& shape) const
{
    const cell& sides = mesh_.cells()[celli];
    shape.facets.resize(sides.size());
    forAll(sides, i)
    {
        facet(celli, sides[i], shape.facets[i]);
    }
}

void rhdGeometry::shape(label celli, rhdShape& shape) const
{
    if (nDim() == 1)
    {
        segment(celli, shape);
    }
    else if (nDim() == 2)
    {
        polygon(celli, shape);
    }
    else
    {
        polyhedron(celli, shape);
    }
    markAxis(celli, shape);
    shape.findBox(polar() ? 0 : nDim());
    std::sort(shape.facets.begin(), shape.facets.end(),
              [](const rhdFacet& a, const rhdFacet& b)
              { return before(a.centre, b.centre); });
}

void rhdGeometry::markAxis(label celli, rhdShape& shape) const
{
    scalar greatest = 0;
    for (const rhdFacet& facet : shape.facets)
    {
        greatest = max(greatest, radius(facet.centre));
    }
    for (rhdFacet& facet : shape.facets)
    {
        facet.onAxis =
            axisymmetric() && radius(facet.centre) <= axisRounding * greatest;
        if (facet.face < 0 && !facet.onAxis)
        {
            refuse(celli);
        }
    }
}

vector rhdGeometry::area(const rhdFacet& facet) const
{
    const std::vector<point>& p = facet.vertices;
    if (nDim() < 3)
    {
        const vector edge = p.back() - p.front();
        return nDim() == 1 ? vector(1, 0, 0) : vector(edge.y(), -edge.x(), 0);
    }
    vector S(Zero);
    for (size_t i = 2; i < p.size(); ++i)
    {
        S += 0.5 * ((p[i - 1] - p[0]) ^ (p[i] - p[0]));
    }
    return S;
}

void rhdGeometry::facetRule(const rhdFacet& facet, label degree,
                            std::vector<rhdSurfacePoint>& rule) const
{
    rule.clear();
    const std::vector<point>& p = facet.vertices;
    if (arcs_)
    {
        rhdArcs::facetRule(*polar(), facet, degree + axisymmetric(), rule);
        for (rhdSurfacePoint& q : rule)
        {
            q.S *= fluxWeight(q.x);
        }
        return;
    }
    if (nDim() < 3)
    {
        const vector S = area(facet);
        for (const auto& node :
             rhdQuadrature::line(nDim() == 1 ? 0 : degree + axisymmetric()))
        {
            const point x = p.front() + node.x * (p.back() - p.front());
            rule.push_back({x, node.weight * fluxWeight(x) * S});
        }
        return;
    }
    rhdQuadrature::polygon(p, max(degree, 2), 1, rule);
    if (degree < 2)
    {
        vector moment(Zero);
        scalar total = 0;
        for (const rhdSurfacePoint& q : rule)
        {
            moment += mag(q.S) * (q.x - p[0]);
            total += mag(q.S);
        }
        rule.assign(1, {p[0] + moment / max(total, VSMALL), area(facet)});
    }
    for (size_t q = 0; gravity() && q < rule.size(); ++q)
    {
        rule[q].S *= fluxWeight(rule[q].x);
    }
}

void rhdGeometry::plainRule(const rhdShape& shape, label degree, label parts,
                            std::vector<rhdVolumePoint>& rule) const
{
    rule.clear();
    static thread_local std::vector<rhdSurfacePoint> surface;
    surface.clear();
    if (nDim() == 1)
    {
        const point& start = shape.facets[0].centre;
        const vector length = shape.facets[1].centre - start;
        for (const auto& node : rhdQuadrature::line(degree, parts))
        {
            rule.push_back({start + node.x * length, node.weight * length.x()});
        }
    }
    else if (shape.box && nDim() == 3)
    {
        rhdQuadrature::box(*shape.box, degree, parts, rule);
    }
    else if (arcs_)
    {
        rhdArcs::cellRule(*polar(), shape, degree, parts, rule);
    }
    else if (nDim() == 2)
    {
        rhdQuadrature::polygon(shape.outline, degree, parts, surface);
        scalar area = 0;
        for (const rhdSurfacePoint& q : surface)
        {
            area += q.S.z();
        }
        for (const rhdSurfacePoint& q : surface)
        {
            rule.push_back({q.x, sign(area) * q.S.z()});
        }
    }
    else
    {
        // Cones from one apex to each facet
        point apex(Zero);
        for (const rhdFacet& facet : shape.facets)
        {
            apex += facet.centre / scalar(shape.facets.size());
        }
        const auto& ray = rhdQuadrature::line(degree + 2, parts);
        for (const rhdFacet& facet : shape.facets)
        {
            surface.clear();
            rhdQuadrature::polygon(facet.vertices, max(degree, 2), parts,
                                   surface);
            for (const rhdSurfacePoint& q : surface)
            {
                const vector arm = q.x - apex;
                const scalar cone = (facet.outward ? 1 : -1) * (q.S & arm);
                for (const auto& s : ray)
                {
                    rule.push_back(
                        {apex + s.x * arm, cone * s.x * s.x * s.weight});
                }
            }
        }
    }
}

void rhdGeometry::volumeRule(const rhdShape& shape, label degree, label parts,
                             std::vector<rhdVolumePoint>& rule) const
{
    plainRule(shape, degree + weightDegree(), parts, rule);
    for (rhdVolumePoint& q : rule)
    {
        q.weight *= weight(q.x);
    }
}

void rhdGeometry::cellQuadrature(label celli, label degree, label parts,
                                 std::vector<rhdVolumePoint>& rule) const
{
    static thread_local rhdShape cellShape;
    shape(celli, cellShape);
    volumeRule(cellShape, degree, parts, rule);
    for (rhdVolumePoint& q : rule)
    {
        q.x = lift(q.x);
    }
}

} // namespace Foam
