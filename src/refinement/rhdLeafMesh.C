// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdLeafMesh.H"

#include <algorithm>
#include <map>

namespace Foam
{

constexpr label noNode = rhdForest::none;

rhdLeafMesh::rhdLeafMesh(const rhdForest& forest, const labelUList& rankOf,
                         label rank)
    : forest_(forest), cellOf_(rankOf.size(), noNode),
      pointOf_(forest.points().size(), noNode)
{
    forAll(rankOf, leaf)
    {
        if (rankOf[leaf] == rank)
        {
            cellOf_[leaf] = leaves.size();
            leaves.append(leaf);
        }
    }
    std::vector<pending> internal;
    std::vector<std::vector<pending>> onPatch(forest.base().starts.size() - 1);
    std::map<label, std::vector<pending>> towards;
    for (const label leaf : leaves)
    {
        findFaces(forest.leaves()[leaf]);
        for (const pending& f : found_)
        {
            if (f.behind == noNode)
            {
                onPatch[forest.base().patchOf(baseFaceOf(f.from))].push_back(f);
            }
            else if (rankOf[f.behind] != rank)
            {
                towards[rankOf[f.behind]].push_back(f);
            }
            else if (f.behind > leaf)
            {
                internal.push_back(f);
            }
        }
    }
    for (auto& [other, faces] : towards)
    {
        lists.ranks.append(other);
        onPatch.push_back(std::move(faces));
    }
    assemble(internal, onPatch);
}

//- Add the faces between a leaf and a node of its level. Of two cells, the
//  finer gives the face, or else the first that has an element.
void rhdLeafMesh::addAgainst(label i, source own, label other, int otherSide)
{
    const rhdForest::node& node = forest_[other];
    const label leaf = forest_[i].cell;
    if (node.leaf())
    {
        const bool gives =
            !node.element || (own.node != noNode && leaf < node.cell);
        found_.push_back(
            {leaf, node.cell, gives ? own : source{other, otherSide}});
    }
    for (int k = 0; k < node.nChildren(); ++k)
    {
        const rhdForest::node& child = forest_[node.firstChild + k];
        for (int t = 0; t < rhdElement::mostSides; ++t)
        {
            if (child.sides[t].exists && child.sides[t].within == otherSide)
            {
                found_.push_back({leaf, child.cell, {node.firstChild + k, t}});
            }
        }
    }
}

void rhdLeafMesh::addWhole(label i)
{
    const rhdMeshLists& base = forest_.base();
    for (const label facei : forest_.facesOfWhole(i))
    {
        if (facei >= base.neighbour.size())
        {
            found_.push_back({forest_[i].cell, noNode, {noNode, facei}});
            continue;
        }
        const label other = base.owner[facei] + base.neighbour[facei] - i;
        const auto& sides = forest_[other].sides;
        const auto* side = std::find_if(sides.begin(), sides.end(),
                                        [=](const rhdForest::side& s)
                                        { return s.baseFace == facei; });
        addAgainst(i, {noNode, facei}, other, int(side - sides.begin()));
    }
}

//- Fill found_, by the leaves behind
void rhdLeafMesh::findFaces(label i)
{
    found_.clear();
    const rhdForest::node& node = forest_[i];
    if (!node.element)
    {
        addWhole(i);
    }
    for (int s = 0; s < rhdElement::mostSides; ++s)
    {
        const rhdForest::side& own = node.sides[s];
        if (!own.exists)
        {
            continue;
        }
        if (own.baseFace >= forest_.base().neighbour.size())
        {
            found_.push_back(
                {node.cell, noNode,
                 node.level > 0 ? source{i, s} : source{noNode, own.baseFace}});
        }
        else if (own.across == noNode)
        {
            found_.push_back(
                {node.cell, forest_[forest_.behind(i, s)].cell, {i, s}});
        }
        else
        {
            addAgainst(i, {i, s}, own.across, own.acrossSide);
        }
    }
    std::sort(found_.begin(), found_.end(),
              [](const pending& a, const pending& b)
              {
                  return std::pair(a.behind, a.from.sideOrFace)
                         < std::pair(b.behind, b.from.sideOrFace);
              });
}

label rhdLeafMesh::baseFaceOf(const source& from) const
{
    return from.node == noNode
               ? from.sideOrFace
               : forest_[from.node].sides[from.sideOrFace].baseFace;
}

//- Put in path_ a face with the points that other cells have put on its edges
void rhdLeafMesh::trace(const source& from)
{
    const auto follow = [&](const label* begin, const label* end, int level)
    {
        for (const label* at = begin; at != end; ++at)
        {
            forest_.points().walk(*at, at + 1 == end ? *begin : at[1], level,
                                  path_);
        }
    };
    path_.clear();
    if (from.node == noNode)
    {
        const face& f = forest_.base().faces[from.sideOrFace];
        follow(f.cdata(), f.cdata() + f.size(), 0);
        return;
    }
    const rhdForest::node& node = forest_[from.node];
    const rhdElement::loop corners = node.element->side(from.sideOrFace);
    follow(corners.begin(), corners.end(), node.level);
}

//- The second half of a cyclic face starts at the image of the first's start
void rhdLeafMesh::alignWithPartner(const source& from)
{
    const rhdForest::side& own = forest_[from.node].sides[from.sideOrFace];
    const label first =
        *forest_[own.across].element->side(own.acrossSide).begin();
    const point start =
        forest_.carry(own.across, own.acrossSide, forest_.points().at(first));
    const auto nearer = [&](label a, label b)
    {
        return magSqr(forest_.points().at(a) - start)
               < magSqr(forest_.points().at(b) - start);
    };
    std::rotate(path_.begin(),
                std::min_element(path_.begin(), path_.end(), nearer),
                path_.end());
}

//- Add the face in path_
void rhdLeafMesh::add(const pending& f)
{
    const label giver = f.from.node != noNode
                            ? f.from.node
                            : forest_.base().owner[f.from.sideOrFace];
    if (forest_[giver].cell != f.leaf)
    {
        std::reverse(path_.begin() + 1, path_.end());
    }
    face& points = lists.faces[label(sources.size())];
    points.resize(path_.size());
    forAll(points, k)
    {
        label& number = pointOf_[path_[k]];
        if (number == noNode)
        {
            number = forestPoints_.size();
            forestPoints_.append(path_[k]);
        }
        points[k] = number;
    }
    lists.owner[label(sources.size())] = cellOf_[f.leaf];
    sources.push_back(f.from);
}

//- Both halves of a coupled patch get their faces in one order
void rhdLeafMesh::addPatch(std::vector<pending>& faces)
{
    const auto secondHalf = [&](const pending& f)
    {
        const label own = baseFaceOf(f.from);
        return f.behind == noNode && f.from.node != noNode
               && forest_.partnerOf(own) != noNode
               && forest_.partnerOf(own) < own;
    };
    const auto key = [&](const pending& f)
    {
        if (f.behind != noNode)
        {
            return std::tuple(min(f.leaf, f.behind), max(f.leaf, f.behind),
                              f.from.sideOrFace);
        }
        const label first =
            secondHalf(f)
                ? forest_[forest_.behind(f.from.node, f.from.sideOrFace)].cell
                : f.leaf;
        return std::tuple(baseFaceOf(f.from), first, label(0));
    };
    const bool coupled =
        !faces.empty()
        && (faces[0].behind != noNode
            || forest_.partnerOf(baseFaceOf(faces[0].from)) != noNode);
    if (coupled)
    {
        std::sort(faces.begin(), faces.end(),
                  [&](const pending& a, const pending& b)
                  { return key(a) < key(b); });
    }
    for (const pending& f : faces)
    {
        trace(f.from);
        if (coupled && secondHalf(f))
        {
            alignWithPartner(f.from);
        }
        add(f);
    }
}

void rhdLeafMesh::assemble(const std::vector<pending>& internal,
                           std::vector<std::vector<pending>>& onPatch)
{
    lists.starts = {label(internal.size())};
    for (const std::vector<pending>& faces : onPatch)
    {
        lists.starts.append(lists.starts.last() + label(faces.size()));
    }
    lists.faces.resize(lists.starts.last());
    lists.owner.resize(lists.starts.last());
    lists.neighbour.resize(lists.starts.first());
    sources.reserve(lists.starts.last());
    for (const pending& f : internal)
    {
        lists.neighbour[label(sources.size())] = cellOf_[f.behind];
        trace(f.from);
        add(f);
    }
    for (std::vector<pending>& faces : onPatch)
    {
        addPatch(faces);
    }
    lists.points.resize(forestPoints_.size());
    forAll(forestPoints_, i)
    {
        lists.points[i] = forest_.points().at(forestPoints_[i]);
    }
}

} // namespace Foam
