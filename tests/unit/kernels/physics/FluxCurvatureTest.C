// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/physics/FluxCurvature.H"
#include "kernels/physics/EquationOfState.H"
#include "kernels/stepping/FluxCorrection.H"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace
{

using State = std::array<double, rhd::maxVariables>;
using rhd::iD, rhd::iE, rhd::iM;

rhd::Thermo<double> recovered(const rhd::EquationOfState& eos, const State& U)
{
    rhd::Thermo<double> t{};
    t.set<3>(U.data());
    eos.recover(&t, 1);
    return t;
}

//- Along x, at U + factor dU
State flux(const rhd::EquationOfState& eos, State U, const State& dU,
           double factor)
{
    for (int v = 0; v < rhd::maxVariables; ++v)
    {
        U[v] += factor * dU[v];
    }
    const rhd::Thermo<double> t = recovered(eos, U);
    const double vx = U[iM] * t.invW;
    return {U[iD] * vx, U[iM], U[iM] * vx + t.p, U[iM + 1] * vx,
            U[iM + 2] * vx};
}

void compareWithDifferences(const rhd::EquationOfState& eos, const State& U,
                            const State& dU)
{
    constexpr double step = 1e-3;
    const rhd::Thermo<double> t = recovered(eos, U);
    const rhd::FluxCurvature<3, double> curvature(U.data(), t);
    const double softening = eos.softening(t.p / t.rho());
    const auto change = curvature.variation(dU.data(), &softening);
    rhd::FluxCurvature<3, double>::Covariances sums;
    curvature.count<false>(change, change.v[0], sums);
    State second{}, first{};
    const double P =
        curvature.gain(sums, curvature.velocity()[0], second.data());
    second[iM] += P;
    const double x[] = {1, 0, 0};
    curvature.addLinear<3>(dU.data(), x, first.data());

    const State low = flux(eos, U, dU, -step), high = flux(eos, U, dU, step);
    const State middle = flux(eos, U, dU, 0);
    for (int v = 0; v < rhd::maxVariables; ++v)
    {
        EXPECT_NEAR(first[v], (high[v] - low[v]) / (2 * step), 1e-6 * U[iE]);
        EXPECT_NEAR(second[v],
                    ((high[v] + low[v]) / 2 - middle[v]) / (step * step),
                    1e-6 * U[iE]);
    }
}

} // namespace

TEST(FluxCurvature, MatchesFiniteDifferencesInEveryGas)
{
    std::mt19937 random(3);
    std::uniform_real_distribution<double> any(-1, 1);
    for (const rhd::EquationOfState::Law& law :
         {rhd::EquationOfState::Law(rhd::IdealGas{1.4}),
          rhd::EquationOfState::Law(rhd::TaubMathewsGas{}),
          rhd::EquationOfState::Law(rhd::RyuGas{})})
    {
        for (int i = 0; i < 50; ++i)
        {
            State U{1, 0, 2 * any(random), any(random), any(random)}, dU{};
            U[iE] =
                std::sqrt(1 + rhd::dot<3>(&U[iM], &U[iM])) + 1.2 + any(random);
            std::generate(dU.begin(), dU.end(),
                          [&] { return 0.3 * any(random); });
            compareWithDifferences(rhd::EquationOfState(law), U, dU);
        }
    }
}

TEST(FluxCorrection, IsCutToWhatBothSidesCanBear)
{
    std::mt19937 random(4);
    std::uniform_real_distribution<double> any(-1, 1);
    for (int i = 0; i < 1000; ++i)
    {
        const double size = std::pow(10, 3 * any(random) - 2);
        rhd::RiemannProblem<double> r{
            {{1, 3, 2}, {0.1, 0.3, -0.1}}, {}, 0, {}, 0.7};
        const double C[] = {size * any(random), 0, size * any(random)};
        rhd::correctFlux<1>(r, C);
        EXPECT_TRUE(size > 1e-3 || (r.F[iD] == C[iD] && r.F[iM] == C[iM]));
        for (const int s : {0, 1})
        {
            double left[3];
            for (int v = 0; v < 3; ++v)
            {
                left[v] = (1 + 1e-9) * r.speed * r.U[s][v]
                          + (2 * s - 1) * rhd::correctionCover * r.F[v];
            }
            EXPECT_TRUE(rhd::admissible<1>(left, 0.0));
        }
    }
}
