#include "Sources/Helmholtz/Mixtures/Model/Matrix.h"

#include <algorithm>
#include <cmath>

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Derived: the callers scale their matrices to a diagonal near 1, so a pivot below this is rounding.
constexpr double min_pivot = 1e-15;

bool substitute_back(MatrixView upper, double* right) noexcept {
    for (int i = upper.size - 1; i >= 0; --i) {
        double sum = right[i];
        for (int j = i + 1; j < upper.size; ++j) sum -= upper[i][j] * right[j];
        right[i] = sum * upper[i][i];
        if (!std::isfinite(right[i])) return false;
    }
    return true;
}

}  // namespace

bool solve_linear(MatrixView matrix, double* first, double* second) noexcept {
    const int n = matrix.size;
    for (int k = 0; k < n; ++k) {
        int best = k;
        for (int i = k + 1; i < n; ++i) {
            if (std::abs(matrix[i][k]) > std::abs(matrix[best][k])) best = i;
        }
        double* const pivot_row = matrix[k];
        if (best != k) {
            std::swap_ranges(pivot_row + k, pivot_row + n, matrix[best] + k);
            std::swap(first[k], first[best]);
            if (second != nullptr) std::swap(second[k], second[best]);
        }
        if (!std::isnormal(pivot_row[k])) return false;
        pivot_row[k] = 1 / pivot_row[k];
        for (int i = k + 1; i < n; ++i) {
            double* const row = matrix[i];
            if (row[k] == 0) continue;
            const double factor = row[k] * pivot_row[k];
            for (int j = k + 1; j < n; ++j) row[j] -= factor * pivot_row[j];
            first[i] -= factor * first[k];
            if (second != nullptr) second[i] -= factor * second[k];
        }
    }
    return substitute_back(matrix, first) && (second == nullptr || substitute_back(matrix, second));
}

double factor_symmetric(MatrixView matrix) noexcept {
    double smallest = HUGE_VAL;
    for (int i = 0; i < matrix.size; ++i) {
        double* const row = matrix[i];
        for (int j = 1; j < i; ++j) {
            for (int k = 0; k < j; ++k) row[j] -= row[k] * matrix[j][k];
        }
        // The row now holds L D. The diagonal keeps the inverse of D.
        double pivot = row[i];
        for (int k = 0; k < i; ++k) {
            const double entry = row[k] * matrix[k][k];
            pivot -= entry * row[k];
            row[k] = entry;
        }
        if (smallest > 0) smallest = std::min(smallest, pivot);
        row[i] = 1 / std::max(std::abs(pivot), min_pivot);
    }
    return smallest;
}

void solve_factored(MatrixView factors, double* right) noexcept {
    for (int i = 1; i < factors.size; ++i) {
        for (int k = 0; k < i; ++k) right[i] -= factors[i][k] * right[k];
    }
    for (int i = factors.size - 1; i >= 0; --i) {
        right[i] *= factors[i][i];
        for (int k = i + 1; k < factors.size; ++k) right[i] -= factors[k][i] * right[k];
    }
}

double softest_mode(MatrixView factors, int iterations, Vector& direction) noexcept {
    const int n = factors.size;
    // The start is the column of L^-T that has the smallest pivot, which is the eigenvector itself if that is 0.
    int weakest = 0;
    for (int i = 1; i < n; ++i) {
        if (factors[i][i] > factors[weakest][weakest]) weakest = i;
    }
    for (int i = n - 1; i >= 0; --i) {
        direction[i] = i == weakest ? 1 : 0;
        for (int k = i + 1; k < n; ++k) direction[i] -= factors[k][i] * direction[k];
    }
    double inverse_length = 0;
    for (int pass = 0; pass <= iterations; ++pass) {
        if (pass > 0) solve_factored(factors, direction.data());
        inverse_length = 1 / std::sqrt(dot(direction, direction, n));
        for (int i = 0; i < n; ++i) direction[i] *= inverse_length;
    }
    return inverse_length;
}

double normalize(Vector& amounts, int size) noexcept {
    double sum = 0;
    for (int i = 0; i < size; ++i) sum += amounts[i];
    const double inverse = 1 / sum;
    for (int i = 0; i < size; ++i) amounts[i] = std::max(amounts[i] * inverse, min_fraction);
    return sum;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
