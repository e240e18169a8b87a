// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The paper's nonlinear weights. With tau the weighted mean of |beta_0 - beta|,
//
//   s = 1 + (tau/(beta + epsilon))^2     or Zhu and Qiu's 1 + tau^2/(beta +
//   epsilon) e = gamma (s - s_0)                  for each linear candidate
//
// and the blend is (s_0 main + sum e linear)/(s_0 + sum e).

#include "kernels/reconstruction/WenoSetting.H"
#include "kernels/simd/Number.H"

namespace rhd
{

//- What keeps the weights' denominators from zero
template<class T>
struct WenoGuard
{
    T epsilon;

    //- The roughness of the flattest candidate, and whether it caps epsilon
    T flattest;
    bool capped;

    //- epsilon, where the candidates' roughness differs by `jump`
    T at(const T& jump) const
    {
        // A side that is uniform to rounding keeps a jump out
        constexpr double flatRatio = 1e8;

        // The cap holds in full from a jump of 4 epsilon on
        constexpr double onset = 0.25;

        // These have no scale. They keep the squared ratios finite where a
        // field and its epsilon are zero.
        constexpr double leastShare = 1e-40;
        constexpr double least = 1e-290;

        const T cap =
            flatRatio * flattest + larger<T>(epsilon - onset * jump, 0.0);
        return (capped ? smaller(epsilon, cap) : epsilon) + leastShare * jump
               + least;
    }
};

//- Replace one field's roughness in each linear candidate by its weight.
//  Returns the main candidate's. They add up to 1.
template<int NV, class T>
T nonlinearWeights(const T& mainBeta, const WenoGuard<T>& guard,
                   const WenoSetting<T>& setting, int field, T (*linear)[NV])
{
    T tau = 0.0;
    for (int l = 0; l < setting.nLinear; ++l)
    {
        tau += setting.gamma[l] * abs(mainBeta - linear[l][field]);
    }
    tau *= setting.invGammaSum;
    const T epsilon = guard.at(tau);
    const auto boost = [&](const T& beta)
    {
        const T r = tau / (beta + epsilon);
        return setting.zhuQiu ? r * tau * setting.unitSqr[field] : r * r;
    };

    const T mainBoost = boost(mainBeta);
    T total = 1.0 + mainBoost;
    for (int l = 0; l < setting.nLinear; ++l)
    {
        T& e = linear[l][field];
        e = setting.gamma[l] * (boost(e) - mainBoost);
        total += e;
    }
    const T inverse = 1.0 / total;
    for (int l = 0; l < setting.nLinear; ++l)
    {
        linear[l][field] *= inverse;
    }
    return (1.0 + mainBoost) * inverse;
}

} // namespace rhd
