// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A cell is its stencils, its moments and its points, in coordinates centred on
// it and scaled to its size.

#include "kernels/simd/Pack.H"

namespace rhd
{

//- A linear map from the differences to a cell's neighbours to coefficients.
//  A lane with fewer members is padded with zero weights.
struct Stencil
{
    int size;

    //- Where each member is in the pack's list
    const int* places;

    //- For each member, its weight in each coefficient
    const Pack* weights;
};

//- The stencils of a pack. One that the scheme does not use is empty.
enum StencilRole
{
    iFull,      //!< The polynomial of full degree
    iQuadratic, //!< The same as iFull at degree 2

    //- Cells two faces away, which test the quadratic. Their weights are the
    //  means of its basis over them.
    iProbes,

    //- Like iProbes: the nearest images behind a wall, if iFull takes any
    iImages,

    //- The quadratic at a front. It takes mirror images behind walls, since
    //  one-sided bounds would let a shock run ahead along them.
    iFront,

    iLinear //!< The first of WENO's linear candidates
};

//- States this near to a pack in the sweep are in the cache when it needs them
constexpr int nearCells = 64;

struct DensityAndHeat
{
    Pack D, g;
};

struct CellPack
{
    //- The lanes in use. The others hold a resting gas and have no faces.
    int nCells;

    int nLinear, nDirections, nFacePoints, nSourcePoints;

    //- Whether all are boxes among equal ones: see Box.H
    bool box;

    //- Where its point records start: point q of lane i is q lanes + i later
    Offset firstPoint;

    //- The members of all stencils, each once
    int nMembers;
    const Offsets* members;

    //- One state in each cache line of members that are not near
    int nDistant;
    const Offset* distant;

    //- By StencilRole
    const Stencil* stencils;

    //- See CellScalar
    const Pack* scalars;

    //- The linear weights
    const Pack* gamma;

    //- The means of the monomials
    const Pack* moments;

    //- Each point's weight in the cell's average, over the remainder's
    const Pack* shares;

    //- Coordinates of the face points, then of the source points
    const Pack* points;

    //- With face means, by face point: the outward normal, and then nArms
    //  vectors whose outer products add up to the covariance of the face
    int nArms;
    const Pack* spreads;

    //- If any face is warped, by face point and arm: the normal's change
    const Pack* tilts;

    //- For each face, its normal and its share in the mean of the projections
    const Pack* directions;

    //- Each source point's weight in the mean of (something/radius)
    const Pack* sourceWeights;

    //- The length of these arrays, which follow each other from `stencils`,
    //  less those that an earlier pack shares
    std::size_t bytes;

    //- By source point: see PlaceLayout
    Pack* sourcePlaces;

    //- Null, or by point what is missed of a reference, over its average, and
    //  then that average: see Balance.H
    const DensityAndHeat* balance;

    int nPoints() const { return nFacePoints + nSourcePoints; }
};

enum CellScalar
{
    iMeasure,
    iRelativeSizeSqr, //!< (cell size/lengthScale)^2
    iProbeGain,       //!< (2 cell sizes/the probes' distance)^4, at least 1
    iInvGammaSum,
    iSuspicion,

    //- Two parts of the unit vector to an axis or a centre of symmetry, if the
    //  cell touches one
    iToAxis,

    nCellScalars = iToAxis + 2
};

} // namespace rhd
