// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The mean of the flux over a face, less the flux of the mean state, to second
// order in the state's variation. With w = E + p, G = dp/d(rho e), a = v.dv and
// b = dD/D - dw/w, and < > for a covariance over the face, the mean pressure
// exceeds that of the mean state by P:
//
//   P (1 - cs^2 v^2) = -w [(G + cs^2)/2 <dv.dv> + (cs^2 - G) <a (b + W^2 a/2)>]
//                      + (p/2) (dln G/dln theta) <(dln theta)^2>
//
// where theta = p/rho. The fluxes of D and m then gain
//
//   D (<b dvn> - vn P/w)   and   w <dv dvn> + P (n - vn v).
//
// That of E is m, which is linear.

#include "kernels/physics/State.H"

namespace rhd
{

//- A small change of the state, in the variables of those formulas
template<int NM, class T>
struct Variation
{
    T v[NM], b;

    //- Of ln theta, times the root of the weight that it has in P
    T heat;

    RHD_INLINE Variation times(const T& factor) const
    {
        Variation result{{}, factor * b, factor * heat};
        for (int d = 0; d < NM; ++d)
        {
            result.v[d] = factor * v[d];
        }
        return result;
    }

    RHD_INLINE void add(const T& factor, const Variation& other)
    {
        for (int d = 0; d < NM; ++d)
        {
            v[d] += factor * other.v[d];
        }
        b += factor * other.b;
        heat += factor * other.heat;
    }
};

template<int NM, class T>
class FluxCurvature
{
    const Thermo<T>& t_;
    T v_[NM], vSqr_, invD_, halfWSqr_;

    //- 1/(1 - cs^2 v^2)
    T response_;

public:
    RHD_INLINE FluxCurvature(const T* U, const Thermo<T>& t) : t_(t)
    {
        for (int d = 0; d < NM; ++d)
        {
            v_[d] = U[iM + d] * t.invW;
        }
        vSqr_ = dot<NM>(v_, v_);
        const T slowness =
            larger<T>(1.0 - t.csSqr, 0.0) + t.csSqr * t.invGammaSqr;
        const T inverse = 1.0 / (t.D * t.invGammaSqr * slowness);
        invD_ = inverse * t.invGammaSqr * slowness;
        halfWSqr_ = 0.5 * inverse * t.D * slowness;
        response_ = inverse * t.D * t.invGammaSqr;
    }

    RHD_INLINE T pressureChange(const T* dU) const
    {
        const T& G = t_.grueneisen;
        return response_
               * ((G + t_.csSqr * vSqr_) * dU[iE]
                  - (G + t_.csSqr) * dot<NM>(v_, dU + iM)
                  + (t_.csSqr - G) * (t_.E + t_.p) * t_.invGammaSqr * invD_
                        * dU[iD]);
    }

    //- `softening` is -dln G/dln theta, or null if that is 0
    RHD_INLINE Variation<NM, T> variation(const T* dU, const T* softening) const
    {
        const T dp = pressureChange(dU);
        const T ofW = (dU[iE] + dp) * t_.invW;
        Variation<NM, T> change;
        for (int d = 0; d < NM; ++d)
        {
            change.v[d] = dU[iM + d] * t_.invW - v_[d] * ofW;
        }
        change.b = dU[iD] * invD_ - ofW;
        change.heat = 0.0;
        if (softening)
        {
            const T ofRho =
                dU[iD] * invD_ - 2.0 * halfWSqr_ * dot<NM>(v_, change.v);
            change.heat =
                (dp - t_.p * ofRho) * sqrt(0.5 * *softening * t_.invW / t_.p);
        }
        return change;
    }

    //- The sums over the independent variations along a face
    struct Covariances
    {
        T ofMass = 0.0, ofMomentum[NM] = {}, speedSqr = 0.0, ofDensity = 0.0,
          ofHeat = 0.0;
    };

    //- `normal` is the change's dvn
    template<bool Ideal>
    RHD_INLINE void count(const Variation<NM, T>& change, const T& normal,
                          Covariances& sums) const
    {
        const T a = dot<NM>(v_, change.v);
        sums.ofMass += change.b * normal;
        for (int d = 0; d < NM; ++d)
        {
            sums.ofMomentum[d] += change.v[d] * normal;
        }
        sums.speedSqr += dot<NM>(change.v, change.v);
        sums.ofDensity += a * (change.b + halfWSqr_ * a);
        if constexpr (!Ideal)
        {
            sums.ofHeat += change.heat * change.heat;
        }
    }

    //- What the flux gains, but for the term P n. Returns P.
    RHD_INLINE T gain(const Covariances& sums, const T& vn, T* F) const
    {
        const T& G = t_.grueneisen;
        const T pOverW = -response_
                         * (0.5 * (G + t_.csSqr) * sums.speedSqr
                            + (t_.csSqr - G) * sums.ofDensity + sums.ofHeat);
        const T carried = pOverW * vn;
        const T w = t_.E + t_.p;
        F[iD] = t_.D * (sums.ofMass - carried);
        F[iE] = 0.0;
        for (int d = 0; d < NM; ++d)
        {
            F[iM + d] = w * (sums.ofMomentum[d] - carried * v_[d]);
        }
        return w * pOverW;
    }

    RHD_INLINE const T* velocity() const { return v_; }

    //- Add the change of the flux along a vector that dU causes. Returns the
    //  velocity along it.
    template<int Dim>
    RHD_INLINE T addLinear(const T* dU, const T* along, T* F) const
    {
        const Variation<NM, T> change = variation(dU, nullptr);
        const T speed = dot<Dim>(v_, along);
        const T gained = dot<Dim>(change.v, along);
        const T dp = pressureChange(dU);
        F[iD] += speed * dU[iD] + gained * t_.D;
        F[iE] += dot<Dim>(dU + iM, along);
        for (int d = 0; d < NM; ++d)
        {
            F[iM + d] += speed * dU[iM + d] + gained * (t_.E + t_.p) * v_[d];
            F[iM + d] += d < Dim ? dp * along[d] : T(0.0);
        }
        return speed;
    }
};

} // namespace rhd
