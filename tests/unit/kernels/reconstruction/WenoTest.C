// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/reconstruction/Weno.H"
#include "../physics/sampling.H"

#include <gtest/gtest.h>

namespace
{

constexpr int nLinear = 4;

//- One field's candidates on a 2D cell
template<int Degree, class T = double>
struct Candidates
{
    using Rows = rhd::CandidateRows<2, Degree>;
    static constexpr int size = Rows::count(nLinear);

    T rows[size][1] = {};
    T epsilon = 0.0;

    [[gnu::noinline]] Candidates blended() const
    {
        const T gamma[nLinear] = {0.01, 0.01, 0.01, 0.01};
        rhd::WenoSetting<T> setting{};
        setting.nLinear = nLinear;
        setting.gamma = gamma;
        setting.invGammaSum = 25.0;
        setting.suspicion = 0.5;
        T weights[nLinear][1];
        Candidates out = *this;
        rhd::blend<2, Degree>(out.rows, &epsilon, setting, weights);
        return out;
    }
};

template<int Degree>
Candidates<Degree> roughCandidates(sampling::Random& random)
{
    Candidates<Degree> c;
    for (auto& row : c.rows)
    {
        row[0] = random.uniform();
    }
    return c;
}

//- How far the blend is from the full polynomial, where the candidates are
//  those of a smooth field on cells of size h
template<int Degree>
double departure(double h)
{
    using Rows = rhd::CandidateRows<2, Degree>;
    constexpr auto table = rhd::monomials(2);
    sampling::Random random;
    const auto exact = [&](int k)
    { return std::pow(h, table[k + 1].power[0] + table[k + 1].power[1]); };
    Candidates<Degree> c = roughCandidates<Degree>(random);
    for (int k = 0; k < c.size; ++k)
    {
        double& row = c.rows[k][0];
        row = k < Rows::nFull    ? exact(k)
              : k < Rows::linear ? exact(k - Rows::main) + row * h * h * h
                                 : h + row * h * h;
    }
    const Candidates<Degree> out = c.blended();
    double worst = 0;
    for (int k = 0; k < Rows::nFull; ++k)
    {
        worst = std::max(worst, std::abs(out.rows[k][0] - c.rows[k][0]));
    }
    return worst;
}

template<int Degree>
void checkShunsAJump()
{
    using Rows = rhd::CandidateRows<2, Degree>;
    sampling::Random random;
    for (int i = 0; i < 200; ++i)
    {
        // One linear stencil lies clear of a jump of size 1
        Candidates<Degree> c = roughCandidates<Degree>(random);
        const int calm = Rows::linear + 2 * (i % nLinear);
        c.rows[calm][0] = 1e-4;
        c.rows[calm + 1][0] = -2e-4;
        const Candidates<Degree> out = c.blended();
        for (int k = 0; k < Rows::nFull; ++k)
        {
            ASSERT_NEAR(out.rows[k][0], k < 2 ? c.rows[calm + k][0] : 0, 1e-6)
                << "degree " << Degree;
        }
    }
}

template<int Degree>
void checkScalesAndPacks()
{
    sampling::Random random;
    for (int trial = 0; trial < 50; ++trial)
    {
        Candidates<Degree> c = roughCandidates<Degree>(random);
        c.epsilon = trial % 2 ? 0 : random.decades(-6, 2);
        const Candidates<Degree> expected = c.blended();

        // Each lane holds the same field in another unit, or nothing at all
        const rhd::Pack unit(
            [&](auto i)
            { return (i + trial) % 5 ? random.decades(-60, 60) : 0.0; });
        Candidates<Degree, rhd::Pack> pack;
        pack.epsilon = c.epsilon * unit * unit;
        for (int k = 0; k < c.size; ++k)
        {
            pack.rows[k][0] = c.rows[k][0] * unit;
        }
        pack = pack.blended();
        for (int k = 0; k < rhd::nCoefficients(2, Degree); ++k)
        {
            ASSERT_TRUE(
                rhd::all(abs(pack.rows[k][0] - expected.rows[k][0] * unit)
                         <= 1e-12 * unit))
                << "degree " << Degree << ", coefficient " << k;
        }
    }
}

} // namespace

TEST(Weno, KeepsTheOrderOnSmoothData)
{
    EXPECT_GT(std::log2(departure<2>(0.01) / departure<2>(0.005)), 2.9);
    EXPECT_GT(std::log2(departure<3>(0.01) / departure<3>(0.005)), 3.9);
    EXPECT_GT(std::log2(departure<4>(0.01) / departure<4>(0.005)), 4.9);
}

TEST(Weno, TakesTheSmoothStencilBesideAJump)
{
    checkShunsAJump<2>();
    checkShunsAJump<3>();
    checkShunsAJump<4>();
}

TEST(Weno, PacksAgreeWithScalarsInAnyUnit)
{
    checkScalesAndPacks<2>();
    checkScalesAndPacks<4>();
}

TEST(Weno, RoughnessSumsTheSquaredDerivatives)
{
    // 1 x + 2 y + 3 xx + 4 xy + 5 yy
    const double rows[5][1] = {{1}, {2}, {3}, {4}, {5}};
    EXPECT_EQ((rhd::roughness<2, 0, 5>(rows, 0)), 1 + 4 + 36 + 16 + 100);

    // On the unit square, the mean of (6 x + 4 y)^2 + (4 x + 10 y)^2
    const double moments[5] = {0, 0, 1.0 / 12, 0, 1.0 / 12};
    EXPECT_NEAR(rhd::gradientVariance<2>(rows, 0, moments), 168.0 / 12, 1e-14);
}

TEST(Weno, WavesShareTheirRoughness)
{
    using Five = std::array<double, 5>;
    const auto shared = [](rhd::Fields fields)
    {
        Five beta{1, 2, 3, 4, 5};
        rhd::shareRoughness<5>(fields, beta.data());
        return beta;
    };
    EXPECT_EQ(shared(rhd::Fields::independent), (Five{1, 2, 3, 4, 5}));
    EXPECT_EQ(shared(rhd::Fields::waves), (Five{1, 2, 3, 9, 9}));
    EXPECT_EQ(shared(rhd::Fields::coupledWaves), (Five{1, 3, 4, 10, 10}));
}

TEST(Weno, WeightsAreThePapers)
{
    // The paper's form: P = w0 (P0 - sum gamma P_l)/gamma0 + sum w_l P_l
    const double gamma[] = {0.01, 0.03};
    const double beta[] = {0.5, 7};
    constexpr double mainBeta = 3, mainGamma = 0.96, epsilon = 0.1;
    constexpr double tau = (0.01 * 2.5 + 0.03 * 4) / 0.04;
    const auto raw = [&](double linear, double b)
    { return linear * (1 + rhd::square(tau / (b + epsilon))); };
    const double sum = raw(mainGamma, mainBeta) + raw(gamma[0], beta[0])
                       + raw(gamma[1], beta[1]);
    const double ofMain = raw(mainGamma, mainBeta) / sum / mainGamma;

    rhd::WenoSetting<double> setting{};
    setting.nLinear = 2;
    setting.gamma = gamma;
    setting.invGammaSum = 25;
    double weights[2][1] = {{beta[0]}, {beta[1]}};
    EXPECT_NEAR(rhd::nonlinearWeights(mainBeta, {epsilon, 0, false}, setting, 0,
                                      weights),
                ofMain, 1e-14);
    for (const int l : {0, 1})
    {
        EXPECT_NEAR(weights[l][0],
                    raw(gamma[l], beta[l]) / sum - ofMain * gamma[l], 1e-14);
    }
}

TEST(Weno, CombinationAddsTheLinearCandidatesToTheSlope)
{
    const double rows[4][1] = {{1}, {2}, {10}, {100}};
    const double weights[2][1] = {{0.25}, {0.25}};
    double blended[2];
    rhd::combine<1, 2>(rows, 0, 0.5, 2, weights, blended);
    EXPECT_EQ(blended[0], 0.5 + 2.5 + 25);
    EXPECT_EQ(blended[1], 1);
}

TEST(Weno, TrustFallsWithTheSquareOfWhatIsAdded)
{
    for (const double added : {0.0, 1e-3, 4.0, 1e6})
    {
        const double expected = 1 / (1 + rhd::square(0.5 * added / 2));
        EXPECT_NEAR(rhd::highOrderTrust(added, 2.0, 0.5), expected,
                    1e-9 * expected);
    }
}
