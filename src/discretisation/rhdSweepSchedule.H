// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The order of the sweep: which cells come when, and which faces follow them.

#include "discretisation/rhdPointPool.H"

#include <optional>

namespace Foam
{

//- Packs of cells, and the packs of faces that can follow them
struct rhdSweepBlock
{
    int firstCell, lastCell, firstFace, lastFace;
};

//- Interior blocks, to overlap the exchange of cells; those on the border;
//  the other interior ones, to overlap the exchange of points
using rhdSweepPhases = std::array<std::vector<rhdSweepBlock>, 3>;

//- The blocks of cells, as yet without faces
rhdSweepPhases rhdPlanSweep(const rhdCellPacks& cells);

//- A face that waits for its pack
struct rhdPendingFace
{
    struct side
    {
        //- The cell's slot
        label cell;

        rhdPointRun points;
    };

    //- Its number in the mesh
    label face;

    //- The cell that queued the face, and what lies behind
    side own, behind;

    bool ownIsLeft;

    //- Area vectors point from left to right
    std::vector<rhdSurfacePoint> rule;

    //- On a patch that is not coupled: its number among such faces
    std::optional<label> boundaryFace;

    const side& left() const { return ownIsLeft ? own : behind; }
    const side& right() const { return ownIsLeft ? behind : own; }
};

//- Goes through the blocks as the sweep will. A face follows the later of its
//  two cells, while their point values are still in the cache.
class rhdFaceQueue
{
public:
    rhdFaceQueue(const rhdCellPacks& cells, const rhdFaceRule& faceRule,
                 rhdPointPool& pool);

    //- Give the next block's cells their records. Returns the internal faces
    //  that are then ready; each holds the records of both its cells.
    std::vector<rhdPendingFace> visit(const rhdSweepBlock& block);

    //- The coupled and boundary faces met so far, which wait for the end of the
    //  sweep. They have no points behind them yet.
    std::vector<rhdPendingFace>& outerFaces() { return outer_; }

private:
    const rhdCellPacks& cells_;
    const rhdGeometry& geometry_;
    const rhdCoupledFaces& coupled_;
    const rhdFaceRule& faceRule_;
    rhdPointPool& pool_;

    //- By slot
    std::vector<bool> visited_;

    std::vector<rhdPendingFace> outer_;
    rhdShape shape_;
    rhdFacet facet_{};
    rhdSide side_;

    void visitCell(label slot, std::vector<rhdPendingFace>& ready);
    void visitFace(label slot, label facei, const rhdFacet* facet,
                   std::vector<rhdPendingFace>& ready);
    rhdPendingFace describe(const rhdFacet& facet, label slot,
                            const rhdPendingFace::side& behind);
};

} // namespace Foam
