#pragma once
#include "Sources/REFPROP/Flash/Range.h"

namespace CoolProp::detail::refprop {

/// States spread over a fluid's whole range. They start Newton's method where REFPROP has no flash for a pair, or its
/// flash fails. Use it under the Lock.
class Survey {
  public:
    /// `range` must outlive this.
    Survey(const Fluid& fluid, const Range& range);

    /// In order of pressure, from one end of the dome to the other.
    [[nodiscard]] const std::vector<Saturation>& tie_lines() const noexcept { return tie_lines_; }

    /// In the order to try them: the saturated phases at the target's T or p, a supercritical state at its density or a
    /// thin gas at its T, and the surveyed states that are nearest to it.
    [[nodiscard]] std::vector<Point> starts_for(const Target& target) const;

  private:
    /// How far `from` is from having that value, in a measure in which equal distances are about equally hard to solve.
    [[nodiscard]] double distance(const Point& from, Var var, double value) const;

    const sbtl::FluidConstants& constants_;
    const Range& range_;
    std::vector<Saturation> tie_lines_;
    std::vector<Point> points_;
};

}  // namespace CoolProp::detail::refprop
