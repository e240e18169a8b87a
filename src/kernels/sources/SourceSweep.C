// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/sources/SourceSweep.H"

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

    const SourceSweep& sweep_;
    const EquationOfState& eos_;
    double t_;
    SourcePoint points_[size] = {};
    Thermo<Pack> gas_[size];
    int n_ = 0;

public:
    SourceBatch(const SourceSweep& sweep, const EquationOfState& eos, double t)
        : sweep_(sweep), eos_(eos), t_(t)
    {
    }

    template<int NM>
    void add(const CellPack& cell, int q, const Pack* U, Pack* mean)
    {
        SourcePoint& point = points_[n_];
        std::copy_n(U, iM + NM, point.U);
        point.place = cell.sourcePlaces + SourcePoint::placeSize * q;
        point.weightOverRadius = cell.sourceWeights[q];
        point.mean = mean;
        gas_[n_].set<NM>(U);
        if (++n_ == size)
        {
            finish();
        }
    }

    void finish()
    {
        eos_.recover(gas_, n_);
        for (const auto& term : sweep_.terms)
        {
            term->add(t_, points_, gas_, n_);
        }
        n_ = 0;
    }
};

template<int NM>
void findRates(const SourceSweep& sweep, const ReconstructionSweep& from,
               double t, int first, int last)
{
    SourceBatch batch(sweep, *from.settings.eos, t);
    const Pack* U = from.buffers.sourceStates.data();
    for (int pack = first; pack < last; ++pack)
    {
        const CellPack& cell = from.buffers.cells[pack];
        Pack* mean = sweep.rates + maxVariables * std::size_t(pack);
        std::fill_n(mean, maxVariables, Pack(0.0));
        for (int q = 0; q < cell.nSourcePoints; ++q, U += iM + NM)
        {
            batch.add<NM>(cell, q, U, mean);
        }
    }
    batch.finish();
}

} // namespace

void sweepSources(SourceSweep& sweep, const ReconstructionSweep& from, double t,
                  int first, int last)
{
    const int nMomenta = from.settings.records.nMomenta;
    (nMomenta == 1   ? findRates<1>
     : nMomenta == 2 ? findRates<2>
                     : findRates<3>)(sweep, from, t, first, last);

    Pack mass = 0.0, energy = 0.0;
    for (int pack = first; pack < last; ++pack)
    {
        const Pack& measure = from.buffers.cells[pack].scalars[iMeasure];
        const Pack* mean = sweep.rates + maxVariables * std::size_t(pack);
        mass += measure * mean[iD];
        energy += measure * mean[iE];
    }
    sweep.mass += reduce(mass);
    sweep.energy += reduce(energy);
}

} // namespace rhd
