// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From the cell averages to the WENO polynomial of each cell of a pack.

#include "reconstruction/CellPack.H"
#include "physics/Characteristics.H"
#include "reconstruction/Weno.H"

namespace rhd
{

//- N rows of coefficients from one stencil. `difference(members, out)` gives
//  the NV differences from the cell's own average.
template<int N, int NV, class Difference>
RHD_INLINE void fit(const Stencil& stencil, const Difference& difference,
                    Pack (*rows)[NV])
{
    Pack sum[N][NV] = {};
    const Pack* weight = stencil.weights;
    for (int s = 0; s < stencil.size; ++s, weight += N)
    {
        Pack d[NV];
        difference(stencil.members[s], d);
#pragma GCC unroll 10
        for (int k = 0; k < N; ++k)
        {
            for (int v = 0; v < NV; ++v)
            {
                sum[k][v] += weight[k] * d[v];
            }
        }
    }
#pragma GCC unroll 10
    for (int k = 0; k < N; ++k)
    {
        for (int v = 0; v < NV; ++v)
        {
            rows[k][v] = sum[k][v];
        }
    }
}

template<int NV>
RHD_INLINE auto differenceFrom(const ReconstructionSweep& sweep,
                               const Pack* mean)
{
    return [states = sweep.states, mean](const Offsets& at, Pack* d)
    {
        gather<NV>(states, at, d);
        for (int v = 0; v < NV; ++v)
        {
            d[v] -= mean[v];
        }
    };
}

//- Every candidate but the first
template<int Dim, int Degree, int NV, class Difference>
RHD_INLINE void fitFallbacks(const CellPack& cell, const Difference& difference,
                             Pack (*rows)[NV])
{
    using Rows = CandidateRows<Dim, Degree>;
    const Stencil* stencil = cell.stencils + 1;
    if constexpr (Degree > 2)
    {
        fit<Rows::nMain>(*stencil++, difference, rows + Rows::main);
    }
    for (int l = 0; l < cell.nLinear; ++l)
    {
        fit<Dim>(*stencil++, difference, rows + Rows::linear + Dim * l);
    }
}

//- The deviations from the average at the cell's n points, and then that of
//  the remainder
template<int Dim, int Degree, int NV>
RHD_INLINE void evaluate(const CellPack& cell, int n, const Pack (*rows)[NV],
                         Pack (*deviation)[NV])
{
    constexpr int N = nCoefficients(Dim, Degree);
    constexpr auto table = monomials(Dim);
    const auto sum = [&](const Pack* basis, Pack* out)
    {
        Pack value[NV] = {};
#pragma GCC unroll 10
        for (int k = 0; k < N; ++k)
        {
            for (int v = 0; v < NV; ++v)
            {
                value[v] += basis[k] * rows[k][v];
            }
        }
        for (int v = 0; v < NV; ++v)
        {
            out[v] = value[v];
        }
    };
    const Pack* x = cell.points;
    for (int q = 0; q < n; ++q, x += Dim)
    {
        Pack power[N], basis[N];
#pragma GCC unroll 40
        for (int k = 0; k < N; ++k)
        {
            const Monomial& m = table[k + 1];
            power[k] = k < Dim ? x[k] : power[m.parent - 1] * x[m.direction];
            basis[k] = k < Dim ? power[k] : power[k] - cell.moments[k];
        }
        sum(basis, deviation[q]);
    }
    sum(cell.remainder, deviation[n]);
}

//- The direction along which the state changes most: one step of the power
//  method on the structure tensor of the relative gradients. It is continuous
//  in the data, and exact for a plane wave.
template<int Dim, int NM>
RHD_INLINE void steepestDirection(const Pack* mean, const Thermo<Pack>& t,
                                  const Pack (*gradient)[iM + NM], Pack* n)
{
    for (int d = 0; d < NM; ++d)
    {
        n[d] = double(d == 0);
    }
    if constexpr (Dim > 1)
    {
        const Pack invD = 1.0 / mean[iD];
        Pack g[iM + NM][Dim], seed[Dim], sum[Dim] = {};
        for (int d = 0; d < Dim; ++d)
        {
            for (int v = 0; v < iM + NM; ++v)
            {
                g[v][d] = gradient[d][v] * (v == iD ? invD : t.invW);
                g[v][d] = larger<Pack>(smaller<Pack>(g[v][d], 1e40), -1e40);
            }
            seed[d] = g[iD][d] + 2.0 * g[iE][d] + 1e-30 * (1 + 0.7 * d);
        }
        for (int v = 0; v < iM + NM; ++v)
        {
            const Pack along = dot<Dim>(g[v], seed);
            for (int d = 0; d < Dim; ++d)
            {
                sum[d] += along * g[v][d];
            }
        }
        sum[0] = select<Pack>(dot<Dim>(sum, sum) > 1e-250, sum[0], 1.0);
        const Pack inverse = 1.0 / sqrt(dot<Dim>(sum, sum));
        for (int d = 0; d < Dim; ++d)
        {
            n[d] = sum[d] * inverse;
        }
    }
}

//- The WENO polynomial of the conserved variables
template<int Dim, int NM, int Degree>
struct Polynomial
{
    static constexpr int NV = iM + NM;
    using Rows = CandidateRows<Dim, Degree>;
    using Row = Pack[NV];

    const ReconstructionSweep& sweep;
    const CellPack& cell;
    const Pack* mean;

    //- The candidates, then the result
    Row* rows;

    //- Room for the candidates once more, and for nLinear rows
    Row* scratch;

    RHD_INLINE WenoSetting<Pack> setting(const Pack* moments,
                                         const Pack* unitSqr) const
    {
        return {cell.nLinear,
                cell.gamma,
                cell.scalars[iInvGammaSum],
                cell.scalars[iSuspicion],
                moments,
                sweep.zhuQiuWeights ? unitSqr : nullptr};
    }

    //- The paper's epsilon: from the largest of each field on the stencil
    template<class Transform>
    void stencilEpsilon(const Transform& transform, Pack* epsilon) const
    {
        const Stencil& stencil = cell.stencils[Degree > 2];
        Pack Z[NV], U[NV];
        transform(mean, epsilon);
        for (int s = 0; s < stencil.size; ++s)
        {
            gather<NV>(sweep.states, stencil.members[s], U);
            transform(U, Z);
            for (int v = 0; v < NV; ++v)
            {
                epsilon[v] = larger<Pack>(abs(epsilon[v]), abs(Z[v]));
            }
        }
        for (int v = 0; v < NV; ++v)
        {
            epsilon[v] = cell.scalars[iRelativeSizeSqr] * square(epsilon[v]);
        }
    }

    [[gnu::noinline]] void blendConserved() const
    {
        Pack epsilon[NV], unitSqr[NV];
        stencilEpsilon([](const Pack* U, Pack* Z) { std::copy_n(U, NV, Z); },
                       epsilon);
        std::fill_n(unitSqr, NV, Pack(1.0));
        blend<Dim, Degree, false>(rows, epsilon, setting(cell.moments, unitSqr),
                                  scratch, rows);
    }

    //- Blend in the waves of one direction. `out` may be `rows`.
    template<bool Coupled>
    RHD_INLINE void blendWaves(const Characteristics<NM, Pack>& along,
                               const Pack* epsilon, const Pack* moments,
                               Row* out, Row* beta) const
    {
        const Characteristics<NM, Pack> waves = along;
        const int nRows = Rows::count(cell.nLinear);
        for (int k = 0; k < nRows; ++k)
        {
            waves.toWaves(rows[k], out[k]);
        }
        Pack unitSqr[NV];
        if (sweep.zhuQiuWeights)
        {
            along.paperScalesSqr(unitSqr);
        }
        blend<Dim, Degree, true, Coupled>(out, epsilon,
                                          setting(moments, unitSqr), beta, out);
        for (int k = 0; k < Rows::nFull; ++k)
        {
            waves.fromWaves(out[k], out[k]);
        }
    }

    //- Where the full polynomial varies so far less than epsilon allows that
    // the
    //  weights are the linear ones
    RHD_INLINE Mask quiet(const Thermo<Pack>& t) const
    {
        Pack sum = 0.0;
        for (int k = 0; k < Rows::nFull; ++k)
        {
            sum += dot<NV>(rows[k], rows[k]);
        }
        return sum < 1e-12 * cell.scalars[iRelativeSizeSqr]
                         * square(t.p * t.invGammaSqr);
    }

    //- One projection. The average's own amplitudes are all about p in size.
    RHD_INLINE void blendPerCell(const Linearisation<NM, Pack>& state,
                                 const Thermo<Pack>& t, const Mask& quiet) const
    {
        // A quiet lane gets what it would in a pack of quiet lanes
        Row* linear = scratch + cell.nLinear;
        const bool mixed = any(quiet);
        if (mixed)
        {
            std::copy_n(rows[0], Rows::nFull * NV, linear[0]);
        }
        Pack n[NM], epsilon[NV];
        steepestDirection<Dim, NM>(mean, t, rows + Rows::main, n);
        std::fill_n(epsilon, NV, cell.scalars[iRelativeSizeSqr] * square(t.p));
        blendWaves<true>({state, n}, epsilon, nullptr, rows, scratch);
        for (int k = 0; mixed && k < Rows::nFull; ++k)
        {
            for (int v = 0; v < NV; ++v)
            {
                rows[k][v] = select(quiet, linear[k][v], rows[k][v]);
            }
        }
    }

    //- The paper's mean of the projections along each face's normal
    [[gnu::noinline]] void
    blendPerFace(const Linearisation<NM, Pack>& state) const
    {
        Pack sum[Rows::nFull][NV] = {};
        const Pack* direction = cell.directions;
        for (int j = 0; j < cell.nDirections; ++j, direction += Dim + 1)
        {
            Pack n[NM] = {}, epsilon[NV];
            std::copy_n(direction, Dim, n);
            const Characteristics<NM, Pack> waves(state, n);
            stencilEpsilon(
                [&](const Pack* U, Pack* Z)
                {
                    waves.toWaves(U, Z);
                    if constexpr (NM == 3)
                    {
                        Z[iShear] = sqrt(dot<2>(Z + iShear, Z + iShear));
                    }
                },
                epsilon);
            blendWaves<false>(waves, epsilon, cell.moments, scratch,
                              scratch + Rows::count(cell.nLinear));
            for (int k = 0; k < Rows::nFull; ++k)
            {
                for (int v = 0; v < NV; ++v)
                {
                    sum[k][v] += direction[Dim] * scratch[k][v];
                }
            }
        }
        std::copy_n(sum[0], Rows::nFull * NV, rows[0]);
    }
};

} // namespace rhd
