// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>

namespace rhd
{

// What the exact solutions need to know of a gas, as functions of the
// temperature theta = p/rho. The speed of light is 1.
struct GasLaw
{
    // h - 1, which keeps its digits in cold gas where h does not
    std::function<double(double)> thermalEnthalpy;

    std::function<double(double)> soundSpeedSquared;

    // ln rho along an isentrope, up to a constant
    std::function<double(double)> isentropeLogDensity;
};

// A state next to a plane wave: vn is the velocity along the plane's normal
// and vt the speed in the plane. No wave turns the velocity in the plane, so
// one number stands for both of its components.
struct PlanarState
{
    double rho;
    double vn;
    double vt;
    double p;
};

} // namespace rhd
