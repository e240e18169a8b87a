// SPDX-License-Identifier: GPL-3.0-or-later

#include "profiles/rhdRegionShapes.H"
#include "profiles/rhdProfileInput.H"

#include "unitConversion.H"

namespace Foam
{

using namespace rhdInput;

namespace
{

rhdFront readCone(const dictionary& dict, const wordList& keys)
{
    constexpr scalar halfTurn = 180;
    checked(dict, keys, {"apex", "axis", "halfAngle"});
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

List<rhdFront> readBox(const dictionary& dict, const wordList& keys)
{
    checked(dict, keys, {"min", "max"});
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

} // namespace

List<rhdFront> rhdReadShape(const dictionary& dict, wordList keys)
{
    keys.append("shape");
    const wordList shapes{"box", "sphere", "cylinder", "cone", "halfSpace"};
    const word& shape = shapes[readChoice(dict, "shape", shapes)];
    if (shape == "box")
    {
        return readBox(dict, keys);
    }
    if (shape == "cone")
    {
        return {readCone(dict, keys)};
    }
    if (shape == "sphere")
    {
        checked(dict, keys, {"centre", "radius"});
        return {rhdFront::sphere(readVector(dict, "centre"),
                                 readPositive(dict, "radius"))};
    }
    if (shape == "cylinder")
    {
        checked(dict, keys, {"centre", "axis", "radius"});
        return {rhdFront::cylinder(readVector(dict, "centre"),
                                   readDirection(dict, "axis"),
                                   readPositive(dict, "radius"))};
    }
    checked(dict, keys, {"point", "normal"});
    return {rhdFront::plane(readVector(dict, "point"),
                            -readDirection(dict, "normal"))};
}

} // namespace Foam
