// Chebyshev interpolation on Lobatto nodes (Trefethen, Approximation Theory and Approximation Practice, 2013).
#pragma once
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace CoolProp::svd::detail {

/// The degree + 1 extrema of T_degree on [low, high], ascending, with both ends exact.
inline std::vector<double> lobatto_nodes(int degree, double low = -1, double high = 1) {
    const double pi = std::acos(-1.0);
    std::vector<double> nodes(degree + 1);
    for (int j = 0; j <= degree; ++j) {
        nodes[j] = 0.5 * (low + high) + 0.5 * (high - low) * std::sin(pi * (2 * j - degree) / (2 * degree));
    }
    nodes.front() = low;
    nodes.back() = high;
    return nodes;
}

/// The linear map from values at the Lobatto nodes to coefficients. Keep one for many fits of the same degree.
class ChebyshevTransform {
  public:
    explicit ChebyshevTransform(int degree) : size_(degree + 1), matrix_(size_ * size_) {
        const double pi = std::acos(-1.0);
        const auto end_weight = [degree](int i) { return i == 0 || i == degree ? 0.5 : 1.0; };
        for (int k = 0; k <= degree; ++k) {
            for (int j = 0; j <= degree; ++j) {
                const double angle = pi * (k * (degree - j) % (2 * degree)) / degree;
                matrix_[k * size_ + j] = 2.0 / degree * end_weight(k) * end_weight(j) * std::cos(angle);
            }
        }
    }

    /// Coefficient k of the interpolant through values[0], values[stride], ...
    [[nodiscard]] double coefficient(std::size_t k, const double* values, std::size_t stride = 1) const noexcept {
        // Rounding then scales with the function's variation and not with its size.
        const double middle = values[size_ / 2 * stride];
        double sum = 0;
        for (std::size_t j = 0; j < size_; ++j) sum += matrix_[k * size_ + j] * (values[j * stride] - middle);
        return k == 0 ? sum + middle : sum;
    }

    [[nodiscard]] std::vector<double> coefficients(const double* values, std::size_t stride = 1) const {
        std::vector<double> result(size_);
        for (std::size_t k = 0; k < size_; ++k) result[k] = coefficient(k, values, stride);
        return result;
    }

    /// The size of the last two coefficients: an estimate of the interpolation error.
    [[nodiscard]] double tail(const double* values, std::size_t stride = 1) const noexcept {
        return std::abs(coefficient(size_ - 1, values, stride)) + std::abs(coefficient(size_ - 2, values, stride));
    }

  private:
    std::size_t size_;
    std::vector<double> matrix_;
};

/// sum c[k * stride] T_k(t) over k < count, by Clenshaw's recurrence.
inline double chebyshev_sum(const double* c, std::size_t count, double t, std::size_t stride = 1) noexcept {
    double next = 0, after = 0;
    for (std::size_t k = count; k-- > 1;) after = std::exchange(next, (c[k * stride] - after) + 2 * t * next);
    return c[0] + (t * next - after);
}

/// The derivative of chebyshev_sum with respect to t, from T_k' = k U_(k-1).
inline double chebyshev_slope(const double* c, std::size_t count, double t, std::size_t stride = 1) noexcept {
    double next = 0, after = 0;
    for (std::size_t k = count; k-- > 1;) after = std::exchange(next, (k * c[k * stride] - after) + 2 * t * next);
    return next;
}

}  // namespace CoolProp::svd::detail
