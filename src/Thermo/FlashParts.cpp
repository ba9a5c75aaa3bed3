#include "Thermo/FlashParts.h"

#include <algorithm>

namespace CoolProp::sbtl::detail {

bool admit(double& value, double low, double high) noexcept {
    constexpr double slack = 1e-15;
    if (std::isnan(value) || value < low - slack * std::abs(low) || value > high + slack * std::abs(high)) return false;
    value = std::clamp(value, low, high);
    return true;
}

Status admit_input(Var var, double& value, double low, double high, const char* range, const char* advice,
                   std::string* why) {
    // Inputs read back as they were given, so a Q a rounding error above 1 would leave the dome.
    if (!(var == Var::Q && std::isgreater(value, high)) && admit(value, low, high)) return Status::ok;
    return refuse(Status::out_of_range, why, "{} = {} {} is outside {} [{}, {}] {}.{}{}", symbol_of(var), value,
                  unit_of(var), range, low, high, unit_of(var), *advice == 0 ? "" : " ", advice);
}

Status refuse_target(const Target& target, const char* kind, std::string_view advice, std::string* why) {
    return refuse(Status::out_of_range, why, "No {} has {} = {} {} and {} = {} {}. {}.", kind, symbol_of(target.x),
                  target.x_value, unit_of(target.x), symbol_of(target.y), target.y_value, unit_of(target.y), advice);
}

Status refuse_on_saturation(double p, double T, std::string* why) {
    return refuse(Status::two_phase_disallowed, why,
                  "p = {} Pa is a saturation pressure at T = {} K, so the two fix no state. Use PQ_INPUTS or "
                  "QT_INPUTS, or impose a phase.",
                  p, T);
}

Side side_of(Phase imposed) noexcept {
    if (imposed == Phase::liquid || imposed == Phase::supercritical_liquid) return Side::liquid;
    return imposed == Phase::gas || imposed == Phase::supercritical_gas ? Side::gas : Side::either;
}

Status follow_phase(const Source& source, Side side, const Target& target, State& state, std::string* why) {
    const FluidConstants& fluid = source.constants();
    const bool liquid = side == Side::liquid;
    const auto on_side = [&](const Point& point) { return (point.rho > fluid.rho_critical) == liquid; };
    if (side == Side::either) return Status::ok;
    if (!state.two_phase() && (state.point.T >= fluid.T_critical || on_side(state.point))) return Status::ok;

    Saturation ends = state.saturation;
    bool found = state.two_phase() || source.saturation_at_T(state.point.T, ends);
    Point point = liquid ? ends.liquid : ends.vapour;
    if (found && state.Q != (liquid ? 0 : 1)) {
        found = refine(source, target, point) && on_side(point) && point.T >= fluid.T_min * (1 - 1e-12) &&
                point.T <= fluid.T_critical && point.p <= fluid.p_max;
        point.T = std::max(point.T, fluid.T_min);
    }
    if (!found) {
        return refuse_target(target, liquid ? "liquid" : "gas",
                             "That is beyond the metastable states that the equation gives; impose no phase", why);
    }
    state.point = point;
    state.Q = -1;
    return Status::ok;
}

}  // namespace CoolProp::sbtl::detail
