// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The tracers at the face points. In smooth flow the polynomial is that of
// D (s - mean s), so a uniform tracer stays uniform whatever D does. At a front
// it is the quadratic of s, within the neighbours' values.
//
// All tracers share every nonlinear factor. One linear map thus serves them
// all, and any of them that add up to a constant keep that sum.

#include "kernels/reconstruction/PCP.H"
#include "kernels/reconstruction/Bounds.H"
#include "kernels/reconstruction/Fit.H"
#include "kernels/reconstruction/PointValues.H"
#include "kernels/reconstruction/Roughness.H"

namespace rhd
{

template<int Dim, int Degree, int NV>
class TracerReconstruction
{
    static constexpr int nFull = nCoefficients(Dim, Degree);
    static constexpr int nQuadratic = nCoefficients(Dim, 2);
    using Column = Pack (*)[1];
    using GasRows = const Pack (*)[NV];

    ReconstructionSweep& sweep_;
    const int pack_;
    const CellPack& cell_;
    const int nTracers_, nPoints_;
    const Pack D_;
    Column differences_, rows_, values_;
    NoLookahead idle_;

    // The parts of those arrays that are tracer k's

    Column difference(int k) const { return differences_ + k * cell_.nMembers; }
    Column full(int k) const { return rows_ + k * (nFull + nQuadratic); }
    Column quadratic(int k) const
    {
        return full(k) + (Degree == 2 ? 0 : nFull);
    }
    Column value(int k) const { return values_ + k * nPoints_; }

    Pack density(int k) const
    {
        const std::size_t stride = sweep_.settings.records.stateStride();
        return loadOne(sweep_.buffers.states + stride * lanes * pack_ + NV + k,
                       stride);
    }

    //- The size of a tracer's rounding errors
    double noise(int k) const
    {
        const Range bounds = sweep_.settings.tracerBounds[k];
        return 4 * ulp * std::max(abs(bounds.low), abs(bounds.high));
    }

    //- Changes below this are not a front
    Pack negligible(int k) const
    {
        constexpr double aboveNoise = 1e9;
        const Range bounds = sweep_.settings.tracerBounds[k];
        return sqrt(cell_.scalars[iRelativeSizeSqr])
               * (bounds.high - bounds.low + aboveNoise * noise(k));
    }

    //- D (s - mean s) of each member. Returns whether any tracer varies.
    bool gatherDifferences(GasRows gasDifference)
    {
        Mask varies(false);
        for (int k = 0; k < nTracers_; ++k)
        {
            const Pack own = density(k);
            const Pack mean = own / D_;
            for (int s = 0; s < cell_.nMembers; ++s)
            {
                difference(k)[s][0] =
                    (gatherOne(sweep_.buffers.states + NV + k, cell_.members[s])
                     - own)
                    - mean * gasDifference[s][iD];
                varies = varies || difference(k)[s][0] != 0.0;
            }
        }
        return any(varies);
    }

    //- Fit the polynomials, and lower them as far as the roughest needs
    void fitAll(Lowering& lowering)
    {
        Pack& share = lowering.front;
        Pack& lowered = lowering.quadratic;
        for (int k = 0; k < nTracers_; ++k)
        {
            const ScalarGauge gauge{square<Pack>(D_ * negligible(k))};
            fitFull<Dim, Degree>(cell_, difference(k), full(k), idle_);
            if constexpr (Degree != 2)
            {
                fit<nQuadratic>(cell_.stencils[iQuadratic], difference(k),
                                quadratic(k), idle_);
            }
            if constexpr (Degree > 2)
            {
                lowered = larger(lowered, quadraticShare<Dim, Degree>(
                                              cell_, gauge, difference(k),
                                              full(k), quadratic(k)));
            }
            share = larger(
                share, givingWay(quadraticRoughness<Dim>(
                           cell_, gauge, difference(k), quadratic(k), idle_)));
        }
        if constexpr (Degree > 2)
        {
            for (int k = 0; k < nTracers_; ++k)
            {
                lowerDegree<Dim, Degree>(lowered, quadratic(k), full(k));
            }
        }
    }

    void evaluateAll(GasRows gasDeviation)
    {
        for (int k = 0; k < nTracers_; ++k)
        {
            evaluate<Dim, Degree>(cell_, full(k), value(k), idle_);
        }
        for (int q = 0; q < nPoints_; ++q)
        {
            const Pack inverse = 1.0 / densityAt(gasDeviation, q);
            for (int k = 0; k < nTracers_; ++k)
            {
                value(k)[q][0] *= inverse;
            }
        }
    }

    Pack densityAt(GasRows gasDeviation, int q) const
    {
        return larger<Pack>(D_ + gasDeviation[q][iD], limiterFraction * D_);
    }

    //- The quadratic of s at the points. Lowers each point's factor until the
    //  value is within the neighbours'.
    void evaluateFront(int k, Column front, Column factor)
    {
        // Ripples in one tracer must not flatten the others
        constexpr double slack = 1e-3;

        const Stencil& stencil = cell_.stencils[iQuadratic];
        LocalBounds bounds;
        const Pack mean = density(k) / D_;
        for (int s = 0; s < stencil.size; ++s)
        {
            const Offsets& member = cell_.members[stencil.places[s]];
            Pack& change = difference(k)[stencil.places[s]][0];
            change = gatherOne(sweep_.buffers.states + NV + k, member)
                         / gatherOne(sweep_.buffers.states + iD, member)
                     - mean;
            bounds.include(change);
        }
        fit<nQuadratic>(stencil, difference(k), quadratic(k), idle_);
        evaluate<Dim, 2>(cell_, quadratic(k), front, idle_);
        const Pack allowance = slack * negligible(k);
        for (int q = 0; q < nPoints_; ++q)
        {
            const Pack room = bounds.room(front[q][0], 1.0) + allowance;
            factor[q][0] =
                smaller(factor[q][0], fractionWithin(room, abs(front[q][0])));
        }
    }

    void blendFronts(const Pack& share)
    {
        Column fronts =
            sweep_.scratch.tracerFronts.rows<1>(nTracers_ * nPoints_);
        Column factor = sweep_.scratch.tracerFactors.rows<1>(nPoints_);
        std::fill_n(factor[0], nPoints_, Pack(1.0));
        for (int k = 0; k < nTracers_; ++k)
        {
            evaluateFront(k, fronts + k * nPoints_, factor);
        }
        for (int k = 0; k < nTracers_; ++k)
        {
            for (int q = 0; q < nPoints_; ++q)
            {
                value(k)[q][0] =
                    (1.0 - share) * value(k)[q][0]
                    + share * factor[q][0] * fronts[k * nPoints_ + q][0];
            }
        }
    }

    //- The factor that keeps every point and the remainder within the bounds
    Pack limitAll(GasRows gasDeviation) const
    {
        Pack theta = 1.0;
        for (int k = 0; k < nTracers_; ++k)
        {
            const double low = sweep_.settings.tracerBounds[k].low;
            const double high = sweep_.settings.tracerBounds[k].high;
            const Pack mean = density(k) / D_;
            LocalBounds reached;
            Pack remainder = 0.0;
            for (int q = 0; q < nPoints_; ++q)
            {
                reached.include(value(k)[q][0]);
                remainder -= cell_.shares[q] * densityAt(gasDeviation, q)
                             * value(k)[q][0];
            }
            reached.include(remainder / densityAt(gasDeviation, nPoints_));
            theta =
                smaller(theta, smaller(tracerLimit<Pack>(mean, reached.above,
                                                         low, high, noise(k)),
                                       tracerLimit<Pack>(mean, -reached.below,
                                                         low, high, noise(k))));
        }
        return theta;
    }

    //- D <ds dvn> on each face, from the gradients of the smooth polynomials
    Column correctFluxes() const
    {
        const int n = cell_.nFacePoints;
        Column found = sweep_.scratch.tracerCorrections.rows<1>(nTracers_ * n);
        const auto* drift = sweep_.scratch.drifts.rows<Dim>(n);
        for (int k = 0; k < nTracers_; ++k)
        {
            for (int q = 0; q < n; ++q)
            {
                found[k * n + q][0] = dot<Dim>(drift[q], full(k)[0]);
            }
        }
        return found;
    }

    void storeCorrections(Column corrections, const Pack& weight) const
    {
        const Records& records = sweep_.settings.records;
        const std::size_t stride = records.pointStride();
        const int n = cell_.nFacePoints;
        double* to =
            sweep_.buffers.points + cell_.firstPoint + records.iCorrection();
        for (int k = 0; k < nTracers_; ++k)
        {
            for (int q = 0; q < n; ++q)
            {
                storeOne(corrections ? weight * corrections[k * n + q][0] : 0.0,
                         to + stride * lanes * q + NV + k, stride);
            }
        }
    }

    void store(int k, bool varies, const Pack& theta) const
    {
        const std::size_t stride = sweep_.settings.records.pointStride();
        const Pack mean = density(k) / D_;

        // The shared factor lets rounding errors pass the bounds
        const Pack low =
            smaller<Pack>(mean, sweep_.settings.tracerBounds[k].low);
        const Pack high =
            larger<Pack>(mean, sweep_.settings.tracerBounds[k].high);
        double* to = sweep_.buffers.points + cell_.firstPoint + NV + k;
        const auto at = [&](int q)
        {
            const Pack s = varies ? mean + theta * value(k)[q][0] : mean;
            return smaller(larger(s, low), high);
        };
        for (int q = 0; q < cell_.nFacePoints; ++q, to += stride * lanes)
        {
            storeOne(at(q), to, stride);
        }
        std::vector<Pack>& inside = sweep_.buffers.sourceTracers;
        for (int q = cell_.nFacePoints; q < nPoints_; ++q)
        {
            inside[inside.size() - nTracers_ * (nPoints_ - q) + k] = at(q);
        }
        for (int i = 0; sweep_.survey && i < cell_.nCells; ++i)
        {
            Range& seen = sweep_.survey->tracers[k];
            seen = {std::min(seen.low, mean[i]), std::max(seen.high, mean[i])};
        }
    }

public:
    TracerReconstruction(ReconstructionSweep& sweep, int pack, const Pack& D)
        : sweep_(sweep), pack_(pack), cell_(sweep.buffers.cells[pack]),
          nTracers_(sweep.settings.records.nTracers), nPoints_(cell_.nPoints()),
          D_(D), differences_(sweep.scratch.tracerDifferences.rows<1>(
                     nTracers_ * cell_.nMembers)),
          rows_(sweep.scratch.tracerRows.rows<1>(nTracers_
                                                 * (nFull + nQuadratic))),
          values_(sweep.scratch.tracerValues.rows<1>(nTracers_ * nPoints_))
    {
    }

    //- Given the gas's reconstruction, and its lowering, which they add to. In
    //  still gas there are no differences.
    [[gnu::noinline]] void run(GasRows gasDifference, GasRows gasDeviation,
                               Lowering& lowering)
    {
        bool varies = false;
        Pack theta = 1.0;
        Column corrections = nullptr;
        if constexpr (Degree > 0)
        {
            varies = gasDifference && gatherDifferences(gasDifference);
            if (varies)
            {
                fitAll(lowering);
                evaluateAll(gasDeviation);
                corrections = cell_.spreads ? correctFluxes() : nullptr;
                if (any(lowering.front > 0.0))
                {
                    blendFronts(lowering.front);
                }
                theta = limitAll(gasDeviation);
            }
        }
        std::vector<Pack>& inside = sweep_.buffers.sourceTracers;
        inside.resize(inside.size() + nTracers_ * cell_.nSourcePoints);
        for (int k = 0; k < nTracers_; ++k)
        {
            store(k, varies, theta);
        }
        if (cell_.spreads)
        {
            storeCorrections(corrections, theta * (1.0 - lowering.front));
        }
    }
};

} // namespace rhd
