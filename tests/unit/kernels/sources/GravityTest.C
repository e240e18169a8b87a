// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/sources/Gravity.H"
#include "kernels/physics/EquationOfState.H"

#include <gtest/gtest.h>

#include <random>

namespace
{

TEST(Gravity, AKickKeepsTheHeatOfAnyGasWithinAFactorOfTwo)
{
    const rhd::EquationOfState eos(rhd::IdealGas{5.0 / 3});
    std::mt19937 random(7);
    std::uniform_real_distribution<double> any(-1, 1);
    for (int i = 0; i < 2000; ++i)
    {
        const double theta = std::pow(10, 6 * any(random) - 4);
        double u[3], U[rhd::maxVariables];
        rhd::MetricSlopes<double> slopes{};
        for (int d = 0; d < 3; ++d)
        {
            u[d] = 3 * any(random);
            slopes.lapse[d] = any(random);
            slopes.factor[d] = 0.5 * any(random);
        }
        const double W = std::sqrt(1 + rhd::dot<3>(u, u)), h = 1 + 2.5 * theta;
        U[rhd::iD] = W;
        U[rhd::iE] = h * W * W - theta;
        for (int d = 0; d < 3; ++d)
        {
            U[rhd::iM + d] = h * W * u[d];
        }
        rhd::Thermo<double> gas{};
        gas.set<3>(U);
        eos.recover(&gas, 1);

        const double before = rhd::thermalMargin<3>(U);
        rhd::kick(U, gas, slopes, 0.05);
        EXPECT_NEAR(std::log2(rhd::thermalMargin<3>(U) / before), 0, 1);
    }
}

} // namespace
