// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdAdapter.H"
#include "fields/rhdTimeDirectory.H"
#include "refinement/rhdMarks.H"
#include "refinement/rhdTransfer.H"

namespace Foam
{
namespace
{

//- How long an adaptation should last. It costs some tens of cell-steps for
//  each cell, but fine cells fill a band as wide as signals travel meanwhile.
scalar usualSpan(const rhdDiscretisation& space, scalar dt, scalar fastest)
{
    constexpr scalar cellSteps[] = {100, 50, 14};

    // Of the mesh's extent
    constexpr scalar widestBand = 0.025;

    scalar cells = 0, work = 0;
    for (int i = 0; i < space.nLevels(); ++i)
    {
        cells += space.level(i).size();
        work += std::ldexp(space.level(i).size(), i);
    }
    const scalar steps =
        min(cellSteps[space.records().nDim - 1] * cells / work,
            widestBand * space.geometry().extent() / (fastest * dt));
    return dt * max(std::rint(steps), 1.0);
}

//- Whether a strong front is new, and needs more halvings than one round gives
bool lagsBehind(const rhdRefinement& refinement, const scalarField& jumps)
{
    constexpr scalar strong = 10;

    const rhdRefinementRules& rules = refinement.rules();
    bool lags = false;
    forAll(jumps, celli)
    {
        lags = lags
               || (jumps[celli] > strong * rules.threshold
                   && refinement.levels()[celli] + 1 < rules.maxLevel);
    }
    return returnReduce(lags, orOp<bool>());
}

} // namespace

bool rhdAdapter::due(scalar time, scalar dt) const
{
    // Steps that have grown a little are cut to fit
    constexpr scalar shortest = 0.7;
    return time + shortest * dt > until_;
}

void rhdAdapter::adapt(scalar time, scalar dt, rhdFields& fields,
                       std::unique_ptr<rhdDiscretisation>& space)
{
    const rhdRefinementRules& rules = refinement_->rules();
    const scalarField speeds = rhdSignalSpeeds(fields);
    const scalar span = rules.interval > 0
                            ? rules.interval * dt
                            : usualSpan(*space, dt, gMax(speeds));
    until_ = time + span;
    ++count_;
    const auto jumpsOf = [&](const wordList& names) {
        return rhdJumps(fields, space->geometry(), space->layout().coupled,
                        names);
    };
    const scalarField jumps = jumpsOf(rules.fields);
    const rhdAdaptation planned =
        refinement_->plan(space->geometry(), {jumps, span * speeds});
    if (!planned.changed())
    {
        return;
    }
    if (!planned.capped() && lagsBehind(*refinement_, jumps))
    {
        until_ = time + dt;
    }
    const scalarField ofGas = jumpsOf({"D", "E"});
    boolList rough(ofGas.size());
    forAll(rough, celli)
    {
        // A smooth crest of so many cells must not be flattened
        constexpr scalar smoothJump = 0.1;
        rough[celli] = ofGas[celli] > smoothJump;
    }
    rhdTransfer transfer(space->problem(), space->layout(),
                         refinement_->owners(), planned.origins(), rough);
    space.reset();
    refinement_->changeMesh(planned.origins());
    const fvMesh& mesh = fields.mesh();
    transfer.apply(fields, rhdGeometry(mesh, rhdProperties::New(mesh)),
                   refinement_->owners().own());
}

void rhdAdapter::store(dictionary& state) const
{
    state.set("formatVersion", rhdTimeDirectory::formatVersion);
    state.set("refinedUntil", until_);
}

void rhdAdapter::report() const
{
    const int digits = Info().precision(6);
    Info << "Adapted the mesh " << count_ << " times in " << seconds_
         << " CPU s. Cells by level: " << refinement_->census().c_str() << endl;
    Info().precision(digits);
}

} // namespace Foam
