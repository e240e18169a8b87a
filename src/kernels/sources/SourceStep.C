// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/sources/SourceStep.H"
#include "kernels/reconstruction/Roughness.H"
#include "kernels/sources/Cooling.H"
#include "kernels/sources/PlaceLayout.H"

#include <algorithm>

namespace rhd
{
namespace
{

//- Cooling is implicit if it would change the pressure by about this share in
//  a step
constexpr double mostExplicit = 0.5;

//- From the share of the heat that an Euler step of the sources would lose, to
//  heat stages
constexpr Ramp coldToSources{0.05, 0.2};

//- A pack's states, with three momenta
void loadStates(const Records& records, const double* states, Pack* U)
{
    for (int v = 0; v < maxVariables; ++v)
    {
        U[v] = v < records.nVariables()
                   ? loadOne(states + v, records.stateStride())
                   : Pack(0.0);
    }
}

void loadTracers(const Records& records, const double* states,
                 std::vector<Pack>& tracers)
{
    const std::size_t stride = records.stateStride();
    tracers.resize(records.nTracers);
    for (int k = 0; k < records.nTracers; ++k)
    {
        tracers[k] = loadOne(states + records.nVariables() + k, stride)
                     / loadOne(states + iD, stride);
    }
}

//- The mean over a cell of entry i of its places
double meanOfPlaces(const CellPack& cell, const PlaceLayout& layout, int i,
                    int lane)
{
    double sum = 0;
    const Pack* place = cell.sourcePlaces;
    for (int q = 0; q < cell.nSourcePoints; ++q, place += layout.size())
    {
        sum += place[layout.iWeight][lane] * place[i][lane];
    }
    return sum;
}

} // namespace

void SourceStep::addExplicit(const Pack* rates, const Mask& heldBack)
{
    for (int v = iE; v < maxVariables; ++v)
    {
        where(!heldBack, rates_[v]) += rates[v];
    }
    where(!heldBack, record_->power) +=
        sweep_->cells[pack_].scalars[iMeasure] * rates[iE];
}

const Pack* SourceStep::begin(int pack, const Mask& failed)
{
    if (!records_)
    {
        return sweep_->ratesOf(pack);
    }
    pack_ = pack;
    record_ = records_ + pack;
    record_->power = record_->stiff = 0.0;
    rates_.assign(sweep_->ratesOf(pack), sweep_->ratesOf(pack + 1));
    if (sweep_->gravity)
    {
        kicked_ = failed;
        addExplicit(sweep_->gravity[pack].rates, kicked_);
    }
    if (sweep_->cooling)
    {
        const MeanCooling& cooling = sweep_->cooling[pack];
        where(failed || dt * cooling.stiffness > mostExplicit, record_->stiff) =
            1.0;
        if (reuse > 0)
        {
            Pack undone[maxVariables];
            std::transform(record_->cooled, record_->cooled + maxVariables,
                           undone,
                           [&](const Pack& x) { return -reuse / step * x; });
            addExplicit(undone, Mask(false));
            where(undone[iE] != 0.0, record_->stiff) = 1.0;
        }
        else
        {
            std::fill_n(record_->cooled, maxVariables, Pack(0.0));
        }
        addExplicit(cooling.rates, stiff());
    }
    return rates_.data();
}

void SourceStep::weighHeat(const double* start, const Pack* next)
{
    if (!record_)
    {
        return;
    }
    Pack U[maxVariables], change[maxVariables] = {};
    loadStates(sweep_->records, start, U);
    for (int v = 0; v < sweep_->records.nVariables(); ++v)
    {
        change[v] = (next[v] - U[v]) / step;
    }

    // A source that the fluxes balance costs no heat
    const Bend<3, Pack> bend(U);
    record_->coldness = coldToSources(
        dt * dt * smaller(bend.ofChange(rates_.data()), bend.ofChange(change))
        / larger<Pack>(U[iE] - bend.size(), ulp * U[iE]));
}

void SourceStep::cool(int lane, double* U)
{
    const Records& records = sweep_->records;
    const PlaceLayout layout(records);
    const auto mean = [&](int i)
    { return meanOfPlaces(sweep_->cells[pack_], layout, i, lane); };

    double m[3] = {U[iM], U[iM + 1], U[iM + 2]};
    if (records.polar)
    {
        const double x = mean(layout.iOutward), y = mean(layout.iOutward + 1);
        turn(m, x / std::hypot(x, y), y / std::hypot(x, y));
    }
    GasSample gas{{mean(0), mean(1), mean(2)},
                  endTime,
                  0,
                  0,
                  0,
                  {},
                  tracers_.data(),
                  lane};
    const auto loss = [&](double rho, double p, double W, double invW)
    {
        gas.rho = rho;
        gas.p = p;
        gas.W = W;
        std::transform(m, m + 3, gas.v, [=](double x) { return x * invW; });
        return sweep_->loss(gas);
    };
    const double lapse = records.gravity ? mean(layout.iLapse) : 1;
    const double span =
        step + (record_->cooled[iE][lane] != 0 ? reuse * lastStep : 0);
    std::array<double, maxVariables> before{};
    std::copy_n(U, maxVariables, before.begin());
    const Cooled outcome = coolImplicitly(*sweep_->eos, lapse * span, loss, U);
    for (int v = 0; reuse == 0 && v < maxVariables; ++v)
    {
        record_->cooled[v][lane] = U[v] - before[v];
    }
    for (std::size_t term = 0;
         outcome == Cooled::undefined && term < sweep_->terms.size(); ++term)
    {
        if (!std::isfinite(sweep_->terms[term]->loss(gas)))
        {
            sweep_->report(term, gas);
        }
    }
    U[iE] = outcome == Cooled::done ? U[iE] : 0;
}

void SourceStep::complete(double* states)
{
    const Records& records = sweep_->records;
    const CellPack& cell = sweep_->cells[pack_];
    loadTracers(records, states, tracers_);
    for (int lane = 0; lane < cell.nCells; ++lane)
    {
        double* state = states + records.stateStride() * lane;
        double U[maxVariables] = {};
        std::copy_n(state, records.nVariables(), U);

        // A state within rounding of the limit is repaired, and counted, later
        repairRoundoff<3>(U);
        const double repair = U[iE] - state[iE];
        if (kicked_[lane] && admissible<3>(U, averageMargin * U[iE]))
        {
            Thermo<double> gas{};
            gas.set<3>(U);
            sweep_->eos->recover(&gas, 1);
            MetricSlopes<double> slopes{};
            for (int d = 0; d < 3; ++d)
            {
                slopes.lapse[d] = sweep_->gravity[pack_].slopes.lapse[d][lane];
                slopes.factor[d] =
                    sweep_->gravity[pack_].slopes.factor[d][lane];
            }
            kick(U, gas, slopes, step);
        }
        if (stiff()[lane] && admissible<3>(U, pointMargin * U[iE]))
        {
            cool(lane, U);
        }
        if (kicked_[lane] || stiff()[lane])
        {
            U[iE] -= repair;
            record_->power[lane] +=
                cell.scalars[iMeasure][lane] * (U[iE] - state[iE]) / step;
            std::copy_n(U, records.nVariables(), state);
        }
    }
}

double forcedRate(const SourceSweep& sweep, const double* states, int nPacks,
                  double lengthScale)
{
    const std::size_t stride = sweep.records.stateStride();
    double largest = 0;
    for (int pack = 0; pack < nPacks; ++pack, states += stride * lanes)
    {
        const CellPack& cell = sweep.cells[pack];
        Pack rates[maxVariables];
        for (int v = iE; v < maxVariables; ++v)
        {
            rates[v] = sweep.ratesOf(pack)[v]
                       + (sweep.gravity ? sweep.gravity[pack].rates[v] : 0.0);
        }

        // Over a cell, a force gives a squared speed, and heating a cubed one
        const Pack size = lengthScale * sqrt(cell.scalars[iRelativeSizeSqr]);
        const Pack scale = size / loadOne(states + iE, stride);
        const Pack pushed = sqrt(scale * sqrt(dot<3>(rates + iM, rates + iM)));
        const Pack heated = scale * rates[iE];
        for (int i = 0; i < cell.nCells; ++i)
        {
            const double reach = 0.5 * largest * size[i];
            if (pushed[i] > reach || heated[i] > reach * reach * reach)
            {
                const double speed = std::max(pushed[i], std::cbrt(heated[i]));
                largest = std::max(largest, std::min(speed, 1.0) / size[i]);
            }
        }
    }
    return largest;
}

double drainOf(const SourceSweep& sweep, const Source& term,
               const double* states, int slot, double t)
{
    const int pack = slot / lanes, lane = slot % lanes;
    const CellPack& cell = sweep.cells[pack];
    const PlaceLayout layout(sweep.records);
    states += sweep.records.stateStride() * lanes * pack;
    std::vector<Pack> tracers;
    loadTracers(sweep.records, states, tracers);

    double drain = 0;
    for (int q = 0; q < cell.nSourcePoints; ++q)
    {
        Pack rates[maxVariables] = {};
        const Pack* place = cell.sourcePlaces + layout.size() * q;
        SourcePoint point{{},  tracers.data(), place, place[layout.iWeight],
                          0.0, rates};
        loadStates(sweep.records, states, point.U);
        if (sweep.records.polar)
        {
            turn(point.U + iM, place[layout.iOutward],
                 place[layout.iOutward + 1]);
        }
        Thermo<Pack> gas{};
        gas.set<3>(point.U);
        sweep.eos->recover(&gas, 1);
        term.add(t, &point, &gas, 1);

        const Bend<3, Pack> bend(point.U);
        const Pack heat = larger<Pack>(gas.E - bend.size(), ulp * gas.E);
        const Pack ofHeat =
            (gas.D * rates[iD] + dot<3>(point.U + iM, rates + iM)) / bend.size()
            - rates[iE] + sqrt(heat * bend.ofChange(rates));
        const GasSample sample = sampleOf(point, gas, lane, t);
        const double lost = point.weight[lane] * abs(term.loss(sample));
        drain += std::fmax(-rates[iD][lane] / gas.D[lane],
                           (ofHeat[lane] + lost / sample.W) / heat[lane]);
    }
    return drain;
}

} // namespace rhd
