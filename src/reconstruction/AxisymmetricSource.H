// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "reconstruction/CellPack.H"

namespace rhd
{

//- The geometric sources of radial and azimuthal momentum. Points wait until
//  they make a full batch for the recovery, whichever packs they belong to.
template<int NM>
class AxisymmetricSource
{
    static constexpr int batch = EquationOfState::packsAtOnce;

    struct Point
    {
        Pack weight, radial, swirl;
        Pack* source;
    };

    const ReconstructionSweep& sweep_;
    Point points_[batch];
    Thermo<Pack> thermo_[batch];
    int n_ = 0;

public:
    explicit AxisymmetricSource(const ReconstructionSweep& sweep)
        : sweep_(sweep)
    {
    }

    //- From the deviations at a pack's source points
    void add(int pack, const Pack* mean, const Pack (*deviation)[iM + NM])
    {
        const CellPack& cell = sweep_.cells[pack];
        Pack* source = sweep_.sources + 2 * std::size_t(pack);
        source[0] = source[1] = 0.0;
        for (int q = 0; q < cell.nSourcePoints; ++q)
        {
            Pack U[iM + NM];
            for (int v = 0; v < iM + NM; ++v)
            {
                U[v] = mean[v] + deviation[q][v];
            }
            thermo_[n_].set<NM>(U);
            Point& point = points_[n_];
            point.weight = cell.sourceWeights[q];
            point.source = source;
            if constexpr (NM == 3)
            {
                point.radial = U[iM + sweep_.radial];
                point.swirl = U[iM + 2];
            }
            if (++n_ == batch)
            {
                finish();
            }
        }
    }

    //- Sum the points that still wait. One compiled copy rounds them all alike.
    [[gnu::noinline]] void finish()
    {
        sweep_.eos->recover(thermo_, n_);
        for (int q = 0; q < n_; ++q)
        {
            const Point& point = points_[q];
            Pack push = thermo_[q].p;
            if constexpr (NM == 3)
            {
                const Pack speed = point.swirl * thermo_[q].invW;
                push += point.swirl * speed;
                point.source[1] -= point.weight * speed * point.radial;
            }
            point.source[0] += point.weight * push;
        }
        n_ = 0;
    }
};

} // namespace rhd
