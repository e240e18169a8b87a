// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdCoordinate.H"

#include "profiles/rhdProfileInput.H"

namespace Foam
{

using namespace rhdInput;

rhdCoordinate::rhdCoordinate(const Kind kind, const point& origin,
                             const vector& axis)
    : kind_(kind), origin_(origin), axis_(axis)
{
}

rhdCoordinate rhdCoordinate::radius(const point& centre)
{
    return {Kind::radius, centre, Zero};
}

rhdCoordinate rhdCoordinate::read(const dictionary& dict,
                                  const wordList& otherKeys)
{
    const auto kind =
        Kind(readChoice(dict, "coordinate", {"radius", "cylinder", "line"}));
    if (kind == Kind::radius)
    {
        checked(dict, {"coordinate", "centre"}, otherKeys);
        return radius(readVector(dict, "centre"));
    }
    const word origin = kind == Kind::line ? "point" : "centre";
    const word axis = kind == Kind::line ? "normal" : "axis";
    checked(dict, {"coordinate", origin, axis}, otherKeys);
    return {kind, readVector(dict, origin), readDirection(dict, axis)};
}

vector rhdCoordinate::arm(const point& x) const
{
    const vector d = cmptMultiply(solved_, x - origin_);
    return d - (d & axis_) * axis_;
}

scalar rhdCoordinate::operator()(const point& x) const
{
    return straight() ? (x - origin_) & axis_ : mag(arm(x));
}

vector rhdCoordinate::direction(const point& x) const
{
    if (straight())
    {
        return axis_;
    }
    const vector d = arm(x);
    return magSqr(d) > 0 ? d / mag(d) : d;
}

List<rhdFront> rhdCoordinate::fronts(const scalar value) const
{
    if (straight())
    {
        return {rhdFront::plane(origin_ + value * axis_, axis_)};
    }

    // If the arm has only one direction on this mesh, there are two planes
    const vector empty = vector(1, 1, 1) - solved_;
    const bool axisInMesh =
        kind_ == Kind::cylinder && magSqr(cmptMultiply(empty, axis_)) == 0;
    if (nDirections() == (axisInMesh ? 2 : 1))
    {
        const vector across = axisInMesh ? empty ^ axis_ : solved_;
        const scalar stretch = mag(across - (across & axis_) * axis_);
        const vector step = (stretch > 0 ? value / stretch : 0) * across;
        return {rhdFront::plane(origin_ + step, across),
                rhdFront::plane(origin_ - step, -across)};
    }
    if (value <= 0)
    {
        return {};
    }
    if (kind_ == Kind::radius)
    {
        return {nDirections() == 2 ? rhdFront::cylinder(origin_, empty, value)
                                   : rhdFront::sphere(origin_, value)};
    }
    if (nDirections() == 3 || magSqr(cmptMultiply(solved_, axis_)) == 0)
    {
        return {rhdFront::cylinder(origin_, axis_, value)};
    }
    return {rhdFront::levelSet([self = *this, value](const point& x)
                               { return self(x) - value; })};
}

} // namespace Foam
