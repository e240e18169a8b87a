// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What a kernel needs in order to run on double and on SIMD packs alike.

#include <cmath>
#include <limits>
#include <type_traits>

#ifdef __AVX__
#include <immintrin.h>
#endif

// Under the sanitizers, a sweep that is one function takes minutes to compile
#ifdef __SANITIZE_ADDRESS__
#define RHD_INLINE inline
#define RHD_INLINE_LAMBDA
#else
#define RHD_INLINE [[gnu::always_inline]] inline
#define RHD_INLINE_LAMBDA __attribute__((always_inline))
#endif

namespace rhd
{

using std::abs;
using std::sqrt;

//- The spacing of doubles at 1
constexpr double ulp = std::numeric_limits<double>::epsilon();

//- The result of comparing two T
template<class T>
using MaskOf = decltype(T() < T());

//- Lane by lane, a where the condition holds and b elsewhere
template<class T>
RHD_INLINE T select(const MaskOf<T>& condition, const T& a, T b)
{
    if constexpr (std::is_floating_point_v<T>)
    {
        return condition ? a : b;
    }
    else
    {
        where(condition, b) = a;
        return b;
    }
}

template<class Mask>
RHD_INLINE bool any(const Mask& condition)
{
    if constexpr (std::is_same_v<Mask, bool>)
    {
        return condition;
    }
    else
    {
        return any_of(condition);
    }
}

template<class Mask>
RHD_INLINE bool all(const Mask& condition)
{
    return !any(!condition);
}

//- a where a < b, and b elsewhere. GCC would not find the one instruction.
template<class T>
RHD_INLINE T smaller(const T& a, const T& b)
{
#if defined(__AVX512F__)
    if constexpr (sizeof(T) == sizeof(__m512d))
    {
        return T(_mm512_maskz_min_pd(0xff, __m512d(a), __m512d(b)));
    }
#elif defined(__AVX__)
    if constexpr (sizeof(T) == sizeof(__m256d))
    {
        return T(_mm256_min_pd(__m256d(a), __m256d(b)));
    }
#endif
    return select(a < b, a, b);
}

template<class T>
RHD_INLINE T larger(const T& a, const T& b)
{
#if defined(__AVX512F__)
    if constexpr (sizeof(T) == sizeof(__m512d))
    {
        return T(_mm512_maskz_max_pd(0xff, __m512d(a), __m512d(b)));
    }
#elif defined(__AVX__)
    if constexpr (sizeof(T) == sizeof(__m256d))
    {
        return T(_mm256_max_pd(__m256d(a), __m256d(b)));
    }
#endif
    return select(a > b, a, b);
}

template<class T>
RHD_INLINE T square(const T& a)
{
    return a * a;
}

//- The scalar product of the first N entries
template<int N, class T>
RHD_INLINE T dot(const T* a, const T* b)
{
    T sum = a[0] * b[0];
    for (int i = 1; i < N; ++i)
    {
        sum += a[i] * b[i];
    }
    return sum;
}

} // namespace rhd
