// SPDX-License-Identifier: GPL-3.0-or-later
// Profiles put together from uniform states

#include "profiles/rhdProfile.H"

#include "profiles/rhdProfileInput.H"

#include "addToRunTimeSelectionTable.H"

#include <algorithm>
#include <vector>

namespace Foam
{

using namespace rhdInput;

class rhdUniformProfile : public rhdProfile
{
public:
    TypeName("uniform");

    rhdUniformProfile(const dictionary& dict, const rhdGas& gas,
                      const wordList& tracers)
        : state_(
            readState(checked(dict, {"type", "state"}), "state", gas, tracers))
    {
    }

    rhdPrimitive state(const point&, scalar) const override
    {
        return state_.flow;
    }

    scalar tracer(const word& name, const point&, scalar) const override
    {
        return state_.tracers[name];
    }

    bool steady() const override { return true; }

    bool uniformAround(const point&, scalar) const override { return true; }

private:
    TracedState state_;
};

namespace
{

List<rhdFront> readBox(const dictionary& dict)
{
    checkKeys(dict, {"shape", "state", "min", "max"});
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
    const wordList shapes{"box", "sphere", "cylinder", "halfSpace"};
    const word& shape = shapes[readChoice(dict, "shape", shapes)];
    if (shape == "box")
    {
        return readBox(dict);
    }
    if (shape == "sphere")
    {
        checkKeys(dict, {"shape", "state", "centre", "radius"});
        return {rhdFront::sphere(readVector(dict, "centre"),
                                 readPositive(dict, "radius"))};
    }
    if (shape == "cylinder")
    {
        checkKeys(dict, {"shape", "state", "centre", "axis", "radius"});
        return {rhdFront::cylinder(readVector(dict, "centre"),
                                   readDirection(dict, "axis"),
                                   readPositive(dict, "radius"))};
    }
    checkKeys(dict, {"shape", "state", "point", "normal"});
    return {rhdFront::plane(readVector(dict, "point"),
                            -readDirection(dict, "normal"))};
}

} // namespace

// Shapes filled with uniform states, laid in order over another profile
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
            regions_.push_back({{name, readShape(region)},
                                readState(region, "state", gas, tracers)});
        }
        std::reverse(regions_.begin(), regions_.end());
    }

    rhdPrimitive state(const point& x, const scalar t) const override
    {
        const TracedState* found = find(x);
        return found ? found->flow : background_->state(x, t);
    }

    scalar tracer(const word& name, const point& x,
                  const scalar t) const override
    {
        const TracedState* found = find(x);
        return found ? found->tracers[name] : background_->tracer(name, x, t);
    }

    bool steady() const override { return background_->steady(); }

    List<rhdFront> fronts(const scalar t) const override
    {
        List<rhdFront> all = background_->fronts(t);
        for (const Region& region : regions_)
        {
            all.append(region.place.shape);
        }
        return all;
    }

    bool uniformAround(const point& x, const scalar t) const override
    {
        return find(x) || background_->uniformAround(x, t);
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

private:
    struct Region
    {
        rhdRegion place;
        TracedState state;
    };

    const TracedState* find(const point& x) const
    {
        for (const Region& region : regions_)
        {
            if (region.place.contains(x))
            {
                return &region.state;
            }
        }
        return nullptr;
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
