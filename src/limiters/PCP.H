// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The physical-constraint-preserving limiter. It scales the deviations from
// the cell average, first of D and then of the whole state, until every one
// gives an admissible state. Its thresholds are fractions of the cell's own D
// and g, so it has no scale.

#include "physics/State.H"

namespace rhd
{

//- The least fraction of the average's D and g that a point keeps
constexpr double limiterFraction = 1e-8;

//- Whether the average plus each of n deviations clears `margin` in g and
//  `leastD` in D
template<int NM, class T>
RHD_INLINE MaskOf<T> allAdmissible(const T* mean, const T (*deviation)[iM + NM],
                                   int n, const T& leastD, const T& margin)
{
    MaskOf<T> good(true);
    for (int q = 0; q < n; ++q)
    {
        T U[iM + NM];
        for (int v = 0; v < iM + NM; ++v)
        {
            U[v] = mean[v] + deviation[q][v];
        }
        good = good && U[iD] > leastD
               && admissible<NM, T>(U, margin + pointMargin * U[iE]);
    }
    return good;
}

//- The paper's two steps, on the lanes that need them
template<int NM, class T>
T scaleDeviations(const T* mean, T (*deviation)[iM + NM], int n,
                  const MaskOf<T>& needed, const T& leastD, const T& leastG)
{
    constexpr int NV = iM + NM;

    // The largest theta <= 1 with theta drop <= room
    const auto fraction = [&](const T& room, const T& drop)
    {
        const MaskOf<T> cut = needed && drop > room && drop > 0.0;
        return select<T>(cut, larger<T>(room, 0.0) / select<T>(cut, drop, 1.0),
                         1.0);
    };
    const auto g = [](const T* U)
    { return thermalMargin<NM>(U) - pointMargin * abs(U[iE]); };

    T drop = 0.0;
    for (int q = 0; q < n; ++q)
    {
        drop = larger<T>(drop, -deviation[q][iD]);
    }
    const T thetaD = fraction(mean[iD] - leastD, drop);

    const T meanG = g(mean);
    drop = 0.0;
    for (int q = 0; q < n; ++q)
    {
        deviation[q][iD] *= thetaD;
        T U[NV];
        for (int v = 0; v < NV; ++v)
        {
            U[v] = mean[v] + deviation[q][v];
        }
        drop = larger<T>(drop, meanG - g(U));
    }
    const auto scale = [&](const T& theta)
    {
        for (int q = 0; q < n; ++q)
        {
            for (int v = 0; v < NV; ++v)
            {
                deviation[q][v] *= theta;
            }
        }
    };
    const T thetaG = fraction(meanG - leastG, drop);
    scale(thetaG);

    // Where rounding defeats the concavity of g, the average itself is safe
    const T keep =
        select<T>(allAdmissible<NM, T>(mean, deviation, n, 0.0, 0.0) || !needed,
                  1.0, 0.0);
    scale(keep);
    return thetaD * thetaG * keep;
}

//- Limit n deviations from an admissible average. Returns the factor on D's.
template<int NM, class T>
RHD_INLINE T limit(const T* mean, T (*deviation)[iM + NM], int n)
{
    const T leastD = limiterFraction * mean[iD];
    const T leastG =
        limiterFraction * thermalMargin<NM>(mean) + pointMargin * mean[iE];
    const MaskOf<T> good =
        allAdmissible<NM>(mean, deviation, n, leastD, leastG);
    return all(good) ? T(1.0)
                     : scaleDeviations<NM, T>(mean, deviation, n, !good, leastD,
                                              leastG);
}

//- The largest theta <= 1 that keeps a tracer's mean + theta deviation within
//  its bounds
template<class T>
RHD_INLINE T tracerLimit(const T& mean, const T& deviation, double low,
                         double high)
{
    const T room =
        larger<T>(select<T>(deviation > 0.0, high - mean, mean - low), 0.0);
    const MaskOf<T> cut = abs(deviation) > room;
    return select<T>(cut, room / select<T>(cut, abs(deviation), 1.0), 1.0);
}

} // namespace rhd
