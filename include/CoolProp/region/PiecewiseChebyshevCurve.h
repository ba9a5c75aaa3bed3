#pragma once
#include <functional>
#include <limits>

#include "CoolProp/detail/NumberText.h"
#include "CoolProp/region/AxisTransform.h"
#include "CoolProp/region/BoundaryCurve.h"
#include "CoolProp/region/ChebyshevPieces.h"

namespace CoolProp::region {

/// Chebyshev series in the warped coordinate of an axis, on as many pieces as a tolerance needs.
class PiecewiseChebyshevCurve final : public BoundaryCurve {
  public:
    /// Fits b(a) to an absolute `tolerance`, and where it can to a hundredth of it. Where b is singular or not finite,
    /// accurate() says so. Throws std::invalid_argument unless the tolerance is positive and the degree 2 to 100.
    PiecewiseChebyshevCurve(const std::function<double(double)>& b, const AxisTransform& axis, double tolerance,
                            int degree = 16)
        : axis_(axis) {
        if (!std::isgreater(tolerance, 0.0) || degree < 2 || degree > max_degree) {
            throw std::invalid_argument(
                "A Chebyshev curve needs a positive tolerance and a degree from 2 to 100, not " +
                CoolProp::detail::number_text(tolerance) + " and " + std::to_string(degree) + ".");
        }
        const auto sample = [&](double x, double* value) {
            *value = b(std::clamp(axis.unwarp(x), axis.a_lo(), axis.a_hi()));
            return true;
        };
        pieces_ = detail::ChebyshevPieces::fit(sample, {axis.warp(axis.a_lo()), axis.warp(axis.a_hi())},
                                               {{{tolerance, 0}}, wanted_share, 1, degree});
    }

    [[nodiscard]] double eval(double a) const noexcept override {
        const double x = axis_.warp(a);
        return pieces_.value(pieces_.piece_of(x), 0, x);
    }
    [[nodiscard]] double eval_da(double a) const noexcept override {
        const double x = axis_.warp(a);
        return pieces_.slope(pieces_.piece_of(x), 0, x) * axis_.warp_da(a);
    }
    /// |T_k| <= 1, so a series stays within the sum of its other coefficients of its first.
    [[nodiscard]] std::pair<double, double> bounds() const noexcept override {
        double low = std::numeric_limits<double>::max(), high = -low;
        for (std::size_t piece = 0; piece < piece_count(); ++piece) {
            const double* c = pieces_.series(piece);
            double reach = rounding * std::abs(c[0]);
            for (std::size_t k = 1; k < pieces_.terms; ++k) reach += (1 + 10 * rounding) * std::abs(c[k]);
            low = std::min(low, c[0] - reach);
            high = std::max(high, c[0] + reach);
        }
        return {low, high};
    }
    [[nodiscard]] bool accurate(double a_lo, double a_hi) const noexcept override {
        return pieces_.trusted_between(axis_.warp(a_lo), axis_.warp(a_hi));
    }
    /// The number of series that the tolerance needed.
    [[nodiscard]] std::size_t piece_count() const noexcept { return pieces_.trusted.size(); }

  private:
    /// The transform to coefficients takes work of the square of the degree, and halving a piece gains more.
    static constexpr int max_degree = 100;
    /// Of the tolerance. The estimate of a series' error is no bound, so a fit aims this far below.
    static constexpr double wanted_share = 0.01;
    /// A few ulp, by which bounds() is widened so that it also holds what eval() rounds to.
    static constexpr double rounding = 1e-15;

    AxisTransform axis_;
    detail::ChebyshevPieces pieces_;
};

}  // namespace CoolProp::region
