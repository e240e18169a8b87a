// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "boundary/rhdPatchFlow.H"

#include <vector>

namespace Foam
{

//- How often the scheme has had to step in, over all ranks
struct rhdCounts
{
    //- Of the last call to advance: the most in any stage, of cells limited
    //  and of cells cooled implicitly
    scalar nLimited = 0, nStiff = 0;

    //- Totals since the start of this run
    scalar nSteps = 0, nFirstOrder = 0, nTracerFirstOrder = 0, nRedone = 0,
           nRoundoffRepairs = 0;

    //- Updates that left a tracer past its bounds, in a step so short that
    //  rounding is the cause
    scalar nTracerStrays = 0;

    scalar nCellSteps = 0;

    //- Cells that took less than all of a finer level's flux
    scalar nRefusals = 0;
};

//- What a run has done, over all ranks and in the case's units
struct rhdStatus : rhdCounts
{
    scalar minRho = 0, minP = 0, maxLorentzFactor = 1;
    scalar mass = 0, energy = 0;

    //- The integral of E times the lapse
    scalar redshiftedEnergy = 0;

    //- Cells lowered towards first order by gas that enters with a free value
    scalar nFlattened = 0;

    //- Cells below the scheme's order, at a front or a wall
    scalar nLowered = 0;

    //- What has left since the start of this run: in all, and by patch and
    //  last by sources
    scalar massOut = 0, energyOut = 0;
    std::vector<rhdCrossing<scalar>> out;

    //- By patch. Only the ratio has a meaning.
    std::vector<rhdBeamPower> beams;

    //- Of the last call to advance: the largest of any step
    scalar courant = 0;
};

} // namespace Foam
