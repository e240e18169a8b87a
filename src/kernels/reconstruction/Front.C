// SPDX-License-Identifier: GPL-3.0-or-later
//
// The reconstruction at a front. The quadratic is split into the waves of the
// direction in which the state changes most. At each point, each wave is cut to
// the bounds that its values in the stencil set, in the way that Treatments.H
// chooses for it.

#include "kernels/reconstruction/Front.H"
#include "kernels/reconstruction/PCP.H"
#include "kernels/physics/Characteristics.H"
#include "kernels/reconstruction/Bounds.H"
#include "kernels/reconstruction/Coarseness.H"
#include "kernels/reconstruction/Fit.H"
#include "kernels/reconstruction/PointValues.H"
#include "kernels/reconstruction/Roughness.H"
#include "kernels/reconstruction/SteepestDirection.H"
#include "kernels/reconstruction/Treatments.H"

namespace rhd
{
namespace
{

//- givingWay for simplices. On a wall of them, a share of the one-sided
//  polynomial would bend a shock.
constexpr Ramp givingWayAtOnce{givingWay.low, 1.15 * givingWay.low};

//- From the share of false heat to a cell whose waves mean nothing
constexpr Ramp withoutWaves{0.1, 0.3};

//- From the relative range of D or E in the stencil to a strong front. The heat
//  at its foot is false too, but its waves are real.
constexpr Ramp strongJump{0.3, 0.6};

//- The range of a conserved variable in the stencil
template<int NV>
RHD_INLINE LocalBounds rangeOf(const Front<NV>& front, int variable)
{
    const Stencil& stencil = front.cell.stencils[iFront];
    LocalBounds bounds;
    for (int s = 0; s < stencil.size; ++s)
    {
        bounds.include(front.difference[stencil.places[s]][variable]);
    }
    return bounds;
}

//- The cs^2 at which to take the waves. In a cold gas, sound waves that make up
//  a small change of velocity carry huge changes of D, which must cancel. So
//  sound is no slower than the spread of velocities, or a third of the flow.
template<int NV>
RHD_INLINE Pack leastSoundSpeedSqr(const Front<NV>& front)
{
    constexpr double ofFlow = 0.1;
    constexpr double most = 0.3;
    const Thermo<Pack>& t = front.thermo;
    const Stencil& stencil = front.cell.stencils[iFront];
    Pack spreadSqr = 0.0;
    for (int s = 0; s < stencil.size; ++s)
    {
        const Pack* d = front.difference[stencil.places[s]];
        const Pack inverse = 1.0 / (t.E + t.p + larger<Pack>(d[iE], 0.0));
        Pack sum = 0.0;
        for (int v = iM; v < NV; ++v)
        {
            sum += square((d[v] - front.mean[v] * t.invW * d[iE]) * inverse);
        }
        spreadSqr = larger(spreadSqr, sum);
    }
    const Pack least = larger<Pack>(spreadSqr / t.invGammaSqr,
                                    ofFlow * t.mSqr * t.invW * t.invW);
    return larger<Pack>(smaller<Pack>(least, most), coldestWaves);
}

//- The factor that lets d approach `room` smoothly
RHD_INLINE Pack softFactor(const Pack& room, const Pack& d,
                           const Pack& softness)
{
    const Pack share = ratio(abs(d), room);
    return 1.0 / sqrt(1.0 + softness * share * share);
}

//- How far one wave's values on a face lie from their mean. On an edge, that
//  gives its two Gauss points.
template<int Dim, int NV>
RHD_INLINE Pack spreadOnFace(const CellPack& cell, int q,
                             const Pack (*gradient)[NV], int wave)
{
    const Pack* arm = cell.spreads + Dim * (cell.nArms + 1) * q + Dim;
    Pack sum = 0.0;
    for (int a = 0; a < cell.nArms; ++a, arm += Dim)
    {
        Pack change = 0.0;
        for (int d = 0; d < Dim; ++d)
        {
            change += arm[d] * gradient[d][wave];
        }
        sum += Dim == 2 ? change : change * change;
    }
    return Dim == 2 ? sum : sqrt(sum);
}

//- Steepen and bound one wave at the cell's points
template<int Dim, int NV>
RHD_INLINE void boundWave(int wave, const Treatment& how, const CellPack& cell,
                          const Pack (*members)[NV], const Pack (*gradient)[NV],
                          Pack (*points)[NV])
{
    LocalBounds bounds;
    for (int s = 0; s < cell.stencils[iFront].size; ++s)
    {
        bounds.include(members[s][wave]);
    }
    const bool soft = any(how.softness > 0.0);
    const auto bounded = [&](Pack d) RHD_INLINE_LAMBDA
    {
        d *= how.gain;
        if (soft)
        {
            d *= softFactor(bounds.room(d, how.reach), d, how.softness);
        }
        return bounds.bounded(d, how.reach);
    };
    int q = 0;
    for (; cell.spreads && q < cell.nFacePoints; ++q)
    {
        // A mean within the bounds is not enough: it would overshoot
        const Pack spread = spreadOnFace<Dim>(cell, q, gradient, wave);
        Pack& d = points[q][wave];
        d = 0.5 * (bounded(d - spread) + bounded(d + spread));
    }
    for (; q < cell.nPoints(); ++q)
    {
        points[q][wave] = bounded(points[q][wave]);
    }
}

//- The two shear waves are a vector in no particular basis. So each point's is
//  bounded along its own direction.
template<int NV>
RHD_INLINE void boundShearVector(const Treatment& how,
                                 const Pack (*members)[NV], int nMembers,
                                 Pack (*points)[NV], int n)
{
    for (int q = 0; q < n; ++q)
    {
        Pack* shear = points[q] + iShear;
        LocalBounds bounds;
        for (int s = 0; s < nMembers; ++s)
        {
            bounds.include(dot<2>(members[s] + iShear, shear));
        }
        const Pack room = smaller(bounds.above, bounds.below);
        const Pack size = dot<2>(shear, shear);
        const Pack factor = smaller(fractionWithin(room, size),
                                    softFactor(room, size, how.softness));
        shear[0] *= factor;
        shear[1] *= factor;
    }
}

//- Sound changes D in proportion to D. The waves are those of the cell's own
//  gas, so at the light side of a contact they could take more than is there,
//  and the flux would drain the light cells. The entropy wave gives back what
//  the lightest gas in the stencil would not have lost.
template<int NV>
RHD_INLINE void spareLightGas(const Front<NV>& front,
                              const Characteristics<NV - iM, Pack>& waves,
                              Pack (*points)[NV])
{
    const LocalBounds density = rangeOf(front, iD);
    Pack entropy[NV] = {};
    entropy[iEntropy] = 1.0;
    waves.fromWaves(entropy, entropy);
    const Pack share = density.below / (front.mean[iD] * entropy[iD]);
    for (int q = 0; q < front.cell.nPoints(); ++q)
    {
        const Pack lack = larger<Pack>(-density.below - points[q][iD], 0.0);
        for (int v = 0; v < NV; ++v)
        {
            points[q][v] += share * lack * entropy[v];
        }
    }
}

//- The deviations of the bounded waves at the cell's points
template<int Dim, int NV>
RHD_INLINE void boundWaves(const Front<NV>& front, Scratch& scratch,
                           Pack (*points)[NV])
{
    constexpr int NM = NV - iM;
    constexpr int N = nCoefficients(Dim, 2);
    const Stencil& stencil = front.cell.stencils[iFront];
    const int nPoints = front.cell.nPoints();

    Pack n[NM], rows[N][NV];
    steepestDirection<Dim, NM>(front.mean, front.thermo, front.quadratic, n);
    const Linearisation<NM, Pack> state(front.mean, front.thermo,
                                        leastSoundSpeedSqr(front));
    const Characteristics<NM, Pack> waves(state, n);
    auto* members = scratch.memberWaves.rows<NV>(stencil.size);
    for (int s = 0; s < stencil.size; ++s)
    {
        waves.toWaves(front.difference[stencil.places[s]], members[s]);
    }
    for (int k = 0; k < N; ++k)
    {
        waves.toWaves(front.quadratic[k], rows[k]);
    }
    NoLookahead idle;
    evaluate<Dim, 2>(front.cell, rows, points, idle);

    const auto how = treatments<Dim>(front, waves, n, state.csSqr);
    for (int v = 0; v < iShear + (NM == 2); ++v)
    {
        boundWave<Dim>(v, how[v], front.cell, members, rows, points);
    }
    if constexpr (NM == 3)
    {
        boundShearVector(how[iShear], members, stencil.size, points, nPoints);
    }
    for (int q = 0; q < nPoints; ++q)
    {
        waves.fromWaves(points[q], points[q]);
    }
    spareLightGas(front, waves, points);
}

//- Where most of a cell's heat is false, move the `bounded` deviations towards
//  the smooth ones, scaled as a whole to the bounds of D. Returns how far.
template<int Dim, int NV>
RHD_INLINE Pack boundColdCells(const Front<NV>& front, const Pack (*smooth)[NV],
                               Pack (*bounded)[NV])
{
    // Of h/L. It lets a crest of D pass, which would flatten the velocity.
    constexpr double slack = 0.3;

    const CellPack& cell = front.cell;
    const LocalBounds density = rangeOf(front, iD), energy = rangeOf(front, iE);
    const Pack D = front.mean[iD];
    const Pack jump =
        larger<Pack>(larger(density.above, density.below) / D,
                     larger(energy.above, energy.below) / front.mean[iE]);
    const Pack cold =
        withoutWaves(falseHeat<Dim, NV - iM>(front.mean, front.quadratic))
        * (1.0 - strongJump(jump));
    const Pack allowance = slack * sqrt(cell.scalars[iRelativeSizeSqr]) * D;
    for (int q = 0; any(cold > 0.0) && q < cell.nPoints(); ++q)
    {
        const Pack& d = smooth[q][iD];
        const Pack factor =
            fractionWithin<Pack>(density.room(d, 1.0) + allowance, abs(d));
        for (int v = 0; v < NV; ++v)
        {
            bounded[q][v] =
                (1.0 - cold) * bounded[q][v] + cold * factor * smooth[q][v];
        }
    }
    return cold;
}

} // namespace

template<int Dim, int NV>
Pack blendFront(const Front<NV>& front, Scratch& scratch, Pack (*deviation)[NV])
{
    const int nPoints = front.cell.nPoints();
    auto* bounded = scratch.pointWaves.rows<NV>(nPoints);
    constexpr int N = nCoefficients(Dim, 2);
    Pack rows[N][NV];
    Front<NV> fitted = front;
    const Stencil* stencils = front.cell.stencils;
    if (stencils[iFront].weights != stencils[iQuadratic].weights
        || stencils[iFront].places != stencils[iQuadratic].places)
    {
        NoLookahead idle;
        fit<N>(stencils[iFront], front.difference, rows, idle);
        fitted.quadratic = rows;
    }
    boundWaves<Dim>(fitted, scratch, bounded);
    const Pack cold = boundColdCells<Dim>(fitted, deviation, bounded);
    const Pack share =
        select(simplices(front.cell), givingWayAtOnce(front.roughness),
               givingWay(front.roughness));
    for (int q = 0; q < nPoints; ++q)
    {
        for (int v = 0; v < NV; ++v)
        {
            deviation[q][v] =
                (1.0 - share) * deviation[q][v] + share * bounded[q][v];
        }
    }
    return share * (1.0 - cold);
}

template Pack blendFront<1>(const Front<3>&, Scratch&, Pack (*)[3]);
template Pack blendFront<1>(const Front<5>&, Scratch&, Pack (*)[5]);
template Pack blendFront<2>(const Front<4>&, Scratch&, Pack (*)[4]);
template Pack blendFront<2>(const Front<5>&, Scratch&, Pack (*)[5]);
template Pack blendFront<3>(const Front<5>&, Scratch&, Pack (*)[5]);

} // namespace rhd
