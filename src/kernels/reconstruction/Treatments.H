// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How each wave at a front is treated. Those that would otherwise smear are
// steepened: the contact, and sound that forms a fast shock. Sound in a slow
// shock is bounded gently instead, or it would ring.

#include "kernels/physics/Characteristics.H"
#include "kernels/reconstruction/Front.H"
#include "kernels/reconstruction/Roughness.H"

namespace rhd
{

//- From R to the steepening. A sine wave of 12 cells gets none.
constexpr Ramp sharpFront{0.03, 0.1};

//- From the compression by a sound wave across the cell, over p, to a shock
constexpr Ramp formsShock{0.05, 0.3};

//- From the expansion across the cell, in the same unit, to a rarefaction
constexpr Ramp spreadsOut{0.03, 0.1};

//- From the shear across the cell, over the sound speed, to a shear layer
constexpr Ramp slips{0.03, 0.09};

//- From the same to a layer in which a sharp cut would stir the pressure
//  along it
constexpr Ramp slipsFast{0.2, 0.6};

//- From W to a flow in which all waves move together
constexpr Ramp outrunsSound{2.5, 5};

//- From the flow across a contact, over the sound speed, to one that it carries
constexpr Ramp carried{0.2, 0.5};

//- From p/rho to a gas that has next to no mass left for its heat
constexpr Ramp overheated{6, 20};

//- From a shock's speed, over that of the fastest signal, to a fast shock
constexpr Ramp fastShock{0.45, 0.7};

//- The lanes with triangles, tetrahedra or prisms, whose probes lie close
RHD_INLINE Mask simplices(const CellPack& cell)
{
    return cell.scalars[iProbeGain] > 1.37;
}

//- How a wave is treated
struct Treatment
{
    //- The factor on the quadratic, and the reach of LocalBounds
    Pack gain = 1.0, reach = 1.0;

    //- 0 for a cut at the bounds, and 1 for a smooth approach to them
    Pack softness = 0.0;
};

//- The share of the steepening that a front gets
template<int Dim, int NV>
RHD_INLINE Pack sharpening(const Front<NV>& front)
{
    // On a grid this makes up for the Runge-Kutta method of orders 4 and 5
    constexpr double highOrder = 1.15;

    Pack share = front.degree > 1 ? sharpFront(front.roughness) : Pack(0.0);
    if (Dim > 1 && front.degree > 2)
    {
        where(!simplices(front.cell), share) *= highOrder;
    }
    return share;
}

//- A wave steepened by a share of about 0 to 1
template<int Dim>
RHD_INLINE Treatment steepened(const Pack& share)
{
    constexpr double gain = 1.45;

    // On a line, a wave may cross most of a cell in a step. A longer reach
    // would then take more from the cell than it holds.
    constexpr double reach = Dim == 1 ? 1 : 2;
    return {1.0 + (gain - 1) * share, 1.0 + (reach - 1) * share};
}

//- The derivative along n of a polynomial
template<int Dim, int NV>
RHD_INLINE void derivative(const Pack (*rows)[NV], const Pack* n, Pack* slope)
{
    for (int v = 0; v < NV; ++v)
    {
        slope[v] = 0.0;
        for (int d = 0; d < Dim; ++d)
        {
            slope[v] += n[d] * rows[d][v];
        }
    }
}

//- The shear across the cell in the gas's frame, over the sound speed, from
//  the waves' slopes Z
template<int NV>
RHD_INLINE Pack shearMach(const Thermo<Pack>& t, const Pack* Z,
                          const Pack& csSqr)
{
    Pack sum = 0.0;
    for (int v = iShear; v < NV; ++v)
    {
        sum += square(Z[v] * t.invW);
    }
    return sqrt(sum / (csSqr * t.invGammaSqr));
}

//- Of the entropy wave, the two sound waves and the shear, which are taken at
//  `csSqr`
template<int Dim, int NV>
RHD_INLINE std::array<Treatment, iShear + 1>
treatments(const Front<NV>& front, const Characteristics<NV - iM, Pack>& waves,
           const Pack* n, const Pack& csSqr)
{
    const Thermo<Pack>& t = front.thermo;
    Pack slope[NV], Z[NV];
    derivative<Dim>(front.quadratic, n, slope);
    waves.toWaves(slope, Z);
    const Pack invP = t.csSqr / (csSqr * t.p);
    const Pack shock[] = {0.0, formsShock(Z[iSlow] * invP),
                          formsShock(-Z[iFast] * invP)};

    // The flux of E is m, so a jump moves at the ratio of their changes
    const Pack sound = sqrt(t.csSqr);
    const Pack flow = abs(dot<Dim>(n, front.mean + iM)) * t.invW;
    const Pack moved = abs(dot<Dim>(n, slope + iM)) * (1.0 + flow * sound);
    const Pack fast = fastShock(
        moved / (abs(slope[iE]) * (flow + sound) + 1e-3 * moved + 1e-290));
    const Pack slow = larger(shock[iSlow], shock[iFast]) * (1.0 - fast);

    const Pack sharp = sharpening<Dim>(front);
    const Pack leastSoftness = front.degree > 1 ? 0 : 0.25;
    std::array<Treatment, iShear + 1> how;

    // Steepened in a fan, in a shear layer or at a high W, the entropy wave
    // would dig holes in the density and raise spikes. Nearly at rest, it would
    // reverse the diffusion of HLL and LLF, and in 2D or 3D unmix the gas.
    const Pack shear = shearMach<NV>(t, Z, csSqr);
    const Pack plainContact =
        (1.0 - spreadsOut(0.5 * (Z[iFast] - Z[iSlow]) * invP))
        * (1.0 - slips(shear)) * (Dim > 1 ? carried(flow / sound) : Pack(1.0))
        * (1.0 - outrunsSound(1.0 / sqrt(t.invGammaSqr)));
    how[iEntropy] = steepened<Dim>(sharp * (1.0 - slow) * plainContact);
    how[iShear].softness = Dim > 1 ? 2.0 * slipsFast(shear) : Pack(0.0);

    // That friction heats the layer. Unless mass mixes in too, it empties.
    how[iEntropy].softness =
        32.0 * how[iShear].softness * overheated(t.p / t.rho());
    for (const int v : {iSlow, iFast})
    {
        how[v] = steepened<Dim>(sharp * shock[v] * fast);
        how[v].softness = larger(slow, leastSoftness);
        if constexpr (Dim == 1)
        {
            // A slip line looks like a huge sound wave. A cut would give a face
            // the downwind value, and real sound would pile up in the cell.
            how[v].softness = larger<Pack>(
                how[v].softness, 4.0 * slipsFast(shear) * (1.0 - fast));
        }

        // Their stencils are lopsided, and a full reach wrinkles a shock
        where(simplices(front.cell), how[v].reach) = 0.5 * (1.0 + how[v].reach);
    }
    return how;
}

} // namespace rhd
