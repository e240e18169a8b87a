// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cmath>

namespace rhd
{

//- Two points between which a function changes sign. NaN counts as the sign
//  that the first does not have.
struct Bracket
{
    std::array<double, 2> x, f;

    //- The end whose value is nearer to 0
    double best() const
    {
        return std::abs(f[1]) < std::abs(f[0]) ? x[1] : x[0];
    }
};

//- Narrow a bracket to the width `resolution`, or until |f| <= `noise`: by the
//  Illinois method, with a bisection wherever that is slow
template<class Function>
Bracket narrow(const Function& f, Bracket b, double resolution,
               double noise = 0)
{
    constexpr int maxSteps = 300;
    const double side = b.f[0] > 0 ? 1 : -1;
    std::array<double, 2> pull = b.f;
    double earlierWidth = 0;
    int lastMoved = -1;
    for (int i = 0; i < maxSteps; ++i)
    {
        const double width = b.x[1] - b.x[0];
        if (std::abs(width) <= resolution || std::abs(b.f[0]) <= noise
            || std::islessequal(std::abs(b.f[1]), noise))
        {
            break;
        }
        earlierWidth = i % 3 == 0 ? width : earlierWidth;
        const bool slow = i % 3 == 2 && width / earlierWidth > 0.5;
        const double share = slow || !std::isfinite(pull[0] - pull[1])
                                 ? 0.5
                                 : pull[0] / (pull[0] - pull[1]);
        const double x = b.x[0] + share * width;
        const double value = f(x);
        const int moved = std::isgreater(side * value, 0.0) ? 0 : 1;
        b.x[moved] = x;
        b.f[moved] = pull[moved] = value;
        pull[1 - moved] *= moved == lastMoved ? 0.5 : 1;
        lastMoved = moved;
    }
    return b;
}

} // namespace rhd
