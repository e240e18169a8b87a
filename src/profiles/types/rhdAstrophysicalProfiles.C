// SPDX-License-Identifier: GPL-3.0-or-later
// Accretion on a black hole, and a relativistic blast wave

#include "profiles/rhdProfile.H"

#include "kernels/exact/BlandfordMcKee.H"
#include "kernels/exact/Michel.H"
#include "profiles/rhdCoordinate.H"
#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{

using namespace rhdInput;

// `rho` and `p` are those far from the hole
class rhdMichelProfile : public rhdProfile
{
public:
    TypeName("michel");

    rhdMichelProfile(const dictionary& dict, const rhdGas& gas,
                     const wordList& tracers)
        : tracers_(checked(dict, {"type", "GM", "centre", "rho", "p"}, tracers),
                   tracers),
          c_(gas.c()), length_(readPositive(dict, "GM") / sqr(c_)),
          inflow_(gasLaw(gas), readPositive(dict, "rho"),
                  readPositive(dict, "p") / sqr(c_)),
          radius_(rhdCoordinate::radius(readVector(dict, "centre"))),
          source_(dict.name())
    {
    }

    rhdPrimitive state(const point& x, scalar) const override
    {
        if (radius_(x) <= 0.5 * length_)
        {
            FatalErrorInFunction
                << "The point " << x << " is not outside the horizon of "
                << source_ << ", which lies GM/(2 c^2) = " << 0.5 * length_
                << " from its centre." << nl << "Cut a hole in the mesh there."
                << exit(FatalError);
        }
        const rhd::PlanarState s = inflow_.at(radius_(x) / length_);
        return {s.rho, c_ * s.vn * radius_.direction(x), sqr(c_) * s.p};
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return tracers_[name];
    }

    bool steady() const override { return true; }

    void setDirections(const vector& solved) override
    {
        radius_.setDirections(solved);
    }

private:
    TracerValues tracers_;
    scalar c_;

    // GM/c^2
    scalar length_;

    rhd::Michel inflow_;
    rhdCoordinate radius_;
    fileName source_;
};

// `rho` and `p` are the medium's at `radius`, and both fall as r^-slope
class rhdBlandfordMcKeeProfile : public rhdProfile
{
public:
    TypeName("blandfordMcKee");

    rhdBlandfordMcKeeProfile(const dictionary& dict, const rhdGas& gas,
                             const wordList& tracers)
        : tracers_(checked(dict,
                           {"type", "centre", "energy", "rho", "p", "slope",
                            "radius", "age", "lorentzFactor"},
                           tracers),
                   tracers),
          c_(gas.c()), blast_(readBlast(dict, c_)),
          theta_(readPositive(dict, "p") / readPositive(dict, "rho")),
          radius_(rhdCoordinate::radius(readVector(dict, "centre")))
    {
        const word key = oneOf(dict, {"age", "lorentzFactor"});
        const scalar given = readPositive(dict, key);
        age_ = key == "age" ? c_ * given : blast_.timeAt(given);
        if (const scalar W = std::sqrt(blast_.lorentzSqr(age_)); W < 1.999)
        {
            FatalIOErrorInFunction(dict)
                << "The shock's Lorentz factor is " << W << ", and this "
                << "solution needs one well above 1." << nl << "Choose '" << key
                << "' so that it is at least 2." << exit(FatalIOError);
        }
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        const scalar r = radius_(x), light = age_ + c_ * t;
        if (r > blast_.shockRadius(light))
        {
            return {blast_.medium(r), Zero, theta_ * blast_.medium(r)};
        }
        const rhd::PlanarState s = blast_.at(r, light);
        return {s.rho, c_ * s.vn * radius_.direction(x), sqr(c_) * s.p};
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return tracers_[name];
    }

    bool steady() const override { return false; }

    // The shock, and spheres that part the thin shell behind it, so that a cell
    // much thicker than that still gets its energy
    List<rhdFront> fronts(const scalar t) const override
    {
        const scalar light = age_ + c_ * t;
        List<rhdFront> all;
        for (scalar lag = light - blast_.shockRadius(light); lag < 0.3 * light;
             lag *= 4)
        {
            all.append(radius_.fronts(light - lag));
        }
        return all;
    }

    void setDirections(const vector& solved) override
    {
        radius_.setDirections(solved);
    }

private:
    static rhd::BlandfordMcKee readBlast(const dictionary& dict, const scalar c)
    {
        const scalar slope = readNumber(dict, "slope", 0);
        if (slope >= 3)
        {
            FatalIOErrorInFunction(dict)
                << "With slope " << slope << " the blast does not slow." << nl
                << "Keep slope below 3; a wind has 2." << exit(FatalIOError);
        }
        const scalar radius = slope == 0 ? 1 : readPositive(dict, "radius");
        return {readPositive(dict, "energy") / sqr(c),
                readPositive(dict, "rho") * std::pow(radius, slope), slope};
    }

    TracerValues tracers_;
    scalar c_;
    rhd::BlandfordMcKee blast_;

    // p/rho of the medium
    scalar theta_;

    rhdCoordinate radius_;

    // c times the time from the explosion to t = 0
    scalar age_ = 0;
};

defineTypeNameAndDebug(rhdMichelProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdMichelProfile, dictionary);

defineTypeNameAndDebug(rhdBlandfordMcKeeProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdBlandfordMcKeeProfile, dictionary);

} // namespace Foam
