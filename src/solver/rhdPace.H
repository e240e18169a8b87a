// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdDiscretisation.H"

namespace Foam
{

//- How long the next step may be, and how often each level must halve it. It
//  follows from the state alone.
class rhdPace
{
public:
    rhdPace() = default;

    //- After a survey. Collective.
    rhdPace(const rhdDiscretisation& space, scalar c);

    //- The Courant number per unit of the whole step
    scalar rate() const { return rate_; }

    //- For a step of dt, which is at most maxCo/rate()
    rhd::Ticks ticks(scalar dt, scalar maxCo) const;

    //- The gas has outrun this pace: reckon with a rate on every level
    void quicken(scalar rate);

private:
    //- By level: its cells, and the rate to reckon with if it takes all of its
    //  halvings
    std::vector<scalar> sizes_, needs_;

    //- The rate if no level halves the step
    scalar together_ = 0;

    scalar rate_ = 0;

    void chooseRate();
};

} // namespace Foam
