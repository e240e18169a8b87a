// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/reconstruction/HeatLimiter.H"
#include "../physics/sampling.H"

#include <gtest/gtest.h>

namespace
{

constexpr int nHeatPoints = 4;
constexpr double heatShares[nHeatPoints] = {0.1, 0.15, 0.125, 0.125};

//- An average, the deviations at its points, and that of the remainder
struct HeatCell
{
    sampling::Conserved mean;
    double deviation[nHeatPoints + 1][rhd::maxVariables] = {};

    HeatCell(sampling::Random& random, const sampling::Decades& range,
             double size)
        : mean(random.flow(rhd::IdealGas{5.0 / 3}, 3, range).conserved())
    {
        for (int v = 0; v < rhd::maxVariables; ++v)
        {
            const double unit = size * mean[v == rhd::iD ? rhd::iD : rhd::iE];
            for (int q = 0; q < nHeatPoints; ++q)
            {
                deviation[q][v] = unit * random.uniform();
                deviation[nHeatPoints][v] -= heatShares[q] * deviation[q][v];
            }
        }
    }

    [[gnu::noinline]] double limit(double smoothness)
    {
        return rhd::limitWithHeat<3>(mean.data(), deviation, heatShares,
                                     nHeatPoints, smoothness);
    }

    sampling::Conserved at(int q) const
    {
        sampling::Conserved U = mean;
        for (int v = 0; v < rhd::maxVariables; ++v)
        {
            U[v] += deviation[q][v];
        }
        return U;
    }
};

//- A cold gas of unit density, whose velocity runs from -0.01 to 0.01. The
//  average has the heat of that spread, and the end points lack `debt`.
struct ColdLine
{
    double mean[3] = {1, 1 + 1e-4 / 6, 0};
    double deviation[3][3];
    double theta;

    ColdLine(double debt, double smoothness)
    {
        const double shares[] = {1.0 / 6, 1.0 / 6};
        const double dE = std::sqrt(1 + 1e-4) - debt - mean[rhd::iE];
        const double given[3][3] = {
            {0, dE, -0.01}, {0, dE, 0.01}, {0, -dE / 3, 0}};
        std::copy_n(given[0], 9, deviation[0]);
        theta = rhd::limitWithHeat<1>(mean, deviation, shares, 2, smoothness);
    }
};

} // namespace

TEST(HeatLimiter, StatesBecomeAdmissibleAndTheAverageIsUnchanged)
{
    sampling::Random random;
    int nLimited = 0;
    for (int i = 0; i < 20000; ++i)
    {
        HeatCell cell(random, sampling::extreme, random.decades(-14, 6));
        nLimited += cell.limit(i % 2) < 1;
        for (int v = 0; v < rhd::maxVariables; ++v)
        {
            double sum = cell.deviation[nHeatPoints][v];
            for (int q = 0; q < nHeatPoints; ++q)
            {
                sum += heatShares[q] * cell.deviation[q][v];
            }
            ASSERT_LE(std::abs(sum),
                      1e-14 * cell.mean[v == rhd::iD ? v : rhd::iE])
                << i;
        }
        for (int q = 0; q <= nHeatPoints; ++q)
        {
            const sampling::Conserved U = cell.at(q);
            ASSERT_TRUE(U[rhd::iD] > 0 && sampling::margin(U) > 0) << i;
        }
    }
    EXPECT_GT(nLimited, 5000);
}

TEST(HeatLimiter, LeavesAPositiveDensityAlone)
{
    sampling::Random random;
    int nLimited = 0;
    for (int i = 0; i < 2000; ++i)
    {
        HeatCell cell(random, sampling::moderate, 0.5);
        const HeatCell before = cell;
        nLimited += cell.limit(1) < 1;
        for (int q = 0; q <= nHeatPoints; ++q)
        {
            ASSERT_EQ(cell.deviation[q][rhd::iD], before.deviation[q][rhd::iD]);
        }
    }
    EXPECT_GT(nLimited, 500);
}

TEST(HeatLimiter, TakesFromTheSpreadOnlyWhatTheHeatCannotPayFor)
{
    const ColdLine paid(1e-6, 0);
    EXPECT_EQ(paid.theta, 1);
    EXPECT_EQ(paid.deviation[1][rhd::iM], 0.01);

    // In a smooth cell the spread narrows with the debt, over its own worth
    const ColdLine damped(1e-6, 1);
    EXPECT_NEAR(1 - damped.theta, rhd::dampingShare * 1e-6 / 5e-5, 1e-6);
}

TEST(HeatLimiter, PacksAgreeWithScalars)
{
    sampling::Random random;
    for (int trial = 0; trial < 200; ++trial)
    {
        constexpr int nValues = rhd::maxVariables;
        rhd::Pack mean[nValues] = {}, deviation[nHeatPoints + 1][nValues] = {};
        std::vector<HeatCell> cells;
        for (int i = 0; i < rhd::lanes; ++i)
        {
            cells.emplace_back(random, sampling::moderate,
                               random.decades(-4, 1));
            for (int k = 0; k < (nHeatPoints + 1) * nValues; ++k)
            {
                const int q = k / nValues, v = k % nValues;
                mean[v][i] = cells[i].mean[v];
                deviation[q][v][i] = cells[i].deviation[q][v];
            }
        }
        rhd::Pack shares[nHeatPoints];
        std::copy_n(heatShares, nHeatPoints, shares);
        const rhd::Pack theta = rhd::limitWithHeat<3, rhd::Pack>(
            mean, deviation, shares, nHeatPoints, 1.0);
        for (int i = 0; i < rhd::lanes; ++i)
        {
            ASSERT_NEAR(theta[i], cells[i].limit(1), 1e-10);
        }
    }
}
