// SPDX-License-Identifier: GPL-3.0-or-later
//
// The part of rhdForest that makes its roots from the base mesh.

#include "refinement/rhdForest.H"

#include "cyclicPolyPatch.H"
#include "emptyPolyPatch.H"
#include "wedgePolyPatch.H"

namespace Foam
{

rhdForest::rhdForest(rhdMeshLists base, const rhdGeometry& geometry)
    : mesh_(geometry.mesh()), base_(std::move(base)),
      points_(base_.points, geometry)
{
    nLeaves_ = nRoots_ =
        1
        + max(max(base_.owner),
              base_.neighbour.empty() ? 0 : max(base_.neighbour));
    nodes_.resize(nRoots_);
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
        plantRoot(celli, facesOf[celli], geometry);
    }
    linkRoots();
}

label rhdForest::partnerOf(label baseFace) const
{
    if (baseFace < base_.neighbour.size())
    {
        return none;
    }
    const label patchi = base_.patchOf(baseFace);
    const auto* cyclic =
        dynamic_cast<const cyclicPolyPatch*>(&mesh_.boundaryMesh()[patchi]);
    return cyclic ? base_.starts[cyclic->neighbPatchID()] + baseFace
                        - base_.starts[patchi]
                  : none;
}

void rhdForest::plantRoot(label celli, const labelUList& faces,
                          const rhdGeometry& geometry)
{
    using kind = rhdElement::kind;
    const label nDim = geometry.nDim();
    const auto unsolved = [&](label facei)
    {
        const polyPatch* patch =
            facei < base_.neighbour.size()
                ? nullptr
                : &mesh_.boundaryMesh()[base_.patchOf(facei)];
        return patch
               && (isA<emptyPolyPatch>(*patch) || isA<wedgePolyPatch>(*patch));
    };

    // The base is an end in 1D, the front in 2D, and the least polygon in 3D
    const auto rank = [&](label facei)
    {
        return nDim == 3 ? base_.faces[facei].size()
                         : label(unsolved(facei) == (nDim == 1));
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
