// SPDX-License-Identifier: GPL-3.0-or-later
#include "profiles/rhdProfile.H"

#include "input/rhdInput.H"

namespace Foam
{

defineTypeNameAndDebug(rhdProfile, 0);
defineRunTimeSelectionTable(rhdProfile, dictionary);

autoPtr<rhdProfile> rhdProfile::New(const dictionary& dict, const rhdGas& gas,
                                    const wordList& tracers)
{
    const auto& table = *dictionaryConstructorTablePtr_;
    const wordList types = table.sortedToc();
    const word& type = types[rhdInput::readChoice(dict, "type", types)];
    return table[type](dict, gas, tracers);
}

scalar rhdProfile::tracer(const word&, const point&, scalar) const
{
    return 0;
}

List<rhdFront> rhdProfile::fronts(scalar) const
{
    return {};
}

bool rhdProfile::uniformAround(const point&, scalar) const
{
    return false;
}

std::vector<rhdRegion> rhdProfile::regions() const
{
    return {};
}

void rhdProfile::setDirections(const vector&) {}

} // namespace Foam
