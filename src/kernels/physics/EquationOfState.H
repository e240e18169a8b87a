// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/physics/GasLaws.H"
#include "kernels/physics/RecoveryMethod.H"
#include "kernels/physics/State.H"

#include <variant>

namespace rhd
{

//- A gas law and a recovery method, chosen at run time. c = 1.
class EquationOfState
{
public:
    using Law = std::variant<IdealGas, TaubMathewsGas, RyuGas>;

    explicit EquationOfState(Law law,
                             RecoveryMethod method = RecoveryMethod::Newton)
        : law_(law), method_(method)
    {
    }

    const Law& law() const { return law_; }

    //- h - 1 at theta = p/rho
    double eta(double theta) const;

    double soundSpeedSqr(double theta) const;

    double entropy(double rho, double theta) const;

    bool ideal() const { return std::holds_alternative<IdealGas>(law_); }

    //- -dln G/dln theta, where G is Thermo::grueneisen. T is double or Pack.
    template<class T>
    T softening(const T& theta) const;

    //- Packs are recovered this many at a time, so a multiple is the cheapest
    static constexpr int packsAtOnce = 8;

    //- Complete n admissible states. T is double or Pack.
    template<class T>
    void recover(Thermo<T>* states, int n) const;

private:
    Law law_;
    RecoveryMethod method_;
};

} // namespace rhd
