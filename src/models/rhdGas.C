// SPDX-License-Identifier: GPL-3.0-or-later

#include "models/rhdGas.H"
#include "input/rhdInput.H"

#include <array>
#include <sstream>

namespace Foam
{
namespace
{

// Squares of the state must not overflow or underflow
constexpr scalar largestMagnitude = 1e100;

rhd::EquationOfState::Law readLaw(const dictionary& dict)
{
    const label choice = rhdInput::readChoice(
        dict, "equationOfState", {"idealGas", "TaubMathews", "Ryu"});
    if (choice == 1)
    {
        return rhd::TaubMathewsGas{};
    }
    if (choice == 2)
    {
        return rhd::RyuGas{};
    }
    const scalar gamma = rhdInput::readNumber(dict, "gamma");
    if (!(gamma > 1 && gamma <= 2))
    {
        FatalIOErrorInFunction(dict)
            << "Entry 'gamma' is " << gamma << ", outside (1, 2]. Above 2, "
            << "sound would outrun light. Use 5/3 for a cold gas or 4/3 for a "
            << "hot one." << exit(FatalIOError);
    }
    return rhd::IdealGas{gamma};
}

scalar readSpeedOfLight(const dictionary& dict)
{
    const scalar c = rhdInput::readPositive(dict, "c", 1);
    if (c < 1e-20 || c > 1e20)
    {
        FatalIOErrorInFunction(dict)
            << "Entry 'c' is " << c << ". Choose units in which the speed of "
            << "light lies within 1e-20 to 1e20." << exit(FatalIOError);
    }
    return c;
}

std::array<double, rhd::maxVariables> natural(const rhdConserved& U, scalar c)
{
    return {U.D, U.E / (c * c), U.m.x() / c, U.m.y() / c, U.m.z() / c};
}

bool inRange(scalar x, scalar unit)
{
    return x >= unit / largestMagnitude && x <= unit * largestMagnitude;
}

} // namespace

rhdGas::rhdGas(const dictionary& dict)
    : eos_(readLaw(dict)), c_(readSpeedOfLight(dict))
{
}

bool rhdGas::isIdeal() const
{
    return std::holds_alternative<rhd::IdealGas>(eos_.law());
}

scalar rhdGas::gamma() const
{
    return std::get<rhd::IdealGas>(eos_.law()).gamma;
}

scalar rhdGas::enthalpy(scalar rho, scalar p) const
{
    return c_ * c_ * (1 + eos_.eta(theta(rho, p)));
}

scalar rhdGas::soundSpeed(scalar rho, scalar p) const
{
    return c_ * std::sqrt(eos_.soundSpeedSqr(theta(rho, p)));
}

scalar rhdGas::entropy(scalar rho, scalar p) const
{
    return eos_.entropy(rho, theta(rho, p));
}

scalar rhdGas::lorentzFactor(const vector& U) const
{
    return 1 / std::sqrt(1 - magSqr(U / c_));
}

std::string rhdGas::fault(const rhdPrimitive& s) const
{
    const auto say = [](const auto&... parts)
    {
        std::ostringstream text;
        text.precision(10);
        (text << ... << parts);
        return text.str();
    };
    for (const auto& [name, value] : {std::pair("rho", s.rho), {"p", s.p}})
    {
        // Classifying first keeps NaN from tripping a floating-point trap
        if (!std::isfinite(value) || value <= 0)
        {
            return say(name, " is ", value,
                       ". Give it a positive value; for "
                       "vacuum, a very small one.");
        }
    }
    if (!std::isfinite(s.U.x()) || !std::isfinite(s.U.y())
        || !std::isfinite(s.U.z()))
    {
        return say("U is (", s.U.x(), ' ', s.U.y(), ' ', s.U.z(),
                   "). Give it a finite value.");
    }
    if (cmptMax(cmptMag(s.U)) >= c_ || magSqr(s.U / c_) >= 1)
    {
        return say("U is (", s.U.x(), ' ', s.U.y(), ' ', s.U.z(),
                   "), which is not below the speed of light, c = ", c_,
                   ". Lower U, or set 'c' in constant/rhdProperties to the "
                   "case's units (299792458 in SI).");
    }
    if (!inRange(s.rho, 1))
    {
        return say("rho is ", s.rho,
                   ", beyond what double precision resolves. Choose units in "
                   "which it lies within 1e-100 to 1e100.");
    }
    if (!inRange(s.p, c_ * c_) || theta(s.rho, s.p) > largestMagnitude)
    {
        return say("p is ", s.p,
                   ", beyond what double precision resolves. Keep p/c^2 within "
                   "1e-100 to 1e100, and p/(rho c^2) below 1e100.");
    }
    const auto U = natural(conserved(s), c_);
    if (!rhd::admissible<3>(U.data(), 2 * rhd::averageMargin * U[rhd::iE]))
    {
        return say("p = ", s.p,
                   " is lost in the rounding of the energy, at "
                   "rho = ",
                   s.rho, " and Lorentz factor W = ", lorentzFactor(s.U),
                   ": double precision resolves "
                   "W^2 rho h/p up to about 1e14. Raise p or lower U.");
    }
    return {};
}

bool rhdGas::admissible(const rhdConserved& state) const
{
    const auto U = natural(state, c_);
    for (const double x : U)
    {
        if (!std::isfinite(x) || std::abs(x) > 1e150)
        {
            return false;
        }
    }
    return rhd::admissible<3>(U.data(), rhd::ulp * U[rhd::iE]);
}

rhdConserved rhdGas::conserved(const rhdPrimitive& s) const
{
    const scalar gammaSqr = 1 / (1 - magSqr(s.U / c_));
    const scalar W = s.rho * (1 + eos_.eta(theta(s.rho, s.p))) * gammaSqr;
    return {s.rho * std::sqrt(gammaSqr), W * s.U, W * c_ * c_ - s.p};
}

rhdPrimitive rhdGas::primitive(const rhdConserved& state) const
{
    rhd::Thermo<double> t{};
    t.set<3>(natural(state, c_).data());
    eos_.recover(&t, 1);
    return {t.rho(), state.m * t.invW, t.p * c_ * c_};
}

} // namespace Foam
