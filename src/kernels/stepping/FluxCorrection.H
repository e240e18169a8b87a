// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The correction C of a face's flux, as far as the proof allows: each side must
// be able to give or take it. With sigma the fastest signal, sigma U - k C must
// be admissible on the left, and sigma U + k C on the right. The provable step
// is then k/(k + 1) of that without it. In smooth flow C is O(h^2), and passes
// whole.

#include "kernels/fluxes/RiemannProblem.H"
#include "kernels/reconstruction/PCP.H"

namespace rhd
{

constexpr double correctionCover = 4;

//- The share of `change` that leaves U admissible, by the concavity of g
template<int NM, class T>
T admissibleShare(const T* U, const T* change)
{
    T end[iM + NM];
    for (int v = 0; v < iM + NM; ++v)
    {
        end[v] = U[v] + change[v];
    }
    const T g = thermalMargin<NM>(U);
    return smaller(fractionWithin<T>(U[iD], -change[iD]),
                   fractionWithin<T>(g, g - thermalMargin<NM>(end)));
}

template<int NM, class T>
[[gnu::noinline]] T cutCorrection(const RiemannProblem<T>& r, const T* C,
                                  const MaskOf<T>& whole)
{
    T share = 1.0;
    for (int s = 0; s < 2; ++s)
    {
        T U[iM + NM], change[iM + NM];
        for (int v = 0; v < iM + NM; ++v)
        {
            U[v] = r.speed * r.U[s][v];
            change[v] = (s == 0 ? -correctionCover : correctionCover) * C[v];
        }
        share = smaller(share, admissibleShare<NM>(U, change));
    }
    return select<T>(whole, 1.0, share);
}

//- Add C, or a share of it, to the flux of a solved problem
template<int NM, class T>
RHD_INLINE void correctFlux(RiemannProblem<T>& r, const T* C)
{
    const T speed = r.speed * (1 / correctionCover);
    T left[iM + NM], right[iM + NM];
    for (int v = 0; v < iM + NM; ++v)
    {
        left[v] = speed * r.U[0][v] - C[v];
        right[v] = speed * r.U[1][v] + C[v];
    }
    const MaskOf<T> whole =
        admissible<NM, T>(left, 0.0) && admissible<NM, T>(right, 0.0);
    const T share = all(whole) ? T(1.0) : cutCorrection<NM>(r, C, whole);
    for (int v = 0; v < iM + NM; ++v)
    {
        r.F[v] += share * C[v];
    }
}

} // namespace rhd
