// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/EquationOfState.H"
#include "kernels/exact/BoostedState.H"

namespace rhd
{

//- The states that one wave, running along the normal into a given gas, can
//  leave behind it. h ut does not change across the wave. A shock obeys
//
//      [h^2] = (h/rho ahead + h/rho behind) [p],      j^2 = -[p]/[h/rho],
//
//  and a fan keeps the entropy, with
//
//      d rapidity/d ln p = theta sqrt(1 + ut^2 (1 - cs^2))/(h cs (1 + ut^2)).
//
//  ExactRiemann tabulates the same to 1e-12, in milliseconds. This takes a
//  fraction of a microsecond, for seven digits of the wave's strength.
class WaveCurve
{
public:
    struct Wave
    {
        BoostedState behind;

        //- The rapidities of its edges, which are the same for a shock
        double head, tail;
    };

    WaveCurve(const EquationOfState& eos, const BoostedState& ahead);

    const BoostedState& ahead() const { return ahead_; }

    double enthalpy() const { return 1 + heat_.eta; }

    //- The rapidity of a sound wave
    double head() const { return head_; }

    //- d rapidity/d ln p of a sound wave
    double compliance() const { return compliance(heat_); }

    //- The wave that multiplies the pressure by exp(logRatio)
    Wave to(double logRatio) const;

    //- The same, to first order in logRatio
    Wave soundTo(double logRatio) const;

    Wave shockTo(double p) const;

private:
    //- theta = p/rho, eta = h - 1 and d theta/dh
    struct Heat
    {
        double theta, eta, slope;

        double csSqr() const;
    };

    const EquationOfState& eos_;
    BoostedState ahead_;
    Heat heat_;
    double head_;

    Heat atEta(double eta) const;
    Heat atTheta(double theta) const { return atEta(eos_.eta(theta)); }
    double ut(const Heat& heat) const;
    double compliance(const Heat& heat) const;
    Heat onAdiabat(double p) const;
    Heat onIsentrope(double logRatio) const;
    double rapidityGain(const Heat& end) const;
};

} // namespace rhd
