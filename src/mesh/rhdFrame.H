// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdPolar.H"
#include "models/rhdGravity.H"

#include "polyMesh.H"

namespace Foam
{

//- The solver's coordinates: the mesh's axes, with the solved ones first.
//  A wedge becomes its centre plane. Symmetry and gravity enter as weights in
//  integrals.
class rhdFrame
{
    FixedList<direction, 3> axes_;
    label nDim_ = 0;
    label radial_ = -1;
    label radialPower_ = 0;
    bool revolved_ = false;
    scalar axisPosition_ = 0;
    scalar radialSign_ = 1;
    scalar measureFactor_ = 1;
    boundBox bounds_;

    //- Along the unsolved directions: where profiles are taken
    point centre_;

    std::optional<rhdPolar> polar_;
    std::shared_ptr<const rhdGravity> gravity_;

    void findSymmetry(const polyMesh& mesh, const dictionary& properties);
    void findWedgeAxis(const polyMesh& mesh);
    void readAxis(const dictionary& properties);
    void takeLineAsRadius(const dictionary& properties, bool spherical);
    void findRadialSide(const polyMesh& mesh, const dictionary& properties);
    void readPolar(const dictionary& properties);
    void requireOnAxis(const dictionary& dict, const word& key) const;

public:
    rhdFrame(const polyMesh& mesh, const dictionary& properties);

    //- Whether the mesh is a plane or a line that stands for its revolution
    //  about the origin. Collective.
    static bool revolves(const polyMesh& mesh, const dictionary& properties);

    //- The number of solved directions
    label nDim() const { return nDim_; }

    //- Whether there is an axis of symmetry, or a centre
    bool axisymmetric() const { return radial_ >= 0; }

    //- What `revolves` says of the mesh
    bool revolved() const { return revolved_; }

    //- The number of unsolved directions that curve: 1 round an axis, and 2
    //  round a centre. They are the solver's last.
    label radialPower() const { return radialPower_; }

    //- The solver direction along which the radius changes
    label radial() const { return radial_; }

    //- +1 if the radius grows along that direction, else -1
    scalar radialSign() const { return radialSign_; }

    //- A solver point's distance from the axis or the centre; 1 without one
    scalar radius(const point& x) const
    {
        return axisymmetric()
                   ? max(radialSign_ * (x[radial_] - axisPosition_), 0.0)
                   : 1;
    }

    //- That radius to radialPower
    scalar flatWeight(const point& x) const
    {
        return radialPower_ == 2 ? sqr(radius(x)) : radius(x);
    }

    //- The weight of a solver point in integrals over cells
    scalar weight(const point& x) const
    {
        return gravity_ ? flatWeight(x) * pow6(metric(x).conformalFactor)
                        : flatWeight(x);
    }

    //- Its weight in fluxes, and in sources that stem from them
    scalar fluxWeight(const point& x) const
    {
        const rhdGravity::metric g = metric(x);
        return flatWeight(x) * g.lapse * pow4(g.conformalFactor);
    }

    //- The degree that a rule needs for `weight`, beyond that of the integrand
    label weightDegree() const { return radialPower_ + (gravity_ ? 2 : 0); }

    //- Null without gravity
    const rhdGravity* gravity() const { return gravity_.get(); }

    rhdGravity::metric metric(const point& x) const
    {
        return gravity_ ? gravity_->at(lift(x)) : rhdGravity::metric{1, 1};
    }

    //- Set by `radialAbout`
    const std::optional<rhdPolar>& polar() const { return polar_; }

    //- A solver vector at a solver point, in the parts that the run carries
    vector toCarried(const vector& v, const point& x) const
    {
        return polar_ ? polar_->toLocal(v, x) : v;
    }

    vector fromCarried(const vector& v, const point& x) const
    {
        return polar_ ? polar_->fromLocal(v, x) : v;
    }

    //- 1 along the mesh's solved directions, and 0 along the others
    vector solved() const { return toMesh(project(vector::one)); }

    //- Volume in the mesh per unit of the solver's measure; the whole
    //  revolution if it is `revolved`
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
