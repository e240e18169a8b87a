// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The sweep from cell averages to admissible point values. Each pair of Dim
// and NM is compiled in a file of its own.

#include "reconstruction/AxisymmetricSource.H"
#include "reconstruction/Fit.H"
#include "reconstruction/PointValues.H"
#include "reconstruction/Polynomial.H"
#include "reconstruction/ShockIndicator.H"
#include "reconstruction/Tracer.H"
#include "limiters/PCP.H"

#include <algorithm>
#include <new>

namespace rhd
{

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
RHD_INLINE void
reconstructPack(ReconstructionSweep& sweep, int pack, const Pack* mean,
                const Thermo<Pack>& t, const Linearisation<NM, Pack>& state,
                Pack (*deviation)[iM + NM], AxisymmetricSource<NM>& sources)
{
    constexpr int NV = iM + NM;
    const CellPack& cell = sweep.cells[pack];
    const Records& records = sweep.records;
    const int n = cell.nFacePoints + cell.nSourcePoints;
    const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);
    Lookahead ahead(sweep, pack);

    auto* difference = deviation + n + 1;
    auto* rows = difference + cell.nMembers;
    gatherDifferences(sweep.states, cell, mean, difference, ahead);

    Pack shock = 0.0;
    if constexpr (Degree == 0)
    {
        // The only stencil at this degree is the indicator's
        if (records.shockIndicator)
        {
            Pack gradient[Dim][NV];
            fit<Dim>(*cell.stencils, difference, gradient, ahead);
            shock = shockIndicator<Dim>(state, t.p, gradient);
        }
        std::fill_n(deviation[0], (n + 1) * NV, Pack(0.0));
    }
    else
    {
        const Polynomial<Dim, NM, Degree> polynomial{
            sweep, cell, mean, rows, rows + nRows, ahead};
        fit<nCoefficients(Dim, Degree)>(*cell.stencils, difference, rows,
                                        ahead);

        if (records.shockIndicator)
        {
            shock = shockIndicator<Dim>(state, t.p, rows);
        }
        const bool perCell = sweep.projection == Projection::perCell;
        Mask linear = perCell ? polynomial.quiet(t) : Mask(false);
        if (!all(linear))
        {
            fitFallbacks<Dim, Degree>(cell, difference, rows, ahead);
            if (perCell)
            {
                linear = linear || polynomial.smooth(state, t);
                if (!all(linear))
                {
                    polynomial.blendPerCell(state, t, linear);
                }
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
        evaluate<Dim, Degree>(cell, n, rows, deviation, ahead);
        ahead.neighbours(sweep.states);
        keepAdmissible<NM>(sweep, pack, mean, deviation, n);
    }

    ahead.finish();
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
        sources.add(pack, mean, deviation + cell.nFacePoints);
    }
    for (int k = 0; k < records.nTracers; ++k)
    {
        reconstructTracer<Dim, Degree>(sweep, pack, k, mean[iD], difference,
                                       deviation, ahead);
    }
}

template<int Dim, int NM, int Degree>
void reconstruct(ReconstructionSweep& sweep, int first, int last)
{
    constexpr int batch = EquationOfState::packsAtOnce;
    constexpr double coldest = 1e-10;
    const std::size_t stride = sweep.records.stateStride();
    Pack mass = 0.0, energy = 0.0;
    Pack minRho = HUGE_VAL, minP = HUGE_VAL, minInvGammaSqr = 1.0;
    AxisymmetricSource<NM> sources(sweep);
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

            // In place: GCC would copy a temporary by a call
            new (state + k) Linearisation<NM, Pack>(mean[k], t[k], coldest);
            room = std::max(
                room,
                cell.nFacePoints + cell.nSourcePoints + 1 + cell.nMembers
                    + cell.nLinear
                    + 2 * CandidateRows<Dim, Degree>::count(cell.nLinear));
        }
        auto* scratch = scratchRows<iM + NM, 2>(room);
        for (int k = 0; k < n; ++k)
        {
            reconstructPack<Dim, NM, Degree>(sweep, first + k, mean[k], t[k],
                                             state[k], scratch, sources);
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
    sources.finish();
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
