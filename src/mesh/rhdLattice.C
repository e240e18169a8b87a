// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdLattice.H"

#include <map>

namespace Foam
{

rhdLattice::rhdLattice(const rhdCellGraph& graph, label nDim, label rings,
                       bool compact)
    : graph_(graph), nDim_(nDim), rings_(rings), compact_(compact),
      kinds_(graph.size(), none), inner_(graph.size(), false),
      edges_(rings > 0 ? graph.size() : 0, vector::one)
{
    for (size_t nodei = 0; nodei < edges_.size(); ++nodei)
    {
        const tensor covariance = graph.covariance(label(nodei));
        for (label d = 0; graph[label(nodei)].box && d < nDim; ++d)
        {
            edges_[nodei][d] = std::sqrt(12 * covariance(d, d));
        }
    }
    for (label nodei = 0; rings > 0 && nodei < graph.size(); ++nodei)
    {
        kinds_[nodei] = firstKind(nodei);
    }
    if (rings == 0)
    {
        return;
    }
    widen();
    const std::vector<label> near = kinds_;
    for (label nodei = 0; nodei < graph.size(); ++nodei)
    {
        inner_[nodei] = near[nodei] != none && farFromBoundaries(nodei);
    }
    for (label ring = 2; ring < rings; ++ring)
    {
        widen();
    }
    for (label nodei = 0; compact && nodei < graph.size(); ++nodei)
    {
        kinds_[nodei] =
            inner_[nodei] ? graph.size() + near[nodei] : kinds_[nodei];
    }
}

bool rhdLattice::farFromBoundaries(label nodei) const
{
    const auto links = [&](label i)
    { return &graph_.linkAt(graph_[i].firstLink); };
    const auto bounded = [&](const rhdCellGraph::link& link)
    { return link.kind > rhdCellGraph::linkKind::symmetry; };
    const auto leadsToBoundary = [&](const rhdCellGraph::link& link)
    {
        const auto* next = links(graph_.nodeOf(link.cell));
        return bounded(link) || std::any_of(next, next + 2 * nDim_, bounded);
    };
    return std::none_of(links(nodei), links(nodei) + 2 * nDim_,
                        leadsToBoundary);
}

label rhdLattice::firstKind(label nodei) const
{
    // Of an edge. Points of ten digits leave this much in a mesh of some
    // hundred cells a side.
    constexpr scalar tolerance = 2.3e-7;
    constexpr label nLinkKinds = label(rhdCellGraph::linkKind::open) + 1;

    const rhdCellGraph::node& own = graph_[nodei];
    if (!own.box)
    {
        return none;
    }
    const vector& edges = edgesOf(nodei);
    const auto negligible = [&](const vector& v)
    { return cmptMax(cmptMag(v) - tolerance * edges) < 0; };
    label kind = 0;
    for (label j = 0; j < 2 * nDim_; ++j)
    {
        const rhdCellGraph::link& link = graph_.linkAt(own.firstLink + j);
        const rhdTransform& place = graph_.placement(link);
        const bool turns =
            place.turns && link.kind == rhdCellGraph::linkKind::neighbour;
        if (turns || !graph_.holds(link.cell))
        {
            return none;
        }
        const label other = graph_.nodeOf(link.cell);
        const auto [d, sense] = rhdShape::boxSide(j, nDim_);
        vector missed = place(graph_[other].centroid) - own.centroid;
        missed[d] -= sense * edges[d];
        if (!graph_[other].box || !negligible(missed)
            || !negligible(edgesOf(other) - edges))
        {
            return none;
        }
        kind = nLinkKinds * kind + label(link.kind);
    }
    return kind;
}

void rhdLattice::widen()
{
    std::map<std::array<label, 7>, label> known;
    auto last = known.end();
    std::vector<label> wider(kinds_.size(), none);
    for (label nodei = 0; nodei < graph_.size(); ++nodei)
    {
        if (kinds_[nodei] == none)
        {
            continue;
        }
        std::array<label, 7> around{kinds_[nodei]};
        for (label j = 0; j < 2 * nDim_; ++j)
        {
            around[j + 1] = kinds_[graph_.nodeOf(
                graph_.linkAt(graph_[nodei].firstLink + j).cell)];
        }
        if (std::count(around.begin(), around.end(), none) == 0)
        {
            // Most cells are like the one before
            if (last == known.end() || last->first != around)
            {
                last = known.try_emplace(around, label(known.size())).first;
            }
            wider[nodei] = last->second;
        }
    }
    kinds_.swap(wider);
}

} // namespace Foam
