// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The source of a fixed metric. With T = m v + p I, and the slopes of the
// logarithms of the lapse and the conformal factor, A and B:
//
//   2 (tr T - T) B - E A   of momentum
//   -m.A                   of energy

#include "kernels/physics/Bend.H"

namespace rhd
{

template<class T>
struct MetricSlopes
{
    T lapse[3], factor[3];
};

//- Add the source of a state with three momenta, times a weight
template<class T>
RHD_INLINE void addGravity(const T* U, const Thermo<T>& gas, const T* lapse,
                           const T* factor, const T& weight, T* rates)
{
    const T stress = 2.0 * (gas.mSqr * gas.invW + 2.0 * gas.p);
    const T across = 2.0 * gas.invW * dot<3>(U + iM, factor);
    for (int d = 0; d < 3; ++d)
    {
        rates[iM + d] +=
            weight
            * (stress * factor[d] - across * U[iM + d] - U[iE] * lapse[d]);
    }
    rates[iE] -= weight * dot<3>(U + iM, lapse);
}

//- A first-order step of gravity alone, which leaves a gas admissible however
//  cold it is. The source changes g in proportion to g. An Euler step would
//  also lose g by the square of the change of velocity, and that is put back.
template<class T>
void kick(T* U, const Thermo<T>& gas, const MetricSlopes<T>& slopes,
          const T& step)
{
    const Bend<3, T> bend(U);
    T change[maxVariables] = {};
    addGravity(U, gas, slopes.lapse, slopes.factor, step, change);
    for (int v = iE; v < maxVariables; ++v)
    {
        U[v] += change[v];
    }
    U[iE] += bend.of(U);
}

} // namespace rhd
