// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dictionary.H"
#include "point.H"

#include <memory>
#include <optional>

namespace Foam
{

//- The block `gravity` of rhdProperties: a fixed metric,
//  ds^2 = -lapse^2 c^2 dt^2 + conformalFactor^4 dx^2. Points and vectors are
//  the mesh's.
class rhdGravity
{
public:
    struct metric
    {
        scalar lapse, conformalFactor;
    };

    //- The gradients of their logarithms
    struct slopes
    {
        vector lapse, conformalFactor;
    };

    struct horizon
    {
        point centre;
        scalar radius;
    };

    //- Null if there is no such block. `solved` is 1 along the directions in
    //  which the metric may vary, and 0 along the others. Collective.
    static std::shared_ptr<const rhdGravity> New(const dictionary& properties,
                                                 const vector& solved);

    virtual ~rhdGravity() = default;

    virtual metric at(const point& x) const = 0;

    //- It may be found from the metric within `reach` of x
    virtual slopes slopesAt(const point& x, scalar reach) const = 0;

    virtual std::optional<horizon> blackHole() const { return std::nullopt; }
};

} // namespace Foam
