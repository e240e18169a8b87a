// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdQuadrature.H"

#include <gtest/gtest.h>

namespace
{

using Outline = std::vector<Foam::point>;

//- The integral of x^a y^b over a polygon, by Green's theorem: on each edge,
//  the polynomial x^(a+1) y^b dy/(a + 1) is expanded and integrated by terms
double polygonMoment(const Outline& p, int a, int b)
{
    long double sum = 0;
    for (size_t i = 0; i < p.size(); ++i)
    {
        const Foam::vector edge = p[(i + 1) % p.size()] - p[i];
        std::vector<long double> terms(a + b + 2, 0);
        terms[0] = edge.y() / (a + 1);
        for (int factor = 0; factor <= a + b; ++factor)
        {
            const Foam::direction d = factor <= a ? 0 : 1;
            for (int k = factor + 1; k >= 0; --k)
            {
                terms[k] =
                    terms[k] * p[i][d] + (k ? terms[k - 1] * edge[d] : 0);
            }
        }
        for (size_t k = 0; k < terms.size(); ++k)
        {
            sum += terms[k] / (k + 1);
        }
    }
    return double(sum);
}

} // namespace

TEST(rhdQuadrature, LinesAreExactToTheirDegree)
{
    for (int degree = 0; degree <= 11; ++degree)
    {
        for (const int parts : {1, 3})
        {
            for (int power = 0; power <= degree; ++power)
            {
                double sum = 0;
                for (const auto& q : Foam::rhdQuadrature::line(degree, parts))
                {
                    ASSERT_TRUE(q.weight > 0 && q.x > 0 && q.x < 1);
                    sum += q.weight * std::pow(q.x, power);
                }
                ASSERT_NEAR(sum, 1.0 / (power + 1), 1e-15) << degree;
            }
        }
    }
}

TEST(rhdQuadrature, PolygonsAreExactToTheirDegree)
{
    // A triangle, a parallelogram, a trapezium, a pentagon, a square with a
    // hanging point, and a polygon that is not convex
    const std::vector<Outline> outlines{
        {{0.1, 0, 0}, {1, 0.2, 0}, {0.3, 0.9, 0}},
        {{0, 0, 0}, {0.75, 0.25, 0}, {1, 1, 0}, {0.25, 0.75, 0}},
        {{0, 0, 0}, {1, 0.1, 0}, {0.7, 0.8, 0}, {0.2, 1, 0}},
        {{0.2, 0, 0}, {0.8, 0.1, 0}, {1, 0.6, 0}, {0.5, 1, 0}, {0, 0.5, 0}},
        {{0, 0, 0}, {0.5, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
        {{0, 0, 0}, {0.5, 0.2, 0}, {1, 0, 0}, {0.9, 1, 0}, {0.1, 0.9, 0}}};
    for (const Outline& outline : outlines)
    {
        for (int k = 0; k < 16; ++k)
        {
            const int degree = k / 2, parts = 1 + k % 2;
            std::vector<Foam::rhdSurfacePoint> rule;
            Foam::rhdQuadrature::polygon(outline, degree, parts, rule);
            for (int a = 0; a <= degree; ++a)
            {
                for (int b = 0; a + b <= degree; ++b)
                {
                    double sum = 0;
                    for (const auto& [x, S] : rule)
                    {
                        ASSERT_GT(S.z(), 0);
                        sum += S.z() * std::pow(x.x(), a) * std::pow(x.y(), b);
                    }
                    ASSERT_NEAR(sum, polygonMoment(outline, a, b), 2e-15)
                        << "outline " << &outline - outlines.data()
                        << ", degree " << degree;
                }
            }
        }
    }
}

TEST(rhdQuadrature, AWarpedFaceHasTheAreaVectorOfItsEdges)
{
    const Outline p{{0, 0, 0.1}, {1, 0.1, -0.1}, {0.9, 1, 0.2}, {0, 0.8, 0}};
    for (int degree = 0; degree <= 5; ++degree)
    {
        std::vector<Foam::rhdSurfacePoint> rule;
        Foam::rhdQuadrature::polygon(p, degree, 1, rule);
        Foam::vector rest = 0.5 * ((p[2] - p[0]) ^ (p[3] - p[1]));
        for (const Foam::rhdSurfacePoint& q : rule)
        {
            rest -= q.S;
        }
        EXPECT_LT(mag(rest), 1e-15);
    }
}
