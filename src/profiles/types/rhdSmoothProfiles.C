// SPDX-License-Identifier: GPL-3.0-or-later
// Smooth exact solutions, for measuring the order of accuracy

#include "profiles/rhdProfile.H"

#include "kernels/exact/BoostedVortex.H"
#include "kernels/exact/FreeExpansion.H"
#include "kernels/exact/SphericalWind.H"
#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

using namespace rhdInput;

namespace
{

rhd::BoostedVortex::Vector components(const vector& v)
{
    return {v.x(), v.y(), v.z()};
}

rhd::BoostedVortex readVortex(const dictionary& dict, const rhdGas& gas)
{
    if (!gas.isIdeal())
    {
        FatalIOErrorInFunction(dict)
            << "The vortex is a solution for an ideal gas only." << nl
            << "Set equationOfState idealGas in constant/rhdProperties, or"
            << " choose another profile." << exit(FatalIOError);
    }

    const scalar strength = readNumber(dict, "strength");
    const scalar limit = rhd::BoostedVortex::vacuumStrength(gas.gamma());
    if (mag(strength) >= limit)
    {
        FatalIOErrorInFunction(dict)
            << "A vortex of strength " << strength
            << " has no gas at its centre when gamma is " << gas.gamma() << '.'
            << nl << "Keep strength below " << limit << ", or lower gamma."
            << exit(FatalIOError);
    }

    const vector velocity = readVector(dict, "velocity");
    checkSpeed(dict, "velocity", mag(velocity), gas);
    const vector axis =
        dict.found("axis") ? readDirection(dict, "axis") : vector(0, 0, 1);
    return {gas.gamma(), strength, components(velocity / gas.c()),
            components(axis)};
}

rhd::SphericalWind readWind(const dictionary& dict, const rhdGas& gas)
{
    const scalar speed = readNumber(dict, "speed");
    checkSpeed(dict, "speed", mag(speed), gas);
    const rhd::PlanarState reference{readPositive(dict, "rho"), speed / gas.c(),
                                     0, readPositive(dict, "p") / sqr(gas.c())};

    const rhd::GasLaw law = gasLaw(gas);
    const scalar sound =
        gas.c() * sqrt(law.soundSpeedSquared(reference.p / reference.rho));
    if (mag(speed) <= sound)
    {
        FatalIOErrorInFunction(dict)
            << "The wind must be supersonic, but speed is " << speed
            << " and sound moves at " << sound << '.' << nl
            << "Raise speed or lower p." << exit(FatalIOError);
    }
    return {law, reference};
}

vector readAxes(const dictionary& dict)
{
    const vector axes =
        dict.found("directions") ? readVector(dict, "directions") : vector::one;
    if (cmptMultiply(axes, axes) != axes || cmptSum(axes) == 0)
    {
        FatalIOErrorInFunction(dict)
            << "'directions' is " << axes << '.' << nl
            << "Give 1 for each axis that the gas expands along, and 0 for the "
            << "others, such as (1 1 0)." << exit(FatalIOError);
    }
    return axes;
}

} // namespace

// Far from the centre the density is `rho` and the pressure rho c^2
class rhdVortexProfile : public rhdProfile
{
public:
    TypeName("vortex");

    rhdVortexProfile(const dictionary& dict, const rhdGas& gas,
                     const wordList& tracers)
        : tracers_(checked(dict,
                           {"type", "strength", "centre", "velocity", "period",
                            "axis", "radius", "rho"},
                           tracers),
                   tracers),
          vortex_(readVortex(dict, gas)), centre_(readVector(dict, "centre")),
          velocity_(readVector(dict, "velocity")),
          period_(dict.found("period") ? readVector(dict, "period")
                                       : vector::zero),
          radius_(readPositive(dict, "radius", 1)),
          rho_(readPositive(dict, "rho", 1)), c_(gas.c())
    {
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        vector offset = x - centre_ - velocity_ * t;
        for (direction i = 0; i < vector::nComponents; ++i)
        {
            if (period_[i] != 0)
            {
                offset[i] -= period_[i] * std::rint(offset[i] / period_[i]);
            }
        }
        const auto s = vortex_.at(components(offset / radius_));
        return {rho_ * s.rho, c_ * vector(s.v[0], s.v[1], s.v[2]),
                rho_ * sqr(c_) * s.p};
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return tracers_[name];
    }

    bool steady() const override { return magSqr(velocity_) == 0; }

private:
    TracerValues tracers_;
    rhd::BoostedVortex vortex_;
    point centre_;
    vector velocity_;
    vector period_;
    scalar radius_;
    scalar rho_;
    scalar c_;
};

class rhdSphericalWindProfile : public rhdProfile
{
public:
    TypeName("sphericalWind");

    rhdSphericalWindProfile(const dictionary& dict, const rhdGas& gas,
                            const wordList& tracers)
        : tracers_(checked(dict,
                           {"type", "centre", "radius", "rho", "speed", "p"},
                           tracers),
                   tracers),
          wind_(readWind(dict, gas)), centre_(readVector(dict, "centre")),
          radius_(readPositive(dict, "radius")), c_(gas.c()),
          source_(dict.name())
    {
    }

    rhdPrimitive state(const point& x, scalar) const override
    {
        const vector offset = x - centre_;
        const scalar r = mag(offset);
        if (const auto s = wind_.at(r / radius_))
        {
            return {s->rho, c_ * s->vn / r * offset, sqr(c_) * s->p};
        }
        FatalErrorInFunction
            << "The point " << x << " is inside the sonic radius of the wind "
            << source_ << ", where it has no solution." << nl
            << "Keep the mesh away from the centre, cover the centre with a"
            << " region, or raise speed." << exit(FatalError);
        return {};
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return tracers_[name];
    }

    bool steady() const override { return true; }

private:
    TracerValues tracers_;
    rhd::SphericalWind wind_;
    point centre_;
    scalar radius_;
    scalar c_;
    fileName source_;
};

// U = (x - centre)/(age + t) along the chosen axes; a collapse if age < 0
class rhdFreeExpansionProfile : public rhdProfile
{
public:
    TypeName("freeExpansion");

    rhdFreeExpansionProfile(const dictionary& dict, const rhdGas& gas,
                            const wordList& tracers)
        : tracers_(checked(dict,
                           {"type", "centre", "age", "rho", "p", "directions"},
                           tracers),
                   tracers),
          directions_(readAxes(dict)),
          expansion_(gasLaw(gas), int(cmptSum(directions_)),
                     readPositive(dict, "rho"),
                     readPositive(dict, "p") / sqr(gas.c())),
          centre_(readVector(dict, "centre")), age_(readNumber(dict, "age")),
          c_(gas.c()), source_(dict.name())
    {
        if (age_ == 0)
        {
            FatalIOErrorInFunction(dict)
                << "With age 0 all the gas is at the centre." << nl
                << "Give the time since it left there, or minus the time until "
                << "it arrives." << exit(FatalIOError);
        }
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        const vector offset = cmptMultiply(directions_, x - centre_);
        const scalar light = c_ * (age_ + t);
        if (light * age_ <= 0 || mag(offset) >= mag(light))
        {
            FatalErrorInFunction
                << "At time " << t << " the point " << x << " is outside the "
                << "light cone of " << source_ << ", where it has no solution."
                << nl << "Keep the mesh within c |age + t| of the centre, or "
                << "cover the rest with a region." << exit(FatalError);
        }
        const auto s =
            expansion_.at(mag(offset) / mag(c_ * age_), light / (c_ * age_));
        return {s.rho, offset / (age_ + t), sqr(c_) * s.p};
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return tracers_[name];
    }

    bool steady() const override { return false; }

private:
    TracerValues tracers_;
    vector directions_;
    rhd::FreeExpansion expansion_;
    point centre_;
    scalar age_;
    scalar c_;
    fileName source_;
};

// rho = rho0 (1 + amplitude sin(k.(x - U t))), at uniform U and p
class rhdWaveProfile : public rhdProfile
{
public:
    TypeName("wave");

    rhdWaveProfile(const dictionary& dict, const rhdGas& gas,
                   const wordList& tracers)
        : mean_(readState(
            checked(dict, {"type", "state", "amplitude", "waveVector"}),
            "state", gas, tracers)),
          amplitude_(readNumber(dict, "amplitude")),
          waveVector_(readVector(dict, "waveVector"))
    {
        if (mag(amplitude_) >= 1)
        {
            FatalIOErrorInFunction(dict)
                << "With amplitude " << amplitude_
                << " the density is not positive everywhere." << nl
                << "The amplitude is relative to rho: keep it below 1."
                << exit(FatalIOError);
        }
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        rhdPrimitive s = mean_.flow;
        s.rho *= 1 + amplitude_ * sin(waveVector_ & (x - s.U * t));
        return s;
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return mean_.tracers[name];
    }

    bool steady() const override { return (waveVector_ & mean_.flow.U) == 0; }

private:
    TracedState mean_;
    scalar amplitude_;
    vector waveVector_;
};

defineTypeNameAndDebug(rhdVortexProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdVortexProfile, dictionary);

defineTypeNameAndDebug(rhdSphericalWindProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdSphericalWindProfile, dictionary);

defineTypeNameAndDebug(rhdFreeExpansionProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdFreeExpansionProfile, dictionary);

defineTypeNameAndDebug(rhdWaveProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdWaveProfile, dictionary);

} // namespace Foam
