// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdScheme.H"
#include "mesh/rhdCoupledFaces.H"
#include "mesh/rhdHalo.H"
#include "kernels/simd/Arena.H"

namespace Foam
{

//- The quadrature of one side of a cell, as both cells on it see it
struct rhdSide
{
    //- Area vectors point from the left cell to the right one, in the parts
    //  that the run carries
    std::vector<rhdSurfacePoint> rule;

    //- Whether this cell is the left one, as it is on every boundary
    bool left;

    void set(const rhdGeometry& geometry, const rhdCoupledFaces& coupled,
             const rhdFacet& facet, label degree);
};

//- The cells, packed for the reconstruction. A cell's slot is its record in a
//  state array. The ghosts' slots follow those of the packs.
struct rhdCellPacks
{
    //- Cells are ordered, and sweeps are fused, in blocks of this many packs
    static constexpr label blockPacks = 512 / rhd::lanes;

    rhd::Arena arena;
    std::vector<rhd::CellPack> packs;

    //- By pack: whether it needs a ghost, or has a coupled face
    std::vector<bool> onBorder;

    labelList cellOf, slotOf;
    label nSlots = 0;
    rhdHalo halo;

    //- By coupled boundary face: the slot of the cell behind it
    labelList slotBehind;

    //- By face, for its owner and its neighbour: the first of the face's
    //  points among that cell's
    std::vector<std::array<std::uint16_t, 2>> firstPoint;

    //- Cells whose stencil cannot carry the degree
    DynamicList<label> lowOrderCells;

    //- The number of cells that an open boundary holds to order 4
    label nTrimmed = 0;

    //- The number that a curved wall holds to order 3
    label nCurved = 0;

    //- The number that have a face on a wall
    label nOnWalls = 0;

    //- Collective. `reflects` says, by patch, whether the gas is turned back.
    rhdCellPacks(const rhdGeometry& geometry, const globalIndex& cells,
                 const rhdCoupledFaces& coupled, const boolList& reflects,
                 const rhdScheme& scheme, const rhd::Records& records);
};

} // namespace Foam
