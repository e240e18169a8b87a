// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The eigenvectors of the flux Jacobian along a unit vector n, for any gas,
// applied in factored form. A perturbation dU of the conserved variables has,
// with W = E + p and G = dp/d(rho e) at constant rho,
//
//   heat   q  = dE - v.dm - (h/gamma) dD                       (rho theta ds)
//   dp     = [cs^2 ((h/gamma) dD - v.dm + v^2 dE) + G q]/(1 - cs^2 v^2)
//   W dv   = dm - v (dE + dp)
//
// and the wave amplitudes, all in units of pressure, are
//
//   entropy    q
//   sound      dp -+ W dvn/K,   K = gamma sqrt(1 - vn^2 - vt^2 cs^2)/cs
//   shear      dmt + vt (vn dmn - dE)/(1 - vn^2)
//
// They are the paper's, each up to a factor.

#include "kernels/physics/State.H"

namespace rhd
{

constexpr int iEntropy = 0;
constexpr int iSlow = 1;
constexpr int iFast = 2;
constexpr int iShear = 3;

//- The least cs^2 at which the solver takes the eigenvectors
constexpr double coldestWaves = 1e-10;

//- The part of the eigensystem that no direction changes
template<int NM, class T>
struct Linearisation
{
    T v[NM], vSqr, gammaSqr, csSqr, invCsSqr, G;
    T hOverGamma, gammaOverH, pressureFactor;

    Linearisation() = default;

    //- The eigenvectors become parallel as the sound speed vanishes, so they
    //  are taken at no less than `leastCsSqr`. They stay inverse to each other.
    RHD_INLINE Linearisation(const T* U, const Thermo<T>& t,
                             const T& leastCsSqr)
    {
        for (int d = 0; d < NM; ++d)
        {
            v[d] = U[iM + d] * t.invW;
        }
        vSqr = dot<NM>(v, v);
        gammaSqr = 1.0 / t.invGammaSqr;
        csSqr = larger(t.csSqr, leastCsSqr);
        invCsSqr = 1.0 / csSqr;
        G = t.grueneisen;
        gammaOverH = U[iD] * t.invW * gammaSqr;
        hOverGamma = 1.0 / gammaOverH;
        pressureFactor =
            1.0 / (t.invGammaSqr + vSqr * larger<T>(1.0 - csSqr, 0.0));
    }

    //- q and dp
    RHD_INLINE void thermal(const T* dU, T& heat, T& dp) const
    {
        const T work = dot<NM>(v, dU + iM);
        const T rest = hOverGamma * dU[iD];
        heat = dU[iE] - work - rest;
        dp =
            (csSqr * (rest - work + vSqr * dU[iE]) + G * heat) * pressureFactor;
    }
};

template<int NM, class T>
class Characteristics
{
    const Linearisation<NM, T>& s_;

    //- n, then the tangents
    T basis_[NM][NM];

    //- The velocity in that basis
    T v_[NM];

    //- vt/(1 - vn^2), from index 1 on
    T drag_[NM];

    T K_, invK_, normalGammaSqr_;

public:
    RHD_INLINE Characteristics(const Linearisation<NM, T>& state, const T* n)
        : s_(state)
    {
        for (int d = 0; d < NM; ++d)
        {
            basis_[0][d] = n[d];
        }
        if constexpr (NM == 2)
        {
            basis_[1][0] = -n[1];
            basis_[1][1] = n[0];
        }
        else if constexpr (NM == 3)
        {
            // Two rows of the reflection that takes n to the z axis
            const T side = select<T>(n[2] < 0.0, -1.0, 1.0);
            const T normal[3] = {n[0], n[1], n[2] + side};
            const T scale = 1.0 / (1.0 + side * n[2]);
            for (int t = 0; t < 2; ++t)
            {
                for (int d = 0; d < 3; ++d)
                {
                    basis_[t + 1][d] =
                        double(t == d) - scale * n[t] * normal[d];
                }
            }
        }
        T vtSqr = 0.0;
        for (int t = 0; t < NM; ++t)
        {
            v_[t] = dot<NM>(basis_[t], s_.v);
            vtSqr += t > 0 ? square(v_[t]) : T(0.0);
        }
        const T utSqr = s_.gammaSqr * vtSqr;
        normalGammaSqr_ = s_.gammaSqr / (1.0 + utSqr);
        for (int t = 0; t < NM; ++t)
        {
            drag_[t] = v_[t] * normalGammaSqr_;
        }
        K_ = sqrt(s_.invCsSqr + utSqr * larger<T>(s_.invCsSqr - 1.0, 0.0));
        invK_ = 1.0 / K_;
    }

    //- Z = L dU. The two may be the same array.
    RHD_INLINE void toWaves(const T* dU, T* Z) const
    {
        T heat, dp, dm[NM];
        s_.thermal(dU, heat, dp);
        for (int t = 0; t < NM; ++t)
        {
            dm[t] = dot<NM>(basis_[t], dU + iM);
        }
        const T push = (dm[0] - v_[0] * (dU[iE] + dp)) * invK_;
        const T pull = v_[0] * dm[0] - dU[iE];
        Z[iEntropy] = heat;
        Z[iSlow] = dp - push;
        Z[iFast] = dp + push;
        for (int t = 1; t < NM; ++t)
        {
            Z[iShear + t - 1] = dm[t] + drag_[t] * pull;
        }
    }

    //- dU = R Z. The two may be the same array.
    RHD_INLINE void fromWaves(const T* Z, T* dU) const
    {
        const T heat = Z[iEntropy];
        const T dp = 0.5 * (Z[iFast] + Z[iSlow]);
        T u[NM]; // W dv
        u[0] = 0.5 * K_ * (Z[iFast] - Z[iSlow]);
        for (int t = 1; t < NM; ++t)
        {
            u[t] = Z[iShear + t - 1] - drag_[t] * (dp + v_[0] * u[0]);
        }
        const T work = dot<NM>(v_, u);
        const T rest = (dp - s_.G * heat) * s_.invCsSqr + work;
        const T dE = s_.gammaSqr * (heat + work + rest + s_.vSqr * dp);
        dU[iD] = s_.gammaOverH * rest;
        dU[iE] = dE;
        for (int d = 0; d < NM; ++d)
        {
            T dm = s_.v[d] * (dE + dp);
            for (int t = 0; t < NM; ++t)
            {
                dm += basis_[t][d] * u[t];
            }
            dU[iM + d] = dm;
        }
    }

    //- The squares of the factors that turn Z into the paper's amplitudes
    void paperScalesSqr(T* scale) const
    {
        const T invHSqr = square(s_.gammaOverH) / s_.gammaSqr;
        for (int k = 0; k < iM + NM; ++k)
        {
            T column[iM + NM];
            for (int j = 0; j < iM + NM; ++j)
            {
                column[j] = double(j == k);
            }
            fromWaves(column, column);
            scale[k] =
                k == iEntropy ? square(column[iD])
                : k >= iShear
                    ? invHSqr
                    : invHSqr
                          * square(column[iE] * normalGammaSqr_ / s_.gammaSqr);
        }
    }
};

} // namespace rhd
