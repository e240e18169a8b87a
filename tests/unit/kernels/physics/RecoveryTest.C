// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "sampling.H"

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace
{

using rhd::RecoveryMethod;

constexpr double roundoff = 0x1p-53;

struct RecoveryRow
{
    double gamma, D, mx, my, E, rho, vx, vy, p, condition;
};

std::vector<RecoveryRow> recoveryRows()
{
    std::ifstream file("tests/data/recovery.csv");
    std::vector<RecoveryRow> rows;
    for (std::string line; std::getline(file, line);)
    {
        std::replace(line.begin(), line.end(), ',', ' ');
        RecoveryRow r{};
        if (std::istringstream(line) >> r.gamma >> r.D >> r.mx >> r.my >> r.E
            >> r.rho >> r.vx >> r.vy >> r.p >> r.condition)
        {
            rows.push_back(r);
        }
    }
    return rows;
}

//- The largest error of p on the table, in units of cond_p 2^-53
double worstOnTable(RecoveryMethod method)
{
    const std::vector<RecoveryRow> rows = recoveryRows();
    EXPECT_EQ(rows.size(), 400U);
    double worst = 0;
    for (const RecoveryRow& r : rows)
    {
        const double U[] = {r.D, r.E, r.mx, r.my};
        rhd::Thermo<double> t{};
        t.set<2>(U);
        rhd::EquationOfState(rhd::IdealGas{r.gamma}, method).recover(&t, 1);
        const auto row = &r - rows.data();
        EXPECT_TRUE(t.p > 0 && t.rho() > 0 && t.invGammaSqr > 0
                    && std::hypot(r.mx, r.my) * t.invW < 1)
            << "row " << row;
        const double unit = r.condition * roundoff;
        if (r.condition < 1e15)
        {
            worst = std::max(worst, std::abs(t.p / r.p - 1) / unit);
            const double error = std::max({std::abs(t.rho() / r.rho - 1),
                                           std::abs(r.mx * t.invW - r.vx),
                                           std::abs(r.my * t.invW - r.vy)});
            EXPECT_LE(error, 100 * unit) << "row " << row;
        }
    }
    std::printf("Recovery method %d: at most %.1f cond_p 2^-53\n", int(method),
                worst);
    return worst;
}

std::vector<RecoveryMethod> methodsFor(const sampling::Law& law)
{
    if (std::holds_alternative<rhd::IdealGas>(law))
    {
        return {RecoveryMethod::Newton, RecoveryMethod::bisection,
                RecoveryMethod::fixedPoint, RecoveryMethod::hybrid};
    }
    return {RecoveryMethod::Newton, RecoveryMethod::bisection};
}

//- What one rounding of E does to p, relatively
double pressureNoise(const sampling::Flow& flow)
{
    const double W = flow.lorentz();
    const auto* ideal = std::get_if<rhd::IdealGas>(&flow.law);

    // With gamma = 2, p grows as the root of g in a hot gas
    const double stiff = ideal && ideal->gamma == 2 ? W * W : 1;
    return roundoff * stiff * flow.conserved()[rhd::iE] / flow.p;
}

} // namespace

TEST(Recovery, NewtonIsBackwardStableOnTheTable)
{
    EXPECT_LE(worstOnTable(RecoveryMethod::Newton), 20);
}

TEST(Recovery, ThePapersAlgorithmsConvergeOnTheTable)
{
    EXPECT_LE(worstOnTable(RecoveryMethod::bisection), 20);
    EXPECT_LE(worstOnTable(RecoveryMethod::fixedPoint), 20);
    EXPECT_LE(worstOnTable(RecoveryMethod::hybrid), 20);
}

TEST(Recovery, EveryGasReturnsItsPrimitives)
{
    sampling::Random random;
    for (const sampling::Law& law : sampling::laws())
    {
        for (int i = 0; i < 3000; ++i)
        {
            const sampling::Flow flow = random.flow(law, 3, {60, 10, 4});
            const double tolerance = 40 * pressureNoise(flow);
            if (tolerance > 0.1)
            {
                continue;
            }
            for (const RecoveryMethod method : methodsFor(law))
            {
                const rhd::EquationOfState eos(law, method);
                rhd::Thermo<double> t{};
                t.set<3>(flow.conserved().data());
                eos.recover(&t, 1);
                const double csSqr = eos.soundSpeedSqr(flow.p / flow.rho);
                const auto error = std::max<sampling::real>(
                    {std::abs(t.p / flow.p - 1), std::abs(t.csSqr / csSqr - 1),
                     std::abs(t.rho() / flow.rho - 1)});
                ASSERT_LE(error, tolerance)
                    << "law " << law.index() << ", method " << int(method)
                    << ", theta " << flow.p / flow.rho << ", W "
                    << flow.lorentz();
            }
        }
    }
}

TEST(Recovery, StatesAtTheEdgeOfPrecisionStayPhysical)
{
    sampling::Random random;
    for (const sampling::Law& law : sampling::laws())
    {
        for (int i = 0; i < 1000; ++i)
        {
            // A gas with no heat at all, or with a random few ulps of it
            const double D = random.decades(-50, 50);
            const double m = D * random.decades(-10, 10);
            double U[] = {D, std::hypot(D, m) * (1 + i % 16 * rhd::ulp), m};
            const double before = U[rhd::iE];
            rhd::repairRoundoff<1>(U);
            ASSERT_NEAR(U[rhd::iE] / before, 1, 16 * rhd::ulp);
            ASSERT_TRUE(rhd::admissible<1>(U, rhd::averageMargin * U[rhd::iE]));
            for (const RecoveryMethod method : methodsFor(law))
            {
                rhd::Thermo<double> t{};
                t.set<1>(U);
                rhd::EquationOfState(law, method).recover(&t, 1);
                ASSERT_TRUE(t.p > 0 && t.rho() > 0 && m * t.invW < 1
                            && t.csSqr > 0 && t.csSqr <= 1 + 4 * rhd::ulp)
                    << "law " << law.index() << ", method " << int(method)
                    << ", m/D " << m / D << ", cs^2 - 1 " << t.csSqr - 1;
            }
        }
    }
}

TEST(Recovery, OnlyRoundoffIsRepaired)
{
    for (const double E : {5 * (1 - 1e-13), 5 * (1 + 1e-13), -5.0})
    {
        double U[] = {3, E, 4};
        EXPECT_FALSE(rhd::repairRoundoff<1>(U));
        EXPECT_EQ(U[rhd::iE], E);
        EXPECT_EQ(rhd::admissible<1>(U, 0.0), E > 5);
    }
    const double negative[] = {-3, 6, 4}, undefined[] = {3, NAN, 4};
    EXPECT_FALSE(rhd::admissible<1>(negative, 0.0));
    EXPECT_FALSE(rhd::admissible<1>(undefined, 0.0));
}

TEST(Recovery, PacksAgreeWithScalarsWhateverTheirOtherLanes)
{
    // Not a whole number of batches
    constexpr int nPacks = 23;
    sampling::Random random;
    for (const sampling::Law& law : sampling::laws())
    {
        for (const RecoveryMethod method : methodsFor(law))
        {
            const rhd::EquationOfState eos(law, method);
            std::vector<sampling::Flow> flows;
            std::vector<rhd::Thermo<rhd::Pack>> packs(nPacks);
            const auto unsolved = [&](int k)
            {
                rhd::Thermo<double> t{};
                t.set<3>(flows[k].conserved().data());
                return t;
            };
            for (int k = 0; k < nPacks * rhd::lanes; ++k)
            {
                flows.push_back(random.flow(law, 3, {10, 5, 1.5}));
                sampling::setLane(packs[k % nPacks], k / nPacks, unsolved(k));
            }
            eos.recover(packs.data(), nPacks);
            for (int k = 0; k < nPacks * rhd::lanes; ++k)
            {
                rhd::Thermo<double> t = unsolved(k);
                rhd::Thermo<rhd::Pack> alone{};
                for (int i = 0; i < rhd::lanes; ++i)
                {
                    sampling::setLane(alone, i, t);
                }
                eos.recover(&t, 1);
                eos.recover(&alone, 1);
                const double p = packs[k % nPacks].p[k / nPacks];
                ASSERT_EQ(p, double(alone.p[0]));
                ASSERT_NEAR(p / t.p, 1, 40 * pressureNoise(flows[k]));
            }
        }
    }
}
