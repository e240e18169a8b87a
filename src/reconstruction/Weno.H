// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The nonlinear blend of Zhu and Qiu, with the paper's scale-invariant weights:
// one quadratic and several linear candidates. Above degree 2, that blend is
// in turn what the polynomial of full degree falls back to where it is rough.
//
// Coordinates are scaled so that the cell has measure 1. A candidate is a run
// of rows, one per coefficient, each holding NV independent fields.

#include "reconstruction/Monomials.H"
#include "simd/Number.H"

#include <algorithm>

namespace rhd
{

//- The rows of a cell's candidates: the polynomial of full degree, the
//  quadratic if that is another, then the linear ones
template<int Dim, int Degree>
struct CandidateRows
{
    static constexpr int nFull = nCoefficients(Dim, Degree);
    static constexpr int nMain = nCoefficients(Dim, std::min(Degree, 2));
    static constexpr int main = Degree > 2 ? nFull : 0;
    static constexpr int linear = main + nMain;

    static constexpr int count(int nLinear) { return linear + Dim * nLinear; }
};

template<class T>
struct WenoSetting
{
    int nLinear;

    //- The linear weight of each linear candidate; 0 where a lane lacks it
    const T* gamma;

    //- One over their sum
    T invGammaSum;

    //- How readily the polynomial of full degree gives way to the quadratic
    T suspicion;

    //- The cell's moments, to integrate the quadratic's gradient exactly as
    //  the paper does. Null takes the gradient at the centroid.
    const T* moments;

    //- For Zhu and Qiu's own weights, the square of each field's unit. Null
    //  gives the scale-invariant weights.
    const T* unitSqr;
};

//- The share of the entropy wave's roughness that counts against the others. A
//  sound wave that took its stencil across a contact would carry the dense
//  side's momentum into the light side, and grow there.
constexpr double contactShare = 1;

//- At a jump, epsilon is at most this many times the roughness of the flattest
//  candidate, so that a side that is uniform to rounding keeps the jump out
constexpr double flatRatio = 1e8;

//- The sum of the squared derivatives that rows [First, Last) stand for
template<int Dim, int First, int Last, int NV, class T>
RHD_INLINE T roughness(const T (*rows)[NV], int field)
{
    constexpr auto table = monomials(Dim);
    T beta = square(table[First + 1].factorial * rows[First][field]);
#pragma GCC unroll 40
    for (int k = First + 1; k < Last; ++k)
    {
        beta += square(table[k + 1].factorial * rows[k][field]);
    }
    return beta;
}

//- The mean over the cell of |H x|^2, where H is the quadratic's Hessian
template<int Dim, int NV, class T>
T gradientVariance(const T (*rows)[NV], int field, const T* moments)
{
    T H[Dim][Dim], C[Dim][Dim];
    for (int i = 0, k = Dim; i < Dim; ++i)
    {
        for (int j = i; j < Dim; ++j, ++k)
        {
            H[i][j] = H[j][i] = (i == j ? 2.0 : 1.0) * rows[k][field];
            C[i][j] = C[j][i] = moments[k];
        }
    }
    T sum = 0.0;
    for (int i = 0; i < Dim; ++i)
    {
        for (int j = 0; j < Dim; ++j)
        {
            sum += H[i][j] * dot<Dim>(C[j], H[i]);
        }
    }
    return sum;
}

//- Blend the candidates into `out`, which may be the first of them. `beta` is
//  room for nLinear rows. With Waves, the fields are those of Characteristics:
//  the two shear waves share their weights, as components of one vector.
//  With Coupled, contacts stay sharp: see contactShare and flatRatio.
template<int Dim, int Degree, bool Waves, bool Coupled = false, int NV, class T>
RHD_INLINE void blend(const T (*rows)[NV], const T* epsilon,
                      const WenoSetting<T>& setting, T (*beta)[NV],
                      T (*out)[NV])
{
    using Rows = CandidateRows<Dim, Degree>;
    constexpr bool ShareLast = Waves && NV == 5;
    constexpr int NW = NV - ShareLast;
    const auto weightOf = [](int field) { return field < NW ? field : NW - 1; };
    const auto share = [](T* x)
    {
        if constexpr (ShareLast)
        {
            x[NV - 2] += x[NV - 1];
        }
        for (int v = 1; Coupled && v < NW; ++v)
        {
            x[v] += contactShare * x[0];
        }
    };
    const T(*main)[NV] = rows + Rows::main;

    T beta0[NV], tau[NW];
    for (int v = 0; v < NV; ++v)
    {
        beta0[v] = roughness<Dim, 0, Rows::nMain>(main, v);
        if constexpr (Degree > 1)
        {
            if (setting.moments)
            {
                beta0[v] += gradientVariance<Dim>(main, v, setting.moments);
            }
        }
        tau[weightOf(v)] = 0.0;
    }
    share(beta0);
    T flattest = 1e280;
    for (int l = 0; l < setting.nLinear; ++l)
    {
        T b[NV];
        for (int v = 0; v < NV; ++v)
        {
            b[v] = roughness<Dim, 0, Dim>(rows + Rows::linear + Dim * l, v);
        }
        share(b);
        if constexpr (Coupled)
        {
            T sum = b[1];
            for (int v = 2; v < NW; ++v)
            {
                sum += b[v];
            }
            flattest = select(setting.gamma[l] > 0.0, smaller(flattest, sum),
                              flattest);
        }
        for (int v = 0; v < NW; ++v)
        {
            beta[l][v] = b[v];

            // A wide linear fit flattens a jump. It is as rough as its parts.
            if constexpr (Degree == 1)
            {
                beta0[v] = larger(beta0[v], b[v]);
            }
        }
    }
    for (int l = 0; l < setting.nLinear; ++l)
    {
        for (int v = 0; v < NW; ++v)
        {
            tau[v] += setting.gamma[l] * abs(beta0[v] - beta[l][v]);
        }
    }

    // The guard has no scale, and keeps the squared ratios finite where a
    // field and its epsilon are zero
    T guard[NW], ratio0[NW], total[NW], sharpness[NW];
    const auto guardAt = [&](const T& jump, int v)
    {
        const T besideFlat =
            flatRatio * flattest + larger<T>(epsilon[v] - 0.25 * jump, 0.0);
        return (Coupled ? smaller(epsilon[v], besideFlat) : epsilon[v])
               + 1e-40 * jump + 1e-290;
    };
    const auto ratio = [&](const T& b, int v)
    {
        const T r = tau[v] / (b + guard[v]);
        return setting.unitSqr ? r * tau[v] * setting.unitSqr[v] : r * r;
    };
    for (int v = 0; v < NW; ++v)
    {
        tau[v] *= setting.invGammaSum;
        guard[v] = guardAt(tau[v], v);
        ratio0[v] = ratio(beta0[v], v);
        total[v] = 1.0 + ratio0[v];
        sharpness[v] = beta0[v];
    }

    // With s = 1 + ratio and e = gamma (s - s0), the blend is
    // (s0 main + sum e linear)/(s0 + sum e)
    T slope[Dim][NV];
    for (int d = 0; d < Dim; ++d)
    {
        for (int v = 0; v < NV; ++v)
        {
            slope[d][v] = total[weightOf(v)] * main[d][v];
        }
    }
    for (int l = 0; l < setting.nLinear; ++l)
    {
        T e[NW];
        for (int v = 0; v < NW; ++v)
        {
            e[v] = setting.gamma[l] * (ratio(beta[l][v], v) - ratio0[v]);
            total[v] += e[v];
            if constexpr (Degree > 2)
            {
                sharpness[v] =
                    select(setting.gamma[l] > 0.0,
                           smaller(sharpness[v], beta[l][v]), sharpness[v]);
            }
        }
        for (int d = 0; d < Dim; ++d)
        {
            for (int v = 0; v < NV; ++v)
            {
                slope[d][v] +=
                    e[weightOf(v)] * rows[Rows::linear + Dim * l + d][v];
            }
        }
    }

    T inverse[NW], trust[NV];
    for (int v = 0; v < NW; ++v)
    {
        inverse[v] = 1.0 / total[v];
    }
    if constexpr (Degree > 2)
    {
        // What the full polynomial adds to the quadratic is O(h^3) in smooth
        // flow, and as large as the jump at a discontinuity
        for (int v = 0; v < NV; ++v)
        {
            T added[Rows::nMain][1];
            for (int k = 0; k < Rows::nMain; ++k)
            {
                added[k][0] = rows[k][v] - main[k][v];
            }
            trust[v] = roughness<Dim, 0, Rows::nMain>(added, 0)
                       + roughness<Dim, Rows::nMain, Rows::nFull>(rows, v);
        }
        share(trust);
        for (int v = 0; v < NW; ++v)
        {
            const T calm = sharpness[v] + guardAt(trust[v], v);
            const T r = calm / (calm + setting.suspicion * trust[v]);
            trust[v] = square(r) / (square(r) + square(1.0 - r));
        }
    }
#pragma GCC unroll 40
    for (int k = 0; k < Rows::nFull; ++k)
    {
        for (int v = 0; v < NV; ++v)
        {
            const int w = weightOf(v);
            const T low = k < Dim ? slope[k % Dim][v] * inverse[w]
                          : k < Rows::nMain
                              ? main[k][v] * ((1.0 + ratio0[w]) * inverse[w])
                              : T(0.0);
            out[k][v] = Degree > 2 ? low + trust[w] * (rows[k][v] - low) : low;
        }
    }
}

} // namespace rhd
