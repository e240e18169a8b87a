// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/EquationOfState.H"

#include "dictionary.H"
#include "vector.H"

namespace Foam
{

//- Rest-mass density, three-velocity and pressure, in the case's units
struct rhdPrimitive
{
    scalar rho;
    vector U;
    scalar p;
};

//- Mass, momentum and energy density (with rest mass), in the case's units
struct rhdConserved
{
    scalar D;
    vector m;
    scalar E;
};

//- The gas of constant/rhdProperties, in the case's units
class rhdGas
{
    rhd::EquationOfState eos_;
    scalar c_;

    scalar theta(scalar rho, scalar p) const { return p / (rho * c_ * c_); }

public:
    //- Read equationOfState, gamma and c
    explicit rhdGas(const dictionary& dict);

    //- The same gas with c = 1
    const rhd::EquationOfState& eos() const { return eos_; }

    //- The speed of light
    scalar c() const { return c_; }

    bool isIdeal() const;

    //- The ratio of specific heats. For an ideal gas only.
    scalar gamma() const;

    //- Specific enthalpy with rest mass: c^2 in a cold gas
    scalar enthalpy(scalar rho, scalar p) const;

    scalar soundSpeed(scalar rho, scalar p) const;

    //- Entropy per particle over Boltzmann's constant, up to a constant
    scalar entropy(scalar rho, scalar p) const;

    scalar lorentzFactor(const vector& U) const;

    //- What is wrong with a state, and the mend. Empty if it is physical and
    //  double precision resolves it.
    std::string fault(const rhdPrimitive& state) const;

    bool admissible(const rhdConserved& state) const;

    rhdConserved conserved(const rhdPrimitive& state) const;

    //- The primitives of an admissible state
    rhdPrimitive primitive(const rhdConserved& state) const;
};

} // namespace Foam
