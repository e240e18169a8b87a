// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>

namespace rhd
{

//- Where the levels are in a step. Level 0 takes the whole step, and each other
//  half that of the one before. A tick is a step of the last.
struct Ticks
{
    int nLevels = 1;

    //- A short step needs fewer halvings: levels 0 to this one take it whole
    int merged = 0;

    long now = 0;

    //- The number of a level's steps in the whole one
    long stepsOf(int level) const { return 1L << std::max(level - merged, 0); }

    long count() const { return stepsOf(nLevels - 1); }

    //- The number of ticks in a level's step
    long lengthOf(int level) const { return count() / stepsOf(level); }

    bool starts(int level) const { return now % lengthOf(level) == 0; }

    bool ends(int level) const { return (now + 1) % lengthOf(level) == 0; }
};

} // namespace rhd
