// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdResidual.H"
#include "discretisation/rhdLayout.H"
#include "discretisation/rhdReduce.H"
#include "discretisation/rhdReference.H"

namespace Foam
{

using rhd::lanes;

void widenOverRanks(std::vector<rhd::Range>& ranges)
{
    for (rhd::Range& range : ranges)
    {
        scalar minusLow = -range.low;
        reduceEach({&minusLow, &range.high}, maxOp<scalar>());
        range.low = -minusLow;
    }
}

rhdResidual::rhdResidual(rhdProblem& problem, rhdLayout& layout, int level,
                         rhdReference* reference)
    : scheme_(problem.scheme), sources_(problem.sources),
      records_(problem.records),
      cells_(new rhdCellPacks(layout, level, scheme_, records_)),
      faces_(new rhdFacePacks(*cells_, layout.faceRule, records_)),
      reconstruct_(problem.reconstruct)
{
    const polyMesh& mesh = problem.geometry.mesh();
    boundary_.reset(new rhdBoundary(problem.conditions, faces_->boundaryFaces,
                                    problem.fields, problem.units, records_));
    boundaryFluxes_.reset(new rhdBoundaryFluxes(
        problem.conditions, faces_->boundaryFaces, boundaryAreas(),
        mesh.boundaryMesh().nNonProcessor(), records_, scheme_.eos));
    orientFaces(mesh, layout.coupled);
    setUpSweeps();
    findLightRates();
    sources_.allocate(records_, scheme_.eos, cells_->packs.data(),
                      cells_->nOwnPacks);
    if (reference)
    {
        balanceAbout(*reference);
    }
}

void rhdResidual::findLightRates()
{
    for (size_t pack = 0; pack < faces_->packs.size(); ++pack)
    {
        const rhd::FacePack& face = faces_->packs[pack];
        for (int q = 1; q <= face.nPoints; ++q)
        {
            speeds_[pack] += face.geometry[(records_.nDim + 1) * q - 1];
        }
    }
    lightRates_ = arena_.take<rhd::Pack>(cells_->nOwnPacks);
    for (int pack = 0; pack < cells_->nOwnPacks; ++pack)
    {
        lightRates_[pack] = courantRates(pack);
    }
}

void rhdResidual::share(double* records, size_t stride)
{
    cells_->halo.start(records, stride);
    cells_->halo.finish(0);
}

void rhdResidual::stir(label slot)
{
    if (faceSweep_.still)
    {
        still_.stir(int(slot / lanes));
    }
}

void rhdResidual::balanceAbout(rhdReference& reference)
{
    rhd::Arena scratch;
    auto* states =
        scratch.take<double>(records_.stateStride() * cells_->nSlots);
    fillAtRest(states);
    if (!reference.average(*cells_, states))
    {
        return;
    }
    cells_->halo.start(states, records_.stateStride());
    cells_->halo.finish(records_.nMomenta);
    sweep_.buffers.states = states;
    sweep_.settings.tracerBounds.assign(records_.nTracers, {0, 0});
    for (const auto& phase : faces_->schedule)
    {
        for (const rhdFacePacks::block& b : phase)
        {
            reconstruct_(sweep_, b.firstCell, b.lastCell);
            reference.balance(*cells_, sweep_.buffers, b.firstCell, b.lastCell);
        }
    }
    sweep_.buffers.states = nullptr;
}

void rhdResidual::setUpSweeps()
{
    const size_t nPacks = cells_->packs.size();
    sweep_.settings = {records_,
                       &scheme_.eos,
                       scheme_.weno,
                       scheme_.projection,
                       scheme_.zhuQiuWeights,
                       scheme_.limited,
                       {}};
    rhd::ReconstructionBuffers& buffers = sweep_.buffers;
    buffers.cells = cells_->packs.data();
    buffers.nPacks = int(nPacks);
    buffers.points =
        arena_.take<double>(records_.pointStride() * faces_->nPointRecords);
    if (scheme_.shortcuts && !records_.gravity)
    {
        still_ = rhd::StillGas(int(nPacks), records_.stateStride());
        buffers.still = &still_;
    }
    buffers.theta = arena_.take<rhd::Pack>(nPacks);
    std::fill_n(buffers.theta, nPacks, rhd::Pack(1.0));
    buffers.coldness = arena_.take<rhd::Pack>(nPacks);
    for (size_t j = 1; j < scheme_.integrator.stages.size(); ++j)
    {
        surplus_[j] = arena_.take<rhd::Pack>(nPacks);
    }

    // One pack more than there are, for a mesh that has no faces
    const size_t nFacePacks = faces_->packs.size() + 1;
    speeds_ = arena_.take<rhd::Pack>(nFacePacks);
    faceSweep_ = {
        records_,
        &scheme_.eos,
        &*scheme_.flux,
        sweep_.buffers.points,
        arena_.take<double>(records_.stateStride() * lanes * nFacePacks),
        speeds_,
        nullptr,
        buffers.still};
    marks_.resize(cells_->nSlots);
}

void rhdResidual::orientFaces(const polyMesh& mesh,
                              const rhdCoupledFaces& coupled)
{
    fromOwner_.resize(mesh.nFaces());
    forAll(faces_->slotOfFace, facei)
    {
        const label slot = faces_->slotOfFace[facei];
        if (slot == rhdFacePacks::noSlot)
        {
            continue;
        }

        // A cyclic face may have the same cell on both sides
        fromOwner_[facei] =
            !mesh.isInternalFace(facei) && coupled[facei].cyclic
                ? coupled[facei].master
                : faces_->sidesOf[slot].left
                      == cells_->slotOf[mesh.faceOwner()[facei]];
    }
}

std::vector<std::vector<scalar>> rhdResidual::boundaryAreas() const
{
    std::vector<std::vector<scalar>> areas;
    for (const rhdBoundaryFace& face : faces_->boundaryFaces)
    {
        const rhd::Pack* geometry =
            faces_->packs[face.faceSlot / lanes].geometry;
        std::vector<scalar>& weights = areas.emplace_back(face.points.size());
        for (size_t q = 0; q < weights.size(); ++q)
        {
            weights[q] = geometry[(records_.nDim + 1) * q + records_.nDim]
                                 [face.faceSlot % lanes];
        }
    }
    return areas;
}

void rhdResidual::fillAtRest(double* states) const
{
    const size_t stride = records_.stateStride();
    for (label slot = 0; slot < cells_->nSlots; ++slot)
    {
        states[stride * slot + rhd::iD] = 1;
        states[stride * slot + rhd::iE] = 2;
    }
}

double* rhdResidual::newStates()
{
    auto* states = arena_.take<double>(records_.stateStride() * cells_->nSlots);
    fillAtRest(states);
    return states;
}

void rhdResidual::runBlocks(const std::vector<rhdFacePacks::block>& blocks)
{
    for (const rhdFacePacks::block& b : blocks)
    {
        if (b.firstCell < cells_->nOwnPacks)
        {
            reconstruct_(sweep_, b.firstCell, b.lastCell);
            sources_.sweep(sweep_.buffers, b.firstCell, b.lastCell);
            boundary_->flattenFreeInflow(sweep_, b.firstCell, b.lastCell);
        }
        else
        {
            // The fringe is counted on its own level
            rhd::Survey* survey = std::exchange(sweep_.survey, nullptr);
            const rhd::ReconstructionCounts counts = sweep_.counts;
            reconstruct_(sweep_, b.firstCell, b.lastCell);
            sweep_.survey = survey;
            sweep_.counts.nLimited = counts.nLimited;
            sweep_.counts.nLowered = counts.nLowered;
        }
        rhd::sweepFaces(faceSweep_, faces_->packs.data(), b.firstFace,
                        b.lastFace);
    }
}

void rhdResidual::evaluate(double* states, scalar t, bool trial,
                           std::vector<rhd::Range>& tracerBounds,
                           rhd::Survey* survey)
{
    if (std::exchange(marked_, false))
    {
        std::fill(marks_.begin(), marks_.end(), 0.0);
        lowered_.clear();
    }
    boundary_->update(t, trial, tracerBounds);
    widenOverRanks(tracerBounds);
    sweep_.settings.tracerBounds = tracerBounds;
    sweep_.buffers.states = states;
    sweep_.survey = survey;
    sweep_.counts = {};
    sources_.reset(t);
    faceSweep_.tracerBounds = sweep_.settings.tracerBounds.data();

    cells_->halo.start(states, records_.stateStride());
    runBlocks(faces_->schedule[0]);
    cells_->halo.finish(records_.nMomenta);
    runBlocks(faces_->schedule[1]);
    faces_->pointHalo.start(sweep_.buffers.points, records_.pointStride());
    runBlocks(faces_->schedule[2]);
    boundary_->fill(sweep_.buffers.points);
    faces_->pointHalo.finish(records_.nMomenta,
                             records_.faceMeans ? records_.iCorrection() : 0);
    rhd::sweepFaces(faceSweep_, faces_->packs.data(), faces_->firstOuterPack,
                    int(faces_->packs.size()));
    boundaryFluxes_->replaceAll(sweep_.buffers.points, faceSweep_.fluxes);
    boundaryFluxes_->closeWalls(faceSweep_.fluxes);
}

std::vector<rhdCrossing<long double>> rhdResidual::outflow() const
{
    auto rates = boundaryFluxes_->outflow();
    rates.push_back({-sources_.massRate(), -sources_.energyRate()});
    return rates;
}

scalar rhdResidual::massFlux(label facei) const
{
    const label slot = faces_->slotOfFace[facei];
    if (slot == rhdFacePacks::noSlot)
    {
        return 0;
    }
    const scalar flux =
        faceSweep_.fluxes[records_.stateStride() * slot + rhd::iD];
    return fromOwner_[facei] ? flux : -flux;
}

rhd::Pack rhdResidual::courantRates(int pack) const
{
    return rhd::courantRate(faces_->updates[pack],
                            reinterpret_cast<const double*>(speeds_),
                            records_.stateStride());
}

scalar rhdResidual::courantRate() const
{
    rhd::Pack largest = 0.0;
    for (int pack = 0; pack < cells_->nOwnPacks; ++pack)
    {
        largest = rhd::larger(largest, courantRates(pack));
    }
    return hmax(largest);
}

scalar rhdResidual::fastestSignal() const
{
    rhd::Pack largest = 0.0;
    for (int pack = 0; pack < cells_->nOwnPacks; ++pack)
    {
        largest = rhd::larger<rhd::Pack>(
            largest, courantRates(pack)
                         / rhd::larger<rhd::Pack>(lightRates_[pack], VSMALL));
    }
    return hmax(largest);
}

rhd::UpdateSweep rhdResidual::updateSweep()
{
    rhd::UpdateSweep sweep{};
    sweep.records = records_;
    sweep.cells = faces_->updates.data();
    sweep.fluxes = faceSweep_.fluxes;
    sweep.sources = sources_.step();
    sweep.marks = marks_.data();
    sweep.coldness = sweep_.buffers.coldness;
    sweep.surplus = surplus_;
    sweep.still = sources_.force() ? nullptr : sweep_.buffers.still;
    return sweep;
}

} // namespace Foam
