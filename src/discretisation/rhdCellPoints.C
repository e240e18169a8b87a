// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdCellPoints.H"

#include <numeric>

namespace Foam
{
namespace
{

void append(std::vector<scalar>& list, const vector& v, label nDim)
{
    for (label d = 0; d < nDim; ++d)
    {
        list.push_back(v[d]);
    }
}

//- The share of all points in the average: the end weight of the Gauss-Radau
//  rule along a cone
scalar totalShare(label nDim, label degree)
{
    const label nodes = max(degree + 1, 2) / 2 + 1;
    return scalar(nDim) / (nodes * (nodes + nDim - 1));
}

} // namespace

rhdCellPoints::rhdCellPoints(const rhdFaceRule& faceRule,
                             const rhdCellGraph& graph, const rhdScheme& scheme,
                             const rhd::Records& records)
    : faceRule_(faceRule), geometry_(faceRule.geometry), graph_(graph),
      scheme_(scheme), nDim_(records.nDim), sourcePoints_(records.sourcePoints),
      inside_(geometry_, records, scheme.degree())
{
}

//- From a centroid of the graph to a point, in the parts that are carried
vector rhdCellPoints::armTo(const point& x, const point& centroid,
                            const rhdShape& shape) const
{
    const auto& polar = geometry_.polar();
    if (!polar)
    {
        return x - centroid;
    }

    // From the middle angle, which is the same in every row
    const point middle = shape.middle();
    const point apex(centroid.x(), polar->chart(middle, middle).y(), 0);
    return polar->radius(x) * (polar->chart(x, middle) - apex);
}

void rhdCellPoints::addSide(const point& centroid, const rhdShape& shape)
{
    firstOf_.push_back(points_.size());

    // A point's share is the volume of its cone from the centroid. Any positive
    // share keeps the proof, should a cone be inverted.
    const scalar outward = side_.left ? 1 : -1;
    for (const rhdSurfacePoint& q : side_.rule)
    {
        const vector arm = armTo(q.x, centroid, shape);
        const vector S = outward * q.S;
        push_ += S;
        points_.push_back(q.x);
        shares_.push_back(max(S & arm, 1e-6 * mag(S) * mag(arm)));
        if (faceRule_.means)
        {
            const std::array<vector, 3> none{Zero, Zero, Zero};
            rhdFaceMean& mean = means_.emplace_back(
                side_.mean ? *side_.mean : rhdFaceMean{q, none, none, false});
            mean.centre.S = rhdUnitNormal(S);
            for (vector& tilt : mean.tilts)
            {
                tilt *= outward;
            }
        }
    }
}

void rhdCellPoints::findDirections(label celli, const rhdShape& shape,
                                   rhdLane& lane) const
{
    scalar totalSize = 0;
    size_t link = graph_[celli].firstLink;
    for (const rhdFacet& facet : shape.facets)
    {
        const label behind = graph_.nodeOf(graph_.linkAt(link++).cell);
        append(lane.directions,
               rhdUnitNormal(
                   geometry_.toCarried(geometry_.area(facet), facet.centre)),
               nDim_);
        lane.directions.push_back(pow(graph_[behind].size, nDim_));
        totalSize += lane.directions.back();
    }
    for (size_t at = nDim_; at < lane.directions.size(); at += nDim_ + 1)
    {
        lane.directions[at] /= totalSize;
    }
}

//- Add the source points, and scale the shares to their total
void rhdCellPoints::decompose(label celli, const rhdShape& shape, rhdLane& lane)
{
    const scalar total = totalShare(nDim_, scheme_.degree());
    const scalar onFaces = sourcePoints_ ? 0.75 * total : total;
    const scalar sum = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    for (scalar& share : shares_)
    {
        share *= onFaces / sum;
    }
    if (sourcePoints_)
    {
        for (const rhdVolumePoint& q :
             inside_.describe(shape, graph_[celli].measure, push_, lane))
        {
            points_.push_back(q.x);
            shares_.push_back((total - onFaces) * mag(q.weight));
        }
    }
}

void rhdCellPoints::collect(label celli, const rhdShape& shape, rhdLane& lane)
{
    points_.clear();
    shares_.clear();
    firstOf_.clear();
    means_.clear();
    lane.directions.clear();
    push_ = Zero;
    for (const rhdFacet& facet : shape.facets)
    {
        side_.set(faceRule_, facet);
        addSide(graph_[celli].centroid, shape);
    }
    if (scheme_.projection == rhd::Projection::perFace)
    {
        findDirections(celli, shape, lane);
    }
    decompose(celli, shape, lane);
    toChart(shape, points_);
}

void rhdCellPoints::collectBox()
{
    points_.resize(size_t(2) * nDim_);
    firstOf_.resize(points_.size());
    std::iota(firstOf_.begin(), firstOf_.end(), 0);
}

void rhdCellPoints::toChart(const rhdShape& shape,
                            std::vector<point>& points) const
{
    if (const auto& polar = geometry_.polar())
    {
        const point middle = shape.middle();
        for (point& x : points)
        {
            x = polar->chart(x, middle);
        }
    }
}

const std::vector<point>& rhdCellPoints::testPoints(const rhdShape& shape)
{
    if (!faceRule_.means)
    {
        return points_;
    }
    testPoints_.assign(points_.begin() + long(means_.size()), points_.end());
    for (const rhdFacet& facet : shape.facets)
    {
        geometry_.facetRule(facet, faceRule_.degree, side_.rule);
        for (size_t q = 0; !facet.onAxis && q < side_.rule.size(); ++q)
        {
            testPoints_.push_back(side_.rule[q].x);
        }
    }
    return testPoints_;
}

void rhdCellPoints::describeSpreads(const rhdCellFit& fit, rhdLane& lane) const
{
    for (const rhdFaceMean& mean : means_)
    {
        lane.warped = lane.warped || mean.warped;
        append(lane.spreads, mean.centre.S, nDim_);
        for (label a = 0; a < nDim_; ++a)
        {
            append(lane.spreads, fit.toLocal() & mean.arms[a], nDim_);
            append(lane.tilts, mean.tilts[a], nDim_);
        }
    }
}

//- The face means of a box, free of its own rounding, so that boxes share them
void rhdCellPoints::describeBox(const vector& edges, rhdLane& lane) const
{
    const scalar total = totalShare(nDim_, scheme_.degree());
    const auto axis = [](label d) { return tensor::I.row(d); };
    for (label j = 0; j < 2 * nDim_; ++j)
    {
        const auto [d, sense] = rhdShape::boxSide(j, nDim_);
        append(lane.facePoints, 0.5 * sense * edges[d] * axis(d), nDim_);
        lane.faceShares.push_back(total / (2 * nDim_ * (1 - total)));
        append(lane.spreads, sense * axis(d), nDim_);
        for (label a = 1; a <= nDim_; ++a)
        {
            const label along = (d + a) % nDim_;
            const scalar length = a < nDim_ ? edges[along] : 0;
            append(lane.spreads, length / std::sqrt(12.0) * axis(along), nDim_);
            append(lane.tilts, Zero, nDim_);
        }
    }
}

void rhdCellPoints::describe(const rhdCellFit& fit, rhdLane& lane) const
{
    lane.sharesPoints =
        fit.boxEdges() && faceRule_.means && label(points_.size()) == 2 * nDim_;
    const long number = lane.sharesPoints ? fit.number() : -1;
    if (std::exchange(lane.pointsNumber, number) == number && lane.sharesPoints)
    {
        return;
    }
    const label n = rhd::nCoefficients(nDim_, max(scheme_.degree(), 2));
    lane.moments.assign(&fit.moments()[1], &fit.moments()[1] + n);
    for (auto* list : {&lane.faceShares, &lane.sourceShares, &lane.facePoints,
                       &lane.sourcePoints, &lane.spreads, &lane.tilts})
    {
        list->clear();
    }
    lane.warped = false;
    if (lane.sharesPoints)
    {
        describeBox(*fit.boxEdges(), lane);
        return;
    }
    const size_t nFace = points_.size() - lane.sourceWeights.size();
    const scalar rest =
        1 - std::accumulate(shares_.begin(), shares_.end(), 0.0);
    for (size_t q = 0; q < points_.size(); ++q)
    {
        append(q < nFace ? lane.facePoints : lane.sourcePoints,
               fit.local(points_[q]), nDim_);
        (q < nFace ? lane.faceShares : lane.sourceShares)
            .push_back(shares_[q] / rest);
    }
    describeSpreads(fit, lane);
}

} // namespace Foam
