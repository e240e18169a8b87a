// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The limiter of the default reconstruction. In a cold gas, g at a point is
// mostly truncation error, of either sign. Scaling the whole polynomial to mend
// that would cost D and m their order, unevenly. Instead:
//
// 1. The deviations are scaled until D is positive at every point.
// 2. A point that lacks heat takes it from the remainder, which holds the heat
//    that averaging makes of the velocity's spread. D and m do not change.
// 3. Every state moves towards (D/mean D) times the average. That narrows the
//    velocity's spread and leaves D alone. It goes as far as the remainder
//    needs, and in a smooth cell a little in any case: see dampingShare.
//
// Each step keeps the weighted sum of the points and the remainder.

#include "kernels/reconstruction/PCP.H"
#include "kernels/physics/Bend.H"

namespace rhd
{

//- The spread narrows by this times the heat lent, over the heat that the
//  spread is worth. The viscosity returns half of a debt while the gas crosses
//  a cell. A debt left to grow would end in abrupt narrowing, and so in noise.
constexpr double dampingShare = 0.12;

//- Raise E at each of n points to `leastG` above that of a cold gas, at the
//  cost of the remainder, which follows them. Returns that cost, over what the
//  points' spread costs it, but at most 1.
template<int NM, class T>
T lendHeat(const T* mean, T (*deviation)[iM + NM], const T* shares, int n,
           const MaskOf<T>& needed, const T& leastG)
{
    const Bend<NM, T> bend(mean);
    T lent = 0.0, spread = 0.0;
    for (int q = 0; q < n; ++q)
    {
        const T lack = select<T>(
            needed, larger<T>(leastG - spareHeat<NM>(mean, deviation[q]), 0.0),
            0.0);
        deviation[q][iE] += lack;
        lent += shares[q] * lack;
        spread += shares[q] * bend.ofChange(deviation[q]);
    }
    deviation[n][iE] -= lent;
    return lent / (larger(lent, spread) + leastG);
}

//- Narrow the spread of n points and the remainder by the factor `most`, and
//  further until the remainder has `leastG`. Returns the factor.
template<int NM, class T>
T narrowSpread(const T* mean, T (*deviation)[iM + NM], int n,
               const MaskOf<T>& needed, const T& leastG, const T& most)
{
    const T invD = 1.0 / mean[iD];
    const T narrowest = (1.0 + deviation[n][iD] * invD)
                        * (thermalMargin<NM>(mean) - pointMargin * mean[iE]);
    const T paid = fractionWithin<T>(
        narrowest - leastG, narrowest - spareHeat<NM>(mean, deviation[n]));
    const T theta = select<T>(needed, smaller(paid, most), 1.0);
    for (int q = 0; any(theta < 1.0) && q <= n; ++q)
    {
        const T excess = (1.0 - theta) * deviation[q][iD] * invD;
        for (int v = iE; v < iM + NM; ++v)
        {
            deviation[q][v] = theta * deviation[q][v] + excess * mean[v];
        }
    }
    return theta;
}

template<int NM, class T>
[[gnu::noinline]] T payWithHeat(const T* mean, T (*deviation)[iM + NM],
                                const T* shares, int n, const MaskOf<T>& needed,
                                const Thresholds<T>& least, const T& smoothness)
{
    const T thetaD = densityFactor<NM>(mean, deviation, n + 1, needed, least.D);
    if (any(thetaD < 1.0))
    {
        scale<NM>(deviation, n + 1, thetaD);
    }
    const T debt = lendHeat<NM>(mean, deviation, shares, n, needed, least.g);
    const T thetaSpread =
        narrowSpread<NM, T>(mean, deviation, n, needed, least.g,
                            1.0 - dampingShare * smoothness * debt);
    return thetaD * thetaSpread
           * keepIfAdmissible<NM>(mean, deviation, n + 1, needed);
}

//- Limit the deviations of n points and the remainder from an admissible
//  average. `shares` are the points' weights in it, over the remainder's.
//  `smoothness` is 0 at a front, and up to 1. Returns the factor on the
//  velocity's spread.
template<int NM, class T>
RHD_INLINE T limitWithHeat(const T* mean, T (*deviation)[iM + NM],
                           const T* shares, int n, const T& smoothness)
{
    const Thresholds<T> least = thresholds<NM>(mean);
    const MaskOf<T> good =
        allAdmissible<NM>(mean, deviation, n + 1, least.D, least.g);
    return all(good) ? T(1.0)
                     : payWithHeat<NM, T>(mean, deviation, shares, n, !good,
                                          least, smoothness);
}

} // namespace rhd
