// Vectors over the components, and the two factorisations that the solvers need. The systems have from two to a few
// dozen unknowns and are solved many times in a flash, so nothing here allocates or clears its memory.
#pragma once
#include <array>

#include "Sources/Helmholtz/Mixtures/Definition.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// One number for each component. The entries past the last component are not set.
using Vector = std::array<double, max_components>;

/// A square matrix in memory that belongs to someone else, row after row.
struct MatrixView {
    double* entries;
    int size;

    double* operator[](int row) const noexcept { return entries + row * size; }
};

/// Room for a matrix over the components.
using MatrixStorage = std::array<double, max_components * max_components>;

/// Gaussian elimination with partial pivoting. It overwrites the matrix, and each right-hand side with its solution.
/// @param second  may be null
/// @return false if the matrix is singular or the solution is not finite
bool solve_linear(MatrixView matrix, double* first, double* second = nullptr) noexcept;

/// Overwrites the lower triangle of a symmetric matrix with its factors L D L^T. A pivot that is not positive is
/// replaced by its size, so that a Newton step with these factors always leads downhill (Gill and Murray 1974).
/// @return the smallest pivot, or the first that was not positive: positive if and only if the matrix is definite
double factor_symmetric(MatrixView matrix) noexcept;
void solve_factored(MatrixView factors, double* right) noexcept;

/// The smallest eigenvalue of the factored matrix, and its eigenvector of length 1, by inverse iteration. Each
/// iteration gains the ratio of the two smallest eigenvalues, so a few are exact only if the smallest is near 0.
double softest_mode(MatrixView factors, int iterations, Vector& direction) noexcept;

inline double dot(const Vector& a, const Vector& b, int size) noexcept {
    double sum = 0;
    for (int i = 0; i < size; ++i) sum += a[i] * b[i];
    return sum;
}

/// No fraction falls below this, so that its logarithm, its inverse and the products of two stay normal numbers.
inline constexpr double min_fraction = 1e-140;

/// Scales positive amounts to fractions, and returns what their sum was.
double normalize(Vector& amounts, int size) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
