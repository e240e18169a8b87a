// SPDX-License-Identifier: GPL-3.0-or-later

#include "input/rhdCurve.H"

#include <algorithm>
#include <cmath>

namespace Foam
{

rhdCurve::rhdCurve(std::vector<double> x, std::vector<double> y,
                   const Between between)
    : x_(std::move(x)), y_(std::move(y)), between_(between),
      exponents_(x_.size() - 1, 0)
{
    for (size_t i = 0; i < exponents_.size(); ++i)
    {
        if (between == Between::powers && x_[i] > 0 && x_[i + 1] > x_[i]
            && y_[i] > 0 && y_[i + 1] > 0)
        {
            exponents_[i] = std::log(y_[i + 1] / y_[i])
                            / std::log1p((x_[i + 1] - x_[i]) / x_[i]);
        }
    }
}

bool rhdCurve::covers(const double x) const
{
    constexpr double rounding = 5e-6;

    // An end at zero takes its size from the point beside it
    const auto margin = [](const double end, const double next)
    { return rounding * std::abs(end == 0 ? next : end); };
    return x >= x_.front() - margin(x_.front(), x_[1])
           && x <= x_.back() + margin(x_.back(), x_[x_.size() - 2]);
}

double rhdCurve::operator()(const double x) const
{
    const size_t next = std::lower_bound(x_.begin(), x_.end(), x) - x_.begin();
    if (next == x_.size())
    {
        return y_.back();
    }
    if (next == 0 || between_ == Between::steps)
    {
        return y_[next];
    }
    const size_t i = next - 1;
    if (exponents_[i] != 0)
    {
        return y_[i] * std::pow(x / x_[i], exponents_[i]);
    }

    // From the nearer point, which a far larger value beside it would swamp
    const size_t from = x - x_[i] < x_[next] - x ? i : next;
    return y_[from]
           + (y_[next] - y_[i]) * ((x - x_[from]) / (x_[next] - x_[i]));
}

} // namespace Foam
