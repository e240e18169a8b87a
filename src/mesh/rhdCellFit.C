// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdCellFit.H"
#include "kernels/reconstruction/LeastSquares.H"

#include <algorithm>
#include <numeric>

namespace Foam
{
namespace
{

// Thresholds on geometry are odd numbers, so that no regular mesh sits on one
// and lets rounding decide.

//- A stencil is useless if it can magnify its data this much
constexpr scalar worstGain = 19.7;

//- Distances within this ratio are equal, which keeps symmetries
constexpr scalar tie = 1.0013;

} // namespace

label rhdCellFit::depth(label nDim, label degree)
{
    return degree == 0 ? 1 : degree + (nDim == 1 ? 2 : 4);
}

label rhdCellFit::nMembers(label nDim, label degree)
{
    constexpr label table[3][5] = {
        {0, 2, 2, 4, 4}, {0, 6, 8, 16, 20}, {0, 10, 18, 40, 70}};
    return table[nDim - 1][degree];
}

rhdCellFit::rhdCellFit(const rhdCellGraph& graph, label nDim, label degree,
                       bool weighted, extras wanted)
    : graph_(graph), algebra_(graph.algebra()), nDim_(nDim), degree_(degree),
      weighted_(weighted), wanted_(wanted), around_(graph),
      lattice_(graph, nDim,
               wanted.shared && degree > 0 ? max(degree, 2) + 1 : 0,
               degree == 2)
{
}

void rhdCellFit::setCoordinates(label celli)
{
    rhd::Moments central;
    graph_.moments(celli, central);
    tensor shape = graph_.shapeOf(celli);
    const bool stretched =
        nDim_ > 1 && rhd::whiten(shape.v_, nDim_) > stretchedAspect;
    centroid_ = graph_[celli].centroid;
    boxEdges_.reset();
    innerBox_ = false;
    toLocal_ = (stretched ? shape : tensor::I) / graph_[celli].size;
    boxLike_ =
        label(graph_[celli].endLink - graph_[celli].firstLink) == 2 * nDim_;
    toRound_ = (nDim_ > 1 ? shape : tensor::I) / graph_[celli].size;
    algebra_.linearMap(toLocal_.v_, localMap_);
    algebra_.apply(localMap_, central, found_.moments);
}

//- A member's centroid, in the cell's own coordinates
point rhdCellFit::placeOf(label member) const
{
    point x = local(around_[member].centroid);
    for (label d = 0; boxEdges_ && d < nDim_; ++d)
    {
        x[d] = std::rint(x[d] / (*boxEdges_)[d]) * (*boxEdges_)[d] + 0.0;
    }
    return x;
}

const rhd::Moments& rhdCellFit::meanOver(label member)
{
    if (label(known_.size()) <= member)
    {
        known_.resize(around_.size(), false);
        overMembers_.resize(std::max(overMembers_.size(), known_.size()));
    }
    rhd::Moments& mean = overMembers_[member];
    if (!known_[member] && boxEdges_)
    {
        algebra_.shift(found_.moments, placeOf(member).v_, mean);
    }
    else if (!known_[member])
    {
        const rhdNeighbourhood::member& m = around_[member];
        rhd::Moments central, scaled;
        graph_.moments(m.node, central);
        if (m.placement.turns)
        {
            algebra_.linearMap((toLocal_ & m.placement.R).v_, turnMap_);
        }
        algebra_.apply(m.placement.turns ? turnMap_ : localMap_, central,
                       scaled);
        algebra_.shift(scaled, placeOf(member).v_, mean);
    }
    known_[member] = true;
    return mean;
}

void rhdCellFit::chooseNearest(label wanted, label degree)
{
    // Whole rings, as in the paper, less the farthest of the last ones
    while (around_.size() <= wanted && around_.grow())
    {
    }
    label lastRing = around_[min(wanted, around_.size() - 1)].ring;

    // On a grid, the quadratic's stencil is a block three cells wide, which a
    // boundary pushes inwards. Data that vary along one grid line then give
    // every row the same parabola, so a plane wave stays plane.
    const bool block = boxLike_ && degree == 2;
    const tensor& metric = block ? toRound_ : toLocal_;
    const point centre = block ? centroid_ + around_.inward() : centroid_;
    if (block && magSqr(around_.inward()) > 0)
    {
        around_.growTo(++lastRing);
    }
    static thread_local std::vector<scalar> distance, sorted;
    distance.clear();
    for (label i = 1; i < around_.size() && around_[i].ring <= lastRing; ++i)
    {
        distance.push_back(
            around_[i].ring == 1
                ? 0
                : magSqr(metric & (around_[i].centroid - centre)));
    }
    scalar reach = GREAT;
    if (label(distance.size()) > wanted + !block)
    {
        sorted = distance;
        std::nth_element(sorted.begin(), sorted.begin() + wanted - 1,
                         sorted.end());
        reach = tie * sorted[wanted - 1];
    }
    chosen_.clear();
    for (size_t i = 0; i < distance.size(); ++i)
    {
        if (distance[i] <= reach)
        {
            chosen_.push_back(label(i) + 1);
        }
    }
}

//- List the chosen members, and the means of the basis over each
void rhdCellFit::describeChosen(stencil& s, label degree,
                                std::vector<scalar>& basis)
{
    sortMembers();
    s.nCoefficients = rhd::nCoefficients(nDim_, degree);
    s.members.clear();
    s.routes.clear();
    basis.clear();
    for (const label member : chosen_)
    {
        s.members.emplace_back(around_[member].node, around_[member].turning);
        s.routes.push_back(around_[member].route);
        const rhd::Moments& mean = meanOver(member);
        for (label k = 1; k <= s.nCoefficients; ++k)
        {
            basis.push_back(mean[k] - found_.moments[k]);
        }
    }
}

//- Members weigh distance^-power. Returns the stencil's gain: the largest sum,
//  at any point, of the absolute weights of the averages
scalar rhdCellFit::solve(stencil& s, label degree, scalar power)
{
    describeChosen(s, degree, matrix_);
    const label n = s.nCoefficients;
    rowWeights_.clear();
    for (const label member : chosen_)
    {
        const scalar distanceSqr = magSqr(placeOf(member));
        rowWeights_.push_back(
            power == 0 ? 1 : std::pow(max(distanceSqr, 0.25), -power / 2));
    }
    if (!rhd::leastSquares(matrix_, rowWeights_, n, s.weights))
    {
        return GREAT;
    }
    scalar gain = 0;
    for (const rhd::Moments& basis : atPoints_)
    {
        scalar own = 1;
        scalar others = 0;
        for (size_t at = 0; at < s.weights.size(); at += n)
        {
            const scalar weight = std::inner_product(&basis[1], &basis[1] + n,
                                                     &s.weights[at], 0.0);
            own -= weight;
            others += mag(weight);
        }
        gain = max(gain, others + mag(own));
    }
    return gain;
}

bool rhdCellFit::fitLarge(stencil& s, label degree)
{
    // A block in a corner extrapolates in two directions, however wide it is
    const bool pushed = boxLike_ && degree == 2 && magSqr(around_.inward()) > 0;
    const scalar goodGain = (2.13 + 1.07 * degree) * (pushed ? 1.5 : 1);
    scalar best = worstGain;
    label wanted = nMembers(nDim_, degree);

    // Weights by distance lower the error. Tests with noise show that they
    // unsettle a linear fit and a one-sided quadratic, and that a one-sided
    // cubic is steady only with milder ones, and more members.
    const bool oneSided = around_.truncated();
    const scalar power = !weighted_ || degree <= 1 + oneSided ? 0
                         : oneSided                           ? 1.2
                                                              : 3;

    wanted += oneSided && degree > 2 ? wanted / 4 : 0;
    for (label attempt = 0; attempt < (innerBox_ ? 1 : 4) && best > goodGain;
         ++attempt)
    {
        chooseNearest(wanted, degree);
        wanted = label(chosen_.size() * 4 / 3) + 1;
        const scalar gain = solve(trial_, degree, power);
        if (gain < 0.97 * best)
        {
            best = gain;
            std::swap(s, trial_);
        }
    }
    return best < worstGain;
}

//- If widening is not enough, admit images behind every boundary, which a mesh
//  only a cell or two across needs
bool rhdCellFit::fitFrom(label celli, rhdCellGraph::linkKind first, stencil& s,
                         label degree)
{
    for (const auto widest : {first, rhdCellGraph::linkKind::open})
    {
        around_.reset(celli, widest);
        known_.clear();
        if (fitLarge(s, degree))
        {
            return true;
        }
    }
    return false;
}

void rhdCellFit::fitLinear()
{
    found_.nLinear = 0;
    found_.linear.resize(
        std::max<size_t>(found_.linear.size(), around_.nFirst() + 1));

    // The central stencil, then a sector behind each face. On a line, a sector
    // is the neighbour alone, and the central stencil adds nothing to them.
    for (label i = nDim_ == 1 ? 1 : 0; i <= around_.nFirst(); ++i)
    {
        if (i == 0)
        {
            chosen_.resize(around_.nFirst());
            std::iota(chosen_.begin(), chosen_.end(), 1);
        }
        else
        {
            chosen_ = around_.sector(i);
            chosen_.resize(nDim_ == 1 ? 1 : chosen_.size());
        }
        found_.nLinear +=
            solve(found_.linear[found_.nLinear], 1, 0) < 0.5 * worstGain;
    }
}

//- The quadratic's stencil stays on this side of a wall, and so keeps its order
//  in any flow. At other degrees, one-sided stencils amplify the sound that a
//  wall reflects, so they take mirror images.
void rhdCellFit::fitFull(label celli)
{
    using kind = rhdCellGraph::linkKind;
    found_.reached = degree_;

    // At an open boundary a one-sided quartic is unstable too. A layer of
    // cubics keeps the order of the mean error.
    found_.trimmed = false;
    if (degree_ == 4)
    {
        around_.reset(celli, kind::wall);
        found_.trimmed = around_.truncated();
        found_.reached -= found_.trimmed;
    }
    found_.curved = false;
    for (; found_.reached > 0; --found_.reached)
    {
        if (!fitFrom(celli, found_.reached == 2 ? kind::symmetry : kind::wall,
                     found_.full, found_.reached))
        {
            continue;
        }
        if (found_.reached <= 2 || around_.imagesFit())
        {
            break;
        }

        // Images that overlap or slant amplify noise
        found_.curved = true;
        found_.trimmed = false;
        found_.reached = 3;
    }
    found_.assumesSymmetry = found_.reached > 2 && around_.crossed();
}

void rhdCellFit::fitQuadratic(label celli)
{
    const bool afresh =
        found_.assumesSymmetry || (degree_ == 1 && around_.crossed());
    if (degree_ > 2 && found_.reached <= 2)
    {
        found_.quadratic = found_.full;
    }
    else if (!(afresh ? fitFrom(celli, rhdCellGraph::linkKind::symmetry,
                                found_.quadratic, 2)
                      : fitLarge(found_.quadratic, 2)))
    {
        found_.quadratic = degree_ == 1 ? found_.full : stencil();
    }
}

void rhdCellFit::fitMirrored(label celli)
{
    around_.reset(celli, rhdCellGraph::linkKind::wall);
    known_.clear();
    if (!around_.crossed() || !fitLarge(found_.mirrored, 2))
    {
        found_.mirrored = stencil();
    }
}

//- The nearest images, if they are in the first two rings
void rhdCellFit::chooseImages()
{
    chosen_.clear();
    label lastRing = 2;
    for (label i = 1; found_.assumesSymmetry && wanted_.probes
                      && i < around_.size() && around_[i].ring <= lastRing;
         ++i)
    {
        if (around_[i].behind)
        {
            chosen_.push_back(i);
            lastRing = around_[i].ring;
        }
    }
    describeChosen(found_.images, 2, found_.images.weights);
}

//- The cells of the second ring that lie behind one face alone. On a grid they
//  are the next ones along each line.
void rhdCellFit::chooseProbes()
{
    static thread_local std::vector<label> nPaths;
    nPaths.assign(around_.size(), 0);
    for (label i = 1; i <= around_.nFirst(); ++i)
    {
        for (const label member : around_.sector(i))
        {
            ++nPaths[member];
        }
    }
    chosen_.clear();
    for (label i = around_.nFirst() + 1; i < around_.size(); ++i)
    {
        if (nPaths[i] == 1)
        {
            chosen_.push_back(i);
        }
    }

    // Roughness grows as the fourth power of their distance
    scalar distanceSqr = 0;
    for (const label i : chosen_)
    {
        distanceSqr += magSqr(placeOf(i)) / chosen_.size();
    }
    found_.probeGain = boxLike_ || chosen_.empty()
                           ? 1
                           : max(sqr(4 / max(distanceSqr, 1.0)), 1.0);
    if (magSqr(around_.inward()) > 0)
    {
        chooseInwardProbes();
    }
    describeChosen(found_.probes, 2, found_.probes.weights);
}

//- Away from a boundary, a one-sided quadratic fits the second ring exactly. So
//  it is tested on the farthest cells of the third.
void rhdCellFit::chooseInwardProbes()
{
    around_.growTo(3);
    const vector inward = toLocal_ & around_.inward();
    const auto depthOf = [&](label i)
    { return around_[i].ring == 3 ? placeOf(i) & inward : 0; };
    scalar deepest = 0;
    for (label i = 1; i < around_.size(); ++i)
    {
        deepest = max(deepest, depthOf(i));
    }
    for (label i = 1; i < around_.size(); ++i)
    {
        if (tie * depthOf(i) > deepest)
        {
            chosen_.push_back(i);
        }
    }
}

void rhdCellFit::fit(label celli, const std::vector<point>& points)
{
    if (!fitShared(celli, points))
    {
        setCoordinates(celli);
        fitOwn(celli, points);
    }
}

void rhdCellFit::fitOwn(label celli, const std::vector<point>& points)
{
    held_ = nullptr;
    around_.deepest = 0;
    ++number_;
    atPoints_.resize(points.size());
    for (size_t q = 0; q < points.size(); ++q)
    {
        algebra_.evaluate(local(points[q]).v_, atPoints_[q]);
        for (int k = 1; k < algebra_.size(); ++k)
        {
            atPoints_[q][k] -= found_.moments[k];
        }
    }

    fitFull(celli);
    found_.nLinear = 0;
    found_.mirrored.members.clear();
    found_.mirrored.routes.clear();
    if (found_.reached == 0)
    {
        found_.full = found_.quadratic = found_.probes = found_.images =
            stencil();
        return;
    }
    chooseImages();
    if (wanted_.linear && degree_ == 1)
    {
        fitLinear();
    }
    if (degree_ > 2 || (degree_ == 1 && wanted_.probes))
    {
        fitQuadratic(celli);
    }
    if (wanted_.linear && degree_ > 1)
    {
        fitLinear();
    }
    if (wanted_.probes)
    {
        chooseProbes();
    }
    found_.oneSided = around_.truncated();
    if (found_.oneSided && wanted_.probes && !wanted_.linear)
    {
        fitMirrored(celli);
    }
}

} // namespace Foam
