// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/stepping/Visitor.H"
#include "kernels/stepping/Shares.H"

namespace rhd
{

StageBlend StageBlend::of(const RungeKutta& method, const Ticks& ticks,
                          int home, int reader, int readerStage)
{
    // In the cell's own steps
    const auto length = double(ticks.lengthOf(home));
    const double step = double(ticks.lengthOf(reader)) / length;
    const double start = double(ticks.now % ticks.lengthOf(home)) / length;

    const double time = method.timeOf(readerStage);
    const double toFirst = 1 / method.timeOf(1);
    if (start == 0)
    {
        return {readerStage, (step - step * step) * time * toFirst, step * step,
                std::min(step, 1.0)};
    }
    const double reached = start + step * time;
    const double ofResult = start * (start + 2 * step * time)
                            + 2 * step * step * method.bendOf(readerStage);
    return {int(method.stages.size()), (reached - ofResult) * toFirst, ofResult,
            reached};
}

namespace
{

//- Move a result's tracers towards the anchor's until they are in bounds
template<class Anchor>
void boundTracers(const Records& records, const Anchor& anchor,
                  const Range* bounds, double* result)
{
    const int first = records.nVariables();
    const auto safe = [&](int k) { return anchor(first + k) / anchor(iD); };
    double share = 1;
    for (int k = 0; k < records.nTracers; ++k)
    {
        share = std::min(share,
                         tracerShare(safe(k),
                                     result[first + k] / result[iD] - safe(k),
                                     bounds[k]));
    }
    for (int k = 0; share < 1 && k < records.nTracers; ++k)
    {
        result[first + k] =
            share * result[first + k] + (1 - share) * result[iD] * safe(k);
    }
}

} // namespace

void blendStages(const Records& records, const StageBlend& blend,
                 const double* const* u, double coldness,
                 const Range* tracerBounds, double* result)
{
    if (blend.first == 0 && (blend.stage == 0 || blend.second == 1))
    {
        std::copy_n(u[2], records.iShock(), result);
        return;
    }
    const auto mix = [&](double start, double first, double second)
    {
        return start
               + (blend.first * (first - start)
                  + blend.second * (second - start));
    };
    const auto anchor = [&](int v)
    { return u[0][v] + blend.anchor * (u[2][v] - u[0][v]); };
    for (int v = 0; v < records.iShock(); ++v)
    {
        result[v] = mix(u[0][v], u[1][v], u[2][v]);
    }
    if (coldness > 0)
    {
        const auto g = [&](const double* record)
        { return thermalMargin<3>(gasOf(records, record).data()); };
        result[iE] += coldness * (mix(g(u[0]), g(u[1]), g(u[2])) - g(result));
    }

    Gas safe{};
    for (int v = 0; v < records.nVariables(); ++v)
    {
        safe[v] = anchor(v);
    }
    const double share = safeShare(safe, gasOf(records, result));
    for (int v = 0; share < 1 && v < records.iShock(); ++v)
    {
        result[v] = anchor(v) + share * (result[v] - anchor(v));
    }
    boundTracers(records, anchor, tracerBounds, result);
}

} // namespace rhd
