// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "polyMesh.H"

namespace Foam
{

//- The axis and the centre plane of a wedge mesh. Both are measured at its thin
//  end: at the other, which may be many decades away, the rounding of a point
//  can exceed the innermost cells.
struct rhdWedge
{
    //- The mesh direction along which the radius changes
    direction radial = 0;

    //- The axis's coordinate in that direction
    scalar axisPosition = 0;

    //- The centre plane's coordinate in the direction round the axis
    scalar centrePlane = 0;

    //- The thickness over the radius
    scalar opening = 0;

    //- `round` is the mesh direction round the axis. Collective.
    rhdWedge(const polyMesh& mesh, direction round);
};

} // namespace Foam
