// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What the reconstruction reads and writes. A cell is its stencils, its moments
// and its points, in coordinates centred on it and scaled to its size.

#include "simd/Pack.H"
#include "physics/EquationOfState.H"
#include "reconstruction/Scratch.H"

#include <vector>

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

    iLinear //!< The first of WENO's linear candidates
};

//- States this near to a pack in the sweep are in the cache when it needs them
constexpr int nearCells = 64;

struct CellPack
{
    //- The lanes in use. The others hold a resting gas and have no faces.
    int nCells;

    int nLinear, nDirections, nFacePoints, nSourcePoints;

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

    //- For each face, its normal and its share in the mean of the projections
    const Pack* directions;

    //- Each source point's weight in the mean of (something/radius)
    const Pack* sourceWeights;

    //- The length of all these arrays, which follow each other from `stencils`
    std::size_t bytes;

    int nPoints() const { return nFacePoints + nSourcePoints; }
};

enum CellScalar
{
    iMeasure,
    iRelativeSizeSqr, //!< (cell size/lengthScale)^2
    iProbeGain,       //!< (2 cell sizes/the probes' distance)^4, at least 1
    iInvGammaSum,
    iSuspicion,
    nCellScalars
};

enum class Projection
{
    none,
    perCell,
    perFace
};

struct Range
{
    double low, high;
};

//- The shape of the records. A state holds the conserved variables and then D
//  times each tracer. A point holds the conserved variables, each tracer, and
//  then the shock indicator if the flux wants it.
struct Records
{
    int nDim, nMomenta, nTracers;
    bool shockIndicator;

    int nVariables() const { return iM + nMomenta; }
    int iShock() const { return nVariables() + nTracers; }
    std::size_t stateStride() const { return padded(iShock()); }
    std::size_t pointStride() const
    {
        return padded(iShock() + shockIndicator);
    }

    //- Entry v < iShock() of a state, as a point holds it
    double asPoint(const double* state, int v) const
    {
        return v < nVariables() ? state[v] : state[v] / state[iD];
    }
};

//- The cell in which a measure is largest
struct Worst
{
    double value = 0;
    long slot = -1;
};

//- What a sweep learns of the cell averages
struct Survey
{
    double minRho = HUGE_VAL;
    double minP = HUGE_VAL;
    double minInvGammaSqr = 1;
    long double mass = 0;
    long double energy = 0;
    std::vector<Range> tracers;

    //- Among smooth cells: see Coarseness.H
    Worst turnSqr, falseHeat;
};

struct ReconstructionSweep
{
    Records records;
    const EquationOfState* eos;
    bool weno;
    Projection projection;
    bool zhuQiuWeights;
    bool limited;

    //- The radial direction of an axisymmetric case
    int radial;

    std::vector<Range> tracerBounds;

    const CellPack* cells;
    int nPacks;
    const double* states;
    double* points;

    //- By pack: the limiter's factor
    Pack* theta;

    //- By pack, set with a survey: the share of heat stages in the coming step
    Pack* coldness;

    //- By pack: the sources of radial and azimuthal momentum
    Pack* sources;

    //- Filled if not null
    Survey* survey;

    long nLimited;

    //- Cells below the scheme's order, at a front or a wall
    long nLowered;

    Scratch scratch;

    //- Cells lowered towards first order by gas that enters with a free value
    long nFlattened;

    //- Without the limiter: a cell with an inadmissible point, or -1
    long failed;
};

//- From the averages of packs [first, last) to their point values
using Reconstructor = void (*)(ReconstructionSweep&, int first, int last);

template<int Dim, int NM>
Reconstructor reconstructorOfDegree(int degree);

} // namespace rhd
