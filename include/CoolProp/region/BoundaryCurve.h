#pragma once
#include <utility>

namespace CoolProp::region {

/// A curve b(a) that bounds a region from below or above. Implementations are immutable.
class BoundaryCurve {
  public:
    virtual ~BoundaryCurve() = default;

    /// b at `a`.
    [[nodiscard]] virtual double eval(double a) const noexcept = 0;
    /// db/da at `a`.
    [[nodiscard]] virtual double eval_da(double a) const noexcept = 0;
    /// An interval that holds every value over the curve's own range. It may be a little wider than need be.
    [[nodiscard]] virtual std::pair<double, double> bounds() const noexcept = 0;
    /// False if, somewhere between a_lo and a_hi, the curve is only a rough guide to the line that it stands for.
    [[nodiscard]] virtual bool accurate(double /*a_lo*/, double /*a_hi*/) const noexcept { return true; }
};

/// A level line.
class ConstantCurve final : public BoundaryCurve {
  public:
    /// The line that is `b` at every a.
    explicit ConstantCurve(double b) noexcept : b_(b) {}

    [[nodiscard]] double eval(double /*a*/) const noexcept override { return b_; }
    [[nodiscard]] double eval_da(double /*a*/) const noexcept override { return 0; }
    [[nodiscard]] std::pair<double, double> bounds() const noexcept override { return {b_, b_}; }

  private:
    double b_;
};

}  // namespace CoolProp::region
