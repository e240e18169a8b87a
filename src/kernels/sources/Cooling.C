// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/sources/Cooling.H"
#include "kernels/physics/Root.H"

#include <algorithm>

namespace rhd
{
namespace
{

//- The states to which radiation can take one, by their pressure
class CoolingPath
{
    const EquationOfState& eos_;
    double D_, E_, m_;

public:
    struct State
    {
        double rho, W, invW, radiated;
    };

    CoolingPath(const EquationOfState& eos, const Thermo<double>& start)
        : eos_(eos), D_(start.D), E_(start.E), m_(std::sqrt(start.mSqr))
    {
    }

    State at(double p) const
    {
        const double w = E_ + p;
        const double W = w / std::sqrt(((E_ - m_) + p) * (w + m_));
        const double rho = D_ / W;
        return {rho, W, 1 / w,
                (E_ - D_ * W) + (p - D_ * W * eos_.eta(p / rho))};
    }
};

//- Go from ln p = x, where the residual is f, until that changes sign or x
//  passes `end`. Steps start short, so that they pass no equilibrium by.
template<class Residual>
Bracket march(const Residual& residual, double x, double f, double end)
{
    constexpr double firstStep = 0.01;
    constexpr double longStep = 0.5;
    const double way = end > x ? 1 : -1;
    Bracket b{{x, x}, {f, f}};
    for (double step = firstStep; way * b.f[1] > 0 && way * (end - b.x[1]) > 0;
         step *= step < longStep ? 3 : 1.1)
    {
        b.x = {b.x[1], b.x[1] + way * step};
        b.f = {b.f[1], residual(b.x[1])};
    }
    return b;
}

} // namespace

Cooled coolImplicitly(const EquationOfState& eos, double step,
                      const LossOfGas& loss, double* U)
{
    // Of p over E: below rounding, as good as 0, and beyond all reason
    constexpr double unresolved = 0.01 * ulp, vanishing = 1e-100, huge = 1e30;
    constexpr double resolution = 1e-14;

    Thermo<double> start{};
    start.set<3>(U);
    eos.recover(&start, 1);
    const CoolingPath path(eos, start);
    const auto residual = [&](double x)
    {
        const double p = start.E * std::exp(x);
        const CoolingPath::State s = path.at(p);
        return s.radiated - step * s.W * loss(s.rho, p, s.W, s.invW);
    };

    const double x = std::log(start.p / start.E);
    const double f = residual(x);
    if (!std::isfinite(f))
    {
        return Cooled::undefined;
    }
    Bracket b = march(residual, x, f, std::log(f < 0 ? unresolved : huge));
    if (f != 0 && b.f[1] / f > 0)
    {
        if (f > 0 || residual(std::log(vanishing)) < -4 * ulp * start.E)
        {
            return Cooled::unsolvable;
        }
        U[iE] -= thermalMargin<3>(U);
        return Cooled::done;
    }
    b = narrow(residual, b, resolution * std::max(1.0, -x), ulp * start.p);
    if (std::isnan(b.f[1]) && std::abs(b.f[0]) > 4 * ulp * start.E)
    {
        residual(b.x[1]);
        return Cooled::undefined;
    }
    const CoolingPath::State s = path.at(start.E * std::exp(b.best()));
    U[iE] -= s.radiated;
    for (int v = iM; v < maxVariables; ++v)
    {
        U[v] -= s.radiated * s.invW * U[v];
    }
    return Cooled::done;
}

} // namespace rhd
