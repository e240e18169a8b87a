// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdCoupledFaces.H"

#include "PstreamBuffers.H"
#include "SubField.H"
#include "IPstream.H"
#include "OPstream.H"
#include "cyclicPolyPatch.H"
#include "processorCyclicPolyPatch.H"
#include "transform.H"

#include <algorithm>

namespace Foam
{
namespace
{

// A face's message: its cell, centre, outward area, then points and their areas
constexpr label atCentre = 1;
constexpr label atArea = 4;
constexpr label atRule = 7;

vector vectorAt(const scalarList& message, label at)
{
    return {message[at], message[at + 1], message[at + 2]};
}

const cyclicPolyPatch* cyclicOf(const polyPatch& patch)
{
    const auto* split = dynamic_cast<const processorCyclicPolyPatch*>(&patch);
    return dynamic_cast<const cyclicPolyPatch*>(split ? &split->referPatch()
                                                      : &patch);
}

scalarList describe(const rhdGeometry& geometry, label facei, label globalCell,
                    label degree)
{
    rhdShape shape;
    geometry.shape(geometry.mesh().faceOwner()[facei], shape);
    const rhdFacet& facet =
        *std::find_if(shape.facets.begin(), shape.facets.end(),
                      [&](const rhdFacet& f) { return f.face == facei; });
    std::vector<rhdSurfacePoint> rule;
    geometry.facetRule(facet, degree, rule);
    rule.insert(rule.begin(), {facet.centre, geometry.area(facet)});

    DynamicList<scalar> message;
    message.append(globalCell);
    for (const rhdSurfacePoint& q : rule)
    {
        for (const vector& v : {q.x, facet.outward ? q.S : -q.S})
        {
            message.append({v.x(), v.y(), v.z()});
        }
    }
    scalarList result;
    result.transfer(message);
    return result;
}

//- The rotation about `axis` that takes the direction of `from` to that of `to`
tensor rotationAbout(vector axis, vector from, vector to)
{
    axis /= mag(axis);
    from -= (from & axis) * axis;
    to -= (to & axis) * axis;
    const scalar lengths = mag(from) * mag(to) + VSMALL;
    const scalar cosine = (from & to) / lengths;
    const vector s = axis * (axis & (from ^ to)) / lengths;
    return cosine * tensor::I + (1 - cosine) * (axis * axis)
           + tensor(0, -s.z(), s.y(), s.z(), 0, -s.x(), -s.y(), s.x(), 0);
}

//- The transform of a cyclic face, from its two halves alone: the patch's own
//  depends on which of its faces a rank holds
rhdTransform cyclicTransform(const rhdGeometry& geometry,
                             const cyclicPolyPatch& patch,
                             const scalarList& mine, const scalarList& theirs)
{
    rhdTransform transform = rhdCyclicTurn(
        geometry, patch, -vectorAt(theirs, atArea), vectorAt(mine, atArea));
    transform.t =
        vectorAt(mine, atCentre) - transform(vectorAt(theirs, atCentre));
    return transform;
}

//- Stop unless the two halves of a cyclic face are alike
void checkMatch(const rhdGeometry& geometry, const cyclicPolyPatch& patch,
                const rhdTransform& transform, const scalarList& mine,
                const scalarList& theirs)
{
    const scalar tolerance = 10 * max(1e-6, patch.matchTolerance());
    const point x = vectorAt(mine, atCentre);
    const vector S = vectorAt(mine, atArea);
    const auto& polar = geometry.polar();
    const auto here = geometry.metric(x);
    const auto there = geometry.metric(vectorAt(theirs, atCentre));

    // Of the metric, which differs from 1 by the potential over c^2
    const auto differ = [&](scalar a, scalar b)
    { return mag(a - b) > tolerance * mag(std::log(a)) + 1e-13 * a; };

    const char* fault = nullptr;
    if (mag(S + (transform.R & vectorAt(theirs, atArea))) > tolerance * mag(S))
    {
        fault = ". Mesh both halves alike, and join them with createPatch.";
    }
    else if (polar
             && mag(transform(polar->centre()) - polar->centre())
                    > tolerance * polar->radius(x))
    {
        fault = " by a turn about the point of 'radialAbout'. Take that entry "
                "out of constant/rhdProperties, or use other patches.";
    }
    else if (differ(here.lapse, there.lapse)
             || differ(here.conformalFactor, there.conformalFactor))
    {
        fault = " in its 'gravity'. Make that periodic in "
                "constant/rhdProperties, or use other patches.";
    }
    if (fault)
    {
        FatalErrorInFunction
            << "In constant/polyMesh/boundary, the face of cyclic patch "
            << patch.name() << " at " << geometry.lift(x) << " does not match "
            << "its partner on " << patch.neighbPatchName() << fault
            << exit(FatalError);
    }
}

} // namespace

rhdTransform rhdCyclicTurn(const rhdFrame& frame, const cyclicPolyPatch& patch,
                           const vector& from, const vector& to)
{
    rhdTransform transform;
    if (patch.transform() == coupledPolyPatch::ROTATIONAL)
    {
        transform.turns = true;
        transform.R =
            rotationAbout(frame.toSolver(patch.rotationAxis()), from, to);
    }
    else if (patch.transform() != coupledPolyPatch::TRANSLATIONAL
             && (from & to) < (1 - 1e-7) * mag(from) * mag(to))
    {
        transform.turns = true;
        transform.R = frame.nDim() == 2
                          ? rotationAbout(vector(0, 0, 1), from, to)
                          : rotationTensor(from / mag(from), to / mag(to));
    }
    return transform;
}

rhdCoupledFaces::rhdCoupledFaces(const rhdGeometry& geometry,
                                 const globalIndex& cells, label degree)
    : mesh_(geometry.mesh()), placeOf_(mesh_.nBoundaryFaces(), 0)
{
    List<scalarList> mine(mesh_.nBoundaryFaces());
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        for (label i = 0; patch.coupled() && i < patch.size(); ++i)
        {
            mine[patch.offset() + i] =
                describe(geometry, patch.start() + i,
                         cells.toGlobal(patch.faceCells()[i]), degree);
        }
    }
    const List<scalarList> theirs = swap(mine);

    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        const cyclicPolyPatch* cyclic = cyclicOf(patch);
        for (label i = 0; patch.coupled() && i < patch.size(); ++i)
        {
            const label b = patch.offset() + i;
            placeOf_[b] = label(neighbours_.size());
            neighbour& other = neighbours_.emplace_back();
            other.cell = label(theirs[b][0]);
            other.rank = cells.whichProcID(other.cell);
            if (!cyclic)
            {
                continue;
            }
            other.cyclic = true;
            other.master = cyclic->owner();
            other.transform =
                cyclicTransform(geometry, *cyclic, mine[b], theirs[b]);
            other.turning = geometry.polar() ? rhdTransform() : other.transform;
            checkMatch(geometry, *cyclic, other.transform, mine[b], theirs[b]);

            const scalarList& source = other.master ? mine[b] : theirs[b];
            const rhdTransform move =
                other.master ? rhdTransform() : other.transform;
            for (label at = atRule; at < source.size(); at += 6)
            {
                other.rule.push_back({move(vectorAt(source, at)),
                                      move.R & vectorAt(source, at + 3)});
            }
        }
    }
}

List<scalarList> rhdCoupledFaces::swap(const List<scalarList>& mine) const
{
    List<scalarList> theirs(mine.size());
    const auto partOf = [](const List<scalarList>& all, const polyPatch& patch)
    { return SubList<scalarList>(all, patch.size(), patch.offset()); };

    PstreamBuffers buffers(UPstream::commsTypes::nonBlocking);
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        if (const auto* p = dynamic_cast<const processorPolyPatch*>(&patch))
        {
            UOPstream to(p->neighbProcNo(), buffers);
            to << List<scalarList>(partOf(mine, patch));
        }
    }
    if (Pstream::parRun())
    {
        buffers.finishedSends();
    }
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        List<scalarList> received;
        if (const auto* p = dynamic_cast<const processorPolyPatch*>(&patch))
        {
            UIPstream from(p->neighbProcNo(), buffers);
            from >> received;
        }
        else if (const cyclicPolyPatch* cyclic = cyclicOf(patch))
        {
            received = partOf(mine, cyclic->neighbPatch());
        }
        forAll(received, i)
        {
            theirs[patch.offset() + i].transfer(received[i]);
        }
    }
    return theirs;
}

scalarList rhdCoupledFaces::behind(const scalarUList& byCell) const
{
    scalarList values(mesh_.nBoundaryFaces());
    List<scalarList> mine(values.size());
    const label* owner = mesh_.faceOwner().cdata() + mesh_.nInternalFaces();
    forAll(values, b)
    {
        values[b] = byCell[owner[b]];
        if (placeOf_[b] > 0)
        {
            mine[b] = {values[b]};
        }
    }
    const List<scalarList> theirs = swap(mine);
    forAll(values, b)
    {
        values[b] = placeOf_[b] > 0 ? theirs[b].first() : values[b];
    }
    return values;
}

} // namespace Foam
