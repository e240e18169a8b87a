// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/reconstruction/Roughness.H"

#include <gtest/gtest.h>

namespace
{

//- R of the parabola through three averages on a line, probed by the next two
template<class Function>
double roughnessOnALine(const Function& average)
{
    using rhd::Pack;
    const auto change = [&](int i) { return average(i) - average(0); };
    const Pack difference[2][1] = {{change(-2)}, {change(2)}};
    const Pack rows[2][1] = {{(change(1) - change(-1)) / 2},
                             {(change(1) + change(-1)) / 2}};
    const int places[] = {0, 1};
    const Pack basis[] = {-2.0, 4.0, 2.0, 4.0};
    const rhd::ScalarGauge gauge{0.0};
    rhd::Roughness<rhd::ScalarGauge> roughness(gauge);
    rhd::NoLookahead idle;
    roughness.probe<2>({2, places, basis}, difference, rows, idle);
    return roughness.largest()[0];
}

} // namespace

TEST(Roughness, AWaveOfSixteenCellsIsSmoothAtEveryPhase)
{
    for (int k = 0; k < 100; ++k)
    {
        const auto wave = [&](int i)
        { return std::sin(M_PI / 8 * i + 0.0628 * k); };
        EXPECT_LT(roughnessOnALine(wave), rhd::givingWay.low) << k;
    }
}

TEST(Roughness, AJumpOfAnySizeIsAFront)
{
    for (const double size : {1e-100, 1.0, -1e100})
    {
        for (const double place : {-1.5, -0.5, 0.5, 1.5})
        {
            const auto jump = [&](int i) { return i > place ? size : 0; };
            EXPECT_GT(roughnessOnALine(jump), 10 * rhd::givingWay.high);
        }
    }
    const auto smeared = [](int i) { return std::tanh(0.5 * i); };
    EXPECT_GT(roughnessOnALine(smeared), rhd::givingWay.high);
    EXPECT_EQ(roughnessOnALine([](int) { return 0.0; }), 0);
}
