// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A backward Euler step of radiation that is isotropic in the frame of the gas:
//
//   E = E* - q,  m = m* - q v,  q = step W loss(rho, p, v)
//
// Since m = (E + p) v, the new velocity is m*/(E* + p). So the new pressure
// gives the whole state, which is admissible for any p > 0, and one equation in
// p remains.

#include "kernels/physics/EquationOfState.H"

#include <functional>

namespace rhd
{

//- The loss of gas with this rho, p and W, and the velocity m* invW. It may be
//  NaN.
using LossOfGas =
    std::function<double(double rho, double p, double W, double invW)>;

enum class Cooled
{
    done,

    //- No pressure solves the equation: the loss takes more heat than there is,
    //  or a heating runs away
    unsolvable,

    //- The gas runs into states for which the loss has no value. The last call
    //  of `loss` was for one of them.
    undefined
};

//- Step an admissible state with three momenta, unless that fails. It stops at
//  the first root on its way. Heat that falls below the rounding of E is left
//  as g = 0, for repairRoundoff.
Cooled coolImplicitly(const EquationOfState& eos, double step,
                      const LossOfGas& loss, double* U);

} // namespace rhd
