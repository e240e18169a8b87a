// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdCellPacks.H"
#include "discretisation/rhdLanePacker.H"
#include "discretisation/rhdSourcePoints.H"
#include "mesh/rhdCellOrder.H"
#include "mesh/rhdCellFit.H"

#include <map>
#include <numeric>

namespace Foam
{

using rhd::lanes;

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
    bool reversed = false;
    if (!internal && coupled[facet.face].cyclic)
    {
        rule = coupled[facet.face].rule;
        left = coupled[facet.face].master;
    }
    else
    {
        geometry.facetRule(facet, degree, rule);
        reversed = !internal && coupled[facet.face].cell < 0 && !left;
        left = left || reversed;
    }
    for (rhdSurfacePoint& q : rule)
    {
        q.S = geometry.toCarried(reversed ? -q.S : q.S, q.x);
    }
}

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
    const label nDim_;
    const bool sourcePoints_;
    rhdCellGraph graph_;
    rhdCellFit fit_;

    std::map<std::pair<label, std::array<scalar, 9>>, label> ghostSlots_;
    std::vector<rhdHalo::copy> ghosts_;
    bool onBorder_ = false;

    rhdShape shape_;
    rhdSide side_;
    rhdSourcePoints inside_;

    //- The sum of the cell's outward area vectors
    vector push_;

    //- The face points and then the source points, with their shares in the
    //  decomposition of the average
    std::vector<point> points_;
    std::vector<scalar> shares_;

    rhdLanePacker packer_;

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

    //- From a centroid of the graph to a point, in the parts that are carried
    vector armTo(const point& x, const point& centroid) const
    {
        const auto& polar = geometry_.polar();
        if (!polar)
        {
            return x - centroid;
        }

        // From the middle angle, which is the same in every row
        const point middle = shape_.middle();
        const point apex(centroid.x(), polar->chart(middle, middle).y(), 0);
        return polar->radius(x) * (polar->chart(x, middle) - apex);
    }

    void collectSides(label celli, rhdLane& lane)
    {
        const polyMesh& mesh = geometry_.mesh();
        const rhdCellGraph::node& node = graph_[celli];
        points_.clear();
        shares_.clear();
        lane.directions.clear();
        push_ = Zero;
        scalar totalSize = 0;
        bool onWall = false;
        for (size_t j = 0; j < shape_.facets.size(); ++j)
        {
            const rhdFacet& facet = shape_.facets[j];
            const rhdCellGraph::link& link = graph_.linkAt(node.firstLink + j);
            const label behind = graph_.nodeOf(link.cell);
            onWall = onWall || link.kind == rhdCellGraph::linkKind::wall;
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
                const vector arm = armTo(q.x, node.centroid);
                const vector S = side_.left ? q.S : -q.S;
                push_ += S;
                points_.push_back(q.x);
                shares_.push_back(max(S & arm, 1e-6 * mag(S) * mag(arm)));
            }

            if (scheme_.projection == rhd::Projection::perFace)
            {
                const vector S =
                    geometry_.toCarried(geometry_.area(facet), facet.centre);
                const vector n = mag(S) > 0 ? S / mag(S) : vector(1, 0, 0);
                lane.directions.insert(lane.directions.end(), n.v_,
                                       n.v_ + nDim_);
                lane.directions.push_back(pow(graph_[behind].size, nDim_));
                totalSize += lane.directions.back();
            }
        }
        out_.nOnWalls += onWall;
        for (size_t at = nDim_; at < lane.directions.size(); at += nDim_ + 1)
        {
            lane.directions[at] /= totalSize;
        }
    }

    //- Add the source points, and scale the shares to their total: the end
    //  weight of the Gauss-Radau rule along a cone
    void decompose(label celli, rhdLane& lane)
    {
        const label nodes = max(scheme_.degree() + 1, 2) / 2 + 1;
        const scalar total = scalar(nDim_) / (nodes * (nodes + nDim_ - 1));
        const scalar onFaces = sourcePoints_ ? 0.75 * total : total;
        const scalar sum = std::accumulate(shares_.begin(), shares_.end(), 0.0);
        for (scalar& share : shares_)
        {
            share *= onFaces / sum;
        }
        if (sourcePoints_)
        {
            for (const rhdVolumePoint& q :
                 inside_.describe(shape_, graph_[celli].measure, push_, lane))
            {
                points_.push_back(q.x);
                shares_.push_back((total - onFaces) * mag(q.weight));
            }
        }
    }

    void describePoints(rhdLane& lane)
    {
        const label n = rhd::nCoefficients(nDim_, max(scheme_.degree(), 2));
        const size_t nFace = points_.size() - lane.sourceWeights.size();
        const scalar rest =
            1 - std::accumulate(shares_.begin(), shares_.end(), 0.0);
        lane.moments.assign(&fit_.moments()[1], &fit_.moments()[1] + n);
        lane.faceShares.clear();
        lane.sourceShares.clear();
        lane.facePoints.clear();
        lane.sourcePoints.clear();
        for (size_t q = 0; q < points_.size(); ++q)
        {
            const point x = fit_.local(points_[q]);
            auto& list = q < nFace ? lane.facePoints : lane.sourcePoints;
            list.insert(list.end(), x.v_, x.v_ + nDim_);
            (q < nFace ? lane.faceShares : lane.sourceShares)
                .push_back(shares_[q] / rest);
        }
    }

    const rhdCellFit::stencil& fitted(label role) const
    {
        switch (role)
        {
        case rhd::iFull:
            return fit_.full();
        case rhd::iQuadratic:
            return fit_.quadratic();
        case rhd::iProbes:
            return fit_.probes();
        case rhd::iImages:
            return fit_.images();
        case rhd::iFront:
            return fit_.mirrored();
        default:
            return fit_.linear(role - rhd::iLinear);
        }
    }

    void describeStencils(rhdLane& lane)
    {
        const label nLinear = fit_.nLinear();
        lane.stencils.resize(rhd::iLinear + nLinear);
        for (label i = 0; i < rhd::iLinear + nLinear; ++i)
        {
            const rhdCellFit::stencil& from = fitted(i);
            rhdLane::stencil& to = lane.stencils[i];
            to.weights = from.weights;
            to.nCoefficients = from.nCoefficients;
            to.slots.clear();
            for (const auto& [nodei, turning] : from.members)
            {
                to.slots.push_back(slotOf(nodei, turning));
            }
        }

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

    void describe(label celli, rhdLane& lane)
    {
        geometry_.shape(celli, shape_);
        collectSides(celli, lane);
        decompose(celli, lane);
        scalar size = graph_[celli].size;
        if (const auto& polar = geometry_.polar())
        {
            const point middle = shape_.middle();
            size *= polar->radius(middle);
            for (point& x : points_)
            {
                x = polar->chart(x, middle);
            }
        }
        fit_.fit(celli, points_);
        out_.nTrimmed += fit_.trimmed();
        out_.nCurved += fit_.curved();
        if (fit_.degree()
            < (fit_.curved() ? 2 : scheme_.degree() - fit_.trimmed()))
        {
            out_.lowOrderCells.append(celli);
        }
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
        describePoints(lane);
        describeStencils(lane);
    }

public:
    describer(rhdCellPacks& out, const rhdGeometry& geometry,
              const globalIndex& cells, const rhdCoupledFaces& coupled,
              const boolList& reflects, const rhdScheme& scheme,
              const rhd::Records& records)
        : out_(out), geometry_(geometry), coupled_(coupled), scheme_(scheme),
          cells_(cells), nDim_(geometry.nDim()),
          sourcePoints_(records.sourcePoints),
          graph_(geometry, cells, coupled, reflects, scheme.fitDegree(),
                 rhdCellFit::depth(nDim_, scheme.fitDegree())),
          fit_(graph_, nDim_, scheme.fitDegree(), scheme.weightedFit,
               {scheme.degree() > 0 && scheme.weno,
                scheme.degree() > 0 && (!scheme.weno || records.nTracers > 0)}),
          inside_(geometry, records, scheme.degree()),
          packer_(out.arena, records, scheme.fitDegree())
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
                describe(out_.cellOf[first + i], packer_.lanes[i]);
            }
            out_.packs.push_back(packer_.pack(first, n));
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
    describer(*this, geometry, cells, coupled, reflects, scheme, records).run();
}

} // namespace Foam
