// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What a kernel needs in order to run on double and on SIMD packs alike.

#include <cmath>
#include <limits>
#include <type_traits>

#define RHD_INLINE [[gnu::always_inline]] inline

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

template<class T>
RHD_INLINE T smaller(const T& a, const T& b)
{
    return select(a < b, a, b);
}

template<class T>
RHD_INLINE T larger(const T& a, const T& b)
{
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
