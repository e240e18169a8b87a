// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/State.H"
#include "kernels/simd/Pack.H"

namespace rhd
{

struct Range
{
    double low, high;
};

//- The shape of the records. A state holds the conserved variables and then D
//  times each tracer. A point holds the conserved variables, each tracer, and
//  then the shock indicator if the flux wants it. With face means, the
//  corrections of the fluxes follow, shaped like a state.
struct Records
{
    int nDim, nMomenta, nTracers;
    bool shockIndicator;

    //- Whether cells have points inside them, for sources
    bool sourcePoints = false;

    //- Whether momentum is carried along and across a radius, and whether there
    //  is a metric
    bool polar = false, gravity = false;

    //- Whether a point may stand for a whole face: see FaceMeans.H
    bool faceMeans = false;

    int nVariables() const { return iM + nMomenta; }
    int iShock() const { return nVariables() + nTracers; }
    std::size_t stateStride() const { return paired(iShock()); }
    int iCorrection() const { return paired(iShock() + shockIndicator); }
    std::size_t pointStride() const
    {
        return iCorrection() + (faceMeans ? paired(iShock()) : 0);
    }

    //- Entry v < iShock() of a state, as a point holds it
    double asPoint(const double* state, int v) const
    {
        return v < nVariables() ? state[v] : state[v] / state[iD];
    }
};

} // namespace rhd
