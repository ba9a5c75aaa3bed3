#include "Sources/IF97/SinglePhase.h"

#include <algorithm>

#include "Thermo/FlashParts.h"

namespace CoolProp::detail::if97 {
namespace {

using namespace sbtl::detail;

// "Tried" below means against a tenth of the states of the IF97 flash tests, with one number changed at a time. Where
// nothing else is said, the whole range given passes, and a wrong value would leave states unanswered.

/// A solved T or p that passes a limit by no more than this share is on the limit. It covers the equations' own
/// rounding, which in a liquid is amplified in p.
/// Tried: a T_slack of 2e-13 passes, 2e-14 loses (s, u) at 273.15 K, and 2e-11 moves states too far off the equation.
/// A p_slack of 1.5e-11 to 5e-9 passes, and 5e-12 loses (s, u) at 623.15 K and 100 MPa.
constexpr double T_slack = 2e-12;
constexpr double p_slack = 5e-11;
/// Derived: a few ulp, so that a (p, T) computed on the border of regions 2 and 3 by either form falls to its owner.
constexpr double border23_slack = 1e-15;

/// How far, in kelvins, regions 3 and 5 are followed past a border: enough to close every gap.
/// Tried: 0.1 to 0.8 pass, and 0.04 leaves a gap in (h, s) at 1073.15 K and 43 MPa.
constexpr double border_overlap = 0.4;

/// How far Newton's method may step outside a region: in kelvins, in pascals below the saturation pressure for a
/// liquid, and as shares of the highest and the lowest pressure. Tried: 0.5 to 4 K, a tenth to ten times the
/// next three, and 0.05 to 0.9 for the last.
constexpr double T_margin = 1;
constexpr double boiling_margin = 0.5e6;
constexpr double liquid_p_margin = 0.02;
constexpr double gas_p_margin = 0.01;
constexpr double vacuum_margin = 0.5;
static_assert(T_margin > border_overlap);
/// Pa. Derived: a liquid above this cannot boil, since the saturation pressure at T_border13 + T_margin is 16.7 MPa.
constexpr double p_never_boiling = 17e6;
/// K. Derived: the hottest point of region 3, 863.15 K, and T_margin, rounded up.
constexpr double region3_T_max = 865;

/// Derived: convergence is quadratic, so a relative step below the root of epsilon leaves only rounding error.
constexpr double converged_step = 1e-8;
/// Tried: 12 are enough, and 8 are too few for (s, u) in the liquid near 277 K.
constexpr int max_newton_steps = 30;
/// A region is given up after this many steps have been cut short at its edge. A step of which less than
/// `blocked_share` is left counts several times. Tried: 1 to 15 steps, a share of 0.002 to 0.2 and a weight of 1 to 6
/// change only the number of evaluations, by less than 10 %.
constexpr int max_cut_steps = 5;
constexpr double blocked_share = 0.02;
constexpr int blocked_step_weight = 3;

/// (s, u) in a liquid below this temperature first moves to within this many J/(kg K) of the isentrope, and then lowers
/// the pressure by at most this ratio in a step. Tried: 330 K passes, and 660 K loses the liquid at 597 K and
/// 16.5 MPa; a tolerance of 1e-4 to 1; a ratio of 2 to 100.
constexpr double shallow_isentrope_T = 550;
constexpr double isentrope_tolerance = 1e-2;
constexpr double max_isentrope_ratio = 10;

/// An end or a turning point of a line counts as a root if it misses by this share of rho, 10 R or 10 R T_critical.
/// Tried: 1e-13 to 1e-11 pass. 1e-14 loses (T, u) at 623.15 K and 100 MPa, and 1e-10 costs accuracy.
constexpr double line_slack = 1e-12;
/// K. An isotherm this close below the critical temperature is searched in one piece. Tried: 1e-4 to 0.1 pass, and 1e-6
/// loses (s, T) beside the dome, 10 Pa below the critical pressure.
constexpr double critical_band = 1e-3;
/// Pa/K. Derived: the slope of the saturation line at its end, which the critical isochore continues.
constexpr double critical_isochore_slope = 0.27e6;

/// The scales of the distance that picks the nearest start. Below their floors, p and rho count as alike.
/// Tried: halving or doubling any one changes the number of evaluations by at most 0.3 %, and nothing else.
constexpr double logarithm_weight = 0.3;
constexpr double p_floor = 1e3;
constexpr double rho_floor = 1e-3;
constexpr double p_scale = 50e6;
constexpr double rho_scale = 150;
constexpr double T_scale = 50;
constexpr double entropy_scale = 500;
constexpr double energy_scale = 3e5;

double region2_T_min(double p) noexcept {
    if (p <= p_saturation_min()) return T_min;
    return p <= p_joint() ? saturation_T(p) : border23_T(p);
}

double p_max_of(int region) noexcept { return region == 5 ? p_max_region5 : p_max; }

std::optional<double> input(const Target& target, Var var) noexcept {
    const auto given = with_first(var, target);
    return given ? std::optional(given->x_value) : std::nullopt;
}

/// Moves a solution that is within the slack of its region onto it. False if it lies further out.
bool admit_root(Point& point, const Target& target) noexcept {
    const int region = point.branch;
    if (point.p > p_max_of(region) * (1 + p_slack) || point.p < p_min * (1 - p_slack)) return false;
    point.p = std::clamp(point.p, p_min, p_max_of(region));

    double coldest = T_min, hottest = T_max;
    if (region == 1) {
        hottest = T_border13;
        if (point.p < saturation_p(std::min(point.T, hottest)) * (1 - p_slack)) return false;
    } else if (region == 2) {
        coldest = region2_T_min(point.p);
        hottest = T_border25;
    } else if (region == 3) {
        if (point.p < saturation_p(T_border13 - border_overlap)) return false;
        coldest = T_border13 - border_overlap;
        hottest = border23_T(point.p) + border_overlap;
    } else {
        coldest = T_border25 - border_overlap;
    }
    if (point.T < coldest * (1 - T_slack) || point.T > hottest * (1 + T_slack)) return false;
    point.T = std::clamp(point.T, coldest, hottest);
    assign(point, target.x, target.x_value);
    assign(point, target.y, target.y_value);
    if (region == 3) point = with_positive_stiffness(point);
    return true;
}

/// Whether an owner might also hold a state that region 3 or 5 has put here.
bool near_owner(const Point& point) noexcept {
    if (point.branch == 5) return point.T < T_border25 + border_overlap;
    return point.branch == 3 &&
           (point.T < T_border13 + border_overlap || point.T > border23_T(point.p) - border_overlap);
}

/// A position in a region's own variables: T, and z, which is p in region 1, rho in region 3, and ln p in a gas.
struct Position {
    double T, z;
};

/// The nearest position in a slightly widened region, throughout which the region's equation is well behaved.
Position confined(int region, Position at) noexcept {
    if (region == 1) {
        const double T = std::clamp(at.T, T_min - T_margin, T_border13 + T_margin);
        return {T, std::clamp(at.z, at.z < p_never_boiling ? saturation_p(T) - boiling_margin : 0,
                              (1 + liquid_p_margin) * p_max)};
    }
    if (region == 3) {
        const double T = std::clamp(at.T, T_border13 - T_margin, region3_T_max);
        return {T, std::clamp(at.z, region3_rho_min, region3_rho_max(T))};
    }
    const double ln_p =
        std::clamp(at.z, std::log((1 - vacuum_margin) * p_min), std::log((1 + gas_p_margin) * p_max_of(region)));
    if (region == 5) return {std::clamp(at.T, T_border25 - T_margin, T_max + T_margin), ln_p};
    return {std::clamp(at.T, region2_T_min(std::exp(ln_p)) - T_margin, T_border25 + T_margin), ln_p};
}

/// The residual of one input, and its derivatives with respect to a Position.
struct JacobianRow {
    double shortfall, dT, dz;
};

JacobianRow row_of(const Point& at, Var var, double wanted) noexcept {
    const sbtl::Gradient g = at.gradient(var);
    const double now = at[var];
    if (at.branch == 3) return {wanted - now, g.dT, g.drho};
    const double dp = var == Var::P ? 1 : g.drho / at.dp_drho, dT = g.dT - dp * at.dp_dT;
    if (at.branch == 1) return {wanted - now, dT, dp};
    if (var == Var::P || var == Var::D) return {std::log(wanted / now), dT / now, dp * at.p / now};
    return {wanted - now, dT, dp * at.p};
}

Position step_from(const Point& at, const Target& target) noexcept {
    const JacobianRow x = row_of(at, target.x, target.x_value), y = row_of(at, target.y, target.y_value);
    const double determinant = x.dT * y.dz - x.dz * y.dT;
    if (determinant == 0) return {1, 0};  // 1 K, to get off the singular line
    const double dz = (y.shortfall * x.dT - x.shortfall * y.dT) / determinant;
    if (at.branch == 1 && target.x == Var::S && target.y == Var::U) {
        // On a liquid's isentrope u is nearly a parabola about p = 0, and a shallow one: reach the isentrope first.
        const bool off_isentrope = at.T < shallow_isentrope_T && std::abs(x.shortfall) > isentrope_tolerance;
        if (off_isentrope) return {x.shortfall / x.dT, 0};
        const double ratio = std::max(std::sqrt(std::max(1 + 2 * dz / at.p, 0.0)), 1 / max_isentrope_ratio);
        const double dp = at.p * (ratio - 1);
        return {(x.shortfall - x.dz * dp) / x.dT, dp};
    }
    return {(x.shortfall * y.dz - y.shortfall * x.dz) / determinant, dz};
}

/// Newton's method, confined to the start's region. It gives up when it is pressed against the region's edge.
std::optional<Point> newton(const Point& start, const Target& target) noexcept {
    const int region = start.branch;
    const bool gas = region == 2 || region == 5;
    const double z_scale = gas ? 1 : (region == 1 ? p_max : rho_critical);
    const auto distance = [z_scale](Position a, Position b) {
        return std::max(std::abs(a.T - b.T) / a.T, std::abs(a.z - b.z) / z_scale);
    };
    Point at = start;
    Position here{at.T, gas ? std::log(at.p) : (region == 1 ? at.p : at.rho)};
    for (int count = 0, cut_steps = 0; count < max_newton_steps; ++count) {
        const auto [dT, dz] = step_from(at, target);
        const Position wanted{here.T + dT, here.z + dz}, next = confined(region, wanted);
        const double size = distance(here, wanted);
        const bool free = next.T == wanted.T && next.z == wanted.z;
        if (!free) cut_steps += distance(here, next) < blocked_share * size ? blocked_step_weight : 1;
        if (cut_steps > max_cut_steps) break;

        // A small step scales p itself, which holds more digits than its logarithm.
        const double p = !gas ? next.z : (free ? at.p * std::exp(dz) : std::exp(next.z));
        at = region == 3 ? region3_point(next.T, next.z) : gibbs_point(region, next.T, p);
        here = next;
        if (size < converged_step && free) return admit_root(at, target) ? std::optional(at) : std::nullopt;
    }
    return std::nullopt;
}

/// The first state with the wanted value on a line of states, which `point_of` gives and along which `var` turns at
/// most once. `slope_of` is the derivative of `var` along it.
template <class PointOf, class SlopeOf>
std::optional<Point> search_line(double from, double to, const PointOf& point_of, const SlopeOf& slope_of, Var var,
                                 const Target& target) {
    const double wanted = input(target, var).value_or(0);
    const auto f = [&](double x) {
        const Point point = point_of(x);
        return Sample{point[var] - wanted, slope_of(point)};
    };
    const double scale = var == Var::D ? wanted : (var == Var::S ? 10 * R : 10 * R * T_critical);
    const double root = first_root(std::cref(f), from, to, f(from), f(to), line_slack * scale);
    if (std::isnan(root)) return std::nullopt;
    Point point = point_of(root);
    return admit_root(point, target) ? std::optional(point) : std::nullopt;
}

/// (h, T), (s, T) and (T, u), none of which is monotonic along every isotherm.
std::optional<Point> search_isotherm(double T, Var var, const Target& target) {
    const auto in_gibbs_region = [&](int region, double p_low, double p_high) {
        const auto slope = [var](const Point& at) { return at.gradient(var).drho; };
        if (region == 1 || var != Var::S)
            return search_line(
                p_low, p_high, [=](double p) { return gibbs_point(region, T, p); }, slope, var, target);
        const auto point_of = [=](double ln_p) { return gibbs_point(region, T, std::exp(ln_p)); };
        return search_line(std::log(p_low), std::log(p_high), point_of, slope, var, target);
    };
    const auto in_region3 = [&](double p_low, double p_high, bool dense) {
        return search_line(
            region3_density(T, p_low, dense), region3_density(T, p_high, dense),
            [T](double rho) { return region3_point(T, rho); }, [var](const Point& at) { return at.gradient(var).drho; },
            var, target);
    };

    if (T > T_border25) return in_gibbs_region(5, p_min, p_max_region5);
    const double p_gas = T <= T_border13 ? saturation_p(T) : std::min(border23_p(T), p_max);
    if (const auto point = in_gibbs_region(2, p_min, p_gas)) return point;
    if (T <= T_border13) return in_gibbs_region(1, p_gas, p_max);
    const double p_past_border = border23_p(T - border_overlap);
    if (p_past_border >= p_max) return std::nullopt;
    if (T >= T_critical - critical_band) return in_region3(p_past_border, p_max, false);
    if (const auto point = in_region3(p_past_border, saturation_p(T), false)) return point;
    return in_region3(saturation_p(T), p_max, true);
}

/// (rho, p) in region 1, from the warm side, since the density has a maximum near 277 K.
std::optional<Point> search_liquid_isobar(double p, const Target& target) {
    if (p < p_saturation_min()) return std::nullopt;
    return search_line(
        p < p_joint() ? saturation_T(p) : T_border13, T_min, [p](double T) { return gibbs_point(1, T, p); },
        [](const Point& at) { return -at.dp_dT / at.dp_drho; }, Var::D, target);
}

/// A measure of `var` in which equal distances are about equally hard for Newton's method.
float coordinate(Var var, double value) noexcept {
    if (var == Var::P) return static_cast<float>(logarithm_weight * std::log(value + p_floor) + value / p_scale);
    if (var == Var::D) return static_cast<float>(logarithm_weight * std::log(value + rho_floor) + value / rho_scale);
    return static_cast<float>(value / (var == Var::T ? T_scale : (var == Var::S ? entropy_scale : energy_scale)));
}

}  // namespace

Point point_at(double p, double T) noexcept {
    if (T > T_border25) return gibbs_point(5, T, p);
    if (T <= T_border13) return gibbs_point(p >= saturation_p(T) ? 1 : 2, T, p);
    if (p <= p_joint() || T >= border23_T(p) * (1 - border23_slack)) return gibbs_point(2, T, p);
    const bool dense =
        T < T_critical ? p >= saturation_p(T) : p > p_critical + critical_isochore_slope * (T - T_critical);
    const bool critical = T == T_critical && p == p_critical;
    Point point = with_positive_stiffness(region3_point(T, critical ? rho_critical : region3_density(T, p, dense)));
    point.p = p;
    return point;
}

// The starts are a coarse grid over each region. They do not affect the root, only the steps needed to reach it.
SinglePhase::SinglePhase() {
    const auto add = [](Seeds& seeds, const Point& point) {
        seeds.region = point.branch;
        seeds.points.push_back(point);
        for (const Var var : {Var::T, Var::P, Var::D, Var::H, Var::S, Var::U})
            seeds.coordinates[static_cast<int>(var)].push_back(coordinate(var, point[var]));
    };
    auto& [liquid, gas, dense, hot] = seeds_;
    for (const double T : {285.0, 340.0, 410.0, 480.0, 540.0, 585.0, 615.0})
        for (const double p : {saturation_p(T) + 1e6, 35e6, 80e6}) add(liquid, gibbs_point(1, T, p));
    for (const double p : {1e3, 3e4, 5e5, 3e6, 8e6, 14e6, 20e6, 30e6, 50e6, 85e6})
        for (const double share : {0.015, 0.1, 0.35, 0.8})
            add(gas, gibbs_point(2, region2_T_min(p) + share * (T_border25 - region2_T_min(p)), p));
    for (const double rho : {140.0, 200.0, 280.0, 360.0, 440.0, 520.0, 600.0, 700.0})
        for (const double T : {630.0, 650.0, 690.0, 750.0, 820.0}) {
            const Point point = region3_point(T, rho);
            if (rho < region3_rho_max(T) && point.stable() && point.p > border23_p(T)) add(dense, point);
        }
    for (const double p : {1e3, 3e4, 5e5, 5e6, 30e6})
        for (const double T : {1200.0, 1600.0, 2050.0}) add(hot, gibbs_point(5, T, p));
}

std::optional<Point> SinglePhase::find(const Target& target, bool owners_only) const {
    const std::optional<double> T = input(target, Var::T), p = input(target, Var::P);
    if (T && target.x != Var::D) return search_isotherm(*T, target.x == Var::T ? target.y : target.x, target);

    struct Start {
        float distance;
        const Point* point;
    };
    std::array<Start, 4> starts{};
    std::size_t count = 0;
    const float x = coordinate(target.x, target.x_value), y = coordinate(target.y, target.y_value);
    for (const Seeds& seeds : seeds_) {
        const int region = seeds.region;
        if (owners_only && region > 2) continue;
        if (p && ((region == 3 && *p <= p_joint()) || *p > p_max_of(region))) continue;
        if (T && ((region == 5) != (*T > T_border25) || region == (*T > T_border13 ? 1 : 3))) continue;
        const auto &xs = seeds.coordinates[static_cast<int>(target.x)],
                   &ys = seeds.coordinates[static_cast<int>(target.y)];
        Start nearest{std::numeric_limits<float>::max(), seeds.points.data()};
        for (std::size_t k = 0; k < xs.size(); ++k) {
            const float distance = (xs[k] - x) * (xs[k] - x) + (ys[k] - y) * (ys[k] - y);
            if (distance < nearest.distance) nearest = {distance, &seeds.points[k]};
        }
        std::size_t place = count++;
        for (; place > 0 && starts[place - 1].distance > nearest.distance; --place) starts[place] = starts[place - 1];
        starts[place] = nearest;
    }

    std::optional<Point> unless_owned;
    for (std::size_t k = 0; k < count; ++k) {
        const Point& start = *starts[k].point;
        if (unless_owned && start.branch > 2) continue;
        const bool two_valued = start.branch == 1 && p && target.x == Var::D;
        const std::optional<Point> point = two_valued ? search_liquid_isobar(*p, target) : newton(start, target);
        if (point && !near_owner(*point)) return point;
        if (point) unless_owned = point;
    }
    return unless_owned;
}

}  // namespace CoolProp::detail::if97
