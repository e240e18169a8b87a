// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdFacePacks.H"

namespace Foam
{

//- Lays faces out in SIMD packs: by face for the flux, by cell for the update
class rhdFacePacker
{
public:
    rhdFacePacker(rhdFacePacks& out, const polyMesh& mesh,
                  const rhd::Records& records);

    //- Append packs that hold these faces. They are sorted first, so that faces
    //  with the same number of points share packs.
    void packFaces(std::vector<rhdPendingFace>& faces);

    //- Once all faces are packed: set FacePack::cellPacks
    void listCellPacks(int nCellPacks);

    //- Then append the update of each cell pack
    void packUpdates(const rhdCellPacks& cells, const rhdCoupledFaces& coupled);

private:
    //- A face's flux, as one of its cells adds it up
    struct term
    {
        //- Its place among the cell's points, which no numbering changes
        label firstPoint;

        label faceSlot;
        bool enters;
    };

    rhdFacePacks& out_;
    const polyMesh& mesh_;
    rhd::Records records_;

    void fillLane(const rhdPendingFace& face, bool padding, size_t lane,
                  size_t nPoints, rhd::Offsets* records,
                  rhd::Pack* geometry) const;

    void findTerms(label slot, const rhdCellPacks& cells,
                   const rhdCoupledFaces& coupled,
                   std::vector<term>& terms) const;
};

} // namespace Foam
