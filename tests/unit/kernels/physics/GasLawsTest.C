// SPDX-License-Identifier: GPL-3.0-or-later

#include "sampling.H"

#include <gtest/gtest.h>

namespace
{

//- The enthalpy of Synge's relativistic perfect gas, K3/K2 at 1/theta
double syngeEnthalpy(double theta)
{
    return std::cyl_bessel_k(3, 1 / theta) / std::cyl_bessel_k(2, 1 / theta);
}

//- The largest relative errors in h and in the sound speed
std::array<double, 2> errorsAgainstSynge(const sampling::Law& law)
{
    const rhd::EquationOfState eos(law);
    std::array<double, 2> worst{};
    for (int i = -100; i <= 150; ++i)
    {
        const double t = std::pow(10.0, i / 50.0);
        const double h = syngeEnthalpy(t);

        // From the recurrences of the Bessel functions
        const double dh = (1 + 5 * h * t - h * h) / (t * t);
        const double csSqr = t * dh / (h * (dh - 1));
        worst = {
            std::max(worst[0], std::abs((1 + eos.eta(t)) / h - 1)),
            std::max(worst[1],
                     std::abs(std::sqrt(eos.soundSpeedSqr(t) / csSqr) - 1))};
    }
    return worst;
}

} // namespace

TEST(GasLaws, FollowTheSyngeGas)
{
    const auto taub = errorsAgainstSynge(rhd::TaubMathewsGas{});
    const auto ryu = errorsAgainstSynge(rhd::RyuGas{});
    std::printf("Against Synge, in h and cs: TaubMathews %.4f %.4f, "
                "Ryu %.4f %.4f\n",
                taub[0], taub[1], ryu[0], ryu[1]);
    EXPECT_LT(std::max(taub[0], taub[1]), 0.025);
    EXPECT_LT(std::max(ryu[0], ryu[1]), 0.01);
    EXPECT_GT(errorsAgainstSynge(rhd::IdealGas{5.0 / 3})[0], 0.3);
}

TEST(GasLaws, ColdAndHotLimitsAreIdealGases)
{
    for (const sampling::Law& law :
         {sampling::Law(rhd::TaubMathewsGas{}), sampling::Law(rhd::RyuGas{})})
    {
        const rhd::EquationOfState eos(law);
        EXPECT_NEAR(eos.eta(1e-30) / 1e-30, 2.5, 1e-14);
        EXPECT_NEAR(eos.soundSpeedSqr(1e-30) / 1e-30, 5.0 / 3, 1e-14);
        EXPECT_NEAR(eos.eta(1e30) / 1e30, 4, 1e-14);
        EXPECT_NEAR(eos.soundSpeedSqr(1e30), 1.0 / 3, 1e-14);
    }
}

TEST(GasLaws, TemperatureInvertsTheEnthalpy)
{
    for (const sampling::Law& law : sampling::laws())
    {
        for (int i = -120; i <= 120; ++i)
        {
            const double t = std::pow(10.0, i / 4.0);
            const double eta = rhd::EquationOfState(law).eta(t);
            const double back = std::visit(
                [=](const auto& gas) { return gas.temperature(eta).theta; },
                law);
            ASSERT_NEAR(back / t, 1, 2e-15) << "theta " << t;
            ASSERT_NEAR((1 + eta) / sampling::enthalpy(law, t), 1, 1e-15);
        }
    }
}

TEST(GasLaws, EntropyAndSoundSpeedObeyTheFirstLaw)
{
    constexpr double step = 1e-5;
    sampling::Random random;
    for (const sampling::Law& law : sampling::laws())
    {
        const rhd::EquationOfState eos(law);
        for (int i = 0; i < 200; ++i)
        {
            const double rho = random.decades(-3, 3);
            const double t = random.decades(-6, 6);
            const double hot = t * (1 + step), cold = t * (1 - step);

            // Derivatives by ln theta and ln rho, in theta ds = dh - dp/rho
            const double dh = (eos.eta(hot) - eos.eta(cold)) / (2 * step);
            const double ds =
                (eos.entropy(rho, hot) - eos.entropy(rho, cold)) / (2 * step);
            ASSERT_NEAR(t * ds / (dh - t), 1, 1e-7);
            ASSERT_NEAR(eos.entropy(2 * rho, t) - eos.entropy(rho, t),
                        -std::log(2), 1e-11);

            // Along an isentrope d ln rho = ds d ln theta
            const double csSqr = t * (1 + 1 / ds) / (1 + eos.eta(t));
            ASSERT_NEAR(eos.soundSpeedSqr(t) / csSqr, 1, 1e-7);
        }
    }
}
