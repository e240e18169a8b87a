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

    template<int NM, class T>
    RHD_INLINE static void solve(RiemannProblem<T>& r, const Thermo<T>* t)
    {
        constexpr int NV = iM + NM;
        const Fan<NM, T> fan(r, t);
        HLL::solve(r, t, fan);

        // What crosses each outer wave: A = lambda U - F
        const T lambda[2] = {fan.slow, fan.fast};
        T A[2][NV], An[2];
        for (int s = 0; s < 2; ++s)
        {
            for (int v = 0; v < NV; ++v)
            {
                A[s][v] = (lambda[s] - fan.vn[s]) * r.U[s][v];
            }
            addPressure<NM, T>(A[s], -t[s].p, fan.vn[s], r.n);
            An[s] = dot<NM>(A[s] + iM, r.n);
        }

        // HLL's state and flux, times the fan's width, give the contact's speed
        // as the smaller root of FE x^2 - (E + Fm) x + m
        const T E = A[1][iE] - A[0][iE];
        const T m = An[1] - An[0];
        const T FE = lambda[0] * A[1][iE] - lambda[1] * A[0][iE];
        const T Fm = lambda[0] * An[1] - lambda[1] * An[0];
        const T b = E + Fm;
        const T sum = b + sqrt(larger<T>(b * b - 4.0 * FE * m, 0.0));
        MaskOf<T> valid = lambda[0] < 0.0 && lambda[1] > 0.0 && sum > abs(m);
        const T contact = 2.0 * m / select<T>(valid, sum, t[0].E + t[1].E);
        const T p =
            (Fm - FE * contact) / select<T>(valid, lambda[1] - lambda[0], 1.0);
        valid = valid && contact > lambda[0] && contact < lambda[1];

        // Each star state, times the distance from its wave to the contact
        T star[2][NV];
        for (int s = 0; s < 2; ++s)
        {
            addPressure<NM, T>(A[s], p, contact, r.n);
            for (int v = 0; v < NV; ++v)
            {
                star[s][v] = s == 0 ? -A[s][v] : A[s][v];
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
