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

//- The same in whole pairs
constexpr int paired(int n)
{
    return n + n % 2;
}

//- Ask for memory that will be read soon. The sweeps alternate between reading
//  and computing too slowly for the hardware to foresee it. It goes to the
//  second cache, which can wait for several times as many lines as the first.
RHD_INLINE void prefetch(const void* start, std::size_t from, std::size_t to)
{
    for (std::size_t at = from; at < to; at += cacheLine)
    {
        __builtin_prefetch(static_cast<const char*>(start) + at, 0, 2);
    }
}

//- The same for a record. Unless it divides a cache line, it may lie in two.
RHD_INLINE void prefetchRecord(const double* record, std::size_t stride)
{
    prefetch(record, 0, 1);
    if (stride > groupSize)
    {
        prefetch(record + stride - 1, 0, 1);
    }
}

//- The same address, unknown to the compiler. In a loop, this keeps it from
//  copying more values than fit in the registers to the stack beforehand.
template<class T>
RHD_INLINE T* afresh(T* address)
{
    asm volatile("" : "+r"(address));
    return address;
}

//- Load two doubles from each lane's record
RHD_INLINE void gatherPair(const double* base, const Offsets& at, Pack* out)
{
#if defined(__AVX__)
    const auto two = [&](int i) RHD_INLINE_LAMBDA
    { return _mm256_loadu2_m128d(base + at.lane[i + 2], base + at.lane[i]); };
#endif
#if defined(__AVX512F__)
    const auto four = [&](int i) RHD_INLINE_LAMBDA {
        return _mm512_insertf64x4(_mm512_castpd256_pd512(two(i)), two(i + 4),
                                  1);
    };
    const __m512d a = four(0), b = four(1);
    out[0] = Pack(_mm512_unpacklo_pd(a, b));
    out[1] = Pack(_mm512_unpackhi_pd(a, b));
#elif defined(__AVX__)
    const __m256d a = two(0), b = two(1);
    out[0] = Pack(_mm256_unpacklo_pd(a, b));
    out[1] = Pack(_mm256_unpackhi_pd(a, b));
#else
    for (int v = 0; v < 2; ++v)
    {
        out[v] = Pack([&](auto i) { return base[at.lane[i] + v]; });
    }
#endif
}

//- Load one group from each lane's record
RHD_INLINE void gatherGroup(const double* base, const Offsets& at, Pack* out)
{
#if defined(__AVX512F__)
    const auto pair = [&](int a, int b) RHD_INLINE_LAMBDA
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
#else
    gatherPair(base, at, out);
    gatherPair(base + 2, at, out + 2);
#endif
}

//- Store two doubles in each of a run of records, `stride` doubles apart
RHD_INLINE void storePair(const Pack* in, double* base, std::size_t stride)
{
#if defined(__AVX__)
    const auto two = [&](int i, __m256d x) RHD_INLINE_LAMBDA
    { _mm256_storeu2_m128d(base + (i + 2) * stride, base + i * stride, x); };
#endif
#if defined(__AVX512F__)
    const auto four = [&](int i, __m512d x) RHD_INLINE_LAMBDA
    {
        two(i, _mm512_castpd512_pd256(x));
        two(i + 4, _mm512_extractf64x4_pd(x, 1));
    };
    four(0, _mm512_unpacklo_pd(__m512d(in[0]), __m512d(in[1])));
    four(1, _mm512_unpackhi_pd(__m512d(in[0]), __m512d(in[1])));
#elif defined(__AVX__)
    two(0, _mm256_unpacklo_pd(__m256d(in[0]), __m256d(in[1])));
    two(1, _mm256_unpackhi_pd(__m256d(in[0]), __m256d(in[1])));
#else
    for (int i = 0; i < lanes; ++i)
    {
        base[i * stride] = in[0][i];
        base[i * stride + 1] = in[1][i];
    }
#endif
}

//- The same for one group
RHD_INLINE void storeGroup(const Pack* in, double* base, std::size_t stride)
{
#if defined(__AVX512F__)
    const auto v = [&](int i) RHD_INLINE_LAMBDA
    { return static_cast<__m512d>(in[i]); };
    const auto store = [&](int a, int b, __m512d x) RHD_INLINE_LAMBDA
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
#else
    storePair(in, base, stride);
    storePair(in + 2, base + 2, stride);
#endif
}

//- Load the first N doubles of each lane's record
template<int N>
RHD_INLINE void gather(const double* base, const Offsets& at, Pack* out)
{
#pragma GCC unroll 4
    for (int first = 0; first < N; first += groupSize)
    {
        Pack group[groupSize];
        if (N - first > 2)
        {
            gatherGroup(base + first, at, group);
        }
        else
        {
            gatherPair(base + first, at, group);
        }
        for (int v = 0; v < groupSize && first + v < N; ++v)
        {
            out[first + v] = group[v];
        }
    }
}

//- Store N doubles, and a zero if N is odd, in a run of records
template<int N>
RHD_INLINE void store(const Pack* in, double* base, std::size_t stride)
{
#pragma GCC unroll 4
    for (int first = 0; first < N; first += groupSize)
    {
        Pack group[groupSize];
        for (int v = 0; v < groupSize; ++v)
        {
            group[v] = first + v < N ? in[first + v] : Pack(0.0);
        }
        if (N - first > 2)
        {
            storeGroup(group, base + first, stride);
        }
        else
        {
            storePair(group, base + first, stride);
        }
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
