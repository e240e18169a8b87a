// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fields/rhdFields.H"
#include "profiles/rhdProfile.H"
#include "refinement/rhdRefinement.H"

namespace Foam
{

//- Adapt the mesh to a profile, which is averaged anew on each level. The
//  fields are left to be set.
void rhdRefineToProfile(rhdRefinement& refinement, const rhdProfile& profile,
                        rhdFields& fields);

} // namespace Foam
