// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdForestPoints.H"

#include <algorithm>

namespace Foam
{
namespace
{

std::uint64_t keyOf(label a, label b)
{
    return std::uint64_t(min(a, b)) << 32 | std::uint64_t(max(a, b));
}

} // namespace

rhdForestPoints::rhdForestPoints(const pointField& base,
                                 const rhdGeometry& geometry)
    : points_(base.begin(), base.end()), nBase_(base.size()),
      spanned_(geometry.axisymmetric() && !geometry.revolved()
                   ? vector::one
                   : geometry.solved())
{
    if (geometry.arcs())
    {
        centre_ = geometry.lift(geometry.polar()->centre());
    }
}

point rhdForestPoints::middle(const point& a, const point& b) const
{
    const point x = 0.5 * (a + b);
    if (!centre_)
    {
        return x;
    }
    const auto arm = [&](const point& y)
    { return cmptMultiply(spanned_, y - *centre_); };
    return x + (0.5 * (mag(arm(a)) + mag(arm(b))) / mag(arm(x)) - 1) * arm(x);
}

label rhdForestPoints::add(const point& x)
{
    if (free_.empty())
    {
        points_.push_back(x);
        return size() - 1;
    }
    const label pointi = free_.back();
    free_.pop_back();
    points_[pointi] = x;
    return pointi;
}

label rhdForestPoints::between(label a, label b)
{
    return add(middle(points_[a], points_[b]));
}

label rhdForestPoints::onEdge(label a, label b)
{
    if (a == b)
    {
        return a;
    }
    const auto [entry, isNew] = middles_.try_emplace(keyOf(a, b));
    return entry->second = isNew ? between(a, b) : entry->second;
}

label rhdForestPoints::onFace(const std::array<label, 4>& corners)
{
    const auto least =
        std::min_element(corners.begin(), corners.end()) - corners.begin();
    const auto [entry, isNew] =
        middles_.try_emplace(keyOf(corners[least], corners[(least + 2) % 4]));
    if (isNew)
    {
        // The mean of both ways across, so that no corner comes first
        const auto edge = [&](int i)
        { return middle(points_[corners[i]], points_[corners[(i + 1) % 4]]); };
        entry->second =
            add(0.5 * (middle(edge(0), edge(2)) + middle(edge(1), edge(3))));
    }
    return entry->second;
}

void rhdForestPoints::walk(label a, label b, int level,
                           DynamicList<label>& path) const
{
    const auto entry = std::min(finest_[a], finest_[b]) > level
                           ? middles_.find(keyOf(a, b))
                           : middles_.end();
    if (entry == middles_.end())
    {
        path.append(a);
        return;
    }
    walk(a, entry->second, level + 1, path);
    walk(entry->second, b, level + 1, path);
}

void rhdForestPoints::keep(std::vector<std::int8_t> finest)
{
    finest_ = std::move(finest);
    for (auto entry = middles_.begin(); entry != middles_.end();)
    {
        entry = finest_[entry->second] != unused ? std::next(entry)
                                                 : middles_.erase(entry);
    }
    free_.clear();
    for (label pointi = size() - 1; pointi >= nBase_; --pointi)
    {
        if (finest_[pointi] == unused)
        {
            free_.push_back(pointi);
        }
    }
}

} // namespace Foam
