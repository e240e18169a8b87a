// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdForest.H"

#include <algorithm>

namespace Foam
{

label rhdForest::behind(label i, int s) const
{
    const side& own = nodes_[i].sides[s];
    return own.across != none || own.within < 0 || !own.exists
               ? own.across
               : nodes_[nodes_[i].parent].sides[own.within].across;
}

std::pair<point, scalar> rhdForest::ball(label i) const
{
    const rhdElement& e = *nodes_[i].element;
    boundBox box(boundBox::invertedBox);
    for (int k = 0; k < e.n; ++k)
    {
        box.add(points_.at(e.points[k]));
        box.add(points_.at(e.points[4 + k]));
    }
    return {cmptMultiply(solved_, box.centre()),
            0.5 * mag(cmptMultiply(solved_, box.span()))};
}

void rhdForest::numberLeaves()
{
    leaves_.clear();
    std::vector<std::int8_t> finest(points_.size(), rhdForestPoints::unused);
    forEachNode(
        [&](label i)
        {
            node& own = nodes_[i];
            own.cell = own.leaf() ? label(leaves_.size()) : none;
            if (!own.leaf())
            {
                return;
            }
            leaves_.push_back(i);
            for (int k = 0; own.element && k < 8; ++k)
            {
                if (k % 4 < own.element->n)
                {
                    std::int8_t& level = finest[own.element->points[k]];
                    level = std::max(level, std::int8_t(own.level));
                }
            }
        });
    points_.keep(std::move(finest));
}

point rhdForest::centreOf(label i, int s) const
{
    const rhdElement::loop loop = nodes_[i].element->side(s);
    point sum(Zero);
    for (const label pointi : loop)
    {
        sum += points_.at(pointi);
    }
    return sum / scalar(loop.size);
}

point rhdForest::carry(label i, int s, const point& x) const
{
    const side& own = nodes_[i].sides[s];
    const label partner = partnerOf(own.baseFace);
    if (partner == none || !nodes_[own.across].element)
    {
        return x;
    }
    return centreOf(own.across, own.acrossSide)
           + (patches_[base_.patchOf(own.baseFace)].turn
              & (x - centreOf(i, s)));
}

//- Add a leaf to a group, with all that must be split if it is
bool rhdForest::gather(label i, std::vector<label>& group) const
{
    if (std::find(group.begin(), group.end(), i) != group.end())
    {
        return true;
    }
    group.push_back(i);
    bool possible = nodes_[i].element.has_value();
    for (int s = 0; possible && s < rhdElement::mostSides; ++s)
    {
        const label other = behind(i, s);
        if (other != none && nodes_[other].leaf()
            && (nodes_[other].level < nodes_[i].level
                || partnerOf(nodes_[i].sides[s].baseFace) != none))
        {
            possible = gather(other, group);
        }
    }
    return possible;
}

//- Join the children's sides within side s of a node to the nearest within a
//  side of another. With sides of -1, join a node's children to each other.
void rhdForest::link(label i, int s, label other, int otherSide)
{
    struct found
    {
        label node;
        std::int8_t side;
        point centre;
    };
    const auto within = [&](label parent, int wanted)
    {
        std::vector<found> list;
        for (int k = 0; k < nodes_[parent].nChildren(); ++k)
        {
            const label child = nodes_[parent].firstChild + k;
            for (std::int8_t t = 0; t < rhdElement::mostSides; ++t)
            {
                const side& own = nodes_[child].sides[t];
                if (own.exists && own.within == wanted)
                {
                    list.push_back({child, t, centreOf(child, t)});
                }
            }
        }
        return list;
    };
    const std::vector<found> theirs = within(other, otherSide);
    for (const found& a : within(i, s))
    {
        const point x = s < 0 ? a.centre : carry(i, s, a.centre);
        const auto distance = [&](const found& b)
        { return s < 0 && b.node == a.node ? VGREAT : magSqr(b.centre - x); };
        const found& b = *std::min_element(theirs.begin(), theirs.end(),
                                           [&](const found& p, const found& q) {
                                               return distance(p) < distance(q);
                                           });
        side &mine = nodes_[a.node].sides[a.side],
             &its = nodes_[b.node].sides[b.side];
        mine.across = b.node;
        mine.acrossSide = b.side;
        its.across = a.node;
        its.acrossSide = a.side;
    }
}

void rhdForest::addChildren(label i)
{
    const auto children =
        rhdElementSplitter::split(*nodes_[i].element, points_);
    if (free_.empty())
    {
        free_.push_back(size());
        nodes_.resize(nodes_.size() + children.size());
    }
    nodes_[i].firstChild = free_.back();
    free_.pop_back();
    nLeaves_ += label(children.size()) - 1;
    label at = nodes_[i].firstChild;
    for (const auto& [element, within] : children)
    {
        node& child =
            nodes_[at++] = {element, {}, i, none, none, nodes_[i].level + 1};
        for (int s = 0; s < element.nSides(); ++s)
        {
            const side outer =
                within[s] < 0 ? side() : nodes_[i].sides[within[s]];
            child.sides[s] = {none, outer.baseFace, none,
                              -1,   within[s],      element.side(s).size > 2};
        }
    }
    link(i, -1, i, -1);
    for (int s = 0; s < rhdElement::mostSides; ++s)
    {
        const side own = nodes_[i].sides[s];
        if (own.across != none && !nodes_[own.across].leaf())
        {
            link(i, s, own.across, own.acrossSide);
        }
    }
}

rhdForest::outcome rhdForest::split(label i, label most)
{
    std::vector<label> group;
    if (!gather(i, group))
    {
        return outcome::whole;
    }
    if (label(group.size()) * (nodes_[i].element->nChildren() - 1)
        > most - nLeaves_)
    {
        return outcome::tooMany;
    }
    std::stable_sort(group.begin(), group.end(),
                     [&](label a, label b)
                     { return nodes_[a].level < nodes_[b].level; });
    for (const label member : group)
    {
        addChildren(member);
    }
    return outcome::split;
}

//- `parents` are sorted
bool rhdForest::mayMerge(label i, const std::vector<label>& parents) const
{
    bool may = true;
    for (int k = 0; k < nodes_[i].nChildren(); ++k)
    {
        for (const side& s : nodes_[nodes_[i].firstChild + k].sides)
        {
            may = may && (s.across == none || nodes_[s.across].leaf());
        }
    }
    for (const side& s : nodes_[i].sides)
    {
        may = may
              && (partnerOf(s.baseFace) == none
                  || std::binary_search(parents.begin(), parents.end(),
                                        s.across));
    }
    return may;
}

void rhdForest::removeChildren(label i)
{
    node& parent = nodes_[i];
    for (int k = parent.nChildren() - 1; k >= 0; --k)
    {
        const node& child = nodes_[parent.firstChild + k];
        for (const side& s : child.sides)
        {
            if (s.across != none)
            {
                nodes_[s.across].sides[s.acrossSide].across = none;
            }
            if (s.exists && s.within >= 0)
            {
                parent.sides[s.within].holder =
                    child.cell != none ? child.cell : s.holder;
            }
        }
    }
    nLeaves_ -= parent.nChildren() - 1;
    free_.push_back(std::exchange(parent.firstChild, none));
}

void rhdForest::merge(std::vector<label> parents,
                      const std::function<void(label)>& before)
{
    // A refusal may pass from one cyclic partner to the next
    std::sort(parents.begin(), parents.end());
    for (size_t n = 0; std::exchange(n, parents.size()) != parents.size();)
    {
        const std::vector<label> all = parents;
        parents.erase(std::remove_if(parents.begin(), parents.end(),
                                     [&](label i)
                                     { return !mayMerge(i, all); }),
                      parents.end());
    }
    for (const label i : parents)
    {
        before(i);
        removeChildren(i);
    }
}

} // namespace Foam
