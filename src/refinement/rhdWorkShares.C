// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdWorkShares.H"

#include <map>
#include <numeric>

namespace Foam
{
namespace
{

//- Order cells by recursive bisection
void bisect(const pointField& centres, label* begin, label* end)
{
    if (end - begin < 2)
    {
        return;
    }
    boundBox box(boundBox::invertedBox);
    std::for_each(begin, end, [&](label i) { box.add(centres[i]); });
    const vector span = box.span();
    const auto d = std::max_element(span.v_, span.v_ + 3) - span.v_;
    label* middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end,
                     [&](label a, label b) {
                         return std::pair(centres[a].v_[d], a)
                                < std::pair(centres[b].v_[d], b);
                     });
    bisect(centres, begin, middle);
    bisect(centres, middle, end);
}

//- Sets of leaves, each known by its first
class groups
{
    labelList towardsFirst_;

public:
    explicit groups(label n) : towardsFirst_(identity(n)) {}

    label first(label i)
    {
        while (towardsFirst_[i] != i)
        {
            i = towardsFirst_[i] = towardsFirst_[towardsFirst_[i]];
        }
        return i;
    }

    void join(label a, label b)
    {
        a = first(a);
        b = first(b);
        towardsFirst_[max(a, b)] = min(a, b);
    }
};

} // namespace

rhdWorkShares::rhdWorkShares(const rhdForest& forest)
    : forest_(forest), order_(forest.nRoots())
{
    const rhdMeshLists& base = forest.base();
    pointField corners(forest.nRoots());
    forAll(base.faces, facei)
    {
        const point& x = base.points[base.faces[facei][0]];
        corners[base.owner[facei]] = x;
        if (facei < base.neighbour.size())
        {
            corners[base.neighbour[facei]] = x;
        }
    }
    pointField centres(corners.size(), Zero);
    scalarList areas(corners.size(), 0.0), volumes(areas), weights(areas);
    forAll(base.faces, facei)
    {
        const point x = base.faces[facei].centre(base.points);
        const vector S = base.faces[facei].areaNormal(base.points);
        const bool internal = facei < base.neighbour.size();
        const bool solved = internal || !forest.unsolved(base.patchOf(facei));
        const auto add = [&](label celli, scalar sense)
        {
            volumes[celli] += sense * (S & (x - corners[celli])) / 3;
            areas[celli] += solved ? mag(S) : 0;
            centres[celli] += (x - centres[celli]) / ++weights[celli];
        };
        add(base.owner[facei], 1);
        if (internal)
        {
            add(base.neighbour[facei], -1);
        }
    }
    findRates(areas, volumes);
    std::iota(order_.begin(), order_.end(), 0);
    bisect(centres, order_.data(), order_.data() + order_.size());
}

// As step levels are several cells thick, so no cell's is a matter of chance
void rhdWorkShares::findRates(const scalarList& areas,
                              const scalarList& volumes)
{
    constexpr int rings = 2;

    const rhdMeshLists& base = forest_.base();
    rates_.resize(areas.size());
    forAll(rates_, i)
    {
        rates_[i] = areas[i] / max(volumes[i], VSMALL);
    }
    for (int ring = 0; ring < rings; ++ring)
    {
        const scalarList before(rates_);
        forAll(base.neighbour, facei)
        {
            const label a = base.owner[facei], b = base.neighbour[facei];
            rates_[a] = max(rates_[a], before[b]);
            rates_[b] = max(rates_[b], before[a]);
        }
    }
}

labelList rhdWorkShares::cutLevels(label nRanks) const
{
    // Cells that halving has made must not sit on a threshold
    constexpr scalar leeway = 1.0137;

    std::vector<std::pair<label, scalar>> curve;
    scalar fastest = 0;
    for (const label root : order_)
    {
        forest_.descend(root,
                        [&](label i)
                        {
                            if (forest_[i].leaf())
                            {
                                curve.emplace_back(
                                    forest_[i].cell,
                                    std::ldexp(rates_[root], forest_[i].level));
                                fastest = max(fastest, curve.back().second);
                            }
                        });
    }
    std::map<int, std::vector<label>> byLevel;
    for (const auto& [leaf, rate] : curve)
    {
        byLevel[std::ilogb(leeway * fastest / rate)].push_back(leaf);
    }
    labelList rankOf(forest_.nLeaves());
    for (const auto& [level, leaves] : byLevel)
    {
        for (size_t i = 0; i < leaves.size(); ++i)
        {
            rankOf[leaves[i]] = label(i * nRanks / leaves.size());
        }
    }
    return rankOf;
}

labelList rhdWorkShares::ranks(const labelUList& origins, label nRanks) const
{
    const rhdMeshLists& base = forest_.base();
    groups together(forest_.nLeaves());
    const auto joinAcross = [&](label leaf, label baseFace, label across)
    {
        if (const label partner = forest_.partnerOf(baseFace);
            partner != rhdForest::none)
        {
            across = across == rhdForest::none ? base.owner[partner] : across;
            together.join(leaf, forest_[across].cell);
        }
    };
    forAll(origins, leaf)
    {
        const label i = forest_.leaves()[leaf];
        if (leaf > 0 && origins[leaf] == origins[leaf - 1])
        {
            together.join(leaf, leaf - 1);
        }
        for (const rhdForest::side& side : forest_[i].sides)
        {
            joinAcross(leaf, side.baseFace, side.across);
        }
        if (!forest_[i].element)
        {
            for (const label facei : forest_.facesOfWhole(i))
            {
                joinAcross(leaf, facei, rhdForest::none);
            }
        }
    }
    labelList rankOf = cutLevels(nRanks);
    forAll(rankOf, leaf)
    {
        rankOf[leaf] = rankOf[together.first(leaf)];
    }
    return rankOf;
}

} // namespace Foam
