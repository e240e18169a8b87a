// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/sources/SourceSweep.H"
#include "kernels/sources/PlaceLayout.H"

#include <algorithm>

namespace rhd
{
namespace
{

//- Points wait until they make a full batch for the recovery, whichever packs
//  they belong to
class SourceBatch
{
    static constexpr int size = EquationOfState::packsAtOnce;

    SourceSweep& sweep_;
    const Records& records_;
    const PlaceLayout layout_;
    double t_;
    SourcePoint points_[size] = {};
    Thermo<Pack> gas_[size];
    Pack shares_[size][maxVariables];

    //- Kept by point, so that the order of a cell's sums is that of its points
    Pack frameForces_[size][3] = {};

    int packs_[size] = {};
    int n_ = 0;

    //- The terms of the frame, which act on the momenta as they are carried
    void addFrame(int i)
    {
        const SourcePoint& point = points_[i];
        const Thermo<Pack>& gas = gas_[i];
        Pack* force = frameForces_[i];
        for (int d = 0; d < records_.nDim; ++d)
        {
            force[d] = point.weight * gas.p * point.place[layout_.iClosure + d];
        }
        if (records_.polar)
        {
            const Pack bend = point.weight * point.place[layout_.iCurvature];
            const Pack speed = point.U[iM + 1] * gas.invW;
            force[0] += bend * (gas.p + speed * point.U[iM + 1]);
            force[1] -= bend * speed * point.U[iM];
        }
        if (records_.gravity)
        {
            addGravity(point.U, gas, point.place + layout_.iLapseSlope,
                       point.place + layout_.iFactorSlope, point.weight,
                       sweep_.gravity[packs_[i]].rates);
            sweep_.redshiftedEnergy +=
                reduce(sweep_.cells[packs_[i]].scalars[iMeasure] * point.weight
                       * point.place[layout_.iLapse] * gas.E);
        }
    }

    //- Between the carried momenta and those along the solver's axes
    void turnAt(int i, Pack* state, double way) const
    {
        if (records_.polar)
        {
            const Pack* outward = points_[i].place + layout_.iOutward;
            turn<Pack>(state + iM, outward[0], way * outward[1]);
        }
    }

    void addCooling(int i)
    {
        constexpr double nudge = 1e-4;
        const SourcePoint& point = points_[i];
        Pack power = 0.0, stiffness = 0.0;
        for (int lane = 0; lane < lanes; ++lane)
        {
            if (point.weight[lane] == 0)
            {
                continue;
            }
            GasSample gas = sampleOf(point, gas_[i], lane, t_);
            const double loss = sweep_.loss(gas);
            gas.p *= 1 + nudge;
            const double change = (sweep_.loss(gas) - loss) / nudge;

            // Where a point has no value, the cell's average may still have one
            const bool finite = std::isfinite(change);
            power[lane] = finite ? loss * gas.W : 0;
            stiffness[lane] =
                finite ? std::max(abs(loss), abs(change)) / (gas.p * gas.W)
                       : HUGE_VAL;
        }
        const Pack lapse = records_.gravity ? point.place[layout_.iLapse] : 1.0;
        Pack rates[maxVariables] = {0.0, -point.weight * lapse * power};
        for (int v = iM; v < maxVariables; ++v)
        {
            rates[v] = rates[iE] * point.U[v] * gas_[i].invW;
        }
        turnAt(i, rates, -1);
        MeanCooling& mean = sweep_.cooling[packs_[i]];
        for (int v = iE; v < maxVariables; ++v)
        {
            mean.rates[v] += rates[v];
        }
        mean.stiffness = larger<Pack>(mean.stiffness, lapse * stiffness);
    }

    //- Clear the rates that a term has left without a finite value
    void check(std::size_t term, int i)
    {
        Mask bad(false);
        for (Pack& share : shares_[i])
        {
            const Mask lost = !(abs(share) < HUGE_VAL);
            where(lost, share) = 0.0;
            bad = bad || (lost && points_[i].weight != 0.0);
        }
        if (any(bad))
        {
            sweep_.report(
                term, sampleOf(points_[i], gas_[i], find_first_set(bad), t_));
        }
    }

    void addToCell(int i)
    {
        turnAt(i, shares_[i], -1);
        Pack* mean = sweep_.ratesOf(packs_[i]);
        for (int v = 0; v < maxVariables; ++v)
        {
            mean[v] += shares_[i][v];
        }
        for (int d = 0; d < records_.nDim; ++d)
        {
            mean[iM + d] += frameForces_[i][d];
        }
        for (int k = 0; k < records_.nTracers; ++k)
        {
            mean[maxVariables + k] += shares_[i][iD] * points_[i].tracers[k];
        }
    }

public:
    SourceBatch(SourceSweep& sweep, double t)
        : sweep_(sweep), records_(sweep.records), layout_(records_), t_(t)
    {
    }

    template<int NM>
    void add(int pack, int q, const Pack* U, const Pack* tracers)
    {
        const CellPack& cell = sweep_.cells[pack];
        SourcePoint& point = points_[n_];
        std::copy_n(U, iM + NM, point.U);
        point.tracers = tracers;
        point.place = cell.sourcePlaces + layout_.size() * q;
        point.weight = point.place[layout_.iWeight];
        point.weightOverRadius = cell.sourceWeights[q];
        point.shares = shares_[n_];
        std::fill_n(shares_[n_], maxVariables, Pack(0.0));
        packs_[n_] = pack;
        gas_[n_].set<NM>(U);
        if (++n_ == size)
        {
            finish();
        }
    }

    void finish()
    {
        sweep_.eos->recover(gas_, n_);
        for (int i = 0; (records_.polar || records_.gravity) && i < n_; ++i)
        {
            addFrame(i);
            turnAt(i, points_[i].U, 1);
        }
        for (int i = 0; sweep_.cooling && i < n_; ++i)
        {
            addCooling(i);
        }
        for (std::size_t term = 0; term < sweep_.terms.size(); ++term)
        {
            sweep_.terms[term]->add(t_, points_, gas_, n_);
            for (int i = 0; i < n_; ++i)
            {
                check(term, i);
            }
        }
        if (sweep_.symmetry)
        {
            sweep_.symmetry->add(t_, points_, gas_, n_);
        }
        for (int i = 0; i < n_; ++i)
        {
            addToCell(i);
        }
        n_ = 0;
    }
};

template<int NM>
void findRates(SourceSweep& sweep, const ReconstructionBuffers& from, double t,
               int first, int last)
{
    SourceBatch batch(sweep, t);
    const Pack* U = from.sourceStates.data();
    const Pack* tracers = from.sourceTracers.data();
    for (int pack = first; pack < last; ++pack)
    {
        std::fill(sweep.ratesOf(pack), sweep.ratesOf(pack + 1), Pack(0.0));
        if (sweep.gravity)
        {
            std::fill_n(sweep.gravity[pack].rates, maxVariables, Pack(0.0));
        }
        if (sweep.cooling)
        {
            sweep.cooling[pack] = {};
        }
        for (int q = 0; q < sweep.cells[pack].nSourcePoints; ++q)
        {
            batch.add<NM>(pack, q, U, tracers);
            U += iM + NM;
            tracers += sweep.records.nTracers;
        }
    }
    batch.finish();
}

} // namespace

double SourceSweep::loss(const GasSample& gas) const
{
    double sum = 0;
    for (const auto& term : terms)
    {
        sum += term->loss(gas);
    }
    return sum;
}

void SourceSweep::report(std::size_t term, const GasSample& gas)
{
    if (!fault)
    {
        fault = {
            term, terms[term]->explain(gas), {gas.x[0], gas.x[1], gas.x[2]}};
    }
}

void sweepSources(SourceSweep& sweep, const ReconstructionBuffers& from,
                  double t, int first, int last)
{
    const int nMomenta = sweep.records.nMomenta;
    (nMomenta == 1   ? findRates<1>
     : nMomenta == 2 ? findRates<2>
                     : findRates<3>)(sweep, from, t, first, last);

    Pack mass = 0.0, energy = 0.0;
    for (int pack = first; !sweep.terms.empty() && pack < last; ++pack)
    {
        const Pack& measure = sweep.cells[pack].scalars[iMeasure];
        mass += measure * sweep.ratesOf(pack)[iD];
        energy += measure * sweep.ratesOf(pack)[iE];
    }
    sweep.mass += reduce(mass);
    sweep.energy += reduce(energy);
}

} // namespace rhd
