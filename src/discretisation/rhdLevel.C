// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation/rhdLevel.H"
#include "discretisation/rhdLayout.H"

namespace Foam
{

using rhd::lanes;

rhdLevel::rhdLevel(rhdProblem& problem, rhdLayout& layout, int level,
                   rhdReference* reference)
    : problem_(problem), residual_(problem, layout, level, reference),
      size_(layout.levels.sizes()[level]),
      states_(problem.scheme.integrator.stages.size() + 1)
{
    for (double*& states : states_)
    {
        states = residual_.newStates();
    }
}

bool rhdLevel::repairRoundoff(int stage, label slot)
{
    double* state = record(stage, slot);
    std::array<double, rhd::maxVariables> U{};
    std::copy_n(state, problem_.records.nVariables(), U.begin());
    const bool repaired = rhd::repairRoundoff<3>(U.data());
    state[rhd::iE] = U[rhd::iE];
    return repaired;
}

label rhdLevel::load()
{
    const rhd::Records& records = problem_.records;
    const labelList& cellOf = residual_.cells().cellOf;
    label nRepaired = 0;
    for (label slot = 0; slot < nOwnSlots(); ++slot)
    {
        if (cellOf[slot] == rhdCellPacks::noCell)
        {
            continue;
        }
        double* state = record(0, slot);
        problem_.units.toRecord(problem_.fields.conserved(cellOf[slot]), state,
                                problem_.placeOf(cellOf[slot]));
        nRepaired += repairRoundoff(0, slot);
        for (int k = 0; k < records.nTracers; ++k)
        {
            state[records.nVariables() + k] =
                problem_.fields.tracerDensity(k, cellOf[slot]);
        }
    }
    residual_.boundary().forget();
    residual_.stir();
    return nRepaired;
}

void rhdLevel::saveCell(label celli, const double* state,
                        const rhd::Thermo<rhd::Pack>& thermo, int lane)
{
    const rhd::Records& records = problem_.records;
    const scalar c = problem_.fields.gas().c();
    const rhdConserved U =
        problem_.units.fromRecord(state, problem_.placeOf(celli));
    const scalar invGamma = std::sqrt(scalar(thermo.invGammaSqr[lane]));
    problem_.fields.set(celli, U,
                        {U.D * invGamma, U.m * scalar(thermo.invW[lane]),
                         thermo.p[lane] * c * c},
                        1 / invGamma);
    for (int k = 0; k < records.nTracers; ++k)
    {
        problem_.fields.setTracerDensity(k, celli,
                                         state[records.nVariables() + k]);
    }
}

void rhdLevel::save(int stage)
{
    constexpr label batch = rhd::EquationOfState::packsAtOnce;
    const rhd::Records& records = problem_.records;
    const labelList& cellOf = residual_.cells().cellOf;
    for (label first = 0; first < nOwnSlots(); first += batch * lanes)
    {
        const label n = min(label(batch * lanes), nOwnSlots() - first);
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
        problem_.scheme.eos.recover(thermo, nPacks);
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

rhd::UpdateSweep rhdLevel::updateSweep(int stage, scalar dt, scalar endTime)
{
    rhd::UpdateSweep sweep = residual_.updateSweep();
    sweep.states = states_.data();
    sweep.stage = stage;
    sweep.coefficients = problem_.scheme.integrator.stages[stage];
    sweep.nStages = int(problem_.scheme.integrator.stages.size());
    sweep.dt = problem_.fields.gas().c() * dt;
    if (sweep.sources)
    {
        sweep.sources->dt = sweep.dt;
        sweep.sources->step = sweep.coefficients.beta * sweep.dt;
        sweep.sources->endTime = endTime;
        sweep.sources->reuse = sweep.coefficients.reuse;
        sweep.sources->lastStep =
            problem_.scheme.integrator.stages[max(stage - 1, 0)].beta
            * sweep.dt;
    }
    return sweep;
}

word rhdLevel::drainer(label slot, scalar t, scalar span) const
{
    return residual_.sources().drainer(states_[0], slot, t,
                                       problem_.fields.gas().c() * span);
}

scalar rhdLevel::forcedRate() const
{
    return residual_.sources().rate(states_[0], problem_.scheme.lengthScale);
}

void rhdLevel::remember()
{
    remembered_.assign(record(0, 0), record(0, nOwnSlots()));
}

void rhdLevel::restore()
{
    std::copy(remembered_.begin(), remembered_.end(), record(0, 0));
    residual_.stir();
}

} // namespace Foam
