// The cubic through two values and two slopes. With exact slopes its error is at most width^4 max|f''''| / 384.
#pragma once
#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

namespace CoolProp::svd {

/// The weights of the left value, left slope, right value and right slope, with slopes taken per unit of t.
struct HermiteBasis {
    double h00;  ///< of the left value
    double h10;  ///< of the left slope
    double h01;  ///< of the right value
    double h11;  ///< of the right slope

    /// The weighted sum of the left value `y0` and slope `m0`, and the right value `y1` and slope `m1`.
    [[nodiscard]] constexpr double apply(double y0, double m0, double y1, double m1) const noexcept {
        return (h00 * y0 + h10 * m0) + (h01 * y1 + h11 * m1);
    }
};

/// The weights at one point of an interval.
/// @param t 0 at the left knot and 1 at the right; the cubic continues outside
constexpr HermiteBasis hermite_basis(double t) noexcept {
    const double s = 1 - t, h01 = t * t * (3 - 2 * t);
    return {1 - h01, t * s * s, h01, -t * t * s};
}

/// The derivative of hermite_basis with respect to t.
constexpr HermiteBasis hermite_basis_dt(double t) noexcept {
    const double s = 1 - t;
    return {-6 * t * s, s * (1 - 3 * t), 6 * t * s, t * (3 * t - 2)};
}

namespace detail {

/// The same cubic in powers of the distance from the left knot, with slopes taken per unit of that distance.
constexpr std::array<double, 4> hermite_powers(double width, double y0, double m0, double y1, double m1) noexcept {
    const double secant = (y1 - y0) / width;
    return {y0, m0, (3 * secant - 2 * m0 - m1) / width, (m0 + m1 - 2 * secant) / (width * width)};
}

}  // namespace detail

/// Where a point lies among ascending knots, and the weights that interpolate there. Slopes are per unit of x.
struct Hermite1D {
    std::size_t left;    ///< the knot to the left; the first or last interval serves beyond the ends
    HermiteBasis value;  ///< the weights that give the interpolant
    HermiteBasis slope;  ///< the weights that give its derivative

    /// Finds the interval and the weights.
    /// @param knots at least two, ascending; this is not checked
    /// @param x any number
    Hermite1D(const std::vector<double>& knots, double x) noexcept
        : left(std::upper_bound(knots.begin() + 1, knots.end() - 1, x) - knots.begin() - 1) {
        const double width = knots[left + 1] - knots[left], t = (x - knots[left]) / width;
        const HermiteBasis b = hermite_basis(t), d = hermite_basis_dt(t);
        value = {b.h00, b.h10 * width, b.h01, b.h11 * width};
        slope = {d.h00 / width, d.h10, d.h01 / width, d.h11};
    }

    /// Applies `weights` to values and slopes that lie `stride` apart from knot to knot.
    [[nodiscard]] double apply(const HermiteBasis& weights, const double* values, const double* slopes,
                               std::size_t stride = 1) const noexcept {
        const std::size_t i = left * stride;
        return weights.apply(values[i], slopes[i], values[i + stride], slopes[i + stride]);
    }
};

}  // namespace CoolProp::svd
