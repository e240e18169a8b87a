// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/State.H"
#include "kernels/simd/Pack.H"

namespace rhd
{

//- A quadrature point inside each cell of a pack. c = 1, so a rate is per unit
//  of length that light travels.
struct SourcePoint
{
    //- The packs of `place`: the mesh's three coordinates, and then the point's
    //  weight in the cell's mean
    static constexpr int iWeight = 3;
    static constexpr int placeSize = 4;

    //- An admissible state. Momenta follow the solver's axes, and are 0 along
    //  those that the run does not carry.
    Pack U[maxVariables];

    const Pack* place;

    //- In axisymmetry, the weight over the radius
    Pack weightOverRadius;

    //- The cell's mean rates of change, so far
    Pack* mean;

    //- A coordinate of the mesh
    const Pack& x(int axis) const { return place[axis]; }

    //- Add to the rate of change of variable v
    RHD_INLINE void add(int v, const Pack& rate) const
    {
        mean[v] += place[iWeight] * rate;
    }

    //- The same for a term over the radius. A uniform pressure then cancels
    //  against the faces' to rounding.
    RHD_INLINE void addOverRadius(int v, const Pack& term) const
    {
        mean[v] += weightOverRadius * term;
    }
};

//- A term on the right of the equations. Gas that it adds or takes has the
//  cell's own tracers.
class Source
{
public:
    virtual ~Source() = default;

    //- Add the term at n points, whose recovered states are `gas`, at the
    //  case's time t
    virtual void add(double t, const SourcePoint* points,
                     const Thermo<Pack>* gas, int n) const = 0;
};

} // namespace rhd
