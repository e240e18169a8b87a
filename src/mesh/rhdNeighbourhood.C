// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdNeighbourhood.H"

namespace Foam
{
namespace
{

//- Whether a cell is long, and slants to a boundary with normal n. Its image
//  then slants the other way. Half a square has a correlation of 0.5.
bool leans(const tensor& covariance, const vector& n)
{
    constexpr scalar mostCorrelation = 0.613;
    const tensor C = covariance / tr(covariance);
    const vector unit = n / (mag(n) + VSMALL);
    const vector spread = C & unit;
    const scalar across = spread & unit;
    const vector slant = spread - across * unit;
    const vector alongSlant = C & slant;
    return sqr(magSqr(slant))
           > sqr(mostCorrelation) * across * (alongSlant & slant)
                 + sqr(SMALL) * magSqr(slant);
}

} // namespace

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
    members_.assign(1,
                    {celli, 0, graph_[celli].centroid, {}, {}, -1, false, 0});
    latest_[celli] = 0;
    frontier_ = 0;
    widest_ = widest;
    truncated_ = leaning_ = false;
    inward_ = Zero;
    leastStepSqr_ = sqr(graph_[celli].size);
    mirrors_.clear();
    grow();
    nFirst_ = size() - 1;
    sectors_.resize(std::max(sectors_.size(), members_.size()));
    for (label i = 1; i <= nFirst_; ++i)
    {
        sectors_[i].assign(1, i);
    }
    grow();

    // Between two boundaries, what is left of the sum is rounding
    if (magSqr(inward_) < 1.87e-6 * leastStepSqr_)
    {
        inward_ = Zero;
    }
}

void rhdNeighbourhood::follow(label celli, std::uint64_t route,
                              std::pair<label, rhdTransform>& end) const
{
    end.first = celli;
    if (end.second.turns)
    {
        end.second = {};
    }
    for (; route > 0; route >>= bitsOfStep)
    {
        const rhdCellGraph::link& link = graph_.linkAt(
            graph_[end.first].firstLink + route % (1 << bitsOfStep) - 1);
        end.first = graph_.nodeOf(link.cell);
        if (link.transform > 0)
        {
            end.second = end.second.after(graph_.turning(link));
        }
    }
}

label rhdNeighbourhood::visit(label from, size_t linki)
{
    const rhdCellGraph::link& link = graph_.linkAt(linki);
    const member& parent = members_[from];
    const std::uint64_t step = linki - graph_[parent.node].firstLink + 1;
    const label nodei = graph_.nodeOf(link.cell);
    member next{nodei,
                parent.ring + 1,
                Zero,
                parent.placement,
                parent.turning,
                latest_[nodei],
                parent.behind || link.kind > rhdCellGraph::linkKind::symmetry,
                parent.route + (step << (bitsOfStep * parent.ring))};
    if (link.transform > 0)
    {
        next.placement = parent.placement.after(graph_.placement(link));
        next.turning = parent.turning.after(graph_.turning(link));
    }
    next.centroid = next.placement(graph_[nodei].centroid);
    if (graph_.polar())
    {
        // Angles jump by a turn somewhere round the centre
        constexpr scalar turn = 2 * M_PI;
        const scalar jump =
            turn * std::rint((parent.centroid.y() - next.centroid.y()) / turn);
        next.placement.t.y() += jump;
        next.centroid.y() += jump;
    }
    leastStepSqr_ = min(leastStepSqr_, magSqr(next.centroid - parent.centroid));
    for (label i = next.twin; i >= 0; i = members_[i].twin)
    {
        // Images of a thin cell lie as close as it is thin
        if (magSqr(members_[i].centroid - next.centroid) < 1e-6 * leastStepSqr_)
        {
            return i;
        }
    }
    members_.push_back(next);
    return latest_[nodei] = size() - 1;
}

void rhdNeighbourhood::meetBoundary(label from, const rhdCellGraph::link& link)
{
    const member& m = members_[from];
    const point image =
        m.placement(graph_.placement(link)(graph_[m.node].centroid));
    if (link.kind > widest_)
    {
        truncated_ = truncated_ || m.ring < 2;
        inward_ += from == 0 ? m.centroid - image : vector::zero;
    }
    else if (!m.behind)
    {
        const vector across = image - m.centroid;
        mirrors_.emplace_back(m.centroid + 0.5 * across,
                              across / (mag(across) + VSMALL));
        const point& own = graph_[m.node].centroid;
        leaning_ = leaning_
                   || leans(graph_.covariance(m.node),
                            graph_.placement(link)(own) - own);
    }
}

bool rhdNeighbourhood::imagesFit() const
{
    // In radians, and in cell sizes
    constexpr scalar tolerance = 1.37e-3;

    const scalar size = graph_[members_[0].node].size;
    for (const auto& [x, n] : mirrors_)
    {
        for (const auto& [otherX, otherN] : mirrors_)
        {
            const bool square =
                mag(n & otherN) < tolerance || mag(n ^ otherN) < tolerance;
            if (!square || ((otherX - x) & n) > tolerance * size)
            {
                return false;
            }
        }
    }
    return !leaning_;
}

bool rhdNeighbourhood::grow()
{
    const label end = size();
    if (frontier_ == end || members_.back().ring >= graph_.depth())
    {
        return false;
    }
    deepest = max(deepest, members_.back().ring + 1);
    for (; frontier_ < end; ++frontier_)
    {
        const rhdCellGraph::node& node = graph_[members_[frontier_].node];
        const label ring = members_[frontier_].ring;
        for (size_t i = node.firstLink; i < node.endLink; ++i)
        {
            const rhdCellGraph::link& link = graph_.linkAt(i);
            if (link.kind > rhdCellGraph::linkKind::symmetry)
            {
                meetBoundary(frontier_, link);
            }
            if (link.kind > widest_)
            {
                continue;
            }
            const label found = visit(frontier_, i);
            if (ring == 1 && found > nFirst_)
            {
                sectors_[frontier_].push_back(found);
            }
        }
    }
    return size() > end;
}

} // namespace Foam
