// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dictionary.H"

// OpenFOAM's utilities copy a patch's entries at writePrecision, but leave a
// string alone. So numbers that need more digits travel in quotes.
namespace Foam
{

// Turns each number that six digits would change into a string
void quoteLongNumbers(dictionary& dict);

// Turns each string that holds a number back into that number
void unquoteNumbers(dictionary& dict);

} // namespace Foam
