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

/// "x = ... is outside <range> [low, high]. <advice>"
Status refuse_input(Var var, double value, double low, double high, const char* range, const char* advice,
                    std::string* why);

/// As admit, with the refusal of refuse_input.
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

/// Which side of the dome an imposed phase stands for.
enum class Side { either, liquid, gas };
Side side_of(Phase imposed) noexcept;

/// Above this share of T_critical no source tells the phases apart. The margin is for a pseudo-pure fluid, whose dome
/// may pass its reported critical temperature: air's does by 0.08 %. Too large a value costs only time.
inline constexpr double one_phase_above = 1.01;

/// Whether a source would give this equilibrium state with that phase imposed.
inline bool agrees_with_imposed(const FluidConstants& fluid, Phase imposed, double T, double rho, double Q) noexcept {
    if (imposed == Phase::not_imposed) return true;
    return Q < 0 && (T > one_phase_above * fluid.T_critical ||
                     side_of(imposed) == (rho > fluid.rho_critical ? Side::liquid : Side::gas));
}

/// Up to this share of T_min a liquid may share its density or its entropy with a colder state. Water is as dense at
/// 1.03 T_min as at T_min, and heavy water at 1.055 T_min. Too large a value costs only time.
inline constexpr double density_anomaly_below = 1.1;

/// Cold water and its like expand on cooling, so these inputs may fit a second state, which only the source can rank.
inline bool may_have_second_root(const FluidConstants& fluid, Pair pair, double T) noexcept {
    return (pair == Pair::DP || pair == Pair::ST) && T <= density_anomaly_below * fluid.T_min;
}

/// Whether dp/drho is positive all along the isotherm from `rho_from` to `point`. An equation has stable islands inside
/// the dome and far beyond its range; a true state is joined to the saturated phase, or to the ideal gas.
bool joined_on_isotherm(const Source& source, double rho_from, const Point& point);

/// One side of the dome, as follow_phase needs it.
struct PhaseBoundary {
    double T_top, rho_top;  ///< where it ends
    /// The saturated phase at T; nothing if there is none.
    std::function<std::optional<Point>(double T)> saturated;
    /// Whether a metastable state is in the source's range. It may move the state onto a limit.
    std::function<bool(Point& point)> admits;
};

/// Replaces the equilibrium `state` at `target` by that of one phase, whose equation is followed from the saturation
/// line for as long as it is stable. A liquid may come out under tension.
Status follow_phase(const Source& source, const PhaseBoundary& boundary, Side side, const Target& target, State& state,
                    std::string* why);

/// The same, with the dome of saturation_at_T and the range of the source's constants.
Status follow_phase(const Source& source, Side side, const Target& target, State& state, std::string* why);

}  // namespace CoolProp::sbtl::detail
