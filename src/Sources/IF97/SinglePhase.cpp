#include "Sources/IF97/SinglePhase.h"

#include <algorithm>

#include "Thermo/FlashParts.h"

namespace CoolProp::detail::if97 {
namespace {

using namespace sbtl::detail;

/// A solved T or p that passes a limit by no more than this share is on the limit. It covers the equations' own
/// rounding, which in a liquid is amplified in p.
constexpr double T_slack = 2e-12, p_slack = 5e-11;

/// How far, in kelvins, regions 3 and 5 are followed past a border: enough to close every gap.
constexpr double reach = 0.4;

double region2_T_min(double p) noexcept {
    if (p <= p_saturation_min()) return T_min;
    return p <= p_joint() ? saturation_T(p) : border23_T(p);
}

double p_max_of(int region) noexcept { return region == 5 ? p_max_region5 : p_max; }

std::optional<double> input(const Target& target, Var var) noexcept {
    const auto led = with_first(var, target);
    return led ? std::optional(led->x_value) : std::nullopt;
}

/// Moves a solution that is within the slack of its region onto it. False if it lies further out.
bool settle(Point& point, const Target& target) noexcept {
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
        if (point.p < saturation_p(T_border13 - reach)) return false;
        coldest = T_border13 - reach;
        hottest = border23_T(point.p) + reach;
    } else {
        coldest = T_border25 - reach;
    }
    if (point.T < coldest * (1 - T_slack) || point.T > hottest * (1 + T_slack)) return false;
    point.T = std::clamp(point.T, coldest, hottest);
    assign(point, target.x, target.x_value);
    assign(point, target.y, target.y_value);
    if (region == 3) point = with_positive_stiffness(point);
    return true;
}

/// Whether an owner might also hold a state that region 3 or 5 has put here.
bool contested(const Point& point) noexcept {
    if (point.branch == 5) return point.T < T_border25 + reach;
    return point.branch == 3 && (point.T < T_border13 + reach || point.T > border23_T(point.p) - reach);
}

/// A place in a region's own variables: T, and z, which is p in region 1, rho in region 3, and ln p in a gas.
struct Place {
    double T, z;
};

/// The nearest place in a slightly widened region, throughout which the region's equation is well behaved.
Place confined(int region, Place at) noexcept {
    constexpr double margin = 1;
    if (region == 1) {
        const double T = std::clamp(at.T, T_min - margin, T_border13 + margin);
        return {T, std::clamp(at.z, at.z < 17e6 ? saturation_p(T) - 0.5e6 : 0, 1.02 * p_max)};
    }
    if (region == 3) {
        const double T = std::clamp(at.T, T_border13 - margin, 865.0);
        return {T, std::clamp(at.z, region3_rho_min, region3_rho_max(T))};
    }
    const double ln_p = std::clamp(at.z, std::log(0.5 * p_min), std::log(1.01 * p_max_of(region)));
    if (region == 5) return {std::clamp(at.T, T_border25 - margin, T_max + margin), ln_p};
    return {std::clamp(at.T, region2_T_min(std::exp(ln_p)) - margin, T_border25 + margin), ln_p};
}

/// The residual of one input, and its derivatives with respect to a Place.
struct Row {
    double shortfall, dT, dz;
};

Row row_of(const Point& at, Var var, double wanted) noexcept {
    const sbtl::Gradient g = at.gradient(var);
    const double now = at[var];
    if (at.branch == 3) return {wanted - now, g.dT, g.drho};
    const double dp = var == Var::P ? 1 : g.drho / at.dp_drho, dT = g.dT - dp * at.dp_dT;
    if (at.branch == 1) return {wanted - now, dT, dp};
    if (var == Var::P || var == Var::D) return {std::log(wanted / now), dT / now, dp * at.p / now};
    return {wanted - now, dT, dp * at.p};
}

Place step_from(const Point& at, const Target& target) noexcept {
    const Row x = row_of(at, target.x, target.x_value), y = row_of(at, target.y, target.y_value);
    const double determinant = x.dT * y.dz - x.dz * y.dT;
    if (determinant == 0) return {1, 0};
    const double dz = (y.shortfall * x.dT - x.shortfall * y.dT) / determinant;
    if (at.branch == 1 && target.x == Var::S && target.y == Var::U) {
        // On a liquid's isentrope u is nearly a parabola about p = 0, and a shallow one: reach the isentrope first.
        const bool astray = at.T < 550 && std::abs(x.shortfall) > 1e-2;
        const double dp = astray ? 0 : at.p * (std::sqrt(std::max(1 + 2 * dz / at.p, 0.01)) - 1);
        return {(x.shortfall - x.dz * dp) / x.dT, dp};
    }
    return {(x.shortfall * y.dz - y.shortfall * x.dz) / determinant, dz};
}

/// Newton's method, confined to the start's region. It gives up when it is pressed against the region's edge.
std::optional<Point> newton(const Point& start, const Target& target) noexcept {
    const int region = start.branch;
    const bool gas = region == 2 || region == 5;
    const double z_scale = gas ? 1 : (region == 1 ? p_max : rho_critical);
    const auto distance = [z_scale](Place a, Place b) {
        return std::max(std::abs(a.T - b.T) / a.T, std::abs(a.z - b.z) / z_scale);
    };
    Point at = start;
    Place here{at.T, gas ? std::log(at.p) : (region == 1 ? at.p : at.rho)};
    for (int count = 0, pressed = 0; count < 30; ++count) {
        const auto [dT, dz] = step_from(at, target);
        const Place wanted{here.T + dT, here.z + dz}, next = confined(region, wanted);
        const double size = distance(here, wanted);
        const bool free = next.T == wanted.T && next.z == wanted.z;
        if (!free && (distance(here, next) < 0.02 * size ? pressed += 3 : ++pressed) > 5) break;

        // A small step scales p itself, which holds more digits than its logarithm.
        const double p = !gas ? next.z : (free ? at.p * std::exp(dz) : std::exp(next.z));
        at = region == 3 ? region3_point(next.T, next.z) : gibbs_point(region, next.T, p);
        here = next;
        if (size < 1e-8 && free) return settle(at, target) ? std::optional(at) : std::nullopt;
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
    const double root = first_root(std::cref(f), from, to, f(from), f(to), 1e-12 * scale);
    if (std::isnan(root)) return std::nullopt;
    Point point = point_of(root);
    return settle(point, target) ? std::optional(point) : std::nullopt;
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
    const double p_past_border = border23_p(T - reach);
    if (p_past_border >= p_max) return std::nullopt;
    if (T >= T_critical - 1e-3) return in_region3(p_past_border, p_max, false);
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
    if (var == Var::P) return static_cast<float>(0.3 * std::log(value + 1e3) + value / 50e6);
    if (var == Var::D) return static_cast<float>(0.3 * std::log(value + 1e-3) + value / 150);
    return static_cast<float>(value / (var == Var::T ? 50 : (var == Var::S ? 500 : 3e5)));
}

}  // namespace

Point point_at(double p, double T) noexcept {
    if (T > T_border25) return gibbs_point(5, T, p);
    if (T <= T_border13) return gibbs_point(p >= saturation_p(T) ? 1 : 2, T, p);
    if (p <= p_joint() || T >= border23_T(p) * (1 - 1e-15)) return gibbs_point(2, T, p);
    const bool dense = T < T_critical ? p >= saturation_p(T) : p > p_critical + 0.27e6 * (T - T_critical);
    const bool critical = T == T_critical && p == p_critical;
    Point point = with_positive_stiffness(region3_point(T, critical ? rho_critical : region3_density(T, p, dense)));
    point.p = p;
    return point;
}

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
        if (point && !contested(*point)) return point;
        if (point) unless_owned = point;
    }
    return unless_owned;
}

}  // namespace CoolProp::detail::if97
