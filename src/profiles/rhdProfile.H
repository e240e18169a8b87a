// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdGas.H"
#include "profiles/rhdFront.H"

#include "autoPtr.H"
#include "dictionary.H"
#include "runTimeSelectionTables.H"

#include <algorithm>
#include <vector>

namespace Foam
{

// A named part of space: what lies inside all of its fronts
struct rhdRegion
{
    word name;
    List<rhdFront> shape;

    bool contains(const point& x) const
    {
        return std::all_of(shape.begin(), shape.end(),
                           [&](const rhdFront& front)
                           { return front.distance(x) <= 0; });
    }
};

// A flow given as a function of position and time, in the case's units: start
// fields, a boundary state or an exact solution. `type` selects it.
class rhdProfile
{
public:
    TypeName("rhdProfile");

    declareRunTimeSelectionTable(autoPtr, rhdProfile, dictionary,
                                 (const dictionary& dict, const rhdGas& gas,
                                  const wordList& tracers),
                                 (dict, gas, tracers));

    // `tracers` are the names that the states may give values to. The profile
    // keeps no reference to its arguments.
    static autoPtr<rhdProfile> New(const dictionary& dict, const rhdGas& gas,
                                   const wordList& tracers = wordList());

    virtual ~rhdProfile() = default;

    virtual rhdPrimitive state(const point& x, scalar t) const = 0;

    // Zero unless the profile says otherwise
    virtual scalar tracer(const word& name, const point& x, scalar t) const;

    // Whether state and tracer are the same at all times
    virtual bool steady() const = 0;

    // Surfaces between which the profile is smooth. Cells are cut along them
    // before they are averaged.
    virtual List<rhdFront> fronts(scalar t) const;

    // Whether state and tracer are uniform from x up to the nearest fronts,
    // so that one sample gives their average
    virtual bool uniformAround(const point& x, scalar t) const;

    // The parts that the user has named, each covering those after it
    virtual std::vector<rhdRegion> regions() const;

    // Called once, before any use on a mesh. `solved` is 1 along the mesh's
    // solved directions, and 0 along its empty ones. A profile that holds
    // others passes it on.
    virtual void setDirections(const vector& solved);
};

} // namespace Foam
