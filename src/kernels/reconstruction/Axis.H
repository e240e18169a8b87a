// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// An axis has no area, so only the pressure at a cell's points can stop gas
// that falls on it. The limiter may leave those points cold, and the cell would
// then swallow the gas for ever. So at such a front the cell is flat.

#include "kernels/reconstruction/PCP.H"
#include "kernels/reconstruction/Roughness.H"

namespace rhd
{

//- From twice the energy of the motion towards the axis, over the heat, to a
//  fall
constexpr Ramp fallsOnAxis{0.1, 1};

//- Scale the deviations of the cells' points and remainder, as far as
//  they hold a front. Returns the factor.
template<int NM>
[[gnu::noinline]] Pack flattenOnAxis(const CellPack& cell, const Pack* mean,
                                     const Pack& front,
                                     Pack (*deviation)[iM + NM])
{
    const Pack inward = dot<std::min(NM, 2)>(cell.scalars + iToAxis, mean + iM);
    const Mask falls = inward > 0.0;
    if (!any(falls))
    {
        return 1.0;
    }
    const Pack g = larger<Pack>(thermalMargin<NM>(mean), ulp * mean[iE]);
    const Pack factor = select<Pack>(
        falls, 1.0 - front * fallsOnAxis(inward / mean[iE] * inward / g), 1.0);
    scale<NM>(deviation, cell.nPoints() + 1, factor);
    return factor;
}

} // namespace rhd
