// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdPace.H"
#include "discretisation/rhdReduce.H"

namespace Foam
{

rhdPace::rhdPace(const rhdDiscretisation& space, scalar c)
{
    // Within a long step, a signal may gain this much speed, and may reach any
    // cell of the next level
    constexpr scalar margin = 1.1;

    const int n = space.nLevels();
    std::vector<scalar> signals(n, 0), forced(n);
    std::vector<scalar*> largest{&together_};
    for (int i = 0; i < n; ++i)
    {
        const rhdLevel& level = space.level(i);
        sizes_.push_back(level.size());
        signals[i] = n > 1 ? level.residual().fastestSignal() : 0;
        forced[i] = c * level.forcedRate();
        together_ =
            max(together_, max(c * level.residual().courantRate(), forced[i]));
        largest.insert(largest.end(), {&signals[i], &forced[i]});
    }
    reduceEach(largest, maxOp<scalar>());
    for (int i = 0; i < n; ++i)
    {
        const scalar signal = max(signals[i], max(signals[max(i - 1, 0)],
                                                  signals[min(i + 1, n - 1)]));
        needs_.push_back(max(c * min(margin * signal, 1.0) * space.lightRate(),
                             std::ldexp(forced[i], -i)));
    }
    rate_ = together_;
    if (n > 1)
    {
        chooseRate();
    }
}

//- Take the rate that needs the fewest cell-steps. A somewhat shorter step may
//  spare a level a halving, and where the small cells hold only slow gas, one
//  step for all is the cheapest.
void rhdPace::chooseRate()
{
    const auto cost = [&](scalar rate)
    {
        const rhd::Ticks plan = ticks(1 / rate, 1);
        scalar cellSteps = 0;
        for (int i = 0; i < plan.nLevels(); ++i)
        {
            cellSteps += sizes_[i] * scalar(plan.stepsOf(i));
        }
        return rate * cellSteps;
    };
    const scalar least = *std::max_element(needs_.begin(), needs_.end());
    rate_ = max(together_, VSMALL);
    for (scalar rate : needs_)
    {
        rate = max(rate, VSMALL);
        rate = std::ldexp(rate, std::ilogb(max(least / rate, 1.0)));
        rate *= rate < least ? 2 : 1;
        rate_ = cost(rate) < cost(rate_) ? rate : rate_;
    }
}

rhd::Ticks rhdPace::ticks(scalar dt, scalar maxCo) const
{
    // A step that was chosen for maxCo must not be halved for its rounding
    constexpr scalar leeway = 1 + 2e-6;

    const auto n = int(needs_.size());
    std::vector<int> halvings(n, 0);
    if (together_ * dt <= leeway * maxCo)
    {
        return {halvings};
    }
    for (int i = n - 1; i > 0; --i)
    {
        const scalar room = leeway * maxCo / max(needs_[i] * dt, VSMALL);
        const int own = i - std::ilogb(max(room, 1.0));
        halvings[i] = max(max(own, 0), i + 1 < n ? halvings[i + 1] - 1 : 0);
    }
    for (int i = 1; i < n; ++i)
    {
        halvings[i] = max(halvings[i], halvings[i - 1]);
    }
    return {halvings};
}

void rhdPace::quicken(scalar rate)
{
    rate_ = max(rate, *std::max_element(needs_.begin(), needs_.end()));
    needs_.assign(needs_.size(), rate_);
    together_ = std::ldexp(rate_, int(needs_.size()) - 1);
}

} // namespace Foam
