// SPDX-License-Identifier: GPL-3.0-or-later
// Profiles put together from states and shapes

#include "profiles/rhdProfile.H"

#include "profiles/rhdCoordinate.H"
#include "profiles/rhdProfileInput.H"
#include "profiles/rhdRegionShapes.H"

#include "addToRunTimeSelectionTable.H"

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
            added.place = {name, rhdReadShape(region, {"state", "profile"})};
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
