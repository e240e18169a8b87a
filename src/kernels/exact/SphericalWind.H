// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/GasLaw.H"

#include <optional>

namespace rhd
{

// Steady, isentropic, supersonic radial flow: r^2 rho W v and h W are the
// same at every radius. A negative speed makes it flow inwards.
class SphericalWind
{
public:
    // `reference` is the state at radius 1; its vn is the radial velocity
    SphericalWind(GasLaw gas, const PlanarState& reference);

    // Nothing inside the sonic radius, where no such flow exists
    std::optional<PlanarState> at(double radius) const;

private:
    GasLaw gas_;
    PlanarState reference_;
    double theta0_;
    double heat0_;
    double logRho0_;
    double u0Squared_;
};

} // namespace rhd
