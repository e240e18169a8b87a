// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/BoostedState.H"

#include <vector>

namespace rhd
{

// The states of a centred fan that runs along the normal into a given gas,
// from its head down to vacuum. Entropy and h ut are constant in it, and
//
//     d rapidity/d ln p = theta sqrt(1 + ut^2 (1 - cs^2))/(h cs (1 + ut^2)).
//
// It is tabulated once against ln theta, in which every quantity is smooth on
// a scale of one, and interpolated to about 1e-12.
class RarefactionFan
{
public:
    RarefactionFan(const GasLaw& gas, const BoostedState& ahead);

    // A state of the fan, and the rapidity of the ray x/t that carries it
    struct Point
    {
        BoostedState state;
        double ray;
    };

    Point head() const { return {ahead_, ahead_.rapidity + nodes_[0].ray}; }

    // The point where the pressure is exp(logP) <= ahead.p
    Point atLogPressure(double logP) const;

    BoostedState onRay(double ray) const;

    // The last point that differs from vacuum by more than rounding errors
    Point end() const { return point(nodes_.back()); }
    double endLogPressure() const;

private:
    // All but ut are relative to the gas ahead
    struct Node
    {
        double logRho;
        double logP;
        double rapidity;
        double ray;
        double ut;
    };

    Node interpolate(double Node::*column, double value) const;
    Point point(const Node& node) const;

    BoostedState ahead_;
    std::vector<Node> nodes_;
};

} // namespace rhd
