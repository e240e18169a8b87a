// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/Visitor.H"
#include "kernels/stepping/Shares.H"

#include <gtest/gtest.h>

#include <random>

namespace
{

//- The stages of u' = u^2 from u, and the result
std::vector<double> stagesOf(const rhd::RungeKutta& method, double u, double dt)
{
    std::vector<double> increments{0};
    for (int i = 0; i < int(method.stages.size()); ++i)
    {
        const double rate = rhd::square(u + increments[i]);
        increments.push_back(method.increment(i, increments.data(), dt * rate));
    }
    for (double& stage : increments)
    {
        stage += u;
    }
    return increments;
}

//- The most by which a blend misses the stage that the reader's step would give
double blendError(const rhd::RungeKutta& method, const rhd::Ticks& ticks,
                  int home, int reader, double dt)
{
    const auto stepOf = [&](int level) { return dt / ticks.stepsOf(level); };
    const double start = dt * ticks.now / ticks.count();
    const auto own = stagesOf(method, 1, stepOf(home));
    const auto wanted = stagesOf(method, 1 / (1 - start), stepOf(reader));
    double error = 0;
    for (int i = 0; i < int(method.stages.size()); ++i)
    {
        const auto b = rhd::StageBlend::of(method, ticks, home, reader, i);
        const double found =
            1 + b.first * (own[1] - 1) + b.second * (own[b.stage] - 1);
        error = std::max(error, std::abs(found - wanted[i]));
    }
    return error;
}

} // namespace

TEST(Visitor, HasTheReadersStagesToThirdOrder)
{
    for (const rhd::RungeKutta& method : rhd::rungeKuttaMethods())
    {
        for (const auto& [now, home, reader] :
             {std::array{0, 0, 1}, {0, 1, 0}, {0, 2, 0}, {2, 0, 1}, {3, 0, 2}})
        {
            const rhd::Ticks ticks{{0, 1, 2}, now};
            const double bound = method.stages.size() > 1 ? 1e-9 : 1e-6;
            EXPECT_LT(blendError(method, ticks, home, reader, 1e-3), bound)
                << method.name << ' ' << now << ' ' << home << ' ' << reader;
        }
    }
}

TEST(Visitor, IsAdmissibleAndBoundedWhateverTheStages)
{
    const rhd::Records records{2, 2, 2, false};
    const rhd::Range bounds[] = {{0, 1}, {0, 1}};
    std::mt19937 random(7);
    std::uniform_real_distribution<double> unit(0, 1);
    const auto decades = [&] { return std::pow(10, 8 * unit(random) - 4); };
    for (int i = 0; i < 2000; ++i)
    {
        double u[3][6], result[6];
        for (double* U : u)
        {
            const double D = decades(), m = decades(), s = unit(random);
            const double E = std::hypot(D, m) * (1 + 1e-4 * decades());
            const double record[] = {D, E, 0.6 * m, -0.8 * m, D * s, D - D * s};
            std::copy_n(record, 6, U);
        }
        const double* stages[] = {u[0], u[1], u[2]};
        rhd::blendStages(records, {2, -1, 4, 1}, stages, unit(random), bounds,
                         result);
        const rhd::Range lenient[] = {{-1e-9, 1 + 1e-9}, {-1e-9, 1 + 1e-9}};
        ASSERT_TRUE(rhd::admissibleAverage(rhd::gasOf(records, result)));
        ASSERT_TRUE(rhd::tracersWithin(records, result, lenient));
        ASSERT_NEAR((result[4] + result[5]) / result[rhd::iD], 1, 1e-6);
    }
}
