// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdTracerBounds.H"

namespace Foam::rhdTracerBounds
{
namespace
{

const char* const key = "tracerBounds";

//- As a Pair, later OpenFOAMs would look for raw bytes in a binary file. The
//  numbers are text in any format.
rhd::Range readRange(ITstream& text)
{
    rhd::Range range{};
    text.readBegin(key);
    text >> range.low >> range.high;
    text.readEnd(key);
    return range;
}

} // namespace

std::vector<rhd::Range> atStart(rhdFields& fields)
{
    // The cells may be this far past the bounds that they were kept to
    constexpr scalar relativeNoise = 1e-9;

    std::vector<rhd::Range> bounds(fields.nTracers(), {HUGE_VAL, -HUGE_VAL});
    widen(bounds, fields);
    const dictionary stored = fields.stored().subOrEmptyDict(key);
    for (label k = 0; k < fields.nTracers(); ++k)
    {
        const word& name = fields.tracer(k).name();
        rhd::Range& range = bounds[k];
        const rhd::Range earlier =
            stored.found(name) ? readRange(stored.lookup(name)) : range;
        const scalar noise =
            relativeNoise * max(mag(range.low), mag(range.high));
        if (earlier.low <= range.low + noise
            && earlier.high >= range.high - noise)
        {
            range = earlier;
        }
    }
    return bounds;
}

void widen(std::vector<rhd::Range>& bounds, rhdFields& fields)
{
    for (label k = 0; k < fields.nTracers(); ++k)
    {
        const scalarField& s = fields.tracer(k).primitiveField();
        bounds[k] = {min(bounds[k].low, gMin(s)), max(bounds[k].high, gMax(s))};
    }
}

void store(const std::vector<rhd::Range>& bounds, const wordList& names,
           dictionary& state)
{
    dictionary entries;
    forAll(names, k)
    {
        entries.set(names[k], Pair<scalar>(bounds[k].low, bounds[k].high));
    }
    state.set(key, entries);
}

} // namespace Foam::rhdTracerBounds
