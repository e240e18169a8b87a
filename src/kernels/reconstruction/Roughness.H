// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How far a cell's polynomial can be trusted. Each measure is a ratio
//
//   R = |what the quadratic misses|^2 / (|what varies|^2 + 10 (h/L)^2 scale^2)
//
// In smooth flow it is O(h^4), and O(h^2) at worst, on a crest. At a jump
// it is of order 1, whatever the jump's size, down to about h/L of the scale.

#include "kernels/physics/State.H"
#include "kernels/reconstruction/Box.H"
#include "kernels/reconstruction/Lookahead.H"
#include "kernels/reconstruction/Monomials.H"

namespace rhd
{

//- 0 up to `low`, 1 from `high` on, and linear between
struct Ramp
{
    double low, high;

    RHD_INLINE Pack operator()(const Pack& x) const
    {
        return smaller<Pack>(larger<Pack>((x - low) * (1 / (high - low)), 0.0),
                             1.0);
    }
};

//- From R to the share of the lower order. A sine wave of 16 cells has
//  R < 0.007, and a jump smeared over 6 cells R > 0.04.
constexpr Ramp givingWay{0.008, 0.02};

//- The factor on (h/L)^2 scale^2. A jump below 0.3 h/L of the scale is smooth.
constexpr double negligibleChange = 10;

//- From R (L/h)^2 at the images behind a wall to the share of the quadratic.
//  It grows at any kink as the mesh is refined, and falls in symmetric flow.
constexpr Ramp givingWayAtWall{0.5, 2};

//- How far a pack's cells fall from the scheme's order, each from 0 to 1
struct Lowering
{
    //- The share of the bounded reconstruction
    Pack front = 0.0;

    //- The part of that which is bounded waves
    Pack waves = 0.0;

    //- The share of the quadratic, in a polynomial above degree 2
    Pack quadratic = 0.0;

    RHD_INLINE Mask happens() const { return front > 0.0 || quadratic > 0.0; }
};

//- a/b for a, b >= 0, but finite. The guards have no scale.
RHD_INLINE Pack ratio(const Pack& a, const Pack& b)
{
    return a / (b + 1e-30 * a + 1e-290);
}

//- The sizes of changes in the gas: of D, of E and of the velocity. They are
//  linear in the conserved variables, so a flow is smooth whenever those are,
//  however cold it is.
template<int NM>
class GasGauge
{
    //- A contact, which shows in D, smears until it is nearly smooth. Shocks
    //  stay sharp, so E and the velocity count less.
    static constexpr double lenience = 0.3;

    Pack v_[NM], negligible_[3];

public:
    static constexpr int nFields = iM + NM;
    static constexpr int nSizes = 3;

    RHD_INLINE GasGauge(const Pack* mean, const Thermo<Pack>& t,
                        const Pack& relativeSizeSqr)
    {
        for (int d = 0; d < NM; ++d)
        {
            v_[d] = mean[iM + d] * t.invW;
        }
        negligible_[iD] = negligibleChange * relativeSizeSqr * square(t.D);
        negligible_[iE] = negligibleChange * relativeSizeSqr * square(t.E);
        negligible_[iM] = negligible_[iE] * t.csSqr * t.invGammaSqr;
    }

    //- Add the squared sizes of dU, times a weight
    RHD_INLINE void add(const Pack* dU, double weight, Pack* sizes) const
    {
        sizes[iD] += weight * square(dU[iD]);
        sizes[iE] += weight * square(dU[iE]);
        Pack change[NM];
        for (int d = 0; d < NM; ++d)
        {
            change[d] = dU[iM + d] - v_[d] * dU[iE];
        }
        sizes[iM] += weight * dot<NM>(change, change);
    }

    //- The largest R of the three. Where D or E varies much, products with that
    //  variation enter the third size, and are no sign of a front.
    RHD_INLINE Pack roughness(const Pack* missed, const Pack* varying) const
    {
        const Pack masked = ratio(varying[iD], negligible_[iD])
                            + ratio(varying[iE], negligible_[iE]);
        const Pack others = larger(
            ratio(missed[iE], varying[iE] + negligible_[iE]),
            ratio(missed[iM], varying[iM] + negligible_[iM] * (1.0 + masked)));
        return larger<Pack>(ratio(missed[iD], varying[iD] + negligible_[iD]),
                            lenience * others);
    }
};

//- The size of changes in one field
struct ScalarGauge
{
    static constexpr int nFields = 1;
    static constexpr int nSizes = 1;

    //- (h/L)^2 scale^2
    Pack negligible;

    RHD_INLINE static void add(const Pack* dU, double weight, Pack* sizes)
    {
        sizes[0] += weight * square(dU[0]);
    }

    RHD_INLINE Pack roughness(const Pack* missed, const Pack* varying) const
    {
        return ratio(missed[0], varying[0] + negligible);
    }
};

//- R, by the sizes that a gauge measures
template<class Gauge>
class Roughness
{
    static constexpr int NV = Gauge::nFields;

    const Gauge& gauge_;
    Pack missed_[Gauge::nSizes] = {};
    Pack varying_[Gauge::nSizes] = {};

public:
    RHD_INLINE explicit Roughness(const Gauge& gauge) : gauge_(gauge) {}

    //- Count what a polynomial of N rows misses of the averages of some cells
    template<int N, class Ahead>
    RHD_INLINE void probe(const Stencil& probes, const Pack (*difference)[NV],
                          const Pack (*rows)[NV], Ahead& ahead)
    {
        const Pack* basis = probes.weights;
        for (int s = 0; s < probes.size; ++s, basis += N)
        {
            const Pack* actual = difference[probes.places[s]];
            rows = afresh(rows);
            Pack residual[NV];
            for (int v = 0; v < NV; ++v)
            {
                residual[v] = actual[v];
            }
#pragma GCC unroll 10
            for (int k = 0; k < N; ++k)
            {
                for (int v = 0; v < NV; ++v)
                {
                    residual[v] -= basis[k] * rows[k][v];
                }
            }
            ahead.step(N > 5 ? 4 : 3);
            gauge_.add(residual, 1, missed_);
            gauge_.add(actual, 1, varying_);
        }
    }

    //- The same for a box's quadratic
    template<int Dim>
    RHD_INLINE void probeBox(const Stencil& probes,
                             const Pack (*difference)[NV],
                             const Pack (*rows)[NV])
    {
#pragma GCC unroll 6
        for (int s = 0; s < 2 * Dim; ++s)
        {
            const int d = s < Dim ? s : 2 * Dim - 1 - s;
            const int k = box::squareRow<Dim>(d);
            const Pack* basis = probes.weights + nCoefficients(Dim, 2) * s;
            const Pack* actual = difference[probes.places[s]];
            Pack residual[NV];
            for (int v = 0; v < NV; ++v)
            {
                residual[v] =
                    actual[v] - basis[d] * rows[d][v] - basis[k] * rows[k][v];
            }
            gauge_.add(residual, 1, missed_);
            gauge_.add(actual, 1, varying_);
        }
    }

    //- Count the derivatives that a full polynomial adds to the quadratic's
    template<int Dim, int Degree>
    RHD_INLINE void compare(const Pack (*full)[NV], const Pack (*quadratic)[NV])
    {
        // A wide stencil gives way where probes would, not long before
        constexpr double likeProbes = 0.2;
        constexpr auto table = monomials(Dim);
        constexpr int n = nCoefficients(Dim, Degree);
#pragma GCC unroll 40
        for (int k = 0; k < n; ++k)
        {
            const double weight = square(table[k + 1].factorial);
            if (k >= nCoefficients(Dim, 2))
            {
                gauge_.add(full[k], likeProbes * weight, missed_);
                continue;
            }
            gauge_.add(quadratic[k], weight, varying_);
        }
    }

    RHD_INLINE Pack largest() const
    {
        return gauge_.roughness(missed_, varying_);
    }
};

//- R of a cell's quadratic
template<int Dim, class Gauge, int NV, class Ahead>
RHD_INLINE Pack quadraticRoughness(const CellPack& cell, const Gauge& gauge,
                                   const Pack (*difference)[NV],
                                   const Pack (*quadratic)[NV], Ahead& ahead)
{
    Roughness<Gauge> roughness(gauge);
    const Stencil& probes = cell.stencils[iProbes];
    if (Dim > 1 && cell.box)
    {
        roughness.template probeBox<Dim>(probes, difference, quadratic);
    }
    else
    {
        roughness.template probe<nCoefficients(Dim, 2)>(probes, difference,
                                                        quadratic, ahead);
    }
    return cell.scalars[iProbeGain] * roughness.largest();
}

//- The share of the quadratic in a polynomial above degree 2: where that is
//  rough, or rests on images behind a wall that the flow does not mirror
template<int Dim, int Degree, class Gauge, int NV>
RHD_INLINE Pack quadraticShare(const CellPack& cell, const Gauge& gauge,
                               const Pack (*difference)[NV],
                               const Pack (*full)[NV],
                               const Pack (*quadratic)[NV])
{
    Roughness<Gauge> wide(gauge);
    wide.template compare<Dim, Degree>(full, quadratic);
    const Pack share = givingWay(wide.largest());
    if (cell.stencils[iImages].size == 0)
    {
        return share;
    }
    NoLookahead idle;
    Roughness<Gauge> kink(gauge);
    kink.template probe<nCoefficients(Dim, 2)>(cell.stencils[iImages],
                                               difference, quadratic, idle);
    const Pack sizeSqr = larger<Pack>(cell.scalars[iRelativeSizeSqr], 1e-100);
    return larger(share, givingWayAtWall(kink.largest() / sizeSqr));
}

//- Move the polynomial of full degree towards the quadratic
template<int Dim, int Degree, int NV>
RHD_INLINE void lowerDegree(const Pack& share, const Pack (*quadratic)[NV],
                            Pack (*full)[NV])
{
    const Pack kept = 1.0 - share;
    for (int k = 0; k < nCoefficients(Dim, Degree); ++k)
    {
        for (int v = 0; v < NV; ++v)
        {
            const Pack low =
                k < nCoefficients(Dim, 2) ? quadratic[k][v] : Pack(0.0);
            full[k][v] = kept * full[k][v] + share * low;
        }
    }
}

} // namespace rhd
