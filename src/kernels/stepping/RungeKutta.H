// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Strong-stability-preserving Runge-Kutta methods, written for increments:
//
//   u[i+1] = u[0] + sum_j alpha[j] (u[j] - u[0]) + beta dt L(u[i])
//
// A steady state then stays exact, and no rounding of the coefficients can
// leak mass.

#include <string>
#include <vector>

namespace rhd
{

constexpr int maxStages = 5;

struct Stage
{
    //- By earlier stage; alpha[0] is unused
    double alpha[maxStages];

    double beta;

    //- The multiple of the last stage's beta dt L that alpha brings in. Without
    //  it, the earlier stages are a convex combination.
    double reuse = 0;
};

struct RungeKutta
{
    std::string name;
    std::vector<Stage> stages;

    //- The increment after stage i, from the earlier increments and dt L
    double increment(int i, const double* earlier, double dtL) const
    {
        double sum = stages[i].beta * dtL;
        for (int j = 1; j <= i; ++j)
        {
            sum += stages[i].alpha[j] * earlier[j];
        }
        return sum;
    }
};

inline std::vector<RungeKutta> rungeKuttaMethods()
{
    // Spiteri and Ruuth's last stage also uses L(u[3]). It is eliminated
    // through the stage before.
    constexpr double alpha43 = 0.821920045606868;
    constexpr double beta43 = 0.544974750228521;
    constexpr double ratio = 0.063692468666290 / beta43;
    return {
        {"Euler", {{{}, 1}}},
        {"SSPRK2", {{{}, 1}, {{0, 0.5}, 0.5}}},
        {"SSPRK3", {{{}, 1}, {{0, 0.25}, 0.25}, {{0, 0, 2.0 / 3}, 2.0 / 3}}},
        {"SSPRK43",
         {{{}, 0.5},
          {{0, 1}, 0.5},
          {{0, 0, 1.0 / 3}, 1.0 / 6},
          {{0, 0, 0, 1}, 0.5}}},
        {"SSPRK54",
         {{{}, 0.391752226571890},
          {{0, 0.555629506348765}, 0.368410593050371},
          {{0, 0, 0.379898148511597}, 0.251891774271694},
          {{0, 0, 0, alpha43}, beta43},
          {{0, 0, 0.517231671970585, 0.096059710526147 - ratio * alpha43,
            0.386708617503269 + ratio},
           0.226007483236906,
           ratio}}}};
}

} // namespace rhd
