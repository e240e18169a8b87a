// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "point.H"

namespace Foam
{

//- Polar coordinates in the solver's plane, for `radialAbout`. Momentum is
//  carried along and across the radius. Polynomials are those of the chart
//  (ln radius, angle), which keeps angles: its axes are those two directions.
class rhdPolar
{
    point centre_;

public:
    explicit rhdPolar(const point& centre) : centre_(centre) {}

    const point& centre() const { return centre_; }

    scalar radius(const point& x) const { return mag(x - centre_); }

    //- The unit vector along the radius
    vector outward(const point& x) const { return (x - centre_) / radius(x); }

    //- The parts of v along and across the radius at x, and out of the plane
    vector toLocal(const vector& v, const point& x) const
    {
        const vector e = outward(x);
        return {e.x() * v.x() + e.y() * v.y(), e.x() * v.y() - e.y() * v.x(),
                v.z()};
    }

    vector fromLocal(const vector& v, const point& x) const
    {
        const vector e = outward(x);
        return {e.x() * v.x() - e.y() * v.y(), e.x() * v.y() + e.y() * v.x(),
                v.z()};
    }

    point fromPolar(scalar radius, scalar angle) const
    {
        return centre_ + radius * vector(std::cos(angle), std::sin(angle), 0);
    }

    //- Of the angles of x, it takes the one nearest to that of `near`
    point chart(const point& x, const point& near) const
    {
        const vector from = near - centre_;
        const vector turned = toLocal(x - centre_, near);
        return {std::log(radius(x)),
                std::atan2(from.y(), from.x())
                    + std::atan2(turned.y(), turned.x()),
                0};
    }
};

} // namespace Foam
