// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/rhdTrial.H"
#include "discretisation/rhdReduce.H"
#include "input/rhdAttempt.H"
#include "kernels/stepping/Shares.H"

#include <numeric>

namespace Foam
{

using rhd::Flaw;

namespace
{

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

std::string loss(scalar time, const char* what, const std::string& cell,
                 bool limited)
{
    OStringStream text;
    text << "In the step from time " << time << ", " << what << " of "
         << cell.c_str()
         << " left the admissible set (rho > 0, p > 0, |U| < c). "
         << (limited
                 ? "Even a step far below the provable size fails, so the "
                   "state is beyond what double precision resolves: keep rho "
                   "and p/c^2 within 1e-100 to 1e100, and W^2 rho h/p below "
                   "1e14."
                 : "Set 'limiter PCP;' in system/fvSchemes to prevent that.");
    return text.str();
}

} // namespace

rhdTrial::rhdTrial(const rhdScheme& scheme, scalar c, rhdDiscretisation& space,
                   const plan& how, std::vector<rhd::Range>& tracerBounds,
                   const std::vector<rhd::Range>& ranges,
                   const rhdCounts& before)
    : counts(before), scheme_(scheme), method_(scheme.integrator), c_(c),
      space_(space), how_(how), tracerBounds_(tracerBounds), ranges_(ranges),
      ticks_(how.ticks), nLimited_(space.nLevels(), 0), nStiff_(nLimited_)
{
}

scalar rhdTrial::stepOf(int level) const
{
    return how_.dt / scalar(ticks_.stepsOf(level));
}

scalar rhdTrial::timeOf(int level, int stage) const
{
    return how_.time
           + (scalar(ticks_.now) / scalar(ticks_.count()) * how_.dt
              + method_.timeOf(stage) * stepOf(level));
}

//- The tracers' bounds, widened for rounding
std::vector<rhd::Range> rhdTrial::lenientBounds() const
{
    constexpr scalar relativeNoise = 16 * rhd::ulp;
    std::vector<rhd::Range> bounds;
    for (size_t k = 0; k < tracerBounds_.size(); ++k)
    {
        const scalar low = min(tracerBounds_[k].low, ranges_[k].low);
        const scalar high = max(tracerBounds_[k].high, ranges_[k].high);
        const scalar noise = relativeNoise * max(mag(low), mag(high));
        bounds.push_back({low - noise, high + noise});
    }
    return bounds;
}

std::string rhdTrial::explain() const
{
    // In such steps. A source that drains the cell as fast is to blame.
    constexpr scalar span = 1000;

    if (!culprit_)
    {
        return {};
    }
    const auto [level, slot] = *culprit_;
    const std::string cell = space_.describe(level, slot);
    const word source =
        space_.level(level).drainer(slot, how_.time + how_.dt, span * how_.dt);
    if (source.empty())
    {
        return loss(how_.time, "the average", cell, true);
    }
    OStringStream text;
    text << "At time " << how_.time << ", source '" << source << "' of "
         << "constant/rhdProperties takes more mass or heat than "
         << cell.c_str() << " holds. Let a sink fall "
         << "to 0 with rho or p, and give mass or momentum the energy that it "
         << "needs, rest mass included.";
    return text.str();
}

void rhdTrial::checkPoints(const rhdDiscretisation& space, int level,
                           scalar time)
{
    if (const label slot = space.level(level).residual().failedSlot();
        slot >= 0)
    {
        FatalErrorInFunction
            << loss(time, "a point value", space.describe(level, slot), false)
                   .c_str()
            << exit(FatalError);
    }
}

void rhdTrial::evaluate(int level, int stage)
{
    // A step's first stage needs a survey to find the cold cells
    rhd::Survey unused;
    unused.tracers.resize(stage == 0 ? tracerBounds_.size() : 0);
    space_.evaluate(
        {ticks_, level, stage, timeOf(level, stage), true, how_.heatStages},
        tracerBounds_, stage == 0 ? &unused : nullptr);
    checkPoints(space_, level, how_.time);
}

void rhdTrial::evaluateStart()
{
    ticks_.now = 0;
    for (int level = 0; level < ticks_.nLevels(); ++level)
    {
        evaluate(level, 0);
    }
}

//- Whether the stage just evaluated is slow enough for its step
bool rhdTrial::keepsPace(int level, int stage)
{
    // Sources may speed the gas up this much within a step. Between the steps
    // of a level, a gas that has outgrown its plan may do so again.
    constexpr scalar leeway = 1.25;
    constexpr scalar rounding = 1 + 1e-5;

    const rhdResidual& residual = space_.level(level).residual();
    if (stage == 0 ? ticks_.nLevels() == 1 : !residual.sources().force())
    {
        return true;
    }
    const scalar rate =
        c_ * returnReduce(residual.courantRate(), maxOp<scalar>());
    const scalar reached = rate * stepOf(level);
    courant = stage == 0 ? max(courant, reached) : courant;
    if (reached <= (stage == 0 ? rounding : leeway) * how_.maxCo)
    {
        return true;
    }
    forcedRate = std::ldexp(rate, -level);
    if (ticks_.nLevels() > 1)
    {
        forcedRate =
            max(forcedRate, min(leeway * forcedRate, c_ * space_.lightRate()));
    }
    return false;
}

//- Sort the flawed averages by their remedy
void rhdTrial::judge(int level, rhd::UpdateSweep& sweep, verdict& cells)
{
    cells.toLower.clear();
    cells.n = {};
    rhdLevel& home = space_.level(level);
    for (const auto& [slot, flaw] : std::exchange(sweep.flawed, {}))
    {
        const bool grave = flaw == Flaw::inadmissible;
        if (grave && home.repairRoundoff(sweep.stage + 1, slot))
        {
            cells.n.rounded += cells.rounded.insert(slot).second;
        }
        else if (grave && !scheme_.limited)
        {
            FatalErrorInFunction << loss(how_.time, "the average",
                                         space_.describe(level, slot), false)
                                        .c_str()
                                 << exit(FatalError);
        }
        else if (const Flaw mark = home.residual().mark(slot); mark < flaw)
        {
            const bool again = mark == Flaw::slight;
            ++(again   ? cells.n.loweredAgain
               : grave ? cells.n.lowered
                       : cells.n.tracersLowered);
            cells.toLower.emplace_back(slot,
                                       grave && !again ? Flaw::slight : flaw);
        }
        else if (!grave && mark < Flaw::inadmissible && ticks_.count() > 1)
        {
            // Its mass flux is at fault, and the step is too long to redo
            ++(mark == Flaw::slight ? cells.n.loweredAgain : cells.n.lowered);
            cells.toLower.emplace_back(slot, Flaw::inadmissible);
        }
        else if (!grave && how_.tracersMayStray)
        {
            cells.n.strayed += cells.strayed.insert(slot).second;
        }
        else
        {
            ++cells.n.stuck;
            culprit_ = {level, slot};
        }
    }
}

//- Lower the order around flawed averages until there are none. Returns false
//  if one stays flawed at first order.
bool rhdTrial::mend(int level, rhd::UpdateSweep& sweep)
{
    rhdResidual& residual = space_.level(level).residual();
    verdict cells;
    auto& n = cells.n;
    for (;;)
    {
        judge(level, sweep, cells);
        scalar nLimited = residual.nLimited();
        scalar nStiff = residual.sources().nStiff();
        scalar nFaults = !residual.fault().empty();
        reduceEach({&n.lowered, &n.loweredAgain, &n.tracersLowered, &n.rounded,
                    &n.strayed, &n.stuck, &nLimited, &nStiff, &nFaults},
                   sumOp<scalar>());
        if (nFaults > 0)
        {
            throw rhdFailure{anyMessage(residual.fault())};
        }
        nLimited_[level] = max(nLimited_[level], nLimited);
        nStiff_[level] = max(nStiff_[level], nStiff);
        counts.nFirstOrder += n.lowered;
        counts.nTracerFirstOrder += n.tracersLowered;
        counts.nRoundoffRepairs += n.rounded;
        counts.nTracerStrays += n.strayed;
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

//- Count what a stage's fluxes carry over the level's edges
void rhdTrial::tally(int level, int stage)
{
    const scalar span = method_.weightOf(stage) * c_ * stepOf(level);
    const auto rates = space_.level(level).residual().outflow();
    out.resize(rates.size());
    for (size_t i = 0; i < rates.size(); ++i)
    {
        out[i].mass += span * rates[i].mass;
        out[i].energy += span * rates[i].energy;
    }
    if (level > 0)
    {
        space_.border(level - 1).addFine(span);
    }
    if (level + 1 < ticks_.nLevels())
    {
        rhdBorder& border = space_.border(level);
        stage == 0 ? border.open() : border.addCoarse(span);
    }
}

bool rhdTrial::takeStage(int level, int stage)
{
    if (stage > 0 || ticks_.now > 0)
    {
        evaluate(level, stage);
    }
    if (!keepsPace(level, stage))
    {
        return false;
    }
    rhdLevel& cells = space_.level(level);
    rhd::UpdateSweep sweep =
        cells.updateSweep(stage, stepOf(level), timeOf(level, stage + 1));
    sweep.coldness = how_.heatStages ? sweep.coldness : nullptr;
    sweep.tracerBounds = lenientBounds();
    updatePacks(sweep, 0, cells.residual().cells().nOwnPacks);
    if (!mend(level, sweep))
    {
        return false;
    }
    tally(level, stage);
    return true;
}

//- Make a level and the next agree on what has crossed between them. Returns
//  false if that leaves a cell of the next one flawed.
bool rhdTrial::settle(int level)
{
    rhdBorder& border = space_.border(level);
    const label nRefusals =
        returnReduce(border.settle(tracerBounds_), sumOp<label>());
    if (nRefusals == 0)
    {
        return true;
    }
    rhdLevel& fine = space_.level(level + 1);
    const rhd::Records& records = space_.records();
    const std::vector<rhd::Range> bounds = lenientBounds();
    scalar nRounded = 0, nStrayed = 0, nStuck = 0;
    for (const label slot : border.handBack())
    {
        nRounded += fine.repairRoundoff(0, slot);
        const double* U = fine.record(0, slot);
        const bool strays = !rhd::tracersWithin(records, U, bounds.data());
        nStrayed += strays;
        if (!rhd::admissibleAverage(rhd::gasOf(records, U))
            || (strays && !how_.tracersMayStray))
        {
            ++nStuck;
            culprit_ = {level + 1, slot};
        }
    }
    reduceEach({&nRounded, &nStrayed, &nStuck}, sumOp<scalar>());
    counts.nRefusals += nRefusals;
    counts.nRoundoffRepairs += nRounded;
    counts.nTracerStrays += nStrayed;
    return nStuck == 0;
}

//- The levels whose steps start now take their stages in turn, the coarsest
//  first. Then those whose steps end accept them, the finest first.
bool rhdTrial::takeTick()
{
    const int last = ticks_.nLevels() - 1;
    int first = last;
    while (first > 0 && ticks_.starts(first - 1))
    {
        --first;
    }
    for (int stage = 0; stage < int(method_.stages.size()); ++stage)
    {
        for (int level = first; level <= last; ++level)
        {
            if (!takeStage(level, stage))
            {
                return false;
            }
        }
    }
    for (int level = last; level >= 0 && ticks_.ends(level); --level)
    {
        space_.level(level).acceptStep();
        counts.nCellSteps += space_.level(level).size();
        if (level < last && !settle(level))
        {
            return false;
        }
    }
    return true;
}

bool rhdTrial::run()
{
    // A single level keeps its state until its step has passed
    for (int level = 0; ticks_.nLevels() > 1 && level < ticks_.nLevels();
         ++level)
    {
        space_.level(level).remember();
    }
    const auto goBack = [&]
    {
        for (int level = 0; level < ticks_.nLevels(); ++level)
        {
            space_.level(level).restore();
        }
        return false;
    };
    try
    {
        for (; ticks_.now < ticks_.count(); ++ticks_.now)
        {
            if (!takeTick())
            {
                return goBack();
            }
        }
    }
    catch (const rhdFailure&)
    {
        goBack();
        throw;
    }
    const auto sum = [](const std::vector<scalar>& byLevel)
    { return std::accumulate(byLevel.begin(), byLevel.end(), 0.0); };
    counts.nLimited = max(counts.nLimited, sum(nLimited_));
    counts.nStiff = max(counts.nStiff, sum(nStiff_));
    ++counts.nSteps;
    return true;
}

} // namespace Foam
