// SPDX-License-Identifier: GPL-3.0-or-later
//
// The part of rhdResidual that gives flawed cells first-order fluxes.

#include "discretisation/rhdResidual.H"

#include <set>

namespace Foam
{

using rhd::lanes;

rhd::Flaw rhdResidual::faceMark(label faceSlot) const
{
    const rhdFaceSides& sides = faces_->sidesOf[faceSlot];
    return std::max(mark(sides.left), mark(sides.right));
}

void rhdResidual::averageAsPoint(label slot, double* record) const
{
    const double* mean = sweep_.buffers.states + records_.stateStride() * slot;
    for (int v = 0; v < records_.iShock(); ++v)
    {
        record[v] = records_.asPoint(mean, v);
    }
    if (records_.shockIndicator)
    {
        record[records_.iShock()] = 1;
    }
}

//- Give a face as much of its first-order flux as its cells' marks ask for
void rhdResidual::lowerFace(label faceSlot, double* firstOrder,
                            const rhdBoundaryFluxes::sides& recordsAt)
{
    // In cold flow, this much of it makes the heat that truncation has taken
    constexpr double slightShare = 0.125;

    const rhd::Flaw flaw = faceMark(faceSlot);
    if (flaw == rhd::Flaw::none || lowered_[faceSlot] == flaw)
    {
        return;
    }
    lowered_[faceSlot] = flaw;
    const rhdFaceSides& sides = faces_->sidesOf[faceSlot];
    if (flaw >= rhd::Flaw::slight && sides.onBoundary())
    {
        boundaryFluxes_->replace(sides.boundaryFace, recordsAt, firstOrder);
    }
    double* F = faceSweep_.fluxes + records_.stateStride() * faceSlot;
    if (flaw == rhd::Flaw::inadmissible)
    {
        std::copy_n(firstOrder, records_.iShock(), F);
        return;
    }
    for (int v = 0; flaw == rhd::Flaw::slight && v < records_.nVariables(); ++v)
    {
        F[v] += slightShare * (firstOrder[v] - F[v]);
    }
    const double* upwind = recordsAt(0)[F[rhd::iD] <= 0];
    for (int v = records_.nVariables(); v < records_.iShock(); ++v)
    {
        F[v] = F[rhd::iD] * upwind[v];
    }
}

void rhdResidual::lowerFacePack(int pack)
{
    // The same pack, with the averages in place of the point values
    rhd::FacePack face = faces_->packs[pack];
    const size_t stride = records_.pointStride();
    const size_t nRecords = 2 * size_t(face.nPoints);
    std::vector<double> points(stride * lanes * nRecords);
    std::vector<rhd::Offsets> offsets(nRecords);
    for (size_t r = 0; r < nRecords; ++r)
    {
        for (size_t i = 0; i < lanes; ++i)
        {
            const rhdFaceSides& sides =
                faces_->sidesOf[size_t(pack) * lanes + i];
            const bool isLeft = r % 2 == 0;
            offsets[r].lane[i] = stride * (nRecords * i + r);
            double* record = &points[offsets[r].lane[i]];
            if (isLeft || !sides.onBoundary())
            {
                averageAsPoint(isLeft ? sides.left : sides.right, record);
                continue;
            }
            const size_t b = sides.boundaryFace;
            const size_t q =
                r / 2 < faces_->boundaryFaces[b].points.size() ? r / 2 : 0;
            boundary_->outerState(b, q, record - stride, record - stride,
                                  record);
        }
    }
    face.records = offsets.data();
    std::vector<double> fluxes(records_.stateStride() * lanes);
    rhd::sweepFaces({records_, faceSweep_.eos, faceSweep_.flux, points.data(),
                     fluxes.data(), nullptr, faceSweep_.tracerBounds, nullptr},
                    &face, 0, 1);

    for (size_t i = 0; i < lanes; ++i)
    {
        lowerFace(label(size_t(pack) * lanes + i),
                  &fluxes[records_.stateStride() * i],
                  [&](size_t q) -> std::array<const double*, 2>
                  {
                      return {&points[offsets[2 * q].lane[i]],
                              &points[offsets[2 * q + 1].lane[i]]};
                  });
    }
}

std::vector<int>
rhdResidual::lowerOrder(const std::vector<std::pair<int, rhd::Flaw>>& flawed)
{
    marked_ = true;
    std::vector<label> faceSlots;
    for (const auto& [slot, flaw] : flawed)
    {
        marks_[slot] = int(flaw);
        const rhd::UpdatePack& cell = faces_->updates[slot / lanes];
        for (int f = 0; f < cell.nFaces; ++f)
        {
            if (cell.factors[f][slot % lanes] != 0)
            {
                faceSlots.push_back(label(cell.faces[f].lane[slot % lanes]
                                          / records_.stateStride()));
            }
        }
    }
    share(marks_.data(), 1);
    std::copy_if(faces_->coupledSlots.begin(), faces_->coupledSlots.end(),
                 std::back_inserter(faceSlots),
                 [&](label slot) { return faceMark(slot) != rhd::Flaw::none; });

    std::set<int> facePacks, cellPacks;
    for (const label faceSlot : faceSlots)
    {
        facePacks.insert(faceSlot / lanes);
        const rhdFaceSides& sides = faces_->sidesOf[faceSlot];
        for (const label slot : {sides.left, sides.right})
        {
            if (slot < cells_->nOwnPacks * lanes)
            {
                cellPacks.insert(slot / lanes);
            }
        }
    }
    for (const int pack : facePacks)
    {
        lowerFacePack(pack);
    }
    for (const int pack : cellPacks)
    {
        stir(pack * lanes);
    }
    boundaryFluxes_->closeWalls(faceSweep_.fluxes);
    return {cellPacks.begin(), cellPacks.end()};
}

} // namespace Foam
