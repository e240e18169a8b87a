// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/sources/Cooling.H"

#include <gtest/gtest.h>

#include <array>
#include <random>

namespace
{

using State = std::array<double, rhd::maxVariables>;

const rhd::EquationOfState eos(rhd::TaubMathewsGas{});

State stateOf(double rho, double u, double p)
{
    const double W = std::hypot(1, u), w = rho * (1 + eos.eta(p / rho));
    return {rho * W, w * W * W - p, 0.6 * w * W * u, 0, -0.8 * w * W * u};
}

rhd::Thermo<double> gasOf(const State& U)
{
    rhd::Thermo<double> gas{};
    gas.set<3>(U.data());
    eos.recover(&gas, 1);
    return gas;
}

TEST(Cooling, SolvesBackwardEulersEquations)
{
    std::mt19937 random(3);
    const auto decades = [&](double low, double high)
    { return std::pow(10, std::uniform_real_distribution(low, high)(random)); };
    for (int i = 0; i < 500; ++i)
    {
        const double rho = decades(-20, 20), rest = decades(-4, 2);
        const double step = decades(-3, 4);
        const auto loss = [&](double density, double p, double, double)
        { return p - rest * density; };
        const State before = stateOf(rho, decades(-2, 1), rho * decades(-4, 2));
        State U = before;
        ASSERT_EQ(rhd::coolImplicitly(eos, step, loss, U.data()),
                  rhd::Cooled::done);

        const rhd::Thermo<double> gas = gasOf(U);
        const double q =
            step * loss(gas.rho(), gas.p, 0, 0) / std::sqrt(gas.invGammaSqr);
        const double tolerance = 1e-7 * (U[rhd::iE] + before[rhd::iE]);
        EXPECT_EQ(U[rhd::iD], before[rhd::iD]);
        EXPECT_NEAR(U[rhd::iE] + q, before[rhd::iE], tolerance);
        EXPECT_NEAR(U[rhd::iM] * (1 + q * gas.invW), before[rhd::iM],
                    tolerance);
    }
}

TEST(Cooling, StopsAtTheFirstOfSeveralEquilibria)
{
    const auto loss = [](double, double p, double, double)
    { return 1e9 * (p - 0.1) * (p - 0.01) * (p - 0.001); };
    State U = stateOf(1, 0, 5);
    rhd::coolImplicitly(eos, 1e3, loss, U.data());
    EXPECT_NEAR(gasOf(U).p, 0.1, 1e-6);
}

TEST(Cooling, LeavesAStateThatItCannotCool)
{
    const State before = stateOf(1, 2, 0.01);
    State U = before;
    EXPECT_EQ(rhd::coolImplicitly(
                  eos, 1, [](double, double, double, double) { return 1.0; },
                  U.data()),
              rhd::Cooled::unsolvable);
    EXPECT_EQ(rhd::coolImplicitly(
                  eos, 1,
                  [](double, double p, double, double)
                  { return p > 0.005 ? 1.0 : NAN; },
                  U.data()),
              rhd::Cooled::undefined);
    EXPECT_EQ(U, before);
}

} // namespace
