// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/GasLaw.H"

#include <cmath>

namespace rhd
{

// Blandford and McKee's (1976) adiabatic blast, in a cold medium whose density
// is `rho` r^-slope. It is the limit of a large Lorentz factor. c = 1.
struct BlandfordMcKee
{
    double energy;
    double rho;
    double slope;

    double medium(const double r) const { return rho * std::pow(r, -slope); }

    // The square of the shock's Lorentz factor, at a time since the explosion
    double lorentzSqr(const double t) const
    {
        return (17 - 4 * slope) * energy / (8 * M_PI * medium(t) * t * t * t);
    }

    double timeAt(const double lorentzFactor) const
    {
        return std::pow(lorentzSqr(1) / (lorentzFactor * lorentzFactor),
                        1 / (3 - slope));
    }

    double shockRadius(const double t) const
    {
        return t * (1 - 1 / (1 + 2 * (4 - slope) * lorentzSqr(t)));
    }

    // Behind the shock. Their W is taken for the four-velocity, and brought to
    // 0 at the centre, so that the slow interior is a physical state too.
    PlanarState at(const double r, const double t) const
    {
        const double shock = lorentzSqr(t);
        const double chi = (1 + 2 * (4 - slope) * shock) * (1 - r / t);
        const double u = std::sqrt(shock / (2 * chi)) * r / shockRadius(t);
        const double W = std::sqrt(1 + u * u);
        const double unit = medium(t) * shock;
        return {2 * unit / W * std::pow(chi, -(7 - 2 * slope) / (4 - slope)),
                u / W, 0,
                2 * unit / 3
                    * std::pow(chi, -(17 - 4 * slope) / (12 - 3 * slope))};
    }
};

} // namespace rhd
