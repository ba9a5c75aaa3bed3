#pragma once
#include <cmath>
#include <stdexcept>
#include <string>

#include "CoolProp/detail/NumberText.h"

namespace CoolProp::region {

/// How a variable a is warped to the coordinate x.
enum class AxisScale {
    LINEAR,   ///< x = a / pivot
    LOG,      ///< x = ln(a / pivot)
    ROOT_LOG  ///< x = sign(L) sqrt|L| with L = ln(a / pivot), which makes a square-root singularity at the pivot smooth
};

/// Maps a variable a to a warped coordinate x, and the range [a_lo, a_hi] from there linearly to xi in [0, 1].
class AxisTransform {
  public:
    /// Throws std::invalid_argument unless a_lo < a_hi, the pivot is positive, and so is a_lo on a logarithmic scale.
    AxisTransform(AxisScale scale, double a_lo, double a_hi, double pivot = 1)
        : scale_(scale), a_lo_(a_lo), a_hi_(a_hi), pivot_(pivot) {
        const bool finite = std::isfinite(a_lo) && std::isfinite(a_hi) && std::isfinite(pivot);
        if (!finite || a_lo >= a_hi || pivot <= 0 || (scale != AxisScale::LINEAR && a_lo <= 0)) {
            throw std::invalid_argument(
                "The axis [" + CoolProp::detail::number_text(a_lo) + ", " + CoolProp::detail::number_text(a_hi) +
                "] must be finite and ascending, and positive if it is logarithmic; its pivot " +
                CoolProp::detail::number_text(pivot) + " must be positive.");
        }
        inverse_pivot_ = 1 / pivot;
        x_lo_ = warp(a_lo);
        x_hi_ = warp(a_hi);
    }

    /// x at `a`, which must be positive on a logarithmic scale.
    [[nodiscard]] double warp(double a) const noexcept {
        if (scale_ == AxisScale::LINEAR) return a * inverse_pivot_;
        const double L = std::log(a * inverse_pivot_);
        return scale_ == AxisScale::LOG ? L : std::copysign(std::sqrt(std::abs(L)), L);
    }
    /// a at `x`.
    [[nodiscard]] double unwarp(double x) const noexcept {
        return pivot_ * (scale_ == AxisScale::LINEAR ? x : std::exp(scale_ == AxisScale::LOG ? x : x * std::abs(x)));
    }
    /// dx/da; infinite at the pivot of ROOT_LOG.
    [[nodiscard]] double warp_da(double a) const noexcept {
        if (scale_ == AxisScale::LINEAR) return inverse_pivot_;
        return scale_ == AxisScale::LOG ? 1 / a : 0.5 / (a * std::abs(warp(a)));
    }

    /// xi at `a`: 0 at a_lo and 1 at a_hi.
    [[nodiscard]] double forward(double a) const noexcept { return (warp(a) - x_lo_) / (x_hi_ - x_lo_); }
    /// a at `xi`, and exact at 0 and 1.
    [[nodiscard]] double inverse(double xi) const noexcept {
        if (xi == 0 || xi == 1) return xi == 0 ? a_lo_ : a_hi_;
        return unwarp(x_lo_ + xi * (x_hi_ - x_lo_));
    }
    /// The slope of forward at `a`.
    [[nodiscard]] double dxi_da(double a) const noexcept { return warp_da(a) / (x_hi_ - x_lo_); }

    /// The kind of warp.
    [[nodiscard]] AxisScale scale() const noexcept { return scale_; }
    /// The lower end of the range.
    [[nodiscard]] double a_lo() const noexcept { return a_lo_; }
    /// The upper end of the range.
    [[nodiscard]] double a_hi() const noexcept { return a_hi_; }
    /// The value by which a is divided.
    [[nodiscard]] double pivot() const noexcept { return pivot_; }
    /// 1 / pivot().
    [[nodiscard]] double inverse_pivot() const noexcept { return inverse_pivot_; }

  private:
    AxisScale scale_;
    double a_lo_, a_hi_, pivot_, inverse_pivot_ = 1, x_lo_ = 0, x_hi_ = 0;
};

}  // namespace CoolProp::region
