// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From point values to the flux through each face.

#include "kernels/fluxes/Flux.H"
#include "kernels/physics/EquationOfState.H"
#include "kernels/reconstruction/Records.H"
#include "kernels/reconstruction/StillGas.H"

namespace rhd
{

struct FacePack
{
    int nPoints;

    //- For each point, its left and then its right record. A lane with fewer
    //  points repeats one, with no weight.
    const Offsets* records;

    //- For each point, its unit normal and then its weight
    const Pack* geometry;

    //- The packs of the cells on either side: see StillGas::spares
    int nCellPacks;
    const int* cellPacks;
};

struct FaceSweep
{
    Records records;
    const EquationOfState* eos;
    const Flux* flux;
    const double* points;

    //- A record for each lane, shaped like a state
    double* fluxes;

    //- If not null, by pack: the fastest speed times the area
    Pack* speeds;

    const Range* tracerBounds;

    //- Null, if still gas is not to be spared
    StillGas* still;
};

void sweepFaces(const FaceSweep& sweep, const FacePack* faces, int first,
                int last);

} // namespace rhd
