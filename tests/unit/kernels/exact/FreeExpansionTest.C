// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/exact/FreeExpansion.H"

#include "referenceGases.H"

#include <gtest/gtest.h>

TEST(FreeExpansion, isASolutionInEveryDimension)
{
    for (const rhd::GasLaw& gas : reference::gases())
    {
        for (const int dimensions : {1, 2, 3})
        {
            const rhd::FreeExpansion expansion(gas, dimensions, 2, 0.6);
            const auto field = [&](std::array<double, 4> x)
            {
                std::fill(x.begin() + dimensions, x.begin() + 3, 0.0);
                const double t = x[3];
                const rhd::PlanarState s =
                    expansion.at(std::hypot(x[0], x[1], x[2]), t);
                return reference::Flow{
                    s.rho, {x[0] / t, x[1] / t, x[2] / t}, s.p};
            };
            EXPECT_NEAR(field({0, 0, 0, 1}).p, 0.6, 1e-14);
            for (const double t : {1.2, 1.5, 40.0})
            {
                EXPECT_LT(reference::conservationResidual(gas, field,
                                                          {0.5, 0.3, -0.4, t}),
                          2e-6);
            }
        }
    }
}
