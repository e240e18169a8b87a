// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From the states at the points inside cells to the cells' mean sources.

#include "kernels/reconstruction/ReconstructionSweep.H"
#include "kernels/sources/Source.H"

#include <memory>

namespace rhd
{

struct SourceSweep
{
    std::vector<std::unique_ptr<Source>> terms;

    //- By pack: maxVariables mean rates of change
    Pack* rates = nullptr;

    //- The rates at which the sweeps so far add mass and energy
    long double mass = 0, energy = 0;
};

//- For the packs [first, last), which `from` has just reconstructed
void sweepSources(SourceSweep& sweep, const ReconstructionSweep& from, double t,
                  int first, int last);

} // namespace rhd
