// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdQuadrature.H"

#include <array>
#include <optional>

namespace Foam
{

//- A face as one point, with what a rule of degree 2 knows beyond that
struct rhdFaceMean
{
    //- The centroid, and the whole area vector
    rhdSurfacePoint centre;

    //- The covariance of the place is the sum of arm arm, and its covariance
    //  with the unit normal is the sum of arm tilt. The rest are zero.
    std::array<vector, 3> arms, tilts;

    //- Without this there are no tilts, and no arm leaves the face's plane
    bool warped;

    //- Nothing, if the face is bent too far for one Riemann problem
    static std::optional<rhdFaceMean>
    of(const std::vector<rhdSurfacePoint>& rule, label nDim);

    //- The same from the corners of an edge, a triangle or a parallelogram,
    //  with no weight. Nothing for any other face.
    static std::optional<rhdFaceMean>
    ofAffine(const std::vector<point>& corners);
};

} // namespace Foam
