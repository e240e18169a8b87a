// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "solver/rhdResidual.H"

namespace Foam
{

//- What a run has done, over all ranks and in the case's units
struct rhdStatus
{
    scalar minRho = 0, minP = 0, maxLorentzFactor = 1;
    scalar mass = 0, energy = 0;

    //- Cells lowered towards first order by gas that enters with a free value
    scalar nFlattened = 0;

    //- What has left through the boundary since the start of this run
    scalar massOut = 0, energyOut = 0;

    //- Of the last call to advance: the largest of any step or stage
    scalar courant = 0, nLimited = 0;

    //- Totals since the start of this run
    scalar nSteps = 0, nFirstOrder = 0, nTracerFirstOrder = 0, nRedone = 0,
           nRoundoffRepairs = 0;
};

//- The scheme in time. Every stage's averages are checked. A cell that fails
//  gets first-order fluxes, and if that is not enough the step is halved, which
//  must succeed by the time it reaches the theorem's size.
class rhdStepper
{
public:
    //- Thrown on all ranks when a boundary value is unphysical. The state is
    //  that of time().
    struct boundaryFault
    {
        std::string message;
    };

    rhdStepper(const rhdGeometry& geometry, const rhdScheme& scheme,
               rhdResidual& residual, scalar c);

    //- Take the state from the fields
    void load(const rhdFields& fields, scalar t);

    //- Put the state in the fields' cells
    void save(rhdFields& fields) const;

    //- Go to time t, in steps of at most maxCo
    void advance(scalar t, scalar maxCo);

    scalar time() const { return time_; }

    //- The Courant number per unit of time
    scalar courantRate() const { return rate_; }

    const rhdStatus& status() const { return status_; }

private:
    const rhdGeometry& geometry_;
    const rhdScheme& scheme_;
    rhdResidual& residual_;
    scalar c_;
    std::vector<double*> states_;
    scalar time_ = 0;
    scalar rate_ = 0;
    rhdStatus status_;
    std::array<long double, 2> outflow_{};

    //- The range of each tracer's averages at the start of the step
    std::vector<rhd::Range> tracerRanges_;

    //- The slot of a cell on this rank that made the last attempt fail, or -1
    label culprit_ = -1;

    void survey();
    void evaluate(int stage, scalar t, rhd::Survey* survey);
    bool completeStage(int stage, scalar dt, bool boundTracers,
                       rhdStatus& tally);
    bool attempt(scalar dt, bool boundTracers);
    void stopAt(label slot, const char* what) const;
};

} // namespace Foam
