// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdResidual.H"

namespace Foam
{

//- All that is derived from the mesh: the geometry, the packs, the boundary,
//  the residual and the state arrays. It holds nothing of a run's history, so
//  between steps it can be saved, dropped, built again and loaded.
class rhdDiscretisation
{
public:
    //- Collective
    rhdDiscretisation(const rhdScheme& scheme, rhdFields& fields);

    rhdDiscretisation(const rhdDiscretisation&) = delete;
    rhdDiscretisation& operator=(const rhdDiscretisation&) = delete;

    const rhdGeometry& geometry() const { return geometry_; }
    rhdResidual& residual() { return residual_; }

    //- Take the state from the fields. Returns the number of this rank's cells
    //  that needed repairRoundoff.
    label load();

    //- Put a stage's state in the fields' cells
    void save(int stage = 0);

    //- Bring OpenFOAM's fields, with their patches, and the limiter's factor up
    //  to date with the state, which was the last to be evaluated. Collective.
    void publish(volScalarField& theta);

    //- Find the fluxes of a stage: see rhdResidual::evaluate
    void evaluate(int stage, scalar t, std::vector<rhd::Range>& tracerBounds,
                  rhd::Survey* survey);

    //- The update from those fluxes to the next stage, whose time is
    //  endTime, in a step of dt
    rhd::UpdateSweep updateSweep(int stage, scalar dt, scalar endTime);

    //- After a survey: the Courant number per unit of time, with c = 1, or what
    //  sources would soon make it
    scalar courantRate() const;

    //- The source that would use up a cell's mass or heat within a time, if any
    word drainer(label slot, scalar t, scalar span) const;

    //- Raise a cell's energy, if its heat is lost in rounding
    bool repairRoundoff(int stage, label slot);

    //- Make the last stage the state
    void acceptStep() { std::swap(states_.front(), states_.back()); }

    //- "cell 7 at (1 2 3)"
    std::string describe(label slot) const;

private:
    const rhdScheme& scheme_;
    rhdFields& fields_;
    rhdGeometry geometry_;
    rhdResidual residual_;

    //- The state, then the result of each Runge-Kutta stage
    std::vector<double*> states_;

    //- With `radialAbout`, by cell: where the fields hold its momentum
    std::vector<point> middles_;

    point placeOf(label celli) const
    {
        return middles_.empty() ? point::zero : middles_[celli];
    }

    double* record(int stage, label slot) const
    {
        return states_[stage] + residual_.records().stateStride() * slot;
    }

    void saveCell(label celli, const double* state,
                  const rhd::Thermo<rhd::Pack>& thermo, int lane);

    //- The mass that crosses a face of the mesh, from its owner, in unit time
    scalar massFlux(label facei) const;
};

} // namespace Foam
