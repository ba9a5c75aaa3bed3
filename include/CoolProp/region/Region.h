#pragma once
#include <memory>
#include <stdexcept>
#include <utility>

#include "CoolProp/region/AxisTransform.h"
#include "CoolProp/region/BoundaryCurve.h"

/// Areas between curves, and their maps to the unit square.
namespace CoolProp::region {

/// A rectangle in (a, b).
struct Box {
    double a_lo;  ///< the least a
    double a_hi;  ///< the greatest a
    double b_lo;  ///< the least b
    double b_hi;  ///< the greatest b

    /// Whether (`a`, `b`) lies inside it or on its edge.
    [[nodiscard]] bool contains(double a, double b) const noexcept {
        return a >= a_lo && a <= a_hi && b >= b_lo && b <= b_hi;
    }
};

/// The closed area between two curves over a range of a, and its map to the unit square of (xi, eta).
class Region {
  public:
    /// A curve that several regions may share.
    using Curve = std::shared_ptr<const BoundaryCurve>;

    /// Neighbours that meet along a curve should share the one object. Throws std::invalid_argument for a null curve.
    Region(const AxisTransform& axis, Curve lower, Curve upper)
        : axis_(axis), lower_(std::move(lower)), upper_(std::move(upper)) {
        if (!lower_ || !upper_) throw std::invalid_argument("A region needs both a lower and an upper curve.");
        box_ = {axis.a_lo(), axis.a_hi(), lower_->bounds().first, upper_->bounds().second};
    }

    /// A rectangle that holds the region.
    [[nodiscard]] const Box& box() const noexcept { return box_; }
    /// Whether `b` lies between the curves, for an `a` that is known to be in range.
    [[nodiscard]] bool curve_contains(double a, double b) const noexcept {
        return b >= lower_->eval(a) && b <= upper_->eval(a);
    }
    /// Whether the region holds (`a`, `b`).
    [[nodiscard]] bool contains(double a, double b) const noexcept {
        return box_.contains(a, b) && curve_contains(a, b);
    }

    /// (xi, eta) at (`a`, `b`). Where the two curves meet, eta is 0.
    [[nodiscard]] std::pair<double, double> to_normalized(double a, double b) const noexcept {
        const double low = lower_->eval(a), height = upper_->eval(a) - low;
        return {axis_.forward(a), height == 0 ? 0 : (b - low) / height};
    }
    /// (a, b) at (`xi`, `eta`), each of which runs from 0 to 1.
    [[nodiscard]] std::pair<double, double> from_normalized(double xi, double eta) const noexcept {
        const double a = axis_.inverse(xi);
        return {a, (1 - eta) * lower_->eval(a) + eta * upper_->eval(a)};
    }

    /// The map from a to xi.
    [[nodiscard]] const AxisTransform& axis() const noexcept { return axis_; }
    /// The curve at eta = 0.
    [[nodiscard]] const Curve& lower() const noexcept { return lower_; }
    /// The curve at eta = 1.
    [[nodiscard]] const Curve& upper() const noexcept { return upper_; }

  private:
    AxisTransform axis_;
    Curve lower_, upper_;
    Box box_{};
};

}  // namespace CoolProp::region
