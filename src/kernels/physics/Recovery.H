// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Root finders for the pressure equation. A lane stops when it has converged,
// so its result does not depend on the other lanes of its pack.

#include "kernels/physics/PressureEquation.H"
#include "kernels/physics/RecoveryMethod.H"

namespace rhd
{

//- Bisect on the active lanes, to the last digit of p
template<class Equation, class T>
void bisect(const Equation& f, MaskOf<T> active, T& p)
{
    T low = 0.0;
    T high = f.upperBound();
    while (any(active))
    {
        const T middle = 0.5 * (low + high);
        p = select(active, middle, p);
        active = active && middle > low && middle < high;
        const MaskOf<T> above = f.residual(middle) > 0.0;
        high = select(above, middle, high);
        low = select(above, low, middle);
    }
}

//- The paper's p <- p - (gamma - 1) Phi(p). Returns the lanes that are still
//  open: the rate tends to 1 in a hot, fast gas with gamma near 2.
template<class T>
MaskOf<T> iterateFixedPoint(const PressureEquation<IdealGas, T>& f,
                            MaskOf<T> active, T& p)
{
    constexpr int maxIterations = 400;
    p = select<T>(active, 0.5 * f.upperBound(), p);
    for (int i = 0; i < maxIterations && any(active); ++i)
    {
        const T step = f.residual(p) / (1.0 + p);

        // The exact iterate is positive; a rounded one need not be
        p = select(active, larger<T>(p - step, 1e-8 * p), p);
        active = active && abs(step) > 4 * ulp * p;
    }
    return active;
}

//- Newton's method on N equations side by side, which hides the latency of
//  their divisions. Bisection finishes any lane that it leaves open.
template<int N, class Equation, class T>
RHD_INLINE void iterateNewton(const Equation* f, T* p)
{
    constexpr int maxIterations = 24;
    MaskOf<T> active[N];
#pragma GCC unroll 8
    for (int k = 0; k < N; ++k)
    {
        p[k] = f[k].newtonStart();
        active[k] = MaskOf<T>(true);
    }
    for (int i = 0; i < maxIterations; ++i)
    {
        // Short loops, so that the core sees several equations at once
        T step[N];
#pragma GCC unroll 8
        for (int k = 0; k < N; ++k)
        {
            step[k] = f[k].root(p[k]);
        }
#pragma GCC unroll 8
        for (int k = 0; k < N; ++k)
        {
            step[k] = f[k].newtonStep(p[k], step[k]);
        }
        MaskOf<T> open(false);
#pragma GCC unroll 8
        for (int k = 0; k < N; ++k)
        {
            p[k] =
                select(active[k], larger<T>(p[k] - step[k], 1e-8 * p[k]), p[k]);
            active[k] = active[k] && abs(step[k]) > Equation::tolerance * p[k];
            open = open || active[k];
        }
        if (!any(open))
        {
            return;
        }
    }
    for (int k = 0; k < N; ++k)
    {
        bisect(f[k], active[k], p[k]);
    }
}

//- The paper's three algorithms. Only bisection applies to every gas.
template<class Law, class T>
void iterateLinearly(const PressureEquation<Law, T>& f, RecoveryMethod method,
                     T& p)
{
    MaskOf<T> open(true);
    p = 0.0;
    if constexpr (std::is_same_v<Law, IdealGas>)
    {
        if (method == RecoveryMethod::fixedPoint)
        {
            open = iterateFixedPoint(f, open, p);
        }
        else if (method == RecoveryMethod::hybrid)
        {
            const MaskOf<T> quick = f.contraction() < 0.5;
            open = iterateFixedPoint(f, quick, p) || !quick;
        }
    }
    bisect(f, open, p);
}

//- Complete N admissible states
template<int N, class Law, class T>
RHD_INLINE void recover(const Law& law, RecoveryMethod method, Thermo<T>* t)
{
    PressureEquation<Law, T> f[N];
    T p[N];
    for (int k = 0; k < N; ++k)
    {
        f[k].set(law, t[k]);
    }
    if (method == RecoveryMethod::Newton)
    {
        iterateNewton<N>(f, p);
    }
    else
    {
        for (int k = 0; k < N; ++k)
        {
            iterateLinearly(f[k], method, p[k]);
        }
    }
    for (int k = 0; k < N; ++k)
    {
        f[k].finish(p[k], t[k]);
    }
}

} // namespace rhd
