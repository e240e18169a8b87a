// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdDiscretisation.H"
#include "discretisation/rhdMemory.H"
#include "discretisation/rhdReference.H"
#include "discretisation/rhdSetUpReport.H"
#include "kernels/stepping/Visitor.H"

namespace Foam
{

rhdDiscretisation::rhdDiscretisation(const rhdScheme& scheme, rhdFields& fields,
                                     use why, rhdPastFits past)
    : problem_(scheme, fields)
{
    if (why != use::laterOfMany)
    {
        rhdMemory::require(rhdMemory::estimate(geometry(), scheme, records()));
    }
    layout_ = std::make_unique<rhdLayout>(problem_);
    if (why != use::fixedMesh
        && layout_->graph.mostLinks() < 1U << rhdNeighbourhood::bitsOfStep)
    {
        layout_->memory.emplace(layout_->graph, records().nDim,
                                scheme.fitDegree(), std::move(past));
    }
    build(*layout_, why != use::laterOfMany);
    if (layout_->memory)
    {
        fits_ = layout_->memory->noted();
        layout_->memory.reset();
    }
    for (label celli = 0; celli < fields.mesh().nCells(); ++celli)
    {
        levelOf_.push_back(std::int8_t(layout_->levels.of(celli)));
    }
    if (why == use::fixedMesh)
    {
        layout_.reset();
    }
    listVisitors();
    for (int i = 0; i < nLevels(); ++i)
    {
        const rhdResidual& residual = levels_[i].residual();
        for (int pack = 0; pack < residual.cells().nOwnPacks; ++pack)
        {
            lightRate_ = max(lightRate_,
                             std::ldexp(hmax(residual.lightRates()[pack]), -i));
        }
    }
    reduce(lightRate_, maxOp<scalar>());
}

rhdPastFits rhdDiscretisation::retire(std::unique_ptr<rhdDiscretisation> old)
{
    for (rhdLevel& level : old->levels_)
    {
        old->fits_.arenas.push_back(level.residual().surrenderPacks());
    }
    return std::move(old->fits_);
}

void rhdDiscretisation::build(rhdLayout& layout, bool report)
{
    const rhdScheme& scheme = problem_.scheme;
    std::optional<rhdReference> reference;
    if (geometry().gravity() && scheme.wellBalanced)
    {
        reference.emplace(problem_.fields.mesh(), geometry(), layout.coupled,
                          problem_.units, records(), scheme.degree());
    }
    for (int i = 0; i < layout.levels.count(); ++i)
    {
        levels_.emplace_back(problem_, layout, i,
                             reference ? &*reference : nullptr);
        if (i > 0)
        {
            borders_.emplace_back(problem_, layout, i - 1, levels_[i - 1],
                                  levels_[i]);
        }
    }
    if (report)
    {
        rhdReportSetUp(problem_, levels_);
    }
    if (report && reference)
    {
        reference->report();
    }
}

void rhdDiscretisation::listVisitors()
{
    for (const rhdLevel& level : levels_)
    {
        auto& byHome = visitors_.emplace_back();
        const rhdCellPacks& cells = level.residual().cells();
        for (const label celli : cells.visitors)
        {
            const rhdLevel& home = levels_[levelOf_[celli]];
            byHome[levelOf_[celli]].push_back(
                {cells.slotOf[celli], home.residual().cells().slotOf[celli]});
        }
    }
}

label rhdDiscretisation::load()
{
    label nRepaired = 0;
    for (rhdLevel& level : levels_)
    {
        nRepaired += level.load();
    }
    return nRepaired;
}

void rhdDiscretisation::save()
{
    for (rhdLevel& level : levels_)
    {
        level.save();
    }
}

scalar rhdDiscretisation::massFlux(label facei) const
{
    const fvMesh& mesh = problem_.fields.mesh();
    const rhdLevel& home = levels_[levelOf_[mesh.faceOwner()[facei]]];
    const scalar flux =
        problem_.fields.gas().c() * home.residual().massFlux(facei);
    if (!geometry().revolved() || flux == 0)
    {
        return geometry().measureFactor() * flux;
    }

    // OpenFOAM sets phi against the areas and volumes of the flat mesh
    const vector span = geometry().toSolver(mesh.bounds().span());
    const scalar section = span.z() * (geometry().nDim() == 1 ? span.y() : 1);
    return flux * section
           / geometry().flatWeight(
               geometry().project(mesh.faceCentres()[facei]));
}

void rhdDiscretisation::publish(volScalarField& theta)
{
    save();
    conditions().correctOthers();

    surfaceScalarField& phi = problem_.fields.phi();
    forAll(phi, facei)
    {
        phi[facei] = massFlux(facei);
    }
    for (fvsPatchScalarField& patch : phi.boundaryFieldRef())
    {
        forAll(patch, i)
        {
            patch[i] = massFlux(patch.patch().start() + i);
        }
    }

    forAll(theta, celli)
    {
        const rhdResidual& home = levels_[levelOf_[celli]].residual();
        theta[celli] = home.theta(home.cells().slotOf[celli]);
    }
    theta.correctBoundaryConditions();
}

void rhdDiscretisation::receive(const moment& at,
                                const std::vector<rhd::Range>& tracerBounds)
{
    for (const auto& [i, slots] : visitors_[at.level])
    {
        const rhdLevel& home = levels_[i];
        const auto blend = rhd::StageBlend::of(problem_.scheme.integrator,
                                               at.ticks, i, at.level, at.stage);
        for (const auto& [slot, from] : slots)
        {
            const double* u[] = {home.record(0, from), home.record(1, from),
                                 home.record(blend.stage, from)};
            rhd::blendStages(records(), blend, u,
                             at.heatStages ? home.residual().coldness(from) : 0,
                             tracerBounds.data(),
                             levels_[at.level].record(at.stage, slot));
        }
    }
}

void rhdDiscretisation::evaluate(const moment& at,
                                 std::vector<rhd::Range>& tracerBounds,
                                 rhd::Survey* survey)
{
    rhdLevel& level = levels_[at.level];
    if (conditions().needsCells())
    {
        // At a step's start, the fields must be those that a restart would read
        const bool atStart =
            at.ticks.now == 0 && at.stage == 0 && at.level == 0;
        atStart ? save() : level.save(at.stage);
    }
    receive(at, tracerBounds);
    level.residual().evaluate(level.states(at.stage), at.time, at.trial,
                              tracerBounds, survey);
}

std::string rhdDiscretisation::fault() const
{
    std::string found;
    for (size_t i = 0; found.empty() && i < levels_.size(); ++i)
    {
        found = levels_[i].residual().fault();
    }
    return found;
}

std::string rhdDiscretisation::describe(int level, label slot) const
{
    const label celli = levels_[level].residual().cells().cellOf[slot];
    OStringStream text;
    text << "cell " << celli << " at "
         << geometry().mesh().cellCentres()[celli];
    return text.str();
}

} // namespace Foam
