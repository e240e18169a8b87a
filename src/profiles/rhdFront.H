// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "point.H"

#include <functional>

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

    // Where a function changes sign; it is negative inside
    static rhdFront levelSet(std::function<scalar(const point&)> level)
    {
        rhdFront front;
        front.level_ = std::move(level);
        return front;
    }

    // It opens along the unit vector `axis`. `halfAngle` is in radians.
    static rhdFront cone(const point& apex, const vector& axis,
                         const scalar halfAngle)
    {
        rhdFront front(apex, axis, 0);
        front.level_ = [apex, axis, c = std::cos(halfAngle),
                        s = std::sin(halfAngle)](const point& x)
        {
            const scalar along = (x - apex) & axis;
            return c * mag(x - apex - along * axis) - s * along;
        };
        return front;
    }

    // Whether only the sign of `distance` has a meaning
    bool implicit() const { return bool(level_); }

    bool conical() const { return implicit() && magSqr(direction_) > 0; }

    bool curved() const { return radius_ > 0; }

    bool spherical() const { return curved() && magSqr(direction_) == 0; }

    // A centre or an apex, or a point of a plane or of a cylinder's axis
    const point& origin() const { return origin_; }

    scalar radius() const { return radius_; }

    // The distance from the surface, negative inside
    scalar distance(const point& x) const
    {
        if (level_)
        {
            return level_(x);
        }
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
    std::function<scalar(const point&)> level_;
};

} // namespace Foam
