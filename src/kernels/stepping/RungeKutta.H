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

    //- The increment of the state that stage i starts from, in a step of 1, if
    //  each stage j finds rate(j). With i past the last stage, of the result.
    template<class Rate>
    double integral(int i, const Rate& rate) const
    {
        double upTo[maxStages + 1] = {};
        for (int j = 0; j < i; ++j)
        {
            upTo[j + 1] = increment(j, upTo, rate(j));
        }
        return upTo[i];
    }

    //- That state is u + timeOf(i) dt u' + bendOf(i) dt^2 u'' + O(dt^3)
    double timeOf(int i) const
    {
        return integral(i, [](int) { return 1.0; });
    }

    double bendOf(int i) const
    {
        return integral(i, [this](int j) { return timeOf(j); });
    }

    //- The weight of stage i's rate in the result
    double weightOf(int i) const
    {
        return integral(int(stages.size()),
                        [=](int j) { return double(j == i); });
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
