// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/UpdateSweep.H"
#include "kernels/stepping/HeatStages.H"

#include <algorithm>

namespace rhd
{
namespace
{

//- Add the sources of the N doubles from `at` on
template<int N>
RHD_INLINE void addSources(const Records& records, const Pack* rates, int at,
                           Pack* change)
{
    for (int v = 0; v < N && at + v < records.iShock(); ++v)
    {
        const int tracer = at + v - records.nVariables();
        change[v] += rates[tracer < 0 ? at + v : maxVariables + tracer];
    }
}

//- The next stage's N doubles from `at` on in the pack's records. Returns
//  whether they differ from those of the step's start.
template<int N>
RHD_INLINE bool updateGroups(const UpdateSweep& sweep, int pack, int at,
                             const Pack* sources, Pack* U)
{
    const UpdatePack& cell = sweep.cells[pack];
    const std::size_t stride = sweep.records.stateStride();
    const std::size_t own = stride * lanes * pack + at;

    Pack change[N] = {}, size[N] = {};
    for (int f = 0; f < cell.nFaces; ++f)
    {
        Pack F[N];
        gather<N>(sweep.fluxes + at, cell.faces[f], F);
        for (int v = 0; v < N; ++v)
        {
            const Pack term = cell.factors[f] * F[v];
            change[v] += term;
            size[v] += abs(term);
        }
    }
    if (sources)
    {
        addSources<N>(sweep.records, sources, at, change);
    }
    const double step = sweep.coefficients.beta * sweep.dt;
    for (int v = 0; v < N; ++v)
    {
        // Fluxes that cancel to rounding do so exactly. Otherwise a uniform
        // flow drifts wherever a free inflow leaves nothing to hold it.
        change[v] = select<Pack>(abs(change[v]) <= 2 * ulp * size[v], 0.0,
                                 step * change[v]);
    }

    load<N>(sweep.states[0] + own, stride, U);
    for (int j = 1; j <= sweep.stage; ++j)
    {
        const double alpha = sweep.coefficients.alpha[j];
        if (alpha != 0)
        {
            Pack earlier[N];
            load<N>(sweep.states[j] + own, stride, earlier);
            for (int v = 0; v < N; ++v)
            {
                change[v] += alpha * (earlier[v] - U[v]);
            }
        }
    }
    Mask changed(false);
    for (int v = 0; v < N; ++v)
    {
        U[v] += change[v];
        changed = changed || change[v] != 0.0;
    }
    return any(changed);
}

//- Give an inner stage the E of a heat stage, and the last its conserved one
template<int NM>
[[gnu::noinline]] void applyHeatStage(const UpdateSweep& sweep, int pack,
                                      Pack coldness, Pack* U)
{
    Pack inherited = 0.0;
    for (int j = 1; j <= sweep.stage; ++j)
    {
        inherited += sweep.coefficients.alpha[j] * sweep.surplus[j][pack];
    }
    if (sweep.stage + 1 == sweep.nStages)
    {
        U[iE] -= inherited;
        return;
    }
    const std::size_t stride = sweep.records.stateStride();
    Pack earlier[maxStages][iM + NM];
    for (int j = 0; j <= sweep.stage; ++j)
    {
        load<iM + NM>(sweep.states[j] + stride * lanes * pack, stride,
                      earlier[j]);
    }
    if (sweep.sources)
    {
        // Stiff cooling would radiate what the last stage must take back
        where(sweep.sources->stiff(), coldness) = 0.0;
    }
    const Pack gain =
        coldness
        * heatStageGain<NM>(sweep.coefficients, sweep.stage, earlier, U);
    U[iE] += gain;
    sweep.surplus[sweep.stage + 1][pack] = inherited + gain;
}

Mask tracersOutOfBounds(const UpdateSweep& sweep, int pack, const Pack& D)
{
    const std::size_t stride = sweep.records.stateStride();
    const double* own = sweep.states[sweep.stage + 1] + stride * lanes * pack
                        + sweep.records.nVariables();
    Mask outside(false);
    for (const Range& bounds : sweep.tracerBounds)
    {
        const Pack density = loadOne(own++, stride);
        outside =
            outside || density < bounds.low * D || density > bounds.high * D;
    }
    return outside && sweep.cells[pack].factors[0] != 0.0;
}

//- Ask for the lists and states of one pack, and the fluxes of a nearer one
RHD_INLINE void lookAhead(const UpdateSweep& sweep, int far, int near)
{
    const UpdatePack& lists = sweep.cells[far];
    prefetch(lists.faces, 0,
             lists.nFaces * (sizeof(Offsets) + sizeof(Pack)) + 32);
    const std::size_t stride = sweep.records.stateStride();
    const std::size_t bytes = sizeof(Pack) * stride;
    for (const int j : {0, sweep.stage, sweep.stage + 1})
    {
        prefetch(sweep.states[j], bytes * far, bytes * (far + 1));
    }
    const UpdatePack& cell = sweep.cells[near];
    for (int f = 0; f < cell.nFaces; ++f)
    {
        for (const Offset at : cell.faces[f].lane)
        {
            prefetchRecord(sweep.fluxes + at, stride);
        }
    }
}

const Pack* beginSources(UpdateSweep& sweep, int pack)
{
    const Pack marks = loadOne(sweep.marks + std::size_t(lanes) * pack, 1);
    return sweep.sources->begin(pack, marks == double(Flaw::inadmissible));
}

template<int NM>
RHD_INLINE void listFlaws(UpdateSweep& sweep, int pack, const Pack* U)
{
    const Mask bad = !admissible<NM, Pack>(U, averageMargin * U[iE]);
    const Mask flawed = sweep.tracerBounds.empty()
                            ? bad
                            : bad || tracersOutOfBounds(sweep, pack, U[iD]);
    for (int i = 0; any(flawed) && i < lanes; ++i)
    {
        if (flawed[i])
        {
            sweep.flawed.emplace_back(pack * lanes + i,
                                      bad[i] ? Flaw::inadmissible
                                             : Flaw::tracerOutOfBounds);
        }
    }
}

//- Give the cold cells of a pack a heat stage. Returns whether there are any.
template<int NM>
RHD_INLINE bool treatColdCells(UpdateSweep& sweep, int pack, Pack* U)
{
    Pack cold = sweep.coldness[pack];
    if (sweep.sources)
    {
        if (sweep.stage == 0)
        {
            sweep.sources->weighHeat(
                sweep.states[0] + sweep.records.stateStride() * lanes * pack,
                U);
        }
        cold = larger(cold, sweep.sources->coldness());
    }
    if (any(cold > 0.0))
    {
        applyHeatStage<NM>(sweep, pack, cold, U);
    }
    return any(cold > 0.0);
}

template<int NM>
void updatePacks(UpdateSweep& sweep, int first, int last)
{
    constexpr int N = paired(iM + NM);
    const auto stride = int(sweep.records.stateStride());
    for (int pack = first; pack < last; ++pack)
    {
        if (sweep.still && sweep.still->rests(pack, sweep.nStages + 1))
        {
            continue;
        }
        lookAhead(sweep, std::min(pack + 12, last - 1),
                  std::min(pack + 6, last - 1));
        const Pack* rates = sweep.sources ? beginSources(sweep, pack) : nullptr;
        Pack U[N];
        bool changed = updateGroups<N>(sweep, pack, 0, rates, U);
        changed |= sweep.coldness && treatColdCells<NM>(sweep, pack, U);
        double* next =
            sweep.states[sweep.stage + 1] + std::size_t(stride) * lanes * pack;
        store<N>(U, next, stride);
        for (int at = N; at < sweep.records.iShock(); at += 2)
        {
            Pack tracers[2];
            changed |= updateGroups<2>(sweep, pack, at, rates, tracers);
            store<2>(tracers, next + at, stride);
        }
        if (rates && sweep.sources->holdsBack())
        {
            sweep.sources->complete(next);
            load<N>(next, stride, U);
        }
        listFlaws<NM>(sweep, pack, U);
        if (sweep.still)
        {
            sweep.still->noteUpdate(pack, changed);
        }
    }
}

} // namespace

void sweepUpdate(UpdateSweep& sweep, int first, int last)
{
    const int nMomenta = sweep.records.nMomenta;
    (nMomenta == 1   ? updatePacks<1>
     : nMomenta == 2 ? updatePacks<2>
                     : updatePacks<3>)(sweep, first, last);
}

Pack courantRate(const UpdatePack& cell, const double* speeds,
                 std::size_t stride)
{
    // An exact division of the offsets, which a multiplication does faster
    const std::uint64_t inverse = 0xffffffffU / unsigned(stride) + 1ULL;
    Pack sum = 0.0;
    for (int f = 0; f < cell.nFaces; ++f)
    {
        const Offset* at = cell.faces[f].lane;
        sum += abs(cell.factors[f])
               * Pack([&](auto i) { return speeds[at[i] * inverse >> 32]; });
    }
    return 0.5 * sum;
}

} // namespace rhd
