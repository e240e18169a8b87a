// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The nonlinear blend of Zhu and Qiu, with the paper's scale-invariant weights:
// one quadratic and several linear candidates. Above degree 2, that blend is
// in turn what the polynomial of full degree falls back to where it is rough.
//
// Coordinates are scaled so that the cell has measure 1. A candidate is a run
// of rows, one per coefficient, each holding NV fields.

#include "kernels/reconstruction/WenoRoughness.H"
#include "kernels/reconstruction/WenoWeights.H"

namespace rhd
{

//- The main candidate times its weight, plus the linear ones times theirs
template<int Dim, int Degree, int NV, class T>
void combine(const T (*rows)[NV], int field, const T& mainWeight, int nLinear,
             const T (*weights)[NV], T* blended)
{
    using Rows = CandidateRows<Dim, Degree>;
    for (int k = 0; k < Rows::nMain; ++k)
    {
        blended[k] = mainWeight * rows[Rows::main + k][field];
    }
    for (int l = 0; l < nLinear; ++l)
    {
        for (int d = 0; d < Dim; ++d)
        {
            blended[d] +=
                weights[l][field] * rows[Rows::linear + Dim * l + d][field];
        }
    }
}

//- The weight of the full polynomial P against the blend of lower degree:
//
//    1/omega = 1 + (suspicion beta(P - P2)/calm)^2
//
//  `calm` is the least roughness of any candidate, plus epsilon. What P adds to
//  the quadratic P2 is O(h^3) in smooth flow, and as large as a jump at one.
template<class T>
T highOrderTrust(const T& addedRoughness, const T& calm, const T& suspicion)
{
    const T r = calm / (calm + suspicion * addedRoughness);
    return square(r) / (square(r) + square(1.0 - r));
}

//- Blend the candidates, and leave the result in the first. `weights` is room
//  for nLinear rows.
template<int Dim, int Degree, int NV, class T>
void blend(T (*rows)[NV], const T* epsilon, const WenoSetting<T>& setting,
           T (*weights)[NV])
{
    using Rows = CandidateRows<Dim, Degree>;
    const CandidateRoughness<NV, T> beta =
        measureCandidates<Dim, Degree>(rows, setting, weights);
    for (int v = 0; v < NV; ++v)
    {
        const WenoGuard<T> guard{epsilon[v], beta.flattest,
                                 setting.fields == Fields::coupledWaves};
        const T mainWeight =
            nonlinearWeights(beta.main[v], guard, setting, v, weights);
        T low[Rows::nFull] = {};
        combine<Dim, Degree>(rows, v, mainWeight, setting.nLinear, weights,
                             low);
        T trust = 0.0;
        if constexpr (Degree > 2)
        {
            trust = highOrderTrust<T>(beta.added[v],
                                      beta.least[v] + guard.at(beta.added[v]),
                                      setting.suspicion);
        }
        for (int k = 0; k < Rows::nFull; ++k)
        {
            rows[k][v] = low[k] + trust * (rows[k][v] - low[k]);
        }
    }
}

} // namespace rhd
