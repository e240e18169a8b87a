// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/Pack.H"

namespace rhd
{

//- How far the neighbours' values lie above and below a cell's own
struct LocalBounds
{
    Pack above = 0.0;
    Pack below = 0.0;

    RHD_INLINE void include(const Pack& difference)
    {
        above = larger(above, difference);
        below = larger<Pack>(below, -difference);
    }

    //- The most by which a point may differ from the cell, in the direction of
    //  d. It stays short of the neighbours on that side, and within `reach`
    //  times the distance to those on the other, so an extremum is flat. On a
    //  line, with a reach of 1, this is Koren's limiter.
    RHD_INLINE Pack room(const Pack& d, const Pack& reach) const
    {
        return select<Pack>(d > 0.0, smaller<Pack>(above, reach * below),
                            smaller<Pack>(below, reach * above));
    }

    //- d, cut to that room
    RHD_INLINE Pack bounded(const Pack& d, const Pack& reach) const
    {
        return larger<Pack>(smaller(d, smaller<Pack>(above, reach * below)),
                            -smaller<Pack>(below, reach * above));
    }
};

} // namespace rhd
