// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/fluxes/RiemannProblem.H"

namespace rhd
{

//- Harten, Lax and van Leer's flux: one state between the outermost waves
struct HLL
{
    static constexpr bool usesShockIndicator = false;

    template<int NM, class T>
    RHD_INLINE static void solve(RiemannProblem<T>& r, const Thermo<T>* t)
    {
        solve(r, t, Fan<NM, T>(r, t));
    }

    template<int NM, class T>
    RHD_INLINE static void solve(RiemannProblem<T>& r, const Thermo<T>* t,
                                 const Fan<NM, T>& fan)
    {
        fan.twoWaveFlux(r, t, smaller<T>(fan.slow, 0.0),
                        larger<T>(fan.fast, 0.0));
    }
};

} // namespace rhd
