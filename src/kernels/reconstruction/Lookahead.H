// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/ReconstructionSweep.H"

#include <algorithm>

namespace rhd
{

//- Fetches the next pack's data while this one is computed. Every inner loop
//  asks for a little, because a burst of requests stalls the core.
class Lookahead
{
    const CellPack& next_;
    const char* at_;

    const char* start() const
    {
        return reinterpret_cast<const char*>(next_.stencils);
    }

public:
    Lookahead(const ReconstructionSweep& sweep, int pack)
        : next_(
            sweep.buffers.cells[std::min(pack + 1, sweep.buffers.nPacks - 1)]),
          at_(start())
    {
        const std::size_t bytes =
            sizeof(Pack) * sweep.settings.records.stateStride();
        const std::size_t at =
            bytes
            * std::min(pack + 2 * nearCells / lanes, sweep.buffers.nPacks - 1);
        prefetch(sweep.buffers.states, at, at + bytes);
    }

    //- The states that the next pack needs from elsewhere in the sweep
    RHD_INLINE void neighbours(const double* states) const
    {
        for (int i = 0; i < next_.nDistant; ++i)
        {
            prefetch(states + next_.distant[i], 0, 1);
        }
    }

    RHD_INLINE void step()
    {
        constexpr std::size_t bytes = 3 * cacheLine;
        prefetch(at_, 0, bytes);
        at_ += bytes;
    }

    //- Ask for the rest. More than `most` would not fit in the first cache.
    RHD_INLINE void finish()
    {
        constexpr std::size_t most = 16384;
        while (at_ < start() + std::min(next_.bytes, most))
        {
            step();
        }
    }
};

//- In its place, for work that is not the main line of a sweep
struct NoLookahead
{
    RHD_INLINE void step() {}
};

} // namespace rhd
