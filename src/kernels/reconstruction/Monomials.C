// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/reconstruction/Monomials.H"

namespace rhd
{

MomentAlgebra::MomentAlgebra(int nDim, int degree)
    : nDim_(nDim), size_(nCoefficients(nDim, degree) + 1),
      table_(monomials(nDim))
{
    for (int k = 0; k < size_; ++k)
    {
        const int* power = table_[k].power;
        const int own = power[0] + power[1] + power[2];
        sameDegree_.push_back({own ? nCoefficients(nDim, own - 1) + 1 : 0,
                               nCoefficients(nDim, own) + 1});
        for (int i = 0; i <= k; ++i)
        {
            for (int j = 0; j <= k; ++j)
            {
                const Monomial& a = table_[i];
                const Monomial& b = table_[j];
                if (a.power[0] + b.power[0] == power[0]
                    && a.power[1] + b.power[1] == power[1]
                    && a.power[2] + b.power[2] == power[2])
                {
                    terms_.push_back(
                        {k, i, j,
                         table_[k].factorial / (a.factorial * b.factorial)});
                }
            }
        }
    }
}

void MomentAlgebra::evaluate(const double* x, Moments& values) const
{
    values[0] = 1;
    for (int k = 1; k < size_; ++k)
    {
        values[k] = values[table_[k].parent] * x[table_[k].direction];
    }
}

void MomentAlgebra::shift(const Moments& in, const double* offset,
                          Moments& out) const
{
    Moments powers;
    evaluate(offset, powers);
    out.fill(0);
    for (const Term& t : terms_)
    {
        out[t.product] += t.binomial * in[t.left] * powers[t.right];
    }
}

void MomentAlgebra::linearMap(const double* A, Map& map) const
{
    // Row k is the polynomial (A x)^k: its parent's row times a linear form
    map.assign(std::size_t(size_) * size_, 0);
    map[0] = 1;
    for (int k = 1; k < size_; ++k)
    {
        const Monomial& m = table_[k];
        for (const Term& t : terms_)
        {
            if (t.right >= 1 && t.right <= nDim_)
            {
                map[k * size_ + t.product] +=
                    map[m.parent * size_ + t.left]
                    * A[3 * m.direction + t.right - 1];
            }
        }
    }
}

void MomentAlgebra::apply(const Map& map, const Moments& in, Moments& out) const
{
    for (int k = 0; k < size_; ++k)
    {
        out[k] = 0;
        for (int j = sameDegree_[k][0]; j < sameDegree_[k][1]; ++j)
        {
            out[k] += map[k * size_ + j] * in[j];
        }
    }
}

} // namespace rhd
