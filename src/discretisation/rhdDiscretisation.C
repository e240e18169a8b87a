// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdDiscretisation.H"

namespace Foam
{

using rhd::lanes;

rhdDiscretisation::rhdDiscretisation(const rhdScheme& scheme, rhdFields& fields)
    : scheme_(scheme), fields_(fields),
      geometry_(fields.mesh(), rhdProperties::New(fields.mesh())),
      residual_(geometry_, scheme, fields),
      states_(scheme.integrator.stages.size() + 1)
{
    for (double*& states : states_)
    {
        states = residual_.newStates();
    }
    rhdShape shape;
    for (label celli = 0; geometry_.polar() && celli < fields.mesh().nCells();
         ++celli)
    {
        geometry_.shape(celli, shape);
        middles_.push_back(shape.middle());
    }
}

bool rhdDiscretisation::repairRoundoff(int stage, label slot)
{
    double* state = record(stage, slot);
    std::array<double, rhd::maxVariables> U{};
    std::copy_n(state, residual_.records().nVariables(), U.begin());
    const bool repaired = rhd::repairRoundoff<3>(U.data());
    state[rhd::iE] = U[rhd::iE];
    return repaired;
}

label rhdDiscretisation::load()
{
    const rhd::Records& records = residual_.records();
    const labelList& cellOf = residual_.cells().cellOf;
    label nRepaired = 0;
    forAll(cellOf, slot)
    {
        if (cellOf[slot] == rhdCellPacks::noCell)
        {
            continue;
        }
        double* state = record(0, slot);
        residual_.units().toRecord(fields_.conserved(cellOf[slot]), state,
                                   placeOf(cellOf[slot]));
        nRepaired += repairRoundoff(0, slot);
        for (int k = 0; k < records.nTracers; ++k)
        {
            state[records.nVariables() + k] =
                fields_.tracerDensity(k, cellOf[slot]);
        }
    }
    residual_.boundary().forget();
    residual_.stir();
    return nRepaired;
}

void rhdDiscretisation::saveCell(label celli, const double* state,
                                 const rhd::Thermo<rhd::Pack>& thermo, int lane)
{
    const rhd::Records& records = residual_.records();
    const scalar c = fields_.gas().c();
    const rhdConserved U = residual_.units().fromRecord(state, placeOf(celli));
    const scalar invGamma = std::sqrt(scalar(thermo.invGammaSqr[lane]));
    fields_.set(celli, U,
                {U.D * invGamma, U.m * scalar(thermo.invW[lane]),
                 thermo.p[lane] * c * c},
                1 / invGamma);
    for (int k = 0; k < records.nTracers; ++k)
    {
        fields_.setTracerDensity(k, celli, state[records.nVariables() + k]);
    }
}

void rhdDiscretisation::save(int stage)
{
    constexpr label batch = rhd::EquationOfState::packsAtOnce;
    const rhd::Records& records = residual_.records();
    const labelList& cellOf = residual_.cells().cellOf;
    for (label first = 0; first < cellOf.size(); first += batch * lanes)
    {
        const label n = min(label(batch * lanes), cellOf.size() - first);
        const label nPacks = n / lanes;
        rhd::Thermo<rhd::Pack> thermo[batch];
        for (label k = 0; k < nPacks; ++k)
        {
            rhd::Pack U[rhd::maxVariables] = {};
            for (int v = 0; v < records.nVariables(); ++v)
            {
                U[v] = rhd::loadOne(record(stage, first + k * lanes) + v,
                                    records.stateStride());
            }
            thermo[k].set<3>(U);
        }
        scheme_.eos.recover(thermo, nPacks);
        for (label i = 0; i < n; ++i)
        {
            if (cellOf[first + i] != rhdCellPacks::noCell)
            {
                saveCell(cellOf[first + i], record(stage, first + i),
                         thermo[i / lanes], i % lanes);
            }
        }
    }
}

scalar rhdDiscretisation::massFlux(label facei) const
{
    const fvMesh& mesh = fields_.mesh();
    const scalar flux = fields_.gas().c() * residual_.massFlux(facei);
    if (!geometry_.revolved() || flux == 0)
    {
        return geometry_.measureFactor() * flux;
    }

    // OpenFOAM sets phi against the areas and volumes of the flat mesh
    const vector span = geometry_.toSolver(mesh.bounds().span());
    const scalar section = span.z() * (geometry_.nDim() == 1 ? span.y() : 1);
    return flux * section
           / geometry_.flatWeight(geometry_.project(mesh.faceCentres()[facei]));
}

void rhdDiscretisation::publish(volScalarField& theta)
{
    save();
    residual_.conditions().correctOthers();

    surfaceScalarField& phi = fields_.phi();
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
        theta[celli] = residual_.theta(residual_.cells().slotOf[celli]);
    }
    theta.correctBoundaryConditions();
}

void rhdDiscretisation::evaluate(int stage, scalar t,
                                 std::vector<rhd::Range>& tracerBounds,
                                 rhd::Survey* survey)
{
    if (residual_.conditions().needsCells())
    {
        save(stage);
    }
    residual_.evaluate(states_[stage], t, tracerBounds, survey);
}

rhd::UpdateSweep rhdDiscretisation::updateSweep(int stage, scalar dt,
                                                scalar endTime)
{
    rhd::UpdateSweep sweep = residual_.updateSweep();
    sweep.states = states_.data();
    sweep.stage = stage;
    sweep.coefficients = scheme_.integrator.stages[stage];
    sweep.nStages = int(scheme_.integrator.stages.size());
    sweep.dt = fields_.gas().c() * dt;
    if (sweep.sources)
    {
        sweep.sources->dt = sweep.dt;
        sweep.sources->step = sweep.coefficients.beta * sweep.dt;
        sweep.sources->endTime = endTime;
        sweep.sources->reuse = sweep.coefficients.reuse;
        sweep.sources->lastStep =
            scheme_.integrator.stages[max(stage - 1, 0)].beta * sweep.dt;
    }
    return sweep;
}

scalar rhdDiscretisation::courantRate() const
{
    return max(residual_.courantRate(),
               residual_.sources().rate(states_[0], scheme_.lengthScale));
}

word rhdDiscretisation::drainer(label slot, scalar t, scalar span) const
{
    return residual_.sources().drainer(states_[0], slot, t,
                                       fields_.gas().c() * span);
}

std::string rhdDiscretisation::describe(label slot) const
{
    const label celli = residual_.cells().cellOf[slot];
    OStringStream text;
    text << "cell " << celli << " at " << fields_.mesh().cellCentres()[celli];
    return text.str();
}

} // namespace Foam
