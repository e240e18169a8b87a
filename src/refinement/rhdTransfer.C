// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdTransfer.H"
#include "kernels/stepping/Shares.H"

#include <numeric>

namespace Foam
{
namespace
{

//- Where the fields hold a cell's momentum
point placeOf(const rhdGeometry& geometry, label celli)
{
    rhdShape shape;
    if (geometry.polar())
    {
        geometry.shape(celli, shape);
    }
    return geometry.polar() ? shape.middle() : point::zero;
}

void setCell(rhdFields& fields, const rhdGeometry& geometry,
             const rhd::Records& records, label celli, double* state)
{
    rhd::repairRoundoff<3>(state);
    fields.set(celli, rhdUnits(geometry, fields.gas().c(), 3)
                          .fromRecord(state, placeOf(geometry, celli)));
    for (int k = 0; k < records.nTracers; ++k)
    {
        fields.setTracerDensity(k, celli, state[rhd::maxVariables + k]);
    }
}

} // namespace

rhdTransfer::rhdTransfer(const rhdProblem& problem, rhdLayout& layout,
                         const originList& origins, const boolList& rough)
    : records_{problem.records.nDim, 3, problem.records.nTracers, false},
      origins_(origins), algebra_(layout.graph.algebra()),
      degree_(max(problem.scheme.degree(), 2)),
      tracerBounds_(records_.nTracers, {VGREAT, -VGREAT})
{
    const rhdUnits units(problem.geometry, problem.fields.gas().c(), 3);
    states_.resize(size_t(records_.iShock()) * rough.size());
    forAll(rough, celli)
    {
        double* state = &states_[size_t(records_.iShock()) * celli];
        units.toRecord(problem.fields.conserved(celli), state,
                       problem.placeOf(celli));
        for (int k = 0; k < records_.nTracers; ++k)
        {
            state[rhd::maxVariables + k] =
                problem.fields.tracerDensity(k, celli);
            const scalar s = state[rhd::maxVariables + k] / state[rhd::iD];
            tracerBounds_[k] = {min(tracerBounds_[k].low, s),
                                max(tracerBounds_[k].high, s)};
        }
        measures_.push_back(layout.graph[celli].measure);
    }
    for (size_t i = 1; i < origins.size(); ++i)
    {
        const label celli = origins[i].first;
        if (celli == origins[i - 1].first && parents_.count(celli) == 0)
        {
            parents_[celli] =
                fitParent(celli, problem.geometry, layout, rough[celli]);
        }
    }
}

rhdTransfer::parent rhdTransfer::fitParent(label celli,
                                           const rhdGeometry& geometry,
                                           rhdLayout& layout, bool rough) const
{
    rhdShape shape;
    geometry.shape(celli, shape);
    rhdCellFit& fit = layout.fit;
    if (!fit.fitAsBefore(celli))
    {
        std::vector<point> points;
        for (const rhdFacet& facet : shape.facets)
        {
            points.push_back(geometry.polar() ? geometry.polar()->chart(
                                 facet.centre, shape.middle())
                                              : facet.centre);
        }
        fit.fit(celli, points);
    }
    const rhdCellFit::stencil& stencil = fit.full();
    const int n = records_.iShock();
    parent p{layout.graph[celli].centroid,
             shape.middle(),
             fit.toLocal(),
             fit.moments(),
             std::vector<double>(size_t(n) * stencil.nCoefficients, 0),
             {}};
    std::array<rhd::Range, 2> room{};
    std::vector<double> change;
    const scalar* weight = stencil.weights.data();
    for (const auto& [other, turning] : stencil.members)
    {
        change.assign(stateOf(other), stateOf(other) + n);
        double* m = &change[rhd::iM];
        std::copy_n((turning.R & vector(m[0], m[1], m[2])).v_, 3, m);
        std::transform(change.begin(), change.end(), stateOf(celli),
                       change.begin(), std::minus<>());
        for (size_t at = 0; at < p.coefficients.size(); ++at)
        {
            p.coefficients[at] += weight[at / n] * change[at % n];
        }
        weight += stencil.nCoefficients;
        for (const int v : {rhd::iD, rhd::iE})
        {
            room[v] = {min(room[v].low, change[v]),
                       max(room[v].high, change[v])};
        }
    }
    p.room = rough ? std::optional(room) : std::nullopt;
    return p;
}

//- Add the mean over a child of its parent's polynomial, less the parent's own
void rhdTransfer::average(const parent& from, const rhdGeometry& geometry,
                          const rhdShape& shape, double* change) const
{
    static thread_local std::vector<rhdVolumePoint> rule;
    geometry.volumeRule(shape, degree_, 1, rule);
    rhd::Moments sum{}, powers;
    for (const auto& [at, weight] : rule)
    {
        const point x =
            geometry.polar() ? geometry.polar()->chart(at, from.middle) : at;
        algebra_.evaluate((from.toLocal & (x - from.centroid)).v_, powers);
        for (int k = 0; k < algebra_.size(); ++k)
        {
            sum[k] += weight * powers[k];
        }
    }
    const size_t n = records_.iShock();
    for (size_t at = 0; at < from.coefficients.size(); ++at)
    {
        const size_t k = at / n + 1;
        change[at % n] +=
            (sum[k] / sum[0] - from.moments[k]) * from.coefficients[at];
    }
}

//- Scale all children's changes alike, and their tracers' further
void rhdTransfer::limit(const parent& from, const double* mean,
                        std::vector<double>& changes) const
{
    constexpr int nGas = rhd::maxVariables;
    const int n = records_.iShock();
    double share = 1, tracerShare = 1;
    for (auto change = changes.begin(); change != changes.end(); change += n)
    {
        rhd::Gas end{};
        std::transform(mean, mean + nGas, change, end.begin(), std::plus<>());
        share = min(share, rhd::safeShare(rhd::gasOf(records_, mean), end));
        for (int v = 0; from.room && v < 2; ++v)
        {
            const auto [low, high] = (*from.room)[v];
            share = min(share, rhd::tracerLimit(0.0, change[v], low, high));
        }
    }
    const auto tracer = [&](int k) { return mean[nGas + k] / mean[rhd::iD]; };
    for (auto change = changes.begin(); change != changes.end(); change += n)
    {
        std::for_each(change, change + n, [=](double& x) { x *= share; });
        for (int k = 0; k < records_.nTracers; ++k)
        {
            change[nGas + k] -= tracer(k) * change[rhd::iD];
            tracerShare =
                min(tracerShare,
                    rhd::tracerShare(tracer(k),
                                     change[nGas + k]
                                         / (mean[rhd::iD] + change[rhd::iD]),
                                     tracerBounds_[k]));
        }
    }
    for (auto change = changes.begin(); change != changes.end(); change += n)
    {
        for (int k = 0; k < records_.nTracers; ++k)
        {
            change[nGas + k] =
                tracerShare * change[nGas + k] + tracer(k) * change[rhd::iD];
        }
    }
}

//- The states of the n children of one cell, from `first` on
std::vector<double>
rhdTransfer::split(label first, label n, const rhdGeometry& geometry,
                   const std::vector<scalar>& measures) const
{
    const label old = origins_[first].first;
    const parent& from = parents_.at(old);
    const size_t size = records_.iShock();
    std::vector<double> states(size * n, 0), missed(size, 0);
    const scalar total =
        std::accumulate(&measures[first], &measures[first] + n, 0.0);
    rhdShape shape;
    for (label i = 0; i < n; ++i)
    {
        geometry.shape(first + i, shape);
        average(from, geometry, shape, &states[size * i]);
        for (size_t v = 0; v < size; ++v)
        {
            missed[v] += measures[first + i] / total * states[size * i + v];
        }
    }
    for (size_t at = 0; at < states.size(); ++at)
    {
        states[at] -= missed[at % size];
    }
    limit(from, stateOf(old), states);
    for (size_t at = 0; at < states.size(); ++at)
    {
        states[at] += stateOf(old)[at % size];
    }
    return states;
}

//- The mean of a new cell's old ones. Where they are equal, so is it.
std::vector<double> rhdTransfer::merged(label celli) const
{
    const auto [first, n] = origins_[celli];
    const scalar total =
        std::accumulate(&measures_[first], &measures_[first] + n, 0.0);

    // From the least, so that no large terms cancel
    label least = first;
    for (label i = first; i < first + n; ++i)
    {
        least = stateOf(i)[rhd::iE] < stateOf(least)[rhd::iE] ? i : least;
    }
    std::vector<double> state(records_.iShock(), 0);
    for (size_t v = 0; v < state.size(); ++v)
    {
        for (label i = first; i < first + n; ++i)
        {
            state[v] +=
                measures_[i] / total * (stateOf(i)[v] - stateOf(least)[v]);
        }
        state[v] += stateOf(least)[v];
    }
    return state;
}

void rhdTransfer::apply(rhdFields& fields, const rhdGeometry& geometry) const
{
    // No rule is exact for these weights, so even a cell that only gains a
    // point gets another measure. Its state makes up for that.
    const bool inexact = geometry.gravity() || geometry.arcs();

    const auto nCells = label(origins_.size());
    std::vector<scalar> measures(nCells);
    for (label first = 0, n = 0; first < nCells; first += n)
    {
        const auto [old, nOld] = origins_[first];
        for (n = 1; first + n < nCells && origins_[first + n].first == old; ++n)
        {
        }
        if (n == 1 && nOld == 1 && !inexact)
        {
            continue;
        }
        for (label i = first; i < first + n; ++i)
        {
            measures[i] = rhdCellGraph::measureOf(geometry, i, degree_);
        }
        const scalar ratio =
            inexact
                ? std::accumulate(&measures_[old], &measures_[old] + nOld, 0.0)
                      / std::accumulate(&measures[first], &measures[first] + n,
                                        0.0)
                : 1;
        std::vector<double> states =
            n > 1 ? split(first, n, geometry, measures) : merged(first);
        std::for_each(states.begin(), states.end(),
                      [=](double& x) { x *= ratio; });
        for (label i = 0; i < n && (n + nOld > 2 || ratio != 1); ++i)
        {
            setCell(fields, geometry, records_, first + i,
                    &states[records_.iShock() * i]);
        }
    }
}

} // namespace Foam
