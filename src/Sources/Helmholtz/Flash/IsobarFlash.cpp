// p with rho, h, s or u.
#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Flash/Acceptance.h"
#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// A gas starts from the dew point if the ideal gas is not this many times as hot. A wrong value costs only time.
/// Varied from 1.075 to 1.3 as Web/reference/heos.md describes: no fault.
constexpr double ideal_gas_superheat = 1.15;

/// @param ends  the tie line at the pressure; null if there is none
Point start_for(const Problem& problem, DomeSide side, const Saturation* ends) {
    const Model& model = problem.model;
    const auto [held, p, var, value] = problem.target;
    if (side == DomeSide::vapour) {
        const Point ideal = model.ideal_gas_near(p, var, value);
        return ends != nullptr && ideal.T < ideal_gas_superheat * ends->vapour.T ? ends->vapour : ideal;
    }
    if (ends == nullptr) return model.isobar_near(p).nearest(var, value);
    const Point& stored = model.saturated_liquid.nearest(var, value);
    const bool bubble_point_is_nearer = ends->liquid[var] - value < std::abs(stored[var] - value);
    return bubble_point_is_nearer || stored.T > ends->liquid.T ? ends->liquid : stored;
}

/// Whether Newton's method from `point` has given the answer.
bool by_newton(const Problem& problem, Point point) {
    return sbtl::detail::refine(problem.source, problem.target, point) && passes(judge(problem, point)) &&
           problem.accept(point) == Status::ok;
}

/// Slower than Newton's method in two variables, but sure, and it knows the limits when there is no root.
Status by_bracketing(const Problem& problem, DomeSide side, const Saturation* ends) {
    const Model& model = problem.model;
    const double p = problem.target.x_value, value = problem.target.y_value;
    const Var var = problem.target.y;
    const double T_coldest = model.range.T_coldest(p);
    const bool from_dome = ends != nullptr && side == DomeSide::vapour && !model.range.too_cold(ends->vapour.T, p);
    const bool to_dome = ends != nullptr && side == DomeSide::liquid;
    const std::optional<Point> cold = from_dome ? ends->vapour : model.at_T_p(T_coldest, p, side);
    const std::optional<Point> hot = to_dome ? ends->liquid : model.at_T_p(model.T_stable, p, side);
    if (!hot || hot->T < T_coldest) return problem.refuse();

    const double slack = problem.snap_width(var, value), at_hot = (*hot)[var];
    const bool too_hot = value > at_hot + slack;
    if (too_hot || (cold && cold->stable() && value < (*cold)[var] - slack)) {
        const Point& limit = too_hot ? *hot : *cold;
        return sbtl::refuse(Status::out_of_range, problem.why,
                            "{} = {} {} is {} the limit at p = {} Pa, {} {} at T = {} K.{}", symbol_of(var), value,
                            unit_of(var), too_hot ? "above" : "below", p, limit[var], unit_of(var), limit.T,
                            too_hot ? "" : " The fluid may be solid there.");
    }
    Point best = *hot;
    const auto excess = [&](double T) {
        const std::optional<Point> point = model.at_T_p(T, p, side);
        // An equation fails on the cold side, so a failure counts as too cold.
        if (!point || !point->stable()) return value < at_hot ? value - at_hot : -slack;
        if (std::abs((*point)[var] - value) < std::abs(best[var] - value)) best = *point;
        return (*point)[var] - value;
    };
    const double T_low = from_dome ? ends->vapour.T : T_coldest;
    root_or_closest(std::cref(excess), T_low, hot->T, excess(T_low), at_hot - value);
    // Near the critical point T alone fixes the state poorly.
    if (by_newton(problem, best)) return Status::ok;
    const bool fits = std::abs(best[var] - value) <= slack && best.stable();
    return fits ? problem.accept(best) : problem.refuse();
}

}  // namespace

Status flash_on_isobar(const Problem& problem) {
    const Model& model = problem.model;
    const auto [held, p, var, value] = problem.target;
    Saturation tie_line;
    const Saturation* ends = model.saturation_at_p(p, tie_line) ? &tie_line : nullptr;
    if (ends != nullptr && sbtl::detail::state_on_tie_line(problem.fluid(), *ends, var, value, problem.state))
        return Status::ok;
    if (var == Var::D) return flash_on_isochore(problem.transposed());

    const bool dense = ends != nullptr ? value < ends->liquid[var] : p > model.dome.top().vapour.p;
    const DomeSide side = dense ? DomeSide::liquid : DomeSide::vapour;
    if (model.may_reach(var, value) &&
        by_newton(problem, sbtl::detail::predict(start_for(problem, side, ends), problem.target)))
        return Status::ok;
    return by_bracketing(problem, side, ends);
}

}  // namespace CoolProp::detail::helmholtz
