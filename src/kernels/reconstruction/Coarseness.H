// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Whether a cell resolves a smooth flow. An average turns the spread of the
// velocities in a cell into heat, so a cell can be too coarse although no front
// crosses it.

#include "kernels/physics/Bend.H"
#include "kernels/reconstruction/ReconstructionSweep.H"

namespace rhd
{

//- The share of the average's g that is the spread of its velocities
template<int Dim, int NM>
RHD_INLINE Pack falseHeat(const Pack* mean, const Pack (*gradient)[iM + NM])
{
    // Of a coordinate, in a cube of measure 1
    constexpr double variance = 1.0 / 12;

    const Bend<NM, Pack> bend(mean);
    Pack sum = 0.0;
    for (int d = 0; d < Dim; ++d)
    {
        sum += bend.ofChange(gradient[d]);
    }
    return variance * sum
           / larger<Pack>(mean[iE] - bend.size(), ulp * mean[iE]);
}

//- The square of W times the velocity's change across the cell, at right angles
//  to the flow
template<int Dim, int NM>
RHD_INLINE Pack turnSqr(const Pack* mean, const Thermo<Pack>& t,
                        const Pack (*gradient)[iM + NM])
{
    Pack sum = 0.0;
    for (int d = 0; d < Dim; ++d)
    {
        const Pack* dm = gradient[d] + iM;
        const Pack* m = mean + iM;
        for (int i = 1; i < NM; ++i)
        {
            for (int j = 0; j < i; ++j)
            {
                sum += square((m[j] * dm[i] - m[i] * dm[j]) * t.invW * t.invW);
            }
        }
    }
    return sum / ((t.mSqr * t.invW * t.invW + ulp) * t.invGammaSqr);
}

//- Where D and E change little across the cell. In the middle of a front, one
//  cell may look smooth by chance, but it is not gentle.
template<int Dim, int NV>
RHD_INLINE Mask gentle(const Pack* mean, const Pack (*gradient)[NV])
{
    constexpr double most = 0.15;
    Mask result(true);
    for (const int v : {iD, iE})
    {
        Pack sum = 0.0;
        for (int d = 0; d < Dim; ++d)
        {
            sum += square(gradient[d][v]);
        }
        result = result && sum < square<Pack>(most * mean[v]);
    }
    return result;
}

RHD_INLINE void keepWorst(const Pack& value, const Mask& counts, int pack,
                          Worst& worst)
{
    if (!any(counts && value > worst.value))
    {
        return;
    }
    for (int i = 0; i < lanes; ++i)
    {
        if (counts[i] && value[i] > worst.value)
        {
            worst = {value[i], long(pack) * lanes + i};
        }
    }
}

} // namespace rhd
