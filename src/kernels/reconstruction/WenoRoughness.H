// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The roughness of a polynomial P in a cell of measure 1:
//
//   beta = the sum of the squares of all its derivatives

#include "kernels/physics/Characteristics.H"
#include "kernels/reconstruction/WenoSetting.H"

namespace rhd
{

//- The sum of the squared derivatives that rows [First, Last) stand for
template<int Dim, int First, int Last, int NV, class T>
T roughness(const T (*rows)[NV], int field)
{
    constexpr auto table = monomials(Dim);
    T beta = 0.0;
    for (int k = First; k < Last; ++k)
    {
        beta += square(table[k + 1].factorial * rows[k][field]);
    }
    return beta;
}

//- The mean over the cell of |H x|^2, where H is the quadratic's Hessian
template<int Dim, int NV, class T>
T gradientVariance(const T (*rows)[NV], int field, const T* moments)
{
    T H[Dim][Dim], C[Dim][Dim];
    for (int i = 0, k = Dim; i < Dim; ++i)
    {
        for (int j = i; j < Dim; ++j, ++k)
        {
            H[i][j] = H[j][i] = (i == j ? 2.0 : 1.0) * rows[k][field];
            C[i][j] = C[j][i] = moments[k];
        }
    }
    T sum = 0.0;
    for (int i = 0; i < Dim; ++i)
    {
        for (int j = 0; j < Dim; ++j)
        {
            sum += H[i][j] * dot<Dim>(C[j], H[i]);
        }
    }
    return sum;
}

//- beta of the full polynomial less the quadratic
template<int Dim, int Degree, int NV, class T>
T addedRoughness(const T (*rows)[NV], int field)
{
    using Rows = CandidateRows<Dim, Degree>;
    T change[Rows::nMain][1];
    for (int k = 0; k < Rows::nMain; ++k)
    {
        change[k][0] = rows[k][field] - rows[Rows::main + k][field];
    }
    return roughness<Dim, 0, Rows::nMain>(change, 0)
           + roughness<Dim, Rows::nMain, Rows::nFull>(rows, field);
}

//- Let fields count each other's roughness: see Fields
template<int NV, class T>
void shareRoughness(Fields fields, T* beta)
{
    if constexpr (NV == iShear + 2)
    {
        if (fields != Fields::independent)
        {
            beta[iShear] = beta[iShear + 1] += beta[iShear];
        }
    }
    for (int v = iSlow; fields == Fields::coupledWaves && v < NV; ++v)
    {
        beta[v] += beta[iEntropy];
    }
}

template<int NV, class T>
struct CandidateRoughness
{
    //- By field: of the main candidate, of the smoothest one, and of what the
    //  full polynomial adds
    T main[NV], least[NV], added[NV];

    //- Of the flattest linear candidate, summed over sound and shear
    T flattest;
};

template<int Dim, int Degree, int NV, class T>
void measureLarge(const T (*rows)[NV], const WenoSetting<T>& setting,
                  CandidateRoughness<NV, T>& beta)
{
    using Rows = CandidateRows<Dim, Degree>;
    for (int v = 0; v < NV; ++v)
    {
        beta.main[v] = roughness<Dim, 0, Rows::nMain>(rows + Rows::main, v);
        if constexpr (Degree > 1)
        {
            if (setting.exactGradient)
            {
                beta.main[v] += gradientVariance<Dim>(rows + Rows::main, v,
                                                      setting.moments);
            }
        }
        beta.added[v] =
            Degree > 2 ? addedRoughness<Dim, Degree>(rows, v) : T(0.0);
    }
    shareRoughness<NV>(setting.fields, beta.main);
    shareRoughness<NV>(setting.fields, beta.added);
}

//- beta of every candidate. Those of the linear ones go to `linear`.
template<int Dim, int Degree, int NV, class T>
CandidateRoughness<NV, T> measureCandidates(const T (*rows)[NV],
                                            const WenoSetting<T>& setting,
                                            T (*linear)[NV])
{
    using Rows = CandidateRows<Dim, Degree>;
    constexpr double noCandidate = 1e280;
    CandidateRoughness<NV, T> beta;
    measureLarge<Dim, Degree>(rows, setting, beta);
    std::copy_n(beta.main, NV, beta.least);
    beta.flattest = noCandidate;
    for (int l = 0; l < setting.nLinear; ++l)
    {
        T* b = linear[l];
        for (int v = 0; v < NV; ++v)
        {
            b[v] = roughness<Dim, 0, Dim>(rows + Rows::linear + Dim * l, v);
        }
        shareRoughness<NV>(setting.fields, b);
        const MaskOf<T> present = setting.gamma[l] > 0.0;
        T sum = 0.0;
        for (int v = 0; v < NV; ++v)
        {
            sum += v >= iSlow && v <= iShear ? b[v] : T(0.0);
            beta.least[v] =
                select(present, smaller(beta.least[v], b[v]), beta.least[v]);

            // A wide linear fit flattens a jump. It is as rough as its parts.
            beta.main[v] =
                Degree == 1 ? larger(beta.main[v], b[v]) : beta.main[v];
        }
        beta.flattest =
            select(present, smaller(beta.flattest, sum), beta.flattest);
    }
    return beta;
}

} // namespace rhd
