// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What the gas asks of the mesh, cell by cell. Nothing here has a scale.

#include "fields/rhdFields.H"

namespace Foam::rhdMarks
{

//- The largest relative jump of these fields across any face of each cell,
//  or to a value that a patch prescribes
scalarField jumps(rhdFields& fields, const wordList& names);

//- The fastest signal in each cell or its inflow, with a margin for its growth
scalarField signalSpeeds(rhdFields& fields);

} // namespace Foam::rhdMarks
