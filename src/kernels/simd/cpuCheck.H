// SPDX-License-Identifier: GPL-3.0-or-later
//
// Stops a program, with a plain message, on a CPU that lacks instructions it
// was compiled for. Include it in the file that holds main(), and never in a
// library: only an executable may have a .preinit_array.
// It also tells when the CPU could do more than the build asks of it.

#pragma once

#include <string>

namespace rhd::cpuCheck
{

//- Lines for the log if this CPU has wider vectors than the build uses
inline std::string unusedWidth()
{
    std::string widest;
#if defined(__x86_64__) && !defined(__AVX__)
    if (__builtin_cpu_supports("avx"))
    {
        widest = "4 cells to a pack (AVX)";
    }
#endif
#if defined(__x86_64__) && !defined(__AVX512F__)
    if (__builtin_cpu_supports("avx512f"))
    {
        widest = "8 cells to a pack (AVX-512)";
    }
#endif
    if (widest.empty())
    {
        return {};
    }
    return "This CPU has wider vectors than the build uses: it could take "
           + widest
           + ".\n    To use them, run ./Allwmake on such a CPU, with "
             "RHD_ARCH_FLAGS unset.\n";
}

} // namespace rhd::cpuCheck

#if defined(__x86_64__) && defined(__ELF__)

#include <unistd.h>

// This code must itself run on any x86-64, so it is compiled for the baseline
// and calls no inline function, which would have the build's instruction set.
#define RHD_BASELINE __attribute__((target("arch=x86-64,no-sse3")))

// An instruction set's macro expands to 1 when the compiler may use that set.
#define RHD_SPELLING(text) #text
#define RHD_FEATURE(macro, name)                                               \
    {                                                                          \
        " " name, RHD_SPELLING(macro)[0] == '1',                               \
            static_cast<bool>(__builtin_cpu_supports(name))                    \
    }

namespace rhd::cpuCheck
{

struct Feature
{
    const char* name;
    bool needed;
    bool present;
};

// The C++ streams do not exist yet when this runs.
RHD_BASELINE static void say(const char* text)
{
    [[maybe_unused]] const auto written =
        ::write(STDERR_FILENO, text, __builtin_strlen(text));
}

RHD_BASELINE static void run(int argc, char** argv, char** /*environment*/)
{
    __builtin_cpu_init();
    const Feature features[] = {
        RHD_FEATURE(__SSE3__, "sse3"),
        RHD_FEATURE(__SSSE3__, "ssse3"),
        RHD_FEATURE(__SSE4_1__, "sse4.1"),
        RHD_FEATURE(__SSE4_2__, "sse4.2"),
        RHD_FEATURE(__POPCNT__, "popcnt"),
        RHD_FEATURE(__AVX__, "avx"),
        RHD_FEATURE(__AVX2__, "avx2"),
        RHD_FEATURE(__FMA__, "fma"),
        RHD_FEATURE(__FMA4__, "fma4"),
        RHD_FEATURE(__BMI__, "bmi"),
        RHD_FEATURE(__BMI2__, "bmi2"),
        RHD_FEATURE(__GFNI__, "gfni"),
        RHD_FEATURE(__AVX512F__, "avx512f"),
        RHD_FEATURE(__AVX512VL__, "avx512vl"),
        RHD_FEATURE(__AVX512BW__, "avx512bw"),
        RHD_FEATURE(__AVX512DQ__, "avx512dq"),
        RHD_FEATURE(__AVX512CD__, "avx512cd"),
        RHD_FEATURE(__AVX512IFMA__, "avx512ifma"),
        RHD_FEATURE(__AVX512VBMI__, "avx512vbmi"),
        RHD_FEATURE(__AVX512VBMI2__, "avx512vbmi2"),
        RHD_FEATURE(__AVX512VNNI__, "avx512vnni"),
        RHD_FEATURE(__AVX512BITALG__, "avx512bitalg"),
        RHD_FEATURE(__AVX512VPOPCNTDQ__, "avx512vpopcntdq"),
    };

    bool lacking = false;
    for (const Feature& feature : features)
    {
        if (!feature.needed || feature.present)
        {
            continue;
        }
        if (!lacking)
        {
            say(argc > 0 ? argv[0] : "This program");
            say(" was built for instructions that this CPU lacks:");
            lacking = true;
        }
        say(feature.name);
    }
    if (lacking)
    {
        say("\nRun ./Allwmake again on this machine, or build for the oldest "
            "CPU you use, such as\n"
            "    RHD_ARCH_FLAGS=-march=x86-64-v3 ./Allwmake    (AVX2)\n"
            "    RHD_ARCH_FLAGS=-march=x86-64 ./Allwmake       (any x86-64)\n");
        ::_exit(1);
    }
}

// The loader runs this before the initialisers of every shared library.
__attribute__((section(".preinit_array"), used)) static auto* const entry = run;

} // namespace rhd::cpuCheck

#undef RHD_FEATURE
#undef RHD_SPELLING
#undef RHD_BASELINE

#endif
