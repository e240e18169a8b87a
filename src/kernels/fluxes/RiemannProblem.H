// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/State.H"

namespace rhd
{

//- The Riemann problem at one quadrature point, and its answer. Side 0 is the
//  one that the unit normal leaves.
template<class T>
struct RiemannProblem
{
    T U[2][maxVariables];
    T n[3];

    //- From 0 in smooth flow to 1 beside a shock, if the flux asks for it
    T shock;

    //- The flux along n
    T F[maxVariables];

    //- The fastest signal, in either direction
    T speed;
};

//- What every flux needs of the two sides. The physical flux of a side is
//  vn U + p (0, vn, n).
template<int NM, class T>
struct Fan
{
    T vn[2];

    //- The slowest and the fastest wave of both sides
    T slow, fast;

    Fan() = default;

    RHD_INLINE Fan(const RiemannProblem<T>& r, const Thermo<T>* t)
    {
        WaveSpeeds<T> waves[2];
        for (int s = 0; s < 2; ++s)
        {
            vn[s] = dot<NM>(r.U[s] + iM, r.n) * t[s].invW;
            waves[s] = waveSpeeds(t[s], vn[s]);
        }
        slow = smaller(waves[0].slow, waves[1].slow);
        fast = larger(waves[0].fast, waves[1].fast);
    }

    RHD_INLINE T speed() const { return larger<T>(-slow, fast); }

    //- The flux of a single state between speeds left <= 0 <= right. Each
    //  side enters through one term, so a side many orders of magnitude
    //  smaller than the other loses no digits when it is upwind.
    RHD_INLINE void twoWaveFlux(RiemannProblem<T>& r, const Thermo<T>* t,
                                const T& left, const T& right) const
    {
        const T inverse = 1.0 / (right - left);
        const T share[2] = {right * inverse, -left * inverse};
        const T a = share[0] * (vn[0] - left);
        const T b = share[1] * (vn[1] - right);
        const T p[2] = {share[0] * t[0].p, share[1] * t[1].p};
        r.F[iD] = a * r.U[0][iD] + b * r.U[1][iD];
        r.F[iE] = a * r.U[0][iE] + b * r.U[1][iE] + dot<2>(p, vn);
        for (int d = 0; d < NM; ++d)
        {
            r.F[iM + d] = a * r.U[0][iM + d] + b * r.U[1][iM + d]
                          + (p[0] + p[1]) * r.n[d];
        }
        r.speed = speed();
    }
};

} // namespace rhd
