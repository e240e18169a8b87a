// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdCellPacks.H"
#include "mesh/rhdCellOrder.H"
#include "reconstruction/rhdCellFit.H"

#include <map>
#include <numeric>

namespace Foam
{

using rhd::lanes;
using rhd::Pack;

void rhdSide::set(const rhdGeometry& geometry, const rhdCoupledFaces& coupled,
                  const rhdFacet& facet, label degree)
{
    left = facet.outward;
    if (geometry.onAxis(facet))
    {
        rule.clear();
        return;
    }
    const bool internal = geometry.mesh().isInternalFace(facet.face);
    if (!internal && coupled[facet.face].cyclic)
    {
        rule = coupled[facet.face].rule;
        left = coupled[facet.face].master;
        return;
    }
    geometry.facetRule(facet, degree, rule);
    if (!internal && coupled[facet.face].cell < 0 && !left)
    {
        left = true;
        for (rhdSurfacePoint& q : rule)
        {
            q.S = -q.S;
        }
    }
}

namespace
{

//- One cell's share of a pack
struct laneData
{
    struct stencil
    {
        std::vector<label> slots;
        std::vector<scalar> weights;
        label nCoefficients;
    };

    std::vector<stencil> stencils;
    std::vector<scalar> scalars, gamma, moments, remainder;
    std::vector<scalar> facePoints, sourcePoints, directions, sourceWeights;
};

class packer
{
    rhdCellPacks& out_;
    const rhdGeometry& geometry_;
    const rhdCoupledFaces& coupled_;
    const rhdScheme& scheme_;
    const rhd::Records& records_;
    const globalIndex& cells_;
    const label nDim_;
    rhdCellGraph graph_;
    rhdCellFit fit_;

    std::map<std::pair<label, std::array<scalar, 9>>, label> ghostSlots_;
    std::vector<rhdHalo::copy> ghosts_;
    bool onBorder_ = false;

    rhdShape shape_;
    rhdSide side_;
    std::vector<rhdVolumePoint> sourceRule_;

    //- The face points and then the source points, with their shares in the
    //  decomposition of the average
    std::vector<point> points_;
    std::vector<scalar> shares_;

    laneData lanes_[lanes];

    //- The slot that holds a node's state, turned
    label slotOf(label nodei, const rhdTransform& turning)
    {
        const label cell = graph_[nodei].cell;
        if (!turning.turns && cells_.isLocal(cell))
        {
            return out_.slotOf[nodei];
        }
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

    void collectSides(label celli, laneData& lane)
    {
        const polyMesh& mesh = geometry_.mesh();
        const rhdCellGraph::node& node = graph_[celli];
        points_.clear();
        shares_.clear();
        lane.directions.clear();
        scalar totalSize = 0;
        for (size_t j = 0; j < shape_.facets.size(); ++j)
        {
            const rhdFacet& facet = shape_.facets[j];
            const rhdCellGraph::link& link = graph_.linkAt(node.firstLink + j);
            const label behind = graph_.nodeOf(link.cell);
            side_.set(geometry_, coupled_, facet, scheme_.degree());
            if (!side_.rule.empty())
            {
                out_.firstPoint[facet.face][mesh.faceOwner()[facet.face]
                                            != celli] = points_.size();
                if (!mesh.isInternalFace(facet.face)
                    && coupled_[facet.face].cell >= 0)
                {
                    onBorder_ = true;
                    out_.slotBehind[facet.face - mesh.nInternalFaces()] =
                        slotOf(behind, graph_.turning(link));
                }
            }

            // A point's share is the volume of its cone from the centroid.
            // Any positive share keeps the proof, should a cone be inverted.
            for (const rhdSurfacePoint& q : side_.rule)
            {
                const vector arm = q.x - node.centroid;
                points_.push_back(q.x);
                shares_.push_back(max((side_.left ? 1 : -1) * (q.S & arm),
                                      1e-6 * mag(q.S) * mag(arm)));
            }

            if (scheme_.projection == rhd::Projection::perFace)
            {
                const vector S = geometry_.area(facet);
                const vector n = mag(S) > 0 ? S / mag(S) : vector(1, 0, 0);
                lane.directions.insert(lane.directions.end(), n.v_,
                                       n.v_ + nDim_);
                lane.directions.push_back(pow(graph_[behind].size, nDim_));
                totalSize += lane.directions.back();
            }
        }
        for (size_t at = nDim_; at < lane.directions.size(); at += nDim_ + 1)
        {
            lane.directions[at] /= totalSize;
        }
    }

    //- Add the source points, and scale the shares to their total: the end
    //  weight of the Gauss-Radau rule along a cone
    void decompose(label celli, laneData& lane)
    {
        const label nodes = max(scheme_.degree() + 1, 2) / 2 + 1;
        const scalar total = scalar(nDim_) / (nodes * (nodes + nDim_ - 1));
        const scalar onFaces = geometry_.axisymmetric() ? 0.75 * total : total;
        const scalar sum = std::accumulate(shares_.begin(), shares_.end(), 0.0);
        for (scalar& share : shares_)
        {
            share *= onFaces / sum;
        }
        lane.sourceWeights.clear();
        if (geometry_.axisymmetric())
        {
            geometry_.plainRule(shape_, scheme_.degree(), 1, sourceRule_);
            for (const rhdVolumePoint& q : sourceRule_)
            {
                const scalar weight = q.weight / graph_[celli].measure;
                points_.push_back(q.x);
                shares_.push_back((total - onFaces) * mag(weight)
                                  * geometry_.weight(q.x));
                lane.sourceWeights.push_back(geometry_.radialSign() * weight);
            }
        }
    }

    void describePoints(laneData& lane)
    {
        const label n = rhd::nCoefficients(nDim_, scheme_.degree());
        const size_t nFace = points_.size() - lane.sourceWeights.size();
        const scalar rest =
            1 - std::accumulate(shares_.begin(), shares_.end(), 0.0);
        lane.moments.assign(&fit_.moments()[1], &fit_.moments()[1] + n);
        lane.remainder.assign(n, 0);
        lane.facePoints.clear();
        lane.sourcePoints.clear();
        for (size_t q = 0; q < points_.size(); ++q)
        {
            const point x = fit_.local(points_[q]);
            auto& list = q < nFace ? lane.facePoints : lane.sourcePoints;
            list.insert(list.end(), x.v_, x.v_ + nDim_);
            rhd::Moments powers;
            graph_.algebra().evaluate(x.v_, powers);
            for (label k = 0; k < n; ++k)
            {
                lane.remainder[k] -=
                    shares_[q] * (powers[k + 1] - lane.moments[k]) / rest;
            }
        }
    }

    label nLarge() const
    {
        return (scheme_.fitDegree() > 0) + (scheme_.degree() > 2);
    }

    void describeStencils(laneData& lane)
    {
        const label nLinear = scheme_.degree() > 0 ? fit_.nLinear() : 0;
        lane.stencils.resize(nLarge() + nLinear);
        for (label i = 0; i < nLarge() + nLinear; ++i)
        {
            const rhdCellFit::stencil& from = i >= nLarge()
                                                  ? fit_.linear(i - nLarge())
                                              : i == 0 ? fit_.full()
                                                       : fit_.quadratic();
            laneData::stencil& to = lane.stencils[i];
            to.weights = from.weights;
            to.nCoefficients = from.nCoefficients;
            to.slots.clear();
            for (const auto& [nodei, turning] : from.members)
            {
                to.slots.push_back(slotOf(nodei, turning));
            }
        }

        // The paper's linear weight, unless a cell has very many faces
        const scalar gamma = min(0.01, 0.5 / max(nLinear, 1));
        lane.gamma.assign(nLinear, gamma);
        lane.scalars[rhd::iInvGammaSum] = 1 / (gamma * max(nLinear, 1));
    }

    void describe(label celli, laneData& lane)
    {
        geometry_.shape(celli, shape_);
        collectSides(celli, lane);
        decompose(celli, lane);
        fit_.fit(celli, points_);
        out_.nTrimmed += fit_.trimmed();
        if (fit_.degree() < scheme_.degree() - fit_.trimmed())
        {
            out_.lowOrderCells.append(celli);
        }
        lane.scalars.resize(rhd::nCellScalars);
        lane.scalars[rhd::iMeasure] = graph_[celli].measure;
        lane.scalars[rhd::iRelativeSizeSqr] =
            sqr(graph_[celli].size / scheme_.lengthScale);

        // Mirror images put a kink in a flow that is not symmetric. Growing as
        // 1/h, the suspicion leaves the quadratic's order there.
        const scalar cellsAcross = scheme_.lengthScale / graph_[celli].size;
        lane.scalars[rhd::iSuspicion] =
            0.5 * (fit_.assumesSymmetry() ? max(cellsAcross, 1.0) : 1);
        describePoints(lane);
        describeStencils(lane);
    }

    using column = std::vector<scalar> laneData::*;

    label longest(column list, label nCells) const
    {
        size_t n = 0;
        for (label i = 0; i < nCells; ++i)
        {
            n = std::max(n, (lanes_[i].*list).size());
        }
        return label(n);
    }

    //- Interleave a list of the lanes. A short one is continued by repeating
    //  its first `repeat` entries, then zeros up to `period`.
    const Pack* interleave(column list, label nCells, label repeat = 0,
                           label period = 1)
    {
        const label n = longest(list, nCells);
        Pack* packs = out_.arena.take<Pack>(n);
        for (label i = 0; i < lanes; ++i)
        {
            const std::vector<scalar>& values =
                lanes_[i < nCells ? i : 0].*list;
            for (label k = 0; k < n; ++k)
            {
                if (i < nCells && k < label(values.size()))
                {
                    packs[k][i] = values[k];
                }
                else if (k % period < repeat && !values.empty())
                {
                    packs[k][i] = values[k % period];
                }
            }
        }
        return packs;
    }

    rhd::Stencil packStencil(size_t s, label firstSlot, label nCells)
    {
        const label degree = label(s) >= nLarge() ? 1
                             : s == 0             ? scheme_.fitDegree()
                                                  : 2;
        const label n = rhd::nCoefficients(nDim_, degree);
        const auto of = [&](label i)
        {
            return i < nCells && s < lanes_[i].stencils.size()
                       ? &lanes_[i].stencils[s]
                       : nullptr;
        };
        size_t size = 0;
        for (label i = 0; i < lanes; ++i)
        {
            size = std::max(size, of(i) ? of(i)->slots.size() : 0);
        }
        auto* members = out_.arena.take<rhd::Offsets>(size);
        auto* weights = out_.arena.take<Pack>(size * n);
        for (label i = 0; i < lanes; ++i)
        {
            const laneData::stencil* from = of(i);
            for (size_t m = 0; m < size; ++m)
            {
                const bool real = from && m < from->slots.size();
                members[m].lane[i] = records_.stateStride()
                                     * (real ? from->slots[m] : firstSlot + i);
                for (label k = 0; real && k < from->nCoefficients; ++k)
                {
                    weights[m * n + k][i] =
                        from->weights[m * from->nCoefficients + k];
                }
            }
        }
        return {int(size), members, weights};
    }

    rhd::CellPack pack(label firstSlot, label nCells)
    {
        rhd::CellPack p{};
        p.nCells = nCells;
        p.nLinear = longest(&laneData::gamma, nCells);
        p.nDirections = longest(&laneData::directions, nCells) / (nDim_ + 1);
        p.nFacePoints = longest(&laneData::facePoints, nCells) / nDim_;
        p.nSourcePoints = longest(&laneData::sourceWeights, nCells);
        auto* stencils = out_.arena.take<rhd::Stencil>(nLarge() + p.nLinear);
        for (label s = 0; s < nLarge() + p.nLinear; ++s)
        {
            stencils[s] = packStencil(s, firstSlot, nCells);
        }
        p.stencils = stencils;
        p.scalars = interleave(&laneData::scalars, nCells);
        p.gamma = interleave(&laneData::gamma, nCells);
        p.directions =
            interleave(&laneData::directions, nCells, nDim_, nDim_ + 1);
        p.moments = interleave(&laneData::moments, nCells);

        // Source points follow the face points of the fullest lane
        for (label i = 0; i < nCells; ++i)
        {
            std::vector<scalar>& all = lanes_[i].facePoints;
            while (label(all.size()) < p.nFacePoints * nDim_)
            {
                all.push_back(all[all.size() % nDim_]);
            }
            all.insert(all.end(), lanes_[i].sourcePoints.begin(),
                       lanes_[i].sourcePoints.end());
        }
        p.points = interleave(&laneData::facePoints, nCells, nDim_, nDim_);
        p.remainder = interleave(&laneData::remainder, nCells);
        p.sourceWeights = interleave(&laneData::sourceWeights, nCells);
        p.bytes = out_.arena.bytesSince(stencils);
        return p;
    }

public:
    packer(rhdCellPacks& out, const rhdGeometry& geometry,
           const globalIndex& cells, const rhdCoupledFaces& coupled,
           const boolList& reflects, const rhdScheme& scheme,
           const rhd::Records& records)
        : out_(out), geometry_(geometry), coupled_(coupled), scheme_(scheme),
          records_(records), cells_(cells), nDim_(geometry.nDim()),
          graph_(geometry, cells, coupled, reflects, scheme.fitDegree(),
                 rhdCellFit::depth(nDim_, scheme.fitDegree())),
          fit_(graph_, nDim_, scheme.fitDegree(), scheme.weightedFit)
    {
    }

    void run()
    {
        const label nCells = geometry_.mesh().nCells();
        out_.cellOf =
            rhdCellOrder(graph_, nCells, rhdCellPacks::blockPacks * lanes);
        out_.slotOf = invert(nCells, out_.cellOf);
        out_.nSlots = (nCells + lanes - 1) / lanes * lanes;
        for (label first = 0; first < nCells; first += lanes)
        {
            const label n = min(label(lanes), nCells - first);
            onBorder_ = false;
            for (label i = 0; i < n; ++i)
            {
                describe(out_.cellOf[first + i], lanes_[i]);
            }
            out_.packs.push_back(pack(first, n));
            out_.onBorder.push_back(onBorder_);
        }
        out_.halo = rhdHalo(ghosts_, &out_.slotOf);
    }
};

} // namespace

rhdCellPacks::rhdCellPacks(const rhdGeometry& geometry,
                           const globalIndex& cells,
                           const rhdCoupledFaces& coupled,
                           const boolList& reflects, const rhdScheme& scheme,
                           const rhd::Records& records)
    : slotBehind(geometry.mesh().nBoundaryFaces(), -1),
      firstPoint(geometry.mesh().nFaces())
{
    packer(*this, geometry, cells, coupled, reflects, scheme, records).run();
}

} // namespace Foam
