// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <vector>

namespace rhd
{

//- Where the levels are in a step. Level 0 takes the whole step, and each other
//  that of the one before, or half of it. A tick is a step of the last.
struct Ticks
{
    //- By level
    std::vector<int> halvings;

    long now = 0;

    int nLevels() const { return int(halvings.size()); }

    //- The number of a level's steps in the whole one
    long stepsOf(int level) const { return 1L << halvings[level]; }

    long count() const { return 1L << halvings.back(); }

    //- The number of ticks in a level's step
    long lengthOf(int level) const { return count() / stepsOf(level); }

    bool starts(int level) const { return now % lengthOf(level) == 0; }

    bool ends(int level) const { return (now + 1) % lengthOf(level) == 0; }
};

} // namespace rhd
