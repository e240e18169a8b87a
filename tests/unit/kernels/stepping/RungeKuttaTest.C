// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/RungeKutta.H"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <map>

namespace
{

//- The error at t = 1 in u' = -u^2 cos t, whose solution is 1/(1 + sin t)
double integrationError(const rhd::RungeKutta& method, int nSteps)
{
    const auto nStages = int(method.stages.size());
    const double dt = 1.0 / nSteps;
    double u = 1;
    for (int step = 0; step < nSteps; ++step)
    {
        double du[rhd::maxStages + 1] = {}, elapsed[rhd::maxStages + 1] = {};
        for (int i = 0; i < nStages; ++i)
        {
            const double rate =
                -std::pow(u + du[i], 2) * std::cos(step * dt + elapsed[i]);
            du[i + 1] = method.increment(i, du, dt * rate);
            elapsed[i + 1] = method.increment(i, elapsed, dt);
        }
        EXPECT_NEAR(elapsed[nStages] / dt, 1, 1e-14) << method.name;
        u += du[nStages];
    }
    return std::abs(u - 1 / (1 + std::sin(1.0)));
}

//- The least value in any stage of one step of upwind advection
//  of a unit spike
double leastAfterUpwindStep(const rhd::RungeKutta& method, double courant)
{
    constexpr int nCells = rhd::maxStages + 2;
    const auto nStages = int(method.stages.size());
    double du[nCells][rhd::maxStages + 1] = {};
    const auto u = [&](int cell, int i) { return (cell == 1) + du[cell][i]; };
    double least = 0;
    for (int i = 0; i < nStages; ++i)
    {
        for (int cell = 1; cell < nCells; ++cell)
        {
            du[cell][i + 1] = method.increment(
                i, du[cell], courant * (u(cell - 1, i) - u(cell, i)));
            least = std::min(least, u(cell, i + 1));
        }
    }
    return least;
}

//- The order and the published SSP coefficient
std::array<double, 2> published(const rhd::RungeKutta& method)
{
    const std::map<std::string, std::array<double, 2>> table{
        {"Euler", {1, 1}},
        {"SSPRK2", {2, 1}},
        {"SSPRK3", {3, 1}},
        {"SSPRK43", {3, 2}},
        {"SSPRK54", {4, 1.508}}};
    return table.at(method.name);
}

} // namespace

TEST(RungeKutta, ReachTheirOrders)
{
    for (const rhd::RungeKutta& method : rhd::rungeKuttaMethods())
    {
        EXPECT_NEAR(std::log2(integrationError(method, 64)
                              / integrationError(method, 128)),
                    published(method)[0], 0.05)
            << method.name;
    }
}

TEST(RungeKutta, KeepPositivityUpToTheirSSPCoefficients)
{
    for (const rhd::RungeKutta& method : rhd::rungeKuttaMethods())
    {
        const double limit = published(method)[1];
        EXPECT_GT(leastAfterUpwindStep(method, limit), -1e-14) << method.name;
        EXPECT_LT(leastAfterUpwindStep(method, 1.5 * limit), -1e-3)
            << method.name;
    }
}
