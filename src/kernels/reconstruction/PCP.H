// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The physical-constraint-preserving limiter. It scales the deviations from
// the cell average, first of D and then of the whole state, until every one
// gives an admissible state. Its thresholds are fractions of the cell's own D
// and g, so it has no scale.

#include "kernels/physics/State.H"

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

//- The least D and g of a point
template<class T>
struct Thresholds
{
    T D, g;
};

template<int NM, class T>
RHD_INLINE Thresholds<T> thresholds(const T* mean)
{
    return {limiterFraction * mean[iD],
            limiterFraction * thermalMargin<NM>(mean) + pointMargin * mean[iE]};
}

//- The largest theta in [0, 1] with theta drop <= room
template<class T>
RHD_INLINE T fractionWithin(const T& room, const T& drop)
{
    const MaskOf<T> cut = drop > room && drop > 0.0;
    return select<T>(cut, larger<T>(room, 0.0) / select<T>(cut, drop, 1.0),
                     1.0);
}

//- g of the average plus a deviation, less the margin for rounding
template<int NM, class T>
RHD_INLINE T spareHeat(const T* mean, const T* deviation)
{
    T U[iM + NM];
    for (int v = 0; v < iM + NM; ++v)
    {
        U[v] = mean[v] + deviation[v];
    }
    return thermalMargin<NM>(U) - pointMargin * abs(U[iE]);
}

template<int NM, class T>
RHD_INLINE void scale(T (*deviation)[iM + NM], int n, const T& theta)
{
    for (int q = 0; q < n; ++q)
    {
        for (int v = 0; v < iM + NM; ++v)
        {
            deviation[q][v] *= theta;
        }
    }
}

//- The factor that leaves each of n points `leastD`, on the lanes that need one
template<int NM, class T>
RHD_INLINE T densityFactor(const T* mean, const T (*deviation)[iM + NM], int n,
                           const MaskOf<T>& needed, const T& leastD)
{
    T drop = 0.0;
    for (int q = 0; q < n; ++q)
    {
        drop = larger<T>(drop, -deviation[q][iD]);
    }
    return select<T>(needed, fractionWithin<T>(mean[iD] - leastD, drop), 1.0);
}

//- Where rounding defeats the concavity of g, the average itself is safe.
//  Returns the factor on the deviations: 1 or 0.
template<int NM, class T>
RHD_INLINE T keepIfAdmissible(const T* mean, T (*deviation)[iM + NM], int n,
                              const MaskOf<T>& needed)
{
    const MaskOf<T> kept =
        allAdmissible<NM, T>(mean, deviation, n, 0.0, 0.0) || !needed;
    const T theta = select<T>(kept, 1.0, 0.0);
    if (!all(kept))
    {
        scale<NM>(deviation, n, theta);
    }
    return theta;
}

//- The paper's two steps, on the lanes that need them
template<int NM, class T>
[[gnu::noinline]] T scaleDeviations(const T* mean, T (*deviation)[iM + NM],
                                    int n, const MaskOf<T>& needed,
                                    const Thresholds<T>& least)
{
    const T thetaD = densityFactor<NM>(mean, deviation, n, needed, least.D);
    const T meanG = thermalMargin<NM>(mean) - pointMargin * mean[iE];
    T drop = 0.0;
    for (int q = 0; q < n; ++q)
    {
        deviation[q][iD] *= thetaD;
        drop = larger<T>(drop, meanG - spareHeat<NM>(mean, deviation[q]));
    }
    const T thetaG =
        select<T>(needed, fractionWithin<T>(meanG - least.g, drop), 1.0);
    scale<NM>(deviation, n, thetaG);
    return thetaD * thetaG * keepIfAdmissible<NM>(mean, deviation, n, needed);
}

//- Limit n deviations from an admissible average. Returns the factor on D's.
template<int NM, class T>
RHD_INLINE T limit(const T* mean, T (*deviation)[iM + NM], int n)
{
    const Thresholds<T> least = thresholds<NM>(mean);
    const MaskOf<T> good =
        allAdmissible<NM>(mean, deviation, n, least.D, least.g);
    return all(good) ? T(1.0)
                     : scaleDeviations<NM, T>(mean, deviation, n, !good, least);
}

//- The largest theta <= 1 that keeps a tracer's mean + theta deviation within
//  `slack` of its bounds
template<class T>
RHD_INLINE T tracerLimit(const T& mean, const T& deviation, double low,
                         double high, double slack = 0)
{
    const T room =
        larger<T>(select<T>(deviation > 0.0, high - mean, mean - low), 0.0);
    return fractionWithin<T>(room + slack, abs(deviation));
}

} // namespace rhd
