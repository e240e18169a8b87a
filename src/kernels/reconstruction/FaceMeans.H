// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// At order 3, one point stands for a face. It holds the polynomial's mean over
// the face, and a correction of the flux for the state's variation along it.
// That correction is O(h^2), so the cell's average and gradient give it well
// enough, and it needs no recovery.

#include "kernels/physics/FluxCurvature.H"
#include "kernels/reconstruction/ReconstructionSweep.H"

namespace rhd
{

template<int Dim, int NM>
class FaceCorrections
{
    static constexpr int NV = iM + NM;

    const CellPack& cell_;
    const FluxCurvature<NM, Pack> flux_;
    const Pack weight_;
    Pack gradient_[Dim][NV];

    //- Null, or by face point: the covariance of the place and of vn
    Pack (*drift_)[Dim];

    RHD_INLINE const Pack* normal(int q) const
    {
        return cell_.spreads + Dim * (cell_.nArms + 1) * q;
    }

    RHD_INLINE void addDrift(int q, const Pack* arm, const Pack& speed) const
    {
        for (int d = 0; drift_ && d < Dim; ++d)
        {
            drift_[q][d] += speed * arm[d];
        }
    }

    template<bool Ideal, int nArms>
    RHD_INLINE void curve(const Variation<NM, Pack>* slope,
                          Pack (*correction)[NV]) const
    {
        for (int q = 0; q < cell_.nFacePoints; ++q)
        {
            const Pack* n = normal(q);
            typename FluxCurvature<NM, Pack>::Covariances sums;
#pragma GCC unroll 3
            for (int a = 1; a <= nArms; ++a)
            {
                const Pack* arm = n + Dim * a;
                slope = afresh(slope);
                Variation<NM, Pack> change = slope[0].times(arm[0]);
                for (int d = 1; d < Dim; ++d)
                {
                    change.add(arm[d], slope[d]);
                }
                const Pack dvn = dot<Dim>(change.v, n);
                flux_.template count<Ideal>(change, dvn, sums);
                addDrift(q, arm, dvn);
            }
            const Pack pressure =
                flux_.gain(sums, dot<Dim>(flux_.velocity(), n), correction[q]);
            for (int d = 0; d < Dim; ++d)
            {
                correction[q][iM + d] += pressure * n[d];
            }
        }
    }

    //- The same for boxes: their arms lie along the axes, and opposite faces
    //  have the same flux
    template<bool Ideal>
    RHD_INLINE void curveBox(const Variation<NM, Pack>* slope,
                             Pack (*correction)[NV]) const
    {
#pragma GCC unroll 3
        for (int d = 0; d < Dim; ++d)
        {
            const int low = d, high = 2 * Dim - 1 - d;
            typename FluxCurvature<NM, Pack>::Covariances sums;
#pragma GCC unroll 2
            for (int a = 1; a < Dim; ++a)
            {
                const int along = (d + a) % Dim;
                const Pack* arm = normal(high) + Dim * a;
                const auto change = slope[along].times(arm[along]);
                flux_.template count<Ideal>(change, change.v[d], sums);
                addDrift(high, arm, change.v[d]);
                addDrift(low, arm, -change.v[d]);
            }
            Pack* F = correction[high];
            const Pack pressure = flux_.gain(sums, flux_.velocity()[d], F);
            F[iM + d] += pressure;
            for (int v = 0; v < NV; ++v)
            {
                correction[low][v] = -F[v];
            }
        }
    }

    template<bool Ideal>
    [[gnu::noinline]] void curve(const Pack* softening,
                                 Pack (*correction)[NV]) const
    {
        Variation<NM, Pack> slope[Dim];
        for (int d = 0; d < Dim; ++d)
        {
            slope[d] =
                flux_.variation(gradient_[d], Ideal ? nullptr : softening);
        }
        if (cell_.box)
        {
            curveBox<Ideal>(slope, correction);
        }
        else if (cell_.nArms < Dim)
        {
            curve<Ideal, Dim - 1>(slope, correction);
        }
        else
        {
            curve<Ideal, Dim>(slope, correction);
        }
    }

    //- On a warped face, the normal varies with the state
    [[gnu::noinline]] void tilt(Pack (*correction)[NV]) const
    {
        const Pack* tilt = cell_.tilts;
        for (int q = 0; q < cell_.nFacePoints; ++q)
        {
            for (int a = 1; a <= cell_.nArms; ++a, tilt += Dim)
            {
                const Pack* arm = normal(q) + Dim * a;
                Pack change[NV] = {};
                for (int d = 0; d < Dim; ++d)
                {
                    for (int v = 0; v < NV; ++v)
                    {
                        change[v] += arm[d] * gradient_[d][v];
                    }
                }
                addDrift(q, arm,
                         weight_
                             * flux_.template addLinear<Dim>(change, tilt,
                                                             correction[q]));
            }
        }
    }

public:
    //- The gradient's `weight` is 1 in smooth flow, and 0 at a front
    RHD_INLINE FaceCorrections(const CellPack& cell, const Pack* mean,
                               const Thermo<Pack>& t,
                               const Pack (*gradient)[NV], const Pack& weight,
                               Pack (*drift)[Dim])
        : cell_(cell), flux_(mean, t), weight_(weight), drift_(drift)
    {
        for (int d = 0; d < Dim; ++d)
        {
            for (int v = 0; v < NV; ++v)
            {
                gradient_[d][v] = weight * gradient[d][v];
            }
        }
    }

    //- Of the outward flux, by face point. The drift must start at 0.
    RHD_INLINE void find(const EquationOfState& eos, const Thermo<Pack>& t,
                         Pack (*correction)[NV]) const
    {
        if (eos.ideal())
        {
            curve<true>(nullptr, correction);
        }
        else
        {
            const Pack softening = eos.softening<Pack>(t.p / t.rho());
            curve<false>(&softening, correction);
        }
        if (cell_.tilts)
        {
            tilt(correction);
        }
    }
};

} // namespace rhd
