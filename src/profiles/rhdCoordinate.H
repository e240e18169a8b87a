// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "profiles/rhdFront.H"

#include "dictionary.H"

namespace Foam
{

// What a flow of one dimension varies along: the distance from a point, from an
// axis or from a plane
class rhdCoordinate
{
public:
    static rhdCoordinate radius(const point& centre);

    // From the entry `coordinate`, and those that it calls for. The dictionary
    // may hold the `otherKeys` too.
    static rhdCoordinate read(const dictionary& dict,
                              const wordList& otherKeys);

    // From now on a radius leaves out the directions where `solved` is 0
    void setDirections(const vector& solved) { solved_ = solved; }

    label nDirections() const { return label(cmptSum(solved_)); }

    // Whether it is a distance from a plane, and so has a sign
    bool straight() const { return kind_ == Kind::line; }

    scalar operator()(const point& x) const;

    // The unit vector along which it grows; zero at the centre or on the axis
    vector direction(const point& x) const;

    // Where it has this value, if that is a surface
    List<rhdFront> fronts(scalar value) const;

private:
    enum class Kind
    {
        radius,
        cylinder,
        line
    };

    rhdCoordinate(Kind kind, const point& origin, const vector& axis);

    // From the centre or the axis
    vector arm(const point& x) const;

    Kind kind_;
    point origin_;

    // Or the normal. Zero for a radius.
    vector axis_;

    vector solved_{1, 1, 1};
};

} // namespace Foam
