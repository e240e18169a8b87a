// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "profiles/rhdFront.H"

#include "dictionary.H"

namespace Foam
{

//- A region's shape, which is what lies inside all of its fronts. `keys` are
//  the region's other entries.
List<rhdFront> rhdReadShape(const dictionary& dict, wordList keys);

} // namespace Foam
