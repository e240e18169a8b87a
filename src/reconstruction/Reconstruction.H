// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The sweep from cell averages to admissible point values. Each pair of Dim
// and NM is compiled in a file of its own.

#include "reconstruction/Polynomial.H"
#include "limiters/PCP.H"

#include <algorithm>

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

//- 0 in smooth flow, at contacts and in resolved shear; 1 where pressure and
//  velocity both change by much of a sound wave's worth across the cell
template<int Dim, int NM>
Pack shockIndicator(const Linearisation<NM, Pack>& s, const Pack& p,
                    const Pack (*gradient)[iM + NM])
{
    Pack dpSqr = 0.0, duSqr = 0.0;
    for (int d = 0; d < Dim; ++d)
    {
        Pack heat, dp;
        s.thermal(gradient[d], heat, dp);
        dpSqr += square(dp);
        for (int k = 0; k < NM; ++k)
        {
            duSqr +=
                square(gradient[d][iM + k] - s.v[k] * (gradient[d][iE] + dp));
        }
    }
    const Pack strength = sqrt(smaller<Pack>(dpSqr, s.csSqr * duSqr)) / p;
    return smaller<Pack>(larger<Pack>((strength - tune[1]) * tune[2], 0.0),
                         1.0);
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
        fitCandidates<Dim, Degree>(cell, difference, rows);
        const Pack epsilon = cell.scalars[iRelativeSizeSqr]
                             * square(D * (bounds.high - bounds.low));
        blend<Dim, Degree, false, 1, Pack>(rows, &epsilon,
                                           {cell.nLinear, cell.gamma,
                                            cell.scalars[iInvGammaSum], nullptr,
                                            nullptr},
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

template<int Dim, int NM, int Degree>
void reconstructPack(ReconstructionSweep& sweep, int pack, const Pack* mean,
                     const Thermo<Pack>& t)
{
    constexpr int NV = iM + NM;
    constexpr double coldest = 1e-10;
    const CellPack& cell = sweep.cells[pack];
    const Records& records = sweep.records;
    const int n = cell.nFacePoints + cell.nSourcePoints;
    const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);
    auto* deviation = scratchRows<NV, 2>(n + 1 + 2 * nRows + cell.nLinear);

    Pack shock = 0.0;
    if constexpr (Degree == 0)
    {
        // The only stencil at this degree is the indicator's
        if (records.shockIndicator)
        {
            Pack gradient[Dim][NV];
            fit<Dim>(*cell.stencils, differenceFrom<NV>(sweep, mean), gradient);
            shock = shockIndicator<Dim, NM>({mean, t, coldest}, t.p, gradient);
        }
        std::fill_n(deviation[0], (n + 1) * NV, Pack(0.0));
    }
    else
    {
        auto* rows = deviation + n + 1;
        const Polynomial<Dim, NM, Degree> polynomial{sweep, cell, mean, rows,
                                                     rows + nRows};
        const Linearisation<NM, Pack> state(mean, t, coldest);
        fitCandidates<Dim, Degree>(cell, differenceFrom<NV>(sweep, mean), rows);
        if (records.shockIndicator)
        {
            shock = shockIndicator<Dim>(
                state, t.p, rows + CandidateRows<Dim, Degree>::main);
        }
        switch (sweep.projection)
        {
        case Projection::none:
            polynomial.blendConserved();
            break;
        case Projection::perCell:
            polynomial.blendPerCell(state, t);
            break;
        case Projection::perFace:
            polynomial.blendPerFace(state);
        }
        evaluate<Dim, Degree>(cell, n, rows, deviation);
        keepAdmissible<NM>(sweep, pack, mean, deviation, n);
    }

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
        for (int k = 0; k < n; ++k)
        {
            reconstructPack<Dim, NM, Degree>(sweep, first + k, mean[k], t[k]);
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
