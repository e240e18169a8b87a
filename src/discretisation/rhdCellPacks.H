// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "models/rhdScheme.H"
#include "discretisation/rhdSide.H"
#include "mesh/rhdHalo.H"
#include "kernels/simd/Arena.H"

namespace Foam
{

struct rhdLayout;

//- The cells of a level, packed for the reconstruction. A cell's slot is its
//  record in a state array. The level's own packs come first. Then come those
//  of its fringe: other levels' cells that share a face with it, whose point
//  values it needs. The slots of the remaining members of stencils follow.
struct rhdCellPacks
{
    //- Cells are ordered, and sweeps are fused, in blocks of this many cells
    static constexpr label blockCells = 512;

    //- In place of a cell, in a lane that is left over
    static constexpr label noCell = -1;

    rhd::Arena arena;
    std::vector<rhd::CellPack> packs;

    //- The first pack of each block, and the number of packs
    std::vector<int> blocks{0};

    //- By pack: whether it needs a ghost, or has a coupled face
    std::vector<bool> onBorder;

    int nOwnPacks = 0;

    //- By slot of a pack, and by cell. A cell that has no slot has noCell.
    labelList cellOf, slotOf;

    //- The cells of other levels that have a slot, other than in the halo
    DynamicList<label> visitors;

    //- By face: whether the level needs its flux
    std::vector<bool> carries;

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

    //- The number that share their stencils' weights
    label nSharing = 0;

    //- The number whose fit is that of the mesh before
    label nRecalled = 0;

    //- Collective
    rhdCellPacks(rhdLayout& layout, int level, const rhdScheme& scheme,
                 const rhd::Records& records);
};

} // namespace Foam
