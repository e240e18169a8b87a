// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/Pack.H"
#include "kernels/fluxes/RiemannProblem.H"

namespace rhd
{

//- A numerical flux, called for a batch of points
class Flux
{
public:
    virtual ~Flux() = default;

    virtual bool usesShockIndicator() const = 0;

    //- Set F and speed of n problems. `sides` holds two entries for each.
    virtual void solve(int nMomenta, RiemannProblem<Pack>* problems,
                       const Thermo<Pack>* sides, int n) const = 0;
};

} // namespace rhd
