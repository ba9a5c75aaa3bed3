#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/System.h"
#include "Thermo/Newton.h"

namespace CoolProp::detail::helmholtz::mixtures {

using sbtl::detail::Target;

/// Two inputs, per mole, for a feed. The first is the one that comes first of Q, T, p, rho, s, h and u.
struct Problem {
    const Feed& feed;
    Limits limits;
    Target target;
    /// Whether a state of negative heat capacity will do. Its energy falls as it is heated, so the same energy or
    /// entropy mostly fits a warmer state too, which is the better answer. With T given there is no such choice.
    bool any_heat_capacity = target.x == Var::T;

    [[nodiscard]] Problem with(Var x, double x_value, Var y, double y_value) const noexcept {
        return {feed, limits, {x, x_value, y, y_value}};
    }
    /// The unit in which a miss of `var` is measured: R T_reducing for an energy, R for the entropy, and else 1, since
    /// the others are taken by their logarithms.
    [[nodiscard]] double scale(Var var) const noexcept {
        return var == Var::S ? feed.R : var == Var::H || var == Var::U ? feed.R * feed.T_reducing : 1;
    }
    /// About the pressure of a pure fluid's critical point, if it had the feed's reducing point.
    [[nodiscard]] double typical_pressure() const noexcept {
        constexpr double critical_Z = 0.28;
        return critical_Z * feed.R * feed.T_reducing / feed.v_reducing;
    }
};

}  // namespace CoolProp::detail::helmholtz::mixtures
