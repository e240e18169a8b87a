// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// g = E - |n|, where n = (D, m), is concave. Two states at different velocities
// thus have an average that is hotter than both, and an extrapolation that is
// colder. This measures by how much.

#include "kernels/physics/State.H"

namespace rhd
{

template<int NM, class T>
class Bend
{
    //- n/|n| of the reference state, in the order of a state
    T unit_[iM + NM];

    T size_, inverse_;

    RHD_INLINE T along(const T* U) const
    {
        return unit_[iD] * U[iD] + dot<NM>(unit_ + iM, U + iM);
    }

    //- The square of what n has across the reference's, over that of the latter
    RHD_INLINE T acrossSqr(const T* U) const
    {
        const T parallel = along(U);
        T sum = square((U[iD] - parallel * unit_[iD]) * inverse_);
        for (int v = iM; v < iM + NM; ++v)
        {
            sum += square((U[v] - parallel * unit_[v]) * inverse_);
        }
        return sum;
    }

public:
    RHD_INLINE explicit Bend(const T* reference)
        : size_(sqrt(square(reference[iD])
                     + dot<NM>(reference + iM, reference + iM))),
          inverse_(1.0 / size_)
    {
        for (int v = 0; v < iM + NM; ++v)
        {
            unit_[v] = reference[v] * inverse_;
        }
    }

    //- |n| of the reference
    RHD_INLINE const T& size() const { return size_; }

    //- How far g of U lies below its tangent at the reference, without
    //  cancellation
    RHD_INLINE T of(const T* U) const
    {
        const T parallel = along(U) * inverse_;
        const T across = acrossSqr(U);
        const T length = sqrt(parallel * parallel + across);
        return size_
               * select<T>(parallel > 0.0,
                           across / (length + abs(parallel) + 1e-290),
                           length - parallel);
    }

    //- The same for the reference plus a small change
    RHD_INLINE T ofChange(const T* dU) const
    {
        return 0.5 * size_ * acrossSqr(dU);
    }
};

} // namespace rhd
