// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <vector>

namespace Foam
{

//- A function through given points. It never overshoots them, and jumps where
//  an x repeats.
class rhdCurve
{
public:
    enum class Between
    {
        //- Straight lines
        lines,

        //- Power laws, where both points have positive x and y; else lines
        powers,

        //- Each point's value holds back to the point before
        steps
    };

    rhdCurve() = default;

    //- `x` does not decrease, and has two or more values
    rhdCurve(std::vector<double> x, std::vector<double> y, Between between);

    const std::vector<double>& x() const { return x_; }

    const std::vector<double>& y() const { return y_; }

    //- Whether x lies between the ends, or misses one only by the rounding of a
    //  number that was written with six digits
    bool covers(double x) const;

    //- Beyond an end, the value there
    double operator()(double x) const;

private:
    std::vector<double> x_;
    std::vector<double> y_;
    Between between_ = Between::lines;

    //- By interval: the exponent of its power law, or 0 if it is a line
    std::vector<double> exponents_;
};

} // namespace Foam
