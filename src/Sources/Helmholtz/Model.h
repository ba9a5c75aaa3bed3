// All that the flashes need of one fluid over one range, built in a few milliseconds.
#pragma once
#include <memory>

#include "Sources/Helmholtz/Range.h"

namespace CoolProp::detail::helmholtz {

/// States along a line, in order of rising enthalpy or entropy: starts for Newton's method.
struct StartLine {
    std::vector<Point> points;

    /// The point nearest in `var`. The line must not be empty.
    [[nodiscard]] const Point& nearest(Var var, double value) const noexcept;
};

/// Immutable.
class Model {
  public:
    /// Throws ValueError if the equation has no stable supercritical state. It must outlive this object.
    Model(const Equation& of_equation, const sbtl::FluidConstants& fluid, std::shared_ptr<const Superancillary> of_dome,
          Range of_range);

    /// Past the published reach nothing is known of how the equation behaves, so the flashes take more care.
    [[nodiscard]] bool extrapolates() const noexcept { return range.reach() != Reach::published; }

    /// False outside the dome's range.
    bool saturation_at_p(double p, Saturation& ends) const;
    /// Whether T is colder than that side of the dome reaches.
    [[nodiscard]] bool below_dome(DomeSide side, double T) const noexcept;
    /// There: the saturation pressure by Clausius and Clapeyron, with the latent heat of the lowest tie line.
    [[nodiscard]] double p_saturation_below_dome(DomeSide side, double T) const noexcept;

    /// The single-phase state at (T, p). Below the top of the dome, `side` chooses the root.
    [[nodiscard]] std::optional<Point> at_T_p(double T, double p, DomeSide side) const noexcept;
    /// Whether a stable state is the fluid's own, and not on an island of the equation far beyond its range.
    [[nodiscard]] bool on_fluid_branch(const Point& point) const noexcept;

    /// The ideal gas at p, at a stored temperature near which `var` (H, S or U) has `value`.
    [[nodiscard]] Point ideal_gas_near(double p, Var var, double value) const noexcept;
    /// The stored supercritical isobar nearest to p.
    [[nodiscard]] const StartLine& isobar_near(double p) const noexcept;

    /// False if no state in range comes near this h, s or u: a quick way to refuse.
    [[nodiscard]] bool may_reach(Var var, double value) const noexcept {
        const Span& span = spans_[index_of(var)];
        return value >= span.low && value <= span.high;
    }

    const Equation& equation;
    const std::shared_ptr<const Superancillary> shared_dome;
    const Superancillary& dome;
    const Range range;

    StartLine saturated_liquid;
    StartLine ideal_gas;     ///< at 1 Pa
    StartLine hot_isotherm;  ///< at T_max, or just above the dome if that is hotter
    std::vector<StartLine> isobars;
    double rho_highest = 0;  ///< above that of any state in range
    /// The hot end of a bracket: T_hottest, or where the ideal gas's cv has fallen to zero if that comes first.
    double T_stable = 0;

  private:
    struct Span {
        double low, high;
    };
    static int index_of(Var var) noexcept { return static_cast<int>(var) - static_cast<int>(Var::H); }

    void add_ideal_gas();
    void add_isobar(double p);
    void add_point(const Point& next, int depth, StartLine& isobar) const;
    void add_spans();
    [[nodiscard]] std::optional<Point> march_to(double T, double p, DomeSide side) const noexcept;

    std::array<Span, 3> spans_{};  ///< of h, s and u
};

}  // namespace CoolProp::detail::helmholtz
