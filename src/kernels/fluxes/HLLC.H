// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/fluxes/HLL.H"

namespace rhd
{

//- Mignone and Bodo's flux: HLL's state split at a contact. It gives way to
//  HLL where a star state is inadmissible, and beside shocks, where its lack
//  of shear damping grows odd-even stripes.
struct HLLC
{
    static constexpr bool usesShockIndicator = true;

    //- The outer waves, and the contact between them
    template<int NM, class T>
    struct Waves
    {
        Fan<NM, T> fan;
        T contact, p;
        MaskOf<T> valid;

        Waves() = default;

        RHD_INLINE Waves(const RiemannProblem<T>& r, const Thermo<T>* t)
            : fan(r, t)
        {
        }

        //- HLL's state and flux, times the fan's width, give the contact's
        //  speed as the smaller root of FE x^2 - (E + Fm) x + m
        RHD_INLINE void complete(const Thermo<T>* t)
        {
            // What crosses each outer wave, lambda U - F, of E and of m.n
            const T lambda[2] = {fan.slow, fan.fast};
            T AE[2], An[2];
            for (int s = 0; s < 2; ++s)
            {
                const T passing = lambda[s] - fan.vn[s];
                AE[s] = passing * t[s].E - t[s].p * fan.vn[s];
                An[s] = passing * fan.vn[s] * (t[s].E + t[s].p) - t[s].p;
            }
            const T m = An[1] - An[0];
            const T FE = lambda[0] * AE[1] - lambda[1] * AE[0];
            const T Fm = lambda[0] * An[1] - lambda[1] * An[0];
            const T b = AE[1] - AE[0] + Fm;
            const T sum = b + sqrt(larger<T>(b * b - 4.0 * FE * m, 0.0));
            valid = lambda[0] < 0.0 && lambda[1] > 0.0 && sum > abs(m);
            const T inverse =
                1.0 / select<T>(valid, lambda[1] - lambda[0], 1.0);
            contact = 2.0 * m / select<T>(valid, sum, t[0].E + t[1].E);
            p = (Fm - FE * contact) * inverse;
            valid = valid && contact > lambda[0] && contact < lambda[1];
        }
    };

    template<int NM, class T>
    RHD_INLINE static void solve(RiemannProblem<T>& r, const Thermo<T>* t)
    {
        Waves<NM, T> waves(r, t);
        waves.complete(t);
        solve(r, t, waves);
    }

    template<int NM, class T>
    RHD_INLINE static void solve(RiemannProblem<T>& r, const Thermo<T>* t,
                                 const Waves<NM, T>& waves)
    {
        constexpr int NV = iM + NM;
        const auto& [fan, contact, p, inside] = waves;
        const T lambda[2] = {fan.slow, fan.fast};
        HLL::solve(r, t, fan);

        // Each star state, times the distance from its wave to the contact
        T star[2][NV];
        MaskOf<T> valid = inside;
        for (int s = 0; s < 2; ++s)
        {
            const double sense = s == 0 ? -1 : 1;
            const T passing = sense * (lambda[s] - fan.vn[s]);
            for (int v = 0; v < NV; ++v)
            {
                star[s][v] = passing * r.U[s][v];
            }
            star[s][iE] += sense * (p * contact - t[s].p * fan.vn[s]);
            for (int d = 0; d < NM; ++d)
            {
                star[s][iM + d] += sense * (p - t[s].p) * r.n[d];
            }
            valid = valid && admissible<NM, T>(star[s], 0.0);
        }

        const MaskOf<T> fromLeft = contact >= 0.0;
        const T gap =
            select<T>(fromLeft, contact - lambda[0], lambda[1] - contact);
        const T factor = contact / select<T>(valid, gap, 1.0);
        T F[NV];
        for (int v = 0; v < NV; ++v)
        {
            F[v] = factor * select(fromLeft, star[0][v], star[1][v]);
        }
        addPressure<NM, T>(F, p, contact, r.n);
        for (int v = 0; v < NV; ++v)
        {
            r.F[v] = select<T>(valid, r.shock * r.F[v] + (1.0 - r.shock) * F[v],
                               r.F[v]);
        }
    }

private:
    //- Add p (0, vn, n)
    template<int NM, class T>
    RHD_INLINE static void addPressure(T* F, const T& p, const T& vn,
                                       const T* n)
    {
        F[iE] += p * vn;
        for (int d = 0; d < NM; ++d)
        {
            F[iM + d] += p * n[d];
        }
    }
};

} // namespace rhd
