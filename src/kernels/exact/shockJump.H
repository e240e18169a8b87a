// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/BoostedState.H"

#include <optional>

namespace rhd
{

// A shock that runs along the normal into the gas ahead of it. With the mass
// flux j through it, and [x] the jump of x:
//
//     [h^2] = (h/rho ahead + h/rho behind) [p]        (Taub's adiabat)
//     j^2   = -[p]/[h/rho]
//     [h W vt] = 0
struct Shock
{
    double rapidity;
    BoostedState behind;
};

// The shock that raises the pressure to p >= ahead.p
Shock shockToPressure(const GasLaw& gas, const BoostedState& ahead, double p);

// The speed of a sound wave along the normal: every shock is faster
double slowestShockSpeed(const GasLaw& gas, const PlanarState& ahead);

// The state behind a shock of the given speed, if there is such a shock
std::optional<PlanarState>
stateBehindShock(const GasLaw& gas, const PlanarState& ahead, double speed);

} // namespace rhd
