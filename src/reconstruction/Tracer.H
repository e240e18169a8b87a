// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "reconstruction/Polynomial.H"
#include "reconstruction/Scratch.H"
#include "limiters/PCP.H"

namespace rhd
{

//- Tracer k at the face points. What is reconstructed is D (s - mean s), so a
//  uniform tracer stays uniform whatever D does.
template<int Dim, int Degree>
void reconstructTracer(ReconstructionSweep& sweep, int pack, int k,
                       const Pack* pointD)
{
    const CellPack& cell = sweep.cells[pack];
    const Records& records = sweep.records;
    const int at = records.nVariables() + k;
    const Range bounds = sweep.tracerBounds[k];
    const std::size_t stride = records.stateStride();
    const double* own = sweep.states + stride * lanes * pack;
    const Pack D = loadOne(own + iD, stride);
    const Pack mean = loadOne(own + at, stride) / D;
    const int n = cell.nFacePoints + cell.nSourcePoints;

    auto* value = scratchRows<1, 0>(n + 1);
    std::fill_n(value[0], n + 1, Pack(0.0));
    Pack theta = 1.0;
    if constexpr (Degree > 0)
    {
        const int nRows = CandidateRows<Dim, Degree>::count(cell.nLinear);
        auto* rows = scratchRows<1, 1>(nRows + cell.nLinear);
        const auto difference = [&](const Offsets& members, Pack* d)
        {
            *d = gatherOne(sweep.states + at, members)
                 - mean * gatherOne(sweep.states + iD, members);
        };
        fit<nCoefficients(Dim, Degree)>(*cell.stencils, difference, rows);
        fitFallbacks<Dim, Degree>(cell, difference, rows);
        const Pack epsilon = cell.scalars[iRelativeSizeSqr]
                             * square(D * (bounds.high - bounds.low));
        blend<Dim, Degree, false, false, 1, Pack>(
            rows, &epsilon,
            {cell.nLinear, cell.gamma, cell.scalars[iInvGammaSum],
             cell.scalars[iSuspicion], nullptr, nullptr},
            rows + nRows, rows);
        evaluate<Dim, Degree>(cell, n, rows, value);
        for (int q = 0; q <= n; ++q)
        {
            value[q][0] /= larger<Pack>(pointD[q], limiterFraction * D);
            theta = smaller(
                theta, tracerLimit(mean, value[q][0], bounds.low, bounds.high));
        }
    }
    double* to = sweep.points + cell.firstPoint + at;
    for (int q = 0; q < cell.nFacePoints; ++q)
    {
        storeOne(mean + theta * value[q][0],
                 to + records.pointStride() * lanes * q, records.pointStride());
    }
    for (int i = 0; sweep.survey && i < cell.nCells; ++i)
    {
        Range& seen = sweep.survey->tracers[k];
        seen = {std::min(seen.low, mean[i]), std::max(seen.high, mean[i])};
    }
}

} // namespace rhd
