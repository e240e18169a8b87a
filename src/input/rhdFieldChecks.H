// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Mistakes in a field's file that OpenFOAM passes over or explains poorly.

#include "dictionary.H"
#include "wordList.H"

namespace Foam
{
class polyMesh;
}

namespace Foam::rhdFieldChecks
{

//- Stop at a malformed value, a list of the wrong length, or a patch whose
//  entry is missing or has a type that is not among `patchTypes`
void check(const dictionary& field, const polyMesh& mesh, direction nComponents,
           const wordList& patchTypes);

//- Where a text file lists nan or inf among its cells, and the mend. Empty if
//  it does not.
std::string nonNumber(const fileName& path);

} // namespace Foam::rhdFieldChecks
