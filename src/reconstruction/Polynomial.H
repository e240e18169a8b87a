// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From the candidates to the WENO polynomial of each cell of a pack.

#include "reconstruction/CellPack.H"
#include "reconstruction/Lookahead.H"
#include "physics/Characteristics.H"
#include "reconstruction/Weno.H"

namespace rhd
{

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

    Lookahead& ahead;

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
            gather<NV>(sweep.states, cell.members[stencil.places[s]], U);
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
            ahead.step();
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
            ahead.step();
        }
    }

    //- Where the full polynomial varies so far less than epsilon allows that
    //  the weights are the linear ones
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

    //- Where the quadratic's curvature, and the distance of the linear
    //  candidates from it, are below x sqrt(epsilon) in the waves of any
    //  direction. The weights would be within about 0.1 x^3 of the linear ones.
    RHD_INLINE Mask smooth(const Linearisation<NM, Pack>& state,
                           const Thermo<Pack>& t) const
    {
        constexpr double x = 0.25;
        if (Degree != 2 || sweep.zhuQiuWeights)
        {
            return Mask(false);
        }
        constexpr auto table = monomials(Dim);
        const Pack most = x * x * cell.scalars[iRelativeSizeSqr] * square(t.p);
        Pack curvature = 0.0, spread = 0.0;
        for (int k = Dim; k < Rows::nMain; ++k)
        {
            curvature +=
                square(table[k + 1].factorial) * state.sizeSqr(rows[k]);
        }
        if (!any(curvature < most))
        {
            return Mask(false);
        }
        for (int l = 0; l < cell.nLinear; ++l)
        {
            for (int d = 0; d < Dim; ++d)
            {
                Pack change[NV];
                for (int v = 0; v < NV; ++v)
                {
                    change[v] =
                        rows[Rows::linear + Dim * l + d][v] - rows[d][v];
                }
                spread += cell.gamma[l] * state.sizeSqr(change);
                ahead.step();
            }
        }
        return curvature + spread * cell.scalars[iInvGammaSum] < most;
    }

    //- One projection. The average's own amplitudes are all about p in size.
    RHD_INLINE void blendPerCell(const Linearisation<NM, Pack>& state,
                                 const Thermo<Pack>& t,
                                 const Mask& exempt) const
    {
        // An exempt lane gets what it would in a pack of such lanes
        Row* linear = scratch + cell.nLinear;
        const bool mixed = any(exempt);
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
                rows[k][v] = select(exempt, linear[k][v], rows[k][v]);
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
