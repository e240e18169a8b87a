// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The equation f(p) = 0 for the pressure of an admissible state, in units of
// its E. With d = D/E, Q = 1 - d^2 - m^2, S = Q + d^2 and z = p (2 + p), the
// enthalpy is h = r/d, where r = sqrt(S + z). Every form here avoids
// cancellation but that in Q, which is the problem's own condition.
// f is negative below its one positive root and positive above it.

#include "kernels/physics/GasLaws.H"
#include "kernels/physics/State.H"
#include "kernels/simd/Rough.H"

namespace rhd
{

template<class T>
struct ScaledState
{
    T invE, d, Q, S;

    RHD_INLINE void scale(const Thermo<T>& t)
    {
        invE = 1.0 / t.E;
        d = t.D * invE;
        Q = ((t.E - t.D) * (t.E + t.D) - t.mSqr) * (invE * invE);
        S = Q + d * d;
    }

    //- r at a pressure p
    RHD_INLINE T root(const T& p) const { return sqrt(S + p * (2.0 + p)); }

    //- Store p and what follows from it for any gas. Returns p/(rho h).
    RHD_INLINE T unscale(const T& p, Thermo<T>& t) const
    {
        const T w = 1.0 + p;
        const T rSqr = S + p * (2.0 + p);
        const T inverse = 1.0 / (w * rSqr);
        const T invW = inverse * rSqr;
        t.p = p * t.E;
        t.invW = invW * invE;
        t.invGammaSqr = rSqr * invW * invW;
        return p * w * w * inverse;
    }
};

//- Any gas law: f = p (1 + p) - d r theta(h)
template<class Law, class T>
struct PressureEquation : ScaledState<T>
{
    //- A Newton step this small, relative to p, leaves only rounding error
    static constexpr double tolerance = 1e-8;

    Law law;

    RHD_INLINE void set(const Law& gas, const Thermo<T>& t)
    {
        law = gas;
        this->scale(t);
    }

    RHD_INLINE Temperature<T> temperature(const T& p, const T& r) const
    {
        return law.temperature((this->Q + p * (2.0 + p))
                               / (this->d * (r + this->d)));
    }

    RHD_INLINE T residual(const T& p) const
    {
        const T r = this->root(p);
        return p * (1.0 + p) - this->d * r * temperature(p, r).theta;
    }

    //- f/f'. For a causal gas between gamma = 4/3 and 5/3, f' > 1/2.
    RHD_INLINE T newtonStep(const T& p, const T& r) const
    {
        const Temperature<T> x = temperature(p, r);
        const T w = 1.0 + p;
        const T dTheta = this->d * x.theta;
        return r * (p * w - r * dTheta)
               / (r * (w + p) - w * (dTheta + r * x.slope));
    }

    RHD_INLINE T newtonStart() const { return T(0.0); }

    RHD_INLINE T upperBound() const { return T(1.0); }

    RHD_INLINE void finish(const T& p, Thermo<T>& t) const
    {
        const T slope = temperature(p, this->root(p)).slope;
        const T index = 1.0 / (1.0 - slope);
        t.csSqr = index * this->unscale(p, t);
        t.grueneisen = index * slope;
    }
};

//- The ideal gas: f = p (p + b) + a (d^2 z - S Q)/(d r + S), which is
//  (gamma - 1) (1 + p) times the paper's Phi
template<class T>
struct PressureEquation<IdealGas, T> : ScaledState<T>
{
    //- The error after a corrected step is the cube of that before it
    static constexpr double tolerance = 2e-6;

    double a, b;
    T ad;

    RHD_INLINE void set(const IdealGas& gas, const Thermo<T>& t)
    {
        this->scale(t);
        a = gas.gamma - 1;
        b = 2 - gas.gamma;
        ad = a * this->d;
    }

    //- a (d^2 z - S Q)
    RHD_INLINE T excess(const T& p) const
    {
        return ad * this->d * (p * (2.0 + p)) - a * this->S * this->Q;
    }

    RHD_INLINE T residual(const T& p) const
    {
        return p * (p + b) + excess(p) / (this->d * this->root(p) + this->S);
    }

    //- s = f/f', times Chebyshev's correction 1 + s f''/(2 f')
    RHD_INLINE T newtonStep(const T& p, const T& r) const
    {
        const T rSqr = r * r;
        const T sum = this->d * r + this->S;
        const T rSlope = (2.0 * p + b) * r + ad * (1.0 + p);
        const T inverse = 1.0 / (sum * rSlope * rSqr);
        const T step = r * rSqr * (p * (p + b) * sum + excess(p)) * inverse;
        const T correction =
            step * (rSqr * r - 0.5 * ad * (1.0 - this->S)) * (sum * inverse);
        return select<T>(abs(correction) < 0.5, step + step * correction, step);
    }

    //- The root of f with r replaced by its tangent in z at 0. It lies just
    //  below the true one, and tends to it in a cold gas and in a hot one.
    RHD_INLINE T newtonStart() const
    {
        const T rootS = roughSqrt<T>(this->S);
        const T sum = rootS + this->d;
        const T half = (b * rootS + ad) * sum;
        const T c = 2.0 * a * this->S * this->Q;
        return c
               * roughInverse<T>(
                   half
                   + roughSqrt<T>(half * half + (2.0 * rootS + ad) * c * sum));
    }

    //- The paper's (gamma - 1) (1 - d sqrt(S))
    RHD_INLINE T upperBound() const
    {
        const T dSqr = square(this->d);
        const T mSqr = larger<T>(1.0 - this->S, 0.0) + 4 * ulp;
        return a * (this->Q + mSqr * (1.0 + dSqr))
               / (1.0 + this->d * sqrt(this->S));
    }

    //- The bound on the fixed-point iteration's rate
    RHD_INLINE T contraction() const { return a * (1.0 - this->S); }

    RHD_INLINE void finish(const T& p, Thermo<T>& t) const
    {
        t.csSqr = (a + 1) * this->unscale(p, t);
        t.grueneisen = a;
    }
};

} // namespace rhd
