// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/UpdateSweep.H"
#include "kernels/stepping/HeatStages.H"

#include <algorithm>

namespace rhd
{
namespace
{

//- Add the sources of the N doubles from `at` on. Mass brings the cell's
// tracers.
template<int N>
RHD_INLINE void addSources(const UpdateSweep& sweep, int pack, int at,
                           Pack* change)
{
    const Records& records = sweep.records;
    const std::size_t stride = records.stateStride();
    const Pack* rates = sweep.sources + maxVariables * std::size_t(pack);
    const double* own = sweep.states[sweep.stage] + stride * lanes * pack;
    for (int v = 0; v < N; ++v)
    {
        if (at + v < records.nVariables())
        {
            change[v] += rates[at + v];
        }
        else if (at + v < records.iShock() && any(rates[iD] != 0.0))
        {
            change[v] +=
                rates[iD]
                * (loadOne(own + at + v, stride) / loadOne(own + iD, stride));
        }
    }
}

//- The next stage's N doubles from `at` on in the pack's records
template<int N>
RHD_INLINE void updateGroups(const UpdateSweep& sweep, int pack, int at,
                             Pack* U)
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
    if (sweep.sources)
    {
        addSources<N>(sweep, pack, at, change);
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
    for (int v = 0; v < N; ++v)
    {
        U[v] += change[v];
    }
}

//- Give an inner stage the E of a heat stage, and the last its conserved one
template<int NM>
[[gnu::noinline]] void applyHeatStage(const UpdateSweep& sweep, int pack,
                                      Pack* U)
{
    Pack inherited = 0.0;
    for (int j = 1; j <= sweep.stage; ++j)
    {
        inherited += sweep.coefficients.alpha[j] * sweep.surplus[j][pack];
    }
    if (sweep.lastStage)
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
    const Pack gain =
        sweep.coldness[pack]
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
    const std::size_t bytes = sizeof(Pack) * sweep.records.stateStride();
    for (const int j : {0, sweep.stage, sweep.stage + 1})
    {
        prefetch(sweep.states[j], bytes * far, bytes * (far + 1));
    }
    const UpdatePack& cell = sweep.cells[near];
    for (int f = 0; f < cell.nFaces; ++f)
    {
        for (const Offset at : cell.faces[f].lane)
        {
            prefetch(sweep.fluxes + at, 0, 1);
        }
    }
}

template<int NM>
void updatePacks(UpdateSweep& sweep, int first, int last)
{
    constexpr int N = padded(iM + NM);
    const auto stride = int(sweep.records.stateStride());
    for (int pack = first; pack < last; ++pack)
    {
        lookAhead(sweep, std::min(pack + 12, last - 1),
                  std::min(pack + 6, last - 1));
        Pack U[N];
        updateGroups<N>(sweep, pack, 0, U);
        if (sweep.coldness && any(sweep.coldness[pack] > 0.0))
        {
            applyHeatStage<NM>(sweep, pack, U);
        }
        double* next =
            sweep.states[sweep.stage + 1] + std::size_t(stride) * lanes * pack;
        store<N>(U, next, stride);
        for (int at = N; at < stride; at += groupSize)
        {
            Pack tracers[groupSize];
            updateGroups<groupSize>(sweep, pack, at, tracers);
            store<groupSize>(tracers, next + at, stride);
        }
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
}

} // namespace

void sweepUpdate(UpdateSweep& sweep, int first, int last)
{
    const int nMomenta = sweep.records.nMomenta;
    (nMomenta == 1   ? updatePacks<1>
     : nMomenta == 2 ? updatePacks<2>
                     : updatePacks<3>)(sweep, first, last);
}

double courantRate(const std::vector<UpdatePack>& cells, const double* speeds,
                   std::size_t stride)
{
    // An exact division of the offsets, which a multiplication does faster
    const std::uint64_t inverse = ((std::uint64_t(1) << 32) - 1) / stride + 1;
    Pack largest = 0.0;
    for (const UpdatePack& cell : cells)
    {
        Pack sum = 0.0;
        for (int f = 0; f < cell.nFaces; ++f)
        {
            const Offset* at = cell.faces[f].lane;
            sum +=
                abs(cell.factors[f])
                * Pack([&](auto i) { return speeds[at[i] * inverse >> 32]; });
        }
        largest = larger(largest, sum);
    }
    return 0.5 * hmax(largest);
}

} // namespace rhd
