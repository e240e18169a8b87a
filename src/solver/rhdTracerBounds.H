// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The bounds of the tracers, to and from the fields and uniform/rhdState.

#include "fields/rhdFields.H"
#include "kernels/reconstruction/Records.H"

#include <vector>

namespace Foam::rhdTracerBounds
{

//- The cells' range, or an earlier run's bounds where they still hold.
//  Collective.
std::vector<rhd::Range> atStart(rhdFields& fields);

//- Make the bounds hold the cells' values. Collective.
void widen(std::vector<rhd::Range>& bounds, rhdFields& fields);

//- Add them to the entries of uniform/rhdState
void store(const std::vector<rhd::Range>& bounds, const wordList& names,
           dictionary& state);

} // namespace Foam::rhdTracerBounds
