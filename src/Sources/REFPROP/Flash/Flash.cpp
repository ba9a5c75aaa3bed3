#include "Sources/REFPROP/Flash/Flash.h"

#include <algorithm>

namespace CoolProp::detail::refprop {
namespace {

using namespace sbtl::detail;

// "Tried" below means against the round trips through every pair on the tests' stand-in for REFPROP, with one number
// changed at a time.

/// In a thin gas h and u hardly depend on the density, so rounding can keep Newton's steps from becoming small. A
/// second attempt ends at a step of this size. Tried: 1e-8 to 1e-2 show no difference.
constexpr double thin_gas_last_step = 1e-4;

/// The search along an isentrope: its steps, the share of the snap width in u at which it ends, and the largest ratio
/// of pressures in a step. Tried: 5 steps are enough, and 1 loses cold liquid; shares of 1e-6 to 1 and ratios of 2 to
/// 100 show no difference.
constexpr int max_isentrope_steps = 20;
constexpr double isentrope_snap_share = 1e-3;
constexpr double max_isentrope_ratio = 10;

/// A root may lie inside the dome by this share of the saturated density, which is itself no better. The wider slack
/// holds within critical_T_share of the critical temperature. Too small a value loses states beside the dome, and too
/// large a one admits metastable ones. Tried: 1e-12 to 1e-6 pass; near the critical point 1e-7 to 1e-3 pass, and 1e-9
/// loses (rho, h) on the dew line at 0.99999 T_c; a critical_T_share of 1e-5 to 1e-2 shows no difference.
constexpr double dome_slack = 1e-9;
constexpr double critical_dome_slack = 1e-5;
constexpr double critical_T_share = 1e-3;

}  // namespace

Status Flash::solve(Pair pair, double first, double second, sbtl::Phase imposed, State& state, std::string* why) const {
    Target target = target_of(pair, first, second);
    Status status = admit_target(
        target, [&](Var var, double& value, bool saturated) { return range_.check_input(var, value, saturated, why); });
    if (status != Status::ok) return status;

    const Lock lock;
    if (!fluid_.select(why)) return Status::internal_error;
    if (const auto by_Q = with_first(Var::Q, target)) return at_quality(*by_Q, state, why);
    const auto side = side_of(imposed);
    if (pair == Pair::PT)
        status = at_p_and_T(target, side != Side::either, state, why);
    else if (!find_in_dome(target, state))
        status = in_single_phase(pair, target, state, why);
    return status == Status::ok ? follow_phase(source_, boundary(side == Side::liquid), side, target, state, why)
                                : status;
}

Status Flash::at_quality(const Target& target, State& state, std::string* why) const {
    const double Q = target.x_value;
    Saturation ends;
    if (target.y == Var::T || target.y == Var::P) {
        const bool exists = range_.tie_line(target.y, target.y_value, ends);
        const bool glides = target.y == Var::T && constants_.pseudo_pure;
        if (exists && glides && find_in_glide(Q, ends, state)) return Status::ok;
        if (exists && (!glides || Q == 0 || Q == 1)) {
            state = mix(ends, Q);
            return Status::ok;
        }
        // Near the critical point a blend may have only one of its two lines at a temperature.
        if (glides && find_at_quality(constants_, saturation(), Q, Var::T, target.y_value, survey().tie_lines(), state))
            return Status::ok;
        if (constants_.pseudo_pure && dome_.on_cap_at_quality(Q, target.y, target.y_value, state)) return Status::ok;
        return refuse_target(target, "two-phase state", "REFPROP finds no saturation state there", why);
    }
    if (find_at_quality(constants_, saturation(), Q, target.y, target.y_value, survey().tie_lines(), state))
        return Status::ok;
    return range_.refuse(target, "two-phase state", why);
}

// A blend's state at (Q, T) lies on the tie line of one pressure, between those of the dew and the bubble point at T.
bool Flash::find_in_glide(double Q, const Saturation& at_T, State& state) const {
    const auto tie_line = [this](double p, Saturation& ends) {
        return range_.tie_line(Var::P, std::clamp(p, constants_.p_sat_min, constants_.p_sat_max), ends);
    };
    Saturation low, high;
    return tie_line(at_T.vapour.p, low) && tie_line(at_T.liquid.p, high) &&
           solve_at_quality(constants_, saturation(), Q, Var::T, at_T.liquid.T, low, high, state);
}

Status Flash::at_p_and_T(const Target& target, bool phase_imposed, State& state, std::string* why) const {
    const sbtl::FluidConstants& c = constants_;
    const double p = target.x_value, T = target.y_value;
    if (const Status status = range_.check_not_solid(p, T, why); status != Status::ok) return status;
    Saturation ends;
    if (!c.pseudo_pure && p == c.p_critical && T == c.T_critical && range_.tie_line(Var::P, p, ends)) {
        state = {ends.liquid, -1, {}};
        return Status::ok;
    }
    if (range_.tie_line(Var::T, T, ends) && p >= ends.vapour.p * (1 - sbtl::saturation_band) &&
        p <= ends.liquid.p * (1 + sbtl::saturation_band)) {
        if (!phase_imposed) return refuse_on_saturation(p, T, why);
        // Any state in the dome will do: the imposed phase is followed from its end of the tie line.
        state = mix(ends, 0.5);
        return Status::ok;
    }
    return in_single_phase(Pair::PT, target, state, why);
}

bool Flash::find_in_dome(const Target& target, State& state) const {
    const sbtl::FluidConstants& c = constants_;
    const auto by_T = c.pseudo_pure ? std::nullopt : with_first(Var::T, target);
    if (!by_T) return solve_two_phase(c, saturation(), target, c.p_sat_min, c.p_sat_max, state);
    Saturation ends;
    return range_.tie_line(Var::T, by_T->x_value, ends) && state_on_tie_line(c, ends, by_T->y, by_T->y_value, state);
}

Status Flash::in_single_phase(Pair pair, const Target& target, State& state, std::string* why) const {
    const bool p_given = with_first(Var::P, target).has_value();
    const auto succeeds = [&](Point point) {
        if (!converge(pair, target, point) || !point.stable() || !range_.admit_root(point) ||
            !is_equilibrium(point, p_given))
            return false;
        state = {point, -1, {}};
        return true;
    };
    const auto rough = pair == Pair::DT ? Point{} : fluid_.rough_flash(pair, target.x_value, target.y_value);
    if (rough && succeeds(*rough)) return Status::ok;
    if (pair != Pair::DT) {
        for (const Point& start : survey().starts_for(target))
            if (succeeds(start)) return Status::ok;
    }
    // Along an isotherm h and u have a minimum, and all those starts may have been on its light side.
    if (pair == Pair::HT || pair == Pair::TU) {
        const Target densest{Var::P, constants_.p_max, Var::T, pair == Pair::HT ? target.y_value : target.x_value};
        for (Point start : survey().starts_for(densest))
            if (refine(source_, densest, start) && succeeds(start)) return Status::ok;
    }
    return range_.refuse(target, "fluid state", why);
}

bool Flash::converge(Pair pair, const Target& target, Point& point) const {
    if (pair == Pair::DT) {
        point = fluid_.point(target.y_value, target.x_value);
        return true;
    }
    if (refine(source_, target, point)) return true;
    if (pair == Pair::HT || pair == Pair::TU) return refine(source_, target, point, thin_gas_last_step);
    return pair == Pair::SU && converge_along_isentrope(target.x_value, target.y_value, point);
}

// On a liquid's isentrope du = p dp/(rho w)^2, so u is nearly a parabola about p = 0, and too shallow a one for
// Newton's method in two variables. Each step solves that parabola for p, and then returns to the isentrope.
bool Flash::converge_along_isentrope(double s, double u, Point& point) const {
    const double tolerance = isentrope_snap_share * snap_width(constants_, Var::U, 0);
    double p = std::max(point.p, constants_.p_critical);
    for (int count = 0; count < max_isentrope_steps && refine(source_, {Var::P, p, Var::S, s}, point); ++count) {
        const double shortfall = u - point.u();
        if (std::abs(shortfall) < tolerance) return true;
        const double ratio_squared = 1 + 2 * shortfall * point.w_squared() * std::pow(point.rho / p, 2);
        p *= std::clamp(std::sqrt(std::max(ratio_squared, 0.0)), 1 / max_isentrope_ratio, max_isentrope_ratio);
    }
    return false;
}

bool Flash::is_equilibrium(const Point& point, bool p_given) const {
    const double slack = point.T > (1 - critical_T_share) * constants_.T_critical ? critical_dome_slack : dome_slack;
    Saturation ends;
    const bool has_dome = range_.tie_line(Var::T, std::max(point.T, dome_.coldest().liquid.T), ends);
    const bool liquid = has_dome && point.rho >= ends.liquid.rho * (1 - slack);
    if (has_dome && !liquid && point.rho > ends.vapour.rho * (1 + slack)) return false;
    // At a few pascals, a liquid far below its saturation pressure still has the saturated density.
    if (liquid && p_given && point.p < ends.liquid.p * (1 - slack)) return false;
    return range_.extent() == Extent::published || joined_on_isotherm(source_, liquid ? ends.liquid.rho : 0, point);
}

PhaseBoundary Flash::boundary(bool liquid) const {
    const auto saturated = [this, liquid](double T) -> std::optional<Point> {
        Saturation ends;
        if (!range_.tie_line(Var::T, T, ends)) return std::nullopt;
        return liquid ? ends.liquid : ends.vapour;
    };
    const auto admits = [&c = constants_, liquid](Point& point) {
        if ((point.rho > c.rho_critical) != liquid || point.T < c.T_min * (1 - default_last_step)) return false;
        point.T = std::max(point.T, c.T_min);
        return point.T <= c.T_critical && point.p <= c.p_max;
    };
    return {constants_.T_critical, constants_.rho_critical, saturated, admits};
}

SaturationFunction Flash::saturation() const {
    return [this](double p, Saturation& ends) { return range_.tie_line(Var::P, p, ends); };
}

const Survey& Flash::survey() const { return survey_ ? *survey_ : survey_.emplace(fluid_, range_); }

}  // namespace CoolProp::detail::refprop
