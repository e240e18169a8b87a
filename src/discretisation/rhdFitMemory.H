// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/CellPack.H"
#include "kernels/simd/Arena.H"
#include "mesh/rhdCellFit.H"
#include "mesh/rhdSignatures.H"

#include <deque>
#include <unordered_map>

namespace Foam
{

//- The fits of one mesh, for the next. The weights lie where the solver had
//  them, so while it runs they are held only once.
struct rhdPastFits
{
    struct entry
    {
        //- The signatures of the cell, and of all the rings of its fit
        std::uint64_t own, whole;

        rhdCellFit::record fit;
        const rhd::Stencil* packed;
        int lane;
    };

    std::deque<entry> entries;

    //- Those of the packs, once their discretisation has given them up
    std::vector<rhd::Arena> arenas;
};

//- Spares a new mesh the fits of cells near which nothing has changed. A fit
//  that is recalled has the same bits as one made afresh.
class rhdFitMemory
{
public:
    rhdFitMemory(const rhdCellGraph& graph, label nDim, label fitDegree,
                 rhdPastFits past);

    //- False if the cell has to be fitted. After its `last` use, it is dropped.
    bool recall(label celli, rhdCellFit& fit, bool last);

    //- Keep the cell just fitted, which goes in a lane of the next pack
    void note(label celli, const rhdCellFit& fit, int lane);

    //- That pack has been made
    void packed(const rhd::CellPack& pack);

    rhdPastFits noted() { return std::move(next_); }

private:
    rhdSignatures signatures_;

    //- By cell
    std::unordered_map<label, rhdCellFit::record> known_;

    rhdPastFits next_;
};

} // namespace Foam
