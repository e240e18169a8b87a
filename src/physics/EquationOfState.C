// SPDX-License-Identifier: GPL-3.0-or-later

#include "simd/Pack.H"
#include "physics/EquationOfState.H"
#include "physics/Recovery.H"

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
void EquationOfState::recover(Thermo<T>* states, int n) const
{
    const auto sweep = [&](const auto& law)
    {
        constexpr int batch = 4;
        int i = 0;
        if constexpr (!std::is_floating_point_v<T>)
        {
            for (; i + batch <= n; i += batch)
            {
                rhd::recover<batch>(law, method_, states + i);
            }
        }
        for (; i < n; ++i)
        {
            rhd::recover<1>(law, method_, states + i);
        }
    };
    std::visit(sweep, law_);
}

template void EquationOfState::recover(Thermo<double>*, int) const;
template void EquationOfState::recover(Thermo<Pack>*, int) const;

} // namespace rhd
