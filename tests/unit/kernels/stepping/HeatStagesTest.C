// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/HeatStages.H"

#include <gtest/gtest.h>

#include <algorithm>

namespace
{

constexpr double steadyHeat = 1e-12;

//- The largest error of g in the inner stages of a step in which a cold gas
//  gains momentum at a unit rate, and keeps its heat
double heatError(const rhd::RungeKutta& method, double dt, double share)
{
    double U[rhd::maxStages][3] = {{1, std::sqrt(2.0) + steadyHeat, 1}};
    double worst = 0;
    for (int i = 0; i + 1 < int(method.stages.size()); ++i)
    {
        const double m = U[i][rhd::iM];
        const double rate[3] = {0, m / std::hypot(1, m), 1};
        for (int v = 0; v < 3; ++v)
        {
            double earlier[rhd::maxStages];
            for (int j = 0; j <= i; ++j)
            {
                earlier[j] = U[j][v] - U[0][v];
            }
            U[i + 1][v] = U[0][v] + method.increment(i, earlier, dt * rate[v]);
        }
        U[i + 1][rhd::iE] +=
            share * rhd::heatStageGain<1>(method.stages[i], i, U, U[i + 1]);
        worst = std::max(
            worst, std::abs(rhd::thermalMargin<1>(U[i + 1]) - steadyHeat));
    }
    return worst;
}

} // namespace

TEST(HeatStages, KeepTheHeatThatPlainStagesLose)
{
    for (const rhd::RungeKutta& method : rhd::rungeKuttaMethods())
    {
        if (method.stages.size() > 1)
        {
            EXPECT_GT(heatError(method, 0.1, 0), 1e-4) << method.name;
            EXPECT_LT(heatError(method, 0.1, 1), 1e-14) << method.name;
        }
    }
}
