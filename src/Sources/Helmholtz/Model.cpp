#include "Sources/Helmholtz/Model.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Equation/LineSearch.h"

namespace CoolProp::detail::helmholtz {
namespace {

// The stored starts. Coarser lines cost time in each flash, and finer ones at a fluid's first use.
// Varied as Web/reference/heos.md describes, all at once: no fault, and (h, s) took 4.29 and 4.22 evaluations for 4.24.

/// The ratios from one stored state to the next.
constexpr double ideal_gas_T_ratio = 1.1, isobar_T_ratio = 1.15, isobar_p_ratio = 1.4, density_ratio = 1.2;
/// A step along an isobar is halved at most so often to keep to density_ratio.
constexpr int max_halvings = 6;
/// The lowest isobar and the hot isotherm lie this far above the top of the dome, clear of the critical point.
constexpr double above_dome = 1.05;
/// The hot isotherm runs from this share of the critical density up to this many times the highest pressure.
constexpr double thinnest_start = 0.01, hot_isotherm_overshoot = 10;

// Bounds on the states in range, from the stored ones. Too tight a bound refuses a state; a loose one costs time.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr double density_margin = 1.05, extrapolated_density_margin = 1.3;
/// As a share of the way from the lowest h, s or u to that at the top of the dome.
constexpr double span_margin = 0.05;
/// The bracket of (T, p), as shares of the ideal gas's density and of the critical density.
constexpr double min_density_share = 1e-3, max_density_share = 20;
/// It passes the saturated density by these shares, so that it holds a state within saturation_band. The second is for
/// a T within Range::slack below the dome.
constexpr double saturated_margin = 1e-8, saturated_margin_at_bottom = 1e-6;
/// The start is the ideal gas with the molecules' own volume added, which is about that at this many critical
/// densities.
constexpr double packed_density = 3.5;

// Beyond the published range an isotherm is walked in steps, and must rise at each. A fall within one step is missed.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr double march_ratio = 1.04;
/// Islands are looked for from this many critical densities up. Below it and above the dome an isotherm only rises.
constexpr double suspect_density = 1.5;
/// Below the dome a liquid is sought from this share of the density of the coldest saturated liquid.
constexpr double thinnest_cold_liquid = 0.9;
/// Below the dome a gas is so thin that its p/(rho R T) is within this of 1, unless it is past its spinodal.
constexpr double max_cold_gas_departure = 0.5;
/// Two roots for one (T, p) are the same if their densities agree to this. Different ones are a step or more apart.
constexpr double same_root = 1e-4;

/// From `low` to `high` in equal ratios of at most `ratio`.
std::vector<double> geometric(double low, double high, double ratio) {
    const int steps = std::max(1, static_cast<int>(std::ceil(std::abs(std::log(high / low)) / std::log(ratio))));
    std::vector<double> values(steps + 1, high);
    for (int i = 0; i < steps; ++i) values[i] = low * std::pow(high / low, static_cast<double>(i) / steps);
    return values;
}

}  // namespace

const Point& StartLine::nearest(Var var, double value) const noexcept {
    if (points.size() == 1) return points.front();
    const auto above =
        std::partition_point(points.begin() + 1, points.end() - 1, [&](const Point& at) { return at[var] < value; });
    return value - above[-1][var] < (*above)[var] - value ? above[-1] : *above;
}

Model::Model(const Equation& of_equation, const sbtl::FluidConstants& fluid,
             std::shared_ptr<const Superancillary> of_dome, Range of_range)
    : equation(of_equation), shared_dome(std::move(of_dome)), dome(*shared_dome), range(std::move(of_range)) {
    const Point& top = dome.top().vapour;
    for (auto knot = dome.knots().rbegin(); knot != dome.knots().rend(); ++knot) {
        saturated_liquid.points.push_back(knot->liquid);
        rho_highest = std::max(rho_highest, knot->liquid.rho);
    }
    add_ideal_gas();
    const double p_first = above_dome * top.p;
    for (const double p : geometric(p_first, std::max(range.p_highest(), above_dome * p_first), isobar_p_ratio))
        add_isobar(p);
    rho_highest *= extrapolates() ? extrapolated_density_margin : density_margin;
    add_spans();

    const double T_hot = std::max(fluid.T_max, above_dome * top.T);
    for (const double rho : geometric(rho_highest, thinnest_start * top.rho, density_ratio)) {
        const Point point = equation.evaluate(T_hot, rho);
        if (point.stable() && point.p < hot_isotherm_overshoot * range.p_highest())
            hot_isotherm.points.push_back(point);
    }
    if (isobars.empty() || hot_isotherm.points.empty())
        throw ValueError("its equation has no stable supercritical state");
}

void Model::add_ideal_gas() {
    const auto at = [this](double T) { return equation.evaluate(T, 1 / (equation.R() * T), 0); };
    T_stable = range.T_hottest();
    for (const double T : geometric(range.T_lowest(), range.T_hottest(), ideal_gas_T_ratio)) {
        const Point point = at(T);
        if (!extrapolates() || point.stable()) {
            ideal_gas.points.push_back(point);
        } else if (T > dome.top().vapour.T && !ideal_gas.points.empty()) {
            // A polynomial heat capacity has turned negative.
            const double T_last = ideal_gas.points.back().T;
            T_stable = find_root([&](double x) { return at(x).cv; }, T_last, T).value_or(T_last);
            return;
        }
    }
    if (ideal_gas.points.empty()) throw ValueError("its ideal gas has no positive heat capacity");
}

void Model::add_isobar(double p) {
    StartLine isobar;
    for (const double T : geometric(std::min(range.T_coldest(p), T_stable), T_stable, isobar_T_ratio)) {
        const std::optional<Point> point = at_T_p(T, p, DomeSide::liquid);
        if (point) rho_highest = std::max(rho_highest, point->rho);
        if (point && point->stable()) add_point(*point, 0, isobar);
    }
    if (!isobar.points.empty()) isobars.push_back(std::move(isobar));
}

/// Adds points up to `next`, halving the step where the density changes quickly.
void Model::add_point(const Point& next, int depth, StartLine& isobar) const {
    if (!isobar.points.empty() && depth < max_halvings && isobar.points.back().rho > density_ratio * next.rho) {
        const std::optional<Point> middle = at_T_p(0.5 * (isobar.points.back().T + next.T), next.p, DomeSide::liquid);
        if (middle && middle->stable()) {
            add_point(*middle, depth + 1, isobar);
            return add_point(next, depth + 1, isobar);
        }
    }
    isobar.points.push_back(next);
}

void Model::add_spans() {
    for (const Var var : {Var::H, Var::S, Var::U}) {
        Span span{dome.bottom().liquid[var],
                  ideal_gas_near(Range::p_lowest, var, std::numeric_limits<float>::max())[var]};
        for (const StartLine& isobar : isobars) {
            span = {std::min(span.low, isobar.points.front()[var]), std::max(span.high, isobar.points.back()[var])};
        }
        const double margin = span_margin * std::abs(dome.top().vapour[var] - span.low);
        spans_[index_of(var)] = {span.low - margin, span.high + margin};
    }
}

bool Model::saturation_at_p(double p, Saturation& ends) const {
    if (!std::isgreaterequal(p, dome.bottom().vapour.p) || p > dome.top().vapour.p) return false;
    ends = dome.at_p(p);
    return true;
}

bool Model::below_dome(DomeSide side, double T) const noexcept {
    return extrapolates() && T < end_of(dome.bottom(), side).T * (1 - Range::slack);
}

double Model::p_saturation_below_dome(DomeSide side, double T) const noexcept {
    const Saturation& bottom = dome.bottom();
    const Point& end = end_of(bottom, side);
    const double dT_dp = side == DomeSide::liquid ? bottom.dT_dp_liquid : bottom.dT_dp_vapour;
    return end.p * std::exp(end.T / (end.p * dT_dp) * (1 - end.T / T));
}

std::optional<Point> Model::at_T_p(double T, double p, DomeSide side) const noexcept {
    const double ideal = p / (equation.R() * T), critical = dome.top().vapour.rho;
    if (side == DomeSide::liquid && below_dome(side, T)) return march_to(T, p, side);
    Bracket rho{min_density_share * std::min(ideal, critical), max_density_share * critical,
                ideal / (1 + ideal / (packed_density * critical))};
    if (below_dome(side, T)) {
        rho = {ideal / (1 + max_cold_gas_departure), ideal / (1 - max_cold_gas_departure), ideal};
    } else if (T < end_of(dome.top(), side).T) {
        const double saturated = dome.value(side, Var::D, dome.x_of_T(side, T));
        const double margin = T < dome.bottom().liquid.T ? saturated_margin_at_bottom : saturated_margin;
        if (side == DomeSide::liquid) {
            rho.low = saturated * (1 - margin);
            rho.start = saturated;
        } else {
            rho.high = saturated * (1 + margin);
            rho.start = ideal;
        }
    }
    std::optional<Point> point = solve_isotherm(equation, T, p, rho);
    if (extrapolates() && (point ? point->rho > suspect_density * critical : p > dome.top().vapour.p))
        return march_to(T, p, side);
    const double RT = equation.R() * T;
    if (point && point->dp_drho > -stiffness_noise * RT) point->dp_drho = std::max(point->dp_drho, min_stiffness * RT);
    return point;
}

/// The dense state at (T, p), by steps up the isotherm. Nothing if the pressure passes a maximum first.
std::optional<Point> Model::march_to(double T, double p, DomeSide side) const noexcept {
    const double critical = dome.top().vapour.rho;
    double rho = critical;
    if (below_dome(DomeSide::liquid, T)) {
        if (side != DomeSide::liquid) return std::nullopt;
        rho = thinnest_cold_liquid * dome.bottom().liquid.rho;
    } else if (T < dome.top().liquid.T) {
        rho = dome.value(DomeSide::liquid, Var::D, dome.x_of_T(DomeSide::liquid, T)) * (1 - saturated_margin_at_bottom);
    }
    Point last = equation.evaluate(T, rho);
    for (bool rising = false; last.rho < max_density_share * critical;) {
        const Point next = equation.evaluate(T, march_ratio * last.rho);
        rising = rising || (last.dp_drho > 0 && last.p <= p);
        const bool turns = rising && next.dp_drho <= 0;
        if (turns || (last.p <= p && next.p >= p))
            return solve_isotherm(equation, T, p, {last.rho, next.rho, last.rho});
        last = next;
    }
    return std::nullopt;
}

bool Model::on_fluid_branch(const Point& point) const noexcept {
    const double critical = dome.top().vapour.rho;
    const DomeSide side = point.rho > critical ? DomeSide::liquid : DomeSide::vapour;
    if (!extrapolates() || (point.rho <= suspect_density * critical && !below_dome(side, point.T))) return true;
    if (side == DomeSide::vapour && point.p <= 0) return false;
    const std::optional<Point> root =
        side == DomeSide::liquid ? march_to(point.T, point.p, side) : at_T_p(point.T, point.p, side);
    return root && std::abs(root->rho / point.rho - 1) < same_root;
}

Point Model::ideal_gas_near(double p, Var var, double value) const noexcept {
    const double compression = equation.R() * std::log(p);
    Point point = ideal_gas.nearest(var, var == Var::S ? value + compression : value);
    point.p = p;
    point.rho *= p;
    point.dp_dT *= p;
    point.s -= compression;
    return point;
}

const StartLine& Model::isobar_near(double p) const noexcept {
    const double half_step = std::sqrt(isobar_p_ratio);
    return *std::partition_point(isobars.begin(), isobars.end() - 1,
                                 [&](const StartLine& isobar) { return half_step * isobar.points.front().p < p; });
}

}  // namespace CoolProp::detail::helmholtz
