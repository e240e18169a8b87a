// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdTimeControl.H"
#include "input/rhdInput.H"

#include "timeControlFunctionObject.H"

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

//- The first time after t that is a whole number of intervals from the origin
scalar nextMultiple(scalar t, scalar origin, scalar interval)
{
    const scalar near = slack(t, interval);
    const scalar done = std::floor((t - origin) / interval + near);
    const scalar next = origin + (done + 1) * interval;
    return mag(next) < near * interval ? 0 : next;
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

scalar rhdTimeControl::nextWrite(scalar t) const
{
    const scalar interval = writeInterval();
    return interval == 0 ? VGREAT : nextMultiple(t, origin_, interval);
}

scalar rhdTimeControl::nextCall(scalar t) const
{
    scalar next = VGREAT;
    const functionObjectList& functions = time_.functionObjects();
    for (label i = 0; i < functions.size(); ++i)
    {
        const auto* timed =
            dynamic_cast<const functionObjects::timeControl*>(&functions[i]);
        if (!timed)
        {
            continue;
        }
        const scalar from = timed->dict().getOrDefault("timeStart", t);
        const scalar until = timed->dict().getOrDefault("timeEnd", VGREAT);
        for (const timeControl* control :
             {&timed->executeControl(), &timed->writeControl()})
        {
            const scalar interval = control->interval();
            if (control->control() == timeControl::ocAdjustableRunTime
                && interval > 0)
            {
                const scalar near = 2 * slack(from, interval) * interval;
                const scalar call = nextMultiple(
                    max(t, from - near), time_.startTime().value(), interval);
                next = call - near <= until ? min(next, call) : next;
            }
        }
    }
    return next;
}

bool rhdTimeControl::isAhead(scalar t, scalar dt) const
{
    return t - time_.value()
           > min(1e-12 * mag(t - origin_), 1e-6 * dt) + 1e-15 * mag(t);
}

scalar rhdTimeControl::approach(scalar dt)
{
    const scalar now = time_.value();
    const scalar end = time_.endTime().value();
    const scalar write = nextWrite(now);
    const scalar interval = writeInterval();
    const bool writes =
        interval > 0 && write < end + slack(now, interval) * interval;
    landing_ = writes ? write : end;

    // OpenFOAM takes a time as reached from half a step before it. So the step
    // that lands on one must be short beside the gap to the next.
    scalar longest = dt * (1 + sameTime);
    if (const scalar call = nextCall(now); call < VGREAT)
    {
        const bool callsFirst =
            call < landing_ && isAhead(call, dt)
            && landing_ - call > sameTime * (call - now) + 1e-15 * mag(call);
        landing_ = callsFirst ? call : landing_;
        if (callsFirst || writes)
        {
            const scalar next = min(nextWrite(landing_), nextCall(landing_));
            longest = min(longest, (next - landing_) * (1 + sameTime));
        }
    }
    if (!isAhead(landing_, dt))
    {
        return dt;
    }

    // The last two steps share what is left, so that neither is a sliver
    const scalar left = landing_ - now;
    lands_ = left <= longest;
    return lands_ ? left : min(dt, left / 2);
}

bool rhdTimeControl::run()
{
    // Function objects should see the step just taken. But OpenFOAM ends a run
    // from half a step before its end.
    const dictionary& dict = time_.controlDict();
    const scalar end = time_.endTime().value();
    const scalar left = end - time_.value();
    if (!dict.getOrDefault("adjustTimeStep", false))
    {
        time_.setDeltaT(rhdInput::readPositive(dict, "deltaT"), false);
    }
    else if (1.5 * left < time_.deltaTValue()
             && isAhead(end, time_.deltaTValue()))
    {
        time_.setDeltaT(left, false);
    }
    return time_.run();
}

void rhdTimeControl::setDeltaT(scalar courantRate, scalar longest)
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
    usual_ = dt;
    dt = min(dt, longest);
    if (!time_.functionObjects().empty())
    {
        time_.setDeltaT(dt, false);
        time_.functionObjects().adjustTimeStep();
        dt = time_.deltaTValue();
    }
    time_.setDeltaT(approach(dt), false);
}

void rhdTimeControl::tick()
{
    ++time_;
    if (lands_)
    {
        time_.setTime(landing_, time_.timeIndex());
    }
}

void rhdTimeControl::nameApartFrom(const word& earlier)
{
    if (time_.timeName() == earlier)
    {
        const scalar t = time_.value();
        const scalar dt = time_.deltaTValue();
        const label index = time_.timeIndex();
        time_.setTime(
            instant(t, Time::timeName(
                           t, std::numeric_limits<scalar>::max_digits10)),
            index);
        time_.setDeltaT(dt, false);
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
