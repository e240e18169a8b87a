// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The dense linear algebra of the set-up. Eigen stays behind this header.

#include <vector>

namespace rhd
{

//- The matrix X that gives the c which minimises |w (A c - b)| as c = X^T b.
//  A and X have a row for each weight w, and lie in memory by rows. Returns
//  false if the columns of A are nearly dependent.
bool leastSquares(const std::vector<double>& A, const std::vector<double>& w,
                  int columns, std::vector<double>& X);

//- Replace a covariance, in the leading n x n block of a 3 x 3 matrix, by the
//  symmetric map of determinant 1 that makes it isotropic. Returns the ratio
//  of its longest axis to its shortest.
double whiten(double* matrix, int n);

} // namespace rhd
