// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/BoostedVortex.H"

#include "referenceGases.H"

#include <gtest/gtest.h>

#include <random>

TEST(BoostedVortex, solvesTheConservationLawForAnyBoostAndAxis)
{
    std::mt19937 random(3);
    std::uniform_real_distribution<double> unit(-1, 1);
    for (int i = 0; i < 200; ++i)
    {
        const rhd::BoostedVortex::Vector V{
            0.55 * unit(random), 0.55 * unit(random), 0.55 * unit(random)};
        const double tilt = 3 * unit(random);
        const double gamma = 1.35 + 0.05 * unit(random);
        const rhd::BoostedVortex vortex(gamma, 9 * unit(random), V,
                                        {std::sin(tilt), 0, std::cos(tilt)});
        const auto field = [&](const std::array<double, 4>& x)
        {
            const auto s = vortex.at(
                {x[0] - V[0] * x[3], x[1] - V[1] * x[3], x[2] - V[2] * x[3]});
            return reference::Flow{s.rho, s.v, s.p};
        };
        EXPECT_LT(reference::conservationResidual(
                      reference::idealGas(gamma), field,
                      {unit(random), unit(random), unit(random), 0.3}),
                  1e-7);
    }
}

TEST(BoostedVortex, theStrongVortexHasThePublishedCentre)
{
    const auto centre =
        rhd::BoostedVortex(1.4, 10.0828, {-0.5, -0.5, 0}, {0, 0, 1}).at({});
    EXPECT_NEAR(centre.rho, 7.8e-15, 0.05e-15);
    EXPECT_NEAR(centre.p, 1.78e-20, 0.005e-20);
}

TEST(BoostedVortex, turnsAnticlockwise)
{
    EXPECT_GT(rhd::BoostedVortex(1.4, 5, {}, {0, 0, 1}).at({1, 0, 0}).v[1], 0);
}
