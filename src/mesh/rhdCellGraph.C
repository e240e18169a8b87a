// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdCellGraph.H"
#include "mesh/rhdExchange.H"
#include "mesh/rhdHalo.H"

#include "symmetryPlanePolyPatch.H"
#include "symmetryPolyPatch.H"

#include <algorithm>

namespace Foam
{
namespace
{

//- The covariance of a cell in the polar chart
tensor chartShape(const rhdPolar& polar, const point& middle,
                  const std::vector<rhdVolumePoint>& rule)
{
    const point origin = polar.chart(middle, middle);
    scalar area = 0;
    vector first(Zero);
    tensor second(Zero);
    for (const rhdVolumePoint& q : rule)
    {
        const vector arm = polar.chart(q.x, middle) - origin;
        area += q.weight;
        first += q.weight * arm;
        second += q.weight * (arm * arm);
    }
    first /= area;
    return second / area - first * first;
}

void findRule(const rhdGeometry& geometry, const rhdShape& shape, label degree,
              std::vector<rhdVolumePoint>& rule)
{
    geometry.plainRule(
        shape, degree + geometry.weightDegree() + (geometry.polar() ? 2 : 0), 1,
        rule);
}

scalar surfaceOf(const rhdGeometry& geometry, const rhdShape& shape)
{
    static thread_local std::vector<rhdSurfacePoint> rule;
    scalar area = 0;
    for (const rhdFacet& facet : shape.facets)
    {
        if (!geometry.gravity() && !geometry.axisymmetric() && !geometry.arcs())
        {
            area += mag(geometry.area(facet));
            continue;
        }
        geometry.facetRule(facet, 1, rule);
        for (const rhdSurfacePoint& q : rule)
        {
            area += mag(q.S);
        }
    }
    return area;
}

} // namespace

scalar rhdCellGraph::measureOf(const rhdGeometry& geometry,
                               const rhdShape& shape, label degree)
{
    static thread_local std::vector<rhdVolumePoint> rule;
    findRule(geometry, shape, max(degree, 2), rule);
    scalar measure = 0;
    for (const rhdVolumePoint& q : rule)
    {
        measure += q.weight * geometry.weight(q.x);
    }
    return measure;
}

rhdCellGraph::rhdCellGraph(const rhdGeometry& geometry,
                           const globalIndex& cells,
                           const rhdCoupledFaces& coupled,
                           const boolList& reflects, label degree, label depth)
    : cells_(cells), firstOwn_(cells.toGlobal(0)), nOwn_(cells.localSize()),
      algebra_(geometry.nDim(), max(degree, 2)), nDim_(geometry.nDim()),
      depth_(depth), polar_(geometry.polar()), transforms_(1)
{
    const polyMesh& mesh = geometry.mesh();
    nodes_.reserve(mesh.nCells() + mesh.nCells() / 8);
    links_.reserve(size_t(2.2 * double(nDim_) * mesh.nCells()));
    moments_.reserve(nodes_.capacity() * (algebra_.size() - 1));
    rhdShape shape;
    for (label celli = 0; celli < mesh.nCells(); ++celli)
    {
        geometry.shape(celli, shape);
        surfaces_.push_back(surfaceOf(geometry, shape));
        addCell(geometry, shape, celli, max(degree, 2));
        for (const rhdFacet& facet : shape.facets)
        {
            const label facei = facet.face;
            if (geometry.onAxis(facet))
            {
                links_.push_back(
                    mirror(geometry, shape, facet, linkKind::symmetry, true));
            }
            else if (mesh.isInternalFace(facei))
            {
                const label other = mesh.faceOwner()[facei]
                                    + mesh.faceNeighbour()[facei] - celli;
                links_.push_back(
                    {cells.toGlobal(other), 0, linkKind::neighbour});
            }
            else if (const auto& other = coupled[facei]; other.cell >= 0)
            {
                links_.push_back(
                    other.cyclic ? cyclicImage(other)
                                 : link{other.cell, 0, linkKind::neighbour});
            }
            else
            {
                const label patchi = mesh.boundaryMesh().whichPatch(facei);
                const polyPatch& patch = mesh.boundaryMesh()[patchi];
                const bool symmetry = isA<symmetryPolyPatch>(patch)
                                      || isA<symmetryPlanePolyPatch>(patch);
                links_.push_back(mirror(geometry, shape, facet,
                                        symmetry           ? linkKind::symmetry
                                        : reflects[patchi] ? linkKind::wall
                                                           : linkKind::open,
                                        reflects[patchi]));
            }
            links_.back().face = facet.onAxis ? -1 : facei;
        }
        nodes_.back().endLink = links_.size();
    }

    label first = 0;
    for (label ring = 0; Pstream::parRun() && ring < depth; ++ring)
    {
        const label next = size();
        grow(first);
        first = next;
    }
}

void rhdCellGraph::addCell(const rhdGeometry& geometry, const rhdShape& shape,
                           label celli, label degree)
{
    static thread_local std::vector<rhdVolumePoint> rule;
    findRule(geometry, shape, degree, rule);
    const point middle = shape.middle();
    const point origin = polar_ ? geometry.polar()->chart(middle, middle)
                                : shape.facets[0].centre;
    scalar plain = 0;
    scalar measure = 0;
    vector arm(Zero);
    for (rhdVolumePoint& q : rule)
    {
        plain +=
            polar_ ? q.weight / sqr(geometry.polar()->radius(q.x)) : q.weight;
        q.weight *= geometry.weight(q.x);
        q.x = polar_ ? geometry.polar()->chart(q.x, middle) : q.x;
        measure += q.weight;
        arm += q.weight * (q.x - origin);
    }
    if (!(plain > 0 && measure > 0))
    {
        FatalErrorInFunction
            << "In constant/polyMesh, cell " << celli << " at "
            << geometry.mesh().cellCentres()[celli] << " is inverted or flat. "
            << "Mesh it again; checkMesh lists such cells." << exit(FatalError);
    }
    if (polar_)
    {
        static thread_local std::vector<rhdVolumePoint> flat;
        geometry.plainRule(shape, 2, 1, flat);
        chartShapes_.push_back(chartShape(*geometry.polar(), middle, flat));
    }
    const point centroid = origin + arm / measure;
    nodes_.push_back(
        {cells_.toGlobal(celli), centroid, measure,
         std::pow(plain, 1.0 / geometry.nDim()), links_.size(), 0,
         shape.box && !geometry.axisymmetric() && !geometry.gravity()});

    rhd::Moments sum{}, powers;
    for (const rhdVolumePoint& q : rule)
    {
        algebra_.evaluate((q.x - centroid).v_, powers);
        for (int k = geometry.nDim() + 1; k < algebra_.size(); ++k)
        {
            sum[k] += q.weight * powers[k];
        }
    }
    for (int k = 1; k < algebra_.size(); ++k)
    {
        moments_.push_back(sum[k] / measure);
    }
}

label rhdCellGraph::addTransform(const rhdTransform& place,
                                 const rhdTransform& turn)
{
    transforms_.emplace_back(place, turn);
    return label(transforms_.size()) - 1;
}

rhdCellGraph::link
rhdCellGraph::cyclicImage(const rhdCoupledFaces::neighbour& other)
{
    rhdTransform place = other.transform;
    if (polar_)
    {
        place = {
            false, tensor::I, {0, std::atan2(place.R.yx(), place.R.xx()), 0}};
    }
    return {other.cell, addTransform(place, other.turning),
            linkKind::neighbour};
}

//- The image of the last node
rhdCellGraph::link rhdCellGraph::mirror(const rhdGeometry& geometry,
                                        const rhdShape& shape,
                                        const rhdFacet& facet, linkKind kind,
                                        bool reflects)
{
    vector n = geometry.area(facet);
    point centre = facet.centre;
    if (const auto& polar = geometry.polar())
    {
        // The chord of the facet's image, moved to that image's mean
        const point a = polar->chart(facet.vertices.front(), shape.middle());
        const point b = polar->chart(facet.vertices.back(), shape.middle());
        n = {b.y() - a.y(), a.x() - b.x(), 0};
        centre = geometry.arcs()
                     ? (a + b) / 2
                     : (a + b + 4 * polar->chart(centre, shape.middle())) / 6;
    }
    n /= mag(n) + VSMALL;
    const rhdTransform place{true, tensor::I - 2 * (n * n),
                             2 * (n & centre) * n};
    rhdTransform turn = reflects ? place : rhdTransform();
    if (geometry.onAxis(facet))
    {
        // Across the axis, motion round it changes sign too
        turn.R.zz() = -1;
        turn.R.yy() = geometry.radialPower() == 2 ? -1 : turn.R.yy();
    }
    return {nodes_.back().cell, addTransform(place, turn), kind};
}

size_t rhdCellGraph::mostLinks() const
{
    size_t most = 0;
    for (const node& each : nodes_)
    {
        most = std::max(most, each.endLink - each.firstLink);
    }
    return most;
}

void rhdCellGraph::moments(label nodei, rhd::Moments& out) const
{
    const size_t n = algebra_.size() - 1;
    out[0] = 1;
    std::copy_n(&moments_[n * nodei], n, &out[1]);
}

tensor rhdCellGraph::covariance(label nodei) const
{
    const scalar* second =
        &moments_[size_t(algebra_.size() - 1) * nodei + nDim_];
    tensor C(Zero);
    for (label i = 0; i < nDim_; ++i)
    {
        for (label j = i; j < nDim_; ++j, ++second)
        {
            C[3 * i + j] = C[3 * j + i] = *second;
        }
    }
    return C;
}

void rhdCellGraph::fetch(std::vector<double>& records, size_t stride) const
{
    std::vector<rhdHalo::copy> copies;
    for (label nodei = nOwn(); nodei < size(); ++nodei)
    {
        const label cell = nodes_[nodei].cell, rank = cells_.whichProcID(cell);
        copies.push_back(
            {rank, cells_.toLocal(rank, cell), nodei, false, tensor::I});
    }
    records.resize(stride * nodes_.size());
    rhdHalo halo(copies, {});
    halo.start(records.data(), stride);
    halo.finish(0);
}

void rhdCellGraph::encode(label nodei, DynamicList<scalar>& message) const
{
    const auto put = [&](const scalar* values, size_t n) {
        std::for_each(values, values + n, [&](scalar x) { message.append(x); });
    };
    const node& c = nodes_[nodei];
    const size_t n = algebra_.size() - 1;
    message.append({scalar(c.cell), c.measure, c.size,
                    scalar(c.endLink - c.firstLink), scalar(c.box)});
    put(c.centroid.v_, 3);
    put(&moments_[n * nodei], n);
    for (size_t i = c.firstLink; i < c.endLink; ++i)
    {
        const link& l = links_[i];
        message.append(
            {scalar(l.cell), scalar(l.kind), scalar(l.transform > 0)});
        for (const rhdTransform* t : {&placement(l), &turning(l)})
        {
            if (l.transform > 0)
            {
                message.append(t->turns);
                put(t->R.v_, 9);
                put(t->t.v_, 3);
            }
        }
    }
}

void rhdCellGraph::decode(const scalarList& message)
{
    const scalar* at = message.cdata();
    const auto get = [&](scalar* values, size_t n)
    {
        std::copy_n(at, n, values);
        at += n;
    };
    const size_t n = algebra_.size() - 1;
    while (at != message.cdata() + message.size())
    {
        node c{label(at[0]), Zero,          at[1],
               at[2],        links_.size(), links_.size() + size_t(at[3]),
               at[4] != 0};
        at += 5;
        get(c.centroid.v_, 3);
        moments_.resize(moments_.size() + n);
        get(&moments_[moments_.size() - n], n);
        while (links_.size() < c.endLink)
        {
            link l{label(at[0]), label(at[2]), linkKind(label(at[1]))};
            at += 3;
            if (l.transform > 0)
            {
                rhdTransform both[2];
                for (rhdTransform& t : both)
                {
                    t.turns = *at++ != 0;
                    get(t.R.v_, 9);
                    get(t.t.v_, 3);
                }
                l.transform = addTransform(both[0], both[1]);
            }
            links_.push_back(l);
        }
        remote_.set(c.cell, size());
        nodes_.push_back(c);
    }
}

void rhdCellGraph::grow(label first)
{
    List<DynamicList<label>> wanted(Pstream::nProcs());
    for (size_t i = first < size() ? nodes_[first].firstLink : links_.size();
         i < links_.size(); ++i)
    {
        const label cell = links_[i].cell;
        if (!cells_.isLocal(cell) && remote_.insert(cell, -1))
        {
            wanted[cells_.whichProcID(cell)].append(cell);
        }
    }
    const labelListList asked = rhdExchange(wanted);
    List<DynamicList<scalar>> answers(Pstream::nProcs());
    forAll(asked, rank)
    {
        for (const label cell : asked[rank])
        {
            encode(cells_.toLocal(cell), answers[rank]);
        }
    }
    for (const scalarList& message : rhdExchange(answers))
    {
        decode(message);
    }
}

} // namespace Foam
