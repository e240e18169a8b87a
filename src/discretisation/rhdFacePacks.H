// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/stepping/FaceSweep.H"
#include "kernels/stepping/UpdateSweep.H"
#include "discretisation/rhdSweepSchedule.H"
#include "boundary/rhdBoundaryFace.H"

namespace Foam
{

//- What a face lies between
struct rhdFaceSides
{
    static constexpr label notOnBoundary = -1;

    //- The cells' slots. A boundary face has its one cell as both.
    label left, right;

    //- Its place in rhdFacePacks::boundaryFaces
    label boundaryFace;

    bool onBoundary() const { return boundaryFace != notOnBoundary; }
};

//- The faces, packed for the flux and the update, and the schedule that fuses
//  the sweeps. A face's slot is its record of flux.
struct rhdFacePacks
{
    using block = rhdSweepBlock;

    rhd::Arena arena;
    std::vector<rhd::FacePack> packs;
    std::vector<rhd::UpdatePack> updates;
    rhdSweepPhases schedule;

    //- The packs from here on hold the coupled and boundary faces
    int firstOuterPack = 0;

    //- Of a face that carries no flux: empty, wedge, or on the axis
    static constexpr label noSlot = -1;

    //- By mesh face
    labelList slotOfFace;

    //- By face slot
    std::vector<rhdFaceSides> sidesOf;

    std::vector<label> coupledSlots;
    std::vector<rhdBoundaryFace> boundaryFaces;

    //- Records of point values are reused once their faces are done
    label nPointRecords = 0;
    rhdHalo pointHalo;

    //- Collective. Sets each cell pack's firstPoint.
    rhdFacePacks(rhdCellPacks& cells, const rhdFaceRule& faceRule,
                 const rhd::Records& records);
};

} // namespace Foam
