// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdStepper.H"
#include "discretisation/rhdReduce.H"
#include "input/rhdAttempt.H"

namespace Foam
{

using rhd::Flaw;

namespace
{

//- The integral of a rate over a step, by the same recursion as the state
class stageIntegral
{
    std::array<double, rhd::maxStages + 1> upTo_{};
    int nDone_ = 0;

public:
    void add(const rhd::RungeKutta& method, double rateTimesStep)
    {
        upTo_[nDone_ + 1] =
            method.increment(nDone_, upTo_.data(), rateTimesStep);
        ++nDone_;
    }

    double value() const { return upTo_[nDone_]; }
};

void updatePacks(rhd::UpdateSweep& sweep, int first, int last)
{
    // A source's formula may have no value for some states
    std::optional<rhdInput::withoutTraps> held;
    if (sweep.sources)
    {
        held.emplace();
    }
    rhd::sweepUpdate(sweep, first, last);
}

} // namespace

rhdStepper::rhdStepper(const rhdScheme& scheme, scalar c, scalar startTime,
                       std::vector<rhd::Range> tracerBounds)
    : scheme_(scheme), c_(c), time_(startTime),
      tracerBounds_(std::move(tracerBounds))
{
}

void rhdStepper::load(rhdDiscretisation& space)
{
    space_ = &space;
    out_.resize(space.residual().outflow().size());
    status_.nRoundoffRepairs += returnReduce(space.load(), sumOp<label>());
    survey();
}

std::string rhdStepper::lossAt(label slot, const char* what) const
{
    OStringStream text;
    text << "In the step from time " << time_ << ", " << what << " of "
         << space_->describe(slot).c_str()
         << " left the admissible set (rho > 0, p > 0, |U| < c). "
         << (scheme_.limited
                 ? "Even a step far below the provable size fails, so the "
                   "state is beyond what double precision resolves: keep rho "
                   "and p/c^2 within 1e-100 to 1e100, and W^2 rho h/p below "
                   "1e14."
                 : "Set 'limiter PCP;' in system/fvSchemes to prevent that.");
    return text.str();
}

//- Why even the shortest try has failed, if this rank knows
std::string rhdStepper::explain(const trial& step) const
{
    // In such steps. A source that drains the cell as fast is to blame.
    constexpr scalar span = 1000;

    if (step.culprit < 0)
    {
        return {};
    }
    const word source =
        space_->drainer(step.culprit, time_ + step.dt, span * step.dt);
    if (source.empty())
    {
        return lossAt(step.culprit, "the average");
    }
    OStringStream text;
    text << "At time " << time_ << ", source '" << source << "' of "
         << "constant/rhdProperties takes more mass or heat than "
         << space_->describe(step.culprit).c_str() << " holds. Let a sink fall "
         << "to 0 with rho or p, and give mass or momentum the energy that it "
         << "needs, rest mass included.";
    return text.str();
}

void rhdStepper::throwFault() const
{
    throw failure{anyMessage(space_->residual().fault())};
}

void rhdStepper::evaluate(int stage, scalar t, rhd::Survey* survey)
{
    space_->evaluate(stage, t, tracerBounds_, survey);
    if (const label slot = space_->residual().failedSlot(); slot >= 0)
    {
        FatalErrorInFunction << lossAt(slot, "a point value").c_str()
                             << exit(FatalError);
    }
}

void rhdStepper::survey()
{
    rhd::Survey found;
    found.tracers.assign(tracerBounds_.size(), {HUGE_VAL, -HUGE_VAL});
    evaluate(0, time_, &found);
    tracerRanges_ = found.tracers;
    widenOverRanks(tracerRanges_);
    findExtremes(found);
    findTotals(found);
    if (space_->residual().sources().force() && status_.nSteps > 0
        && status_.minRho < 1e-99)
    {
        OStringStream text;
        text << "At time " << time_ << ", rho has fallen to " << status_.minRho
             << ", near the least that a state may have. A source of energy "
             << "drives all gas out of its region unless it adds mass too: see "
             << "'sources' in constant/rhdProperties.";
        throw failure{text.str()};
    }
}

void rhdStepper::findExtremes(const rhd::Survey& found)
{
    scalar minusRate = -space_->courantRate();
    scalar rho = found.minRho;
    scalar p = found.minP;
    scalar invGammaSqr = found.minInvGammaSqr;
    scalar minusTurn = -found.turnSqr.value;
    scalar minusHeat = -found.falseHeat.value;
    reduceEach({&minusRate, &rho, &p, &invGammaSqr, &minusTurn, &minusHeat},
               minOp<scalar>());
    coarseNotes_.check(found, -minusTurn, -minusHeat, *space_, time_);
    rate_ = -minusRate * c_;
    status_.minRho = rho;
    status_.minP = p * c_ * c_;
    status_.maxLorentzFactor = 1 / std::sqrt(invGammaSqr);
}

void rhdStepper::findTotals(const rhd::Survey& found)
{
    rhdResidual& residual = space_->residual();
    const scalar volume = space_->geometry().measureFactor();
    rhdStatus& s = status_;
    s.mass = volume * scalar(found.mass);
    s.energy = volume * scalar(found.energy) * c_ * c_;
    s.redshiftedEnergy =
        space_->geometry().gravity()
            ? volume * scalar(residual.sources().redshiftedEnergy()) * c_ * c_
            : s.energy;
    s.nFlattened = residual.nFlattened();
    s.nLowered = residual.nLowered();
    s.beams = residual.beamPowers();
    s.beams.resize(out_.size());
    s.out.resize(out_.size());
    scalar nFaults = !residual.fault().empty();

    std::vector<scalar*> sums{&s.mass,       &s.energy,   &s.redshiftedEnergy,
                              &s.nFlattened, &s.nLowered, &nFaults};
    for (size_t i = 0; i < out_.size(); ++i)
    {
        s.out[i] = {volume * scalar(out_[i].mass),
                    volume * scalar(out_[i].energy) * c_ * c_};
        sums.insert(sums.end(), {&s.out[i].mass, &s.out[i].energy,
                                 &s.beams[i].offered, &s.beams[i].delivered});
    }
    reduceEach(sums, sumOp<scalar>());

    s.massOut = s.energyOut = 0;
    for (const rhdCrossing<scalar>& patch : s.out)
    {
        s.massOut += patch.mass;
        s.energyOut += patch.energy;
    }
    if (nFaults > 0)
    {
        throwFault();
    }
}

//- Find the averages of the next stage, and list the flawed ones
rhd::UpdateSweep rhdStepper::update(int stage, const trial& step,
                                    scalar endTime) const
{
    // Rounding may carry a tracer this far past its bounds
    constexpr scalar relativeNoise = 16 * rhd::ulp;

    rhd::UpdateSweep sweep = space_->updateSweep(stage, step.dt, endTime);
    sweep.coldness = step.heatStages ? sweep.coldness : nullptr;
    for (size_t k = 0; k < tracerBounds_.size(); ++k)
    {
        const scalar low = min(tracerBounds_[k].low, tracerRanges_[k].low);
        const scalar high = max(tracerBounds_[k].high, tracerRanges_[k].high);
        const scalar noise = relativeNoise * max(mag(low), mag(high));
        sweep.tracerBounds.push_back({low - noise, high + noise});
    }
    updatePacks(sweep, 0, int(space_->residual().cells().packs.size()));
    return sweep;
}

//- Sort the flawed averages by their remedy
void rhdStepper::judge(rhd::UpdateSweep& sweep, trial& step,
                       verdict& cells) const
{
    cells.toLower.clear();
    cells.n = {};
    for (const auto& [slot, flaw] : std::exchange(sweep.flawed, {}))
    {
        const bool grave = flaw == Flaw::inadmissible;
        if (grave && space_->repairRoundoff(sweep.stage + 1, slot))
        {
            cells.n.rounded += cells.rounded.insert(slot).second;
        }
        else if (grave && !scheme_.limited)
        {
            FatalErrorInFunction << lossAt(slot, "the average").c_str()
                                 << exit(FatalError);
        }
        else if (const Flaw mark = space_->residual().mark(slot); mark < flaw)
        {
            const bool again = mark == Flaw::slight;
            ++(again   ? cells.n.loweredAgain
               : grave ? cells.n.lowered
                       : cells.n.tracersLowered);
            cells.toLower.emplace_back(slot,
                                       grave && !again ? Flaw::slight : flaw);
        }
        else if (!grave && step.tracersMayStray)
        {
            cells.n.strayed += cells.strayed.insert(slot).second;
        }
        else
        {
            ++cells.n.stuck;
            step.culprit = slot;
        }
    }
}

//- Lower the order around flawed averages until there are none. Returns false
//  if one stays flawed at first order.
bool rhdStepper::mend(rhd::UpdateSweep& sweep, trial& step) const
{
    rhdResidual& residual = space_->residual();
    verdict cells;
    auto& n = cells.n;
    for (;;)
    {
        judge(sweep, step, cells);
        scalar nLimited = residual.nLimited();
        scalar nStiff = residual.sources().nStiff();
        scalar nFaults = !residual.fault().empty();
        reduceEach({&n.lowered, &n.loweredAgain, &n.tracersLowered, &n.rounded,
                    &n.strayed, &n.stuck, &nLimited, &nStiff, &nFaults},
                   sumOp<scalar>());
        if (nFaults > 0)
        {
            throwFault();
        }
        step.counts.nLimited = max(step.counts.nLimited, nLimited);
        step.counts.nStiff = max(step.counts.nStiff, nStiff);
        step.counts.nFirstOrder += n.lowered;
        step.counts.nTracerFirstOrder += n.tracersLowered;
        step.counts.nRoundoffRepairs += n.rounded;
        step.counts.nTracerStrays += n.strayed;
        if (n.stuck > 0 || n.lowered + n.loweredAgain + n.tracersLowered == 0)
        {
            return n.stuck == 0;
        }
        for (const int pack : residual.lowerOrder(cells.toLower))
        {
            updatePacks(sweep, pack, pack + 1);
        }
    }
}

//- Whether sources have made the stage just evaluated too fast for the step
bool rhdStepper::outrun(trial& step) const
{
    constexpr scalar leeway = 1.25;
    if (!space_->residual().sources().force())
    {
        return false;
    }
    const scalar rate =
        c_ * returnReduce(space_->residual().courantRate(), maxOp<scalar>());
    step.forcedRate = rate * step.dt > leeway * maxCo_ ? rate : 0;
    return step.forcedRate > 0;
}

//- Go through the stages, and accept the step if all of them pass
bool rhdStepper::attempt(trial& step)
{
    const rhd::RungeKutta& method = scheme_.integrator;
    stageIntegral elapsed;
    std::vector<stageIntegral> mass(out_.size());
    std::vector<stageIntegral> energy(out_.size());
    for (int stage = 0; stage < int(method.stages.size()); ++stage)
    {
        if (stage > 0)
        {
            evaluate(stage, time_ + elapsed.value(), nullptr);
            if (outrun(step))
            {
                return false;
            }
        }
        elapsed.add(method, step.dt);
        rhd::UpdateSweep sweep = update(stage, step, time_ + elapsed.value());
        if (!mend(sweep, step))
        {
            return false;
        }
        const auto outflow = space_->residual().outflow();
        for (size_t i = 0; i < out_.size(); ++i)
        {
            const auto& rate = outflow[i];
            mass[i].add(method, sweep.dt * double(rate.mass));
            energy[i].add(method, sweep.dt * double(rate.energy));
        }
    }

    space_->acceptStep();
    for (size_t i = 0; i < out_.size(); ++i)
    {
        out_[i].mass += mass[i].value();
        out_[i].energy += energy[i].value();
    }
    static_cast<rhdCounts&>(status_) = step.counts;
    status_.courant = max(status_.courant, rate_ * step.dt);
    ++status_.nSteps;
    return true;
}

//- Take a step of dt, or of a half, a quarter... Returns its length.
scalar rhdStepper::takeStep(scalar dt)
{
    // With both of these the step is provable for tracers, and what is left
    // is rounding
    constexpr int tracerHalvings = 4;
    constexpr scalar tracerCourant = 1.0 / 16;

    // Far below the provable step of any sane cell
    constexpr int maxHalvings = 16;

    for (int halvings = 0;;)
    {
        trial step{dt, halvings == 0,
                   halvings >= tracerHalvings && rate_ * dt <= tracerCourant,
                   static_cast<const rhdCounts&>(status_)};
        if (attempt(step))
        {
            return dt;
        }
        if (halvings >= maxHalvings && step.forcedRate == 0
            && step.tracersMayStray)
        {
            throw failure{anyMessage(explain(step))};
        }
        halvings += step.forcedRate == 0;
        dt = step.forcedRate > 0 ? maxCo_ / step.forcedRate : dt / 2;
        ++status_.nRedone;
        space_->residual().stir();
        evaluate(0, time_, nullptr);
    }
}

void rhdStepper::advance(scalar t, scalar maxCo)
{
    // A step that was chosen for maxCo must not be split for its rounding
    constexpr scalar leeway = 1e-6;

    maxCo_ = maxCo;
    status_.courant = status_.nLimited = status_.nStiff = 0;
    while (time_ < t)
    {
        const scalar left = t - time_;
        const scalar nSteps = std::ceil((1 - leeway) * left * rate_ / maxCo);
        const scalar dt = takeStep(left / max(nSteps, 1.0));
        time_ = dt == left ? t : time_ + dt;
        survey();
    }
}

} // namespace Foam
