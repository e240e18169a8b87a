// SPDX-License-Identifier: GPL-3.0-or-later
//
// The part of rhdForest that makes its roots from the base mesh.

#include "refinement/rhdForest.H"
#include "mesh/rhdCoupledFaces.H"

#include "cyclicPolyPatch.H"
#include "emptyPolyPatch.H"
#include "wedgePolyPatch.H"

namespace Foam
{

rhdForest::rhdForest(rhdMeshLists base, const rhdGeometry& geometry)
    : base_(std::move(base)), solved_(geometry.solved()),
      points_(base_.points, geometry), nodes_(base_.nCells()), nRoots_(size()),
      nLeaves_(size())
{
    describePatches(geometry);
    List<DynamicList<label>> facesOf(nRoots_);
    forAll(base_.faces, facei)
    {
        facesOf[base_.owner[facei]].append(facei);
        if (facei < base_.neighbour.size())
        {
            facesOf[base_.neighbour[facei]].append(facei);
        }
    }
    forAll(facesOf, celli)
    {
        plantRoot(celli, facesOf[celli], geometry.nDim());
    }
    linkRoots();
    numberLeaves();
}

// A rank's own patches may have no faces, and then know of no turn
void rhdForest::describePatches(const rhdGeometry& geometry)
{
    const auto area = [&](label patchi)
    {
        return geometry.toSolver(
            base_.faces[base_.starts[patchi]].areaNormal(base_.points));
    };
    patches_.resize(base_.starts.size() - 1);
    for (label i = 0; i < label(patches_.size()); ++i)
    {
        const polyPatch& given = geometry.mesh().boundaryMesh()[i];
        const auto* cyclic = dynamic_cast<const cyclicPolyPatch*>(&given);
        patch& own = patches_[i];
        own.unsolved = isA<emptyPolyPatch>(given) || isA<wedgePolyPatch>(given);
        if (cyclic && base_.starts[i] < base_.starts[i + 1])
        {
            own.partner = cyclic->neighbPatchID();
            const tensor R =
                rhdCyclicTurn(geometry, *cyclic, -area(i), area(own.partner)).R;
            const auto turned = [&](direction d) {
                return geometry.toMesh(R & geometry.toSolver(tensor::I.row(d)));
            };
            own.turn = tensor(turned(0), turned(1), turned(2)).T();
        }
    }
}

label rhdForest::partnerOf(label baseFace) const
{
    if (baseFace < base_.neighbour.size())
    {
        return none;
    }
    const label patchi = base_.patchOf(baseFace);
    const label other = patches_[patchi].partner;
    return other == none
               ? none
               : base_.starts[other] + baseFace - base_.starts[patchi];
}

void rhdForest::plantRoot(label celli, const labelUList& faces, label nDim)
{
    using kind = rhdElement::kind;
    const auto isFlank = [&](label facei) {
        return facei >= base_.neighbour.size()
               && unsolved(base_.patchOf(facei));
    };

    // The base is an end in 1D, the front in 2D, and the least polygon in 3D
    const auto rank = [&](label facei)
    {
        return nDim == 3 ? base_.faces[facei].size()
                         : label(isFlank(facei) == (nDim == 1));
    };
    std::vector<label> sorted(faces.begin(), faces.end());
    std::stable_sort(sorted.begin(), sorted.end(),
                     [&](label a, label b) { return rank(a) < rank(b); });
    std::vector<face> outward;
    for (const label facei : sorted)
    {
        const face& f = base_.faces[facei];
        outward.push_back(base_.owner[facei] == celli ? f : f.reverseFace());
    }
    node& root = nodes_[celli];
    root.element =
        rhdElement::of(outward, nDim == 1           ? kind::segment
                                : nDim == 2         ? kind::polygon
                                : faces.size() == 4 ? kind::tetrahedron
                                                    : kind::prism);
    if (!root.element)
    {
        wholeFaces_[celli] = faces;
    }
    for (int s = 0; root.element && s < root.element->nSides(); ++s)
    {
        const rhdElement::loop loop = root.element->side(s);
        for (const label facei : faces)
        {
            const face& f = base_.faces[facei];
            if (f.size() == loop.size
                && std::is_permutation(f.begin(), f.end(), loop.begin()))
            {
                root.sides[s].baseFace = facei;
                root.sides[s].exists = true;
            }
        }
    }
}

void rhdForest::linkRoots()
{
    for (label celli = 0; celli < nRoots_; ++celli)
    {
        for (side& s : nodes_[celli].sides)
        {
            const bool internal = s.baseFace < base_.neighbour.size();
            const label other = internal ? s.baseFace : partnerOf(s.baseFace);
            if (!s.exists || other == none)
            {
                continue;
            }
            s.across = base_.owner[other]
                       + (internal ? base_.neighbour[other] - celli : 0);
            const auto& theirs = nodes_[s.across].sides;
            s.acrossSide = std::int8_t(
                std::find_if(theirs.begin(), theirs.end(),
                             [&](const side& t) { return t.baseFace == other; })
                - theirs.begin());
        }
    }
}

} // namespace Foam
