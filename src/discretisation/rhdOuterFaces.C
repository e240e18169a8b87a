// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdOuterFaces.H"

namespace Foam::rhdOuterFaces
{
namespace
{

//- A point that shows a face less than this share of the face's area is seen
//  edge on
constexpr scalar edgeOn = 1e-9;

//- See rhdBoundaryFace::opposite
std::vector<std::pair<label, scalar>>
oppositePoints(const rhdPendingFace& face, const rhdShape& shape,
               const rhdFaceRule& faceRule, const rhdPointPool& pool)
{
    vector inward(Zero);
    for (const rhdSurfacePoint& q : face.rule)
    {
        inward -= q.S;
    }
    std::vector<std::pair<label, scalar>> points;
    scalar total = 0;
    rhdSide side;
    for (const rhdFacet& facet : shape.facets)
    {
        side.set(faceRule, facet);
        for (size_t q = 0; q < side.rule.size(); ++q)
        {
            const scalar along = side.rule[q].S & rhdUnitNormal(inward);
            const scalar seen = side.left ? along : -along;
            if (seen > edgeOn * mag(inward))
            {
                points.emplace_back(pool.pointsOf(facet.face, face.own.cell)[q],
                                    seen);
                total += seen;
            }
        }
    }
    if (points.empty())
    {
        return {{face.own.points.first, 1}};
    }
    for (auto& [record, weight] : points)
    {
        weight /= total;
    }
    return points;
}

} // namespace

rhdHalo pointHalo(const std::vector<rhdPendingFace>& faces,
                  const polyMesh& mesh, const rhdCoupledFaces& coupled)
{
    const label nInternal = mesh.nInternalFaces();
    List<scalarList> mine(mesh.nBoundaryFaces());
    for (const rhdPendingFace& f : faces)
    {
        mine[f.face - nInternal] = {scalar(f.own.points.first),
                                    scalar(f.own.points.step)};
    }
    const List<scalarList> theirs = coupled.swap(mine);

    std::vector<rhdHalo::copy> copies;
    for (const rhdPendingFace& f : faces)
    {
        const rhdCoupledFaces::neighbour& other = coupled[f.face];
        if (!other.coupled())
        {
            continue;
        }
        const scalarList& message = theirs[f.face - nInternal];
        const rhdPointRun source{label(message.first()), label(message.last())};
        for (size_t q = 0; q < f.rule.size(); ++q)
        {
            copies.push_back({other.rank, source[q], f.behind.points[q],
                              other.turning.turns, other.turning.R});
        }
    }
    return {copies, nullptr};
}

rhdBoundaryFace boundaryFace(const rhdPendingFace& face,
                             const rhdCellPacks& cells,
                             const rhdFaceRule& faceRule,
                             const rhdPointPool& pool)
{
    const rhdGeometry& geometry = faceRule.geometry;
    const polyBoundaryMesh& patches = geometry.mesh().boundaryMesh();
    rhdBoundaryFace b{};
    b.patch = patches.whichPatch(face.face);
    b.faceInPatch = patches[b.patch].whichFace(face.face);
    b.cellSlot = face.own.cell;
    for (size_t q = 0; q < face.rule.size(); ++q)
    {
        b.points.push_back({geometry.lift(face.rule[q].x),
                            rhdUnitNormal(face.rule[q].S), face.own.points[q],
                            face.behind.points[q]});
    }
    rhdShape shape;
    geometry.shape(cells.cellOf[b.cellSlot], shape);
    b.opposite = oppositePoints(face, shape, faceRule, pool);
    return b;
}

} // namespace Foam::rhdOuterFaces
