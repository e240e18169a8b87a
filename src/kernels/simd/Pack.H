// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A pack holds one double for each of several cells or faces. Between sweeps,
// data lie in records (one per cell, point or face) made of groups of four
// doubles, because transposing whole groups is much faster than a gather.

#include "kernels/simd/Number.H"

// GCC 12 warns of the undefined vectors in its own AVX-512 headers
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif

#include <cstddef>
#include <cstdint>
#include <experimental/simd>

namespace rhd
{

using Pack = std::experimental::native_simd<double>;
using Mask = Pack::mask_type;

constexpr int lanes = Pack::size();
constexpr int groupSize = 4;
constexpr std::size_t cacheLine = 64;

//- How many running sums a loop can keep in registers, beside its operands
constexpr int nAccumulators = lanes == 8 ? 25 : 12;

//- The position of a record in its array, in doubles
using Offset = std::uint32_t;

//- One record for each lane
struct Offsets
{
    Offset lane[lanes];
};

//- The room that n doubles take in whole groups
constexpr int padded(int n)
{
    return (n + groupSize - 1) / groupSize * groupSize;
}

//- Ask for memory that will be read soon. The sweeps alternate between reading
//  and computing too slowly for the hardware to foresee it.
RHD_INLINE void prefetch(const void* start, std::size_t from, std::size_t to)
{

    for (std::size_t at = from; at < to; at += cacheLine)
    {
        __builtin_prefetch(static_cast<const char*>(start) + at);
    }
}

//- Load one group from each lane's record
RHD_INLINE void gatherGroup(const double* base, const Offsets& at, Pack* out)
{
#if defined(__AVX512F__)
    const auto pair = [&](int a, int b)
    {
        return _mm512_insertf64x4(
            _mm512_castpd256_pd512(_mm256_loadu_pd(base + at.lane[a])),
            _mm256_loadu_pd(base + at.lane[b]), 1);
    };
    const __m512d a = pair(0, 2), b = pair(1, 3);
    const __m512d c = pair(4, 6), d = pair(5, 7);
    const __m512d evenLow = _mm512_unpacklo_pd(a, b);
    const __m512d oddLow = _mm512_unpackhi_pd(a, b);
    const __m512d evenHigh = _mm512_unpacklo_pd(c, d);
    const __m512d oddHigh = _mm512_unpackhi_pd(c, d);
    out[0] = Pack(_mm512_shuffle_f64x2(evenLow, evenHigh, 0x88));
    out[1] = Pack(_mm512_shuffle_f64x2(oddLow, oddHigh, 0x88));
    out[2] = Pack(_mm512_shuffle_f64x2(evenLow, evenHigh, 0xdd));
    out[3] = Pack(_mm512_shuffle_f64x2(oddLow, oddHigh, 0xdd));
#elif defined(__AVX__)
    for (int half = 0; half < groupSize; half += 2)
    {
        const double* from = base + half;
        const __m256d a =
            _mm256_loadu2_m128d(from + at.lane[2], from + at.lane[0]);
        const __m256d b =
            _mm256_loadu2_m128d(from + at.lane[3], from + at.lane[1]);
        out[half] = Pack(_mm256_unpacklo_pd(a, b));
        out[half + 1] = Pack(_mm256_unpackhi_pd(a, b));
    }
#else
    for (int v = 0; v < groupSize; ++v)
    {
        out[v] = Pack([&](auto i) { return base[at.lane[i] + v]; });
    }
#endif
}

//- Store one group in each of a run of records, `stride` doubles apart
RHD_INLINE void storeGroup(const Pack* in, double* base, std::size_t stride)
{
#if defined(__AVX512F__)
    const auto v = [&](int i) { return static_cast<__m512d>(in[i]); };
    const auto store = [&](int a, int b, __m512d x)
    {
        _mm256_storeu_pd(base + a * stride, _mm512_castpd512_pd256(x));
        _mm256_storeu_pd(base + b * stride, _mm512_extractf64x4_pd(x, 1));
    };
    const __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
    const __m512i high = _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15);
    const __m512d even01 = _mm512_unpacklo_pd(v(0), v(1));
    const __m512d odd01 = _mm512_unpackhi_pd(v(0), v(1));
    const __m512d even23 = _mm512_unpacklo_pd(v(2), v(3));
    const __m512d odd23 = _mm512_unpackhi_pd(v(2), v(3));
    store(0, 2, _mm512_permutex2var_pd(even01, low, even23));
    store(1, 3, _mm512_permutex2var_pd(odd01, low, odd23));
    store(4, 6, _mm512_permutex2var_pd(even01, high, even23));
    store(5, 7, _mm512_permutex2var_pd(odd01, high, odd23));
#elif defined(__AVX__)
    for (int half = 0; half < groupSize; half += 2)
    {
        const auto a = static_cast<__m256d>(in[half]);
        const auto b = static_cast<__m256d>(in[half + 1]);
        double* to = base + half;
        _mm256_storeu2_m128d(to + 2 * stride, to, _mm256_unpacklo_pd(a, b));
        _mm256_storeu2_m128d(to + 3 * stride, to + stride,
                             _mm256_unpackhi_pd(a, b));
    }
#else
    for (int i = 0; i < lanes; ++i)
    {
        for (int v = 0; v < groupSize; ++v)
        {
            base[i * stride + v] = in[v][i];
        }
    }
#endif
}

//- Load the first N doubles of each lane's record
template<int N>
RHD_INLINE void gather(const double* base, const Offsets& at, Pack* out)
{
    for (int first = 0; first < N; first += groupSize)
    {
        Pack group[groupSize];
        gatherGroup(base + first, at, group);
        for (int v = 0; v < groupSize && first + v < N; ++v)
        {
            out[first + v] = group[v];
        }
    }
}

//- Store N doubles, and zeros to the end of their group, in a run of records
template<int N>
RHD_INLINE void store(const Pack* in, double* base, std::size_t stride)
{
    for (int first = 0; first < N; first += groupSize)
    {
        Pack group[groupSize];
        for (int v = 0; v < groupSize; ++v)
        {
            group[v] = first + v < N ? in[first + v] : Pack(0.0);
        }
        storeGroup(group, base + first, stride);
    }
}

//- Load the first N doubles of a run of records
template<int N>
RHD_INLINE void load(const double* base, std::size_t stride, Pack* out)
{
    Offsets at;
    for (int i = 0; i < lanes; ++i)
    {
        at.lane[i] = i * stride;
    }
    gather<N>(base, at, out);
}

//- Load one double from each lane's record
RHD_INLINE Pack gatherOne(const double* base, const Offsets& at)
{
    return Pack([&](auto i) { return base[at.lane[i]]; });
}

RHD_INLINE Pack loadOne(const double* base, std::size_t stride)
{
    return Pack([&](auto i) { return base[i * stride]; });
}

RHD_INLINE void storeOne(const Pack& in, double* base, std::size_t stride)
{
    for (int i = 0; i < lanes; ++i)
    {
        base[i * stride] = in[i];
    }
}

} // namespace rhd
