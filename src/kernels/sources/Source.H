// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/State.H"
#include "kernels/simd/Pack.H"

#include <string>

namespace rhd
{

//- A quadrature point inside each cell of a pack. c = 1, so a rate is per unit
//  of length that light travels.
struct SourcePoint
{
    //- An admissible state. Momenta follow the solver's axes, and are 0 along
    //  those that the run does not carry.
    Pack U[maxVariables];

    //- The value of each tracer
    const Pack* tracers;

    //- It starts with the mesh's three coordinates: see PlaceLayout
    const Pack* place;

    //- The point's weight in the cell's mean; 0 on a lane that is padding
    Pack weight;

    //- With an axis or a centre of symmetry, the weight over the radius
    Pack weightOverRadius;

    //- The point's share of the cell's mean rates of change, so far
    Pack* shares;

    //- A coordinate of the mesh
    const Pack& x(int axis) const { return place[axis]; }

    //- Add to the rate of change of variable v
    RHD_INLINE void add(int v, const Pack& rate) const
    {
        shares[v] += weight * rate;
    }

    //- The same for a term over the radius. A uniform pressure then cancels
    //  against the faces' to rounding.
    RHD_INLINE void addOverRadius(int v, const Pack& term) const
    {
        shares[v] += weightOverRadius * term;
    }
};

//- The gas at one point, with c = 1
struct GasSample
{
    //- The mesh's coordinates, and the case's time
    double x[3], t;

    double rho, p, W;

    //- Along the solver's axes
    double v[3];

    //- The value of tracer k is tracers[k][lane]
    const Pack* tracers;
    int lane;
};

//- One lane of a point, whose recovered state is `gas`
inline GasSample sampleOf(const SourcePoint& point, const Thermo<Pack>& gas,
                          int lane, double t)
{
    GasSample s{};
    for (int d = 0; d < 3; ++d)
    {
        s.x[d] = point.x(d)[lane];
        s.v[d] = point.U[iM + d][lane] * gas.invW[lane];
    }
    s.t = t;
    s.W = 1 / std::sqrt(gas.invGammaSqr[lane]);
    s.rho = gas.D[lane] / s.W;
    s.p = gas.p[lane];
    s.tracers = point.tracers;
    s.lane = lane;
    return s;
}

//- A term on the right of the equations. Gas that it adds or takes has the
//  tracers of the gas that is there.
class Source
{
public:
    virtual ~Source() = default;

    //- Add the term at n points, whose recovered states are `gas`, at the
    //  case's time t. It is explicit in time.
    virtual void add(double /*t*/, const SourcePoint* /*points*/,
                     const Thermo<Pack>* /*gas*/, int /*n*/) const
    {
    }

    //- Whether `add` may give momentum along one of the solver's axes
    virtual bool pushes(int /*axis*/) const { return true; }

    //- Whether it has a `loss`
    virtual bool radiates() const { return false; }

    //- The energy radiated per volume and time, in the frame of the gas. It is
    //  implicit in time where it is stiff. NaN where it has no value.
    virtual double loss(const GasSample& /*gas*/) const { return 0; }

    //- Why it has no finite value for this gas, if it can say
    virtual std::string explain(const GasSample& /*gas*/) const { return {}; }
};

} // namespace rhd
