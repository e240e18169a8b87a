// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdStepper.H"
#include "discretisation/rhdReduce.H"

namespace Foam
{

rhdStepper::rhdStepper(const rhdScheme& scheme, scalar c, scalar startTime,
                       std::vector<rhd::Range> tracerBounds)
    : scheme_(scheme), c_(c), time_(startTime),
      tracerBounds_(std::move(tracerBounds))
{
}

void rhdStepper::load(rhdDiscretisation& space)
{
    space_ = &space;
    out_.resize(space.level(0).residual().outflow().size());
    status_.nRoundoffRepairs += returnReduce(space.load(), sumOp<label>());
    survey();
}

void rhdStepper::survey()
{
    const rhd::Ticks ticks{std::vector<int>(space_->nLevels(), 0)};
    std::vector<rhd::Survey> found(ticks.nLevels());
    tracerRanges_.assign(tracerBounds_.size(), {HUGE_VAL, -HUGE_VAL});
    for (int level = 0; level < ticks.nLevels(); ++level)
    {
        found[level].tracers = tracerRanges_;
        space_->evaluate({ticks, level, 0, time_, false, false}, tracerBounds_,
                         &found[level]);
        rhdTrial::checkPoints(*space_, level, time_);
        tracerRanges_ = found[level].tracers;
    }
    widenOverRanks(tracerRanges_);
    pace_ = rhdPace(*space_, c_);
    findExtremes(found);
    findTotals(found);
    if (space_->level(0).residual().sources().force() && status_.nSteps > 0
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

void rhdStepper::findExtremes(const std::vector<rhd::Survey>& found)
{
    scalar rho = HUGE_VAL, p = HUGE_VAL, invGammaSqr = 1;
    scalar minusTurn = 0, minusHeat = 0;
    for (const rhd::Survey& level : found)
    {
        rho = min(rho, level.minRho);
        p = min(p, level.minP);
        invGammaSqr = min(invGammaSqr, level.minInvGammaSqr);
        minusTurn = min(minusTurn, -level.turnSqr.value);
        minusHeat = min(minusHeat, -level.falseHeat.value);
    }
    reduceEach({&rho, &p, &invGammaSqr, &minusTurn, &minusHeat},
               minOp<scalar>());
    coarseNotes_.check(found, -minusTurn, -minusHeat, *space_, time_);
    status_.minRho = rho;
    status_.minP = p * c_ * c_;
    status_.maxLorentzFactor = 1 / std::sqrt(invGammaSqr);
}

//- Add what a level holds on this rank to the status
void rhdStepper::addLevel(const rhdResidual& residual, const rhd::Survey& found)
{
    const scalar volume = space_->geometry().measureFactor();
    rhdStatus& s = status_;
    s.mass += volume * scalar(found.mass);
    s.energy += volume * scalar(found.energy) * c_ * c_;
    s.redshiftedEnergy += volume
                          * scalar(space_->geometry().gravity()
                                       ? residual.sources().redshiftedEnergy()
                                       : found.energy)
                          * c_ * c_;
    s.nFlattened += residual.nFlattened();
    s.nLowered += residual.nLowered();
    const std::vector<rhdBeamPower> beams = residual.beamPowers();
    for (size_t i = 0; i < beams.size(); ++i)
    {
        s.beams[i].offered += beams[i].offered;
        s.beams[i].delivered += beams[i].delivered;
    }
}

void rhdStepper::findTotals(const std::vector<rhd::Survey>& found)
{
    const scalar volume = space_->geometry().measureFactor();
    rhdStatus& s = status_;
    s.mass = s.energy = s.redshiftedEnergy = s.nFlattened = s.nLowered = 0;
    s.beams.assign(out_.size(), {});
    s.out.resize(out_.size());
    for (int level = 0; level < space_->nLevels(); ++level)
    {
        addLevel(space_->level(level).residual(), found[level]);
    }
    scalar nFaults = !space_->fault().empty();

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
        throw failure{anyMessage(space_->fault())};
    }
}

void rhdStepper::accept(const rhdTrial& trial, scalar dt)
{
    for (size_t i = 0; i < out_.size(); ++i)
    {
        out_[i].mass += trial.out[i].mass;
        out_[i].energy += trial.out[i].energy;
    }
    static_cast<rhdCounts&>(status_) = trial.counts;
    status_.courant =
        max(status_.courant,
            space_->nLevels() > 1 ? trial.courant : pace_.rate() * dt);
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

    rhdPace pace = pace_;
    rhd::Ticks ticks = pace.ticks(dt, maxCo_);

    // It stands for the Courant number, as the step is halved
    scalar courant = space_->nLevels() > 1 ? maxCo_ : pace.rate() * dt;
    for (int halvings = 0;;)
    {
        const bool mayStray =
            halvings >= tracerHalvings && courant <= tracerCourant;
        rhdTrial trial(scheme_, c_, *space_,
                       {time_, dt, maxCo_, ticks, halvings == 0, mayStray},
                       tracerBounds_, tracerRanges_,
                       static_cast<const rhdCounts&>(status_));
        if (trial.run())
        {
            accept(trial, dt);
            return dt;
        }
        if (trial.forcedRate > 0)
        {
            pace.quicken(trial.forcedRate);
            dt = min(dt, maxCo_ / pace.rate());
            ticks = pace.ticks(dt, maxCo_);
            courant = maxCo_;
        }
        else if (halvings++ < maxHalvings || !mayStray)
        {
            dt /= 2;
            courant /= 2;
        }
        else
        {
            throw failure{anyMessage(trial.explain())};
        }
        ++status_.nRedone;
        trial.evaluateStart();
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
        const scalar nSteps =
            std::ceil((1 - leeway) * left * pace_.rate() / maxCo);
        const scalar dt = takeStep(left / max(nSteps, 1.0));
        time_ = dt == left ? t : time_ + dt;
        survey();
    }
}

} // namespace Foam
