// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Godunov's flux: that of the exact solution of a Riemann problem, on the ray
// x/t = 0. It is scalar, and meant for the few points of a boundary.

#include "kernels/physics/EquationOfState.H"

#include <array>

namespace rhd
{

//- D, E and three momenta, or their fluxes
using FullState = std::array<double, maxVariables>;

using Normal = std::array<double, 3>;

//- The flux that a state itself has along n: vn U + p (0, vn, n)
FullState ownFlux(const EquationOfState& eos, const FullState& U,
                  const Normal& n);

//- Whether all of a state's waves run against n
bool entersSupersonically(const EquationOfState& eos, const FullState& U,
                          const Normal& n);

//- The flux along n, which points from the left state to the right one
FullState exactFlux(const EquationOfState& eos, const FullState& left,
                    const FullState& right, const Normal& n);

} // namespace rhd
