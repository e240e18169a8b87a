// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cmath>

namespace rhd
{

// The isentropic vortex of an ideal gas, seen from a frame in which it moves.
// At rest, at the distance r from its axis, with a = alpha exp(1 - r^2):
//
//     rho = (1 - a)^(1/(gamma - 1)),  p = rho^gamma,
//     v = r sqrt(beta/(1 + beta r^2)),
//     beta = 2 gamma a/(2 gamma - 1 - gamma a),
//     alpha = (gamma - 1)/gamma strength^2/(8 pi^2).
//
// It turns anticlockwise about the axis when the strength is positive.
class BoostedVortex
{
public:
    using Vector = std::array<double, 3>;

    struct State
    {
        double rho;
        Vector v;
        double p;
    };

    // `axis` is a unit vector of the rest frame
    BoostedVortex(const double gamma, const double strength,
                  const Vector& velocity, const Vector& axis)
        : gamma_(gamma), strength_(strength),
          centralDeficit_(std::pow(strength / vacuumStrength(gamma), 2)),
          W_(1 / std::sqrt(1 - dot(velocity, velocity))), V_(velocity),
          axis_(axis)
    {
    }

    // The strength at which the centre is empty
    static double vacuumStrength(const double gamma)
    {
        return M_PI * std::sqrt(8 * gamma / ((gamma - 1) * M_E));
    }

    // The state at the offset d from where the centre now is
    State at(const Vector& d) const
    {
        const Vector x0 = combine(1, d, W_ * W_ * dot(V_, d) / (W_ + 1), V_);
        const Vector around = cross(axis_, x0);
        const double r2 = dot(around, around);

        const double a = centralDeficit_ * std::exp(-r2);
        const double beta = 2 * gamma_ * a / (2 * gamma_ - 1 - gamma_ * a);
        const double omega =
            std::copysign(std::sqrt(beta / (1 + beta * r2)), strength_);
        const double rho = std::pow(1 - a, 1 / (gamma_ - 1));

        const double along = omega * dot(V_, around);
        return {rho,
                combine(omega / (W_ * (1 + along)), around,
                        (1 + W_ * along / (W_ + 1)) / (1 + along), V_),
                rho * (1 - a)};
    }

private:
    static double dot(const Vector& a, const Vector& b)
    {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    static Vector cross(const Vector& a, const Vector& b)
    {
        return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                a[0] * b[1] - a[1] * b[0]};
    }

    static Vector combine(const double s, const Vector& a, const double t,
                          const Vector& b)
    {
        return {s * a[0] + t * b[0], s * a[1] + t * b[1], s * a[2] + t * b[2]};
    }

    double gamma_;
    double strength_;
    double centralDeficit_;
    double W_;
    Vector V_;
    Vector axis_;
};

} // namespace rhd
