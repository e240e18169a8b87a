// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/simd/Pack.H"
#include "kernels/physics/EquationOfState.H"
#include "kernels/physics/Recovery.H"

#include <algorithm>

namespace rhd
{

double EquationOfState::eta(double theta) const
{
    return std::visit([=](const auto& law) { return law.eta(theta); }, law_);
}

double EquationOfState::soundSpeedSqr(double theta) const
{
    const double excess = eta(theta);
    const double slope = std::visit(
        [=](const auto& law) { return law.temperature(excess).slope; }, law_);
    return theta / ((1 + excess) * (1 - slope));
}

double EquationOfState::entropy(double rho, double theta) const
{
    return std::visit([=](const auto& law) { return law.entropy(rho, theta); },
                      law_);
}

template<class T>
T EquationOfState::softening(const T& theta) const
{
    // Of theta. A central difference is then good to eight digits.
    constexpr double nudge = 1e-4;

    const auto ofLaw = [&](const auto& law)
    {
        const auto slopeAt = [&](double factor)
        { return law.temperature(law.eta(T(factor * theta))).slope; };
        const T low = slopeAt(1 - nudge), high = slopeAt(1 + nudge);
        const T slope = 0.5 * (low + high);
        return larger<T>((low - high) / (2 * nudge * slope * (1.0 - slope)),
                         0.0);
    };
    return std::visit(ofLaw, law_);
}

template double EquationOfState::softening(const double&) const;
template Pack EquationOfState::softening(const Pack&) const;

//- One compiled copy serves every state, so that a state's rounding cannot
//  depend on its place in a sweep
template<int N, class Law, class T>
[[gnu::noinline]] static void
recoverBatch(const Law& law, RecoveryMethod method, Thermo<T>* states)
{
    recover<N>(law, method, states);
}

template<class T>
void EquationOfState::recover(Thermo<T>* states, int n) const
{
    constexpr int batch = std::is_floating_point_v<T> ? 1 : packsAtOnce;
    const auto sweep = [&](const auto& law)
    {
        for (; n >= batch; n -= batch, states += batch)
        {
            recoverBatch<batch>(law, method_, states);
        }
        if (n > 0)
        {
            Thermo<T> rest[batch];
            std::fill(std::copy_n(states, n, rest), rest + batch, *states);
            recoverBatch<batch>(law, method_, rest);
            std::copy_n(rest, n, states);
        }
    };
    std::visit(sweep, law_);
}

template void EquationOfState::recover(Thermo<double>*, int) const;
template void EquationOfState::recover(Thermo<Pack>*, int) const;

} // namespace rhd
