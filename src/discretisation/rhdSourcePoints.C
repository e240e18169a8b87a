// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdSourcePoints.H"
#include "mesh/rhdBlockRule.H"

#include <algorithm>

namespace Foam
{

void rhdSourcePoints::chooseRule(const rhdShape& shape)
{
    if (geometry_.nDim() < 3 || !rhdBlockRule(shape, degree_, rule_))
    {
        // A centre's weight is a square. Arcs take the radii of their sides.
        const label more =
            geometry_.radialPower() == 2 ? 2 : geometry_.arcs() && degree_ == 3;
        geometry_.plainRule(shape, degree_ + more, 1, rule_);
    }
    if (geometry_.nDim() < 3 || degree_ > 2)
    {
        return;
    }
    scalar volume = 0;
    vector arm(Zero);
    for (const rhdVolumePoint& q : rule_)
    {
        volume += q.weight;
        arm += q.weight * (q.x - rule_[0].x);
    }
    const point centroid = rule_[0].x + arm / volume;
    if (degree_ < 2)
    {
        rule_.assign(1, {centroid, volume});
    }
    else if (shape.facets.size() == 4)
    {
        // The symmetric rule. A corner is three times as far as its facet.
        rule_.clear();
        for (const rhdFacet& facet : shape.facets)
        {
            const vector toCorner = 3 * (centroid - facet.centre);
            rule_.push_back({centroid + toCorner / std::sqrt(5.0), volume / 4});
        }
    }
}

vector rhdSourcePoints::describePlace(const point& x, scalar width,
                                      scalar* place) const
{
    // Of the cell's width. No point lies so near to a face.
    constexpr scalar reach = 0.02;

    std::copy_n(geometry_.lift(x).v_, 3, place);
    const rhdGravity::metric metric = geometry_.metric(x);
    const scalar lightSpeed = metric.lapse / sqr(metric.conformalFactor);
    vector force(Zero);
    if (const auto& polar = geometry_.polar())
    {
        std::copy_n(polar->outward(x).v_, 2, place + layout_.iOutward);
        force.x() = place[layout_.iCurvature] = lightSpeed / polar->radius(x);
    }
    if (const rhdGravity* gravity = geometry_.gravity())
    {
        const auto carried = [&](const vector& v) -> vector
        { return lightSpeed * geometry_.toCarried(geometry_.project(v), x); };
        const auto slopes = gravity->slopesAt(geometry_.lift(x), reach * width);
        const vector ofLapse = carried(slopes.lapse);
        const vector ofFactor = carried(slopes.conformalFactor);
        place[layout_.iLapse] = metric.lapse;
        std::copy_n(ofLapse.v_, 3, place + layout_.iLapseSlope);
        std::copy_n(ofFactor.v_, 3, place + layout_.iFactorSlope);
        force += ofLapse + 4 * ofFactor;
    }
    return force;
}

const std::vector<rhdVolumePoint>&
rhdSourcePoints::describe(const rhdShape& shape, scalar measure,
                          const vector& push, rhdLane& lane)
{
    chooseRule(shape);
    scalar volume = 0, weighted = 0, widestFacet = 0;
    for (const rhdVolumePoint& q : rule_)
    {
        volume += q.weight;
        weighted += q.weight * geometry_.weight(q.x);
    }
    for (const rhdFacet& facet : shape.facets)
    {
        widestFacet = max(widestFacet, mag(geometry_.area(facet)));
    }

    ofPressure_.clear();
    ofEnthalpy_.clear();
    lane.sourceWeights.clear();
    lane.sourcePlaces.assign(layout_.size() * rule_.size(), 0);
    scalar* place = lane.sourcePlaces.data();
    vector missed = push / measure;
    for (rhdVolumePoint& q : rule_)
    {
        const scalar overRadius =
            geometry_.radialSign() * q.weight / measure
            * (geometry_.fluxWeight(q.x) / geometry_.radius(q.x));
        lane.sourceWeights.push_back(overRadius);
        q.weight *= geometry_.weight(q.x) / weighted;
        place[layout_.iWeight] = q.weight;
        vector outward(Zero);
        outward[max(geometry_.radial(), 0)] =
            geometry_.radialPower() * overRadius;
        ofPressure_.push_back(
            q.weight * describePlace(q.x, volume / widestFacet, place)
            + geometry_.toCarried(outward, q.x));
        missed -= ofPressure_.back();
        vector& slope = ofEnthalpy_.emplace_back(Zero);
        std::copy_n(place + layout_.iLapseSlope, geometry_.gravity() ? 3 : 0,
                    slope.v_);
        slope *= -q.weight;
        place += layout_.size();
    }
    for (size_t q = 0; q < rule_.size(); ++q)
    {
        ofPressure_[q] += rule_[q].weight * missed;
        std::copy_n(missed.v_, layout_.iWeight - layout_.iClosure,
                    &lane.sourcePlaces[layout_.size() * q + layout_.iClosure]);
    }
    return rule_;
}

} // namespace Foam
