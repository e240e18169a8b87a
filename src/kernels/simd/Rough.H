// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Quick approximations, for first guesses and small corrections.

#include "kernels/simd/Number.H"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

namespace rhd
{

//- 1/x to four digits, where the machine has a quick way to that
template<class T>
RHD_INLINE T roughInverse(const T& x)
{
#ifdef __AVX512F__
    if constexpr (sizeof(T) == sizeof(__m512d))
    {
        return T(_mm512_maskz_rcp14_pd(0xff, static_cast<__m512d>(x)));
    }
#endif
    return 1.0 / x;
}

//- The same for the square root of x > 0
template<class T>
RHD_INLINE T roughSqrt(const T& x)
{
#ifdef __AVX512F__
    if constexpr (sizeof(T) == sizeof(__m512d))
    {
        return x * T(_mm512_maskz_rsqrt14_pd(0xff, static_cast<__m512d>(x)));
    }
#endif
    return sqrt(x);
}

} // namespace rhd
