// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The monomials of up to three variables, ordered by degree: 1, x, y, xx, xy,
// yy, ... A polynomial's coefficients leave out the constant, which the cell
// average fixes.

#include <array>
#include <vector>

namespace rhd
{

constexpr int maxDegree = 4;
constexpr int maxMonomials = 35;

//- The number of monomials of degree 1 to `degree`
constexpr int nCoefficients(int nDim, int degree)
{
    int n = 1;
    for (int d = 1; d <= nDim; ++d)
    {
        n = n * (degree + d) / d;
    }
    return n - 1;
}

//- Monomial k is monomial `parent` times the variable `direction`
struct Monomial
{
    int parent = 0;
    int direction = 0;
    int power[3] = {0, 0, 0};

    //- The monomial's own derivative: the product of the powers' factorials
    double factorial = 1;
};

constexpr std::array<Monomial, maxMonomials> monomials(int nDim)
{
    std::array<Monomial, maxMonomials> table{};
    int n = 1;
    for (int k = 0; k <= nCoefficients(nDim, maxDegree - 1); ++k)
    {
        for (int d = table[k].direction; d < nDim; ++d, ++n)
        {
            table[n] = table[k];
            table[n].parent = k;
            table[n].direction = d;
            table[n].factorial *= ++table[n].power[d];
        }
    }
    return table;
}

//- The means of the monomials over a cell, starting with 1
using Moments = std::array<double, maxMonomials>;

//- How moments change with the coordinates
class MomentAlgebra
{
public:
    //- A linear map of moments, by rows
    using Map = std::vector<double>;

    MomentAlgebra(int nDim, int degree);

    //- The number of monomials, with the constant
    int size() const { return size_; }

    void evaluate(const double* x, Moments& values) const;

    //- The moments of x + offset, from those of x
    void shift(const Moments& in, const double* offset, Moments& out) const;

    //- The map from the moments of x to those of A x, for a 3 x 3 matrix
    void linearMap(const double* A, Map& map) const;

    void apply(const Map& map, const Moments& in, Moments& out) const;

private:
    struct Term
    {
        int product, left, right;
        double binomial;
    };

    int nDim_;
    int size_;
    std::array<Monomial, maxMonomials> table_;

    //- Every way to write a monomial as a product of two
    std::vector<Term> terms_;

    //- The range of monomials of the same degree as each
    std::vector<std::array<int, 2>> sameDegree_;
};

} // namespace rhd
