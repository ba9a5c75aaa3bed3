#include "Thermo/FlashParts.h"

#include <algorithm>

namespace CoolProp::sbtl::detail {
namespace {

/// An input may pass a limit by this share, four ulp or more: what a change between molar and mass units leaves.
constexpr double input_slack = 1e-15;
/// A solved temperature may fall below T_min by this share, which is the last step of refine.
constexpr double solved_slack = default_last_step;
/// The isotherm is sampled in this many steps. An island is cut off by an unstable stretch, which one sample must meet,
/// so too few could pass a false root. More cost only time.
constexpr int isotherm_steps = 16;

}  // namespace

bool admit(double& value, double low, double high) noexcept {
    if (std::isnan(value) || value < low - input_slack * std::abs(low) || value > high + input_slack * std::abs(high))
        return false;
    value = std::clamp(value, low, high);
    return true;
}

Status refuse_input(Var var, double value, double low, double high, const char* range, const char* advice,
                    std::string* why) {
    return refuse(Status::out_of_range, why, "{} = {} {} is outside {} [{}, {}] {}.{}{}", symbol_of(var), value,
                  unit_of(var), range, low, high, unit_of(var), *advice == 0 ? "" : " ", advice);
}

Status admit_input(Var var, double& value, double low, double high, const char* range, const char* advice,
                   std::string* why) {
    // Inputs read back as they were given, so a Q a rounding error above 1 would leave the dome.
    if (!(var == Var::Q && std::isgreater(value, high)) && admit(value, low, high)) return Status::ok;
    return refuse_input(var, value, low, high, range, advice, why);
}

Status refuse_target(const Target& target, const char* kind, std::string_view advice, std::string* why) {
    return refuse(Status::out_of_range, why, "No {} has {} = {} {} and {} = {} {}. {}.", kind, symbol_of(target.x),
                  target.x_value, unit_of(target.x), symbol_of(target.y), target.y_value, unit_of(target.y), advice);
}

Status refuse_on_saturation(double p, double T, std::string* why) {
    return refuse(Status::two_phase_disallowed, why,
                  "Saturation pressure given: p = {} Pa is within {} of the saturation pressure at T = {} K, so the "
                  "two fix no state. Use PQ_INPUTS or QT_INPUTS, or impose a phase.",
                  p, saturation_band, T);
}

Side side_of(Phase imposed) noexcept {
    if (imposed == Phase::liquid || imposed == Phase::supercritical_liquid) return Side::liquid;
    return imposed == Phase::gas || imposed == Phase::supercritical_gas ? Side::gas : Side::either;
}

bool joined_on_isotherm(const Source& source, double rho_from, const Point& point) {
    for (int step = 1; step < isotherm_steps; ++step) {
        const double rho = rho_from + (point.rho - rho_from) * step / isotherm_steps;
        if (!std::isgreater(source.evaluate(point.branch, point.T, rho, point.p).dp_drho, 0.0)) return false;
    }
    return true;
}

Status follow_phase(const Source& source, const PhaseBoundary& boundary, Side side, const Target& target, State& state,
                    std::string* why) {
    if (side == Side::either) return Status::ok;
    const bool liquid = side == Side::liquid;
    if (!state.two_phase() && (state.point.T >= boundary.T_top || (state.point.rho > boundary.rho_top) == liquid))
        return Status::ok;

    const auto is_metastable = [&](const Point& point) {
        if (point.T >= boundary.T_top || !source.constants().evaluates_inside_dome) return true;
        const std::optional<Point> saturated = boundary.saturated(point.T);
        return !saturated || joined_on_isotherm(source, saturated->rho, point);
    };
    std::optional<Point> point = state.two_phase() ? (liquid ? state.saturation.liquid : state.saturation.vapour)
                                                   : boundary.saturated(state.point.T);
    const bool is_saturated = state.Q == (liquid ? 0 : 1);
    if (!point ||
        !(is_saturated || (refine(source, target, *point) && is_metastable(*point) && boundary.admits(*point)))) {
        return refuse_target(target, liquid ? "liquid" : "gas",
                             "That is beyond the metastable states that the equation gives, which end at the spinodal "
                             "or with the range; impose no phase",
                             why);
    }
    state.point = *point;
    state.Q = -1;
    return Status::ok;
}

Status follow_phase(const Source& source, Side side, const Target& target, State& state, std::string* why) {
    if (side == Side::either) return Status::ok;
    const FluidConstants& fluid = source.constants();
    const bool liquid = side == Side::liquid;
    const auto saturated = [&source, liquid](double T) -> std::optional<Point> {
        Saturation ends;
        if (!source.saturation_at_T(T, ends)) return std::nullopt;
        return liquid ? ends.liquid : ends.vapour;
    };
    const auto admits = [&fluid, liquid](Point& point) {
        if ((point.rho > fluid.rho_critical) != liquid || point.T < fluid.T_min * (1 - solved_slack)) return false;
        point.T = std::max(point.T, fluid.T_min);
        return point.T <= fluid.T_critical && point.p <= fluid.p_max;
    };
    return follow_phase(source, {fluid.T_critical, fluid.rho_critical, saturated, admits}, side, target, state, why);
}

}  // namespace CoolProp::sbtl::detail
