// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdWedge.H"

#include "SubField.H"
#include "wedgePolyPatch.H"

#include <algorithm>

namespace Foam
{
namespace
{

//- One less the cosine of the angle within which two directions are the same
constexpr scalar aligned = 1e-8;

//- How well points of six digits fix the axis, relative to the least radius
constexpr scalar fewDigits = 1e-4;

//- What a mesher's arithmetic leaves in a coordinate that should be zero,
//  relative to the point's others
constexpr scalar mesherNoise = 1e-10;

//- About four times a face's area vector. OpenFOAM's comes from its centre, and
//  is rounding noise on a face that is 1e15 times as long as it is wide.
vector areaAtCorners(const face& f, const pointField& points)
{
    vector sum(Zero);
    forAll(f, i)
    {
        const point& corner = points[f[i]];
        sum += (points[f.nextLabel(i)] - corner)
               ^ (points[f.prevLabel(i)] - corner);
    }
    return sum;
}

//- The normal of each wedge patch that has faces
DynamicList<vector> findNormals(const polyMesh& mesh)
{
    DynamicList<const polyPatch*> wedges;
    labelList nPatchesAt(mesh.nPoints(), 0);
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        if (isA<wedgePolyPatch>(patch))
        {
            wedges.append(&patch);
            for (const label pointi : patch.meshPoints())
            {
                ++nPatchesAt[pointi];
            }
        }
    }

    // Collapsing the edges on the axis may have bent the faces beside it
    const auto pinched = [&](label pointi) { return nPatchesAt[pointi] > 1; };
    DynamicList<vector> normals;
    for (const polyPatch* patch : wedges)
    {
        vector flat(Zero);
        for (const face& f : *patch)
        {
            if (std::none_of(f.begin(), f.end(), pinched))
            {
                flat += areaAtCorners(f, mesh.points());
            }
        }
        reduce(flat, sumOp<vector>());
        const vector S = mag(flat) > 0 ? flat : gSum(patch->faceAreas());
        if (mag(S) > 0)
        {
            normals.append(S / mag(S));
        }
    }
    return normals;
}

direction findRadial(const polyMesh& mesh)
{
    const DynamicList<vector> normals = findNormals(mesh);
    if (normals.size() == 2 && mag(normals[0] ^ normals[1]) > 0)
    {
        const vector across = normals[0] + normals[1];
        for (direction d = 0; d < vector::nComponents; ++d)
        {
            if (mesh.geometricD()[d] > 0
                && mag(across[d]) > (1 - aligned) * mag(across))
            {
                return d;
            }
        }
    }
    FatalErrorInFunction
        << "In constant/polyMesh/boundary, the wedge patches are not one "
        << "pair about a coordinate axis. Use two wedge patches that "
        << "straddle a coordinate plane. For spherical symmetry, use a 1D mesh "
        << "with 'empty' sides, and 'geometry spherical;' in "
        << "constant/rhdProperties." << exit(FatalError);
    return 0;
}

//- The wedge where its radial coordinate is least or greatest. It is found from
//  the extreme points alone, since a sum would depend on the decomposition.
struct wedgeEnd
{
    scalar position = 0;

    //- The points there, on both patches
    boundBox box{boundBox::invertedBox};

    //- The least distance of one of them from the origin, in the solved plane
    scalar reach = VGREAT;

    //- `sense` is -1 for the least, and 1 for the greatest
    wedgeEnd(const polyMesh& mesh, direction radial, scalar sense)
    {
        const vector solved = 0.5 * (vector(mesh.geometricD()) + vector::one);
        for (const polyPatch& patch : mesh.boundaryMesh())
        {
            if (!isA<wedgePolyPatch>(patch))
            {
                continue;
            }
            scalar farthest = -VGREAT;
            for (const label pointi : patch.meshPoints())
            {
                farthest = max(farthest, sense * mesh.points()[pointi][radial]);
            }
            reduce(farthest, maxOp<scalar>());
            for (const label pointi : patch.meshPoints())
            {
                const point& x = mesh.points()[pointi];
                if (sense * x[radial] == farthest)
                {
                    box.add(x);
                    reach = min(reach, mag(cmptMultiply(solved, x)));
                }
            }
        }
        box.reduce();
        reduce(reach, minOp<scalar>());
        position = (sense < 0 ? box.min() : box.max())[radial];
    }
};

} // namespace

rhdWedge::rhdWedge(const polyMesh& mesh, direction round)
    : radial(findRadial(mesh))
{
    const wedgeEnd low(mesh, radial, -1);
    const wedgeEnd high(mesh, radial, 1);
    const scalar slope = (high.box.span()[round] - low.box.span()[round])
                         / (high.position - low.position);
    if (slope == 0)
    {
        FatalErrorInFunction
            << "The wedge in constant/polyMesh is as thick at one end as at "
            << "the other. Mesh one side of the axis only." << exit(FatalError);
    }
    opening = mag(slope);

    // The axis is where the thickness falls to zero
    const wedgeEnd& thin = slope > 0 ? low : high;
    centrePlane = 0.5 * (thin.box.min()[round] + thin.box.max()[round]);
    axisPosition = thin.position - thin.box.span()[round] / slope;
    if (mag(axisPosition)
        <= fewDigits * mag(thin.position) + mesherNoise * thin.reach)
    {
        axisPosition = 0;
    }
}

} // namespace Foam
