// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdSweepSchedule.H"

#include <algorithm>

namespace Foam
{

rhdSweepPhases rhdPlanSweep(const rhdCellPacks& cells)
{
    std::vector<rhdSweepBlock> interior, border;
    for (size_t b = 0; b + 1 < cells.blocks.size(); ++b)
    {
        const int first = cells.blocks[b], last = cells.blocks[b + 1];
        const auto flags = cells.onBorder.begin();
        const bool onBorder = std::count(flags + first, flags + last, true) > 0;
        (onBorder ? border : interior).push_back({first, last, 0, 0});
    }
    const auto middle = interior.begin() + long(interior.size() / 2);
    return {std::vector<rhdSweepBlock>(interior.begin(), middle), border,
            std::vector<rhdSweepBlock>(middle, interior.end())};
}

rhdFaceQueue::rhdFaceQueue(const rhdCellPacks& cells,
                           const rhdFaceRule& faceRule, rhdPointPool& pool)
    : cells_(cells), geometry_(faceRule.geometry), coupled_(faceRule.coupled),
      faceRule_(faceRule), pool_(pool), visited_(cells.nSlots, false)
{
}

std::vector<rhdPendingFace> rhdFaceQueue::visit(const rhdSweepBlock& block)
{
    std::vector<rhdPendingFace> ready;
    for (label pack = block.firstCell; pack < block.lastCell; ++pack)
    {
        pool_.allocate(pack);
        for (label lane = 0; lane < cells_.packs[pack].nCells; ++lane)
        {
            visitCell(pack * rhd::lanes + lane, ready);
        }
    }
    return ready;
}

void rhdFaceQueue::visitCell(label slot, std::vector<rhdPendingFace>& ready)
{
    const polyMesh& mesh = geometry_.mesh();
    const label celli = cells_.cellOf[slot];
    if (geometry_.nDim() == 3)
    {
        // Its whole shape would take several times as long
        for (const label facei : mesh.cells()[celli])
        {
            visitFace(slot, facei, nullptr, ready);
        }
    }
    else
    {
        geometry_.shape(celli, shape_);
        for (const rhdFacet& facet : shape_.facets)
        {
            if (!facet.onAxis)
            {
                visitFace(slot, facet.face, &facet, ready);
            }
        }
    }
    visited_[slot] = true;
}

void rhdFaceQueue::visitFace(label slot, label facei, const rhdFacet* facet,
                             std::vector<rhdPendingFace>& ready)
{
    if (!cells_.carries[facei])
    {
        return;
    }
    const polyMesh& mesh = geometry_.mesh();
    const label celli = cells_.cellOf[slot];
    const bool internal = mesh.isInternalFace(facei);
    const label behind =
        internal ? cells_.slotOf[mesh.faceOwner()[facei]
                                 + mesh.faceNeighbour()[facei] - celli]
        : coupled_[facei].coupled()
            ? cells_.slotBehind[facei - mesh.nInternalFaces()]
            : slot;
    pool_.hold(slot);
    if (internal && !visited_[behind])
    {
        return;
    }
    if (!facet)
    {
        geometry_.facet(celli, facei, facet_);
        facet = &facet_;
    }
    (internal ? ready : outer_)
        .push_back(describe(*facet, slot,
                            {behind, internal ? pool_.pointsOf(facei, behind)
                                              : rhdPointRun()}));
}

rhdPendingFace rhdFaceQueue::describe(const rhdFacet& facet, label slot,
                                      const rhdPendingFace::side& behind)
{
    side_.set(faceRule_, facet);
    const rhdPendingFace::side own{slot, pool_.pointsOf(facet.face, slot)};
    return {facet.face, own, behind, side_.left, side_.rule, std::nullopt};
}

} // namespace Foam
