// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdCellFit.H"
#include "../kernels/physics/sampling.H"

#include "Time.H"
#include "cellModel.H"

#include <gtest/gtest.h>

#include <numeric>

namespace
{

using Foam::label;
using Foam::point;

//- A unit box of n cells a side, with its points shaken.
//  With `split`, a 2D mesh has triangles.
struct DistortedMesh
{
    Foam::Time time{
        Foam::dictionary(Foam::IStringStream("deltaT 1; writeFrequency 1;")()),
        ".",
        ".",
        "system",
        "constant",
        false,
        false};
    std::unique_ptr<Foam::polyMesh> mesh;

    DistortedMesh(int nDim, int n, bool split)
    {
        const int count[] = {n, nDim > 1 ? n : 1, nDim > 2 ? n : 1};
        const int stride[] = {1, count[0] + 1, (count[0] + 1) * (count[1] + 1)};
        const int period = nDim < 3 ? stride[nDim] : Foam::labelMax;
        sampling::Random random;
        Foam::pointField points(stride[2] * (count[2] + 1));
        Foam::DynamicList<Foam::cellShape> cells;
        Foam::faceListList sides(2);
        forAll(points, i)
        {
            int at[3];
            for (int d = 0; d < 3; ++d)
            {
                at[d] = i / stride[d] % (count[d] + 1);
                points[i][d] = d >= nDim ? at[d]
                               : i < period
                                   ? (at[d] + 0.2 * random.uniform()) / n
                                   : points[i % period][d];
            }
            if (at[0] < count[0] && at[1] < count[1] && at[2] < count[2])
            {
                addCells(i, stride, split, cells);
            }
        }
        for (const Foam::cellShape& cell : cells)
        {
            addSides(cell, stride, count, nDim, sides);
        }
        Foam::PtrList<Foam::dictionary> patches(2);
        for (const int i : {0, 1})
        {
            patches.set(i, new Foam::dictionary);
            patches[i].set("type", Foam::word(i ? "empty" : "patch"));
        }
        mesh = std::make_unique<Foam::polyMesh>(
            Foam::IOobject("region0", "constant", time), std::move(points),
            cells, sides, Foam::wordList({"solved", "unsolved"}), patches,
            "rest", "patch");
    }

    static void addCells(label a, const int* stride, bool split,
                         Foam::DynamicList<Foam::cellShape>& cells)
    {
        const label b = a + 1, c = b + stride[1], d = a + stride[1];
        const label z = stride[2];
        const auto add = [&](const char* model, const Foam::labelList& corners)
        {
            cells.append(Foam::cellShape(Foam::cellModel::ref(model), corners));
        };
        if (split)
        {
            add("prism", {a, b, c, a + z, b + z, c + z});
            add("prism", {a, c, d, a + z, c + z, d + z});
        }
        else
        {
            add("hex", {a, b, c, d, a + z, b + z, c + z, d + z});
        }
    }

    //- A cell's faces on the box: of solved directions, then of the others
    static void addSides(const Foam::cellShape& cell, const int* stride,
                         const int* count, int nDim, Foam::faceListList& sides)
    {
        for (const Foam::face& f : cell.faces())
        {
            for (int side = 0; side < 6; ++side)
            {
                const int d = side / 2;
                const auto on = [&](label i) {
                    return i / stride[d] % (count[d] + 1)
                           == side % 2 * count[d];
                };
                if (std::all_of(f.begin(), f.end(), on))
                {
                    sides[d >= nDim].append(f);
                }
            }
        }
    }
};

//- A sum of powers of linear forms, which has every monomial of its degree
struct RandomPolynomial
{
    int degree;
    std::vector<Foam::vector> slopes;

    RandomPolynomial(sampling::Random& random, int ofDegree) : degree(ofDegree)
    {
        for (int k = 0; k < 4; ++k)
        {
            const sampling::Vector n = random.direction(3);
            slopes.emplace_back(n[0], n[1], n[2]);
        }
    }

    double operator()(const point& x) const
    {
        double sum = 0;
        for (const Foam::vector& slope : slopes)
        {
            sum += std::pow(0.3 + (slope & x), degree);
        }
        return sum;
    }
};

//- The polynomial of a stencil at a point, from the cell averages
double reconstructed(const Foam::rhdCellFit& fit,
                     const Foam::rhdCellFit::stencil& stencil, int nDim,
                     const std::vector<double>& averages, label celli,
                     const point& x)
{
    const auto table = rhd::monomials(nDim);
    const point local = fit.local(x);
    const double own = averages[celli];
    double value = own;
    const double* weight = stencil.weights.data();
    for (const auto& member : stencil.members)
    {
        const double step = averages[member.first] - own;
        for (int k = 1; k <= stencil.nCoefficients; ++k)
        {
            double monomial = 1;
            for (int d = 0; d < nDim; ++d)
            {
                monomial *= std::pow(local[d], table[k].power[d]);
            }
            value += *weight++ * step * (monomial - fit.moments()[k]);
        }
    }
    return value;
}

//- In every cell, at the boundary too, each stencil reproduces its degree
void checkReproduction(int nDim, int n, bool split)
{
    const DistortedMesh box(nDim, n, split);
    const label nCells = box.mesh->nCells();
    const Foam::rhdGeometry geometry(*box.mesh, Foam::dictionary::null);
    ASSERT_EQ(geometry.nDim(), nDim);
    const Foam::globalIndex numbering(nCells);

    sampling::Random random;
    std::vector<RandomPolynomial> exact;
    std::vector<std::vector<double>> averages(rhd::maxDegree + 1);
    std::vector<std::vector<point>> faceCentres(nCells);
    for (int degree = 0; degree <= rhd::maxDegree; ++degree)
    {
        exact.emplace_back(random, degree);
    }
    for (label celli = 0; celli < nCells; ++celli)
    {
        Foam::rhdShape shape;
        std::vector<Foam::rhdVolumePoint> rule;
        geometry.shape(celli, shape);
        geometry.volumeRule(shape, 6, 1, rule);
        for (const RandomPolynomial& f : exact)
        {
            double sum = 0, measure = 0;
            for (const Foam::rhdVolumePoint& q : rule)
            {
                sum += q.weight * f(q.x);
                measure += q.weight;
            }
            averages[f.degree].push_back(sum / measure);
        }
        for (const Foam::rhdFacet& facet : shape.facets)
        {
            faceCentres[celli].push_back(facet.centre);
        }
    }

    for (int k = 2; k < 2 * (rhd::maxDegree + 1); ++k)
    {
        const int degree = k / 2;
        const Foam::rhdCoupledFaces coupled(geometry, numbering, degree);
        const Foam::rhdCellGraph graph(
            geometry, numbering, coupled,
            Foam::boolList(box.mesh->boundaryMesh().size(), false), degree,
            Foam::rhdCellFit::depth(nDim, degree));
        Foam::rhdCellFit fit(graph, nDim, degree, k % 2);
        label nFull = 0;
        for (label celli = 0; celli < nCells; ++celli)
        {
            fit.fit(celli, faceCentres[celli]);
            const int carried = fit.trimmed() ? 3 : degree;
            ASSERT_EQ(fit.degree(), carried) << "cell " << celli;
            nFull += carried == degree;
            std::vector<std::pair<const Foam::rhdCellFit::stencil*, int>> all{
                {&fit.full(), carried}};
            if (degree > 2)
            {
                all.emplace_back(&fit.quadratic(), 2);
            }
            ASSERT_GT(fit.nLinear(), 0);
            for (label l = 0; l < fit.nLinear(); ++l)
            {
                all.emplace_back(&fit.linear(l), 1);
            }
            for (const auto& [stencil, d] : all)
            {
                for (const point& x : faceCentres[celli])
                {
                    ASSERT_NEAR(reconstructed(fit, *stencil, nDim, averages[d],
                                              celli, x),
                                exact[d](x), 1e-11)
                        << "cell " << celli << ", stencil of degree " << d
                        << " in a fit of degree " << degree << ", weighted "
                        << k % 2;
                }
            }
        }
        EXPECT_GT(nFull, 0) << "degree " << degree;
    }
}

} // namespace

TEST(rhdCellFit, ReproducesPolynomialsOnALine)
{
    checkReproduction(1, 12, false);
}

TEST(rhdCellFit, ReproducesPolynomialsOnTriangles)
{
    checkReproduction(2, 8, true);
}

TEST(rhdCellFit, ReproducesPolynomialsOnQuadrilaterals)
{
    checkReproduction(2, 8, false);
}

TEST(rhdCellFit, ReproducesPolynomialsOnWarpedHexahedra)
{
    checkReproduction(3, 6, false);
}
