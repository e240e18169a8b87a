// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From the candidates to the WENO polynomial of each cell of a pack.

#include "kernels/reconstruction/CellPack.H"
#include "kernels/reconstruction/Fit.H"
#include "kernels/physics/Characteristics.H"
#include "kernels/reconstruction/SteepestDirection.H"
#include "kernels/reconstruction/Weno.H"

namespace rhd
{

//- The WENO polynomial of the conserved variables
template<int Dim, int NM, int Degree>
class WenoPolynomial
{
    static constexpr int NV = iM + NM;
    using Rows = CandidateRows<Dim, Degree>;
    using Row = Pack[NV];

    ReconstructionSweep& sweep_;
    const CellPack& cell_;
    const Pack* mean_;

    //- The candidates, then the result
    Row* rows_;

    void blendFields(Fields fields, const Pack* epsilon, const Pack* unitSqr,
                     Row* rows) const
    {
        const WenoSetting<Pack> setting{fields,
                                        cell_.nLinear,
                                        cell_.gamma,
                                        cell_.scalars[iInvGammaSum],
                                        cell_.scalars[iSuspicion],
                                        fields != Fields::coupledWaves,
                                        cell_.moments,
                                        sweep_.settings.zhuQiuWeights,
                                        unitSqr};
        blend<Dim, Degree>(rows, epsilon, setting,
                           sweep_.scratch.weights.rows<NV>(cell_.nLinear));
    }

    //- The paper's epsilon: from the largest of each field on the stencil
    template<class Transform>
    void stencilEpsilon(const Transform& transform, Pack* epsilon) const
    {
        const Stencil& stencil =
            cell_.stencils[Degree > 2 ? iQuadratic : iFull];
        Pack Z[NV], U[NV];
        transform(mean_, epsilon);
        for (int s = 0; s < stencil.size; ++s)
        {
            gather<NV>(sweep_.buffers.states, cell_.members[stencil.places[s]],
                       U);
            transform(U, Z);
            for (int v = 0; v < NV; ++v)
            {
                epsilon[v] = larger<Pack>(abs(epsilon[v]), abs(Z[v]));
            }
        }
        for (int v = 0; v < NV; ++v)
        {
            epsilon[v] = cell_.scalars[iRelativeSizeSqr] * square(epsilon[v]);
        }
    }

    //- Blend in the waves of one direction. `out` may be the candidates.
    [[gnu::noinline]] void blendWaves(const Characteristics<NM, Pack>& waves,
                                      Fields fields, const Pack* epsilon,
                                      Row* out) const
    {
        for (int k = 0; k < Rows::count(cell_.nLinear); ++k)
        {
            waves.toWaves(rows_[k], out[k]);
        }
        Pack unitSqr[NV];
        if (sweep_.settings.zhuQiuWeights)
        {
            waves.paperScalesSqr(unitSqr);
        }
        blendFields(fields, epsilon, unitSqr, out);
        for (int k = 0; k < Rows::nFull; ++k)
        {
            waves.fromWaves(out[k], out[k]);
        }
    }

    void blendConserved() const
    {
        Pack epsilon[NV], unitSqr[NV];
        stencilEpsilon([](const Pack* U, Pack* Z) { std::copy_n(U, NV, Z); },
                       epsilon);
        std::fill_n(unitSqr, NV, Pack(1.0));
        blendFields(Fields::independent, epsilon, unitSqr, rows_);
    }

    //- One projection. The average's own amplitudes are all about p in size.
    void blendPerCell(const Linearisation<NM, Pack>& state,
                      const Thermo<Pack>& t) const
    {
        Pack n[NM], epsilon[NV];
        steepestDirection<Dim, NM>(mean_, t, rows_ + Rows::main, n);
        std::fill_n(epsilon, NV, cell_.scalars[iRelativeSizeSqr] * square(t.p));
        blendWaves({state, n}, Fields::coupledWaves, epsilon, rows_);
    }

    //- The paper's mean of the projections along each face's normal
    void blendPerFace(const Linearisation<NM, Pack>& state) const
    {
        Row* one = sweep_.scratch.waves.rows<NV>(Rows::count(cell_.nLinear));
        Pack sum[Rows::nFull][NV] = {};
        const Pack* direction = cell_.directions;
        for (int j = 0; j < cell_.nDirections; ++j, direction += Dim + 1)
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
                        Z[iShear] = Z[iShear + 1] =
                            sqrt(dot<2>(Z + iShear, Z + iShear));
                    }
                },
                epsilon);
            blendWaves(waves, Fields::waves, epsilon, one);
            for (int k = 0; k < Rows::nFull; ++k)
            {
                for (int v = 0; v < NV; ++v)
                {
                    sum[k][v] += direction[Dim] * one[k][v];
                }
            }
        }
        std::copy_n(sum[0], Rows::nFull * NV, rows_[0]);
    }

    void fitFallbacks(const Row* difference) const
    {
        NoLookahead idle;
        if constexpr (Degree > 2)
        {
            fit<Rows::nMain>(cell_.stencils[iQuadratic], difference,
                             rows_ + Rows::main, idle);
        }
        for (int l = 0; l < cell_.nLinear; ++l)
        {
            fit<Dim>(cell_.stencils[iLinear + l], difference,
                     rows_ + Rows::linear + Dim * l, idle);
        }
    }

public:
    //- `rows` holds the polynomial of full degree, and has room for the other
    //  candidates
    WenoPolynomial(ReconstructionSweep& sweep, const CellPack& cell,
                   const Pack* mean, Row* rows)
        : sweep_(sweep), cell_(cell), mean_(mean), rows_(rows)
    {
    }

    //- Replace that polynomial by the blend
    [[gnu::noinline]] void form(const Thermo<Pack>& t,
                                const Row* difference) const
    {
        fitFallbacks(difference);
        const Linearisation<NM, Pack> state(mean_, t, coldestWaves);
        switch (sweep_.settings.projection)
        {
        case Projection::none:
            blendConserved();
            break;
        case Projection::perCell:
            blendPerCell(state, t);
            break;
        case Projection::perFace:
            blendPerFace(state);
            break;
        }
    }
};

} // namespace rhd
