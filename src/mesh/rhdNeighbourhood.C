// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdNeighbourhood.H"

namespace Foam
{

rhdNeighbourhood::rhdNeighbourhood(const rhdCellGraph& graph)
    : graph_(graph), latest_(graph.size(), -1)
{
}

void rhdNeighbourhood::reset(label celli, rhdCellGraph::linkKind widest)
{
    for (const member& m : members_)
    {
        latest_[m.node] = -1;
    }
    members_.assign(1, {celli, 0, graph_[celli].centroid, {}, {}, -1});
    latest_[celli] = 0;
    frontier_ = 0;
    widest_ = widest;
    truncated_ = crossed_ = false;
    grow();
    nFirst_ = size() - 1;
    sectors_.resize(std::max(sectors_.size(), members_.size()));
    for (label i = 1; i <= nFirst_; ++i)
    {
        sectors_[i].assign(1, i);
    }
    grow();
}

label rhdNeighbourhood::visit(label from, const rhdCellGraph::link& link)
{
    const member& parent = members_[from];
    const label nodei = graph_.nodeOf(link.cell);
    member next{nodei,          parent.ring + 1, Zero, parent.placement,
                parent.turning, latest_[nodei]};
    if (link.transform > 0)
    {
        next.placement = parent.placement.after(graph_.placement(link));
        next.turning = parent.turning.after(graph_.turning(link));
    }
    next.centroid = next.placement(graph_[nodei].centroid);
    for (label i = next.twin; i >= 0; i = members_[i].twin)
    {
        if (magSqr(members_[i].centroid - next.centroid)
            < sqr(1e-3 * graph_[nodei].size))
        {
            return i;
        }
    }
    members_.push_back(next);
    return latest_[nodei] = size() - 1;
}

bool rhdNeighbourhood::grow()
{
    const label end = size();
    if (frontier_ == end || members_.back().ring >= graph_.depth())
    {
        return false;
    }
    for (; frontier_ < end; ++frontier_)
    {
        const rhdCellGraph::node& node = graph_[members_[frontier_].node];
        const label ring = members_[frontier_].ring;
        for (size_t i = node.firstLink; i < node.endLink; ++i)
        {
            const rhdCellGraph::link& link = graph_.linkAt(i);
            if (link.kind > widest_)
            {
                truncated_ = truncated_ || ring < 2;
                continue;
            }
            crossed_ = crossed_ || link.kind > rhdCellGraph::linkKind::symmetry;
            const label found = visit(frontier_, link);
            if (ring == 1 && found > nFirst_)
            {
                sectors_[frontier_].push_back(found);
            }
        }
    }
    return size() > end;
}

} // namespace Foam
