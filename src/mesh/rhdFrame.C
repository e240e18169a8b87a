// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdFrame.H"
#include "input/rhdInput.H"
#include "mesh/rhdWedge.H"

#include "mathematicalConstants.H"

namespace Foam
{
namespace
{

//- The share of its width by which rounding may put a cell across the axis
constexpr scalar overhang = 1e-4;

} // namespace

bool rhdFrame::revolves(const polyMesh& mesh, const dictionary& properties)
{
    const wordList choices{"Cartesian", "axisymmetric"};
    const word& geometry =
        choices[rhdInput::readChoice(properties, "geometry", choices, 0)];
    return geometry == "axisymmetric"
           && mesh.nSolutionD() == mesh.nGeometricD();
}

rhdFrame::rhdFrame(const polyMesh& mesh, const dictionary& properties)
    : bounds_(mesh.points(), true),
      centre_(0.5 * (bounds_.min() + bounds_.max()))
{
    // Solved directions, then empty ones, then the one round a wedge's axis
    const auto rank = [&](direction d) {
        return mesh.solutionD()[d] < 0 ? 1 : mesh.geometricD()[d] < 0 ? 2 : 0;
    };
    label next = 0;
    for (const int wanted : {0, 1, 2})
    {
        for (direction d = 0; d < 3; ++d)
        {
            if (rank(d) == wanted)
            {
                axes_[next++] = d;
            }
        }
        nDim_ = wanted == 0 ? next : nDim_;
    }
    if (nDim_ == 0)
    {
        FatalErrorInFunction
            << "In constant/polyMesh/boundary, the empty patches face every "
            << "direction. Only the front and back may be 'empty': give the "
            << "other faces a patch of their own." << exit(FatalError);
    }
    for (label d = nDim_; d < 3; ++d)
    {
        measureFactor_ *= bounds_.span()[axes_[d]];
    }

    if (revolves(mesh, properties))
    {
        readAxis(properties);
    }
    else if (mesh.nSolutionD() > nDim_)
    {
        findWedgeAxis(mesh);
    }
    if (axisymmetric())
    {
        findRadialSide(mesh, properties);
    }
}

void rhdFrame::findWedgeAxis(const polyMesh& mesh)
{
    const direction round = axes_[2];
    const rhdWedge wedge(mesh, round);
    radial_ = axes_.find(wedge.radial);
    axisPosition_ = wedge.axisPosition;
    centre_[round] = wedge.centrePlane;
    measureFactor_ *= wedge.opening / bounds_.span()[round];
}

void rhdFrame::readAxis(const dictionary& properties)
{
    const vector axis =
        toSolver(properties.getOrDefault<vector>("axis", vector::zero));
    for (label d = 0; d < 2 && nDim_ == 2; ++d)
    {
        radial_ = mag(axis[d]) > (1 - 1e-12) * mag(axis) ? 1 - d : radial_;
    }
    if (radial_ < 0)
    {
        FatalIOErrorInFunction(properties)
            << "'geometry axisymmetric' needs a 2D mesh, and an entry 'axis' "
            << "with a coordinate direction in its plane, such as "
            << "'axis (0 1 0);'." << exit(FatalIOError);
    }
    measureFactor_ = constant::mathematical::twoPi;

    // The axis passes through the origin, wherever the mesh's one layer lies
    centre_[axes_[2]] = 0;
}

void rhdFrame::findRadialSide(const polyMesh& mesh,
                              const dictionary& properties)
{
    const direction r = axes_[radial_];
    const scalar low = bounds_.min()[r] - axisPosition_;
    const scalar high = bounds_.max()[r] - axisPosition_;
    radialSign_ = high > -low ? 1 : -1;

    bool crosses = false;
    for (const cell& sides : mesh.cells())
    {
        scalar inner = VGREAT;
        scalar outer = -VGREAT;
        for (const label facei : sides)
        {
            for (const label pointi : mesh.faces()[facei])
            {
                const scalar radius =
                    radialSign_ * (mesh.points()[pointi][r] - axisPosition_);
                inner = min(inner, radius);
                outer = max(outer, radius);
            }
        }
        crosses = crosses || -inner > overhang * (outer - inner);
    }
    if (returnReduce(crosses, orOp<bool>()))
    {
        FatalIOErrorInFunction(properties)
            << "The mesh lies on both sides of the axis of symmetry, which "
            << "passes through the origin along 'axis'. Mesh one side only."
            << exit(FatalIOError);
    }
}

vector rhdFrame::toMesh(const vector& v) const
{
    vector result;
    for (direction d = 0; d < 3; ++d)
    {
        result[axes_[d]] = v[d];
    }
    return result;
}

point rhdFrame::project(const point& x) const
{
    point result(Zero);
    for (label d = 0; d < nDim_; ++d)
    {
        result[d] = x[axes_[d]];
    }
    return result;
}

point rhdFrame::ontoAxis(point x) const
{
    x[radial_] = axisPosition_;
    return x;
}

point rhdFrame::lift(const point& x) const
{
    point result(centre_);
    for (label d = 0; d < nDim_; ++d)
    {
        result[axes_[d]] = x[d];
    }
    return result;
}

} // namespace Foam
