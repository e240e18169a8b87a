// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From a cell's polynomial to its deviations from the average at its points.

#include "kernels/reconstruction/Box.H"
#include "kernels/reconstruction/Lookahead.H"
#include "kernels/reconstruction/Monomials.H"

namespace rhd
{

//- Horner's rule: `sum`, plus the terms that are multiples of monomial K, over
//  that monomial. Those from monomial Next on are still to be added.
template<int Dim, int N, int K = 0, int Next = K + 1, int NV>
RHD_INLINE Pack horner(Pack sum, const Pack (*rows)[NV], int field,
                       const Pack* x)
{
    if constexpr (Next > N)
    {
        return sum;
    }
    else
    {
        constexpr Monomial next = monomials(Dim)[Next];
        if constexpr (next.parent == K)
        {
            sum +=
                x[next.direction]
                * horner<Dim, N, Next>(rows[Next - 1][field], rows, field, x);
        }
        if constexpr (next.parent > K)
        {
            return sum;
        }
        else
        {
            return horner<Dim, N, K, Next + 1>(sum, rows, field, x);
        }
    }
}

//- The means of a quadratic's deviation over the cell's faces
template<int Dim, int nArms, int NV, class Ahead>
[[gnu::noinline]] void
evaluateMeans(const CellPack& cell, const Pack (*__restrict rows)[NV],
              Pack (*__restrict deviation)[NV], Ahead& ahead)
{
    constexpr int N = nCoefficients(Dim, 2);
    constexpr auto table = monomials(Dim);
    const Pack* x = cell.points;
    const Pack* spread = cell.spreads;
    for (int q = 0; q < cell.nFacePoints; ++q, x += Dim)
    {
        const Pack* arms = spread + Dim;
        const Pack* moments = afresh(cell.moments);
        rows = afresh(rows);
        Pack sum[NV] = {};
#pragma GCC unroll 9
        for (int k = 0; k < N; ++k)
        {
            const int i = table[k + 1].direction;
            Pack basis = x[i];
            if (k >= Dim)
            {
                const int j = table[k + 1].parent - 1;
                basis = x[i] * x[j] - moments[k];
                for (int a = 0; a < nArms; ++a)
                {
                    basis += arms[Dim * a + i] * arms[Dim * a + j];
                }
            }
            for (int v = 0; v < NV; ++v)
            {
                sum[v] += basis * rows[k][v];
            }
        }
        for (int v = 0; v < NV; ++v)
        {
            deviation[q][v] = sum[v];
        }
        spread = arms + Dim * nArms;
        ahead.step(2 * Dim);
    }
}

//- The deviations at the cell's points
template<int Dim, int Degree, int NV, class Ahead>
RHD_INLINE void evaluate(const CellPack& cell,
                         const Pack (*__restrict rows)[NV],
                         Pack (*__restrict deviation)[NV], Ahead& ahead)
{
    constexpr int N = nCoefficients(Dim, Degree);
    int q = 0;
    if constexpr (Dim > 1 && Degree == 2)
    {
        if (cell.box)
        {
            box::evaluate<Dim>(cell, rows, deviation);
            return;
        }
        if (cell.spreads)
        {
            (cell.nArms == Dim
                 ? evaluateMeans<Dim, Dim, NV, Ahead>
                 : evaluateMeans<Dim, Dim - 1, NV, Ahead>)(cell, rows,
                                                           deviation, ahead);
            q = cell.nFacePoints;
        }
    }
    const int n = cell.nPoints();
    if (q == n)
    {
        return;
    }
    Pack atCentroid[NV] = {};
#pragma GCC unroll 10
    for (int k = Dim; k < N; ++k)
    {
        for (int v = 0; v < NV; ++v)
        {
            atCentroid[v] -= cell.moments[k] * rows[k][v];
        }
    }
    for (const Pack* x = cell.points + Dim * q; q < n; ++q, x += Dim)
    {
        rows = afresh(rows);
#pragma GCC unroll 5
        for (int v = 0; v < NV; ++v)
        {
            deviation[q][v] = horner<Dim, N>(atCentroid[v], rows, v, x);
        }
        ahead.step(2);
    }
}

//- Shift the source points by a share of what they miss of the average. Bounded
//  values do not add up to it, and gravity would weigh the wrong mass.
template<int NV>
[[gnu::noinline]] void centreSourcePoints(const CellPack& cell,
                                          const Pack& share,
                                          Pack (*deviation)[NV])
{
    for (int v = 0; v < NV; ++v)
    {
        Pack sum = 0.0, total = 1e-290;
        for (int q = cell.nFacePoints; q < cell.nPoints(); ++q)
        {
            sum += cell.shares[q] * deviation[q][v];
            total += cell.shares[q];
        }
        for (int q = cell.nFacePoints; q < cell.nPoints(); ++q)
        {
            deviation[q][v] -= share * sum / total;
        }
    }
}

//- After the points' deviations, put that of the remainder: the state that
//  makes up the average with them
template<int NV>
RHD_INLINE void appendRemainder(const CellPack& cell, Pack (*deviation)[NV])
{
    const int n = cell.nPoints();
    Pack sum[NV] = {};
    for (int q = 0; q < n; ++q)
    {
        for (int v = 0; v < NV; ++v)
        {
            sum[v] -= cell.shares[q] * deviation[q][v];
        }
    }
    for (int v = 0; v < NV; ++v)
    {
        deviation[n][v] = sum[v];
    }
}

} // namespace rhd
