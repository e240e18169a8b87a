// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "reconstruction/Fit.H"
#include "reconstruction/PointValues.H"
#include "reconstruction/Scratch.H"
#include "limiters/PCP.H"

namespace rhd
{

//- Tracer k at the face points. What is reconstructed is D (s - mean s), so a
//  uniform tracer stays uniform whatever D does.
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
    const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);

    auto* value =
        scratchRows<1, 0>(n + 1 + cell.nMembers + nRows + cell.nLinear);
    Mask varies(false);
    Pack theta = 1.0;
    if constexpr (Degree > 0)
    {
        auto* difference = value + n + 1;
        for (int s = 0; s < cell.nMembers; ++s)
        {
            difference[s][0] =
                (gatherOne(sweep.states + at, cell.members[s]) - density)
                - mean * gasDifference[s][iD];
            varies = varies || difference[s][0] != 0.0;
        }
        if (any(varies))
        {
            auto* rows = difference + cell.nMembers;
            fit<nCoefficients(Dim, Degree)>(*cell.stencils, difference, rows,
                                            ahead);
            fitFallbacks<Dim, Degree>(cell, difference, rows, ahead);
            const Pack epsilon = cell.scalars[iRelativeSizeSqr]
                                 * square(D * (bounds.high - bounds.low));
            blend<Dim, Degree, false, false, 1, Pack>(
                rows, &epsilon,
                {cell.nLinear, cell.gamma, cell.scalars[iInvGammaSum],
                 cell.scalars[iSuspicion], nullptr, nullptr},
                rows + nRows, rows);
            evaluate<Dim, Degree>(cell, n, rows, value, ahead);
            for (int q = 0; q <= n; ++q)
            {
                value[q][0] /=
                    larger<Pack>(D + gasDeviation[q][iD], limiterFraction * D);
                theta = smaller(theta, tracerLimit(mean, value[q][0],
                                                   bounds.low, bounds.high));
            }
        }
    }
    double* to = sweep.points + cell.firstPoint + at;
    for (int q = 0; q < cell.nFacePoints; ++q)
    {
        storeOne(any(varies) ? mean + theta * value[q][0] : mean,
                 to + records.pointStride() * lanes * q, records.pointStride());
    }
    for (int i = 0; sweep.survey && i < cell.nCells; ++i)
    {
        Range& seen = sweep.survey->tracers[k];
        seen = {std::min(seen.low, mean[i]), std::max(seen.high, mean[i])};
    }
}

} // namespace rhd
