// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Equations of state, as the specific enthalpy h(theta) with theta = p/rho.
// Each gives eta = h - 1, which keeps its digits in a cold gas, the inverse
// theta(eta) with its slope, and the entropy s, for which
// theta ds = dh - dp/rho.

#include "kernels/simd/Number.H"

namespace rhd
{

template<class T>
struct Temperature
{
    T theta;
    T slope; //!< d(theta)/dh
};

//- h = 1 + gamma/(gamma - 1) theta
struct IdealGas
{
    double gamma;

    template<class T>
    RHD_INLINE T eta(const T& theta) const
    {
        return gamma / (gamma - 1) * theta;
    }

    template<class T>
    RHD_INLINE Temperature<T> temperature(const T& eta) const
    {
        const double slope = (gamma - 1) / gamma;
        return {slope * eta, T(slope)};
    }

    double entropy(double rho, double theta) const
    {
        return std::log(theta) / (gamma - 1) - std::log(rho);
    }
};

//- h = 5/2 theta + sqrt(9/4 theta^2 + 1)
struct TaubMathewsGas
{
    template<class T>
    RHD_INLINE T eta(const T& theta) const
    {
        const T x = square<T>(1.5 * theta);
        return 2.5 * theta + x / (sqrt(x + 1.0) + 1.0);
    }

    template<class T>
    RHD_INLINE Temperature<T> temperature(const T& eta) const
    {
        const T h = 1.0 + eta;
        const T root = sqrt(9.0 * h * h + 16.0);
        return {2.0 * eta * (h + 1.0) / (5.0 * h + root),
                0.625 - 1.125 * h / root};
    }

    double entropy(double rho, double theta) const
    {
        return 1.5 * (std::log(theta) + std::asinh(1.5 * theta))
               - std::log(rho);
    }
};

//- h = 2 (6 theta^2 + 4 theta + 1)/(3 theta + 2), of Ryu, Chattopadhyay and
//  Choi (2006)
struct RyuGas
{
    template<class T>
    RHD_INLINE T eta(const T& theta) const
    {
        return theta * (12.0 * theta + 5.0) / (3.0 * theta + 2.0);
    }

    //- The positive root of 12 theta^2 + (5 - 3 eta) theta - 2 eta, in the
    //  form that does not cancel
    template<class T>
    RHD_INLINE Temperature<T> temperature(const T& eta) const
    {
        const T b = 5.0 - 3.0 * eta;
        const T root = sqrt(b * b + 96.0 * eta);
        const T sum = root + abs(b);
        const T theta = select<T>(b > 0.0, 4.0 * eta / sum, sum * (1.0 / 24));
        return {theta, (3.0 * theta + 2.0) / root};
    }

    double entropy(double rho, double theta) const
    {
        const double x = 1.5 * theta;
        return 1.5 * (std::log(theta) + std::log1p(x) + x / (1 + x))
               - std::log(rho);
    }
};

} // namespace rhd
