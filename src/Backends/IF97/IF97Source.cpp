#include "CoolProp/Backends/IF97/IF97Source.h"

#include <algorithm>
#include <map>

#include "Backends/IF97/SinglePhase.h"
#include "Backends/IF97/Transport.h"
#include "CoolProp/detail/Hash.h"

namespace CoolProp::detail {
namespace if97 {
namespace {

using sbtl::Border;
using sbtl::Pair;
using sbtl::Phase;
using sbtl::refuse;
using sbtl::Status;

constexpr const char* range_text =
    "IF97 covers 273.15 to 1073.15 K up to 100 MPa, and from there to 2273.15 K up to 50 MPa";

sbtl::FluidConstants water() {
    sbtl::FluidConstants c;
    c.source = "IF97";
    c.name = "Water";
    c.fingerprint = hash_of("IAPWS R7-97(2012), R12-08, R15-11; revision 1");
    c.molar_mass = 0.018015268;
    c.R = R;
    c.T_critical = c.T_reducing = T_critical;
    c.p_critical = c.p_reducing = c.p_sat_max = p_critical;
    c.rho_critical = c.rho_reducing = rho_critical;
    c.T_triple = 273.16;
    c.p_triple = c.p_table_min = 611.657;
    c.T_min = T_min;
    c.T_max = T_max;
    c.p_max = p_max;
    c.acentric = -1 - std::log10(saturation_p(0.7 * T_critical) / p_critical);
    c.p_sat_min = p_saturation_min();
    c.saturation_joints = {p_joint()};
    c.has_viscosity = c.has_conductivity = c.has_surface_tension = true;
    return c;
}

/// Moves `value` onto a limit that it passes by a few ulp. False if it is further out, or NaN.
bool admit(double& value, double low, double high) noexcept {
    constexpr double slack = 1e-15;
    if (std::isnan(value) || value < low - slack * std::abs(low) || value > high + slack * std::abs(high)) return false;
    value = std::clamp(value, low, high);
    return true;
}

/// Checks one input by itself. For D, H, S and U the bounds only keep the arithmetic finite.
Status check(Var var, double& value, bool saturated, std::string* why) {
    const char *symbol = sbtl::symbol_of(var), *unit = sbtl::unit_of(var);
    const auto outside = [&](const char* range, double low, double high, const char* advice) {
        if (admit(value, low, high)) return Status::ok;
        return refuse(Status::out_of_range, why, "{} = {} {} is outside {} [{}, {}] {}.{}", symbol, value, unit, range,
                      low, high, unit, advice);
    };
    constexpr const char *dome = "the saturation range", *use_PT = " For a single phase use PT_INPUTS.";
    if (var == Var::Q) return outside("the range", 0, 1, "");
    if (var == Var::T && saturated) return outside(dome, T_min, T_critical, use_PT);
    if (var == Var::P && saturated) return outside(dome, p_saturation_min(), p_critical, use_PT);
    if (var == Var::T) return outside("IF97's range", T_min, T_max, "");
    if (var == Var::P)
        return outside("IF97's range", p_min, p_max, std::isgreater(value, p_max) ? " HEOS reaches 1 GPa." : "");
    if (admit(value, var == Var::D ? 1e-7 * p_min : -1e6, var == Var::D ? 1100 : 1e7)) return Status::ok;
    return refuse(Status::out_of_range, why, "No state has {} = {} {}. {}.", symbol, value, unit, range_text);
}

Status refuse_target(const Target& target, const char* kind, const char* advice, std::string* why) {
    return refuse(Status::out_of_range, why, "No {} has {} = {} {} and {} = {} {}. {}.", kind,
                  sbtl::symbol_of(target.x), target.x_value, sbtl::unit_of(target.x), sbtl::symbol_of(target.y),
                  target.y_value, sbtl::unit_of(target.y), advice);
}

class IF97Source final : public sbtl::Source {
  public:
    IF97Source() : dome_(constants_) { constants_ = water(); }

    Status flash(Pair pair, double first, double second, Phase imposed, State& state, std::string* why) const override {
        Target target = sbtl::detail::target_of(pair, first, second);
        const bool saturated = target.x == Var::Q || target.y == Var::Q;
        Status status = check(target.x, target.x_value, saturated, why);
        if (status == Status::ok) status = check(target.y, target.y_value, saturated, why);
        if (status != Status::ok) return status;
        if (saturated) return flash_at_quality(target, state, why);

        const bool liquid = imposed == Phase::liquid || imposed == Phase::supercritical_liquid;
        const bool gas = imposed == Phase::gas || imposed == Phase::supercritical_gas;
        status = pair == Pair::PT ? flash_PT(target, liquid || gas, state, why) : flash_other(target, state, why);
        if (status != Status::ok || !(liquid || gas) || impose(liquid, target, state)) return status;
        return refuse_target(target, liquid ? "liquid" : "gas",
                             "The state lies beyond the metastable range of IF97's equations; impose no phase", why);
    }

    [[nodiscard]] Point evaluate(int branch, double T, double rho, double p) const override {
        return branch == 3 ? region3_point(T, rho) : gibbs_point(branch, T, p);
    }
    [[nodiscard]] sbtl::Curvature curvature(const Point& point) const override { return curvature_at(point); }

    bool saturation_at_p(double p, Saturation& ends) const override { return dome_.at_p(p, ends); }
    bool saturation_at_T(double T, Saturation& ends) const override { return dome_.at_T(T, ends); }

    [[nodiscard]] std::vector<Border> borders() const override {
        const auto isotherm = [](double T) { return [T](double /*p*/) { return T; }; };
        return {{Border::Kind::coldest, 0, p_max, isotherm(T_min)},
                {Border::Kind::hottest, 0, p_max_region5, isotherm(T_max)},
                {Border::Kind::hottest, p_max_region5, p_max, isotherm(T_border25)},
                {Border::Kind::owned_by_colder, p_joint(), p_max, isotherm(T_border13)},
                {Border::Kind::owned_by_hotter, p_joint(), p_max, border23_T},
                {Border::Kind::owned_by_colder, 0, p_max_region5, isotherm(T_border25)}};
    }

    [[nodiscard]] double viscosity(const Point& point) const override { return if97::viscosity(point.T, point.rho); }
    [[nodiscard]] double conductivity(const Point& point) const override {
        return std::isnan(point.cv) ? sbtl::not_a_number : if97::conductivity(point);
    }
    [[nodiscard]] double surface_tension(double T) const override {
        return admit(T, T_min, T_critical) ? if97::surface_tension(T) : sbtl::not_a_number;
    }

    [[nodiscard]] std::optional<std::string> string_constant(const std::string& key) const override {
        static const std::map<std::string, std::string> strings = {
            {"name", "Water"},         {"aliases", "water,WATER,H2O,h2o"}, {"CAS", "7732-18-5"},
            {"formula", "H_{2}O_{1}"}, {"REFPROP_name", "WATER"},          {"pure", "true"}};
        const auto found = strings.find(key);
        return found == strings.end() ? std::nullopt : std::optional(found->second);
    }

  private:
    Status flash_at_quality(const Target& target, State& state, std::string* why) const {
        const bool Q_first = target.x == Var::Q;
        const Var var = Q_first ? target.y : target.x;
        const double Q = Q_first ? target.x_value : target.y_value, value = Q_first ? target.y_value : target.x_value;
        Saturation ends;
        if ((var == Var::T && dome_.at_T(value, ends)) || (var == Var::P && dome_.at_p(value, ends))) {
            state = sbtl::mix(ends, Q);
            return Status::ok;
        }
        if (dome_.find_at_quality(Q, var, value, state)) return Status::ok;
        return refuse_target(target, "two-phase state", "The saturation line runs from 273.15 to 647.096 K", why);
    }

    static Status flash_PT(const Target& target, bool phase_imposed, State& state, std::string* why) {
        double p = target.x_value, T = target.y_value;
        if (p > p_max_region5 && !admit(T, T_min, T_border25) && !admit(p, p_min, p_max_region5))
            return refuse_target(target, "state", range_text, why);
        if (T < T_critical && !phase_imposed && std::abs(p - saturation_p(T)) <= sbtl::saturation_band * p) {
            return refuse(Status::two_phase_disallowed, why,
                          "p = {} Pa is the saturation pressure at T = {} K, so the two fix no state. Use PQ_INPUTS or "
                          "QT_INPUTS, or impose a phase.",
                          p, T);
        }
        state.point = point_at(p, T);
        state.Q = -1;
        return Status::ok;
    }

    Status flash_other(const Target& target, State& state, std::string* why) const {
        const Dome::Found wet = dome_.find(target, state);
        if (wet == Dome::Found::inside) return Status::ok;
        if (const auto point = single_phase_.find(target, wet == Dome::Found::in_gap)) {
            state.point = *point;
            state.Q = -1;
            return Status::ok;
        }
        if (wet == Dome::Found::in_gap) return Status::ok;
        if (why != nullptr && (target.x == Var::P || target.y == Var::P)) return refuse_on_isobar(target, why);
        return refuse_target(target, "state", range_text, why);
    }

    static Status refuse_on_isobar(const Target& target, std::string* why) {
        const bool p_first = target.x == Var::P;
        const Var var = p_first ? target.y : target.x;
        const double p = p_first ? target.x_value : target.y_value, value = p_first ? target.y_value : target.x_value;
        const double T_hottest = p > p_max_region5 ? T_border25 : T_max;
        return refuse(
            Status::out_of_range, why,
            "{} = {} {} is outside IF97's range at p = {} Pa, which runs from {:.9g} at {} K to {:.9g} at {} K.",
            sbtl::symbol_of(var), value, sbtl::unit_of(var), p, point_at(p, T_min)[var], T_min,
            point_at(p, T_hottest)[var], T_hottest);
    }

    /// Replaces the equilibrium state by that of one phase, whose equation is followed from the saturation line.
    bool impose(bool liquid, const Target& target, State& state) const {
        const Point& equilibrium = state.point;
        Saturation ends = state.saturation;
        if (!state.two_phase()) {
            if (equilibrium.T >= T_critical || (equilibrium.rho > rho_critical) == liquid) return true;
            if (!dome_.at_T(equilibrium.T, ends)) return false;
        }
        Point point = liquid ? ends.liquid : ends.vapour;
        const bool is_that_end = state.Q == (liquid ? 0 : 1);
        if (!is_that_end && !sbtl::detail::refine(*this, target, point)) return false;
        // A liquid may be under tension.
        if (!in_range(liquid ? std::max(point.p, p_min) : point.p, point.T)) return false;
        if (!is_that_end && (point.rho > rho_critical) != liquid) return false;
        state.point = point;
        state.Q = -1;
        return true;
    }

    Dome dome_;
    SinglePhase single_phase_;
};

}  // namespace
}  // namespace if97

std::shared_ptr<const sbtl::Source> if97_source() {
    static const auto source = std::make_shared<const if97::IF97Source>();
    return source;
}

}  // namespace CoolProp::detail
