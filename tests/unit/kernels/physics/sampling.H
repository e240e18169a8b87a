// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Seeded states for property tests. Their conserved variables and fluxes are
// worked out in long double, apart from the library's formulas.

#include "kernels/physics/EquationOfState.H"

#include <array>
#include <random>
#include <vector>

namespace sampling
{

using real = long double;
using Law = rhd::EquationOfState::Law;
using Vector = std::array<double, 3>;

//- D, E and three momenta
using Conserved = std::array<double, rhd::maxVariables>;
using Precise = std::array<real, rhd::maxVariables>;

inline std::vector<Law> laws()
{
    return {rhd::IdealGas{1.01}, rhd::IdealGas{4.0 / 3}, rhd::IdealGas{5.0 / 3},
            rhd::IdealGas{2},    rhd::TaubMathewsGas{},  rhd::RyuGas{}};
}

inline real enthalpy(const Law& law, real t)
{
    if (const auto* ideal = std::get_if<rhd::IdealGas>(&law))
    {
        return 1 + t * ideal->gamma / (ideal->gamma - 1);
    }
    return std::holds_alternative<rhd::RyuGas>(law)
               ? 2 * (6 * t * t + 4 * t + 1) / (3 * t + 2)
               : 2.5 * t + std::sqrt(2.25 * t * t + 1);
}

inline Conserved rounded(const Precise& U)
{
    Conserved result{};
    std::copy(U.begin(), U.end(), result.begin());
    return result;
}

//- g = E - sqrt(D^2 + m^2)
inline real margin(const Conserved& U)
{
    real sum = real(U[rhd::iD]) * U[rhd::iD];
    for (int v = rhd::iM; v < rhd::maxVariables; ++v)
    {
        sum += real(U[v]) * U[v];
    }
    return U[rhd::iE] - std::sqrt(sum);
}

struct Flow
{
    Law law;
    real rho, p;

    //- The four-velocity's spatial part
    std::array<real, 3> u;

    real lorentz() const
    {
        return std::sqrt(1 + rhd::dot<3>(u.data(), u.data()));
    }

    real h() const { return enthalpy(law, p / rho); }

    real along(const Vector& n) const
    {
        return (u[0] * n[0] + u[1] * n[1] + u[2] * n[2]) / lorentz();
    }

    Precise precise() const
    {
        const real W = lorentz();
        const real w = rho * h() * W;
        return {rho * W, w * W - p, w * u[0], w * u[1], w * u[2]};
    }

    Conserved conserved() const { return rounded(precise()); }

    Precise flux(const Vector& n) const
    {
        const Precise U = precise();
        const real vn = along(n);
        return {U[0] * vn, (U[1] + p) * vn, U[2] * vn + p * n[0],
                U[3] * vn + p * n[1], U[4] * vn + p * n[2]};
    }

    //- The library's recovery
    rhd::Thermo<double> thermo() const
    {
        rhd::Thermo<double> t{};
        t.set<3>(conserved().data());
        rhd::EquationOfState(law).recover(&t, 1);
        return t;
    }
};

//- Decades on either side of 1 for rho and p/rho, and above it for W v
struct Decades
{
    double rho, theta, u;
};

constexpr Decades moderate{1, 2, 0.5};
constexpr Decades extreme{10, 7, 2.5};

class Random
{
    std::mt19937_64 engine_{20220719};

public:
    double uniform(double low = -1, double high = 1)
    {
        return low + (high - low) * std::ldexp(double(engine_() >> 11), -53);
    }

    double decades(double low, double high)
    {
        return std::pow(10.0, uniform(low, high));
    }

    Vector direction(int nDim)
    {
        Vector n{};
        for (int d = 0; d < nDim; ++d)
        {
            n[d] = uniform();
        }
        const double size = std::hypot(n[0], n[1], n[2]);
        return {n[0] / size, n[1] / size, n[2] / size};
    }

    Flow flow(const Law& law, int nMomenta, const Decades& range)
    {
        const double rho = decades(-range.rho, range.rho);
        const double theta = decades(-range.theta, range.theta);
        const double u = decades(-2, range.u);
        const Vector n = direction(nMomenta);
        return {law, rho, rho * theta, {u * n[0], u * n[1], u * n[2]}};
    }
};

template<class Pack>
void setLane(rhd::Thermo<Pack>& pack, int i, const rhd::Thermo<double>& t)
{
    pack.D[i] = t.D;
    pack.E[i] = t.E;
    pack.mSqr[i] = t.mSqr;
    pack.p[i] = t.p;
    pack.invW[i] = t.invW;
    pack.invGammaSqr[i] = t.invGammaSqr;
    pack.csSqr[i] = t.csSqr;
    pack.grueneisen[i] = t.grueneisen;
}

} // namespace sampling
