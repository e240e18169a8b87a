// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace rhd
{

// The root of an increasing function of a logarithm x, given that it lies
// above `lower`. The result resolves exp(x) to the last digit or so.
template<class Function>
double rootAbove(const Function& f, double lower)
{
    const double largest = std::log(std::numeric_limits<double>::max());
    const double resolution = std::numeric_limits<double>::epsilon();

    double upper = lower + 1;
    while (upper < largest && f(upper) < 0)
    {
        lower = upper;
        upper += 2;
    }
    while (upper - lower > resolution * std::max(1.0, std::abs(upper)))
    {
        const double middle = (lower + upper) / 2;
        (f(middle) < 0 ? lower : upper) = middle;
    }
    return (lower + upper) / 2;
}

} // namespace rhd
