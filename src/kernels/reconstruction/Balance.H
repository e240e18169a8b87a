// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Well-balancing. What the reconstruction misses of a reference at rest is
// found once, at each point, and is put back wherever the gas is near that
// reference. It is a truncation error, so the order holds in any flow, and it
// is a share of the cell's own D and g, so it cannot outweigh them.

#include "kernels/reconstruction/Roughness.H"

namespace rhd
{

//- From the relative distance to the reference, to gas that has left it
constexpr Ramp leavesReference{0.05, 0.2};

template<int NM>
[[gnu::noinline]] void addBalance(const CellPack& cell, const Pack* mean,
                                  Pack (*deviation)[iM + NM])
{
    const Pack g = thermalMargin<NM>(mean);
    const DensityAndHeat& reference = cell.balance[cell.nPoints()];
    const Pack distance = larger<Pack>(abs(mean[iD] / reference.D - 1.0),
                                       abs(g / reference.g - 1.0));
    const Pack share = 1.0 - leavesReference(distance);
    for (int q = 0; q < cell.nPoints(); ++q)
    {
        const DensityAndHeat& missed = cell.balance[q];
        for (int v = 0; v < iM + NM; ++v)
        {
            deviation[q][v] += share * missed.D * mean[v];
        }
        deviation[q][iE] += share * (missed.g - missed.D) * g;
    }
}

} // namespace rhd
