// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdResidual.H"
#include "solver/rhdMemory.H"
#include "solver/rhdReduce.H"

#include "cellSet.H"

#include <set>

namespace Foam
{

using rhd::lanes;

namespace
{

//- Momentum along unsolved directions is carried only if there is or may be any
int countMomenta(const rhdGeometry& frame, const rhdFields& fields,
                 const rhdPatchConditions& conditions, label degree)
{
    bool carried = false;
    for (label d = frame.nDim(); d < 3; ++d)
    {
        vector direction(Zero);
        direction[d] = 1;
        direction = frame.toMesh(direction);
        carried = carried || conditions.mayDrive(direction, frame, degree);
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
    : scheme_(scheme),
      conditions_(fields), records_{int(geometry.nDim()),
                                    countMomenta(geometry, fields, conditions_,
                                                 scheme.degree()),
                                    int(fields.nTracers()),
                                    scheme.flux->usesShockIndicator()},
      units_(geometry, fields.gas().c(), records_.nMomenta),
      reconstruct_(reconstructor(records_, scheme.degree()))
{
    rhdMemory::require(rhdMemory::estimate(geometry, scheme, records_));

    const globalIndex numbering(geometry.mesh().nCells());
    const rhdCoupledFaces coupled(geometry, numbering, scheme.degree());
    cells_.reset(new rhdCellPacks(geometry, numbering, coupled,
                                  conditions_.reflecting(), scheme, records_));
    faces_.reset(new rhdFacePacks(*cells_, geometry, coupled, scheme.degree(),
                                  records_));
    boundary_.reset(new rhdBoundary(conditions_, faces_->boundaryFaces, fields,
                                    units_, records_));
    boundaryFluxes_.reset(new rhdBoundaryFluxes(
        conditions_, faces_->boundaryFaces, boundaryAreas(),
        geometry.mesh().boundaryMesh().nNonProcessor(), records_, scheme.eos));
    orientFaces(geometry.mesh(), coupled);
    reportSetUp(geometry);

    const size_t nPacks = cells_->packs.size();
    sweep_.records = records_;
    sweep_.eos = &scheme.eos;
    sweep_.weno = scheme.weno;
    sweep_.projection = scheme.projection;
    sweep_.zhuQiuWeights = scheme.zhuQiuWeights;
    sweep_.limited = scheme.limited;
    sweep_.radial = geometry.radial();
    sweep_.cells = cells_->packs.data();
    sweep_.nPacks = int(nPacks);
    sweep_.points =
        arena_.take<double>(records_.pointStride() * faces_->nPointRecords);
    sweep_.theta = arena_.take<rhd::Pack>(nPacks);
    std::fill_n(sweep_.theta, nPacks, rhd::Pack(1.0));
    sweep_.coldness = arena_.take<rhd::Pack>(nPacks);
    for (size_t j = 1; j < scheme.integrator.stages.size(); ++j)
    {
        surplus_[j] = arena_.take<rhd::Pack>(nPacks);
    }
    sweep_.sources =
        geometry.axisymmetric() ? arena_.take<rhd::Pack>(2 * nPacks) : nullptr;

    // One pack more than there are, for a mesh that has no faces
    const size_t nFacePacks = faces_->packs.size() + 1;
    faceSweep_ = {
        records_,
        &scheme.eos,
        &*scheme.flux,
        sweep_.points,
        arena_.take<double>(records_.stateStride() * lanes * nFacePacks),
        nullptr};
    speeds_ = arena_.take<rhd::Pack>(nFacePacks);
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
         << (geometry.axisymmetric() ? ", axisymmetric" : "") << ", "
         << records_.nMomenta << " velocity components, " << lanes
         << " cells per SIMD pack" << endl;
    if (Pstream::parRun())
    {
        Info << "Largest halo: "
             << returnReduce(cells_->halo.nRemote(), maxOp<label>())
             << " cells and "
             << returnReduce(faces_->pointHalo.nRemote(), maxOp<label>())
             << " face points" << endl;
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

double* rhdResidual::newStates()
{
    const size_t stride = records_.stateStride();
    auto* states = arena_.take<double>(stride * cells_->nSlots);
    for (label slot = 0; slot < cells_->nSlots; ++slot)
    {
        states[stride * slot + rhd::iD] = 1;
        states[stride * slot + rhd::iE] = 2;
    }
    return states;
}

void rhdResidual::runBlocks(const std::vector<rhdFacePacks::block>& blocks)
{
    for (const rhdFacePacks::block& b : blocks)
    {
        reconstruct_(sweep_, b.firstCell, b.lastCell);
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
    }
    boundary_->update(t, survey == nullptr, tracerBounds);
    widenOverRanks(tracerBounds);
    sweep_.tracerBounds = tracerBounds;
    sweep_.states = states;
    sweep_.survey = survey;
    sweep_.nLowered = sweep_.nLimited = sweep_.nFlattened = 0;
    sweep_.failed = -1;
    faceSweep_.speeds = survey ? speeds_ : nullptr;

    cells_->halo.start(states, records_.stateStride());
    runBlocks(faces_->schedule[0]);
    cells_->halo.finish(records_.nMomenta);
    runBlocks(faces_->schedule[1]);
    faces_->pointHalo.start(sweep_.points, records_.pointStride());
    runBlocks(faces_->schedule[2]);
    boundary_->fill(sweep_.points);
    faces_->pointHalo.finish(records_.nMomenta);
    rhd::sweepFaces(faceSweep_, faces_->packs.data(), faces_->firstOuterPack,
                    int(faces_->packs.size()));
    boundaryFluxes_->replaceAll(sweep_.points, faceSweep_.fluxes);
    boundaryFluxes_->closeWalls(faceSweep_.fluxes);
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

rhd::UpdateSweep rhdResidual::updateSweep() const
{
    rhd::UpdateSweep sweep{};
    sweep.records = records_;
    sweep.cells = faces_->updates.data();
    sweep.fluxes = faceSweep_.fluxes;
    sweep.sources = sweep_.sources;
    sweep.radial = sweep_.radial;
    sweep.coldness = sweep_.coldness;
    sweep.surplus = surplus_;
    return sweep;
}

rhd::Flaw rhdResidual::faceMark(label faceSlot) const
{
    const rhdFaceSides& sides = faces_->sidesOf[faceSlot];
    return std::max(mark(sides.left), mark(sides.right));
}

void rhdResidual::averageAsPoint(label slot, double* record) const
{
    const double* mean = sweep_.states + records_.stateStride() * slot;
    for (int v = 0; v < records_.iShock(); ++v)
    {
        record[v] = records_.asPoint(mean, v);
    }
    if (records_.shockIndicator)
    {
        record[records_.iShock()] = 1;
    }
}

//- Give a face as much of its first-order flux as its cells' marks ask for
void rhdResidual::lowerFace(label faceSlot, const double* firstOrder,
                            const rhdBoundaryFluxes::sides& recordsAt)
{
    const rhdFaceSides& sides = faces_->sidesOf[faceSlot];
    const rhd::Flaw flaw = faceMark(faceSlot);
    double* F = faceSweep_.fluxes + records_.stateStride() * faceSlot;
    if (flaw == rhd::Flaw::inadmissible)
    {
        std::copy_n(firstOrder, records_.iShock(), F);
        if (sides.onBoundary())
        {
            boundaryFluxes_->replace(sides.boundaryFace, recordsAt, F);
        }
    }
    else if (flaw == rhd::Flaw::tracerOutOfBounds)
    {
        const double* upwind = recordsAt(0)[F[rhd::iD] <= 0];
        for (int v = records_.nVariables(); v < records_.iShock(); ++v)
        {
            F[v] = F[rhd::iD] * upwind[v];
        }
    }
}

void rhdResidual::lowerFacePack(int pack)
{
    // The same pack, with the averages in place of the point values
    rhd::FacePack face = faces_->packs[pack];
    const size_t stride = records_.pointStride();
    const size_t nRecords = 2 * size_t(face.nPoints);
    std::vector<double> points(stride * lanes * nRecords);
    std::vector<rhd::Offsets> offsets(nRecords);
    for (size_t r = 0; r < nRecords; ++r)
    {
        for (size_t i = 0; i < lanes; ++i)
        {
            const rhdFaceSides& sides =
                faces_->sidesOf[size_t(pack) * lanes + i];
            const bool isLeft = r % 2 == 0;
            offsets[r].lane[i] = stride * (nRecords * i + r);
            double* record = &points[offsets[r].lane[i]];
            if (isLeft || !sides.onBoundary())
            {
                averageAsPoint(isLeft ? sides.left : sides.right, record);
                continue;
            }
            const size_t b = sides.boundaryFace;
            const size_t q =
                r / 2 < faces_->boundaryFaces[b].points.size() ? r / 2 : 0;
            boundary_->outerState(b, q, record - stride, record - stride,
                                  record);
        }
    }
    face.records = offsets.data();
    std::vector<double> fluxes(records_.stateStride() * lanes);
    rhd::sweepFaces({records_, faceSweep_.eos, faceSweep_.flux, points.data(),
                     fluxes.data(), nullptr},
                    &face, 0, 1);

    for (size_t i = 0; i < lanes; ++i)
    {
        lowerFace(label(size_t(pack) * lanes + i),
                  &fluxes[records_.stateStride() * i],
                  [&](size_t q) -> std::array<const double*, 2>
                  {
                      return {&points[offsets[2 * q].lane[i]],
                              &points[offsets[2 * q + 1].lane[i]]};
                  });
    }
}

std::vector<int>
rhdResidual::lowerOrder(const std::vector<std::pair<int, rhd::Flaw>>& flawed)
{
    marked_ = true;
    std::vector<label> faceSlots;
    for (const auto& [slot, flaw] : flawed)
    {
        marks_[slot] = int(flaw);
        const rhd::UpdatePack& cell = faces_->updates[slot / lanes];
        for (int f = 0; f < cell.nFaces; ++f)
        {
            if (cell.factors[f][slot % lanes] != 0)
            {
                faceSlots.push_back(label(cell.faces[f].lane[slot % lanes]
                                          / records_.stateStride()));
            }
        }
    }
    cells_->halo.start(marks_.data(), 1);
    cells_->halo.finish(0);
    std::copy_if(faces_->coupledSlots.begin(), faces_->coupledSlots.end(),
                 std::back_inserter(faceSlots),
                 [&](label slot) { return faceMark(slot) != rhd::Flaw::none; });

    std::set<int> facePacks, cellPacks;
    for (const label faceSlot : faceSlots)
    {
        facePacks.insert(faceSlot / lanes);
        const rhdFaceSides& sides = faces_->sidesOf[faceSlot];
        for (const label slot : {sides.left, sides.right})
        {
            if (slot < cells_->cellOf.size())
            {
                cellPacks.insert(slot / lanes);
            }
        }
    }
    for (const int pack : facePacks)
    {
        lowerFacePack(pack);
    }
    boundaryFluxes_->closeWalls(faceSweep_.fluxes);
    return {cellPacks.begin(), cellPacks.end()};
}

} // namespace Foam
