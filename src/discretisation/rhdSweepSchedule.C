// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdSweepSchedule.H"

#include <algorithm>

namespace Foam
{

rhdSweepPhases rhdPlanSweep(const rhdCellPacks& cells)
{
    std::vector<rhdSweepBlock> interior, border;
    const auto nPacks = int(cells.packs.size());
    for (int first = 0; first < nPacks; first += rhdCellPacks::blockPacks)
    {
        const int last =
            std::min<int>(first + rhdCellPacks::blockPacks, nPacks);
        const auto flags = cells.onBorder.begin();
        const bool onBorder = std::count(flags + first, flags + last, true) > 0;
        (onBorder ? border : interior).push_back({first, last, 0, 0});
    }
    const auto middle = interior.begin() + long(interior.size() / 2);
    return {std::vector<rhdSweepBlock>(interior.begin(), middle), border,
            std::vector<rhdSweepBlock>(middle, interior.end())};
}

rhdFaceQueue::rhdFaceQueue(const rhdCellPacks& cells,
                           const rhdGeometry& geometry,
                           const rhdCoupledFaces& coupled, label degree,
                           rhdPointPool& pool)
    : cells_(cells), geometry_(geometry), coupled_(coupled), degree_(degree),
      pool_(pool), visited_(cells.nSlots, false)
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
    geometry_.shape(celli, shape_);
    for (const rhdFacet& facet : shape_.facets)
    {
        if (geometry_.onAxis(facet))
        {
            continue;
        }
        pool_.hold(slot);
        const label facei = facet.face;
        if (!mesh.isInternalFace(facei))
        {
            const label behind =
                coupled_[facei].coupled()
                    ? cells_.slotBehind[facei - mesh.nInternalFaces()]
                    : slot;
            outer_.push_back(describe(facet, slot, {behind, {}}));
            continue;
        }
        const label owner = mesh.faceOwner()[facei];
        const label behind =
            cells_.slotOf[owner == celli ? mesh.faceNeighbour()[facei] : owner];
        if (visited_[behind])
        {
            ready.push_back(
                describe(facet, slot, {behind, pool_.pointsOf(facei, behind)}));
        }
    }
    visited_[slot] = true;
}

rhdPendingFace rhdFaceQueue::describe(const rhdFacet& facet, label slot,
                                      const rhdPendingFace::side& behind)
{
    side_.set(geometry_, coupled_, facet, degree_);
    const rhdPendingFace::side own{slot, pool_.pointsOf(facet.face, slot)};
    return {facet.face, own, behind, side_.left, side_.rule, std::nullopt};
}

} // namespace Foam
