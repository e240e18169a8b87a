// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Conserved states, with c = 1. A state with NM momentum components is the
// array (D, E, m[0], ..., m[NM-1]). It is admissible (rho > 0, p > 0, |v| < 1)
// exactly when D > 0 and g = E - sqrt(D^2 + m^2) > 0.

#include "kernels/simd/Number.H"

namespace rhd
{

constexpr int iD = 0;
constexpr int iE = 1;
constexpr int iM = 2;
constexpr int maxVariables = iM + 3;

//- The least g/E of a value at a quadrature point. It keeps the state
//  admissible through the rounding of a rotation or a reflection.
constexpr double pointMargin = 4 * ulp;

//- The least g/E of a cell average: the limit of double precision
constexpr double averageMargin = 8 * ulp;

//- Whether D > 0 and g > margin. False for NaN.
template<int NM, class T>
RHD_INLINE MaskOf<T> admissible(const T* U, const T& margin)
{
    const T E = U[iE] - margin;
    return U[iD] > 0.0 && E > U[iD]
           && (E - U[iD]) * (E + U[iD]) > dot<NM>(U + iM, U + iM);
}

//- g, the energy above that of a cold gas with the same D and m
template<int NM, class T>
RHD_INLINE T thermalMargin(const T* U)
{
    return U[iE] - sqrt(square(U[iD]) + dot<NM>(U + iM, U + iM));
}

//- Where g is rounding noise, raise E by a few ulps. Returns where it did.
template<int NM, class T>
RHD_INLINE MaskOf<T> repairRoundoff(T* U)
{
    const T g = thermalMargin<NM>(U);
    const T margin = averageMargin * U[iE];
    const MaskOf<T> noise =
        !admissible<NM>(U, margin) && U[iD] > 0.0 && g > -margin;
    U[iE] = select(noise, U[iE] + (1.5 * margin - g), U[iE]);
    return noise;
}

//- What the recovery finds from D, E and m^2
template<class T>
struct Thermo
{
    T D, E, mSqr;

    T p;
    T invW;        //!< 1/(E + p), so that v = m invW
    T invGammaSqr; //!< 1 - v^2, free of cancellation
    T csSqr;       //!< The square of the sound speed
    T grueneisen;  //!< dp/d(rho e) at constant rho

    template<int NM>
    RHD_INLINE void set(const T* U)
    {
        D = U[iD];
        E = U[iE];
        mSqr = dot<NM>(U + iM, U + iM);
    }

    RHD_INLINE T rho() const { return D * sqrt(invGammaSqr); }
};

//- The slowest and fastest wave speeds along a direction
template<class T>
struct WaveSpeeds
{
    T slow, fast;
};

template<class T>
RHD_INLINE WaveSpeeds<T> waveSpeeds(const Thermo<T>& t, const T& vn)
{
    const T a = t.csSqr * t.invGammaSqr;
    const T b = larger<T>(1.0 - t.csSqr, 0.0);
    const T root = sqrt(a * (a + b * larger<T>(1.0 - vn * vn, t.invGammaSqr)));
    const T inverse = 1.0 / (a + b);
    return {(b * vn - root) * inverse, (b * vn + root) * inverse};
}

} // namespace rhd
