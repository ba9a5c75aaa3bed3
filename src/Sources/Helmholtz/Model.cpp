#include "Sources/Helmholtz/Model.h"

#include <algorithm>

#include "Sources/Helmholtz/Equation/LineSearch.h"
#include "Sources/Helmholtz/Saturation/TieLines.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// From `low` to `high` in equal ratios of at most `ratio`.
std::vector<double> geometric(double low, double high, double ratio) {
    const int steps = std::max(1, static_cast<int>(std::ceil(std::abs(std::log(high / low)) / std::log(ratio))));
    std::vector<double> values(steps + 1, high);
    for (int i = 0; i < steps; ++i) values[i] = low * std::pow(high / low, static_cast<double>(i) / steps);
    return values;
}

/// Adds points up to `next`, halving the step where the density changes quickly.
void climb(const Model& model, const Point& next, int depth, StartLine& ladder) {
    if (!ladder.points.empty() && depth < 6 && ladder.points.back().rho > 1.2 * next.rho) {
        const std::optional<Point> middle =
            model.at_T_p(0.5 * (ladder.points.back().T + next.T), next.p, DomeSide::liquid);
        if (middle && middle->stable()) {
            climb(model, *middle, depth + 1, ladder);
            return climb(model, next, depth + 1, ladder);
        }
    }
    ladder.points.push_back(next);
}

}  // namespace

const Point& StartLine::nearest(Var var, double value) const noexcept {
    if (points.size() == 1) return points.front();
    const auto above =
        std::partition_point(points.begin() + 1, points.end() - 1, [&](const Point& at) { return at[var] < value; });
    return value - above[-1][var] < (*above)[var] - value ? above[-1] : *above;
}

Model::Model(const FluidRecord& record, bool superancillaries)
    : equation(record.terms, record.constants.R, record.constants.T_reducing, record.constants.rho_reducing),
      dome(equation, tie_lines_of(equation, record), !superancillaries),
      range(record, dome) {
    const sbtl::FluidConstants& fluid = record.constants;
    const Point& top = dome.top().vapour;
    for (auto knot = dome.knots().rbegin(); knot != dome.knots().rend(); ++knot) {
        saturated_liquid.points.push_back(knot->liquid);
        rho_highest = std::max(rho_highest, knot->liquid.rho);
    }
    for (const double T : geometric(fluid.T_min, range.T_hottest(), 1.1)) {
        ideal_gas.points.push_back(equation.evaluate(T, 1 / (fluid.R * T), 0));
    }
    for (const double p : geometric(1.05 * top.p, std::max(fluid.p_max, 1.1 * top.p), 1.4)) {
        StartLine ladder;
        for (const double T : geometric(range.T_coldest(p), range.T_hottest(), 1.15)) {
            const std::optional<Point> point = at_T_p(T, p, DomeSide::liquid);
            if (point) rho_highest = std::max(rho_highest, point->rho);
            if (point && point->stable()) climb(*this, *point, 0, ladder);
        }
        if (!ladder.points.empty()) isobars.push_back(std::move(ladder));
    }
    rho_highest *= 1.05;
    for (const Var var : {Var::H, Var::S, Var::U}) {
        Span span{dome.bottom().liquid[var], ideal_gas_near(Range::p_lowest, var, 1e300)[var]};
        for (const StartLine& isobar : isobars) {
            span = {std::min(span.low, isobar.points.front()[var]), std::max(span.high, isobar.points.back()[var])};
        }
        const double margin = 0.05 * std::abs(top[var] - span.low);
        spans[static_cast<int>(var) - static_cast<int>(Var::H)] = {span.low - margin, span.high + margin};
    }

    const double T_hot = std::max(fluid.T_max, 1.05 * top.T);
    for (const double rho : geometric(rho_highest, 0.01 * top.rho, 1.2)) {
        const Point point = equation.evaluate(T_hot, rho);
        if (point.stable() && point.p < 10 * fluid.p_max) hot_isotherm.points.push_back(point);
    }
    if (isobars.empty() || hot_isotherm.points.empty())
        throw ValueError("its equation has no stable supercritical state");
}

std::optional<Point> Model::at_T_p(double T, double p, DomeSide side) const noexcept {
    const double ideal = p / (equation.R() * T), critical = dome.top().vapour.rho;
    // The start is the ideal gas, with the molecules' own volume added.
    Bracket rho{1e-3 * std::min(ideal, critical), 20 * critical, ideal / (1 + ideal / (3.5 * critical))};
    if (T < end_of(dome.top(), side).T) {
        const double x = dome.x_of_T(side, T), saturated = dome.value(side, Var::D, x);
        const double margin = T < dome.bottom().liquid.T ? 1e-6 : 1e-8;
        if (side == DomeSide::liquid) {
            rho.low = saturated * (1 - margin);
            rho.start = saturated;
        } else {
            rho.high = saturated * (1 + margin);
            rho.start = ideal;
        }
    }
    std::optional<Point> point = solve_isotherm(equation, T, p, rho);
    const double least = min_stiffness * equation.R() * T;
    if (point && point->dp_drho > -1e3 * least) point->dp_drho = std::max(point->dp_drho, least);
    return point;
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
    return *std::partition_point(isobars.begin(), isobars.end() - 1,
                                 [p](const StartLine& ladder) { return 1.2 * ladder.points.front().p < p; });
}

}  // namespace CoolProp::detail::helmholtz
