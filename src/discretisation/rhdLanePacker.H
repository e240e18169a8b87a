// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/CellPack.H"
#include "kernels/reconstruction/Records.H"
#include "kernels/simd/Arena.H"

#include "label.H"
#include "scalar.H"

namespace Foam
{

//- One cell's share of a pack: see rhd::CellPack
struct rhdLane
{
    struct stencil
    {
        std::vector<label> slots;
        std::vector<scalar> weights;
        label nCoefficients;
    };

    std::vector<stencil> stencils;
    std::vector<scalar> scalars, gamma, moments, faceShares, sourceShares;
    std::vector<scalar> facePoints, sourcePoints, directions, sourceWeights,
        sourcePlaces;

    //- By face point, with as many arms as dimensions
    std::vector<scalar> spreads, tilts;
    bool warped = false;

    //- Whether other cells may have the same weights, and the same points
    bool shared = false, sharesPoints = false;

    //- The rhdCellFit::number of its weights, and of its points if they are a
    //  box's and not yet packed
    long fitNumber = -1, pointsNumber = -1;
};

//- Interleaves the cells of a pack, padding those with less than others
class rhdLanePacker
{
public:
    //- The cells to pack, filled by the caller
    rhdLane lanes[rhd::lanes];

    rhdLanePacker(rhd::Arena& arena, const rhd::Records& records,
                  label fitDegree)
        : arena_(arena), records_(records), nDim_(records.nDim),
          fitDegree_(fitDegree)
    {
    }

    //- Pack the first nCells lanes, whose slots start at firstSlot
    rhd::CellPack pack(label firstSlot, label nCells);

    //- The packed weights of each member of a stencil
    static label rowSize(label role, label nDim, label fitDegree);

private:
    using column = std::vector<scalar> rhdLane::*;

    rhd::Arena& arena_;
    rhd::Records records_;
    label nDim_, fitDegree_;
    std::vector<rhd::Offsets> members_;
    std::vector<int> places_;

    //- By cache line of the states: the first slot of the last pack to need it
    std::vector<label> askedAt_;

    //- The last pack of equal boxes, and their rhdLane::fitNumber
    rhd::CellPack boxes_{};
    long boxesFit_ = -1;

    //- The fitNumber of all lanes, if they are full of boxes; otherwise -1
    long commonFit(label nCells) const;

    bool all(bool rhdLane::*flag, label nCells) const;

    label longest(column list, label nCells) const;

    //- Interleave a list of the lanes. A short one is continued by repeating
    //  its first `repeat` entries, then zeros up to `period`.
    rhd::Pack* interleave(column list, label nCells, label repeat = 0,
                          label period = 1);

    //- Stencil s of a lane, or null if it has none
    const rhdLane::stencil* stencilOf(label lane, size_t s, label nCells) const;

    //- Append the places of stencil s, and those of its members that are new
    void placeMembers(size_t s, label firstSlot, label nCells);

    const rhd::Pack* packWeights(size_t s, size_t size, label nCells);

    //- See rhd::CellPack::distant
    std::vector<rhd::Offset> distantLines(label firstSlot);

    //- If any lane has a stencil of its own for fronts, give the others their
    //  quadratic's. Returns whether one has.
    bool completeFronts(label nCells);

    //- If `known`, the weights are those of boxes_
    void packStencils(rhd::CellPack& p, label firstSlot, bool known);

    //- Put the source points after the face points of the fullest lane
    void joinPoints(const rhd::CellPack& p);

    //- Drop the arms that no lane needs
    void trimSpreads(rhd::CellPack& p);

    void packPoints(rhd::CellPack& p);
};

} // namespace Foam
