// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdAdapter.H"
#include "discretisation/rhdMemory.H"
#include "fields/rhdTimeDirectory.H"
#include "refinement/rhdMarks.H"
#include "refinement/rhdTransfer.H"

namespace Foam
{
namespace
{

//- How long an adaptation should last. Fine cells fill a band as wide as
//  signals travel meanwhile, so it is as short as lets the steps outweigh it.
//  Costs are reckoned in cell-steps, and not timed, so that runs repeat.
scalar usualSpan(const rhdDiscretisation& space, scalar dt, scalar fastest)
{
    // By dimension: to adapt a cell that shares its stencils, and any other
    constexpr scalar ofBox[] = {14, 9, 4.5}, ofOther[] = {20, 12, 11};

    // As many cells as a level costs by itself
    constexpr scalar ofLevel = 10;

    // In 3D a wider band would cost too much memory
    constexpr scalar stepsOverAdapting[] = {3.6, 4.1, 2.8};

    // Of the mesh's extent
    constexpr scalar widestBand[] = {0.02, 0.04, 0.06};

    const int d = space.records().nDim - 1;
    scalar cells = 0, work = 0;
    label nBoxes = 0;
    for (int i = 0; i < space.nLevels(); ++i)
    {
        cells += space.level(i).size() + ofLevel;
        work += std::ldexp(space.level(i).size() + ofLevel, i);
        nBoxes += space.level(i).residual().cells().nSharing;
    }
    const scalar boxes = returnReduce(scalar(nBoxes), sumOp<scalar>());
    const scalar cost = ofBox[d] * boxes + ofOther[d] * (cells - boxes);
    const scalar steps =
        min(stepsOverAdapting[d] * cost / work,
            widestBand[d] * space.geometry().extent() / (fastest * dt));

    // A share of a step must be a whole number of the finest level's
    const scalar finest = std::ldexp(1.0, 1 - space.nLevels());
    return dt
           * (steps > 1 ? std::rint(steps)
                        : max(std::exp2(std::rint(std::log2(steps))), finest));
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

scalarField jumpsOf(const wordList& names, rhdFields& fields,
                    rhdDiscretisation& space)
{
    return rhdJumps(fields, space.geometry(), space.layout().coupled, names);
}

//- The jumps that count against the threshold
scalarField markedJumps(const rhdRefinementRules& rules, rhdFields& fields,
                        rhdDiscretisation& space)
{
    const fvMesh& mesh = fields.mesh();
    scalarField jumps(mesh.nCells(), 0);
    for (const word& name : rules.fields)
    {
        scalarField own = jumpsOf({name}, fields, space);
        if (name != "U" && !rhdProperties::New(mesh).tracers().found(name))
        {
            rhdDiscountSlopes(mesh.lookupObject<volScalarField>(name),
                              space.layout().graph, rules.threshold, own);
        }
        jumps = max(jumps, own);
    }
    return jumps;
}

//- The cells that may hold a front
boolList roughCells(rhdFields& fields, rhdDiscretisation& space)
{
    // A smooth crest of so many cells must not be flattened
    constexpr scalar smoothJump = 0.1;

    const scalarField jumps = jumpsOf({"D", "E"}, fields, space);
    boolList rough(jumps.size());
    forAll(rough, celli)
    {
        rough[celli] = jumps[celli] > smoothJump;
    }
    return rough;
}

} // namespace

rhdAdapter::rhdAdapter(std::unique_ptr<rhdRefinement> refinement,
                       const dictionary& state)
    : refinement_(std::move(refinement)),
      until_(state.getOrDefault<scalar>("refinedUntil", -VGREAT))
{
    rhdMemory::keepHeapSmall();
    refinement_->rebalance();
}

bool rhdAdapter::due(scalar time, scalar dt) const
{
    // Steps that have grown a little are cut to fit
    constexpr scalar shortest = 0.7;
    return time + shortest * dt > until_;
}

bool rhdAdapter::adapt(scalar time, scalar dt, rhdFields& fields,
                       std::unique_ptr<rhdDiscretisation>& space)
{
    const rhdRefinementRules& rules = refinement_->rules();
    const scalarField speeds = rhdSignalSpeeds(fields);
    const scalar span = rules.interval > 0
                            ? rules.interval * dt
                            : usualSpan(*space, dt, gMax(speeds));
    until_ = time + span;
    ++count_;
    const scalarField jumps = markedJumps(rules, fields, *space);
    const rhdAdaptation planned = refinement_->plan(
        space->geometry(), {jumps, scalarField(span * speeds)});
    if (!planned.changed())
    {
        return false;
    }
    if (!planned.capped() && lagsBehind(*refinement_, jumps))
    {
        until_ = time + min(dt, span);
    }
    changeMesh(planned, fields, space);
    return true;
}

void rhdAdapter::changeMesh(const rhdAdaptation& planned, rhdFields& fields,
                            std::unique_ptr<rhdDiscretisation>& space)
{
    const rhdScheme& scheme = space->problem().scheme;
    const fvMesh& mesh = fields.mesh();
    rhdPastFits fits;
    {
        rhdTransfer transfer(space->problem(), space->layout(),
                             refinement_->owners(), planned.origins(),
                             roughCells(fields, *space));
        fits = rhdDiscretisation::retire(std::move(space));
        refinement_->changeMesh(planned.origins());
        transfer.apply(fields, rhdGeometry(mesh, rhdProperties::New(mesh)),
                       refinement_->owners().own());
    }
    space = std::make_unique<rhdDiscretisation>(
        scheme, fields, rhdDiscretisation::use::laterOfMany, std::move(fits));
    nBuilt_ += mesh.nCells();
    nFitted_ += mesh.nCells();
    for (int i = 0; i < space->nLevels(); ++i)
    {
        const rhdCellPacks& cells = space->level(i).residual().cells();
        nFitted_ -= cells.nSharing + cells.nRecalled;
    }
}

void rhdAdapter::store(dictionary& state) const
{
    state.set("formatVersion", rhdTimeDirectory::formatVersion);
    state.set("refinedUntil", until_);
}

void rhdAdapter::report() const
{
    const int digits = Info().precision(6);
    const scalar fitted = returnReduce(nFitted_, sumOp<scalar>())
                          / max(returnReduce(nBuilt_, sumOp<scalar>()), 1.0);
    Info << "Adapted the mesh " << count_ << " times in " << seconds_
         << " CPU s, with new stencils for " << std::rint(100 * fitted)
         << "% of the cells" << nl
         << "Cells by level: " << refinement_->census().c_str() << endl;
    Info().precision(digits);
}

} // namespace Foam
