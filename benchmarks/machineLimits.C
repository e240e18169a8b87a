// SPDX-License-Identifier: GPL-3.0-or-later

// The most that one core can do with the solver's packs, as rows of a table.

#include "kernels/simd/Arena.H"
#include "kernels/simd/Pack.H"

#include <algorithm>
#include <chrono>
#include <cstdio>

namespace
{

using rhd::Pack;

// The compiler may assume nothing about these
volatile double source = 0.75;
volatile double sink;

//- The least time of several calls, in nanoseconds
template<class Work>
double quickest(const Work& work)
{
    using clock = std::chrono::steady_clock;
    double least = HUGE_VAL;
    for (int repeat = 0; repeat < 7; ++repeat)
    {
        const auto start = clock::now();
        work();
        const std::chrono::duration<double, std::nano> time =
            clock::now() - start;
        least = std::min(least, time.count());
    }
    return least;
}

//- Enough independent chains that only the core's throughput limits them
template<class Operation>
void timeOperation(const char* name, const Operation& operation)
{
    constexpr int nChains = 12;
    constexpr int length = 1000000;
    const double time = quickest(
        [&]
        {
            const Pack a = double(source);
            Pack x[nChains];
            for (Pack& each : x)
            {
                each = 1 + source;
            }
            for (int i = 0; i < length; ++i)
            {
#pragma GCC unroll 12
                for (Pack& each : x)
                {
                    each = operation(each, a);
                }
            }
            for (const Pack& each : x)
            {
                sink = reduce(each);
            }
        });
    std::printf("| %s of %d doubles | %.3f ns |\n", name, rhd::lanes,
                time / nChains / length);
}

void timeMemory()
{
    constexpr std::size_t bytes = std::size_t(1) << 29;
    constexpr std::size_t n = bytes / sizeof(Pack);
    constexpr std::size_t nSums = 4;
    rhd::Arena arena;
    const Pack* data = arena.take<Pack>(n);
    const double time = quickest(
        [&]
        {
            Pack sum[nSums] = {};
            for (std::size_t i = 0; i < n; i += nSums)
            {
                for (std::size_t k = 0; k < nSums; ++k)
                {
                    sum[k] += data[i + k];
                }
            }
            sink = reduce(sum[0] + sum[1] + sum[2] + sum[3]);
        });
    std::printf("| Reading memory | %.0f GB/s |\n", double(bytes) / time);
}

} // namespace

int main()
{
    timeOperation("Multiply-add",
                  [](const Pack& x, const Pack& a) { return a * x + a; });
    timeOperation("Division",
                  [](const Pack& x, const Pack& a) { return a / x; });
    timeOperation("Square root",
                  [](const Pack& x, const Pack& a) { return sqrt(x + a); });
    timeMemory();
}
