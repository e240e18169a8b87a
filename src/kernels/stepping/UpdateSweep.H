// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From face fluxes to the cell averages of the next Runge-Kutta stage.

#include "kernels/sources/SourceStep.H"
#include "kernels/stepping/RungeKutta.H"

#include <array>

namespace rhd
{

struct UpdatePack
{
    int nFaces;

    //- The records of the faces' fluxes
    const Offsets* faces;

    //- Plus or minus one over the cell's measure; 0 where a lane has no face
    const Pack* factors;
};

//- What is wrong with a new average, by increasing gravity
enum class Flaw
{
    none,
    tracerOutOfBounds,

    //- As a mark: inadmissible, but perhaps for want of a little heat alone
    slight,

    inadmissible
};

struct UpdateSweep
{
    Records records;
    const UpdatePack* cells;
    const double* fluxes;

    std::optional<SourceStep> sources;

    //- By slot: the Flaw for which a cell has been lowered, as a number
    const double* marks;

    //- The states of stages 0 to `stage`, and the one to fill
    double* const* states;
    int stage;

    //- By pack: the share of heat stages, or null for none. See HeatStages.H.
    const Pack* coldness;

    //- By stage and pack: how far the stored E lies above the conserved one
    std::array<Pack*, maxStages> surplus;

    int nStages;

    //- Null, if still gas is not to be spared
    StillGas* still;

    Stage coefficients;
    double dt;
    std::vector<Range> tracerBounds;

    //- Slots and their flaws are appended
    std::vector<std::pair<int, Flaw>> flawed;
};

void sweepUpdate(UpdateSweep& sweep, int first, int last);

//- The Courant numbers of a pack, per unit of time. `speeds` has one entry for
//  each flux record, which are `stride` doubles long.
Pack courantRate(const UpdatePack& cell, const double* speeds,
                 std::size_t stride);

} // namespace rhd
