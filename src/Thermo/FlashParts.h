// Steps of a flash that do not depend on the source's equations.
#pragma once
#include "Thermo/Newton.h"

namespace CoolProp::sbtl::detail {

/// `target` with `var` as its x; nothing if `var` is not an input.
inline std::optional<Target> with_first(Var var, const Target& target) noexcept {
    if (target.x == var) return target;
    if (target.y == var) return Target{target.y, target.y_value, target.x, target.x_value};
    return std::nullopt;
}

/// Moves `value` onto a limit that it passes by a few ulp. False if it is further out, or NaN.
bool admit(double& value, double low, double high) noexcept;

/// As admit, with a refusal that calls the limits `range`, and ends in `advice`.
Status admit_input(Var var, double& value, double low, double high, const char* range, const char* advice,
                   std::string* why);

/// Passes both inputs through `check(var, value, saturated)`, which may move the value onto a limit. `saturated` says
/// that Q is an input.
template <class Check>
Status admit_target(Target& target, const Check& check) {
    const bool saturated = target.x == Var::Q || target.y == Var::Q;
    const Status status = check(target.x, target.x_value, saturated);
    return status == Status::ok ? check(target.y, target.y_value, saturated) : status;
}

/// "No <kind> has x = ... and y = ... . <advice>."
Status refuse_target(const Target& target, const char* kind, std::string_view advice, std::string* why);

/// For a (p, T) input within saturation_band of the saturation line.
Status refuse_on_saturation(double p, double T, std::string* why);

enum class Side { either, liquid, gas };
Side side_of(Phase imposed) noexcept;

/// Whether a source would give this equilibrium state with that phase imposed.
inline bool agrees_with_imposed(const FluidConstants& fluid, Phase imposed, double T, double rho, double Q) noexcept {
    if (imposed == Phase::not_imposed) return true;
    return Q < 0 &&
           (T > 1.01 * fluid.T_critical || side_of(imposed) == (rho > fluid.rho_critical ? Side::liquid : Side::gas));
}

/// Cold water and its like expand on cooling, so these inputs may fit a second state, which only the source can rank.
inline bool may_have_second_root(const FluidConstants& fluid, Pair pair, double T) noexcept {
    return (pair == Pair::DP || pair == Pair::ST) && T <= 1.1 * fluid.T_min;
}

/// Replaces the equilibrium `state` at `target` by that of one phase, whose equation is followed from the saturation
/// line for as long as it is stable. A liquid may come out under tension.
Status follow_phase(const Source& source, Side side, const Target& target, State& state, std::string* why);

}  // namespace CoolProp::sbtl::detail
