// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The quadratic of a box among equal boxes, at its face means. These are the
// general kernels, with the terms left out that symmetry makes equal or zero.
// That includes the mixed derivatives, which no face mean and no probe sees.
//
// The stencil is the neighbours across faces and edges, and the probes are the
// next cells along each axis. Both are in the order of their offsets, x first.
// Side j and side 2 Dim - 1 - j lie below and above the cell along axis j.

#include "kernels/reconstruction/CellPack.H"
#include "kernels/reconstruction/Monomials.H"

namespace rhd::box
{

//- The member at `sense` along axis d, and at `otherSense` along axis e
template<int Dim>
constexpr int member(int d, int sense, int e = 0, int otherSense = 0)
{
    int wanted[3] = {};
    wanted[d] = sense;
    wanted[e] += otherSense;
    for (int code = 0, n = 0;; ++code)
    {
        const int x = code / 9 - 1, y = code / 3 % 3 - 1, z = code % 3 - 1;
        if (x == wanted[0] && y == wanted[1] && z == wanted[2])
        {
            return n;
        }
        const int steps = x * x + y * y + z * z;
        n += (steps == 1 || steps == 2) && (Dim == 3 || z == 0);
    }
}

//- The row of the square of coordinate d
template<int Dim>
constexpr int squareRow(int d)
{
    return Dim + d * Dim - d * (d - 1) / 2;
}

//- One field's gradient and squares, as they are summed
template<int Dim, int NV>
class FieldFit
{
    static constexpr int N = nCoefficients(Dim, 2);

    const Stencil& stencil_;
    const Pack (*difference_)[NV];
    int v_;

    RHD_INLINE const Pack& at(int s) const
    {
        return difference_[stencil_.places[s]][v_];
    }

    RHD_INLINE void addEven(int s, const Pack& sum)
    {
        for (int d = 0; d < Dim; ++d)
        {
            squares[d] += stencil_.weights[N * s + squareRow<Dim>(d)] * sum;
        }
    }

    RHD_INLINE void addOdd(int s, int d, const Pack& change)
    {
        gradient[d] += stencil_.weights[N * s + d] * change;
    }

    template<int D>
    RHD_INLINE void addFaces()
    {
        constexpr int low = member<Dim>(D, -1), high = member<Dim>(D, 1);
        addEven(high, at(high) + at(low));
        addOdd(high, D, at(high) - at(low));
    }

    template<int D, int E>
    RHD_INLINE void addEdges()
    {
        constexpr int up = member<Dim>(D, 1, E, 1);
        constexpr int down = member<Dim>(D, -1, E, -1);
        constexpr int right = member<Dim>(D, 1, E, -1);
        constexpr int left = member<Dim>(D, -1, E, 1);
        addEven(up, (at(up) + at(down)) + (at(right) + at(left)));
        const Pack rising = at(up) - at(down), across = at(right) - at(left);
        addOdd(up, D, rising + across);
        addOdd(up, E, rising - across);
    }

public:
    Pack gradient[Dim] = {}, squares[Dim] = {};

    RHD_INLINE FieldFit(const Stencil& stencil, const Pack (*difference)[NV],
                        int v)
        : stencil_(stencil), difference_(difference), v_(v)
    {
        addFaces<0>();
        addFaces<1>();
        addEdges<0, 1>();
        if constexpr (Dim == 3)
        {
            addFaces<2>();
            addEdges<0, 2>();
            addEdges<1, 2>();
        }
    }
};

template<int Dim, int NV>
[[gnu::noinline]] void fit(const Stencil& stencil,
                           const Pack (*__restrict difference)[NV],
                           Pack (*__restrict rows)[NV])
{
#pragma GCC unroll 1
    for (int v = 0; v < NV; ++v)
    {
        const FieldFit<Dim, NV> field(*afresh(&stencil), difference, v);
        for (int k = Dim; k < nCoefficients(Dim, 2); ++k)
        {
            rows[k][v] = 0.0;
        }
        for (int d = 0; d < Dim; ++d)
        {
            rows[d][v] = field.gradient[d];
            rows[squareRow<Dim>(d)][v] = field.squares[d];
        }
    }
}

//- The deviations at the face means. Along a face, a square has the cell's own
//  mean, so only that across it counts.
template<int Dim, int NV>
RHD_INLINE void evaluate(const CellPack& cell, const Pack (*rows)[NV],
                         Pack (*deviation)[NV])
{
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d)
    {
        const int high = 2 * Dim - 1 - d, k = squareRow<Dim>(d);
        const Pack x = cell.points[Dim * high + d];
        const Pack basis = x * x - cell.moments[k];
        for (int v = 0; v < NV; ++v)
        {
            const Pack even = basis * rows[k][v], odd = x * rows[d][v];
            deviation[d][v] = even - odd;
            deviation[high][v] = even + odd;
        }
    }
}

} // namespace rhd::box
