// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Reading our dictionaries, with errors that name the entry and the mend.

#include "dictionary.H"
#include "vector.H"
#include "wordList.H"

namespace Foam::rhdInput
{

//- Stop at a key that is not among `known`, and suggest the nearest. Keys that
//  the file uses as $macros are allowed.
void checkKeys(const dictionary& dict, const wordList& known);

//- A finite number, or a fraction such as 5/3
scalar readNumber(const dictionary& dict, const word& key);

scalar readNumber(const dictionary& dict, const word& key, scalar fallback);

scalar readPositive(const dictionary& dict, const word& key);

scalar readPositive(const dictionary& dict, const word& key, scalar fallback);

vector readVector(const dictionary& dict, const word& key);

//- The position of the entry's value in `choices`. Without a fallback
//  position, the entry is required.
label readChoice(const dictionary& dict, const word& key,
                 const wordList& choices, label fallback = -1);

} // namespace Foam::rhdInput
