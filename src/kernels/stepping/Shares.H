// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How far one cell's record may move towards another that need not be physical.

#include "kernels/reconstruction/Records.H"
#include "kernels/stepping/FluxCorrection.H"

#include <algorithm>
#include <array>

namespace rhd
{

//- A record's conserved variables, with three momenta
using Gas = std::array<double, maxVariables>;

inline Gas gasOf(const Records& records, const double* record)
{
    Gas U{};
    for (int v = 0; v < maxVariables; ++v)
    {
        U[v] = v < records.nVariables() ? record[v] : 0;
    }
    return U;
}

inline bool admissibleAverage(const Gas& U)
{
    return admissible<3>(U.data(), averageMargin * U[iE]);
}

inline bool tracersWithin(const Records& records, const double* record,
                          const Range* bounds)
{
    bool within = true;
    for (int k = 0; k < records.nTracers; ++k)
    {
        const double density = record[records.nVariables() + k];
        within = within && density >= bounds[k].low * record[iD]
                 && density <= bounds[k].high * record[iD];
    }
    return within;
}

//- The share of the way from an admissible state that keeps a tenth of its D
//  and g, and is an admissible average
inline double safeShare(const Gas& from, const Gas& to)
{
    constexpr double most = 0.9;
    Gas change{}, end{};
    for (int v = 0; v < maxVariables; ++v)
    {
        change[v] = (to[v] - from[v]) * (1 / most);
        end[v] = from[v] + change[v];
    }
    const double share = admissible<3>(end.data(), 0.0)
                             ? 1
                             : admissibleShare<3>(from.data(), change.data());
    for (int v = 0; v < maxVariables; ++v)
    {
        end[v] = from[v] + share * most * change[v];
    }
    return admissibleAverage(end) ? share : 0;
}

//- The share of a tracer's change that keeps it in bounds, but for rounding
inline double tracerShare(double from, double change, const Range& bounds)
{
    const double noise = 4 * ulp * std::max(abs(bounds.low), abs(bounds.high));
    return tracerLimit(from, change, bounds.low, bounds.high, noise);
}

} // namespace rhd
