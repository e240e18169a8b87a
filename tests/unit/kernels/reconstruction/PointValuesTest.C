// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/reconstruction/PointValues.H"
#include "../physics/sampling.H"

#include <gtest/gtest.h>

namespace
{

template<int Dim, int Degree>
void compareHornerWithPowers()
{
    constexpr int n = rhd::nCoefficients(Dim, Degree);
    constexpr auto table = rhd::monomials(Dim);
    sampling::Random random;
    rhd::Pack rows[n][1], x[Dim];
    for (rhd::Pack& coordinate : x)
    {
        coordinate = random.uniform();
    }
    double expected = 3;
    for (int k = 0; k < n; ++k)
    {
        double term = random.uniform();
        rows[k][0] = term;
        for (int d = 0; d < Dim; ++d)
        {
            term *= std::pow(double(x[d][0]), table[k + 1].power[d]);
        }
        expected += term;
    }
    const rhd::Pack value = rhd::horner<Dim, n>(3.0, rows, 0, x);
    EXPECT_NEAR(value[0], expected, 1e-14) << Dim << "D, degree " << Degree;
}

TEST(PointValues, HornersRuleSumsEveryMonomial)
{
    compareHornerWithPowers<1, 4>();
    compareHornerWithPowers<2, 1>();
    compareHornerWithPowers<2, 2>();
    compareHornerWithPowers<2, 4>();
    compareHornerWithPowers<3, 2>();
    compareHornerWithPowers<3, 4>();
}

} // namespace
