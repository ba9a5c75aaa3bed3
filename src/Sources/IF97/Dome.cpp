#include "Sources/IF97/Dome.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::detail::if97 {
namespace {

using namespace sbtl::detail;

// "Tried" below means against a tenth of the states of the IF97 flash tests, with one number changed at a time.

/// Some 10 Pa below the critical pressure the saturation line leaves the loop of region 3's isotherms, which then have
/// no vapour root. Over this many pascals, the cap, the densities follow a parabola that joins the roots with a common
/// slope. Tried: 20 to 300 pass. At 5 the roots are missing, and at 1000 states on the bubble line at 22.0634 MPa are
/// lost.
constexpr double cap_width = 100;

/// Pa m3/kg. It keeps cp finite at the critical point. Tried: 1e-12 to 1e-6 show no difference.
constexpr double min_dp_drho = 1e-9;

/// Pa. Derived: the saturated liquid is densest near 277 K and 810 Pa, which this and the lowest pressure bracket.
constexpr double p_above_densest = 1000;

/// Intervals between the listed tie lines of each piece. Tried: a quarter of them costs up to 4 % more evaluations.
constexpr int lower_steps = 32;
constexpr int upper_steps = 12;

/// K. How far the upper piece is followed below the joint, to cover the gap between the pieces. Tried: 0.05 to 2 pass,
/// and 0.005 leaves (h, s) beside the tie line of 623.15 K unanswered.
constexpr double gap_depth = 0.5;

/// A target is searched for if it misses the listed tie lines by less than this in Q, and this share of their distance.
/// They leave room for states within saturation_snap of the dome; larger values cost only time. Tried: 1e-11 to 1e-6,
/// and 1e-9 to 0.1, show no difference.
constexpr double quality_margin = 100 * sbtl::saturation_snap;
constexpr double interval_margin = 1e-3;

Saturation tie_line(Point liquid, Point vapour, double p) noexcept {
    liquid.p = vapour.p = p;
    const double slope = saturation_dT_dp(liquid.T, p);
    return {liquid, vapour, slope, slope};
}

Saturation lower_tie_line(double T, double p) noexcept {
    return tie_line(gibbs_point(1, T, p), gibbs_point(2, T, p), p);
}

/// The saturation line misses the critical point by a nanokelvin, which is made up across the cap.
double cap_shift(double p) noexcept {
    const double share = 1 - (p_critical - p) / cap_width;
    return share > 0 ? share * (T_critical - saturation_T(p_critical)) : 0;
}

double p_of(double T) noexcept {
    if (T == T_critical) return p_critical;
    return saturation_p(T - cap_shift(saturation_p(T)));
}

/// The ends of each piece come out exactly.
double T_of(double p) noexcept {
    if (p == p_saturation_min()) return T_min;
    if (p == p_joint()) return T_border13;
    return p == p_critical ? T_critical : std::clamp(saturation_T(p) + cap_shift(p), T_min, T_critical);
}

}  // namespace

Point with_positive_stiffness(Point point) noexcept {
    point.dp_drho = std::max(point.dp_drho, min_dp_drho);
    return point;
}

PiecewiseDome::PiecewiseDome(const sbtl::FluidConstants& fluid) : fluid_(fluid) {
    const double p_cap = p_critical - cap_width;
    const Saturation base = upper_tie_line(T_of(p_cap), p_cap);
    const auto cap_of = [&](const Point& end, double Q) {
        const double value = end.rho - rho_critical;
        const double slope = 2 * cap_width * end.rho * end.rho * slope_at_quality(base, Q, Var::D);
        return Cap{2 * value - slope, slope - value};
    };
    liquid_cap_ = cap_of(base.liquid, 0);
    vapour_cap_ = cap_of(base.vapour, 1);

    lower_.at_p = [](double p, Saturation& ends) {
        ends = lower_tie_line(std::min(T_of(p), T_border13), p);
        return true;
    };
    upper_.at_p = gap_.at_p = [this](double p, Saturation& ends) {
        ends = upper_tie_line(T_of(p), p);
        return true;
    };
    const auto add = [](Piece& piece, double p) { piece.at_p(p, piece.lines.emplace_back()); };

    const double p_densest = [] {
        const auto slope = [](double p) { return slope_at_quality(lower_tie_line(T_of(p), p), 0, Var::D); };
        if (const std::optional<double> p = find_root(slope, p_saturation_min(), p_above_densest)) return *p;
        throw SolutionError("IF97's saturated liquid has no density maximum, so this build computes wrongly.");
    }();
    add(lower_, p_saturation_min());
    for (int k = 0; k < lower_steps; ++k) {
        const double T = saturation_T(p_densest) + (T_border13 - saturation_T(p_densest)) * k / lower_steps;
        add(lower_, k == 0 ? p_densest : saturation_p(T));
    }
    add(lower_, p_joint());

    const double above_joint = std::nextafter(p_joint(), p_critical);
    add(upper_, above_joint);
    for (int k = upper_steps - 1; k > 0; --k)
        add(upper_, p_critical - (p_critical - p_joint()) * std::pow(static_cast<double>(k) / upper_steps, 3));
    add(upper_, p_cap);
    add(upper_, p_critical);
    add(gap_, saturation_p(T_border13 - gap_depth));
    add(gap_, above_joint);
}

Saturation PiecewiseDome::upper_tie_line(double T, double p) const noexcept {
    const auto phase = [&](const Cap& cap, bool dense) {
        if (p <= p_critical - cap_width) return region3_point(T, region3_density(T, p, dense));
        const double x = std::sqrt((p_critical - p) / cap_width);
        return with_positive_stiffness(region3_point(T, rho_critical + x * (cap.linear + x * cap.quadratic)));
    };
    return tie_line(phase(liquid_cap_, true), phase(vapour_cap_, false), p);
}

bool PiecewiseDome::at_p(double p, Saturation& ends) const noexcept {
    if (std::isnan(p) || p < p_saturation_min() || p > p_critical) return false;
    return (p <= p_joint() ? lower_ : upper_).at_p(p, ends);
}

bool PiecewiseDome::at_T(double T, Saturation& ends) const noexcept {
    if (std::isnan(T) || T < T_min || T > T_critical) return false;
    // Rounding must not carry the pressure to the other piece.
    if (T <= T_border13)
        ends = lower_tie_line(T, std::clamp(saturation_p(T), p_saturation_min(), p_joint()));
    else
        ends = upper_tie_line(T, std::clamp(p_of(T), upper_.lines.front().liquid.p, p_critical));
    return true;
}

bool PiecewiseDome::find_in(const Piece& piece, const Target& target, State& state) const {
    const auto& lines = piece.lines;
    const auto above = std::partition_point(lines.begin() + 1, lines.end() - 1, [&](const Saturation& ends) {
        return offset_from(ends, target).excess < 0;
    });
    const Saturation &low = *(above - 1), &high = *above;
    const TieLineOffset from_low = offset_from(low, target), from_high = offset_from(high, target);

    // A liquid's volume is a tiny share of the tie line, and so is the width within which it counts as saturated.
    const double margin = quality_margin * low.vapour.rho / low.liquid.rho, rise = from_high.excess - from_low.excess;
    const bool by_volume = target.x == Var::D || target.y == Var::D;
    if (std::max(from_low.Q, from_high.Q) < -(by_volume ? margin : quality_margin)) return false;
    if (std::min(from_low.Q, from_high.Q) > 1 + quality_margin) return false;
    if (from_low.excess > interval_margin * rise || from_high.excess < -interval_margin * rise) return false;

    const double p_low = low.liquid.p, p_high = high.liquid.p;
    const double share = rise > 0 ? std::clamp(-from_low.excess / rise, 0.0, 1.0) : 0.5;
    // A target on one of the listed tie lines may belong, by rounding, to the interval next door.
    return solve_two_phase(fluid_, piece.at_p, target, lines.front().liquid.p, lines.back().liquid.p, state,
                           p_low * std::pow(p_high / p_low, share));
}

PiecewiseDome::Found PiecewiseDome::find(const Target& target, State& state) const {
    for (const Var known : {Var::P, Var::T}) {
        const auto given = with_first(known, target);
        if (!given) continue;
        Saturation ends;
        const bool exists = known == Var::P ? at_p(given->x_value, ends) : at_T(given->x_value, ends);
        return exists && state_on_tie_line(fluid_, ends, given->y, given->y_value, state) ? Found::inside
                                                                                          : Found::nothing;
    }
    if (find_in(lower_, target, state) || find_in(upper_, target, state)) return Found::inside;
    return find_in(gap_, target, state) ? Found::in_gap : Found::nothing;
}

bool PiecewiseDome::find_at_quality(double Q, Var var, double value, State& state) const {
    for (const Piece* piece : {&lower_, &upper_, &gap_}) {
        if (sbtl::detail::find_at_quality(fluid_, piece->at_p, Q, var, value, piece->lines, state)) return true;
    }
    // In the cap the ends' derivatives do not describe the parabola, so its turning point is found from three values.
    const auto in_cap = [this](double x) {
        const double p = p_critical - cap_width * x * x;
        return upper_tie_line(T_of(p), p);
    };
    const auto value_at = [&](double x) { return sbtl::mix(in_cap(x), Q).point[var]; };
    const double top = value_at(0), middle = value_at(0.5) - top, base = value_at(1) - top;
    const double linear = 4 * middle - base, quadratic = base - linear;
    if (linear * quadratic >= 0 || std::abs(linear) >= 2 * std::abs(quadratic)) return false;
    return solve_at_quality(fluid_, upper_.at_p, Q, var, value, in_cap(1), in_cap(-0.5 * linear / quadratic), state);
}

}  // namespace CoolProp::detail::if97
