// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/SphericalWind.H"

#include <cmath>
#include <utility>

namespace rhd
{

SphericalWind::SphericalWind(GasLaw gas, const PlanarState& reference)
    : gas_(std::move(gas)), reference_(reference),
      theta0_(reference.p / reference.rho),
      heat0_(gas_.thermalEnthalpy(theta0_)),
      logRho0_(gas_.isentropeLogDensity(theta0_)),
      u0Squared_(reference.vn * reference.vn
                 / ((1 - reference.vn) * (1 + reference.vn)))
{
}

std::optional<PlanarState> SphericalWind::at(const double radius) const
{
    if (!(radius > 0))
    {
        return std::nullopt;
    }

    // Newton's method on ln(mass flux) as a function of ln theta. It rises up
    // to the sonic point, so iterates that pass that point mean no root.
    constexpr int maxIterations = 100;
    const double logArea = 2 * std::log(radius);
    double theta = theta0_;
    bool converged = false;
    for (int i = 0; i < maxIterations; ++i)
    {
        const double heat = gas_.thermalEnthalpy(theta);
        const double h = 1 + heat;

        // u^2 = W^2 - 1 from W = W0 (1 + gain), without cancellation
        const double gain = (heat0_ - heat) / h;
        const double u2 = u0Squared_ + (1 + u0Squared_) * gain * (2 + gain);
        const double v2 = u2 / (1 + u2);
        const double cs2 = gas_.soundSpeedSquared(theta);
        if (!(v2 > cs2))
        {
            break;
        }

        const double logFlux = logArea + std::log(u2 / u0Squared_) / 2;
        if (converged)
        {
            const double rho = reference_.rho * std::exp(-logFlux);
            return PlanarState{rho, std::copysign(std::sqrt(v2), reference_.vn),
                               0, rho * theta};
        }

        const double residual =
            logFlux + gas_.isentropeLogDensity(theta) - logRho0_;
        const double slope = theta / (h * cs2 - theta) * (1 - cs2 / v2);
        const double step = std::fmin(-residual / slope, 1);
        theta *= std::exp(step);
        converged = std::abs(step) < 1e-9;
    }
    return std::nullopt;
}

} // namespace rhd
