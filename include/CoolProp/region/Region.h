#pragma once
#include <memory>
#include <stdexcept>
#include <utility>

#include "CoolProp/region/AxisTransform.h"
#include "CoolProp/region/BoundaryCurve.h"

namespace CoolProp::region {

struct Box {
    double a_lo, a_hi, b_lo, b_hi;

    [[nodiscard]] bool contains(double a, double b) const noexcept {
        return a >= a_lo && a <= a_hi && b >= b_lo && b <= b_hi;
    }
};

/// The closed area between two curves over a range of a, and its map to the unit square of (xi, eta).
class Region {
  public:
    using Curve = std::shared_ptr<const BoundaryCurve>;

    /// Neighbours that meet along a curve should share the one object. Throws std::invalid_argument for a null curve.
    Region(const AxisTransform& axis, Curve lower, Curve upper)
        : axis_(axis), lower_(std::move(lower)), upper_(std::move(upper)) {
        if (!lower_ || !upper_) throw std::invalid_argument("A region needs both a lower and an upper curve.");
        box_ = {axis.a_lo(), axis.a_hi(), lower_->bounds().first, upper_->bounds().second};
    }

    [[nodiscard]] const Box& box() const noexcept { return box_; }
    /// For an `a` that is known to be in range.
    [[nodiscard]] bool curve_contains(double a, double b) const noexcept {
        return b >= lower_->eval(a) && b <= upper_->eval(a);
    }
    [[nodiscard]] bool contains(double a, double b) const noexcept {
        return box_.contains(a, b) && curve_contains(a, b);
    }

    /// (xi, eta). Where the two curves meet, eta is 0.
    [[nodiscard]] std::pair<double, double> to_normalized(double a, double b) const noexcept {
        const double low = lower_->eval(a), height = upper_->eval(a) - low;
        return {axis_.forward(a), height == 0 ? 0 : (b - low) / height};
    }
    /// (a, b)
    [[nodiscard]] std::pair<double, double> from_normalized(double xi, double eta) const noexcept {
        const double a = axis_.inverse(xi);
        return {a, (1 - eta) * lower_->eval(a) + eta * upper_->eval(a)};
    }

    [[nodiscard]] const AxisTransform& axis() const noexcept { return axis_; }
    [[nodiscard]] const Curve& lower() const noexcept { return lower_; }
    [[nodiscard]] const Curve& upper() const noexcept { return upper_; }

  private:
    AxisTransform axis_;
    Curve lower_, upper_;
    Box box_{};
};

}  // namespace CoolProp::region
