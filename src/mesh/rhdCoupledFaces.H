// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mesh/rhdGeometry.H"

#include "globalIndex.H"
#include "tensor.H"

namespace Foam
{

//- The map x -> R x + t, in solver coordinates
struct rhdTransform
{
    //- Whether R may differ from the identity
    bool turns = false;

    tensor R = tensor::I;
    vector t = Zero;

    point operator()(const point& x) const { return (turns ? R & x : x) + t; }

    //- This map after another
    rhdTransform after(const rhdTransform& first) const
    {
        return {turns || first.turns,
                turns ? (first.turns ? R & first.R : R) : first.R,
                (*this)(first.t)};
    }
};

class cyclicPolyPatch;

//- The turn of a cyclic patch that takes one half's inward area vector to the
//  other's outward one
rhdTransform rhdCyclicTurn(const rhdFrame& frame, const cyclicPolyPatch& patch,
                           const vector& from, const vector& to);

//- What lies behind each processor and cyclic face
class rhdCoupledFaces
{
public:
    struct neighbour
    {
        //- The cell's global number; -1 if the face is not coupled
        label cell = -1;

        label rank = -1;

        bool cyclic = false;

        //- From the neighbour's place to its image behind this face
        rhdTransform transform;

        //- The same for the momentum that the run carries
        rhdTransform turning;

        //- Of a cyclic face: whether this is the first half
        bool master = false;

        //- Of a cyclic face: the first half's quadrature, as seen from this
        //  half. Sharing it makes the two fluxes the same, even where the
        //  halves do not match to the last digit.
        std::vector<rhdSurfacePoint> rule;

        bool coupled() const { return cell >= 0; }
    };

    rhdCoupledFaces(const rhdGeometry& geometry, const globalIndex& cells,
                    label degree);

    //- For a boundary face, by its number in the mesh
    const neighbour& operator[](label facei) const
    {
        return neighbours_[placeOf_[facei - mesh_.nInternalFaces()]];
    }

    //- By boundary face: what the other side holds for it
    List<scalarList> swap(const List<scalarList>& mine) const;

    //- By boundary face: the value of the cell behind it, or else of its own
    scalarList behind(const scalarUList& byCell) const;

private:
    const polyMesh& mesh_;

    //- The first stands for all faces that are not coupled
    std::vector<neighbour> neighbours_{1};

    //- By boundary face
    labelList placeOf_;
};

} // namespace Foam
