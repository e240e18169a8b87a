// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From the averages around a cell to its candidate polynomials. A neighbour
// serves several stencils, so its difference from the cell is gathered once.

#include "kernels/reconstruction/Box.H"
#include "kernels/reconstruction/Lookahead.H"

namespace rhd
{

//- The differences from `mean` of the cell's members
template<int NV>
RHD_INLINE void
gatherDifferences(const double* states, const CellPack& cell, const Pack* mean,
                  Pack (*__restrict difference)[NV], Lookahead& ahead)
{
    for (int s = 0; s < cell.nMembers; ++s)
    {
        Pack U[NV];
        gather<NV>(states, cell.members[s], U);
        for (int v = 0; v < NV; ++v)
        {
            difference[s][v] = U[v] - mean[v];
        }
        ahead.step(1);
    }
}

//- Rows [First, N) of a stencil's N coefficients, in runs whose sums fit in
//  the registers
template<int N, int First = 0, int NV, class Ahead>
RHD_INLINE void fit(const Stencil& stencil, const Pack (*difference)[NV],
                    Pack (*rows)[NV], Ahead& ahead)
{
    constexpr int most = std::max(nAccumulators / NV, 1);
    constexpr int runsLeft = (N - First + most - 1) / most;
    constexpr int n = (N - First + runsLeft - 1) / runsLeft;

    Pack sum[n][NV] = {};
    const Pack* weight = stencil.weights + First;
    for (int s = 0; s < stencil.size; ++s, weight += N)
    {
        const Pack* d = difference[stencil.places[s]];
#pragma GCC unroll 5
        for (int v = 0; v < NV; ++v)
        {
#pragma GCC unroll 40
            for (int k = 0; k < n; ++k)
            {
                sum[k][v] += weight[k] * d[v];
            }
        }
        if constexpr (First == 0)
        {
            ahead.step(N > 5 ? 3 : 1);
        }
    }
#pragma GCC unroll 40
    for (int k = 0; k < n; ++k)
    {
        for (int v = 0; v < NV; ++v)
        {
            rows[First + k][v] = sum[k][v];
        }
    }
    if constexpr (First + n < N)
    {
        fit<N, First + n>(stencil, difference, rows, ahead);
    }
}

//- A cell's polynomial of full degree
template<int Dim, int Degree, int NV, class Ahead>
RHD_INLINE void fitFull(const CellPack& cell, const Pack (*difference)[NV],
                        Pack (*rows)[NV], Ahead& ahead)
{
    if constexpr (Dim > 1 && Degree == 2)
    {
        if (cell.box)
        {
            box::fit<Dim>(cell.stencils[iFull], difference, rows);
            return;
        }
    }
    fit<nCoefficients(Dim, Degree)>(cell.stencils[iFull], difference, rows,
                                    ahead);
}

} // namespace rhd
