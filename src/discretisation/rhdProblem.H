// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "boundary/rhdPatchConditions.H"
#include "discretisation/rhdSources.H"
#include "fields/rhdUnits.H"
#include "models/rhdScheme.H"

namespace Foam
{

//- What all levels of a discretisation share
struct rhdProblem
{
    const rhdScheme& scheme;
    rhdFields& fields;
    const rhdGeometry geometry;
    rhdPatchConditions conditions;

    //- The terms, with no cells
    const rhdSources sources;

    const rhd::Records records;
    const rhdUnits units;
    const rhd::Reconstructor reconstruct;

    //- Collective
    rhdProblem(const rhdScheme& chosen, rhdFields& onFields);

    rhdProblem(const rhdProblem&) = delete;
    rhdProblem& operator=(const rhdProblem&) = delete;

    //- Where the fields hold a cell's momentum. Only `radialAbout` cares.
    point placeOf(label celli) const
    {
        return middles_.empty() ? point::zero : middles_[celli];
    }

private:
    std::vector<point> middles_;
};

} // namespace Foam
