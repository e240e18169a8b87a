// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/GasLaw.H"

namespace rhd
{

// Gas that coasts away from a plane, a line or a point: v = r/t. Its own state
// depends only on the proper time tau = sqrt(t^2 - r^2), so no pressure
// gradient acts in its frame, at any temperature. rho falls as tau^-dimensions,
// along an isentrope.
class FreeExpansion
{
public:
    // rho and p are those at tau = 1
    FreeExpansion(GasLaw gas, int dimensions, double rho, double p);

    // For r < t
    PlanarState at(double r, double t) const;

private:
    GasLaw gas_;
    int dimensions_;
    double rho0_;
    double theta0_;
};

} // namespace rhd
