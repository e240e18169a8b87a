// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdAdaptation.H"

namespace Foam
{

rhdAdaptation::rhdAdaptation(rhdForest& forest, const rhdRefinementRules& rules,
                             const rhdFrame& frame, const rhdMarks& marks)
    : forest_(forest), rules_(rules), frame_(frame), keep_(forest.size(), 0),
      spread_(forest.size(), -1), cells_(forest.size())
{
    const std::vector<std::vector<label>> marked = mark(marks.jumps);
    for (const rhdRefinementRules::region& region : rules.regions)
    {
        for (label root = 0; root < forest.nRoots(); ++root)
        {
            fillRegion(root, region);
        }
    }
    for (int level = rules.maxLevel; level > 0; --level)
    {
        for (const label i : marked[level])
        {
            offerAround(i, marks.travels[cells_[i].first], level);
        }
        spread(level);
    }
    mergeAll();
    forest.forEachNode(
        [&](label i)
        {
            const label parent = forest[i].parent;
            cells_[i] = cells_[i].count == 0 && parent != rhdForest::none
                            ? cells_[parent]
                            : cells_[i];
            if (forest[i].leaf())
            {
                origins_.push_back(cells_[i]);
            }
        });
}

//- The leaves that need their level or more, by what they may have
std::vector<std::vector<label>> rhdAdaptation::mark(const scalarField& jumps)
{
    std::vector<std::vector<label>> marked(rules_.maxLevel + 1);
    for (const label i : forest_.leaves())
    {
        const rhdForest::node& node = forest_[i];
        cells_[i] = {node.cell, 1};
        keep_[i] = rules_.levelFor(jumps[node.cell], node.level);
        if (node.element
            && keep_[i] >= max(min(node.level, rules_.maxLevel), 1))
        {
            marked[keep_[i]].push_back(i);
        }
    }
    return marked;
}

//- Queue a marked leaf, which needs a level as far as it can travel
void rhdAdaptation::offerAround(label i, scalar travel, int level)
{
    // In its radii: itself, and a little of its neighbours
    constexpr scalar margin = 1.13;

    const auto [centre, radius] = forest_.ball(i);
    const scalar reach =
        std::ldexp(margin, forest_[i].level - level) * radius + travel;
    while (forest_[i].level >= level)
    {
        i = forest_[i].parent;
    }
    offer(i, centre, reach, level);
}

bool rhdAdaptation::split(label i)
{
    const rhdForest::outcome done = forest_.split(i, rules_.maxCells);
    capped_ = capped_ || done == rhdForest::outcome::tooMany;
    changed_ = changed_ || done == rhdForest::outcome::split;
    keep_.resize(forest_.size(), 0);
    spread_.resize(forest_.size(), -1);
    cells_.resize(forest_.size());
    return done == rhdForest::outcome::split;
}

//- Queue what lies within reach of a node, down to the parents of a level
void rhdAdaptation::offer(label i, const point& source, scalar reach, int level)
{
    if (!forest_[i].element || spread_[i] == level)
    {
        return;
    }
    const auto [centre, radius] = forest_.ball(i);
    const scalar spare = reach + radius - mag(centre - source);
    if (spare > 0 && (forest_[i].leaf() || forest_[i].level == level - 1))
    {
        open_.push({spare, nTurns_++, i, source, reach});
        return;
    }
    for (int k = 0; spare > 0 && k < forest_[i].nChildren(); ++k)
    {
        offer(forest_[i].firstChild + k, source, reach, level);
    }
}

//- Bring all that is within reach of the queued cells to a level
void rhdAdaptation::spread(int level)
{
    while (!open_.empty())
    {
        const visit at = open_.top();
        open_.pop();
        const label i = at.node;
        if (spread_[i] == level)
        {
            continue;
        }
        const bool hasChildren = !forest_[i].leaf() || split(i);
        if (hasChildren && forest_[i].level < level - 1)
        {
            offer(i, at.source, at.reach, level);
            continue;
        }
        spread_[i] = level;
        const label kept = hasChildren ? forest_[i].firstChild : i;
        keep_[kept] = max(keep_[kept], level);
        for (int s = 0; s < rhdElement::mostSides; ++s)
        {
            if (const label other = forest_.behind(i, s);
                other != rhdForest::none)
            {
                offer(other, forest_.carry(i, s, at.source), at.reach, level);
            }
        }
    }
}

void rhdAdaptation::fillRegion(label i,
                               const rhdRefinementRules::region& region)
{
    if (!forest_[i].element)
    {
        return;
    }
    const auto [centre, radius] = forest_.ball(i);
    const point x = frame_.lift(frame_.project(centre));
    for (const rhdFront& front : region.shape)
    {
        if (front.distance(x) >= radius)
        {
            return;
        }
    }
    const int level = min(region.level, rules_.maxLevel);
    if (forest_[i].level >= level || (forest_[i].leaf() && !split(i)))
    {
        keep_[i] = max(keep_[i], level);
        return;
    }
    for (int k = 0; k < forest_[i].nChildren(); ++k)
    {
        fillRegion(forest_[i].firstChild + k, region);
    }
}

//- Merge the families of present cells, the finest first, until a level is
//  needed
void rhdAdaptation::mergeAll()
{
    std::vector<std::vector<label>> parents;
    forest_.forEachNode(
        [&](label i)
        {
            const auto level = size_t(forest_[i].level);
            if (!forest_[i].leaf())
            {
                parents.resize(std::max(parents.size(), level + 1));
                parents[level].push_back(i);
            }
        });
    const auto needed = [&](label i)
    {
        bool any = false;
        for (int k = 0; k < forest_[i].nChildren(); ++k)
        {
            const label child = forest_[i].firstChild + k;
            any = any || !forest_[child].leaf() || cells_[child].count == 0
                  || keep_[child] > forest_[i].level;
        }
        return any;
    };
    const auto inherit = [&](label i)
    {
        changed_ = true;
        cells_[i] = {cells_[forest_[i].firstChild].first, 0};
        for (int k = 0; k < forest_[i].nChildren(); ++k)
        {
            keep_[i] = max(keep_[i], keep_[forest_[i].firstChild + k]);
            cells_[i].count += cells_[forest_[i].firstChild + k].count;
        }
    };
    for (auto list = parents.rbegin(); list != parents.rend(); ++list)
    {
        list->erase(std::remove_if(list->begin(), list->end(), needed),
                    list->end());
        forest_.merge(*list, inherit);
    }
}

} // namespace Foam
