// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/Polynomial.H"
#include "../physics/sampling.H"

#include <gtest/gtest.h>

namespace
{

using rhd::Pack;
using Polynomial = rhd::Polynomial<2, 2, 2>;
using Rows = Polynomial::Rows;

constexpr int nLinear = 4;
constexpr int nRows = Rows::count(nLinear);
constexpr double relativeSize = 0.01;

//- Whether a cell counts as smooth, and how far the blend moves its quadratic
struct Outcome
{
    bool smooth;
    double change;
};

//- Candidates with a common slope, and a spread about it. Both are amplitudes
//  of waves, and like the change are in units of the square root of epsilon.
Outcome blendWith(const sampling::Flow& flow, double slope, double spread,
                  sampling::Random& random)
{
    const sampling::Conserved U = flow.conserved();
    const Pack mean[] = {U[0], U[1], U[2], U[3]};
    rhd::Thermo<Pack> t{};
    t.set<2>(mean);
    rhd::EquationOfState(flow.law).recover(&t, 1);
    const rhd::Linearisation<2, Pack> state(mean, t, 0.0);
    const sampling::Vector direction = random.direction(2);
    const Pack n[] = {direction[0], direction[1]};
    const rhd::Characteristics<2, Pack> waves(state, n);

    const double unit = relativeSize * t.p[0];
    Polynomial::Row rows[nRows], scratch[nRows + nLinear], before[Rows::nFull];
    for (int k = 0; k < nRows; ++k)
    {
        const bool linear = k >= Rows::linear;
        for (Pack& amplitude : rows[k])
        {
            amplitude = unit * (k < 2 ? slope : spread) * random.uniform();
        }
        waves.fromWaves(rows[k], rows[k]);
        for (int v = 0; linear && v < Polynomial::NV; ++v)
        {
            rows[k][v] += rows[(k - Rows::linear) % 2][v];
        }
    }
    std::copy_n(rows[0], Rows::nFull * Polynomial::NV, before[0]);

    Pack scalars[rhd::nCellScalars] = {};
    scalars[rhd::iRelativeSizeSqr] = relativeSize * relativeSize;
    scalars[rhd::iInvGammaSum] = 25.0;
    const Pack gamma[nLinear] = {0.01, 0.01, 0.01, 0.01};
    rhd::CellPack cell{};
    cell.nLinear = nLinear;
    cell.scalars = scalars;
    cell.gamma = gamma;
    rhd::ReconstructionSweep sweep{};
    sweep.cells = &cell;
    sweep.nPacks = 1;
    rhd::Lookahead ahead(sweep, 0);

    const Polynomial polynomial{sweep, cell, mean, rows, scratch, ahead};
    Outcome outcome{polynomial.smooth(state, t)[0], 0};
    polynomial.blendPerCell(state, t, rhd::Mask(false));
    for (int k = 0; k < Rows::nFull; ++k)
    {
        for (int v = 0; v < Polynomial::NV; ++v)
        {
            rows[k][v] -= before[k][v];
        }
        waves.toWaves(rows[k], rows[k]);
        for (const Pack& amplitude : rows[k])
        {
            outcome.change =
                std::max(outcome.change, std::abs(double(amplitude[0])) / unit);
        }
    }
    return outcome;
}

TEST(Polynomial, TheBlendIsSkippedOnlyWhereItWouldChangeLittle)
{
    constexpr int nSamples = 3000;
    sampling::Random random;
    int nSmooth = 0;
    double worst[2] = {};
    for (int i = 0; i < nSamples; ++i)
    {
        const sampling::Flow flow =
            random.flow(sampling::laws()[i % 6], 2, {10, 3, 1.5});
        const double slope = random.decades(-2, 3);
        const double spread = random.decades(-3.5, 0.5);
        const Outcome outcome = blendWith(flow, slope, spread, random);
        nSmooth += outcome.smooth;
        worst[outcome.smooth] = std::max(worst[outcome.smooth], outcome.change);
    }
    std::printf("%d smooth cells change by at most %.1e\n", nSmooth, worst[1]);
    EXPECT_GT(nSmooth, nSamples / 5);
    EXPECT_LT(worst[1], 1e-4);
    EXPECT_GT(worst[0], 0.1);
}

} // namespace
