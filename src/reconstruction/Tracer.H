// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What is reconstructed of a tracer s is D (s - mean s), so a uniform tracer
// stays uniform whatever D does.

#include "reconstruction/Fit.H"
#include "reconstruction/PointValues.H"
#include "reconstruction/Scratch.H"
#include "limiters/PCP.H"

namespace rhd
{

//- From its differences on the stencils to its WENO polynomial's values
template<int Dim, int Degree>
RHD_INLINE void tracerDeviations(const CellPack& cell, const Pack& scale,
                                 const Pack (*difference)[1], Pack (*value)[1],
                                 Lookahead& ahead)
{
    const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);
    auto* rows = scratchRows<1, 1>(nRows + cell.nLinear);
    fit<nCoefficients(Dim, Degree)>(*cell.stencils, difference, rows, ahead);
    fitFallbacks<Dim, Degree>(cell, difference, rows, ahead);
    const Pack epsilon = cell.scalars[iRelativeSizeSqr] * square(scale);
    blend<Dim, Degree, false, false, 1, Pack>(
        rows, &epsilon,
        {cell.nLinear, cell.gamma, cell.scalars[iInvGammaSum],
         cell.scalars[iSuspicion], nullptr, nullptr},
        rows + nRows, rows);
    evaluate<Dim, Degree>(cell, cell.nFacePoints + cell.nSourcePoints, rows,
                          value, ahead);
}

//- Tracer k at the face points, given the gas's reconstruction
template<int Dim, int Degree, int NV>
void reconstructTracer(ReconstructionSweep& sweep, int pack, int k,
                       const Pack& D, const Pack (*gasDifference)[NV],
                       const Pack (*gasDeviation)[NV], Lookahead ahead)
{
    const CellPack& cell = sweep.cells[pack];
    const Records& records = sweep.records;
    const int at = records.nVariables() + k;
    const Range bounds = sweep.tracerBounds[k];
    const std::size_t stride = records.stateStride();
    const Pack density =
        loadOne(sweep.states + stride * lanes * pack + at, stride);
    const Pack mean = density / D;
    const int n = cell.nFacePoints + cell.nSourcePoints;

    auto* value = scratchRows<1, 0>(n + 1 + cell.nMembers);
    auto* difference = value + n + 1;
    bool varies = false;
    for (int s = 0; Degree > 0 && s < cell.nMembers; ++s)
    {
        difference[s][0] =
            (gatherOne(sweep.states + at, cell.members[s]) - density)
            - mean * gasDifference[s][iD];
        varies = varies || any(difference[s][0] != 0.0);
    }
    Pack theta = 1.0;
    if constexpr (Degree > 0)
    {
        if (varies)
        {
            tracerDeviations<Dim, Degree>(cell, D * (bounds.high - bounds.low),
                                          difference, value, ahead);
        }
    }
    for (int q = 0; varies && q <= n; ++q)
    {
        value[q][0] /=
            larger<Pack>(D + gasDeviation[q][iD], limiterFraction * D);
        theta = smaller(
            theta, tracerLimit(mean, value[q][0], bounds.low, bounds.high));
    }

    double* to = sweep.points + cell.firstPoint + at;
    for (int q = 0; q < cell.nFacePoints; ++q)
    {
        storeOne(varies ? mean + theta * value[q][0] : mean,
                 to + records.pointStride() * lanes * q, records.pointStride());
    }
    for (int i = 0; sweep.survey && i < cell.nCells; ++i)
    {
        Range& seen = sweep.survey->tracers[k];
        seen = {std::min(seen.low, mean[i]), std::max(seen.high, mean[i])};
    }
}

} // namespace rhd
