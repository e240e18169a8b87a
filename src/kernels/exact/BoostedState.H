// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/exact/GasLaw.H"

#include <cmath>

namespace rhd
{

// A PlanarState in variables that suit boosts along the normal: a boost adds
// to the rapidity atanh(vn) and leaves the four-velocity ut = W vt alone. The
// wave relations take their rest-frame form in them, and lose no digits as
// the speed nears 1.
struct BoostedState
{
    double rho;
    double rapidity;
    double ut;
    double p;

    static BoostedState from(const PlanarState& s)
    {
        const double W = 1 / std::sqrt((1 - s.vn) * (1 + s.vn) - s.vt * s.vt);
        return {s.rho, std::atanh(s.vn), W * s.vt, s.p};
    }

    PlanarState planar() const
    {
        const double W = std::cosh(rapidity) * std::sqrt(1 + ut * ut);
        return {rho, std::tanh(rapidity), ut / W, p};
    }

    BoostedState mirrored() const { return {rho, -rapidity, ut, p}; }
};

// The rapidity by which a plane sound wave outruns gas that slides along it
inline double soundRapidity(const double soundSpeedSquared, const double ut)
{
    return std::asinh(std::sqrt(soundSpeedSquared
                                / ((1 - soundSpeedSquared) * (1 + ut * ut))));
}

} // namespace rhd
