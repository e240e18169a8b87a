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
    //- More would crowd the second cache
    static constexpr std::size_t most = 131072;

    const CellPack& next_;
    const char* at_;
    const char* end_;

    const char* start() const
    {
        return reinterpret_cast<const char*>(next_.stencils);
    }

public:
    Lookahead(const ReconstructionSweep& sweep, int pack)
        : next_(
            sweep.buffers.cells[std::min(pack + 1, sweep.buffers.nPacks - 1)]),
          at_(start()), end_(at_ + std::min(next_.bytes, most))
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

    //- The records that the next pack will write. In 3D they have often left
    //  the cache since their last use.
    RHD_INLINE void points(const ReconstructionSweep& sweep) const
    {
        prefetch(sweep.buffers.points + next_.firstPoint, 0,
                 sizeof(Pack) * sweep.settings.records.pointStride()
                     * next_.nFacePoints);
    }

    RHD_INLINE void step(int lines)
    {
        const std::size_t bytes = lines * cacheLine;
        if (at_ < end_)
        {
            prefetch(at_, 0, bytes);
            at_ += bytes;
        }
    }

    //- Ask for the rest
    RHD_INLINE void finish()
    {
        while (at_ < end_)
        {
            step(4);
        }
    }
};

//- In its place, for work that is not the main line of a sweep
struct NoLookahead
{
    RHD_INLINE void step(int /*lines*/) {}
};

} // namespace rhd
