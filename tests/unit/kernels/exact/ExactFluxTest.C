// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/exact/ExactFlux.H"
#include "kernels/exact/ExactRiemann.H"

#include "referenceGases.H"

#include <gtest/gtest.h>

#include <random>

namespace
{

using namespace rhd;

struct Gas
{
    EquationOfState eos;
    GasLaw law;
};

std::vector<Gas> gases()
{
    const EquationOfState ryu(RyuGas{});
    return {{EquationOfState(IdealGas{4.0 / 3}), reference::idealGas(4.0 / 3)},
            {EquationOfState(IdealGas{5.0 / 3}), reference::idealGas(5.0 / 3)},
            {EquationOfState(TaubMathewsGas{}), reference::taubMathews()},
            {ryu,
             {[=](double t) { return ryu.eta(t); },
              [=](double t) { return ryu.soundSpeedSqr(t); },
              [=](double t) { return ryu.entropy(1, t); }}}};
}

// The problems are posed along a slanted normal
constexpr Normal normal{0.6, 0, -0.8};
constexpr Normal tangent{0.48, 0.8, 0.36};

FullState slanted(const reference::Conserved& planar)
{
    FullState U{planar[0], planar[4]};
    for (int d = 0; d < 3; ++d)
    {
        U[iM + d] = planar[1] * normal[d] + planar[2] * tangent[d];
    }
    return U;
}

FullState stateOf(const Gas& gas, const PlanarState& s)
{
    return slanted(reference::conserved(gas.law, reference::flow(s)));
}

FullState found(const Gas& gas, const PlanarState& l, const PlanarState& r)
{
    return exactFlux(gas.eos, stateOf(gas, l), stateOf(gas, r), normal);
}

//- The largest error of a component, relative to its own size
double error(const Gas& gas, const PlanarState& l, const PlanarState& r)
{
    const PlanarState s = ExactRiemann(gas.law, l, r).sample(0);
    const FullState F = found(gas, l, r);
    if (s.rho == 0)
    {
        return std::abs(F[iE]) / std::min(l.p, r.p);
    }
    const FullState exact =
        slanted(reference::flux(gas.law, reference::flow(s), 0));
    const double momentum = std::hypot(exact[iM], exact[iM + 1], exact[iM + 2]);
    double worst = 0;
    for (int v = 0; v < maxVariables; ++v)
    {
        const double size = v < iM ? std::abs(exact[v]) : momentum;
        worst = std::max(worst, std::abs(F[v] - exact[v]) / size);
    }
    return worst;
}

class Sampler
{
    std::mt19937 random_{14};

public:
    double between(double low, double high)
    {
        return std::uniform_real_distribution<>(low, high)(random_);
    }

    PlanarState state()
    {
        const double rho = std::pow(10, between(-10, 0));
        const double size = std::pow(10, between(-3, 1.5));
        const double un = size * between(-1, 1);
        const double ut = size * between(0, 1);
        const double W = std::sqrt(1 + un * un + ut * ut);
        return {rho, un / W, ut / W, rho * std::pow(10, between(-6, 3))};
    }
};

} // namespace

TEST(ExactFlux, IsThatOfTheTabulatedSolution)
{
    Sampler sampler;
    for (const Gas& gas : gases())
    {
        for (int i = 0; i < 150; ++i)
        {
            const PlanarState l = sampler.state();
            const PlanarState r = sampler.state();
            EXPECT_LT(error(gas, l, r), 1e-4) << "problem " << i;
        }
    }
}

TEST(ExactFlux, LightBeamEntersDenseGas)
{
    for (const Gas& gas : gases())
    {
        for (const double ratio : {1e-2, 1e-6, 1e-10})
        {
            const PlanarState beam{ratio, 0.99, 0, 0.01 * ratio};
            const PlanarState star{1, 0, 0, 0.01 * ratio};
            EXPECT_GT(found(gas, beam, star)[iD], 0);
            EXPECT_LT(error(gas, beam, star), 1e-4);
        }
    }
}

TEST(ExactFlux, WeakWavesErrBySquareOfTheJump)
{
    for (const Gas& gas : gases())
    {
        for (const double jump : {1e-2, 1e-3, 1e-4, 1e-5})
        {
            const PlanarState l{1, 0.2, 0.5, 2};
            const PlanarState r{1 - jump, 0.2 + 0.1 * jump, 0.5, 2 + jump};
            EXPECT_LT(error(gas, l, r), jump * jump);
        }
    }
}

TEST(ExactFlux, NothingCrossesAContactAtRest)
{
    for (const Gas& gas : gases())
    {
        const FullState F = found(gas, {1, 0, 0, 1}, {1e-10, 0, 0, 1});
        EXPECT_LT(std::abs(F[iD]) + std::abs(F[iE]), 1e-14);
    }
}

// What the proof asks of a flux, with the speed of light as the bound
TEST(ExactFlux, LeavesAnAdmissibleState)
{
    Sampler sampler;
    std::vector<Gas> all = gases();
    for (const double gamma : {1.01, 2.0})
    {
        all.push_back(
            {EquationOfState(IdealGas{gamma}), reference::idealGas(gamma)});
    }
    for (const Gas& gas : all)
    {
        for (int i = 0; i < 5000; ++i)
        {
            const PlanarState l = sampler.state();
            const FullState F = found(gas, l, sampler.state());
            FullState left = stateOf(gas, l);
            for (int v = 0; v < maxVariables; ++v)
            {
                left[v] -= F[v];
            }
            ASSERT_TRUE(admissible<3>(left.data(), 0.0)) << "problem " << i;
        }
    }
}
