// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The sweep from cell averages to admissible point values. Each pair of Dim
// and NM is compiled in a file of its own.

#include "reconstruction/Polynomial.H"
#include "limiters/PCP.H"

#include <algorithm>
#include <utility>

namespace rhd
{

//- Room for n rows, kept between calls. Use tells the callers apart.
template<int NV, int Use>
Pack (*scratchRows(int n))[NV]
{
    static thread_local std::vector<Pack> room;
    room.resize(std::max<std::size_t>(room.size(), std::size_t(n) * NV));
    return reinterpret_cast<Pack(*)[NV]>(room.data());
}

//- 1 where the gas is compressed, and its pressure changes, by more than a
// tenth of p
//  across the cell; 0 in smooth flow, contacts and shear
template<int Dim, int NM>
Pack shockIndicator(const Linearisation<NM, Pack>& s, const Pack& p,
                    const Pack (*gradient)[iM + NM])
{
    Pack dpSqr = 0.0, compression = 0.0;
    for (int d = 0; d < Dim; ++d)
    {
        Pack heat, dp;
        s.thermal(gradient[d], heat, dp);
        dpSqr += square(dp);
        compression += s.v[d] * (gradient[d][iE] + dp) - gradient[d][iM + d];
    }
    const Pack strength =
        sqrt(smaller<Pack>(dpSqr,
                           s.csSqr * square(larger<Pack>(compression, 0.0))))
        / p;
    return smaller<Pack>(larger<Pack>(10.0 * (strength - 0.02), 0.0), 1.0);
}

//- The geometric sources of radial and azimuthal momentum
template<int NM>
void axisymmetricSource(const ReconstructionSweep& sweep, const CellPack& cell,
                        const Pack* mean, const Pack (*deviation)[iM + NM],
                        Pack* source)
{
    constexpr int batch = 4;
    source[0] = source[1] = 0.0;
    for (int first = 0; first < cell.nSourcePoints; first += batch)
    {
        const int n = std::min(batch, cell.nSourcePoints - first);
        Pack U[batch][iM + NM];
        Thermo<Pack> t[batch];
        for (int q = 0; q < n; ++q)
        {
            for (int v = 0; v < iM + NM; ++v)
            {
                U[q][v] = mean[v] + deviation[first + q][v];
            }
            t[q].template set<NM>(U[q]);
        }
        sweep.eos->recover(t, n);
        for (int q = 0; q < n; ++q)
        {
            const Pack& weight = cell.sourceWeights[first + q];
            const Pack swirl = NM == 3 ? U[q][iM + NM - 1] : Pack(0.0);
            source[0] += weight * (t[q].p + swirl * swirl * t[q].invW);
            source[1] -= weight * swirl * U[q][iM + sweep.radial] * t[q].invW;
        }
    }
}

//- Tracer k at the face points. What is reconstructed is D (s - mean s), so a
//  uniform tracer stays uniform whatever D does.
template<int Dim, int Degree>
void reconstructTracer(ReconstructionSweep& sweep, int pack, int k,
                       const Pack* pointD)
{
    const CellPack& cell = sweep.cells[pack];
    const Records& records = sweep.records;
    const int at = records.nVariables() + k;
    const Range bounds = sweep.tracerBounds[k];
    const std::size_t stride = records.stateStride();
    const double* own = sweep.states + stride * lanes * pack;
    const Pack D = loadOne(own + iD, stride);
    const Pack mean = loadOne(own + at, stride) / D;
    const int n = cell.nFacePoints + cell.nSourcePoints;

    auto* value = scratchRows<1, 0>(n + 1);
    std::fill_n(value[0], n + 1, Pack(0.0));
    Pack theta = 1.0;
    if constexpr (Degree > 0)
    {
        const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);
        auto* rows = scratchRows<1, 1>(nRows + cell.nLinear);
        const auto difference = [&](const Offsets& members, Pack* d)
        {
            *d = gatherOne(sweep.states + at, members)
                 - mean * gatherOne(sweep.states + iD, members);
        };
        fit<nCoefficients(Dim, Degree)>(*cell.stencils, difference, rows);
        fitFallbacks<Dim, Degree>(cell, difference, rows);
        const Pack epsilon = cell.scalars[iRelativeSizeSqr]
                             * square(D * (bounds.high - bounds.low));
        blend<Dim, Degree, false, false, 1, Pack>(
            rows, &epsilon,
            {cell.nLinear, cell.gamma, cell.scalars[iInvGammaSum],
             cell.scalars[iSuspicion], nullptr, nullptr},
            rows + nRows, rows);
        evaluate<Dim, Degree>(cell, n, rows, value);
        for (int q = 0; q <= n; ++q)
        {
            value[q][0] /= larger<Pack>(pointD[q], limiterFraction * D);
            theta = smaller(
                theta, tracerLimit(mean, value[q][0], bounds.low, bounds.high));
        }
    }
    double* to = sweep.points + cell.firstPoint + at;
    for (int q = 0; q < cell.nFacePoints; ++q)
    {
        storeOne(mean + theta * value[q][0],
                 to + records.pointStride() * lanes * q, records.pointStride());
    }
    for (int i = 0; sweep.survey && i < cell.nCells; ++i)
    {
        Range& seen = sweep.survey->tracers[k];
        seen = {std::min(seen.low, mean[i]), std::max(seen.high, mean[i])};
    }
}

//- Limit the deviations; without the limiter, only note a failure
template<int NM>
RHD_INLINE void keepAdmissible(ReconstructionSweep& sweep, int pack,
                               const Pack* mean, Pack (*deviation)[iM + NM],
                               int n)
{
    if (sweep.limited)
    {
        const Pack theta = limit<NM>(mean, deviation, n + 1);
        sweep.theta[pack] = theta;
        sweep.nLimited += popcount(theta < 1.0);
        return;
    }
    const Mask good = allAdmissible<NM, Pack>(mean, deviation, n, 0.0, 0.0);
    if (!all(good))
    {
        // The run stops after this sweep, which must not trip on the way
        sweep.failed = long(pack) * lanes + find_first_set(!good);
        std::fill_n(deviation[0], n * (iM + NM), Pack(0.0));
    }
}

//- Fetches the next pack's data a part at a time, while this one is computed
class Lookahead
{
    const CellPack& next_;
    std::size_t done_ = 0;

public:
    Lookahead(const ReconstructionSweep& sweep, int pack)
        : next_(sweep.cells[std::min(pack + 1, sweep.nPacks - 1)])
    {
        // Neighbours' states lie up to a block or two ahead
        constexpr int statesAhead = 512 / lanes;
        const std::size_t bytes = sizeof(Pack) * sweep.records.stateStride();
        const std::size_t at =
            bytes * std::min(pack + statesAhead, sweep.nPacks - 1);
        prefetch(sweep.states, at, at + bytes);
    }

    //- The states on the next pack's largest stencil
    RHD_INLINE void neighbours(const double* states) const
    {
        const Stencil& stencil = *next_.stencils;
        for (int s = 0; s < stencil.size; ++s)
        {
            for (const Offset at : stencil.members[s].lane)
            {
                prefetch(states + at, 0, 1);
            }
        }
    }

    RHD_INLINE void upTo(int eighths)
    {
        // More than this would push the present pack out of the first cache
        constexpr std::size_t most = 16384;
        const std::size_t end =
            std::min(next_.bytes, most) / 64 * eighths / 8 * 64;
        prefetch(next_.stencils, std::exchange(done_, end), end);
    }
};

template<int Dim, int NM, int Degree>
RHD_INLINE void reconstructPack(ReconstructionSweep& sweep, int pack,
                                const Pack* mean, const Thermo<Pack>& t,
                                const Linearisation<NM, Pack>& state,
                                Pack (*deviation)[iM + NM])
{
    constexpr int NV = iM + NM;
    const CellPack& cell = sweep.cells[pack];
    const Records& records = sweep.records;
    const int n = cell.nFacePoints + cell.nSourcePoints;
    const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);
    Lookahead ahead(sweep, pack);

    Pack shock = 0.0;
    if constexpr (Degree == 0)
    {
        // The only stencil at this degree is the indicator's
        if (records.shockIndicator)
        {
            Pack gradient[Dim][NV];
            fit<Dim>(*cell.stencils, differenceFrom<NV>(sweep, mean), gradient);
            shock = shockIndicator<Dim>(state, t.p, gradient);
        }
        std::fill_n(deviation[0], (n + 1) * NV, Pack(0.0));
    }
    else
    {
        auto* rows = deviation + n + 1;
        const Polynomial<Dim, NM, Degree> polynomial{sweep, cell, mean, rows,
                                                     rows + nRows};
        constexpr int nFull = nCoefficients(Dim, Degree);
        const auto difference = differenceFrom<NV>(sweep, mean);
        fit<nFull>(*cell.stencils, difference, rows);

        if (records.shockIndicator)
        {
            shock = shockIndicator<Dim>(state, t.p, rows);
        }
        const Mask quiet = sweep.projection == Projection::perCell
                               ? polynomial.quiet(t)
                               : Mask(false);
        if (!all(quiet))
        {
            fitFallbacks<Dim, Degree>(cell, difference, rows);
            ahead.upTo(4);
            if (sweep.projection == Projection::perCell)
            {
                polynomial.blendPerCell(state, t, quiet);
            }
            else if (sweep.projection == Projection::perFace)
            {
                polynomial.blendPerFace(state);
            }
            else
            {
                polynomial.blendConserved();
            }
        }
        ahead.upTo(7);
        evaluate<Dim, Degree>(cell, n, rows, deviation);
        ahead.neighbours(sweep.states);
        keepAdmissible<NM>(sweep, pack, mean, deviation, n);
    }

    ahead.upTo(8);
    const std::size_t stride = records.pointStride();
    const bool indicate = records.shockIndicator;
    double* to = sweep.points + cell.firstPoint;
    for (int q = 0; q < cell.nFacePoints; ++q, to += stride * lanes)
    {
        Pack U[NV];
        for (int v = 0; v < NV; ++v)
        {
            U[v] = mean[v] + deviation[q][v];
        }
        store<NV>(U, to, stride);
        if (indicate)
        {
            storeOne(shock, to + records.iShock(), stride);
        }
    }
    if (cell.nSourcePoints > 0)
    {
        axisymmetricSource<NM>(sweep, cell, mean, deviation + cell.nFacePoints,
                               sweep.sources + 2 * std::size_t(pack));
    }
    if (records.nTracers > 0)
    {
        Pack* pointD = scratchRows<1, 3>(n + 1)[0];
        for (int q = 0; q <= n; ++q)
        {
            pointD[q] = mean[iD] + deviation[q][iD];
        }
        for (int k = 0; k < records.nTracers; ++k)
        {
            reconstructTracer<Dim, Degree>(sweep, pack, k, pointD);
        }
    }
}

template<int Dim, int NM, int Degree>
void reconstruct(ReconstructionSweep& sweep, int first, int last)
{
    constexpr int batch = 4;
    constexpr double coldest = 1e-10;
    const std::size_t stride = sweep.records.stateStride();
    Pack mass = 0.0, energy = 0.0;
    Pack minRho = HUGE_VAL, minP = HUGE_VAL, minInvGammaSqr = 1.0;
    for (; first < last; first += batch)
    {
        const int n = std::min(batch, last - first);
        Pack mean[batch][iM + NM];
        Thermo<Pack> t[batch];
        for (int k = 0; k < n; ++k)
        {
            load<iM + NM>(sweep.states + stride * lanes * (first + k), stride,
                          mean[k]);
            t[k].template set<NM>(mean[k]);
        }
        sweep.eos->recover(t, n);
        Linearisation<NM, Pack> state[batch];
        int room = 0;
        for (int k = 0; k < n; ++k)
        {
            const CellPack& cell = sweep.cells[first + k];
            state[k] = {mean[k], t[k], coldest};
            room = std::max(
                room,
                cell.nFacePoints + cell.nSourcePoints + 1 + cell.nLinear
                    + 2 * CandidateRows<Dim, Degree>::count(cell.nLinear));
        }
        auto* scratch = scratchRows<iM + NM, 2>(room);
        for (int k = 0; k < n; ++k)
        {
            reconstructPack<Dim, NM, Degree>(sweep, first + k, mean[k], t[k],
                                             state[k], scratch);
            if (sweep.survey)
            {
                const Pack& measure = sweep.cells[first + k].scalars[iMeasure];
                mass += measure * mean[k][iD];
                energy += measure * mean[k][iE];
                where(measure > 0.0, minRho) = smaller(minRho, t[k].rho());
                where(measure > 0.0, minP) = smaller(minP, t[k].p);
                minInvGammaSqr = smaller(minInvGammaSqr, t[k].invGammaSqr);
            }
        }
    }
    for (int i = 0; sweep.survey && i < lanes; ++i)
    {
        Survey& s = *sweep.survey;
        s.mass += double(mass[i]);
        s.energy += double(energy[i]);
        s.minRho = std::min<double>(s.minRho, minRho[i]);
        s.minP = std::min<double>(s.minP, minP[i]);
        s.minInvGammaSqr =
            std::min<double>(s.minInvGammaSqr, minInvGammaSqr[i]);
    }
}

template<int Dim, int NM>
Reconstructor reconstructorOfDegree(int degree)
{
    constexpr Reconstructor table[] = {
        reconstruct<Dim, NM, 0>, reconstruct<Dim, NM, 1>,
        reconstruct<Dim, NM, 2>, reconstruct<Dim, NM, 3>,
        reconstruct<Dim, NM, 4>};
    return table[degree];
}

} // namespace rhd
