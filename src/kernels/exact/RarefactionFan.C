// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/RarefactionFan.H"

#include <algorithm>

namespace rhd
{

namespace
{

constexpr double logThetaStep = 1.0 / 64;
constexpr int nInterpolated = 6;

// The table ends when a step turns the ray by less than this share of the fan
constexpr double smallestTurn = 1e-14;

} // namespace

RarefactionFan::RarefactionFan(const GasLaw& gas, const BoostedState& ahead)
    : ahead_(ahead)
{
    const double theta0 = ahead.p / ahead.rho;
    const double logRho0 = gas.isentropeLogDensity(theta0);
    const double hUt = (1 + gas.thermalEnthalpy(theta0)) * ahead.ut;

    const auto node = [&](const double logTheta, const double rapidity)
    {
        const double theta = theta0 * std::exp(logTheta);
        const double logRho = gas.isentropeLogDensity(theta) - logRho0;
        const double ut = hUt / (1 + gas.thermalEnthalpy(theta));
        const double sound = soundRapidity(gas.soundSpeedSquared(theta), ut);
        return Node{logRho, logRho + logTheta, rapidity, rapidity + sound, ut};
    };

    // d rapidity/d ln theta
    const auto slope = [&](const double logTheta)
    {
        const double theta = theta0 * std::exp(logTheta);
        const double h = 1 + gas.thermalEnthalpy(theta);
        const double cs2 = gas.soundSpeedSquared(theta);
        const double ut2 = (hUt / h) * (hUt / h);
        return theta * std::sqrt(cs2 * (1 + ut2 * (1 - cs2)))
               / ((1 + ut2) * (h * cs2 - theta));
    };

    nodes_.push_back(node(0, 0));
    const double gaussOffset = std::sqrt(0.15) * logThetaStep;
    for (int i = 1;; ++i)
    {
        const double middle = (0.5 - i) * logThetaStep;
        const double meanSlope =
            (5 * slope(middle - gaussOffset) + 8 * slope(middle)
             + 5 * slope(middle + gaussOffset))
            / 18;
        const Node last = nodes_.back();
        const Node next =
            node(-i * logThetaStep, last.rapidity - logThetaStep * meanSlope);

        const double width = nodes_.front().ray - next.ray;
        if (i >= nInterpolated && !(last.ray - next.ray > smallestTurn * width))
        {
            break;
        }
        nodes_.push_back(next);
    }
}

RarefactionFan::Node RarefactionFan::interpolate(double Node::*column,
                                                 const double value) const
{
    const auto below =
        std::partition_point(nodes_.begin(), nodes_.end(),
                             [&](const Node& n) { return n.*column > value; });
    const auto first = std::clamp<std::ptrdiff_t>(
        below - nodes_.begin() - nInterpolated / 2, 0,
        static_cast<std::ptrdiff_t>(nodes_.size()) - nInterpolated);
    const Node* const near = nodes_.data() + first;

    Node sum{};
    for (int i = 0; i < nInterpolated; ++i)
    {
        double numerator = 1;
        double denominator = 1;
        for (int j = 0; j < nInterpolated; ++j)
        {
            if (j != i)
            {
                numerator *= value - near[j].*column;
                denominator *= near[i].*column - near[j].*column;
            }
        }
        const double weight = numerator / denominator;
        sum.logRho += weight * near[i].logRho;
        sum.logP += weight * near[i].logP;
        sum.rapidity += weight * near[i].rapidity;
        sum.ray += weight * near[i].ray;
        sum.ut += weight * near[i].ut;
    }
    return sum;
}

RarefactionFan::Point RarefactionFan::point(const Node& node) const
{
    return {{ahead_.rho * std::exp(node.logRho),
             ahead_.rapidity + node.rapidity, node.ut,
             ahead_.p * std::exp(node.logP)},
            ahead_.rapidity + node.ray};
}

RarefactionFan::Point RarefactionFan::atLogPressure(const double logP) const
{
    const double drop = logP - std::log(ahead_.p);
    Node last = nodes_.back();
    if (drop >= last.logP)
    {
        return point(interpolate(&Node::logP, drop));
    }

    // Beyond the table the gas is cold: it coasts, along a power law
    const Node& previous = nodes_[nodes_.size() - 2];
    last.logRho += (drop - last.logP) * (last.logRho - previous.logRho)
                   / (last.logP - previous.logP);
    last.logP = drop;
    return point(last);
}

BoostedState RarefactionFan::onRay(const double ray) const
{
    const double inside = std::clamp(ray - ahead_.rapidity, nodes_.back().ray,
                                     nodes_.front().ray);
    return point(interpolate(&Node::ray, inside)).state;
}

double RarefactionFan::endLogPressure() const
{
    return std::log(ahead_.p) + nodes_.back().logP;
}

} // namespace rhd
