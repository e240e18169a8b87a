// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdStepper.H"

#include <set>

namespace Foam
{

using rhd::Flaw;
using rhd::lanes;

namespace
{

bool repairRoundoff(double* record, int nMomenta)
{
    std::array<double, rhd::maxVariables> U{};
    std::copy_n(record, rhd::iM + nMomenta, U.begin());
    const bool repaired = rhd::repairRoundoff<3>(U.data());
    record[rhd::iE] = U[rhd::iE];
    return repaired;
}

} // namespace

rhdStepper::rhdStepper(const rhdGeometry& geometry, const rhdScheme& scheme,
                       rhdResidual& residual, scalar c)
    : geometry_(geometry), scheme_(scheme), residual_(residual), c_(c),
      states_(scheme.integrator.stages.size() + 1)
{
    for (double*& states : states_)
    {
        states = residual.newStates();
    }
}

void rhdStepper::load(const rhdFields& fields, scalar t)
{
    const rhd::Records& records = residual_.records();
    const labelList& cellOf = residual_.cells().cellOf;
    label nRepaired = 0;
    forAll(cellOf, slot)
    {
        double* record = states_[0] + records.stateStride() * slot;
        residual_.units().toRecord(fields.conserved(cellOf[slot]), record);
        nRepaired += repairRoundoff(record, records.nMomenta);
        for (int k = 0; k < records.nTracers; ++k)
        {
            record[records.nVariables() + k] =
                fields.tracerDensity(k, cellOf[slot]);
        }
    }
    status_.nRoundoffRepairs += returnReduce(nRepaired, sumOp<label>());
    time_ = t;
    survey();
}

void rhdStepper::save(rhdFields& fields) const
{
    constexpr label batch = rhd::EquationOfState::packsAtOnce;
    const rhd::Records& records = residual_.records();
    const size_t stride = records.stateStride();
    const labelList& cellOf = residual_.cells().cellOf;
    for (label first = 0; first < cellOf.size(); first += batch * lanes)
    {
        const label n = min(label(batch * lanes), cellOf.size() - first);
        const label nPacks = (n + lanes - 1) / lanes;
        rhd::Thermo<rhd::Pack> thermo[batch];
        for (label k = 0; k < nPacks; ++k)
        {
            rhd::Pack U[rhd::maxVariables] = {};
            for (int v = 0; v < records.nVariables(); ++v)
            {
                U[v] = rhd::loadOne(
                    states_[0] + stride * (first + k * lanes) + v, stride);
            }
            thermo[k].set<3>(U);
        }
        scheme_.eos.recover(thermo, nPacks);
        for (label i = 0; i < n; ++i)
        {
            const rhd::Thermo<rhd::Pack>& t = thermo[i / lanes];
            const double* record = states_[0] + stride * (first + i);
            const label celli = cellOf[first + i];
            const rhdConserved state = residual_.units().fromRecord(record);
            const scalar invGamma = std::sqrt(scalar(t.invGammaSqr[i % lanes]));
            fields.set(celli, state,
                       {state.D * invGamma, state.m * scalar(t.invW[i % lanes]),
                        t.p[i % lanes] * c_ * c_},
                       1 / invGamma);
            for (int k = 0; k < records.nTracers; ++k)
            {
                fields.setTracerDensity(k, celli,
                                        record[records.nVariables() + k]);
            }
        }
    }
}

void rhdStepper::stopAt(label slot, const char* what) const
{
    const label celli = residual_.cells().cellOf[slot];
    FatalErrorInFunction
        << "In the step from time " << time_ << ", " << what << " of cell "
        << celli << " at " << geometry_.mesh().cellCentres()[celli]
        << " left the admissible set (rho > 0, p > 0, |U| < c). "
        << (scheme_.limited
                ? "Even a step far below the provable size fails, so the state "
                  "is beyond what double precision resolves: keep rho and "
                  "p/c^2 within 1e-100 to 1e100, and W^2 rho h/p below 1e14."
                : "Set 'limiter PCP;' in system/fvSchemes to prevent that.")
        << exit(FatalError);
}

void rhdStepper::evaluate(int stage, scalar t, rhd::Survey* survey)
{
    residual_.evaluate(states_[stage], t, survey);
    if (residual_.failedSlot() >= 0)
    {
        stopAt(residual_.failedSlot(), "a point value");
    }
}

void rhdStepper::survey()
{
    rhd::Survey s;
    s.tracers.assign(residual_.records().nTracers, {HUGE_VAL, -HUGE_VAL});
    evaluate(0, time_, &s);

    const bool fault = !residual_.boundaryFault().empty();
    const tensor most =
        returnReduce(tensor(residual_.courantRate(), -s.minRho, -s.minP,
                            -s.minInvGammaSqr, fault, 0, 0, 0, 0),
                     maxOp<tensor>());
    const tensor sum = returnReduce(
        tensor(scalar(s.mass), scalar(s.energy), scalar(outflow_[0]),
               scalar(outflow_[1]), residual_.nFlattened(), 0, 0, 0, 0),
        sumOp<tensor>());
    const scalar volume = geometry_.measureFactor();
    status_.nFlattened = sum[4];
    rate_ = most[0] * c_;
    status_.minRho = -most[1];
    status_.minP = -most[2] * c_ * c_;
    status_.maxLorentzFactor = 1 / std::sqrt(-most[3]);
    status_.mass = volume * sum[0];
    status_.energy = volume * sum[1] * c_ * c_;
    status_.massOut = volume * sum[2];
    status_.energyOut = volume * sum[3] * c_ * c_;

    tracerRanges_ = s.tracers;
    widenOverRanks(tracerRanges_);
    if (most[4] > 0)
    {
        throw boundaryFault{residual_.boundaryFault()};
    }
}

bool rhdStepper::completeStage(int stage, scalar dt, bool boundTracers,
                               rhdStatus& tally)
{
    const rhd::Records& records = residual_.records();
    rhd::UpdateSweep sweep = residual_.updateSweep();
    sweep.states = states_.data();
    sweep.stage = stage;
    sweep.coefficients = scheme_.integrator.stages[stage];
    sweep.dt = c_ * dt;

    // Rounding may carry a tracer a few ulps past its bounds
    for (int k = 0; boundTracers && k < records.nTracers; ++k)
    {
        const scalar low =
            min(residual_.tracerBounds()[k].low, tracerRanges_[k].low);
        const scalar high =
            max(residual_.tracerBounds()[k].high, tracerRanges_[k].high);
        const scalar noise = 16 * rhd::ulp * max(mag(low), mag(high));
        sweep.tracerBounds.push_back({low - noise, high + noise});
    }
    rhd::sweepUpdate(sweep, 0, int(residual_.cells().packs.size()));

    std::set<int> repaired;
    for (bool first = true;; first = false)
    {
        enum
        {
            fresh,
            freshTracer,
            stuck,
            fault,
            limited,
            rounded
        };
        tensor count(Zero);
        std::vector<std::pair<int, Flaw>> toLower;
        for (const auto& [slot, flaw] : std::exchange(sweep.flawed, {}))
        {
            if (flaw == Flaw::inadmissible
                && repairRoundoff(states_[stage + 1]
                                      + records.stateStride() * slot,
                                  records.nMomenta))
            {
                count[rounded] += repaired.insert(slot).second;
            }
            else if (flaw == Flaw::inadmissible && !scheme_.limited)
            {
                stopAt(slot, "the average");
            }
            else if (residual_.mark(slot) >= flaw)
            {
                ++count[stuck];
                culprit_ = slot;
            }
            else
            {
                ++count[flaw == Flaw::inadmissible ? fresh : freshTracer];
                toLower.emplace_back(slot, flaw);
            }
        }
        count[fault] = !residual_.boundaryFault().empty();
        count[limited] = first ? residual_.nLimited() : 0;
        reduce(count, sumOp<tensor>());

        if (count[fault] > 0)
        {
            throw boundaryFault{residual_.boundaryFault()};
        }
        tally.nLimited = max(tally.nLimited, count[limited]);
        tally.nFirstOrder += count[fresh];
        tally.nTracerFirstOrder += count[freshTracer];
        tally.nRoundoffRepairs += count[rounded];
        if (count[stuck] > 0 || count[fresh] + count[freshTracer] == 0)
        {
            return count[stuck] == 0;
        }
        for (const int pack : residual_.lowerOrder(toLower))
        {
            rhd::sweepUpdate(sweep, pack, pack + 1);
        }
    }
}

bool rhdStepper::attempt(scalar dt, bool boundTracers)
{
    // Time and the outflows follow the same recursion as the state
    const rhd::RungeKutta& method = scheme_.integrator;
    const auto nStages = int(method.stages.size());
    double elapsed[rhd::maxStages + 1] = {};
    double outflow[2][rhd::maxStages + 1] = {};
    rhdStatus tally = status_;
    culprit_ = -1;
    for (int stage = 0; stage < nStages; ++stage)
    {
        if (stage > 0)
        {
            evaluate(stage, time_ + elapsed[stage], nullptr);
        }
        if (!completeStage(stage, dt, boundTracers, tally))
        {
            return false;
        }
        elapsed[stage + 1] = method.increment(stage, elapsed, dt);
        for (const int k : {0, 1})
        {
            outflow[k][stage + 1] = method.increment(
                stage, outflow[k], c_ * dt * residual_.outflow()[k]);
        }
    }
    std::swap(states_.front(), states_.back());
    outflow_[0] += outflow[0][nStages];
    outflow_[1] += outflow[1][nStages];
    status_ = tally;
    status_.courant = max(status_.courant, rate_ * dt);
    ++status_.nSteps;
    return true;
}

void rhdStepper::advance(scalar t, scalar maxCo)
{
    // By the first count the step is provable for tracers, and what is left is
    // rounding. The second is far below the provable step of any sane cell.
    constexpr int tracerHalvings = 4;
    constexpr int maxHalvings = 16;

    status_.courant = status_.nLimited = 0;
    while (time_ < t)
    {
        const scalar left = t - time_;
        const scalar nSteps = std::ceil((1 - 1e-6) * left * rate_ / maxCo);
        scalar dt = left / max(nSteps, 1.0);
        for (int halvings = 0; !attempt(dt, halvings < tracerHalvings);
             ++halvings)
        {
            if (halvings >= maxHalvings && culprit_ >= 0)
            {
                stopAt(culprit_, "the average");
            }
            ++status_.nRedone;
            dt /= 2;
            evaluate(0, time_, nullptr);
        }
        time_ = dt == left ? t : time_ + dt;
        survey();
    }
}

} // namespace Foam
