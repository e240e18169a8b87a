// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "input/rhdInput.H"
#include "models/rhdGas.H"
#include "kernels/exact/GasLaw.H"

#include "dictionary.H"

// Readers for the entries of a profile. Each stops with a message that names
// the entry when it is missing, malformed or unphysical.
namespace Foam::rhdInput
{

// The values that a dictionary gives to tracers; the others are zero
class TracerValues
{
public:
    TracerValues(const dictionary& dict, const wordList& names);

    scalar operator[](const word& name) const
    {
        return values_.lookup(name, 0);
    }

private:
    HashTable<scalar> values_;
};

struct TracedState
{
    rhdPrimitive flow;
    TracerValues tracers;
};

// `key { rho 1; U (0 0 0); p 1; }`, with optional tracer values, and with
// `fourVelocity` in place of `U` if need be
TracedState readState(const dictionary& dict, const word& key,
                      const rhdGas& gas, const wordList& tracers);

// These return a part of `dict`, and GCC 13 fears it is one of a temporary key
#pragma GCC diagnostic push
#if __GNUC__ >= 13
#pragma GCC diagnostic ignored "-Wdangling-reference"
#endif

// `dict`, once it is known to hold only these keys and tracer values
const dictionary& checked(const dictionary& dict, wordList keys,
                          const wordList& tracers = wordList());

const dictionary& readBlock(const dictionary& dict, const word& key);

#pragma GCC diagnostic pop

// Which of these keys the dictionary has. It must have exactly one.
word oneOf(const dictionary& dict, const wordList& keys);

// The three-velocity whose product with its Lorentz factor is `u`
vector threeVelocity(const vector& u, scalar c);

// Stops, naming the block `key`, unless its state is physical
void checkState(const dictionary& block, const word& key,
                const rhdPrimitive& state, const rhdGas& gas);

// A vector other than zero, scaled to unit length
vector readDirection(const dictionary& dict, const word& key);

// Stops unless `speed`, which the entry `key` leads to, is below c
void checkSpeed(const dictionary& dict, const word& key, scalar speed,
                const rhdGas& gas);

// The gas as the exact solutions take it, in units with c = 1
rhd::GasLaw gasLaw(const rhdGas& gas);

} // namespace Foam::rhdInput
