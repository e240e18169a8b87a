// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "Time.H"

namespace Foam
{

//- Chooses OpenFOAM's time step from controlDict, so that a run lands exactly
//  on its write times, on those of its function objects, and on its end
class rhdTimeControl
{
    Time& time_;
    scalar usual_ = 0;
    bool adjust_ = false;
    scalar maxCo_ = 0;

    //- The time from which write times are counted
    scalar origin_;

    //- Where the coming step must end, if it lands on a write time or the end
    scalar landing_ = 0;
    bool lands_ = false;

    //- Zero unless writes follow the simulated time
    scalar writeInterval() const;

    //- The first write time after t; VGREAT if there is none
    scalar nextWrite(scalar t) const;

    //- The same for the function objects that use adjustableRunTime
    scalar nextCall(scalar t) const;

    //- Whether a time is ahead by more than rounding, given the step
    bool isAhead(scalar t, scalar dt) const;

    //- Shorten a step so that the run lands on the next of those times
    scalar approach(scalar dt);

public:
    //- `state` is the start time's uniform/rhdState
    rhdTimeControl(Time& time, const dictionary& state);

    //- Time::run: call the function objects, read controlDict again, and
    //  return whether the run goes on
    bool run();

    //- Set deltaT, given the Courant number per unit of time. Call it once for
    //  each step: setTimeStep acts only the first time that it is asked.
    void setDeltaT(scalar courantRate, scalar longest = VGREAT);

    //- With adjustTimeStep: that step, before it was cut to fit anything
    scalar usualDeltaT() const { return adjust_ ? usual_ : 0; }

    //- Move OpenFOAM's clock on by deltaT
    void tick();

    //- Give the time more digits, if it would take the name of an earlier one
    void nameApartFrom(const word& earlier);

    scalar maxCo() const { return maxCo_; }

    //- Add what an exact restart needs
    void store(dictionary& state) const;
};

} // namespace Foam
