// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/exact/WaveCurve.H"

#include <algorithm>

namespace rhd
{
namespace
{

//- Newton's method stops at a relative change whose square is rounding
constexpr double lastChange = 1e-8;
constexpr int maxIterations = 50;

//- Below this jump of ln p, a shock is isentropic to rounding, and the formula
//  for its speed has lost half of its digits
constexpr double weakestShock = 1e-6;

} // namespace

double WaveCurve::Heat::csSqr() const
{
    return std::min(theta / ((1 + eta) * (1 - slope)), 1 - ulp);
}

WaveCurve::WaveCurve(const EquationOfState& eos, const BoostedState& ahead)
    : eos_(eos), ahead_(ahead), heat_(atTheta(ahead.p / ahead.rho)),
      head_(ahead.rapidity + soundRapidity(heat_.csSqr(), ahead.ut))
{
}

WaveCurve::Heat WaveCurve::atEta(double eta) const
{
    const Temperature<double> t = std::visit(
        [=](const auto& law) { return law.temperature(eta); }, eos_.law());
    return {t.theta, eta, t.slope};
}

double WaveCurve::ut(const Heat& heat) const
{
    return ahead_.ut * enthalpy() / (1 + heat.eta);
}

double WaveCurve::compliance(const Heat& heat) const
{
    const double csSqr = heat.csSqr();
    const double utSqr = square(ut(heat));
    return (1 - heat.slope) * std::sqrt(csSqr * (1 + utSqr * (1 - csSqr)))
           / (1 + utSqr);
}

WaveCurve::Heat WaveCurve::onAdiabat(double p) const
{
    // With theta linear in h, as it is in an ideal gas, the adiabat is a
    // quadratic in the rise of h
    const double h = enthalpy();
    const double jump = p - ahead_.p;
    const double share = jump / p;
    Heat heat = heat_;
    for (int i = 0; i < maxIterations; ++i)
    {
        const double theta = heat.theta - heat.slope * (heat.eta - heat_.eta);
        const double a = 1 - share * heat.slope;
        const double b = 2 - share * (theta / h + heat.slope);
        const double c = (jump / ahead_.rho + share * theta) / h;
        const double rise = 2 * h * c / (b + std::sqrt(b * b + 4 * a * c));
        const double slope = heat.slope;
        heat = atEta(heat_.eta + rise);
        if (std::abs(heat.slope - slope) < lastChange)
        {
            break;
        }
    }
    return heat;
}

WaveCurve::Heat WaveCurve::onIsentrope(double logRatio) const
{
    // Along it, d ln theta/d ln p is the slope
    const double entropy = eos_.entropy(1, heat_.theta);
    Heat heat = atTheta(heat_.theta * std::exp(heat_.slope * logRatio));
    for (int i = 0; heat.slope != heat_.slope && i < maxIterations; ++i)
    {
        const double logRho = eos_.entropy(1, heat.theta) - entropy;
        const double logP = logRho + std::log(heat.theta / heat_.theta);
        const double change = heat.slope * (logRatio - logP);
        heat = atTheta(heat.theta * std::exp(change));
        if (std::abs(change) < lastChange)
        {
            break;
        }
    }
    return heat;
}

double WaveCurve::rapidityGain(const Heat& end) const
{
    // With h = cosh^2 z the integrand is smooth on a scale of one, from vacuum
    // to the hottest gas. Gauss's three-point rule takes it in panels.
    constexpr double widestPanel = 0.25;
    constexpr double offset = 0.3872983346207417; // sqrt(3/20)
    const auto integrand = [&](double z)
    {
        const Heat heat = atEta(square(std::sinh(z)));
        return compliance(heat) * 2 * std::sqrt(heat.eta)
               * std::sqrt(1 + heat.eta) / heat.theta;
    };

    const double from = std::asinh(std::sqrt(heat_.eta));
    const double span = std::asinh(std::sqrt(end.eta)) - from;
    const int nPanels = 1 + int(std::abs(span) / widestPanel);
    const double width = span / nPanels;
    double sum = 0;
    for (int i = 0; i < nPanels; ++i)
    {
        const double middle = from + (i + 0.5) * width;
        sum += 5 * integrand(middle - offset * width) + 8 * integrand(middle)
               + 5 * integrand(middle + offset * width);
    }
    return sum * width / 18;
}

WaveCurve::Wave WaveCurve::shockTo(double p) const
{
    const Heat heat = onAdiabat(p);
    const double rho = p / heat.theta;
    const double h = enthalpy();
    const double shrinkage =
        std::max(h - (1 + heat.eta) * ahead_.rho / rho, ulp * h);
    const double massFlux =
        ahead_.rho * std::sqrt((p - ahead_.p) / (ahead_.rho * shrinkage));
    const auto crossing = [&](double density, double sliding) {
        return std::asinh(massFlux
                          / (density * std::sqrt(1 + square(sliding))));
    };

    const double front = ahead_.rapidity + crossing(ahead_.rho, ahead_.ut);
    return {{rho, front - crossing(rho, ut(heat)), ut(heat), p}, front, front};
}

WaveCurve::Wave WaveCurve::to(double logRatio) const
{
    const double p = ahead_.p * std::exp(logRatio);
    if (logRatio > weakestShock)
    {
        return shockTo(p);
    }
    const Heat heat = onIsentrope(logRatio);
    const double rapidity = ahead_.rapidity + rapidityGain(heat);
    return {{p / heat.theta, rapidity, ut(heat), p},
            head_,
            rapidity + soundRapidity(heat.csSqr(), ut(heat))};
}

WaveCurve::Wave WaveCurve::soundTo(double logRatio) const
{
    return {{ahead_.rho * (1 + (1 - heat_.slope) * logRatio),
             ahead_.rapidity + compliance() * logRatio,
             ahead_.ut * (1 - heat_.theta / enthalpy() * logRatio),
             ahead_.p * (1 + logRatio)},
            head_,
            head_};
}

} // namespace rhd
