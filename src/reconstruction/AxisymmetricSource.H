// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "reconstruction/CellPack.H"

#include <algorithm>

namespace rhd
{

//- The geometric sources of radial and azimuthal momentum
template<int NM>
void axisymmetricSource(const ReconstructionSweep& sweep, const CellPack& cell,
                        const Pack* mean, const Pack (*deviation)[iM + NM],
                        Pack* source)
{
    constexpr int batch = 4;
    source[0] = source[1] = 0.0;
    for (int first = 0; first < cell.nSourcePoints; first += batch)
    {
        const int n = std::min(batch, cell.nSourcePoints - first);
        Pack U[batch][iM + NM];
        Thermo<Pack> t[batch];
        for (int q = 0; q < n; ++q)
        {
            for (int v = 0; v < iM + NM; ++v)
            {
                U[q][v] = mean[v] + deviation[first + q][v];
            }
            t[q].template set<NM>(U[q]);
        }
        sweep.eos->recover(t, n);
        for (int q = 0; q < n; ++q)
        {
            const Pack& weight = cell.sourceWeights[first + q];
            const Pack swirl = NM == 3 ? U[q][iM + NM - 1] : Pack(0.0);
            source[0] += weight * (t[q].p + swirl * swirl * t[q].invW);
            source[1] -= weight * swirl * U[q][iM + sweep.radial] * t[q].invW;
        }
    }
}

} // namespace rhd
