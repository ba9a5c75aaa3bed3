// Cubic B-splines on uniform knots over [0, 1] (de Boor, A Practical Guide to Splines, 2001). One with n intervals has
// n + 3 coefficients, and its value in interval i is a weighted sum of the coefficients i to i + 3.
#pragma once
#include <algorithm>
#include <array>
#include <vector>

namespace CoolProp::svd::detail {

inline constexpr int spline_order = 4;

/// The four coefficients' weights at t, which runs from 0 to 1 over an interval. They are six times the usual ones,
/// which spares every lookup a division; the coefficients are a sixth of the usual ones.
constexpr std::array<double, spline_order> spline_weights(double t) noexcept {
    const double s = 1 - t, middle = 3 * (s * t) + 3;
    return {s * s * s, s * middle + 1, t * middle + 1, t * t * t};
}

/// The derivatives of spline_weights.
constexpr std::array<double, spline_order> spline_slope_weights(double t) noexcept {
    const double s = 1 - t;
    return {-3 * s * s, t * (9 * t - 12), s * (12 - 9 * s), 3 * t * t};
}

struct SplinePlace {
    int interval;
    double t;
};

/// A little outside [0, 1], the end interval is continued.
inline SplinePlace spline_place(double at, int intervals) noexcept {
    const int interval = std::clamp(static_cast<int>(at * intervals), 0, intervals - 1);
    return {interval, at * intervals - interval};
}

/// The spline that is nearest, by least squares, to the polynomial through values at the Lobatto nodes. Both of its
/// maps are linear in those values, and are stored row by row, with a column for each node.
struct SplineFit {
    SplineFit(int degree, int intervals);

    /// To the spline's coefficients.
    std::vector<double> coefficients;
    /// To the spline less the polynomial where that peaks: at every knot and half-way between, from 0 to 1.
    std::vector<double> errors;
};

}  // namespace CoolProp::svd::detail
