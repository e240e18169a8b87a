// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/GasLaw.H"

#include <array>
#include <cmath>
#include <vector>

// Gas laws and fluxes written out apart from the library's, to check it with
namespace reference
{

inline rhd::GasLaw idealGas(const double gamma)
{
    const double n = 1 / (gamma - 1);
    return {[=](double t) { return (n + 1) * t; },
            [=](double t) { return gamma * t / (1 + (n + 1) * t); },
            [=](double t) { return n * std::log(t); }};
}

// h = 5 theta/2 + sqrt(1 + 9 theta^2/4)
inline rhd::GasLaw taubMathews()
{
    const auto root = [](double t) { return std::sqrt(1 + 2.25 * t * t); };
    return {[=](double t) { return 2.5 * t + 2.25 * t * t / (1 + root(t)); },
            [=](double t)
            {
                const double dh = 2.5 + 2.25 * t / root(t);
                return t * dh / ((2.5 * t + root(t)) * (dh - 1));
            },
            [=](double t) { return 1.5 * std::log(t * (1.5 * t + root(t))); }};
}

inline std::vector<rhd::GasLaw> gases()
{
    return {idealGas(4.0 / 3), idealGas(5.0 / 3), idealGas(2), taubMathews()};
}

// D, the three momenta and E
using Conserved = std::array<double, 5>;

struct Flow
{
    double rho;
    std::array<double, 3> v;
    double p;
};

inline Flow flow(const rhd::PlanarState& s)
{
    return {s.rho, {s.vn, s.vt, 0}, s.p};
}

inline Conserved conserved(const rhd::GasLaw& gas, const Flow& s)
{
    const double W2 =
        1 / (1 - s.v[0] * s.v[0] - s.v[1] * s.v[1] - s.v[2] * s.v[2]);
    const double w = s.rho * (1 + gas.thermalEnthalpy(s.p / s.rho)) * W2;
    return {s.rho * std::sqrt(W2), w * s.v[0], w * s.v[1], w * s.v[2], w - s.p};
}

inline Conserved flux(const rhd::GasLaw& gas, const Flow& s, const int axis)
{
    Conserved f = conserved(gas, s);
    for (double& component : f)
    {
        component *= s.v[axis];
    }
    f[1 + axis] += s.p;
    f[4] += s.p * s.v[axis];
    return f;
}

// The largest component of [F] - speed [U], relative to the states' size
inline double jumpResidual(const rhd::GasLaw& gas, const rhd::PlanarState& a,
                           const rhd::PlanarState& b, const double speed)
{
    const Conserved ua = conserved(gas, flow(a));
    const Conserved ub = conserved(gas, flow(b));
    const Conserved fa = flux(gas, flow(a), 0);
    const Conserved fb = flux(gas, flow(b), 0);
    double worst = 0;
    for (int k = 0; k < 5; ++k)
    {
        const int scale = k == 0 ? 0 : 4;
        const double residual = fb[k] - fa[k] - speed * (ub[k] - ua[k]);
        if (!std::isfinite(residual))
        {
            return HUGE_VAL;
        }
        worst = std::fmax(worst, std::abs(residual) / (ua[scale] + ub[scale]));
    }
    return worst;
}

// The size of dU/dt + div F by central differences, relative to
// E, for a flow given as a function of (x, y, z, t)
template<class Field>
double conservationResidual(const rhd::GasLaw& gas, const Field& field,
                            const std::array<double, 4>& event)
{
    constexpr double step = 1e-5;
    Conserved sum{};
    for (int axis = 0; axis < 4; ++axis)
    {
        for (const double side : {-1.0, 1.0})
        {
            std::array<double, 4> near = event;
            near[axis] += side * step;
            const Conserved f = axis == 3 ? conserved(gas, field(near))
                                          : flux(gas, field(near), axis);
            for (int k = 0; k < 5; ++k)
            {
                sum[k] += side * f[k] / (2 * step);
            }
        }
    }
    double norm = 0;
    for (const double component : sum)
    {
        norm += std::abs(component);
    }
    return norm / conserved(gas, field(event))[4];
}

} // namespace reference
