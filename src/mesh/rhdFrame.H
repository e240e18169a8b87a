// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "polyMesh.H"

namespace Foam
{

//- The solver's coordinates: the mesh's axes, with the solved ones first.
//  A wedge becomes its centre plane, weighted by the radius.
class rhdFrame
{
    FixedList<direction, 3> axes_;
    label nDim_ = 0;
    label radial_ = -1;
    scalar axisPosition_ = 0;
    scalar radialSign_ = 1;
    scalar measureFactor_ = 1;
    boundBox bounds_;

    //- Along the unsolved directions: where profiles are taken
    point centre_;

    void findWedgeAxis(const polyMesh& mesh);
    void readAxis(const dictionary& properties);
    void findRadialSide(const polyMesh& mesh, const dictionary& properties);

public:
    rhdFrame(const polyMesh& mesh, const dictionary& properties);

    //- Whether the mesh is planar, and stands for its revolution about an axis
    //  through the origin. Collective.
    static bool revolves(const polyMesh& mesh, const dictionary& properties);

    //- The number of solved directions
    label nDim() const { return nDim_; }

    bool axisymmetric() const { return radial_ >= 0; }

    //- The solver direction along which the radius changes
    label radial() const { return radial_; }

    //- +1 if the radius grows along that direction, else -1
    scalar radialSign() const { return radialSign_; }

    //- The weight of a solver point in integrals: its radius, or 1
    scalar weight(const point& x) const
    {
        return axisymmetric()
                   ? max(radialSign_ * (x[radial_] - axisPosition_), 0.0)
                   : 1;
    }

    //- Volume in the mesh per unit of the solver's measure; the whole
    //  revolution for `geometry axisymmetric`
    scalar measureFactor() const { return measureFactor_; }

    //- The mesh's largest solved extent
    scalar extent() const { return cmptMax(project(bounds_.span())); }

    vector toSolver(const vector& v) const
    {
        return {v[axes_[0]], v[axes_[1]], v[axes_[2]]};
    }

    vector toMesh(const vector& v) const;

    //- A mesh point's solved coordinates, followed by zeros
    point project(const point& x) const;

    //- The point of the axis that is nearest to a solver point
    point ontoAxis(point x) const;

    //- The mesh point of a solver point: in the plane through the axis, if
    //  there is one, and midway along other unsolved directions
    point lift(const point& x) const;
};

} // namespace Foam
