// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/shockJump.H"

#include "referenceGases.H"

#include <gtest/gtest.h>

#include <random>

namespace
{

void expectBehind(const double gamma, const rhd::PlanarState& ahead,
                  const double speed, const rhd::PlanarState& published)
{
    const rhd::PlanarState behind =
        rhd::stateBehindShock(reference::idealGas(gamma), ahead, speed)
            .value_or(ahead);
    EXPECT_NEAR(behind.rho / published.rho, 1, 1e-11);
    EXPECT_NEAR(behind.vn / published.vn, 1, 1e-11);
    EXPECT_NEAR(behind.p / published.p, 1, 1e-11);
}

} // namespace

TEST(shockJump, givesTheDoubleMachState)
{
    expectBehind(
        1.4, {1.4, 0, 0, 0.0025}, 0.4984,
        {8.5633601556762081, 0.42462881215526803, 0, 0.38067610651287063});
}

TEST(shockJump, givesTheShockVortexState)
{
    expectBehind(
        1.4, {1, -0.9, 0, 1}, 0,
        {4.891497310766981, -0.388882958251919, 0, 11.894863258311670});
}

TEST(shockJump, givesTheDiffractionState)
{
    expectBehind(5.0 / 3, {1.4, 0, 0, 1}, 0.8,
                 {2.58962919872684, 0.40445979062926, 0, 2.865544850466692});
}

TEST(shockJump, meetsTheJumpConditionsForRandomDataAndGases)
{
    std::mt19937 random(2);
    std::uniform_real_distribution<double> unit(0, 1);
    for (const rhd::GasLaw& gas : reference::gases())
    {
        for (int i = 0; i < 50; ++i)
        {
            const rhd::PlanarState ahead{1, 1.4 * unit(random) - 0.7,
                                         0.7 * unit(random),
                                         std::pow(10, 9 * unit(random) - 8)};
            const double slowest = rhd::slowestShockSpeed(gas, ahead);
            const double speed = slowest + (1 - slowest) * 0.99 * unit(random);
            const rhd::PlanarState behind =
                rhd::stateBehindShock(gas, ahead, speed).value_or(ahead);
            EXPECT_GT(behind.p, ahead.p);
            EXPECT_LT(reference::jumpResidual(gas, ahead, behind, speed),
                      1e-11);
        }
    }
}

TEST(shockJump, noShockIsSlowerThanSoundOrAsFastAsLight)
{
    const rhd::GasLaw gas = reference::idealGas(5.0 / 3);
    const rhd::PlanarState ahead{1, 0, 0, 1};
    const double cs = std::sqrt(5.0 / 3 / 3.5);
    EXPECT_FALSE(rhd::stateBehindShock(gas, ahead, 0.999 * cs));
    EXPECT_TRUE(rhd::stateBehindShock(gas, ahead, 1.001 * cs));
    EXPECT_FALSE(rhd::stateBehindShock(gas, ahead, 1));
}
