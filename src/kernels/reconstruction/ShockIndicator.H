// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/Pack.H"
#include "kernels/physics/Characteristics.H"

namespace rhd
{

//- 1 where the gas is compressed, and its pressure changes, by more than a
//  tenth of p across the cell; 0 in smooth flow, contacts and shear
template<int Dim, int NM>
Pack shockIndicator(const Pack* mean, const Thermo<Pack>& t,
                    const Pack (*gradient)[iM + NM])
{
    const Linearisation<NM, Pack> s(mean, t, coldestWaves);
    Pack dpSqr = 0.0, compression = 0.0;
    for (int d = 0; d < Dim; ++d)
    {
        Pack heat, dp;
        s.thermal(gradient[d], heat, dp);
        dpSqr += square(dp);
        compression += s.v[d] * (gradient[d][iE] + dp) - gradient[d][iM + d];
    }
    const Pack strength =
        sqrt(smaller<Pack>(dpSqr,
                           s.csSqr * square(larger<Pack>(compression, 0.0))))
        / t.p;
    return smaller<Pack>(larger<Pack>(10.0 * (strength - 0.02), 0.0), 1.0);
}

} // namespace rhd
