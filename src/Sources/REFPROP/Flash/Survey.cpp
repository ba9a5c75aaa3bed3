#include "Sources/REFPROP/Flash/Survey.h"

#include <algorithm>

#include "Thermo/FlashParts.h"

namespace CoolProp::detail::refprop {
namespace {

// "Tried" below means against the round trips through every pair on the tests' stand-in for REFPROP, with one number
// changed at a time. None can cost accuracy. Where nothing else is said, smaller and larger values passed, and changed
// the number of evaluations by less than 3 %.

/// Intervals of the dome. Their ends are spaced as cubes in ln p, and so crowd toward the critical point.
constexpr int dome_steps = 24;
/// The isobars, as multiples of the critical pressure, and the intervals of ln T on each.
constexpr double reduced_pressures[] = {1e-6, 1e-4, 1e-2, 0.1, 0.5, 1.1, 1.5, 2.5, 5, 12, 30, 100, 1e4};
constexpr int isobar_steps = 9;
/// How far above the critical temperature, relatively, each isobar gets one more state, and an isochore its start.
constexpr double isobar_superheat = 0.02;
constexpr double isochore_superheat = 0.01;
/// The weights of ln p or ln rho, of rho/rho_c and of T/T_c in a distance. Those of s/R, h/(R T_c) and u/(R T_c) are 1.
constexpr double logarithm_weight = 0.3;
constexpr double density_weight = 2;
constexpr double temperature_weight = 10;
/// Of the critical density. In a thin gas h and u tell little of the density, so the nearest states may all be dense.
constexpr double thin_gas_density = 1e-4;
constexpr int max_nearest_starts = 6;

}  // namespace

Survey::Survey(const Fluid& fluid, const Range& range) : constants_(range.limits()), range_(range) {
    const sbtl::FluidConstants& c = constants_;
    Saturation ends;
    for (int k = dome_steps; k >= 0; --k) {
        const double p = c.p_sat_max * std::pow(c.p_sat_min / c.p_sat_max, std::pow(1.0 * k / dome_steps, 3));
        if (!range.tie_line(Var::P, k == dome_steps ? c.p_sat_min : p, ends)) continue;
        tie_lines_.push_back(ends);
        // The top two are poor starts, since dp/drho nearly vanishes there.
        if (k > 1) points_.insert(points_.end(), {ends.liquid, ends.vapour});
    }
    for (const double reduced : reduced_pressures) {
        const double p = std::min(reduced * c.p_critical, c.p_max), T_low = range.coldest_T(p);
        const auto add = [&](double T) {
            const auto rough = fluid.rough_flash(sbtl::Pair::PT, p, T);
            const Point point = rough ? fluid.point(T, rough->rho) : Point{};
            if (point.stable() && point.p > 0) points_.push_back(point);
        };
        for (int k = 0; k <= isobar_steps; ++k) add(T_low * std::pow(c.T_max / T_low, 1.0 * k / isobar_steps));
        add((1 + isobar_superheat) * c.T_critical);
        if (p == c.p_max) break;
    }
}

double Survey::distance(const Point& from, Var var, double value) const {
    const sbtl::FluidConstants& c = constants_;
    if (var == Var::P) return logarithm_weight * std::log(value / from.p);
    if (var == Var::D)
        return logarithm_weight * std::log(value / from.rho) + density_weight * (value - from.rho) / c.rho_critical;
    if (var == Var::T) return temperature_weight * (value - from.T) / c.T_critical;
    return (value - from[var]) / (var == Var::S ? c.R : c.R * c.T_critical);
}

std::vector<Point> Survey::starts_for(const Target& target) const {
    std::vector<Point> starts;
    for (const Var var : {Var::T, Var::P}) {
        Saturation ends;
        const auto given = sbtl::detail::with_first(var, target);
        if (given && range_.tie_line(var, given->x_value, ends))
            starts.insert(starts.end(), {ends.vapour, ends.liquid});
    }
    if (target.x == Var::D) starts.push_back({(1 + isochore_superheat) * constants_.T_critical, target.x_value});
    if (const auto by_T = sbtl::detail::with_first(Var::T, target))
        starts.push_back({by_T->x_value, thin_gas_density * constants_.rho_critical});

    std::vector<std::pair<double, const Point*>> ranked;
    ranked.reserve(points_.size());
    for (const Point& point : points_)
        ranked.emplace_back(
            std::hypot(distance(point, target.x, target.x_value), distance(point, target.y, target.y_value)), &point);
    const auto count = std::min<std::ptrdiff_t>(max_nearest_starts, static_cast<std::ptrdiff_t>(ranked.size()));
    std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end());
    for (std::ptrdiff_t k = 0; k < count; ++k) starts.push_back(*ranked[k].second);
    return starts;
}

}  // namespace CoolProp::detail::refprop
