// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/GasLaw.H"

namespace rhd
{

// Michel's steady, isentropic inflow to a black hole, which passes through the
// sound speed. With GM = c = 1, the areal radius R and u = -dR/dtau, both
// rho u R^2 and h sqrt(1 - 2/R + u^2) are the same at every radius.
class Michel
{
public:
    // From the gas at rest far away
    Michel(GasLaw gas, double rho, double p);

    // At an isotropic radius above 1/2. vn is the outward velocity that an
    // observer at rest measures.
    PlanarState at(double radius) const;

    // The areal radius at which the flow turns supersonic
    double sonicRadius() const { return sonicRadius_; }

private:
    double density(double theta) const;

    GasLaw gas_;
    double rho0_;
    double theta0_;
    double heat0_;
    double logRho0_;
    double sonicRadius_ = 0;
    double sonicTheta_ = 0;

    // rho u R^2
    double massFlux_ = 0;
};

} // namespace rhd
