// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/State.H"
#include "kernels/simd/Pack.H"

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

} // namespace rhd
