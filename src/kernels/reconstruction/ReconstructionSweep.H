// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What the sweep from cell averages to point values reads and writes.

#include "kernels/physics/EquationOfState.H"
#include "kernels/reconstruction/CellPack.H"
#include "kernels/reconstruction/Records.H"
#include "kernels/reconstruction/Scratch.H"
#include "kernels/reconstruction/StillGas.H"

#include <vector>

namespace rhd
{

enum class Projection
{
    none,
    perCell,
    perFace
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

struct ReconstructionSettings
{
    Records records;
    const EquationOfState* eos;

    //- Whether it is WENO, or the hybrid; and WENO's options
    bool weno;
    Projection projection;
    bool zhuQiuWeights;

    bool limited;
    std::vector<Range> tracerBounds;
};

struct ReconstructionBuffers
{
    const CellPack* cells;
    int nPacks;
    const double* states;

    //- The records of the face points
    double* points;

    //- At each source point of the last call's packs
    std::vector<Pack> sourceStates, sourceTracers;

    //- By pack: the limiter's factor
    Pack* theta;

    //- By pack, set with a survey: the share of heat stages in the coming step
    Pack* coldness;

    //- Null, if still gas is not to be spared
    StillGas* still;
};

struct ReconstructionCounts
{
    long nLimited = 0;

    //- Cells below the scheme's order, at a front or a wall
    long nLowered = 0;

    //- Cells lowered towards first order by gas that enters with a free value
    long nFlattened = 0;

    //- Without the limiter: a cell with an inadmissible point, or -1
    long failed = -1;
};

struct ReconstructionSweep
{
    ReconstructionSettings settings;
    ReconstructionBuffers buffers;
    ReconstructionCounts counts;

    //- Filled if not null
    Survey* survey;

    Scratch scratch;
};

//- From the averages of packs [first, last) to their point values
using Reconstructor = void (*)(ReconstructionSweep&, int first, int last);

template<int Dim, int NM>
Reconstructor reconstructorOfDegree(int degree);

} // namespace rhd
