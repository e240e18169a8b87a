// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/reconstruction/PCP.H"
#include "../physics/sampling.H"

#include <gtest/gtest.h>

namespace
{

constexpr int nValues = rhd::maxVariables;
constexpr int nPoints = 7;

//- An average, and deviations from it that add up to zero
struct LimiterCell
{
    sampling::Conserved mean;
    double deviation[nPoints][nValues] = {};

    //- The deviations are up to `size` times D or E
    LimiterCell(sampling::Random& random, const sampling::Decades& range,
                double size)
        : mean(random.flow(rhd::IdealGas{5.0 / 3}, 3, range).conserved())
    {
        for (int v = 0; v < nValues; ++v)
        {
            const double unit = size * mean[v == rhd::iD ? rhd::iD : rhd::iE];
            for (int q = 1; q < nPoints; ++q)
            {
                deviation[q][v] = unit * random.uniform();
                deviation[0][v] -= deviation[q][v];
            }
        }
    }

    [[gnu::noinline]] double limit()
    {
        return rhd::limit<3>(mean.data(), deviation, nPoints);
    }

    sampling::Conserved at(int q) const
    {
        sampling::Conserved U = mean;
        for (int v = 0; v < nValues; ++v)
        {
            U[v] += deviation[q][v];
        }
        return U;
    }
};

} // namespace

TEST(PCP, PointsBecomeAdmissibleAndTheAverageIsUnchanged)
{
    sampling::Random random;
    int nLimited = 0;
    for (int i = 0; i < 20000; ++i)
    {
        LimiterCell cell(random, sampling::extreme, random.decades(-14, 14));
        const LimiterCell before = cell;
        const double theta = cell.limit();
        ASSERT_TRUE(theta >= 0 && theta <= 1);
        nLimited += theta < 1;
        for (int v = 0; v < nValues; ++v)
        {
            double sum = 0, size = 0;
            for (const auto& deviation : cell.deviation)
            {
                sum += deviation[v];
                size += std::abs(deviation[v]);
            }
            ASSERT_LE(std::abs(sum), 1e-14 * size);
        }
        for (int q = 0; q < nPoints; ++q)
        {
            const sampling::Conserved U = cell.at(q);
            ASSERT_TRUE(U[rhd::iD] > 0 && sampling::margin(U) > 0) << i;
            ASSERT_DOUBLE_EQ(cell.deviation[q][rhd::iD],
                             theta * before.deviation[q][rhd::iD]);
        }
    }
    EXPECT_GT(nLimited, 10000);
}

TEST(PCP, LeavesAdmissiblePointsAlone)
{
    sampling::Random random;
    for (int i = 0; i < 1000; ++i)
    {
        LimiterCell cell(random, sampling::moderate, 1e-5);
        const LimiterCell before = cell;
        ASSERT_EQ(cell.limit(), 1);
        for (int q = 0; q < nPoints; ++q)
        {
            ASSERT_EQ(cell.at(q), before.at(q));
        }
    }
}

TEST(PCP, CutsNoMoreThanItMust)
{
    // At rest g = E - D is linear, so the factors are known
    const double mean[] = {2, 10, 0};
    double thin[][3] = {{-8, 0, 0}, {8, 1, 0}};
    EXPECT_NEAR(rhd::limit<1>(mean, thin, 2), 0.25, 1e-7);
    EXPECT_EQ(thin[1][rhd::iE], 1);
    double cold[][3] = {{0, -40, 0}, {1, 40, 0}};
    EXPECT_NEAR(rhd::limit<1>(mean, cold, 2), 0.2, 1e-7);
    EXPECT_NEAR(cold[1][rhd::iE], 8, 1e-6);
}

TEST(PCP, HasNoScale)
{
    sampling::Random random;
    for (int i = 0; i < 1000; ++i)
    {
        LimiterCell cell(random, sampling::extreme, random.decades(-6, 2));
        LimiterCell scaled = cell;
        const double factor = i % 2 ? 0x1p200 : 0x1p-200;
        for (int v = 0; v < nValues; ++v)
        {
            scaled.mean[v] *= factor;
            for (auto& deviation : scaled.deviation)
            {
                deviation[v] *= factor;
            }
        }
        ASSERT_EQ(scaled.limit(), cell.limit());
    }
}

TEST(PCP, PacksAgreeWithScalars)
{
    sampling::Random random;
    for (int trial = 0; trial < 200; ++trial)
    {
        rhd::Pack mean[nValues] = {}, deviation[nPoints][nValues] = {};
        std::vector<LimiterCell> cells;
        for (int i = 0; i < rhd::lanes; ++i)
        {
            cells.emplace_back(random, sampling::moderate,
                               random.decades(-4, 1));
            for (int k = 0; k < nPoints * nValues; ++k)
            {
                const int q = k / nValues, v = k % nValues;
                mean[v][i] = cells[i].mean[v];
                deviation[q][v][i] = cells[i].deviation[q][v];
            }
        }
        const rhd::Pack theta = rhd::limit<3>(mean, deviation, nPoints);
        for (int i = 0; i < rhd::lanes; ++i)
        {
            ASSERT_NEAR(theta[i], cells[i].limit(), 1e-11);
            for (int k = 0; k < nPoints * nValues; ++k)
            {
                const int q = k / nValues, v = k % nValues;
                ASSERT_NEAR(deviation[q][v][i], cells[i].deviation[q][v],
                            1e-11 * cells[i].mean[rhd::iE]);
            }
        }
    }
}

TEST(PCP, TracersEndWithinTheirBounds)
{
    sampling::Random random;
    for (int i = 0; i < 1000; ++i)
    {
        const double mean = i % 5 ? random.uniform(-1, 2) : 2;
        const double deviation = i % 7 ? random.uniform(-4, 4) : 0;
        const double theta = rhd::tracerLimit(mean, deviation, -1, 2);
        ASSERT_NEAR(mean + theta * deviation,
                    std::min(std::max(mean + deviation, -1.0), 2.0), 1e-15);
        ASSERT_EQ(rhd::tracerLimit<rhd::Pack>(mean, deviation, -1, 2)[0],
                  theta);
    }
}
