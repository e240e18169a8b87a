// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/fluxes/Flux.H"

#include "autoPtr.H"
#include "dictionary.H"
#include "runTimeSelectionTables.H"

namespace Foam
{

//- A numerical flux, selected by the entry `flux`
class rhdFlux : public rhd::Flux
{
public:
    TypeName("rhdFlux");

    declareRunTimeSelectionTable(autoPtr, rhdFlux, dictionary,
                                 (const dictionary& dict), (dict));

    //- From the `rhd` block of fvSchemes
    static autoPtr<rhdFlux> New(const dictionary& dict);
};

//- The flux of a kernel such as rhd::HLL
template<class Kernel>
class rhdKernelFlux : public rhdFlux
{
    template<int NM, class K = Kernel>
    using waves = typename K::template Waves<NM, rhd::Pack>;

    //- A kernel with `Waves` is taken in three short loops, so that the core
    //  works on several points while it waits for roots and divisions
    template<int NM, class K = Kernel, class = waves<NM, K>>
    static void solveAll(rhd::RiemannProblem<rhd::Pack>* __restrict problems,
                         const rhd::Thermo<rhd::Pack>* __restrict sides, int n,
                         int /*preferred*/)
    {
        constexpr int most = 4;
        for (; n > 0; n -= most, problems += most, sides += 2 * most)
        {
            waves<NM, K> found[most];
            const int count = std::min(n, most);
            for (int i = 0; i < count; ++i)
            {
                found[i] = {problems[i], sides + 2 * i};
            }
            for (int i = 0; i < count; ++i)
            {
                found[i].complete(sides + 2 * i);
            }
            for (int i = 0; i < count; ++i)
            {
                Kernel::solve(problems[i], sides + 2 * i, found[i]);
            }
        }
    }

    template<int NM>
    static void solveAll(rhd::RiemannProblem<rhd::Pack>* __restrict problems,
                         const rhd::Thermo<rhd::Pack>* __restrict sides, int n,
                         long /*otherwise*/)
    {
        for (int i = 0; i < n; ++i, sides += 2)
        {
            Kernel::template solve<NM>(problems[i], sides);
        }
    }

public:
    explicit rhdKernelFlux(const dictionary& /*schemes*/) {}

    bool usesShockIndicator() const override
    {
        return Kernel::usesShockIndicator;
    }

    void solve(int nMomenta, rhd::RiemannProblem<rhd::Pack>* problems,
               const rhd::Thermo<rhd::Pack>* sides, int n) const override
    {
        nMomenta == 1   ? solveAll<1>(problems, sides, n, 0)
        : nMomenta == 2 ? solveAll<2>(problems, sides, n, 0)
                        : solveAll<3>(problems, sides, n, 0);
    }
};

//- Make `flux name;` select a kernel, for as long as this object lives
template<class Kernel>
using rhdFluxEntry =
    rhdFlux::adddictionaryConstructorToTable<rhdKernelFlux<Kernel>>;

} // namespace Foam
