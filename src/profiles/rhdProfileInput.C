// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdProfileInput.H"

#include "input/rhdSpelling.H"

namespace Foam::rhdInput
{

TracerValues::TracerValues(const dictionary& dict, const wordList& names)
{
    for (const word& name : names)
    {
        values_.insert(name, readNumber(dict, name, 0));
    }
}

TracedState readState(const dictionary& dict, const word& key,
                      const rhdGas& gas, const wordList& tracers)
{
    const dictionary& state = readBlock(dict, key);
    if (state.found("radial"))
    {
        FatalIOErrorInFunction(state)
            << "In '" << key << "': this profile needs one velocity, so it "
            << "cannot be 'radial'. Give 'U' or 'fourVelocity'."
            << exit(FatalIOError);
    }
    checked(state, {"rho", "U", "fourVelocity", "p"}, tracers);
    const word velocity = oneOf(state, {"U", "fourVelocity"});
    const vector given = readVector(state, velocity);
    const rhdPrimitive flow{readNumber(state, "rho"),
                            velocity == "U" ? given
                                            : threeVelocity(given, gas.c()),
                            readNumber(state, "p")};
    checkState(state, key, flow, gas);
    return {flow, TracerValues(state, tracers)};
}

word oneOf(const dictionary& dict, const wordList& keys)
{
    wordList given;
    for (const word& key : keys)
    {
        if (dict.found(key))
        {
            given.append(key);
        }
    }
    if (given.size() != 1)
    {
        FatalIOErrorInFunction(dict)
            << (given.empty() ? "Entry '" + keys[0] + "' is missing"
                              : "Entries '" + given[0] + "' and '" + given[1]
                                    + "' exclude each other")
                   .c_str()
            << ". Give one of: " << listed(keys).c_str() << exit(FatalIOError);
    }
    return given[0];
}

vector threeVelocity(const vector& u, const scalar c)
{
    return u / std::hypot(1.0, std::hypot(u.x(), u.y(), u.z()) / c);
}

void checkState(const dictionary& block, const word& key,
                const rhdPrimitive& state, const rhdGas& gas)
{
    const std::string fault = gas.fault(state);
    if (!fault.empty())
    {
        FatalIOErrorInFunction(block)
            << "In '" << key << "': " << fault.c_str() << exit(FatalIOError);
    }
}

const dictionary& checked(const dictionary& dict, wordList keys,
                          const wordList& tracers)
{
    keys.append(tracers);
    checkKeys(dict, keys);
    return dict;
}

const dictionary& readBlock(const dictionary& dict, const word& key)
{
    if (!dict.isDict(key))
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is missing or is not a dictionary. "
            << "Write it as '" << key << " { ... }'." << exit(FatalIOError);
    }
    return dict.subDict(key);
}

vector readDirection(const dictionary& dict, const word& key)
{
    const vector v = readVector(dict, key);
    if (mag(v) == 0)
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is zero. Give it a direction, as in '"
            << key << " (1 0 0);'." << exit(FatalIOError);
    }
    return v / mag(v);
}

void checkSpeed(const dictionary& dict, const word& key, const scalar speed,
                const rhdGas& gas)
{
    if (speed >= gas.c())
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' gives the speed " << speed
            << ", which is not below the speed of light, c = " << gas.c()
            << ". Lower it, or set 'c' in constant/rhdProperties to the "
            << "case's units (299792458 in SI)." << exit(FatalIOError);
    }
}

rhd::GasLaw gasLaw(const rhdGas& gas)
{
    // The entropy is a function of theta, less ln rho
    const rhd::EquationOfState& eos = gas.eos();
    return {[eos](const double theta) { return eos.eta(theta); },
            [eos](const double theta) { return eos.soundSpeedSqr(theta); },
            [eos](const double theta) { return eos.entropy(1, theta); }};
}

} // namespace Foam::rhdInput
