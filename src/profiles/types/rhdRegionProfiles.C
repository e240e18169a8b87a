// SPDX-License-Identifier: GPL-3.0-or-later
// Profiles put together from states and shapes

#include "profiles/rhdProfile.H"

#include "profiles/rhdCoordinate.H"
#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"
#include "unitConversion.H"

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

namespace Foam
{

using namespace rhdInput;

// One state. Its velocity may be of one speed, away from a centre.
class rhdUniformProfile : public rhdProfile
{
public:
    TypeName("uniform");

    rhdUniformProfile(const dictionary& dict, const rhdGas& gas,
                      const wordList& tracers)
        : rhdUniformProfile(gas, tracers, checked(dict, {"type", "state"}))
    {
    }

    // The `state` of a dictionary that has other entries too
    rhdUniformProfile(const rhdGas& gas, const wordList& tracers,
                      const dictionary& owner)
        : state_(read(owner, gas, tracers))
    {
        if (const dictionary* radial =
                owner.subDict("state").findDict("radial"))
        {
            radius_ = rhdCoordinate::radius(readVector(*radial, "centre"));
        }
    }

    rhdPrimitive state(const point& x, scalar) const override
    {
        rhdPrimitive s = state_.flow;
        if (radius_)
        {
            s.U = s.U.x() * radius_->direction(x);
        }
        return s;
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return state_.tracers[name];
    }

    bool steady() const override { return true; }

    List<rhdFront> fronts(scalar) const override
    {
        return radius_ ? radius_->fronts(0) : List<rhdFront>();
    }

    bool uniformAround(const point&, scalar) const override { return !radius_; }

    void setDirections(const vector& solved) override
    {
        if (radius_)
        {
            radius_->setDirections(solved);
        }
    }

private:
    // A radial velocity is returned along x
    static TracedState read(const dictionary& owner, const rhdGas& gas,
                            const wordList& tracers)
    {
        const dictionary& given =
            checked(readBlock(owner, "state"),
                    {"rho", "U", "fourVelocity", "radial", "p"}, tracers);
        if (oneOf(given, {"U", "fourVelocity", "radial"}) != "radial")
        {
            return readState(owner, "state", gas, tracers);
        }
        const dictionary& radial = checked(readBlock(given, "radial"),
                                           {"centre", "U", "fourVelocity"});
        const word key = oneOf(radial, {"U", "fourVelocity"});
        const vector v(readNumber(radial, key), 0, 0);
        const rhdPrimitive flow{readNumber(given, "rho"),
                                key == "U" ? v : threeVelocity(v, gas.c()),
                                readNumber(given, "p")};
        checkState(given, "state", flow, gas);
        return {flow, TracerValues(given, tracers)};
    }

    TracedState state_;
    std::optional<rhdCoordinate> radius_;
};

namespace
{

void checkRegion(const dictionary& dict, const wordList& shapeKeys)
{
    checked(dict, {"shape", "state", "profile"}, shapeKeys);
}

rhdFront readCone(const dictionary& dict)
{
    constexpr scalar halfTurn = 180;
    checkRegion(dict, {"apex", "axis", "halfAngle"});
    const scalar halfAngle = readPositive(dict, "halfAngle");
    if (halfAngle >= halfTurn)
    {
        FatalIOErrorInFunction(dict)
            << "Entry 'halfAngle' is " << halfAngle << ". Give the angle from "
            << "the axis in degrees, below 180." << exit(FatalIOError);
    }
    return rhdFront::cone(readVector(dict, "apex"), readDirection(dict, "axis"),
                          degToRad(halfAngle));
}

List<rhdFront> readBox(const dictionary& dict)
{
    checkRegion(dict, {"min", "max"});
    const point low = readVector(dict, "min");
    const point high = readVector(dict, "max");
    if (cmptMin(high - low) <= 0)
    {
        FatalIOErrorInFunction(dict)
            << "The box from min " << low << " to max " << high << " is empty."
            << nl << "Make max larger than min in all three directions."
            << exit(FatalIOError);
    }

    List<rhdFront> sides;
    for (direction i = 0; i < vector::nComponents; ++i)
    {
        vector normal(Zero);
        normal[i] = 1;
        sides.append(rhdFront::plane(low, -normal));
        sides.append(rhdFront::plane(high, normal));
    }
    return sides;
}

// A shape is what lies inside all of its fronts
List<rhdFront> readShape(const dictionary& dict)
{
    const wordList shapes{"box", "sphere", "cylinder", "cone", "halfSpace"};
    const word& shape = shapes[readChoice(dict, "shape", shapes)];
    if (shape == "box")
    {
        return readBox(dict);
    }
    if (shape == "cone")
    {
        return {readCone(dict)};
    }
    if (shape == "sphere")
    {
        checkRegion(dict, {"centre", "radius"});
        return {rhdFront::sphere(readVector(dict, "centre"),
                                 readPositive(dict, "radius"))};
    }
    if (shape == "cylinder")
    {
        checkRegion(dict, {"centre", "axis", "radius"});
        return {rhdFront::cylinder(readVector(dict, "centre"),
                                   readDirection(dict, "axis"),
                                   readPositive(dict, "radius"))};
    }
    checkRegion(dict, {"point", "normal"});
    return {rhdFront::plane(readVector(dict, "point"),
                            -readDirection(dict, "normal"))};
}

} // namespace

// Shapes filled with states or profiles, laid in order over another profile
class rhdRegionsProfile : public rhdProfile
{
public:
    TypeName("regions");

    rhdRegionsProfile(const dictionary& dict, const rhdGas& gas,
                      const wordList& tracers)
    {
        checkKeys(dict, {"type", "background", "regions"});
        background_ = New(readBlock(dict, "background"), gas, tracers);

        const dictionary& regions = readBlock(dict, "regions");
        for (const entry& named : regions)
        {
            const word& name = named.keyword();
            const dictionary& region = readBlock(regions, name);
            Region& added = regions_.emplace_back();
            added.place = {name, readShape(region)};
            added.filling.reset(
                oneOf(region, {"state", "profile"}) == "state"
                    ? new rhdUniformProfile(gas, tracers, region)
                    : New(readBlock(region, "profile"), gas, tracers).ptr());
        }
        std::reverse(regions_.begin(), regions_.end());
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        return at(x).state(x, t);
    }

    scalar tracer(const word& name, const point& x,
                  const scalar t) const override
    {
        return at(x).tracer(name, x, t);
    }

    bool steady() const override
    {
        return background_->steady()
               && std::all_of(regions_.begin(), regions_.end(),
                              [](const Region& region)
                              { return region.filling->steady(); });
    }

    List<rhdFront> fronts(const scalar t) const override
    {
        List<rhdFront> all = background_->fronts(t);
        for (const Region& region : regions_)
        {
            all.append(region.place.shape);
            all.append(region.filling->fronts(t));
        }
        return all;
    }

    bool uniformAround(const point& x, const scalar t) const override
    {
        return at(x).uniformAround(x, t);
    }

    std::vector<rhdRegion> regions() const override
    {
        std::vector<rhdRegion> all;
        all.reserve(regions_.size());
        for (const Region& region : regions_)
        {
            all.push_back(region.place);
        }
        const std::vector<rhdRegion> below = background_->regions();
        all.insert(all.end(), below.begin(), below.end());
        return all;
    }

    void setDirections(const vector& solved) override
    {
        background_->setDirections(solved);
        for (const Region& region : regions_)
        {
            region.filling->setDirections(solved);
        }
    }

private:
    struct Region
    {
        rhdRegion place;
        std::unique_ptr<rhdProfile> filling;
    };

    const rhdProfile& at(const point& x) const
    {
        for (const Region& region : regions_)
        {
            if (region.place.contains(x))
            {
                return *region.filling;
            }
        }
        return *background_;
    }

    autoPtr<rhdProfile> background_;

    // The topmost comes first
    std::vector<Region> regions_;
};

defineTypeNameAndDebug(rhdUniformProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdUniformProfile, dictionary);

defineTypeNameAndDebug(rhdRegionsProfile, 0);
addToRunTimeSelectionTable(rhdProfile, rhdRegionsProfile, dictionary);

} // namespace Foam
