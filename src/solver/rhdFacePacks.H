// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/FaceSweep.H"
#include "solver/UpdateSweep.H"
#include "solver/rhdCellPacks.H"
#include "boundary/rhdBoundaryFace.H"

namespace Foam
{

//- The faces, packed for the flux and the update, and the schedule that fuses
//  the sweeps: a face follows the later of its two cells, while their point
//  values are still in the cache. A face's slot is its record of flux.
struct rhdFacePacks
{
    //- Packs of cells, and the packs of faces that can follow them
    struct block
    {
        int firstCell, lastCell, firstFace, lastFace;
    };

    rhd::Arena arena;
    std::vector<rhd::FacePack> packs;
    std::vector<rhd::UpdatePack> updates;

    //- Interior blocks, to overlap the exchange of cells; those on the border;
    //  the other interior ones, to overlap the exchange of points
    std::array<std::vector<block>, 3> schedule;

    //- The packs from here on hold the coupled and boundary faces
    int firstOuterPack = 0;

    //- By face slot: its left and right cell's slot. Behind boundary face b
    //  lies -1 - b.
    std::vector<std::array<label, 2>> cellsOf;

    std::vector<label> coupledSlots;
    std::vector<rhdBoundaryFace> boundaryFaces;

    //- Records of point values are reused once their faces are done
    label nPointRecords = 0;
    rhdHalo pointHalo;

    //- Collective. Sets each cell pack's firstPoint.
    rhdFacePacks(rhdCellPacks& cells, const rhdGeometry& geometry,
                 const rhdCoupledFaces& coupled, label degree,
                 const rhd::Records& records);
};

} // namespace Foam
