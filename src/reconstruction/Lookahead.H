// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "reconstruction/CellPack.H"

#include <algorithm>
#include <utility>

namespace rhd
{

//- Fetches the next pack's data a part at a time, while this one is computed
class Lookahead
{
    const CellPack& next_;
    std::size_t done_ = 0;

public:
    Lookahead(const ReconstructionSweep& sweep, int pack)
        : next_(sweep.cells[std::min(pack + 1, sweep.nPacks - 1)])
    {
        // Neighbours' states lie up to a block or two ahead
        constexpr int statesAhead = 512 / lanes;
        const std::size_t bytes = sizeof(Pack) * sweep.records.stateStride();
        const std::size_t at =
            bytes * std::min(pack + statesAhead, sweep.nPacks - 1);
        prefetch(sweep.states, at, at + bytes);
    }

    //- The states on the next pack's largest stencil
    RHD_INLINE void neighbours(const double* states) const
    {
        const Stencil& stencil = *next_.stencils;
        for (int s = 0; s < stencil.size; ++s)
        {
            for (const Offset at : stencil.members[s].lane)
            {
                prefetch(states + at, 0, 1);
            }
        }
    }

    RHD_INLINE void upTo(int eighths)
    {
        // More than this would push the present pack out of the first cache
        constexpr std::size_t most = 16384;
        const std::size_t end =
            std::min(next_.bytes, most) / 64 * eighths / 8 * 64;
        prefetch(next_.stencils, std::exchange(done_, end), end);
    }
};

} // namespace rhd
