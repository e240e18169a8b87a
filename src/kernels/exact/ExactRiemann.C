// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/ExactRiemann.H"

#include "kernels/exact/bisect.H"
#include "kernels/exact/shockJump.H"

namespace rhd
{

namespace
{

// A wave that runs along the normal; head and tail are rapidities
struct ForwardWave
{
    bool isShock;
    double head;
    double tail;
    BoostedState star;
};

ForwardWave waveTo(const GasLaw& gas, const RarefactionFan& fan,
                   const double logP)
{
    const RarefactionFan::Point head = fan.head();
    if (logP > std::log(head.state.p))
    {
        const Shock shock = shockToPressure(gas, head.state, std::exp(logP));
        return {true, shock.rapidity, shock.rapidity, shock.behind};
    }
    const RarefactionFan::Point tail = fan.atLogPressure(logP);
    return {false, head.ray, tail.ray, tail.state};
}

ForwardWave waveToVacuum(const RarefactionFan& fan)
{
    const RarefactionFan::Point end = fan.end();
    return {false,
            fan.head().ray,
            end.ray,
            {0, end.state.rapidity, end.state.ut, 0}};
}

} // namespace

ExactRiemann::ExactRiemann(const GasLaw& gas, const PlanarState& left,
                           const PlanarState& right)
    : left_(left), right_(right),
      leftFan_(gas, BoostedState::from(left).mirrored()),
      rightFan_(gas, BoostedState::from(right))
{
    // How fast the two star states part, if both have the pressure exp(logP)
    const auto parting = [&](const double logP)
    {
        return waveTo(gas, rightFan_, logP).star.rapidity
               + waveTo(gas, leftFan_, logP).star.rapidity;
    };

    ForwardWave l = waveToVacuum(leftFan_);
    ForwardWave r = waveToVacuum(rightFan_);
    hasVacuum_ = l.star.rapidity + r.star.rapidity >= 0;
    if (!hasVacuum_)
    {
        const double logP =
            rootAbove(parting, std::min(leftFan_.endLogPressure(),
                                        rightFan_.endLogPressure()));
        l = waveTo(gas, leftFan_, logP);
        r = waveTo(gas, rightFan_, logP);
    }

    leftWave_ = {l.isShock, -std::tanh(l.head), -std::tanh(l.tail),
                 l.star.mirrored().planar()};
    rightWave_ = {r.isShock, std::tanh(r.head), std::tanh(r.tail),
                  r.star.planar()};
    contact_ = (leftWave_.star.vn + rightWave_.star.vn) / 2;
}

PlanarState ExactRiemann::sample(const double xi) const
{
    if (xi < leftWave_.head)
    {
        return left_;
    }
    if (xi >= rightWave_.head)
    {
        return right_;
    }
    if (xi < leftWave_.tail)
    {
        return leftFan_.onRay(-std::atanh(xi)).mirrored().planar();
    }
    if (xi > rightWave_.tail)
    {
        return rightFan_.onRay(std::atanh(xi)).planar();
    }
    if (hasVacuum_)
    {
        return {0, xi, 0, 0};
    }
    return isLeftGas(xi) ? leftWave_.star : rightWave_.star;
}

} // namespace rhd
