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

word readGeometry(const dictionary& properties)
{
    const wordList choices{"Cartesian", "axisymmetric", "cylindrical",
                           "spherical"};
    return choices[rhdInput::readChoice(properties, "geometry", choices, 0)];
}

} // namespace

bool rhdFrame::revolves(const polyMesh& mesh, const dictionary& properties)
{
    return readGeometry(properties) != "Cartesian"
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

    findSymmetry(mesh, properties);
    if (properties.found("radialAbout"))
    {
        readPolar(properties);
    }
    gravity_ = rhdGravity::New(properties, solved());
    if (gravity_ && gravity_->blackHole())
    {
        requireOnAxis(properties.subDict("gravity"), "centre");
    }
}

void rhdFrame::findSymmetry(const polyMesh& mesh, const dictionary& properties)
{
    const word geometry = readGeometry(properties);
    const bool spherical = geometry == "spherical";
    const bool line = spherical || geometry == "cylindrical";
    const bool wedge = mesh.nSolutionD() > nDim_;
    if (line && (nDim_ > 1 || (spherical && wedge)))
    {
        FatalIOErrorInFunction(properties)
            << "'geometry " << geometry << "' needs a 1D mesh: a row of cells "
            << "along the radius, with 'empty' patches on all four sides. For "
            << "a 2D mesh, use 'geometry axisymmetric' and 'radialAbout'."
            << exit(FatalIOError);
    }
    revolved_ = revolves(mesh, properties);
    if (wedge)
    {
        findWedgeAxis(mesh);
    }
    else if (line)
    {
        takeLineAsRadius(properties, spherical);
    }
    else if (revolved_)
    {
        readAxis(properties);
    }
    if (axisymmetric())
    {
        radialPower_ = spherical ? 2 : 1;
        findRadialSide(mesh, properties);
    }
}

void rhdFrame::takeLineAsRadius(const dictionary& properties, bool spherical)
{
    radial_ = 0;
    centre_ = Zero;
    measureFactor_ = (spherical ? 2 : 1) * constant::mathematical::twoPi;
    if (spherical)
    {
        return;
    }

    // The axis comes second, and the way round it last
    const vector axis = properties.found("axis")
                            ? toSolver(rhdInput::readVector(properties, "axis"))
                            : vector(0, 0, 1);
    if (axis.x() != 0 || (axis.y() == 0) == (axis.z() == 0))
    {
        FatalIOErrorInFunction(properties)
            << "With 'geometry cylindrical', 'axis' must be one of the two "
            << "coordinate directions across the mesh, such as "
            << toMesh({0, 0, 1}) << '.' << exit(FatalIOError);
    }
    if (axis.z() != 0)
    {
        std::swap(axes_[1], axes_[2]);
    }
}

void rhdFrame::readPolar(const dictionary& properties)
{
    if (nDim_ != 2)
    {
        FatalIOErrorInFunction(properties)
            << "'radialAbout' needs a 2D or axisymmetric mesh, and this one is "
            << nDim_ << "D. Take the entry out"
            << (nDim_ == 1 ? ", and set 'geometry spherical;'." : ".")
            << exit(FatalIOError);
    }
    requireOnAxis(properties, "radialAbout");
    const point centre =
        project(rhdInput::readVector(properties, "radialAbout"));
    polar_.emplace(axisymmetric() ? ontoAxis(centre) : centre);
}

void rhdFrame::requireOnAxis(const dictionary& dict, const word& key) const
{
    // Of the mesh's width. A wedge's axis is known no better.
    constexpr scalar rounding = 1e-6;

    const point x = project(rhdInput::readVector(dict, key));
    if (axisymmetric()
        && mag(x - ontoAxis(x)) > rounding * bounds_.span()[axes_[radial_]])
    {
        FatalIOErrorInFunction(dict)
            << "Entry '" << key << "' is off the "
            << (radialPower_ == 2 ? "centre" : "axis") << " of symmetry. The "
            << "nearest point on it is " << lift(ontoAxis(x)) << '.'
            << exit(FatalIOError);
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
            << "'axis (0 1 0);'. A 1D mesh takes 'geometry cylindrical' or "
            << "'spherical'." << exit(FatalIOError);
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
                const scalar out =
                    radialSign_ * (mesh.points()[pointi][r] - axisPosition_);
                inner = min(inner, out);
                outer = max(outer, out);
            }
        }
        crosses = crosses || -inner > overhang * (outer - inner);
    }
    if (returnReduce(crosses, orOp<bool>()))
    {
        FatalIOErrorInFunction(properties)
            << (nDim_ == 1 ? "The mesh lies on both sides of radius 0"
                           : "The mesh lies on both sides of the axis of "
                             "symmetry, which passes through the origin along "
                             "'axis'")
            << ". Mesh one side only." << exit(FatalIOError);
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
