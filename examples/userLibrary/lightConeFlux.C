// SPDX-License-Identifier: GPL-3.0-or-later
// A flux of one's own: one state between waves that move at the speed of light.
// No signal is faster, so it keeps every state physical. It is very diffusive.

#include "models/rhdFlux.H"

namespace
{

// T is a SIMD pack of faces, and NM the number of momentum components. In a
// kernel the speed of light is 1.
struct LightCone
{
    static constexpr bool usesShockIndicator = false;

    template<int NM, class T>
    static void solve(rhd::RiemannProblem<T>& problem,
                      const rhd::Thermo<T>* sides)
    {
        rhd::Fan<NM, T> fan(problem, sides);
        fan.slow = -1.0;
        fan.fast = 1.0;
        fan.twoWaveFlux(problem, sides, fan.slow, fan.fast);
    }
};

const Foam::rhdFluxEntry<LightCone> entry("lightCone");

} // namespace
