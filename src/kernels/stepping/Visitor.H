// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A cell of one level, as a stage of another level sees it. The state is the
// one that the same stage would give the cell with the reader's step, to
// O(dt^3). It is made from the cell's own stages, so nothing is kept between
// steps:
//
// - If both steps start together, their stages go in turn. The cell's first
//   stage gives u', and the present one u''.
// - Otherwise the cell's step is the longer, and is done. Its first stage gives
//   u', and its result u''.

#include "kernels/reconstruction/Records.H"
#include "kernels/stepping/RungeKutta.H"
#include "kernels/stepping/Ticks.H"

namespace rhd
{

//- u[0] + first (u[1] - u[0]) + second (u[stage] - u[0])
struct StageBlend
{
    int stage;
    double first, second;

    //- From 0 to 1, in place of `second` and with no `first`: an admissible
    //  state near by
    double anchor;

    static StageBlend of(const RungeKutta& method, const Ticks& ticks, int home,
                         int reader, int readerStage);
};

//- Blend a cell's records u[0], u[1] and u[stage], as far as the result stays
//  admissible and its tracers in bounds. `coldness` is its share of heat
//  stages.
void blendStages(const Records& records, const StageBlend& blend,
                 const double* const* u, double coldness,
                 const Range* tracerBounds, double* result);

} // namespace rhd
