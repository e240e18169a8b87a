// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Entries of a field's file that hold a value for each cell or face, whatever
// the field's or the patch's type.

#include "dictionary.H"
#include "symmTensorField.H"
#include "tensorField.H"

namespace Foam
{

//- The components of such an entry's values; 0 for any other entry
label rhdComponentsOf(const entry& given);

//- Call a function with an empty field of so many components
template<class Action>
void rhdWithField(label nComponents, const Action& action)
{
    nComponents == 1   ? action(scalarField())
    : nComponents == 3 ? action(vectorField())
    : nComponents == 6 ? action(symmTensorField())
                       : action(tensorField());
}

} // namespace Foam
