// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The inner stages of a Runge-Kutta step, in cold gas.
//
// An Euler step extrapolates, and so loses g by the square of the velocity's
// change. Later stages more than return it, but a cold gas has none to lend.
// There the inner stages apply the same method to (D, m, g), whose g is linear.
// They only say where the fluxes are evaluated: the last stage sums those
// fluxes in conserved form. That keeps conservation and the method's order.

#include "kernels/physics/Bend.H"
#include "kernels/stepping/RungeKutta.H"

namespace rhd
{

//- What stage i + 1, U, gains in E from that change of variables, beyond what
//  it inherits. `earlier` are stages 0 to i.
template<int NM, class T>
T heatStageGain(const Stage& stage, int i, const T (*earlier)[iM + NM],
                const T* U)
{
    const Bend<NM, T> bend(earlier[i]);
    T gain = bend.of(U);
    double ofStart = 1;
    for (int j = 1; j <= i; ++j)
    {
        ofStart -= stage.alpha[j];
        if (j < i && stage.alpha[j] != 0)
        {
            gain -= stage.alpha[j] * bend.of(earlier[j]);
        }
    }
    return i > 0 ? gain - ofStart * bend.of(earlier[0]) : gain;
}

} // namespace rhd
