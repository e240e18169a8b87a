// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdTimeControl.H"
#include "input/rhdInput.H"

#include <utility>

namespace Foam
{
namespace
{

//- Times this close, as a fraction of an interval, are the same
constexpr scalar sameTime = 1e-9;

//- The same, widened by the rounding of a time that is many intervals long
scalar slack(scalar time, scalar interval)
{
    return sameTime + 1e-15 * mag(time) / interval;
}

} // namespace

rhdTimeControl::rhdTimeControl(Time& time, const dictionary& state)
    : time_(time)
{
    // The directory's name holds only some of the digits, and uniform/time is
    // written last, so it may be missing. A renamed directory starts afresh.
    if (state.getOrDefault<string>("timeName", "") == time.timeName())
    {
        time.setTime(state.get<scalar>("time"), state.get<label>("timeIndex"));
    }

    // OpenFOAM counts write times from the start of each run. Where that gives
    // the earlier run's times, keep their rounding too.
    origin_ = state.getOrDefault<scalar>("writeOrigin", time.value());
    const scalar interval = writeInterval();
    if (interval == 0
        || mag(std::remainder(time.value() - origin_, interval))
               > slack(time.value(), interval) * interval)
    {
        origin_ = time.value();
    }
}

scalar rhdTimeControl::writeInterval() const
{
    const dictionary& dict = time_.controlDict();
    const word control = dict.getOrDefault<word>("writeControl", "timeStep");
    return wordList({"runTime", "adjustable", "adjustableRunTime"})
                   .found(control)
               ? rhdInput::readPositive(dict, "writeInterval")
               : 0;
}

scalar rhdTimeControl::nextLanding() const
{
    const scalar end = time_.endTime().value();
    const scalar interval = writeInterval();
    if (interval == 0)
    {
        return end;
    }
    const scalar near = slack(time_.value(), interval);
    const scalar done = std::floor((time_.value() - origin_) / interval + near);
    const scalar write = origin_ + (done + 1) * interval;
    if (write >= end + near * interval)
    {
        return end;
    }
    return mag(write) < near * interval ? 0 : write;
}

void rhdTimeControl::setDeltaT(scalar courantRate)
{
    const dictionary& dict = time_.controlDict();
    adjust_ = dict.getOrDefault("adjustTimeStep", false);
    const scalar before =
        std::exchange(maxCo_, rhdInput::readPositive(dict, "maxCo", 0.8));
    if (maxCo_ > 1 && maxCo_ != before)
    {
        Info << "Warning: maxCo in system/controlDict is " << maxCo_
             << ". Above 1 the steps may be unstable, and the states wrong "
                "though physical. The default is 0.8"
             << endl;
    }
    lands_ = false;
    if (!adjust_)
    {
        time_.setDeltaT(rhdInput::readPositive(dict, "deltaT"), false);
        return;
    }

    scalar dt = min(maxCo_ / max(courantRate, 1e-200),
                    rhdInput::readPositive(dict, "maxDeltaT", VGREAT));
    if (!time_.functionObjects().empty())
    {
        time_.setDeltaT(dt, false);
        time_.functionObjects().adjustTimeStep();
        dt = time_.deltaTValue();
    }

    // The last two steps share what is left, so that neither is a sliver
    landing_ = nextLanding();
    const scalar left = landing_ - time_.value();
    if (left > 1e-12 * mag(landing_ - origin_) + 1e-15 * mag(landing_))
    {
        lands_ = left <= dt * (1 + sameTime);
        dt = lands_ ? left : min(dt, left / 2);
    }
    time_.setDeltaT(dt, false);
}

void rhdTimeControl::tick()
{
    ++time_;
    if (lands_)
    {
        time_.setTime(landing_, time_.timeIndex());
    }
}

void rhdTimeControl::store(dictionary& state) const
{
    state.set("timeName", string(time_.timeName()));
    state.set("time", time_.value());
    state.set("timeIndex", time_.timeIndex());
    state.set("writeOrigin", origin_);
}

} // namespace Foam
