// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "Time.H"

namespace Foam
{

//- Chooses OpenFOAM's time step from controlDict, so that a run lands exactly
//  on its write times and its end
class rhdTimeControl
{
    Time& time_;
    bool adjust_ = false;
    scalar maxCo_ = 0;

    //- The time from which write times are counted
    scalar origin_;

    //- Where the coming step must end, if it lands on a write time or the end
    scalar landing_ = 0;
    bool lands_ = false;

    //- Zero unless writes follow the simulated time
    scalar writeInterval() const;

    scalar nextLanding() const;

public:
    //- `state` is the start time's uniform/rhdState
    rhdTimeControl(Time& time, const dictionary& state);

    //- Set deltaT, given the Courant number per unit of time
    void setDeltaT(scalar courantRate);

    //- Move OpenFOAM's clock on by deltaT
    void tick();

    scalar maxCo() const { return maxCo_; }

    //- Add what an exact restart needs
    void store(dictionary& state) const;
};

} // namespace Foam
