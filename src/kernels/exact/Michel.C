// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/Michel.H"

#include "kernels/physics/Root.H"

#include <utility>

namespace rhd
{
namespace
{

// The root of f(ln theta) that is the first from x in the direction `way`. If f
// does not start with the sign `side`, rounding has hidden a root at x.
template<class Function>
double rootFrom(const Function& f, double x, double way, double side)
{
    constexpr double resolution = 4e-15;
    constexpr double farthest = 500;
    Bracket b{{x, x}, {f(x), 0}};
    for (double step = 0.25; side * b.f[0] > 0 && step < farthest; step *= 2)
    {
        b.x[1] = b.x[0] + way * step;
        b.f[1] = f(b.x[1]);
        if (!(side * b.f[1] > 0))
        {
            return narrow(f, b, resolution * std::fmax(1, std::abs(x))).best();
        }
        b.x[0] = b.x[1];
        b.f[0] = b.f[1];
    }
    return b.x[0];
}

} // namespace

Michel::Michel(GasLaw gas, const double rho, const double p)
    : gas_(std::move(gas)), rho0_(rho), theta0_(p / rho),
      heat0_(gas_.thermalEnthalpy(theta0_)),
      logRho0_(gas_.isentropeLogDensity(theta0_))
{
    // At the sonic point u^2 = 1/(2 R) = cs^2/(1 + 3 cs^2)
    const auto excess = [&](const double x)
    {
        const double heat = gas_.thermalEnthalpy(std::exp(x));
        const double gain = (heat - heat0_) / (1 + heat0_);
        return gain * (2 + gain) - 3 * gas_.soundSpeedSquared(std::exp(x));
    };
    sonicTheta_ = std::exp(rootFrom(excess, std::log(theta0_), 1, -1));
    const double cs2 = gas_.soundSpeedSquared(sonicTheta_);
    const double u2 = cs2 / (1 + 3 * cs2);
    sonicRadius_ = 0.5 / u2;
    massFlux_ =
        density(sonicTheta_) * std::sqrt(u2) * sonicRadius_ * sonicRadius_;
}

double Michel::density(const double theta) const
{
    return rho0_ * std::exp(gas_.isentropeLogDensity(theta) - logRho0_);
}

PlanarState Michel::at(const double radius) const
{
    const double q = 0.5 / radius;
    const double R = radius * (1 + q) * (1 + q);
    const double lapse2 = (1 - q) * (1 - q) / ((1 + q) * (1 + q));
    const auto speed = [&](const double theta)
    { return massFlux_ / (density(theta) * R * R); };

    // Bernoulli's constant is least where the flow would be sonic. One root on
    // each side of that is the subsonic and the supersonic flow.
    const auto beyondSound = [&](const double x)
    {
        const double u = speed(std::exp(x));
        const double cs2 = gas_.soundSpeedSquared(std::exp(x));
        return std::log(u * u * (1 - cs2) / (cs2 * lapse2));
    };
    const auto excess = [&](const double x)
    {
        const double u = speed(std::exp(x));
        const double heat = gas_.thermalEnthalpy(std::exp(x));
        const double loss = (heat - heat0_) / (1 + heat);
        return u * u - 2 / R + loss * (2 - loss);
    };
    const double start = std::log(sonicTheta_);
    const double side = beyondSound(start) > 0 ? 1 : -1;
    const double sonic = rootFrom(beyondSound, start, side, side);
    const double theta =
        std::exp(rootFrom(excess, sonic, R > sonicRadius_ ? 1 : -1, -1));

    const double rho = density(theta);
    const double u = speed(theta);
    return {rho, -u / std::sqrt(lapse2 + u * u), 0, rho * theta};
}

} // namespace rhd
