// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/fluxes/RiemannProblem.H"

namespace rhd
{

//- The local Lax-Friedrichs flux: HLL with the fastest speed both ways
struct LLF
{
    static constexpr bool usesShockIndicator = false;

    template<int NM, class T>
    RHD_INLINE static void solve(RiemannProblem<T>& r, const Thermo<T>* t)
    {
        const Fan<NM, T> fan(r, t);
        fan.twoWaveFlux(r, t, -fan.speed(), fan.speed());
    }
};

} // namespace rhd
