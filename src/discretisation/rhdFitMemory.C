// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdFitMemory.H"
#include "discretisation/rhdLanePacker.H"

namespace Foam
{
namespace
{

void unpackWeights(rhdPastFits::entry& cell, label nDim, label fitDegree)
{
    static thread_local std::vector<scalar> weights;
    weights.clear();
    cell.fit.forEachStencil(
        [&](label role, label nMembers, label nCoefficients)
        {
            const label stride = rhdLanePacker::rowSize(role, nDim, fitDegree);
            for (label m = 0; m < nMembers; ++m)
            {
                const rhd::Pack* row =
                    cell.packed[role].weights + long(stride) * m;
                for (label k = 0; k < nCoefficients; ++k)
                {
                    weights.push_back(row[k][cell.lane]);
                }
            }
        });
    cell.fit.weights = weights;
}

} // namespace

rhdFitMemory::rhdFitMemory(const rhdCellGraph& graph, label nDim,
                           label fitDegree, rhdPastFits past)
    : signatures_(graph)
{
    std::vector<std::pair<std::uint64_t, label>> cells;
    for (label celli = 0; !past.entries.empty() && celli < graph.nOwn();
         ++celli)
    {
        cells.emplace_back(signatures_.of(celli, 0), celli);
    }
    std::sort(cells.begin(), cells.end());
    for (rhdPastFits::entry& old : past.entries)
    {
        const auto found = std::lower_bound(cells.begin(), cells.end(),
                                            std::pair(old.own, label(0)));
        if (found != cells.end() && found->first == old.own
            && signatures_.of(found->second, old.fit.rings) == old.whole)
        {
            unpackWeights(old, nDim, fitDegree);
            known_[found->second] = std::move(old.fit);
        }
    }
}

bool rhdFitMemory::recall(label celli, rhdCellFit& fit, bool last)
{
    const auto found = known_.find(celli);
    if (found == known_.end())
    {
        return false;
    }
    fit.recall(celli, found->second);
    if (last)
    {
        known_.erase(found);
    }
    return true;
}

void rhdFitMemory::note(label celli, const rhdCellFit& fit, int lane)
{
    rhdCellFit::record record = fit.remember();
    next_.entries.push_back({signatures_.of(celli, 0),
                             signatures_.of(celli, record.rings),
                             std::move(record), nullptr, lane});
}

void rhdFitMemory::packed(const rhd::CellPack& pack)
{
    for (auto cell = next_.entries.rbegin();
         cell != next_.entries.rend() && !cell->packed; ++cell)
    {
        cell->packed = pack.stencils;
    }
}

} // namespace Foam
