// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "point.H"

#include <vector>

namespace Foam
{

//- A face of a patch that is not coupled
struct rhdBoundaryFace
{
    struct quadraturePoint
    {
        //- In mesh coordinates
        point x;

        //- The outward unit normal, in the parts that the run carries
        vector n;

        //- The point's records on the two sides
        label inner, outer;
    };

    label patch, faceInPatch;
    label cellSlot, faceSlot;
    std::vector<quadraturePoint> points;

    //- The records of the points on the far side of the cell, weighted by their
    //  areas as seen from this face. The weights add up to 1.
    std::vector<std::pair<label, scalar>> opposite;
};

} // namespace Foam
