// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/reconstruction/Monomials.H"

#include <algorithm>

namespace rhd
{

//- The rows of a cell's candidates: the polynomial of full degree, the
//  quadratic if that is of lower degree, then the linear ones
template<int Dim, int Degree>
struct CandidateRows
{
    static constexpr int nFull = nCoefficients(Dim, Degree);
    static constexpr int nMain = nCoefficients(Dim, std::min(Degree, 2));
    static constexpr int main = Degree > 2 ? nFull : 0;
    static constexpr int linear = main + nMain;

    static constexpr int count(int nLinear) { return linear + Dim * nLinear; }
};

//- What the fields of a row are
enum class Fields
{
    independent,

    //- Those of Characteristics. The two shear waves share their weights, as
    //  components of one vector.
    waves,

    //- The same, and contacts stay sharp: the entropy wave's roughness counts
    //  against the others, and epsilon vanishes beside a uniform region. A
    //  sound wave that took its stencil across a contact would carry the dense
    //  side's momentum into the light side, and grow there.
    coupledWaves
};

template<class T>
struct WenoSetting
{
    Fields fields;
    int nLinear;

    //- The linear weight of each linear candidate; 0 where a lane lacks it
    const T* gamma;

    //- One over their sum
    T invGammaSum;

    //- How readily the polynomial of full degree gives way to the quadratic
    T suspicion;

    //- Whether the quadratic's gradient is integrated over the cell, as in the
    //  paper, or taken at the centroid; and the cell's moments, for the first
    bool exactGradient;
    const T* moments;

    //- Whether the weights are Zhu and Qiu's own, or scale-invariant; and the
    //  square of each field's unit, for the first
    bool zhuQiu;
    const T* unitSqr;
};

} // namespace rhd
