#pragma once
#include <algorithm>
#include <vector>

#include "CoolProp/region/BoundaryCurve.h"
#include "CoolProp/svd/Hermite1D.h"
#include "CoolProp/svd/Slopes.h"

namespace CoolProp::region {

/// A cubic spline through given points; natural unless another slope source is named.
class CubicSplineCurve final : public BoundaryCurve {
  public:
    /// Throws std::invalid_argument unless `a` ascends strictly and `b` is as long.
    CubicSplineCurve(std::vector<double> a, std::vector<double> b,
                     svd::SlopeSource source = svd::SlopeSource::NATURAL_CUBIC_SPLINE)
        : a_(std::move(a)), b_(std::move(b)), slopes_(svd::slopes_of(a_, b_, source)) {}

    [[nodiscard]] double eval(double a) const noexcept override {
        const svd::Hermite1D at(a_, a);
        return at.apply(at.value, b_.data(), slopes_.data());
    }
    [[nodiscard]] double eval_da(double a) const noexcept override {
        const svd::Hermite1D at(a_, a);
        return at.apply(at.slope, b_.data(), slopes_.data());
    }
    /// A cubic lies within the hull of its four Bezier points.
    [[nodiscard]] std::pair<double, double> bounds() const noexcept override {
        double low = b_[0], high = b_[0];
        for (std::size_t i = 1; i < a_.size(); ++i) {
            const double third = (a_[i] - a_[i - 1]) / 3;
            for (const double b : {b_[i - 1] + third * slopes_[i - 1], b_[i] - third * slopes_[i], b_[i]}) {
                low = std::min(low, b);
                high = std::max(high, b);
            }
        }
        return {low, high};
    }

  private:
    std::vector<double> a_, b_, slopes_;
};

}  // namespace CoolProp::region
