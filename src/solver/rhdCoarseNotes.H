// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdDiscretisation.H"

namespace Foam
{

//- Tells the log, once for each cause, where the mesh is too coarse for a
//  smooth flow. See kernels/reconstruction/Coarseness.H.
class rhdCoarseNotes
{
    bool turnNoted_ = false;
    bool heatNoted_ = false;

public:
    //- `found` is by level. `turnSqr` and `falseHeat` are the largest of all
    //  ranks. Collective.
    void check(const std::vector<rhd::Survey>& found, scalar turnSqr,
               scalar falseHeat, const rhdDiscretisation& space, scalar time);
};

} // namespace Foam
