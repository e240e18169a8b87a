// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdFacePacker.H"

#include <algorithm>

namespace Foam
{

using rhd::lanes;

namespace
{

//- A point has a record on the left, and one on the right
constexpr size_t nSides = 2;

} // namespace

rhdFacePacker::rhdFacePacker(rhdFacePacks& out, const polyMesh& mesh,
                             const rhd::Records& records)
    : out_(out), mesh_(mesh), records_(records)
{
}

void rhdFacePacker::packFaces(std::vector<rhdPendingFace>& faces)
{
    std::stable_sort(faces.begin(), faces.end(),
                     [](const rhdPendingFace& a, const rhdPendingFace& b)
                     { return a.rule.size() > b.rule.size(); });
    for (size_t first = 0; first < faces.size(); first += lanes)
    {
        const size_t nPoints = faces[first].rule.size();
        auto* records = out_.arena.take<rhd::Offsets>(nSides * nPoints);
        auto* geometry =
            out_.arena.take<rhd::Pack>((records_.nDim + 1) * nPoints);
        out_.packs.push_back({int(nPoints), records, geometry, 0, nullptr});
        for (size_t lane = 0; lane < lanes; ++lane)
        {
            // A lane that is left over repeats the first, with no weight
            const bool padding = first + lane >= faces.size();
            const rhdPendingFace& f = faces[padding ? first : first + lane];
            if (!padding)
            {
                out_.slotOfFace[f.face] = label(out_.sidesOf.size());
            }
            out_.sidesOf.push_back(
                {f.left().cell, f.right().cell,
                 f.boundaryFace.value_or(rhdFaceSides::notOnBoundary)});
            fillLane(f, padding, lane, nPoints, records, geometry);
        }
    }
}

void rhdFacePacker::fillLane(const rhdPendingFace& face, bool padding,
                             size_t lane, size_t nPoints, rhd::Offsets* records,
                             rhd::Pack* geometry) const
{
    const size_t nDim = records_.nDim;
    const size_t stride = records_.pointStride();
    for (size_t q = 0; q < nPoints; ++q)
    {
        // A face with fewer points repeats its first, with no weight
        const bool repeated = q >= face.rule.size();
        const size_t source = repeated ? 0 : q;
        const vector& S = face.rule[source].S;

        rhd::Offsets& left = records[nSides * q];
        rhd::Offsets& right = records[nSides * q + 1];
        left.lane[lane] = stride * face.left().points[source];
        right.lane[lane] = stride * face.right().points[source];

        rhd::Pack* normal = geometry + (nDim + 1) * q;
        rhd::Pack& weight = normal[nDim];
        const scalar area = mag(S);
        const vector n = rhdUnitNormal(S);
        for (size_t d = 0; d < nDim; ++d)
        {
            normal[d][lane] = n[d];
        }
        weight[lane] = padding || repeated ? 0 : area;
    }
}

void rhdFacePacker::listCellPacks(int nCellPacks)
{
    std::vector<int> packs;
    for (int pack = 0; pack < int(out_.packs.size()); ++pack)
    {
        // The number after the last pack stands for ghosts and boundaries
        packs.assign(pack >= out_.firstOuterPack, nCellPacks);
        for (int lane = 0; lane < lanes; ++lane)
        {
            const rhdFaceSides& sides = out_.sidesOf[pack * lanes + lane];
            for (const label slot : {sides.left, sides.right})
            {
                packs.push_back(min(slot / lanes, nCellPacks));
            }
        }
        std::sort(packs.begin(), packs.end());
        packs.erase(std::unique(packs.begin(), packs.end()), packs.end());
        out_.packs[pack].nCellPacks = int(packs.size());
        out_.packs[pack].cellPacks = out_.arena.copy(packs);
    }
}

void rhdFacePacker::findTerms(label slot, const rhdCellPacks& cells,
                              const rhdCoupledFaces& coupled,
                              std::vector<term>& terms) const
{
    const label celli = cells.cellOf[slot];
    terms.clear();
    for (const label facei : mesh_.cells()[celli])
    {
        const label faceSlot = out_.slotOfFace[facei];
        if (faceSlot == rhdFacePacks::noSlot)
        {
            continue;
        }

        // A cyclic face may have the same cell on both sides
        const bool cyclic =
            !mesh_.isInternalFace(facei) && coupled[facei].cyclic;
        const bool isLeft = cyclic ? coupled[facei].master
                                   : out_.sidesOf[faceSlot].left == slot;
        const auto [ofOwner, ofNeighbour] = cells.firstPoint[facei];
        const bool owns = mesh_.faceOwner()[facei] == celli;
        terms.push_back({owns ? ofOwner : ofNeighbour, faceSlot, !isLeft});
    }
    std::sort(terms.begin(), terms.end(),
              [](const term& a, const term& b)
              { return a.firstPoint < b.firstPoint; });
}

void rhdFacePacker::packUpdates(const rhdCellPacks& cells,
                                const rhdCoupledFaces& coupled)
{
    std::array<std::vector<term>, lanes> terms;
    for (label pack = 0; pack < cells.nOwnPacks; ++pack)
    {
        const rhd::CellPack& cellPack = cells.packs[pack];
        size_t nFaces = 1;
        for (label lane = 0; lane < cellPack.nCells; ++lane)
        {
            findTerms(pack * lanes + lane, cells, coupled, terms[lane]);
            nFaces = std::max(nFaces, terms[lane].size());
        }

        auto* fluxes = out_.arena.take<rhd::Offsets>(nFaces);
        auto* factors = out_.arena.take<rhd::Pack>(nFaces);
        for (label lane = 0; lane < cellPack.nCells; ++lane)
        {
            const double measure = cellPack.scalars[rhd::iMeasure][lane];
            for (size_t f = 0; f < terms[lane].size(); ++f)
            {
                const term& t = terms[lane][f];
                fluxes[f].lane[lane] = records_.stateStride() * t.faceSlot;
                factors[f][lane] = (t.enters ? 1 : -1) / measure;
            }
        }
        out_.updates.push_back({int(nFaces), fluxes, factors});
    }
}

} // namespace Foam
