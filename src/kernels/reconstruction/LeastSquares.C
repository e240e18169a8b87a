// SPDX-License-Identifier: GPL-3.0-or-later

#include "kernels/reconstruction/LeastSquares.H"

// Without this, the rounding of a sum would depend on where its terms lie in
// memory, and so on the decomposition
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Eigenvalues>

namespace rhd
{

bool leastSquares(const std::vector<double>& A, const std::vector<double>& w,
                  int columns, std::vector<double>& X)
{
    using Eigen::Index;
    using ByRows =
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const auto rows = Index(w.size());
    if (rows < columns)
    {
        return false;
    }
    const Eigen::Map<const Eigen::VectorXd> weight(w.data(), rows);

    // Q R = w A by modified Gram-Schmidt, in two passes to keep Q orthogonal.
    // The same column operations on the identity give the inverse of R.
    static thread_local std::vector<double> storage;
    storage.resize((rows + columns) * columns);
    Eigen::Map<Eigen::MatrixXd> both(storage.data(), rows + columns, columns);
    auto Q = both.topRows(rows);
    auto inverseR = both.bottomRows(columns);
    Q = weight.asDiagonal() * Eigen::Map<const ByRows>(A.data(), rows, columns);
    inverseR.setIdentity();
    for (Index k = 0; k < columns; ++k)
    {
        for (int pass = 0; pass < 2; ++pass)
        {
            for (Index j = 0; j < k; ++j)
            {
                both.col(k) -= Q.col(j).dot(Q.col(k)) * both.col(j);
            }
        }

        // The columns are monomials of coordinates in which the cell is of
        // size 1, so their norms can be compared with that of the weights
        const double norm = Q.col(k).norm();
        if (!(norm > 1e-6 * weight.norm()))
        {
            return false;
        }
        both.col(k) *= 1 / norm;
    }
    X.resize(A.size());
    Eigen::Map<ByRows>(X.data(), rows, columns) =
        weight.asDiagonal() * Q.lazyProduct(inverseR.transpose());
    return true;
}

double whiten(double* matrix, int n)
{
    Eigen::Map<Eigen::Matrix3d> map(matrix);

    // Unsolved directions get an axis that changes neither the ratio nor the
    // determinant
    Eigen::Matrix3d covariance = map / map.trace();
    const double mean = n == 2 ? std::sqrt(std::abs(
                            covariance.topLeftCorner<2, 2>().determinant()))
                               : 1;
    for (int d = n; d < 3; ++d)
    {
        covariance(d, d) = mean;
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes(covariance);
    const Eigen::Vector3d length =
        axes.eigenvalues().cwiseMax(1e-30).cwiseSqrt();
    map = axes.eigenvectors()
          * (std::cbrt(length.prod()) * length.cwiseInverse()).asDiagonal()
          * axes.eigenvectors().transpose();
    return length.maxCoeff() / length.minCoeff();
}

} // namespace rhd
