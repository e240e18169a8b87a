// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/SphericalWind.H"

#include "referenceGases.H"

#include <gtest/gtest.h>

TEST(SphericalWind, isASteadySolutionThroughItsReferenceState)
{
    for (const rhd::GasLaw& gas : reference::gases())
    {
        for (const double speed : {0.8, -0.8, 0.999})
        {
            const rhd::SphericalWind wind(gas, {2, speed, 0, 0.2});
            const auto field = [&](const std::array<double, 4>& x)
            {
                const double r = std::hypot(x[0], x[1], x[2]);
                const rhd::PlanarState s =
                    wind.at(r).value_or(rhd::PlanarState{NAN, NAN, NAN, NAN});
                const double rate = s.vn / r;
                return reference::Flow{
                    s.rho, {rate * x[0], rate * x[1], rate * x[2]}, s.p};
            };

            const reference::Flow start = field({1, 0, 0, 0});
            EXPECT_NEAR(start.rho, 2, 1e-14);
            EXPECT_NEAR(start.v[0], speed, 1e-14);
            EXPECT_NEAR(start.p, 0.2, 1e-14);

            for (const double x : {0.8, 1.5, 40.0})
            {
                EXPECT_LT(reference::conservationResidual(gas, field,
                                                          {x, 0.3, -0.4, 0}),
                          2e-6);
            }
        }
    }
}

TEST(SphericalWind, endsAtTheSonicRadius)
{
    const rhd::GasLaw gas = reference::idealGas(5.0 / 3);
    const rhd::SphericalWind wind(gas, {1, 0.8, 0, 0.1});

    rhd::PlanarState innermost{};
    double inside = 0;
    double outside = 1;
    for (int i = 0; i < 30; ++i)
    {
        const double r = (inside + outside) / 2;
        const auto state = wind.at(r);
        innermost = state.value_or(innermost);
        (state ? outside : inside) = r;
    }
    EXPECT_NEAR(innermost.vn,
                std::sqrt(gas.soundSpeedSquared(innermost.p / innermost.rho)),
                1e-3);
}
