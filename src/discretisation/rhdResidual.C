// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdResidual.H"
#include "discretisation/rhdMemory.H"
#include "discretisation/rhdReduce.H"
#include "discretisation/rhdReference.H"

#include "cellSet.H"

namespace Foam
{

using rhd::lanes;

namespace
{

//- Momentum along unsolved directions is carried only if there is or may be any
int countMomenta(const rhdGeometry& frame, const rhdFields& fields,
                 const rhdPatchConditions& conditions,
                 const rhdSources& sources, label degree)
{
    bool carried = false;
    for (label d = frame.nDim(); d < 3; ++d)
    {
        vector direction(Zero);
        direction[d] = 1;
        direction = frame.toMesh(direction);
        carried = carried || sources.push(d)
                  || conditions.mayDrive(direction, frame, degree);
        for (label celli = 0; !carried && celli < fields.mesh().nCells();
             ++celli)
        {
            carried = (fields.conserved(celli).m & direction) != 0;
        }
    }
    return returnReduce(carried, orOp<bool>()) ? 3 : frame.nDim();
}

rhd::Reconstructor reconstructor(const rhd::Records& records, int degree)
{
    const bool carried = records.nMomenta == 3;
    switch (records.nDim)
    {
    case 1:
        return carried ? rhd::reconstructorOfDegree<1, 3>(degree)
                       : rhd::reconstructorOfDegree<1, 1>(degree);
    case 2:
        return carried ? rhd::reconstructorOfDegree<2, 3>(degree)
                       : rhd::reconstructorOfDegree<2, 2>(degree);
    default:
        return rhd::reconstructorOfDegree<3, 3>(degree);
    }
}

} // namespace

void widenOverRanks(std::vector<rhd::Range>& ranges)
{
    for (rhd::Range& range : ranges)
    {
        scalar minusLow = -range.low;
        reduceEach({&minusLow, &range.high}, maxOp<scalar>());
        range.low = -minusLow;
    }
}

rhdResidual::rhdResidual(const rhdGeometry& geometry, const rhdScheme& scheme,
                         rhdFields& fields)
    : scheme_(scheme), conditions_(fields),
      sources_(geometry, rhdProperties::New(fields.mesh())),
      records_{int(geometry.nDim()),
               countMomenta(geometry, fields, conditions_, sources_,
                            scheme.degree()),
               int(fields.nTracers()),
               scheme.flux->usesShockIndicator(),
               sources_.exist(),
               geometry.polar().has_value(),
               geometry.gravity() != nullptr,
               scheme.faceMeans && geometry.nDim() > 1 && !geometry.polar()
                   && !geometry.gravity()},
      units_(geometry, fields.gas().c(), records_.nMomenta),
      reconstruct_(reconstructor(records_, scheme.degree()))
{
    rhdMemory::require(rhdMemory::estimate(geometry, scheme, records_));

    const globalIndex numbering(geometry.mesh().nCells());
    const rhdCoupledFaces coupled(geometry, numbering, scheme.degree());
    const rhdFaceRule faceRule{geometry, coupled, scheme.degree(),
                               records_.faceMeans, conditions_.profiled()};
    cells_.reset(new rhdCellPacks(faceRule, numbering, conditions_.reflecting(),
                                  scheme, records_));
    faces_.reset(new rhdFacePacks(*cells_, faceRule, records_));
    boundary_.reset(new rhdBoundary(conditions_, faces_->boundaryFaces, fields,
                                    units_, records_));
    boundaryFluxes_.reset(new rhdBoundaryFluxes(
        conditions_, faces_->boundaryFaces, boundaryAreas(),
        geometry.mesh().boundaryMesh().nNonProcessor(), records_, scheme.eos));
    orientFaces(geometry.mesh(), coupled);
    reportSetUp(geometry);

    setUpSweeps();
    sources_.allocate(records_, scheme.eos, cells_->packs);
    if (geometry.gravity() && scheme.wellBalanced)
    {
        rhdReference reference(fields.mesh(), geometry, coupled, units_,
                               records_, scheme.degree());
        balanceAbout(reference);
        reference.report();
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

void rhdResidual::reportSetUp(const rhdGeometry& geometry) const
{
    const polyMesh& mesh = geometry.mesh();
    Info << "Mesh: " << returnReduce(mesh.nCells(), sumOp<label>())
         << " cells in " << records_.nDim << 'D'
         << (geometry.radialPower() == 2 ? ", spherical"
             : geometry.axisymmetric()   ? ", axisymmetric"
                                         : "")
         << (geometry.arcs()    ? ", polar with arcs"
             : geometry.polar() ? ", radial about a point"
                                : "")
         << ", " << records_.nMomenta << " velocity components, " << lanes
         << " cells per SIMD pack" << endl;
    if (Pstream::parRun())
    {
        Info << "Largest halo: "
             << returnReduce(cells_->halo.nRemote(), maxOp<label>())
             << " cells and "
             << returnReduce(faces_->pointHalo.nRemote(), maxOp<label>())
             << " face points" << endl;
    }

    if (const label n = returnReduce(cells_->nSharing, sumOp<label>()))
    {
        Info << "Cells among equal boxes, which share their weights: " << n
             << endl;
    }
    if (const label n = returnReduce(cells_->nTrimmed, sumOp<label>()))
    {
        Info << "Cells at order 4 beside open boundaries: " << n << endl;
    }
    if (const label n = returnReduce(cells_->nCurved, sumOp<label>()))
    {
        Info << "Cells at order 3 beside curved walls, corners or slanted "
                "cells: "
             << n << endl;
    }
    if (const label n = returnReduce(cells_->nOnWalls, sumOp<label>());
        n > 0 && scheme_.order > 1)
    {
        Info << "Cells on walls, whose own errors may fall as h^2: " << n
             << endl;
    }
    const label nLow =
        returnReduce(cells_->lowOrderCells.size(), sumOp<label>());
    Info << "Cells below order " << scheme_.order << ": " << nLow << endl;
    if (nLow > 0)
    {
        cellSet set(mesh, "rhdLowOrderCells",
                    labelHashSet(cells_->lowOrderCells));
        set.instance() = mesh.facesInstance();
        set.write();
        Info << "    No stencil carries their degree. They are in cellSet "
             << set.name() << endl;
    }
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
        reconstruct_(sweep_, b.firstCell, b.lastCell);
        sources_.sweep(sweep_.buffers, b.firstCell, b.lastCell);
        boundary_->flattenFreeInflow(sweep_, b.firstCell, b.lastCell);
        rhd::sweepFaces(faceSweep_, faces_->packs.data(), b.firstFace,
                        b.lastFace);
    }
}

void rhdResidual::evaluate(double* states, scalar t,
                           std::vector<rhd::Range>& tracerBounds,
                           rhd::Survey* survey)
{
    if (std::exchange(marked_, false))
    {
        std::fill(marks_.begin(), marks_.end(), 0.0);
        lowered_.clear();
    }
    boundary_->update(t, survey == nullptr, tracerBounds);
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

scalar rhdResidual::courantRate() const
{
    return rhd::courantRate(faces_->updates,
                            reinterpret_cast<const double*>(speeds_),
                            records_.stateStride());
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
