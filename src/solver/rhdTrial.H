// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdDiscretisation.H"
#include "solver/rhdStatus.H"

#include <set>

namespace Foam
{

//- Thrown on all ranks when the run cannot go on. The state is that of the last
//  whole step, and is good.
struct rhdFailure
{
    std::string message;
};

//- One try at a step, through every level and stage. Each stage's averages are
//  checked, and a cell that fails gets first-order fluxes.
class rhdTrial
{
public:
    struct plan
    {
        scalar time, dt, maxCo;

        rhd::Ticks ticks;

        //- Whether cold cells take heat stages, for which no step is provable
        bool heatStages;

        //- Whether a tracer that first order leaves past its bounds is counted,
        //  and does not fail the try
        bool tracersMayStray;
    };

    //- `ranges` are those of the tracers' averages at the start. The state must
    //  have been evaluated.
    rhdTrial(const rhdScheme& scheme, scalar c, rhdDiscretisation& space,
             const plan& how, std::vector<rhd::Range>& tracerBounds,
             const std::vector<rhd::Range>& ranges, const rhdCounts& before);

    //- Whether it passes. If not, the state is that of the start. Collective.
    bool run();

    //- Find the fluxes of that state again, for another try. Collective.
    void evaluateStart();

    //- The run's counts, should the try pass
    rhdCounts counts;

    //- By patch, and last by sources: what has left on this rank, in the
    //  solver's units
    std::vector<rhdCrossing<long double>> out;

    //- With several levels: the largest of any step
    scalar courant = 0;

    //- If it failed because the gas became too fast for it: the Courant number
    //  per unit of level 0's step to reckon with
    scalar forcedRate = 0;

    //- Why it has failed, if this rank knows
    std::string explain() const;

    //- Stop the run if an evaluation without the limiter has failed
    static void checkPoints(const rhdDiscretisation& space, int level,
                            scalar time);

private:
    //- What is to be done about a stage's flawed averages on this rank
    struct verdict
    {
        std::vector<std::pair<int, rhd::Flaw>> toLower;

        //- Slots that have been counted in this stage
        std::set<int> rounded, strayed;

        //- The counts of the latest round
        struct
        {
            scalar lowered = 0, loweredAgain = 0, tracersLowered = 0,
                   rounded = 0, strayed = 0, stuck = 0;
        } n;
    };

    const rhdScheme& scheme_;
    const rhd::RungeKutta& method_;
    scalar c_;
    rhdDiscretisation& space_;
    plan how_;
    std::vector<rhd::Range>& tracerBounds_;
    const std::vector<rhd::Range>& ranges_;
    rhd::Ticks ticks_;

    //- The level and the slot of a cell on this rank that made it fail
    std::optional<std::pair<int, label>> culprit_;

    //- By level: the most in any stage, of cells limited and cooled implicitly
    std::vector<scalar> nLimited_, nStiff_;

    scalar stepOf(int level) const;
    scalar timeOf(int level, int stage) const;
    std::vector<rhd::Range> lenientBounds() const;

    void evaluate(int level, int stage);
    bool keepsPace(int level, int stage);
    void judge(int level, rhd::UpdateSweep& sweep, verdict& cells);
    bool mend(int level, rhd::UpdateSweep& sweep);
    void tally(int level, int stage);
    bool takeStage(int level, int stage);
    bool settle(int level);
    bool takeTick();
};

} // namespace Foam
