// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The default reconstruction. Smooth flow gets the least-squares polynomial of
// the conserved variables as it is. A cell that holds a front gets bounded
// waves instead. All variables share one measure of roughness: in a cold gas,
// unequal weights would turn motion into heat.

#include "kernels/reconstruction/Coarseness.H"
#include "kernels/reconstruction/Fit.H"
#include "kernels/reconstruction/Front.H"
#include "kernels/reconstruction/PointValues.H"
#include "kernels/reconstruction/Roughness.H"

namespace rhd
{

//- From the share of false heat to a cold cell. An Euler step that crosses the
//  cell takes 12 times the false heat from it.
constexpr Ramp coldCell{0.01, 0.04};

//- From 1/W^2 to flow in which sound still spreads errors across streamlines
constexpr Ramp soundKeepsUp{0.04, 0.16};

//- Give a linear polynomial a share of the quadratic's curvature. Without it,
//  the heat at a cold cell's points would be wrong by more than there is, and
//  errors would add up along fast streamlines.
template<int Dim, int NV>
RHD_INLINE void addCurvature(const Pack& share, const Pack (*linear)[NV],
                             const Pack (*quadratic)[NV], Pack (*rows)[NV])
{
    for (int k = 0; k < nCoefficients(Dim, 2); ++k)
    {
        for (int v = 0; v < NV; ++v)
        {
            const Pack low = k < Dim ? linear[k][v] : Pack(0.0);
            rows[k][v] = low + share * (quadratic[k][v] - low);
        }
    }
}

//- Note which of a pack's cells are cold, and the coarsest of its smooth ones
template<int Dim, int NM>
RHD_INLINE void surveyHeat(ReconstructionSweep& sweep, int pack,
                           const Pack* mean, const Thermo<Pack>& t,
                           const Pack (*gradient)[iM + NM],
                           const Lowering& lowering)
{
    const Mask smooth = lowering.front == 0.0 && gentle<Dim>(mean, gradient);
    const Pack heat = falseHeat<Dim, NM>(mean, gradient);
    sweep.buffers.coldness[pack] = coldCell(heat) * (1.0 - lowering.waves);
    keepWorst(heat, smooth, pack, sweep.survey->falseHeat);
    if constexpr (NM > 1)
    {
        keepWorst(turnSqr<Dim, NM>(mean, t, gradient), smooth, pack,
                  sweep.survey->turnSqr);
    }
}

//- From the polynomial of full degree in `rows` to the deviations at the cell's
//  points
template<int Dim, int NM, int Degree>
RHD_INLINE Lowering hybridDeviations(ReconstructionSweep& sweep, int pack,
                                     const Pack* mean, const Thermo<Pack>& t,
                                     const Pack (*difference)[iM + NM],
                                     Pack (*rows)[iM + NM],
                                     Pack (*deviation)[iM + NM],
                                     Lookahead& ahead)
{
    constexpr int N = nCoefficients(Dim, 2);
    const CellPack& cell = sweep.buffers.cells[pack];
    const GasGauge<NM> gauge(mean, t, cell.scalars[iRelativeSizeSqr]);
    Pack second[N][iM + NM], curved[N][iM + NM];
    if constexpr (Degree != 2)
    {
        fit<N>(cell.stencils[iQuadratic], difference, second, ahead);
    }
    const auto* quadratic = Degree == 2 ? rows : second;

    Lowering lowering;
    if constexpr (Degree == 1)
    {
        const Pack cold = coldCell(falseHeat<Dim, NM>(mean, rows));
        const Pack fast = Dim > 1 ? 1.0 - soundKeepsUp(t.invGammaSqr) : 0.0;
        addCurvature<Dim>(larger(cold, fast), rows, quadratic, curved);
    }
    else if constexpr (Degree > 2)
    {
        lowering.quadratic = quadraticShare<Dim, Degree>(
            cell, gauge, difference, rows, quadratic);
        if (any(lowering.quadratic > 0.0))
        {
            lowerDegree<Dim, Degree>(lowering.quadratic, quadratic, rows);
        }
    }
    evaluate<Dim, std::max(Degree, 2)>(cell, Degree == 1 ? curved : rows,
                                       deviation, ahead);

    // A linear polynomial rings on a contact that a quadratic would carry
    constexpr double wariness = Degree == 1 ? 20 : 1;
    const Pack R =
        wariness
        * quadraticRoughness<Dim>(cell, gauge, difference, quadratic, ahead);
    lowering.front = givingWay(R);
    if (any(lowering.front > 0.0))
    {
        lowering.waves = blendFront<Dim, iM + NM>(
            {cell, mean, t, difference, quadratic, R, Degree}, sweep.scratch,
            deviation);
    }
    if (sweep.survey)
    {
        surveyHeat<Dim, NM>(sweep, pack, mean, t, rows, lowering);
    }
    return lowering;
}

} // namespace rhd
