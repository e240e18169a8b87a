// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/shockJump.H"

#include "kernels/exact/bisect.H"

namespace rhd
{

namespace
{

// Below this relative jump of p, -[p]/[h/rho] has fewer good digits than the
// mass flux of a sound wave
constexpr double acousticJump = 1e-8;

double temperatureBehind(const GasLaw& gas, const BoostedState& ahead,
                         const double p)
{
    const double theta0 = ahead.p / ahead.rho;
    const double heat0 = gas.thermalEnthalpy(theta0);
    const auto adiabat = [&](const double logRatio)
    {
        const double theta = theta0 * std::exp(logRatio);
        const double heat = gas.thermalEnthalpy(theta);
        return (heat - heat0) * (2 + heat + heat0)
               - ((1 + heat0) / ahead.rho + (1 + heat) * theta / p)
                     * (p - ahead.p);
    };
    return theta0 * std::exp(rootAbove(adiabat, 0));
}

// The rapidity of a front relative to gas that crosses it with this mass flux
double crossingRapidity(const double massFlux, const double rho,
                        const double ut)
{
    return std::asinh(massFlux / (rho * std::sqrt(1 + ut * ut)));
}

} // namespace

Shock shockToPressure(const GasLaw& gas, const BoostedState& ahead,
                      const double p)
{
    const double theta0 = ahead.p / ahead.rho;
    const double theta = temperatureBehind(gas, ahead, p);
    const double h0 = 1 + gas.thermalEnthalpy(theta0);
    const double h = 1 + gas.thermalEnthalpy(theta);
    const double rho = p / theta;
    const double ut = ahead.ut * h0 / h;

    const double cs2 = gas.soundSpeedSquared(theta0);
    const double uSquared =
        p - ahead.p < acousticJump * ahead.p
            ? cs2 / (1 - cs2)
            : (p - ahead.p) / (ahead.rho * (h0 - h * ahead.rho / rho));
    const double massFlux = ahead.rho * std::sqrt(uSquared);

    const double front =
        ahead.rapidity + crossingRapidity(massFlux, ahead.rho, ahead.ut);
    return {front, {rho, front - crossingRapidity(massFlux, rho, ut), ut, p}};
}

double slowestShockSpeed(const GasLaw& gas, const PlanarState& ahead)
{
    const BoostedState s = BoostedState::from(ahead);
    return std::tanh(s.rapidity
                     + soundRapidity(gas.soundSpeedSquared(s.p / s.rho), s.ut));
}

std::optional<PlanarState> stateBehindShock(const GasLaw& gas,
                                            const PlanarState& ahead,
                                            const double speed)
{
    if (!(speed > slowestShockSpeed(gas, ahead) && speed < 1))
    {
        return std::nullopt;
    }

    const BoostedState start = BoostedState::from(ahead);
    const auto shock = [&](const double logRatio)
    { return shockToPressure(gas, start, ahead.p * std::exp(logRatio)); };
    const auto excess = [&](const double logRatio)
    { return shock(logRatio).rapidity - std::atanh(speed); };

    return shock(rootAbove(excess, 0)).behind.planar();
}

} // namespace rhd
