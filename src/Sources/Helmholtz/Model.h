// All that the flashes need of one fluid, built from its record in a few milliseconds.
#pragma once
#include "Sources/Helmholtz/Range.h"

namespace CoolProp::detail::helmholtz {

/// States along a line, in order of rising enthalpy or entropy: starts for Newton's method.
struct StartLine {
    std::vector<Point> points;

    /// The rung nearest in `var`. The ladder must not be empty.
    [[nodiscard]] const Point& nearest(Var var, double value) const noexcept;
};

/// Immutable, and immovable since its parts point at each other.
struct Model {
    /// Throws ValueError if the record does not describe a fluid.
    Model(const FluidRecord& record, bool superancillaries);
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;

    /// The single-phase state at (T, p). Below the top of the dome, `side` chooses the root.
    [[nodiscard]] std::optional<Point> at_T_p(double T, double p, DomeSide side) const noexcept;
    /// The ideal gas at p, at a rung near which `var` (H, S or U) has `value`.
    [[nodiscard]] Point ideal_gas_near(double p, Var var, double value) const noexcept;
    /// The ladder of the supercritical isobar nearest to p.
    [[nodiscard]] const StartLine& isobar_near(double p) const noexcept;

    /// False if no state in range comes near this h, s or u: a quick way to refuse.
    [[nodiscard]] bool may_reach(Var var, double value) const noexcept {
        const Span& span = spans[static_cast<int>(var) - static_cast<int>(Var::H)];
        return value >= span.low && value <= span.high;
    }

    Equation equation;
    Superancillary dome;
    Range range;

    StartLine saturated_liquid;
    StartLine ideal_gas;     ///< at 1 Pa
    StartLine hot_isotherm;  ///< at T_max, or just above the dome if that is hotter
    std::vector<StartLine> isobars;
    struct Span {
        double low, high;
    };
    std::array<Span, 3> spans{};  ///< of h, s and u
    double rho_highest = 0;       ///< above that of any state in range
};

}  // namespace CoolProp::detail::helmholtz
