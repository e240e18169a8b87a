// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/FreeExpansion.H"

#include <cmath>
#include <utility>

namespace rhd
{

FreeExpansion::FreeExpansion(GasLaw gas, int dimensions, double rho, double p)
    : gas_(std::move(gas)), dimensions_(dimensions), rho0_(rho),
      theta0_(p / rho)
{
}

PlanarState FreeExpansion::at(const double r, const double t) const
{
    const double logRatio = -0.5 * dimensions_ * std::log((t - r) * (t + r));
    const double wanted = gas_.isentropeLogDensity(theta0_) + logRatio;

    // Newton's method on ln theta, in which ln rho is nearly linear
    constexpr int maxIterations = 50;
    constexpr double tolerance = 1e-9;
    double theta = theta0_;
    double step = 1;
    for (int i = 0; i < maxIterations && std::abs(step) > tolerance; ++i)
    {
        const double h = 1 + gas_.thermalEnthalpy(theta);
        step = (wanted - gas_.isentropeLogDensity(theta))
               * (h * gas_.soundSpeedSquared(theta) / theta - 1);
        theta *= std::exp(step);
    }
    const double rho = rho0_ * std::exp(logRatio);
    return {rho, r / t, 0, rho * theta};
}

} // namespace rhd
