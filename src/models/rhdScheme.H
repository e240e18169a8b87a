// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdFlux.H"
#include "models/rhdGas.H"
#include "kernels/reconstruction/ReconstructionSweep.H"
#include "kernels/stepping/RungeKutta.H"

namespace Foam
{

//- The choices in the `rhd` blocks of fvSchemes and fvSolution
struct rhdScheme
{
    autoPtr<rhdFlux> flux;
    label order;

    //- Whether the reconstruction is WENO, or the hybrid
    bool weno;

    rhd::Projection projection;
    bool zhuQiuWeights;
    bool weightedFit;
    bool limited;

    //- Whether order 3 of the hybrid takes one point for a face
    bool faceMeans;

    //- Whether equal boxes share their weights, and still gas is spared
    bool shortcuts;

    //- Whether small cells take shorter steps than large ones
    bool subcycling;

    //- Whether gravity is balanced about the start profile
    bool wellBalanced;

    scalar lengthScale;
    rhd::RungeKutta integrator;
    rhd::EquationOfState eos;

    //- `extent` is the default lengthScale, and `refined` the default of
    //  subcycling
    rhdScheme(const dictionary& fvSchemes, const dictionary& fvSolution,
              const rhdGas& gas, scalar extent, bool refined = false);

    label degree() const { return order - 1; }

    //- The degree of the stencils: a shock indicator needs gradients
    label fitDegree() const
    {
        return max(degree(), label(flux->usesShockIndicator()));
    }

private:
    void readReconstruction(const dictionary& dict);
};

} // namespace Foam
