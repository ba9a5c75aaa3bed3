#include "Sources/IF97/IF97Source.h"

#include <algorithm>

#include "Sources/IF97/MetastableVapour.h"
#include "Sources/IF97/SinglePhase.h"
#include "Sources/IF97/Transport.h"
#include "Support/Hash.h"
#include "Support/Threads/Immortal.h"
#include "Support/Version.h"
#include "Thermo/BuiltInSource.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::detail {
namespace if97 {
namespace {

using namespace sbtl::detail;
using sbtl::Border;
using sbtl::Pair;
using sbtl::Phase;
using sbtl::refuse;
using sbtl::Status;

constexpr const char* range_text =
    "IF97 covers 273.15 to 1073.15 K up to 100 MPa, and from there to 2273.15 K up to 50 MPa";

/// Derived: round numbers beyond the extremes of IF97's range, in SI mass units. They only keep the arithmetic finite.
constexpr double rho_min = 1e-7 * p_min, rho_max = 1100, min_energy_or_entropy = -1e6, max_energy_or_entropy = 1e7;

constexpr const char* metastable_range_text =
    "IF97 has metastable vapour from the dew line to 5 % equilibrium moisture, from 611.213 Pa to 10 MPa, and above "
    "that while its basic equation is stable. Impose no phase, or use HEOS";

constexpr std::pair<std::string_view, const char*> string_constants[] = {
    {"name", "Water"},         {"aliases", "water,WATER,H2O,h2o"}, {"CAS", "7732-18-5"},
    {"formula", "H_{2}O_{1}"}, {"REFPROP_name", "WATER"},          {"pure", "true"}};

sbtl::FluidConstants water() {
    sbtl::FluidConstants c;
    c.source = "IF97";
    c.name = "Water";
    c.fingerprint = hash_of(code_digest);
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
    c.iapws_g13_limits = true;
    c.evaluates_inside_dome = false;
    return c;
}

/// Checks one input by itself.
Status check(Var var, double& value, bool saturated, Side side, std::string* why) {
    constexpr const char *dome = "the saturation range", *use_PT = "For a single phase use PT_INPUTS.";
    if (var == Var::Q) return admit_input(var, value, 0, 1, "the range", "", why);
    if (var == Var::T && saturated) return admit_input(var, value, T_min, T_critical, dome, use_PT, why);
    if (var == Var::P && saturated) return admit_input(var, value, p_saturation_min(), p_critical, dome, use_PT, why);
    if (var == Var::T) {
        if (admit(value, T_min, T_max) || (side == Side::gas && admit(value, metastable_T_min, T_min)))
            return Status::ok;
        return admit_input(var, value, T_min, T_max, "IF97's range", "HEOS reaches further.", why);
    }
    if (var == Var::P)
        return admit_input(var, value, p_min, p_max, "IF97's range",
                           std::isgreater(value, p_max) ? "HEOS reaches 1 GPa." : "", why);
    if (var == Var::D ? admit(value, rho_min, rho_max) : admit(value, min_energy_or_entropy, max_energy_or_entropy))
        return Status::ok;
    return refuse(Status::out_of_range, why, "No state has {} = {} {}. {}.", sbtl::symbol_of(var), value,
                  sbtl::unit_of(var), range_text);
}

class IF97Source final : public sbtl::detail::BuiltInSource {
  public:
    IF97Source() : dome_(constants_) { constants_ = water(); }

    Status flash(Pair pair, double first, double second, Phase imposed, State& state, std::string* why) const override {
        Target target = target_of(pair, first, second);
        const Side side = side_of(imposed);
        Status status = admit_target(
            target, [&](Var var, double& value, bool saturated) { return check(var, value, saturated, side, why); });
        if (status != Status::ok) return status;
        if (const auto by_Q = with_first(Var::Q, target)) return flash_at_quality(*by_Q, state, why);
        if (side == Side::gas) return flash_gas(pair, target, state, why);
        status = flash_equilibrium(pair, target, side != Side::either, state, why);
        return status == Status::ok && side != Side::either ? follow_phase(*this, side, target, state, why) : status;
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
    [[nodiscard]] double conductivity(const Point& point) const override { return if97::conductivity(point).value; }
    [[nodiscard]] sbtl::Traced trace(sbtl::Transport property, const Point& point) const override {
        return property == sbtl::Transport::viscosity ? sbtl::Traced{viscosity(point)} : if97::conductivity(point);
    }
    [[nodiscard]] sbtl::Onset conductivity_onset(const Point& point) const override {
        return if97::conductivity_onset(point);
    }
    [[nodiscard]] double surface_tension(double T) const override {
        return admit(T, T_min, T_critical) ? if97::surface_tension(T) : sbtl::not_a_number;
    }

    [[nodiscard]] std::optional<std::string> string_constant(const std::string& key) const override {
        for (const auto& [name, value] : string_constants)
            if (name == key) return value;
        return std::nullopt;
    }

  private:
    Status flash_at_quality(const Target& target, State& state, std::string* why) const {
        const Var var = target.y;
        const double Q = target.x_value, value = target.y_value;
        Saturation ends;
        if ((var == Var::T && dome_.at_T(value, ends)) || (var == Var::P && dome_.at_p(value, ends))) {
            state = sbtl::mix(ends, Q);
            return Status::ok;
        }
        if (dome_.find_at_quality(Q, var, value, state)) return Status::ok;
        return refuse_target(target, "two-phase state", "The saturation line runs from 273.15 to 647.096 K", why);
    }

    Status flash_equilibrium(Pair pair, const Target& target, bool phase_imposed, State& state,
                             std::string* why) const {
        return pair == Pair::PT ? flash_PT(target, phase_imposed, state, why) : flash_other(target, state, why);
    }

    /// The basic equations own the stable gas and the dew line. Past it the supplementary equation owns its range, and
    /// at higher pressures the basic equations are followed into the dome.
    Status flash_gas(Pair pair, const Target& target, State& state, std::string* why) const {
        const auto by_T = with_first(Var::T, target);
        const bool too_cold = by_T && by_T->x_value < T_min;
        const Status status = too_cold ? Status::out_of_range : flash_equilibrium(pair, target, true, state, why);
        const bool exists = status == Status::ok;
        const bool condensed = exists && (state.two_phase() ? state.Q < 1 : state.point.branch == 1);
        const bool on_dew_line = condensed && pair == Pair::PT && is_saturated(target.x_value, target.y_value);
        const bool in_region3 = exists && state.point.branch == 3;
        if (exists && (!condensed || on_dew_line || in_region3))
            return follow_phase(*this, Side::gas, target, state, why);
        if (!exists && by_T && !too_cold) return status;

        std::optional<Point> root = metastable_root(*this, target, exists ? &state : nullptr);
        if (root && admit_metastable(*root)) {
            state = {*root, -1, {}};
            return Status::ok;
        }
        if (!exists && !too_cold) return status;
        // Where the two equations leave a gap at metastable_p_max, the basic one is followed to a lower pressure.
        if (exists && follow_phase(*this, Side::gas, target, state, nullptr) == Status::ok &&
            std::max(state.point.p, root ? root->p : 0) > metastable_p_max)
            return Status::ok;
        return refuse_target(target, "gas", metastable_range_text, why);
    }

    static bool is_saturated(double p, double T) noexcept {
        return T < T_critical && std::abs(p - saturation_p(T)) <= sbtl::saturation_band * p;
    }

    static Status flash_PT(const Target& target, bool phase_imposed, State& state, std::string* why) {
        double p = target.x_value, T = target.y_value;
        if (p > p_max_region5 && !admit(T, T_min, T_border25) && !admit(p, p_min, p_max_region5))
            return refuse_target(target, "state", range_text, why);
        if (!phase_imposed && is_saturated(p, T)) return refuse_on_saturation(p, T, why);
        state.point = point_at(p, T);
        state.Q = -1;
        return Status::ok;
    }

    Status flash_other(const Target& target, State& state, std::string* why) const {
        const PiecewiseDome::Found wet = dome_.find(target, state);
        if (wet == PiecewiseDome::Found::inside) return Status::ok;
        if (const auto point = single_phase_.find(target, wet == PiecewiseDome::Found::in_gap)) {
            state.point = *point;
            state.Q = -1;
            return Status::ok;
        }
        if (wet == PiecewiseDome::Found::in_gap) return Status::ok;
        const auto by_p = with_first(Var::P, target);
        if (why != nullptr && by_p) return refuse_on_isobar(by_p->x_value, by_p->y, by_p->y_value, why);
        return refuse_target(target, "state", range_text, why);
    }

    static Status refuse_on_isobar(double p, Var var, double value, std::string* why) {
        const double T_hottest = p > p_max_region5 ? T_border25 : T_max;
        return refuse(
            Status::out_of_range, why,
            "{} = {} {} is outside IF97's range at p = {} Pa, which runs from {:.9g} at {} K to {:.9g} at {} K.",
            sbtl::symbol_of(var), value, sbtl::unit_of(var), p, point_at(p, T_min)[var], T_min,
            point_at(p, T_hottest)[var], T_hottest);
    }

    PiecewiseDome dome_;
    SinglePhase single_phase_;
};

}  // namespace
}  // namespace if97

std::shared_ptr<const sbtl::Source> if97_source() {
    static Immortal<std::shared_ptr<const sbtl::Source>> source;
    return source.get([] { return std::make_shared<const if97::IF97Source>(); });
}

}  // namespace CoolProp::detail
