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
    const Vector<label> solved = mesh.geometricD();
    label next = 0;
    for (const bool wanted : {true, false})
    {
        for (direction d = 0; d < 3; ++d)
        {
            if ((solved[d] > 0) == wanted)
            {
                axes_[next++] = d;
            }
        }
        nDim_ = wanted ? next : nDim_;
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
    // Each wedge plane, as n.x = offset
    DynamicList<vector> normals;
    DynamicList<scalar> offsets;
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        if (isA<wedgePolyPatch>(patch))
        {
            const vector S = gSum(patch.faceAreas());
            if (mag(S) > 0)
            {
                normals.append(S / mag(S));
                offsets.append(gSum(patch.faceAreas() & patch.faceCentres())
                               / mag(S));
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

    // An axis through the origin is put there exactly, so that the order of
    // the sums above cannot change a result
    axisPosition_ = (offsets[0] + offsets[1]) / across[radial_];
    if (mag(axisPosition_) < 1e-6 * bounds_.span()[axes_[radial_]])
    {
        axisPosition_ = 0;
    }
    const vector gap = normals[0] - normals[1];
    const direction round = findMax(
        FixedList<scalar, 3>({mag(gap.x()), mag(gap.y()), mag(gap.z())}));
    measureFactor_ *= 2 * mag(across) / mag(gap) / bounds_.span()[round];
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
