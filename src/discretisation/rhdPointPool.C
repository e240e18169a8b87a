// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdPointPool.H"

namespace Foam
{

using rhd::lanes;

rhdPointPool::rhdPointPool(rhdCellPacks& cells, const polyMesh& mesh,
                           const rhd::Records& records)
    : cells_(cells), mesh_(mesh), stride_(records.pointStride()),
      firstRecord_(label(cells.packs.size()), 0),
      nHolds_(label(cells.packs.size()), 0)
{
}

void rhdPointPool::allocate(label pack)
{
    rhd::CellPack& cells = cells_.packs[pack];
    std::vector<label>& unused = unused_[cells.nFacePoints];
    if (unused.empty())
    {
        firstRecord_[pack] = append(size_t(cells.nFacePoints) * lanes).first;
    }
    else
    {
        firstRecord_[pack] = unused.back();
        unused.pop_back();
    }
    cells.firstPoint = stride_ * firstRecord_[pack];
}

void rhdPointPool::hold(label slot)
{
    ++nHolds_[slot / lanes];
}

void rhdPointPool::release(label slot)
{
    const label pack = slot / lanes;
    if (--nHolds_[pack] == 0)
    {
        unused_[cells_.packs[pack].nFacePoints].push_back(firstRecord_[pack]);
    }
}

rhdPointRun rhdPointPool::pointsOf(label facei, label slot) const
{
    // A pack's records go by point, and within a point by lane
    const auto [ofOwner, ofNeighbour] = cells_.firstPoint[facei];
    const bool owns = mesh_.faceOwner()[facei] == cells_.cellOf[slot];
    const label firstPoint = owns ? ofOwner : ofNeighbour;
    return {firstRecord_[slot / lanes] + firstPoint * lanes + slot % lanes,
            lanes};
}

rhdPointRun rhdPointPool::append(size_t nPoints)
{
    const rhdPointRun run{size_, 1};
    size_ += label(nPoints);
    return run;
}

} // namespace Foam
