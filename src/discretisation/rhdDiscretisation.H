// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "discretisation/rhdBorder.H"
#include "discretisation/rhdLayout.H"
#include "kernels/stepping/Ticks.H"

#include <deque>

namespace Foam
{

//- All that is derived from the mesh: the geometry, the levels with their packs
//  and state arrays, and the borders between them. It holds nothing of a run's
//  history, so between steps it can be saved, dropped, built again and loaded.
class rhdDiscretisation
{
public:
    enum class use
    {
        fixedMesh,

        //- The layout is kept for the next adaptation
        firstOfMany,

        //- The same, and the log has heard of an earlier one
        laterOfMany
    };

    //- Collective
    rhdDiscretisation(const rhdScheme& scheme, rhdFields& fields, use why,
                      rhdPastFits past = {});

    //- End one, but for what the next mesh can use
    static rhdPastFits retire(std::unique_ptr<rhdDiscretisation> old);

    const rhdProblem& problem() const { return problem_; }
    rhdLayout& layout() { return *layout_; }

    const rhdGeometry& geometry() const { return problem_.geometry; }
    const rhd::Records& records() const { return problem_.records; }
    rhdPatchConditions& conditions() { return problem_.conditions; }

    int nLevels() const { return int(levels_.size()); }
    rhdLevel& level(int i) { return levels_[i]; }
    const rhdLevel& level(int i) const { return levels_[i]; }

    //- Between level i and the next
    rhdBorder& border(int i) { return borders_[i]; }

    //- Take the state from the fields. Returns the number of this rank's cells
    //  that needed repairRoundoff.
    label load();

    //- Put the state in the fields' cells
    void save();

    //- Bring OpenFOAM's fields, with their patches, and the limiter's factor up
    //  to date with the state, which was the last to be evaluated. Collective.
    void publish(volScalarField& theta);

    //- A stage of a level's step
    struct moment
    {
        const rhd::Ticks& ticks;
        int level, stage;

        //- The case's
        scalar time;

        //- Whether the run may go back to an earlier time
        bool trial;

        bool heatStages;
    };

    //- Find its fluxes: see rhdResidual::evaluate
    void evaluate(const moment& at, std::vector<rhd::Range>& tracerBounds,
                  rhd::Survey* survey);

    //- The largest Courant number of light on any rank, per unit of level 0's
    //  step
    scalar lightRate() const { return lightRate_; }

    //- What was wrong with a boundary's value or a source's, if anything
    std::string fault() const;

    //- "cell 7 at (1 2 3)"
    std::string describe(int level, label slot) const;

private:
    rhdProblem problem_;
    std::unique_ptr<rhdLayout> layout_;
    std::deque<rhdLevel> levels_;
    std::deque<rhdBorder> borders_;
    rhdPastFits fits_;
    scalar lightRate_ = 0;

    //- By cell
    std::vector<std::int8_t> levelOf_;

    //- By level, and by the level they belong to: its visitors' slots on both
    std::vector<std::map<int, std::vector<std::array<label, 2>>>> visitors_;

    void build(rhdLayout& layout, bool report);
    void listVisitors();

    //- Give a level's visitors the states that its stage must see
    void receive(const moment& at, const std::vector<rhd::Range>& tracerBounds);

    //- The mass that crosses a face of the mesh, from its owner, in unit time
    scalar massFlux(label facei) const;
};

} // namespace Foam
