// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdCellPacks.H"
#include "discretisation/rhdLanePacker.H"
#include "discretisation/rhdCellPoints.H"
#include "mesh/rhdCellOrder.H"
#include "discretisation/rhdLayout.H"

#include <map>

namespace Foam
{

using rhd::lanes;

namespace
{

//- Works out what each cell needs
class describer
{
    rhdCellPacks& out_;
    const rhdGeometry& geometry_;
    const rhdCoupledFaces& coupled_;
    const rhdScheme& scheme_;
    const globalIndex& cells_;
    const bool boxKernels_;
    DynamicList<label> cellOf_;
    const rhdCellGraph& graph_;
    rhdCellFit& fit_;
    std::optional<rhdFitMemory>& memory_;

    std::map<std::pair<label, std::array<scalar, 9>>, label> ghostSlots_;
    std::vector<rhdHalo::copy> ghosts_;
    bool onBorder_ = false;

    rhdShape shape_;
    rhdCellPoints points_;
    rhdLanePacker packer_;

    //- The slot of a cell of this rank. Another level's gets one when asked
    //  for.
    label localSlot(label celli)
    {
        if (out_.slotOf[celli] == rhdCellPacks::noCell)
        {
            out_.slotOf[celli] = out_.nSlots++;
            out_.visitors.append(celli);
        }
        return out_.slotOf[celli];
    }

    //- The slot that holds a node's state, turned
    label slotOf(label nodei, const rhdTransform& turning)
    {
        if (!turning.turns && nodei < graph_.nOwn())
        {
            return localSlot(nodei);
        }
        const label cell = graph_[nodei].cell;
        onBorder_ = true;
        std::array<scalar, 9> R{};
        std::copy_n(turning.R.v_, 9, R.begin());
        const auto [at, isNew] =
            ghostSlots_.try_emplace({cell, R}, out_.nSlots);
        if (isNew)
        {
            const label rank = cells_.whichProcID(cell);
            ghosts_.push_back({rank, cells_.toLocal(rank, cell), out_.nSlots++,
                               turning.turns, turning.R});
        }
        return at->second;
    }

    //- Note where each face's points are, and what lies behind coupled ones
    void linkFaces(label celli)
    {
        const polyMesh& mesh = geometry_.mesh();
        const rhdCellGraph::node& node = graph_[celli];
        for (size_t j = 0; j < node.endLink - node.firstLink; ++j)
        {
            const rhdCellGraph::link& link = graph_.linkAt(node.firstLink + j);
            const label facei = link.face;
            if (facei < 0 || !out_.carries[facei])
            {
                continue;
            }
            out_.firstPoint[facei][mesh.faceOwner()[facei] != celli] =
                points_.firstOf(j);
            if (!mesh.isInternalFace(facei) && coupled_[facei].coupled())
            {
                onBorder_ = true;
                out_.slotBehind[facei - mesh.nInternalFaces()] =
                    slotOf(graph_.nodeOf(link.cell), graph_.turning(link));
            }
        }
    }

    //- Add the cell just fitted to what the log tells
    void count(label celli)
    {
        const rhdCellGraph::link* links =
            &graph_.linkAt(graph_[celli].firstLink);
        out_.nOnWalls += std::any_of(
            links, links + (graph_[celli].endLink - graph_[celli].firstLink),
            [](const rhdCellGraph::link& link)
            { return link.kind == rhdCellGraph::linkKind::wall; });
        out_.nSharing += fit_.boxEdges().has_value();
        out_.nTrimmed += fit_.trimmed();
        out_.nCurved += fit_.curved();
        if (fit_.degree()
            < (fit_.curved() ? 2 : scheme_.degree() - fit_.trimmed()))
        {
            out_.lowOrderCells.append(celli);
        }
    }

    void describeStencils(rhdLane& lane)
    {
        const label nLinear = fit_.nLinear();
        lane.stencils.resize(rhd::iLinear + nLinear);
        for (label i = 0; i < rhd::iLinear + nLinear; ++i)
        {
            const rhdCellFit::stencil& from = fit_.byRole(i);
            rhdLane::stencil& to = lane.stencils[i];
            if (lane.fitNumber != fit_.number())
            {
                to.weights = from.weights;
            }
            to.nCoefficients = from.nCoefficients;
            to.slots.clear();
            for (const auto& [nodei, turning] : from.members)
            {
                to.slots.push_back(slotOf(nodei, turning));
            }
        }
        lane.fitNumber = fit_.number();

        // The paper's linear weight, shared out if a cell has more than four
        // faces. A one-sided quadratic overshoots more, so it gives way sooner.
        const scalar gamma =
            (fit_.oneSided() ? 0.05 : 0.01) * 5 / max(nLinear, 5);
        lane.gamma.assign(nLinear, gamma);
        lane.scalars[rhd::iInvGammaSum] = 1 / (gamma * max(nLinear, 1));
    }

    vector toAxis() const
    {
        vector inward(Zero);
        for (const rhdFacet& facet : shape_.facets)
        {
            if (facet.onAxis)
            {
                inward[geometry_.radial()] = -geometry_.radialSign();
                return geometry_.toCarried(inward, facet.centre);
            }
        }
        return inward;
    }

    //- Fit a cell that has no equal, or recall its fit
    void fitAlone(label slot)
    {
        const label celli = out_.cellOf[slot];
        const bool own = slot < out_.nOwnPacks * lanes;
        const bool kept =
            memory_ && fit_.lattice().kindOf(celli) == rhdLattice::none;
        if (kept && memory_->recall(celli, fit_, own))
        {
            out_.nRecalled += own;
        }
        else
        {
            fit_.fit(celli, points_.testPoints(shape_));
        }
        if (kept && own)
        {
            memory_->note(celli, fit_, slot % lanes);
        }
    }

    void describe(label slot, rhdLane& lane)
    {
        const label celli = out_.cellOf[slot];
        const bool fitted = fit_.fitAsBefore(celli);
        if (fitted && takesBoxKernels(celli))
        {
            points_.collectBox();
        }
        else
        {
            geometry_.shape(celli, shape_);
            points_.collect(celli, shape_, lane);
        }
        if (!fitted)
        {
            fitAlone(slot);
        }
        linkFaces(celli);
        const auto& polar = geometry_.polar();
        const scalar size =
            graph_[celli].size * (polar ? polar->radius(shape_.middle()) : 1);
        lane.shared = fit_.boxEdges().has_value();
        lane.scalars.resize(rhd::nCellScalars);
        lane.scalars[rhd::iMeasure] = graph_[celli].measure;
        std::copy_n(toAxis().v_, 2, &lane.scalars[rhd::iToAxis]);
        lane.scalars[rhd::iProbeGain] = fit_.probeGain();
        lane.scalars[rhd::iRelativeSizeSqr] = sqr(size / scheme_.lengthScale);

        // Mirror images put a kink in a flow that is not symmetric. Growing as
        // 1/h, the suspicion leaves the quadratic's order there.
        const scalar cellsAcross = scheme_.lengthScale / size;
        lane.scalars[rhd::iSuspicion] =
            0.5 * (fit_.assumesSymmetry() ? max(cellsAcross, 1.0) : 1);
        points_.describe(fit_, lane);
        describeStencils(lane);
    }

    bool takesBoxKernels(label celli) const
    {
        return boxKernels_ && fit_.lattice().inner(celli);
    }

    //- Append blocks that hold some cells. Those for rhd::box get packs of
    //  their own, since a rounding must not depend on the pack.
    void arrange(const labelUList& cells)
    {
        const label size = rhdCellPacks::blockCells;
        labelList order = rhdCellOrder(graph_, cells, size);
        const auto fill = [&](const label* begin, const label* end)
        {
            std::for_each(begin, end, [&](label i) { cellOf_.append(i); });
            while (cellOf_.size() % lanes != 0)
            {
                cellOf_.append(rhdCellPacks::noCell);
            }
        };
        for (label first = 0; first < order.size(); first += size)
        {
            label* begin = order.begin() + first;
            label* end = order.begin() + min(first + size, order.size());
            const label* middle = std::stable_partition(
                begin, end, [&](label i) { return takesBoxKernels(i); });
            fill(begin, middle);
            fill(middle, end);
            out_.blocks.push_back(cellOf_.size() / lanes);
        }
    }

    void pack(label first)
    {
        onBorder_ = false;
        label n = 0;
        for (; n < lanes && out_.cellOf[first + n] >= 0; ++n)
        {
            describe(first + n, packer_.lanes[n]);
            if (first < out_.nOwnPacks * lanes)
            {
                count(out_.cellOf[first + n]);
            }
        }
        out_.packs.push_back(packer_.pack(first, n));
        out_.packs.back().box = takesBoxKernels(out_.cellOf[first]);
        out_.onBorder.push_back(onBorder_);
        if (memory_)
        {
            memory_->packed(out_.packs.back());
        }
    }

public:
    describer(rhdCellPacks& out, rhdLayout& layout, const rhdScheme& scheme,
              const rhd::Records& records)
        : out_(out), geometry_(layout.faceRule.geometry),
          coupled_(layout.coupled), scheme_(scheme), cells_(layout.numbering),
          boxKernels_(records.faceMeans && !records.sourcePoints),
          graph_(layout.graph), fit_(layout.fit), memory_(layout.memory),
          points_(layout.faceRule, graph_, scheme, records),
          packer_(out.arena, records, scheme.fitDegree())
    {
    }

    //- The visitors must be those of the fringe
    void run(const labelUList& own)
    {
        arrange(own);
        out_.nOwnPacks = cellOf_.size() / lanes;
        arrange(out_.visitors);
        out_.cellOf.transfer(cellOf_);
        out_.slotOf = invert(geometry_.mesh().nCells(), out_.cellOf);
        out_.nSlots = out_.cellOf.size();
        for (label first = 0; first < out_.cellOf.size(); first += lanes)
        {
            pack(first);
        }
        out_.halo =
            rhdHalo(ghosts_, [&](label celli) { return localSlot(celli); });
    }
};

} // namespace

rhdCellPacks::rhdCellPacks(rhdLayout& layout, int level,
                           const rhdScheme& scheme, const rhd::Records& records)
{
    const polyMesh& mesh = layout.faceRule.geometry.mesh();
    slotBehind.resize(mesh.nBoundaryFaces(), noCell);
    firstPoint.resize(mesh.nFaces());
    carries.resize(mesh.nFaces(), false);
    const labelList &owner = mesh.faceOwner(),
                    &neighbour = mesh.faceNeighbour();
    std::vector<bool> fringe(mesh.nCells(), false);
    forAll(owner, facei)
    {
        const auto [own, behind] = layout.levels.beside(facei);
        if (own != level && behind != level)
        {
            continue;
        }
        carries[facei] = true;
        if (own != level || (behind != level && facei < neighbour.size()))
        {
            fringe[own != level ? owner[facei] : neighbour[facei]] = true;
        }
    }
    DynamicList<label> own;
    for (label celli = 0; celli < mesh.nCells(); ++celli)
    {
        if (fringe[celli] || layout.levels.of(celli) == level)
        {
            (fringe[celli] ? visitors : own).append(celli);
        }
    }
    describer(*this, layout, scheme, records).run(own);
}

} // namespace Foam
