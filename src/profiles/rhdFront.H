// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "point.H"

namespace Foam
{

// A surface across which a profile may jump or have a kink
class rhdFront
{
public:
    rhdFront() = default;

    // `normal` is a unit vector that points to the outside
    static rhdFront plane(const point& origin, const vector& normal)
    {
        return {origin, normal, 0};
    }

    static rhdFront sphere(const point& centre, const scalar radius)
    {
        return {centre, Zero, radius};
    }

    // `axis` is a unit vector
    static rhdFront cylinder(const point& centre, const vector& axis,
                             const scalar radius)
    {
        return {centre, axis, radius};
    }

    bool curved() const { return radius_ > 0; }

    bool spherical() const { return curved() && magSqr(direction_) == 0; }

    // A sphere's centre, or a point of a plane or of a cylinder's axis
    const point& origin() const { return origin_; }

    scalar radius() const { return radius_; }

    // The distance from the surface, negative inside
    scalar distance(const point& x) const
    {
        const vector d = x - origin_;
        const scalar along = d & direction_;
        return curved() ? mag(d - along * direction_) - radius_ : along;
    }

private:
    rhdFront(const point& origin, const vector& direction, const scalar radius)
        : origin_(origin), direction_(direction), radius_(radius)
    {
    }

    point origin_{Zero};
    vector direction_{Zero};
    scalar radius_ = 0;
};

} // namespace Foam
