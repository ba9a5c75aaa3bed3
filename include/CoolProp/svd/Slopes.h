// Slopes at knots, for cubic Hermite interpolation of sampled data.
#pragma once
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "CoolProp/detail/NumberText.h"

namespace CoolProp::svd {

/// How the slopes at the knots are found from the values.
enum class SlopeSource {
    NATURAL_CUBIC_SPLINE,  ///< C2; fourth-order accurate inside, second-order at the ends
    HERMITE_FD,            ///< C1; the parabola through three neighbours; third-order
    PCHIP                  ///< C1; keeps monotone data monotone (Fritsch and Carlson 1980; Fritsch and Butland 1984)
};

namespace detail {

inline void check_knots(const std::vector<double>& x, const std::string& what) {
    if (x.size() < 2)
        throw std::invalid_argument(what + " has " + std::to_string(x.size()) + " knots; give at least 2.");
    for (std::size_t i = 0; i < x.size(); ++i) {
        if (!std::isfinite(x[i]) || (i > 0 && x[i] <= x[i - 1])) {
            throw std::invalid_argument(what + " must be finite and strictly ascending, but knot " + std::to_string(i) +
                                        " is " + CoolProp::detail::number_text(x[i]) + ".");
        }
    }
}

/// The slope at the outer end of interval 0 of the parabola that also spans interval 1.
inline double end_slope(double h0, double h1, double d0, double d1) noexcept { return d0 + h0 * (d0 - d1) / (h0 + h1); }

inline std::vector<double> spline_slopes(const std::vector<double>& h, const std::vector<double>& d) {
    const std::size_t n = h.size();
    std::vector<double> m(n + 1), upper(n + 1, 0.0);
    upper[0] = 0.5;
    m[0] = 1.5 * d[0];
    for (std::size_t i = 1; i < n; ++i) {
        const double pivot = 2 * (h[i - 1] + h[i]) - h[i] * upper[i - 1];
        upper[i] = h[i - 1] / pivot;
        m[i] = (3 * (h[i] * d[i - 1] + h[i - 1] * d[i]) - h[i] * m[i - 1]) / pivot;
    }
    m[n] = (3 * d[n - 1] - m[n - 1]) / (2 - upper[n - 1]);
    for (std::size_t i = n; i-- > 0;) m[i] -= upper[i] * m[i + 1];
    return m;
}

inline std::vector<double> local_slopes(const std::vector<double>& h, const std::vector<double>& d, bool monotone) {
    const std::size_t n = h.size();
    std::vector<double> m(n + 1);
    for (std::size_t i = 1; i < n; ++i) {
        if (!monotone) {
            m[i] = (h[i] * d[i - 1] + h[i - 1] * d[i]) / (h[i - 1] + h[i]);
        } else if (d[i - 1] * d[i] > 0) {
            const double before = 2 * h[i] + h[i - 1], after = h[i] + 2 * h[i - 1];
            m[i] = (before + after) * d[i - 1] * d[i] / (before * d[i] + after * d[i - 1]);
        }
    }
    const auto limited = [monotone](double slope, double secant) {
        if (!monotone) return slope;
        if (slope * secant <= 0) return 0.0;
        return std::abs(slope) > 3 * std::abs(secant) ? 3 * secant : slope;
    };
    m[0] = limited(end_slope(h[0], h[1], d[0], d[1]), d[0]);
    m[n] = limited(end_slope(h[n - 1], h[n - 2], d[n - 1], d[n - 2]), d[n - 1]);
    return m;
}

}  // namespace detail

/// dy/dx at each knot. Throws std::invalid_argument unless x ascends strictly and y is as long.
inline std::vector<double> slopes_of(const std::vector<double>& x, const std::vector<double>& y, SlopeSource source) {
    detail::check_knots(x, "The grid");
    if (y.size() != x.size()) {
        throw std::invalid_argument(std::to_string(y.size()) + " values were given for " + std::to_string(x.size()) +
                                    " knots; give one for each.");
    }
    std::vector<double> widths(x.size() - 1), secants(x.size() - 1);
    for (std::size_t i = 0; i < widths.size(); ++i) {
        widths[i] = x[i + 1] - x[i];
        secants[i] = (y[i + 1] - y[i]) / widths[i];
    }
    if (x.size() == 2) return {secants[0], secants[0]};
    if (source == SlopeSource::NATURAL_CUBIC_SPLINE) return detail::spline_slopes(widths, secants);
    return detail::local_slopes(widths, secants, source == SlopeSource::PCHIP);
}

}  // namespace CoolProp::svd
