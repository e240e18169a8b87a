// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdFacePacks.H"

#include <algorithm>
#include <map>

namespace Foam
{

using rhd::lanes;
using rhd::Pack;

namespace
{

//- A face that waits for its pack
struct pendingFace
{
    label face;
    std::array<label, 2> cells;

    //- The first point's record on each side, and the distance to the next
    std::array<label, 2> records, steps;

    std::vector<rhdSurfacePoint> rule;
};

vector unit(const vector& S)
{
    return mag(S) > 0 ? S / mag(S) : vector(1, 0, 0);
}

class scheduler
{
    rhdFacePacks& out_;
    rhdCellPacks& cells_;
    const rhdGeometry& geometry_;
    const polyMesh& mesh_;
    const rhdCoupledFaces& coupled_;
    const label degree_;
    const rhd::Records& records_;

    rhdShape shape_;
    rhdSide side_;
    std::vector<pendingFace> inner_, outer_;
    labelList slotOfFace_;
    std::vector<bool> done_;

    //- By cell pack: its faces that are not yet packed
    labelList waiting_;

    //- By number of points: the first records of unused runs
    std::map<int, std::vector<label>> unused_;

    void allocatePoints(label pack)
    {
        rhd::CellPack& p = cells_.packs[pack];
        std::vector<label>& unused = unused_[p.nFacePoints];
        if (unused.empty())
        {
            unused.push_back(out_.nPointRecords);
            out_.nPointRecords += p.nFacePoints * lanes;
        }
        p.firstPoint = records_.pointStride() * unused.back();
        unused.pop_back();
    }

    void release(label slot)
    {
        const rhd::CellPack& p = cells_.packs[slot / lanes];
        if (--waiting_[slot / lanes] == 0)
        {
            unused_[p.nFacePoints].push_back(
                label(p.firstPoint / records_.pointStride()));
        }
    }

    label firstRecord(label facei, label slot) const
    {
        const bool owns = mesh_.faceOwner()[facei] == cells_.cellOf[slot];
        return label(cells_.packs[slot / lanes].firstPoint
                     / records_.pointStride())
               + cells_.firstPoint[facei][!owns] * lanes + slot % lanes;
    }

    //- Queue a cell's boundary faces, and those whose other cell is done
    void visit(label slot)
    {
        const label celli = cells_.cellOf[slot];
        geometry_.shape(celli, shape_);
        for (const rhdFacet& facet : shape_.facets)
        {
            const label facei = facet.face;
            if (geometry_.onAxis(facet))
            {
                continue;
            }
            ++waiting_[slot / lanes];
            const bool internal = mesh_.isInternalFace(facei);
            const label other =
                internal ? cells_.slotOf[mesh_.faceOwner()[facei]
                                         + mesh_.faceNeighbour()[facei] - celli]
                         : cells_.slotBehind[facei - mesh_.nInternalFaces()];
            if (internal && !done_[other])
            {
                continue;
            }
            side_.set(geometry_, coupled_, facet, degree_);
            const bool here = !side_.left;
            pendingFace f{facei, {}, {}, {}, side_.rule};
            f.cells[here] = slot;
            f.cells[!here] = other;
            f.records[here] = firstRecord(facei, slot);
            f.records[!here] = internal ? firstRecord(facei, other) : -1;
            f.steps[here] = lanes;
            f.steps[!here] = internal ? lanes : 1;
            (internal ? inner_ : outer_).push_back(std::move(f));
        }
        done_[slot] = true;
    }

    void pack(std::vector<pendingFace>& faces)
    {
        std::stable_sort(faces.begin(), faces.end(),
                         [](const pendingFace& a, const pendingFace& b)
                         { return a.rule.size() > b.rule.size(); });
        const size_t nDim = records_.nDim;
        for (size_t first = 0; first < faces.size(); first += lanes)
        {
            const size_t nPoints = faces[first].rule.size();
            auto* records = out_.arena.take<rhd::Offsets>(2 * nPoints);
            auto* geometry = out_.arena.take<Pack>((nDim + 1) * nPoints);
            out_.packs.push_back({int(nPoints), records, geometry});
            for (size_t i = 0; i < lanes; ++i)
            {
                const bool used = first + i < faces.size();
                const pendingFace& f = faces[used ? first + i : first];
                if (used)
                {
                    slotOfFace_[f.face] = label(out_.cellsOf.size());
                }
                out_.cellsOf.push_back(f.cells);
                for (size_t q = 0; q < nPoints; ++q)
                {
                    const size_t own = q < f.rule.size() ? q : 0;
                    const vector n = unit(f.rule[own].S);
                    for (const size_t s : {0, 1})
                    {
                        records[2 * q + s].lane[i] =
                            records_.pointStride()
                            * (f.records[s] + own * f.steps[s]);
                    }
                    for (size_t d = 0; d < nDim; ++d)
                    {
                        geometry[(nDim + 1) * q + d][i] = n[d];
                    }
                    geometry[(nDim + 1) * q + nDim][i] =
                        used && own == q ? mag(f.rule[q].S) : 0;
                }
            }
        }
    }

    void run(rhdFacePacks::block& block)
    {
        for (label p = block.firstCell; p < block.lastCell; ++p)
        {
            allocatePoints(p);
            for (label i = 0; i < cells_.packs[p].nCells; ++i)
            {
                visit(p * lanes + i);
            }
        }
        block.firstFace = int(out_.packs.size());
        pack(inner_);
        block.lastFace = int(out_.packs.size());
        for (const pendingFace& f : inner_)
        {
            release(f.cells[0]);
            release(f.cells[1]);
        }
        inner_.clear();
    }

    void plan()
    {
        std::vector<rhdFacePacks::block> interior;
        const auto nPacks = int(cells_.packs.size());
        for (int first = 0; first < nPacks; first += rhdCellPacks::blockPacks)
        {
            const int last =
                std::min<int>(first + rhdCellPacks::blockPacks, nPacks);
            const auto flags = cells_.onBorder.begin();
            const bool border = std::count(flags + first, flags + last, true);
            (border ? out_.schedule[1] : interior)
                .push_back({first, last, 0, 0});
        }
        const auto middle = interior.begin() + long(interior.size() / 2);
        out_.schedule[0].assign(interior.begin(), middle);
        out_.schedule[2].assign(middle, interior.end());
    }

    std::vector<std::pair<label, scalar>> oppositePoints(const pendingFace& f)
    {
        const label slot = f.cells[0];
        vector inward(Zero);
        for (const rhdSurfacePoint& q : f.rule)
        {
            inward -= q.S;
        }
        std::vector<std::pair<label, scalar>> points;
        scalar total = 0;
        geometry_.shape(cells_.cellOf[slot], shape_);
        for (const rhdFacet& facet : shape_.facets)
        {
            side_.set(geometry_, coupled_, facet, degree_);
            for (label q = 0; q < label(side_.rule.size()); ++q)
            {
                const scalar seen =
                    (side_.left ? 1 : -1) * (side_.rule[q].S & unit(inward));
                if (seen > 1e-9 * mag(inward))
                {
                    points.emplace_back(
                        firstRecord(facet.face, slot) + q * lanes, seen);
                    total += seen;
                }
            }
        }
        if (points.empty())
        {
            return {{f.records[0], 1}};
        }
        for (auto& entry : points)
        {
            entry.second /= total;
        }
        return points;
    }

    void addBoundaryFace(pendingFace& f)
    {
        const label patchi = mesh_.boundaryMesh().whichPatch(f.face);
        rhdBoundaryFace b{
            patchi,     mesh_.boundaryMesh()[patchi].whichFace(f.face),
            f.cells[0], f.face,
            {},         oppositePoints(f)};
        for (label q = 0; q < label(f.rule.size()); ++q)
        {
            b.points.push_back({geometry_.lift(f.rule[q].x), unit(f.rule[q].S),
                                f.records[0] + q * lanes, f.records[1] + q});
        }
        f.cells[1] = -1 - label(out_.boundaryFaces.size());
        out_.boundaryFaces.push_back(std::move(b));
    }

    //- Give each outer face records for the side that it lacks
    void packOuterFaces()
    {
        const label nInternal = mesh_.nInternalFaces();
        List<scalarList> mine(mesh_.nBoundaryFaces());
        for (const pendingFace& f : outer_)
        {
            mine[f.face - nInternal] =
                scalarList(1, scalar(max(f.records[0], f.records[1])));
        }
        const List<scalarList> theirs = coupled_.swap(mine);

        std::vector<rhdHalo::copy> copies;
        for (pendingFace& f : outer_)
        {
            const label first = out_.nPointRecords;
            f.records[f.records[1] < 0] = first;
            out_.nPointRecords += label(f.rule.size());
            const rhdCoupledFaces::neighbour& other = coupled_[f.face];
            if (other.cell < 0)
            {
                addBoundaryFace(f);
                continue;
            }
            for (label q = 0; q < label(f.rule.size()); ++q)
            {
                copies.push_back(
                    {other.rank,
                     label(theirs[f.face - nInternal][0]) + q * lanes,
                     first + q, other.transform.turns, other.transform.R});
            }
        }
        out_.pointHalo = rhdHalo(copies, nullptr);

        out_.firstOuterPack = int(out_.packs.size());
        pack(outer_);
        for (rhdBoundaryFace& b : out_.boundaryFaces)
        {
            b.faceSlot = slotOfFace_[b.faceSlot];
        }
        for (const pendingFace& f : outer_)
        {
            if (coupled_[f.face].cell >= 0)
            {
                out_.coupledSlots.push_back(slotOfFace_[f.face]);
            }
        }
    }

    void packUpdates(label pack)
    {
        // Face slots in the order of the cell's points, and whether flux enters
        std::vector<std::array<label, 3>> faces[lanes];
        size_t nFaces = 1;
        const rhd::CellPack& p = cells_.packs[pack];
        for (label i = 0; i < p.nCells; ++i)
        {
            const label slot = pack * lanes + i;
            const label celli = cells_.cellOf[slot];
            for (const label facei : mesh_.cells()[celli])
            {
                const label at = slotOfFace_[facei];
                if (at < 0)
                {
                    continue;
                }

                // A cyclic face may have the same cell on both sides
                const bool cyclic =
                    !mesh_.isInternalFace(facei) && coupled_[facei].cyclic;
                const bool owns = mesh_.faceOwner()[facei] == celli;
                faces[i].push_back({cells_.firstPoint[facei][!owns], at,
                                    cyclic ? !coupled_[facei].master
                                           : out_.cellsOf[at][0] != slot});
            }
            std::sort(faces[i].begin(), faces[i].end());
            nFaces = std::max(nFaces, faces[i].size());
        }
        auto* offsets = out_.arena.take<rhd::Offsets>(nFaces);
        auto* factors = out_.arena.take<Pack>(nFaces);
        for (label i = 0; i < p.nCells; ++i)
        {
            for (size_t f = 0; f < faces[i].size(); ++f)
            {
                offsets[f].lane[i] = records_.stateStride() * faces[i][f][1];
                factors[f][i] =
                    (faces[i][f][2] ? 1 : -1) / p.scalars[rhd::iMeasure][i];
            }
        }
        out_.updates.push_back({int(nFaces), offsets, factors});
    }

public:
    scheduler(rhdFacePacks& out, rhdCellPacks& cells,
              const rhdGeometry& geometry, const rhdCoupledFaces& coupled,
              label degree, const rhd::Records& records)
        : out_(out), cells_(cells), geometry_(geometry), mesh_(geometry.mesh()),
          coupled_(coupled), degree_(degree), records_(records),
          slotOfFace_(mesh_.nFaces(), -1), done_(cells.nSlots, false),
          waiting_(label(cells.packs.size()), 0)
    {
    }

    void run()
    {
        plan();
        for (auto& phase : out_.schedule)
        {
            for (rhdFacePacks::block& block : phase)
            {
                run(block);
            }
        }
        packOuterFaces();
        for (label pack = 0; pack < label(cells_.packs.size()); ++pack)
        {
            packUpdates(pack);
        }
    }
};

} // namespace

rhdFacePacks::rhdFacePacks(rhdCellPacks& cells, const rhdGeometry& geometry,
                           const rhdCoupledFaces& coupled, label degree,
                           const rhd::Records& records)
{
    scheduler(*this, cells, geometry, coupled, degree, records).run();
    const size_t largest = std::max<size_t>(
        {cellsOf.size(), size_t(cells.nSlots), size_t(nPointRecords)});
    if (largest * records.pointStride() > size_t(1) << 31)
    {
        FatalErrorInFunction
            << "This rank's " << cells.cellOf.size() << " cells are more than "
            << "it can address. Use more ranks." << exit(FatalError);
    }
}

} // namespace Foam
