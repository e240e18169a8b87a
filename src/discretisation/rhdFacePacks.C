// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdFacePacks.H"
#include "discretisation/rhdFacePacker.H"
#include "discretisation/rhdOuterFaces.H"

#include <algorithm>

namespace Foam
{
namespace
{

//- The number of doubles that rhd::Offsets can reach
constexpr size_t addressable = size_t(1) << 31;

//- Pack the internal faces that follow each block
void packInnerFaces(rhdFacePacks& out, rhdFaceQueue& queue, rhdPointPool& pool,
                    rhdFacePacker& packer)
{
    for (std::vector<rhdSweepBlock>& phase : out.schedule)
    {
        for (rhdSweepBlock& block : phase)
        {
            std::vector<rhdPendingFace> ready = queue.visit(block);
            block.firstFace = int(out.packs.size());
            packer.packFaces(ready);
            block.lastFace = int(out.packs.size());
            for (const rhdPendingFace& f : ready)
            {
                pool.release(f.left().cell);
                pool.release(f.right().cell);
            }
        }
    }
}

void packOuterFaces(rhdFacePacks& out, std::vector<rhdPendingFace>& faces,
                    rhdFacePacker& packer)
{
    out.firstOuterPack = int(out.packs.size());
    packer.packFaces(faces);
    for (const rhdPendingFace& f : faces)
    {
        if (f.boundaryFace)
        {
            out.boundaryFaces[*f.boundaryFace].faceSlot =
                out.slotOfFace[f.face];
        }
        else
        {
            out.coupledSlots.push_back(out.slotOfFace[f.face]);
        }
    }
}

void checkAddressable(const rhdFacePacks& faces, const rhdCellPacks& cells,
                      const rhd::Records& records)
{
    const size_t largest = std::max({faces.sidesOf.size(), size_t(cells.nSlots),
                                     size_t(faces.nPointRecords)});
    if (largest * records.pointStride() > addressable)
    {
        FatalErrorInFunction
            << "This rank's " << cells.cellOf.size() << " cells are more than "
            << "it can address. Use more ranks." << exit(FatalError);
    }
}

} // namespace

rhdFacePacks::rhdFacePacks(rhdCellPacks& cells, const rhdFaceRule& faceRule,
                           const rhd::Records& records)
    : schedule(rhdPlanSweep(cells)),
      slotOfFace(faceRule.geometry.mesh().nFaces(), noSlot)
{
    const polyMesh& mesh = faceRule.geometry.mesh();
    const rhdCoupledFaces& coupled = faceRule.coupled;
    rhdPointPool pool(cells, mesh, records);
    rhdFaceQueue queue(cells, faceRule, pool);
    rhdFacePacker packer(*this, mesh, records);
    packInnerFaces(*this, queue, pool, packer);

    std::vector<rhdPendingFace>& outer = queue.outerFaces();
    for (rhdPendingFace& f : outer)
    {
        f.behind.points = pool.append(f.rule.size());
        if (!coupled[f.face].coupled())
        {
            f.boundaryFace = label(boundaryFaces.size());
            boundaryFaces.push_back(
                rhdOuterFaces::boundaryFace(f, cells, faceRule, pool));
        }
    }
    nPointRecords = pool.size();
    pointHalo = rhdOuterFaces::pointHalo(outer, mesh, coupled);
    packOuterFaces(*this, outer, packer);

    packer.listCellPacks(int(cells.packs.size()));
    packer.packUpdates(cells, coupled);
    checkAddressable(*this, cells, records);
}

} // namespace Foam
