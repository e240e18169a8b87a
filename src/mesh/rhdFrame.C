// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdFrame.H"
#include "input/rhdInput.H"

#include "mathematicalConstants.H"
#include "SubField.H"
#include "wedgePolyPatch.H"

namespace Foam
{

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

    const label geometry = rhdInput::readChoice(
        properties, "geometry", {"Cartesian", "axisymmetric"}, 0);
    if (mesh.nSolutionD() > nDim_)
    {
        findWedgeAxis(mesh);
    }
    else if (geometry == 1)
    {
        readAxis(properties);
    }
    if (axisymmetric())
    {
        findRadialSide(properties);
    }
}

void rhdFrame::findWedgeAxis(const polyMesh& mesh)
{
    DynamicList<vector> normals;
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        if (isA<wedgePolyPatch>(patch))
        {
            const vector S = gSum(patch.faceAreas());
            if (mag(S) > 0)
            {
                normals.append(S / mag(S));
            }
        }
    }
    const vector along =
        normals.size() == 2 ? normals[0] ^ normals[1] : vector::zero;
    const vector across =
        normals.size() == 2 ? toSolver(normals[0] + normals[1]) : vector::zero;
    for (label d = 0; d < nDim_; ++d)
    {
        radial_ = mag(across[d]) > (1 - 1e-8) * mag(across) ? d : radial_;
    }
    if (radial_ < 0 || mag(along) == 0)
    {
        FatalErrorInFunction
            << "In constant/polyMesh/boundary, the wedge patches are not one "
            << "pair about a coordinate axis. Use two wedge patches that "
            << "straddle a coordinate plane." << exit(FatalError);
    }

    // The axis is where the thickness falls to zero. It is found from the
    // extreme points alone, since a sum would depend on the decomposition.
    const direction r = axes_[radial_];
    const direction round = axes_[2];
    const auto thicknessAt = [&](scalar radius)
    {
        scalar half = 0;
        for (const point& x : mesh.points())
        {
            if (x[r] == radius)
            {
                half = max(half, mag(x[round] - centre_[round]));
            }
        }
        return 2 * returnReduce(half, maxOp<scalar>());
    };
    const scalar low = bounds_.min()[r];
    const scalar atLow = thicknessAt(low);
    const scalar slope =
        (thicknessAt(bounds_.max()[r]) - atLow) / bounds_.span()[r];
    if (slope == 0)
    {
        FatalErrorInFunction
            << "The wedge in constant/polyMesh is as thick at one end as at "
            << "the other. Mesh one side of the axis only." << exit(FatalError);
    }
    axisPosition_ = low - atLow / slope;
    if (mag(axisPosition_) < 1e-6 * bounds_.span()[r])
    {
        axisPosition_ = 0;
    }
    measureFactor_ *= mag(slope) / bounds_.span()[round];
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
}

void rhdFrame::findRadialSide(const dictionary& properties)
{
    const scalar low = bounds_.min()[axes_[radial_]] - axisPosition_;
    const scalar high = bounds_.max()[axes_[radial_]] - axisPosition_;
    radialSign_ = high > -low ? 1 : -1;
    if (min(high, -low) > 1e-6 * (high - low))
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
