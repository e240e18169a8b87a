// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdCoupledFaces.H"
#include "mesh/rhdFaceMean.H"

namespace Foam
{

//- How a run integrates over faces
struct rhdFaceRule
{
    const rhdGeometry& geometry;
    const rhdCoupledFaces& coupled;
    label degree;

    //- Whether one point stands for a face, where it can
    bool means = false;

    //- By patch: whether its values vary along a face, which then keeps all its
    //  points
    boolList varying{};
};

//- The quadrature of one side of a cell, as both cells on it see it
struct rhdSide
{
    //- Area vectors point from the left cell to the right one, in the parts
    //  that the run carries
    std::vector<rhdSurfacePoint> rule;

    //- Its tilts are those of the normal from left to right
    std::optional<rhdFaceMean> mean;

    //- Whether this cell is the left one, as it is on every boundary
    bool left;

    void set(const rhdFaceRule& how, const rhdFacet& facet);
};

} // namespace Foam
