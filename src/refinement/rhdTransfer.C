// SPDX-License-Identifier: GPL-3.0-or-later

#include "refinement/rhdTransfer.H"
#include "discretisation/rhdResidual.H"
#include "kernels/stepping/Shares.H"

#include <cstring>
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
                         rhdLeafOwners owners, const rhdOrigins& origins,
                         const boolList& rough)
    : records_{problem.records.nDim, 3, problem.records.nTracers, false},
      owners_(std::move(owners)), origins_(origins),
      algebra_(layout.graph.algebra()),
      degree_(max(problem.scheme.degree(), 2)),
      inexact_(problem.geometry.gravity() || problem.geometry.arcs()),
      tracerBounds_(records_.nTracers, {VGREAT, -VGREAT}), cargo_(rough.size())
{
    // By old leaf: the new ones that it is or lies in
    labelList nHeirs(owners_.ranks().size(), 0);
    for (const rhdOrigin& origin : origins)
    {
        nHeirs[origin.first] += origin.count == 1;
    }
    const std::vector<double> states = gatherStates(problem, layout);
    forAll(cargo_, celli)
    {
        const label n = nHeirs[owners_.own()[celli]];
        if (n != 1 || inexact_)
        {
            cargo_[celli].resize(label(stateSize()) + 1);
            *std::copy_n(&states[stateSize() * celli], stateSize(),
                         cargo_[celli].begin()) = layout.graph[celli].measure;
        }
        if (n > 1)
        {
            addParent(celli, problem.geometry, layout, states, rough[celli]);
        }
    }
}

//- By node of the graph. It finds the tracers' bounds too.
std::vector<double> rhdTransfer::gatherStates(const rhdProblem& problem,
                                              const rhdLayout& layout)
{
    const rhdUnits units(problem.geometry, problem.fields.gas().c(), 3);
    std::vector<double> states(stateSize() * layout.graph.size());
    forAll(cargo_, celli)
    {
        double* state = &states[stateSize() * celli];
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
    }
    widenOverRanks(tracerBounds_);
    layout.graph.fetch(states, stateSize());
    return states;
}

void rhdTransfer::addParent(label celli, const rhdGeometry& geometry,
                            rhdLayout& layout,
                            const std::vector<double>& states, bool rough)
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
    const size_t n = stateSize();
    parent p{layout.graph[celli].centroid,
             shape.middle(),
             fit.toLocal(),
             fit.moments(),
             rough,
             {}};
    scalarList& cargo = cargo_[celli];
    const label nCoefficients = label(n) * stencil.nCoefficients;
    cargo.resize(cargo.size() + parentSize + nCoefficients, 0);
    scalar* coefficients = cargo.end() - nCoefficients;
    std::vector<double> change;
    const scalar* weight = stencil.weights.data();
    for (const auto& [other, turning] : stencil.members)
    {
        change.assign(&states[n * other], &states[n * other] + n);
        double* m = &change[rhd::iM];
        std::copy_n((turning.R & vector(m[0], m[1], m[2])).v_, 3, m);
        std::transform(change.begin(), change.end(), &states[n * celli],
                       change.begin(), std::minus<>());
        for (label k = 0; k < stencil.nCoefficients; ++k, ++weight)
        {
            for (size_t v = 0; v < n; ++v)
            {
                coefficients[n * k + v] += *weight * change[v];
            }
        }
        for (const int v : {rhd::iD, rhd::iE})
        {
            p.room[v] = {min(p.room[v].low, change[v]),
                         max(p.room[v].high, change[v])};
        }
    }
    std::memcpy(coefficients - parentSize, static_cast<const void*>(&p),
                sizeof(p));
}

//- Add the mean over a child of its parent's polynomial, less the parent's own
void rhdTransfer::average(const parent& from, const scalarUList& coefficients,
                          const rhdGeometry& geometry, const rhdShape& shape,
                          double* change) const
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
    const auto n = label(stateSize());
    for (label k = 1; k <= coefficients.size() / n; ++k)
    {
        const scalar basis = sum[k] / sum[0] - from.moments[k];
        for (label v = 0; v < n; ++v)
        {
            change[v] += basis * coefficients[n * (k - 1) + v];
        }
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
        for (int v = 0; from.rough && v < 2; ++v)
        {
            const auto [low, high] = from.room[v];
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

//- The states and the measures of a cell's children, from `first` on
std::vector<double> rhdTransfer::split(const scalarList& old, label first,
                                       const rhdGeometry& geometry,
                                       std::vector<scalar>& measures) const
{
    const size_t size = stateSize(), n = measures.size();
    const label atParent = label(size) + 1;
    parent from{};
    std::memcpy(static_cast<void*>(&from), &old[atParent], sizeof(from));
    const SubList<scalar> coefficients(old, old.size() - atParent - parentSize,
                                       atParent + parentSize);
    std::vector<double> states(size * n, 0), missed(size, 0);
    static thread_local rhdShape shape;
    for (size_t i = 0; i < n; ++i)
    {
        geometry.shape(first + label(i), shape);
        measures[i] = rhdCellGraph::measureOf(geometry, shape, degree_);
        average(from, coefficients, geometry, shape, &states[size * i]);
    }
    const scalar total = std::accumulate(measures.begin(), measures.end(), 0.0);
    for (size_t at = 0; at < states.size(); ++at)
    {
        missed[at % size] += measures[at / size] / total * states[at];
    }
    for (size_t at = 0; at < states.size(); ++at)
    {
        states[at] -= missed[at % size];
    }
    limit(from, old.cdata(), states);
    for (size_t at = 0; at < states.size(); ++at)
    {
        states[at] += old[label(at % size)];
    }
    return states;
}

//- The mean of some cells. Where they are equal, so is it.
std::vector<double> rhdTransfer::merged(const UList<scalarList>& old) const
{
    // From the least, so that no large terms cancel
    const scalarList& least =
        *std::min_element(old.begin(), old.end(),
                          [](const scalarList& a, const scalarList& b)
                          { return a[rhd::iE] < b[rhd::iE]; });
    const scalar total = measureOf(old);
    const auto size = label(stateSize());
    std::vector<double> state(size, 0);
    for (label v = 0; v < size; ++v)
    {
        for (const scalarList& cell : old)
        {
            state[v] += cell[size] / total * (cell[v] - least[v]);
        }
        state[v] += least[v];
    }
    return state;
}

scalar rhdTransfer::measureOf(const UList<scalarList>& old) const
{
    scalar total = 0;
    for (const scalarList& cell : old)
    {
        total += cell[label(stateSize())];
    }
    return total;
}

//- Set n cells, from `first` on, that come from the same old ones
void rhdTransfer::setFamily(rhdFields& fields, const rhdGeometry& geometry,
                            label first, label n,
                            const UList<scalarList>& old) const
{
    std::vector<scalar> measures(n);
    std::vector<double> states =
        n > 1 ? split(old[0], first, geometry, measures) : merged(old);
    if (inexact_)
    {
        // No rule is exact for these weights, so even a cell that only gains a
        // point gets another measure. Its state makes up for that.
        if (n == 1)
        {
            rhdShape shape;
            geometry.shape(first, shape);
            measures[0] = rhdCellGraph::measureOf(geometry, shape, degree_);
        }
        const scalar ratio =
            measureOf(old)
            / std::accumulate(measures.begin(), measures.end(), 0.0);
        if (n + old.size() == 2 && ratio == 1)
        {
            return;
        }
        std::for_each(states.begin(), states.end(),
                      [=](double& x) { x *= ratio; });
    }
    for (label i = 0; i < n; ++i)
    {
        setCell(fields, geometry, records_, first + i,
                &states[stateSize() * i]);
    }
}

void rhdTransfer::apply(rhdFields& fields, const rhdGeometry& geometry,
                        const labelUList& leaves)
{
    struct family
    {
        label first, size, nOld;
    };
    std::vector<family> families;
    DynamicList<label> wanted;
    for (label first = 0, n = 0; first < leaves.size(); first += n)
    {
        const rhdOrigin& old = origins_[leaves[first]];
        for (n = 1; first + n < leaves.size()
                    && origins_[leaves[first + n]].first == old.first;
             ++n)
        {
        }
        if (n + old.count > 2 || inexact_)
        {
            families.push_back({first, n, old.count});
            wanted.append(identity(old.count, old.first));
        }
    }
    owners_.fetcher(wanted).distribute(cargo_);
    label at = 0;
    for (const auto& [first, n, nOld] : families)
    {
        setFamily(fields, geometry, first, n,
                  SubList<scalarList>(cargo_, nOld, at));
        at += nOld;
    }
}

} // namespace Foam
