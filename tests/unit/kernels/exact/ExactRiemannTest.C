// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/ExactRiemann.H"

#include "referenceGases.H"

#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <random>
#include <sstream>

namespace
{

using Row = std::map<std::string, std::string>;

std::vector<Row> referenceRows()
{
    std::ifstream file("tests/data/riemann_star.csv");
    std::vector<std::string> columns;
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);)
    {
        if (line.empty() || line[0] == '#')
        {
            continue;
        }
        std::istringstream cells(line);
        Row row;
        const bool isHeader = columns.empty();
        for (std::string cell; std::getline(cells, cell, ',');)
        {
            if (isHeader)
            {
                columns.push_back(cell);
            }
            else
            {
                row.emplace(columns.at(row.size()), cell);
            }
        }
        if (!isHeader)
        {
            rows.push_back(row);
        }
    }
    return rows;
}

rhd::PlanarState startState(const Row& row, const std::string& side)
{
    return {std::stod(row.at("rho" + side)), std::stod(row.at("vx" + side)),
            std::stod(row.at("vt" + side)), std::stod(row.at("p" + side))};
}

void expectWave(const rhd::ExactRiemann::Wave& wave, const Row& row,
                const std::string& side)
{
    const std::map<std::string, double> found{
        {"p_star", wave.star.p},
        {"vx_star", wave.star.vn},
        {"rho_star" + side, wave.star.rho},
        {"vt_star" + side, wave.star.vt},
        {"head" + side, wave.head},
        {"tail" + side, wave.tail}};
    for (const auto& [column, value] : found)
    {
        const double exact = std::stod(row.at(column));
        EXPECT_NEAR(value, exact, 1e-10 * std::abs(exact)) << column;
    }
    EXPECT_EQ(wave.isShock, row.at("wave" + side) == "shock");
}

rhd::PlanarState randomState(std::mt19937& random)
{
    std::uniform_real_distribution<double> unit(-1, 1);
    const double vn = 0.95 * unit(random);
    return {std::pow(10, 2 * unit(random)), vn,
            0.95 * std::sqrt(1 - vn * vn) * unit(random),
            std::pow(10, 3 * unit(random))};
}

// A shock meets the jump conditions. So do close rays of a fan, to third order
// in their distance, and its edges join the states beside it.
void expectWeakSolution(const rhd::GasLaw& gas, const rhd::ExactRiemann& exact,
                        const rhd::ExactRiemann::Wave& wave,
                        const rhd::PlanarState& ahead)
{
    if (wave.isShock)
    {
        EXPECT_LT(reference::jumpResidual(gas, ahead, wave.star, wave.head),
                  1e-10);
        return;
    }
    const double width = wave.tail - wave.head;
    const auto at = [&](double share)
    { return exact.sample(wave.head + share * width); };
    for (const double share : {0.01, 0.3, 0.7})
    {
        EXPECT_LT(reference::jumpResidual(gas, at(share - 1e-5),
                                          at(share + 1e-5),
                                          wave.head + share * width),
                  1e-9);
    }
    EXPECT_NEAR(at(1e-10).p / ahead.p, 1, 1e-4);
    EXPECT_NEAR(at(1 - 1e-10).vn, wave.star.vn, 1e-6);
}

} // namespace

TEST(ExactRiemann, matchesTheHighPrecisionTable)
{
    const std::vector<Row> rows = referenceRows();
    ASSERT_EQ(rows.size(), 17U);
    for (const Row& row : rows)
    {
        SCOPED_TRACE(row.at("name"));
        const rhd::ExactRiemann exact(
            reference::idealGas(std::stod(row.at("gamma"))),
            startState(row, "_l"), startState(row, "_r"));
        expectWave(exact.leftWave(), row, "_l");
        expectWave(exact.rightWave(), row, "_r");
    }
}

TEST(ExactRiemann, solvesTheConservationLawForRandomDataAndGases)
{
    std::mt19937 random(1);
    for (const rhd::GasLaw& gas : reference::gases())
    {
        for (int i = 0; i < 40; ++i)
        {
            const rhd::PlanarState left = randomState(random);
            const rhd::PlanarState right = randomState(random);
            const rhd::ExactRiemann exact(gas, left, right);
            expectWeakSolution(gas, exact, exact.leftWave(), left);
            expectWeakSolution(gas, exact, exact.rightWave(), right);
            if (!exact.hasVacuum())
            {
                EXPECT_NEAR(exact.leftWave().star.vn, exact.rightWave().star.vn,
                            1e-12);
            }
        }
    }
}

TEST(ExactRiemann, partingStreamsLeaveVacuumAtTheEscapeSpeed)
{
    const double gamma = 5.0 / 3;
    const rhd::GasLaw gas = reference::idealGas(gamma);
    const rhd::ExactRiemann exact(gas, {1, -0.9, 0, 0.01}, {1, 0.9, 0, 0.01});

    // From the Riemann invariant of the ideal gas
    const double a = std::sqrt(gamma - 1);
    const double cs = std::sqrt(gas.soundSpeedSquared(0.01));
    const double edge = std::tanh(std::atanh(0.9) - 2 / a * std::atanh(cs / a));

    ASSERT_TRUE(exact.hasVacuum());
    EXPECT_NEAR(exact.rightWave().tail, edge, 1e-10);
    EXPECT_NEAR(exact.leftWave().tail, -edge, 1e-10);
    EXPECT_EQ(exact.sample(0.99 * edge).rho, 0);
    EXPECT_GT(exact.sample(1.01 * edge).rho, 0);
}

TEST(ExactRiemann, aLoneContactMovesWithTheGas)
{
    const rhd::ExactRiemann exact(reference::idealGas(1.4), {1, 0.5, 0.3, 2},
                                  {7, 0.5, -0.6, 2});
    EXPECT_NEAR(exact.sample(0.499).rho, 1, 1e-13);
    EXPECT_NEAR(exact.sample(0.499).vt, 0.3, 1e-13);
    EXPECT_NEAR(exact.sample(0.501).rho, 7, 1e-13);
    EXPECT_NEAR(exact.sample(0.501).vt, -0.6, 1e-13);
}

TEST(ExactRiemann, slowColdGasGivesSodsSolution)
{
    const double v = 1e-8;
    const rhd::ExactRiemann exact(reference::idealGas(1.4), {1, 0, 0, v * v},
                                  {0.125, 0, 0, 0.1 * v * v});
    EXPECT_NEAR(exact.leftWave().star.p / (v * v), 0.30313, 1e-5);
    EXPECT_NEAR(exact.leftWave().star.vn / v, 0.92745, 1e-5);
    EXPECT_NEAR(exact.rightWave().star.rho, 0.26557, 1e-5);
}

TEST(ExactRiemann, coldStreamsAtLorentzFactor1000MeetTheStrongShockLimit)
{
    const double W = 1000;
    const double v = std::sqrt(1 - 1 / (W * W));
    const rhd::ExactRiemann exact(reference::idealGas(4.0 / 3),
                                  {1, v, 0, 1e-12}, {1, -v, 0, 1e-12});
    EXPECT_NEAR(exact.sample(0).rho / (4 * W + 3), 1, 1e-9);
    EXPECT_NEAR(exact.rightWave().head, W * v / (3 * (W + 1)), 1e-9);
}
