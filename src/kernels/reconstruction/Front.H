// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/ReconstructionSweep.H"

namespace rhd
{

//- A pack in which some cell holds a shock, a contact or a shear layer
template<int NV>
struct Front
{
    const CellPack& cell;
    const Pack* mean;
    const Thermo<Pack>& thermo;

    //- By member
    const Pack (*difference)[NV];

    //- That of the stencil iQuadratic
    const Pack (*quadratic)[NV];

    //- R: see Roughness.H
    Pack roughness;

    //- The scheme's, which tells how much its Runge-Kutta method steepens
    //  waves: so much at degree 1 that they are bounded gently, and not at all
    //  above 2
    int degree;
};

//- Move the deviations at the cell's points towards those of the bounded
//  reconstruction, as far as its roughness asks. A smooth lane keeps its own.
//  Returns the share of bounded waves in them.
template<int Dim, int NV>
Pack blendFront(const Front<NV>& front, Scratch& scratch,
                Pack (*deviation)[NV]);

} // namespace rhd
