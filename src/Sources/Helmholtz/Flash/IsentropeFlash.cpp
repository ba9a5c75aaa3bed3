// The cascade for (h, s) and (s, u): start where a state of the right entropy must exist, and follow the isentrope.
#include <algorithm>
#include <tuple>

#include "Sources/Helmholtz/Flash/Acceptance.h"
#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::detail::default_last_step;
using sbtl::detail::LogStep;

// The corrector. These steer it, and the root is judged afterwards: a wrong value costs evaluations, or hands the state
// to the next leg.
// Varied as Web/reference/heos.md describes: the only fault was with T_overshoot at 1, which refuses (h, s) of water at
// 6000 K.

constexpr int max_evaluations = 40;
/// A state is dense if dp/drho is above the first of these shares of R T, or p/rho below the second.
constexpr double dense_stiffness = 1.5, dense_compressibility = 0.2;
/// In a dense state w^2 is taken to grow as this power of the density.
constexpr double stiffening = 5;
constexpr double max_ln_T_step = 0.6;
/// In critical densities: below the first is a gas, which one step may compress up to the second. Above the third is a
/// liquid.
constexpr double gas_delta = 0.5, gas_target_delta = 0.75, liquid_delta = 1.5;
/// The longest steps in ln rho otherwise.
constexpr double max_compression = 0.4, max_gas_expansion = 40, max_critical_expansion = 0.7,
                 max_liquid_expansion = 0.2;
/// A step is given up when it has been halved to this share.
constexpr double min_step_share = 1e-6;
/// The iteration may pass the range by these factors.
constexpr double T_overshoot = 2, rho_overshoot = 1.2, rho_undershoot = 1e-6;
/// Within this share of R T, a dp/drho of either sign is the critical point's.
constexpr double critical_stiffness = 1e-9;
/// What rounding leaves of the inputs can amount to a long step. Steps that shrink by less than the first ratio end the
/// iteration, if the inputs are met to the second share of the snap width.
constexpr double stalled_ratio = 0.25, stalled_miss = 0.2;
/// Or to this share of s or cv, some ulp. That is more where a polynomial cv has grown huge, as for R14 at 6000 K.
constexpr double caloric_rounding = 1e-14;

// The legs. Likewise.
// Varied as Web/reference/heos.md describes, all at once: no fault, and (h, s) took 4.22 and 4.31 evaluations for 4.24.

/// A gas below this share of the critical density is close enough to ideal to be reached in one step.
constexpr double dilute = 0.05;
/// An anchor lies within this much, in ln T or ln rho, of the stored state that it is extrapolated from.
constexpr double max_anchor_step = 0.1;
/// The departure leg starts at least this many times as hot as the critical point, with this stride of the residual
/// part, and gives up below the next. A stage on the way ends on a step of stage_last_step.
constexpr double departure_T = 1.5, first_stride = 0.25, min_stride = 0.02, stage_last_step = 1e-2;
constexpr int max_departure_evaluations = 3 * max_evaluations;
/// An s this many R, or an h or u this many R T_c, beyond the lowest tie line is clearly past it: 1e4 snap widths.
constexpr double past_lowest_tie_line = 1e-6;
/// Near that line, within this share of its x, a pure fluid's h needs only so many snap widths. With more, a mixture
/// just colder than T_min is taken for a liquid that is superheated by a pascal: sulfur dioxide at Q = 3e-5.
constexpr double near_lowest_tie_line = 0.99, snaps_past_lowest_tie_line = 2;
/// Derived: exp(-250) is 3e-109, the lowest pressure over the highest, so no anchor needs a larger change of ln rho.
constexpr double max_ln_rho_change = 250;

/// Newton's step, as a change of T that restores s, and a move along the isentrope. With Grueneisen's parameter
/// G = (dp/dT)/(rho cv):
///
///     ds = cv dln(T)                     at constant density, and on the isentrope
///     dln(T) = G dln(rho),   dh = w^2 dln(rho),   du = (p/rho) dln(rho).
///
/// The growth of the last two is allowed for: a liquid stiffens quickly, and its pressure may be near 0.
LogStep step_towards(const Point& at, const Target& target, double R) noexcept {
    const double heating = (target.x_value - at.s) / at.cv, grueneisen = at.dp_dT / (at.rho * at.cv);
    const double w2 = at.w_squared(), heat = at.cv * at.T * heating;
    const bool dense =
        at.dp_drho > dense_stiffness * R * at.T || std::abs(at.p) < dense_compressibility * at.rho * R * at.T;
    double rest = target.y_value - at[target.y] - heat * (target.y == Var::H ? 1 + grueneisen : 1);
    double compression = 0;
    if (target.y == Var::H) {
        compression = rest / w2;
        if (dense && compression > 0) compression = std::log1p(stiffening * compression) / stiffening;
    } else if (dense) {
        // rest = slope c + w^2 c^2 / 2, for the compression c
        rest -= 0.5 * heat * heating;
        const double slope = at.p / at.rho + grueneisen * heat, square = slope * slope + 2 * w2 * rest;
        const double root = std::sqrt(std::max(square, 0.0));
        compression = square > 0 && slope > 0 ? 2 * rest / (slope + root) : (root - slope) / w2;
    } else {
        compression = rest * at.rho / at.p;
    }
    return {heating + grueneisen * compression, compression};
}

/// The share of a step that stays where the step's model can be trusted.
double trusted_share(const Point& at, LogStep step, double rho_critical) noexcept {
    const double delta = at.rho / rho_critical;
    const double up = delta < gas_delta ? std::log(gas_target_delta / delta) : max_compression;
    const double down = delta < gas_delta      ? max_gas_expansion
                        : delta < liquid_delta ? max_critical_expansion
                                               : max_liquid_expansion;
    const double excess = std::max({std::abs(step.ln_T) / max_ln_T_step, step.ln_rho / up, -step.ln_rho / down});
    return excess > 1 ? 1 / excess : 1;
}

/// Newton's method in (ln T, ln rho). A step that leaves the stable states is halved.
/// @param residual_share  as for Equation::evaluate
std::optional<Point> correct(const Problem& problem, const Point& start, const Target& target,
                             double residual_share = 1, double last_step = default_last_step) {
    const Model& model = problem.model;
    const sbtl::FluidConstants& fluid = problem.fluid();
    int& evaluations = problem.effort.evaluations;
    const double T_low = model.range.T_lowest() / T_overshoot, T_high = T_overshoot * model.range.T_hottest();
    const double rho_low = rho_undershoot * Range::p_lowest / (fluid.R * T_high);
    const int budget = evaluations + max_evaluations;
    const auto evaluate = [&](double T, double rho) {
        ++evaluations;
        Point point = model.equation.evaluate(T, rho, residual_share);
        if (std::abs(point.dp_drho) < critical_stiffness * fluid.R * T)
            point.dp_drho = std::max(point.dp_drho, min_stiffness);
        return point;
    };
    Point at = evaluate(start.T, start.rho);
    double last_size = 1;
    while (at.stable() && evaluations < budget) {
        const LogStep step = step_towards(at, target, fluid.R);
        const double size = step.size();
        if (size <= last_step)
            return sbtl::detail::predict(at, {Var::T, at.T + at.T * step.ln_T, Var::D, at.rho + at.rho * step.ln_rho});
        const double missed = std::max(std::abs(target.x_value - at.s), std::abs(target.y_value - at[target.y]) / at.T);
        const double rounding = caloric_rounding * std::max(std::abs(at.s), at.cv);
        if (size > stalled_ratio * last_size &&
            missed < std::max(stalled_miss * problem.snap_width(Var::S, 0), rounding))
            return at;
        last_size = size;
        for (double share = trusted_share(at, step, fluid.rho_critical);; share *= 0.5) {
            const double T = at.T * std::exp(share * step.ln_T), rho = at.rho * std::exp(share * step.ln_rho);
            if (T > T_high || rho < rho_low || share < min_step_share || evaluations >= budget) return std::nullopt;
            if (T < T_low || rho > rho_overshoot * model.rho_highest) continue;
            const Point next = evaluate(T, rho);
            if (!next.stable()) continue;
            at = next;
            break;
        }
    }
    return std::nullopt;
}

/// Leg 1: the saturated state of the target's entropy. A liquid colder in entropy than the triple point's has none, and
/// starts from the nearest state of the compressed liquid.
std::optional<Point> saturation_anchor(const Problem& problem, const Stretch& stretch) {
    const Superancillary& dome = problem.model.dome;
    const Target& target = problem.target;
    const double R = problem.fluid().R;
    const auto distance = [&](const DomeCrossing& at) { return std::abs(dome.value(at, target.y) - target.y_value); };
    const bool above_is_nearer =
        stretch.above && (!stretch.below || distance(*stretch.above) < distance(*stretch.below));
    if (const std::optional<DomeCrossing> nearer = above_is_nearer ? stretch.above : stretch.below)
        return Point{dome.value(*nearer, Var::T), dome.value(*nearer, Var::D)};
    if (target.x_value > dome.bottom().liquid.s + past_lowest_tie_line * R) return std::nullopt;

    const Point* best = &dome.bottom().liquid;
    double shortest = step_towards(*best, target, R).size();
    for (const StartLine& isobar : problem.model.isobars) {
        const Point& stored = isobar.nearest(Var::S, target.x_value);
        const double size = step_towards(stored, target, R).size();
        if (size < shortest) std::tie(best, shortest) = std::pair(&stored, size);
    }
    return *best;
}

/// Leg 2: the state of the target's entropy on the hot isotherm, which no dome crosses.
Point isentrope_anchor(const Problem& problem) {
    const double s = problem.target.x_value;
    const Point& stored = problem.model.hot_isotherm.nearest(Var::S, s);
    const double expansion = (s - stored.s) * stored.rho / stored.dp_dT;
    return {stored.T, stored.rho * std::exp(-std::clamp(expansion, -max_anchor_step, max_ln_rho_change))};
}

/// Near the one state at which the ideal gas has the target's values.
Point ideal_gas_anchor(const Problem& problem) {
    const auto [held, s, var, value] = problem.target;
    const Point& stored = problem.model.ideal_gas.nearest(var, value);
    const double ln_T =
        std::clamp((value - stored[var]) / (stored.gradient(var).dT * stored.T), -max_anchor_step, max_anchor_step);
    const double ln_rho = (stored.s + stored.cv * ln_T - s) / problem.fluid().R;
    return {stored.T * std::exp(ln_T),
            stored.rho * std::exp(std::clamp(ln_rho, -max_ln_rho_change, max_ln_rho_change))};
}

/// Leg 3: the ideal gas has no dome. The residual part is switched on in steps, which are halved where one fails.
std::optional<Point> by_departure(const Problem& problem) {
    const sbtl::FluidConstants& fluid = problem.fluid();
    const Target& target = problem.target;
    Point at = ideal_gas_anchor(problem);
    if (at.rho < dilute * fluid.rho_critical) return correct(problem, at, target);

    // No ideal gas may have a dense fluid's values, so the target too is approached in steps, from a hot gas.
    const Point start = problem.model.equation.evaluate(std::max(at.T, departure_T * fluid.T_critical),
                                                        std::min(at.rho, fluid.rho_critical), 0);
    const int budget = ++problem.effort.evaluations + max_departure_evaluations;
    at = start;
    for (double residual_share = 0, stride = first_stride; residual_share < 1;) {
        if (stride < min_stride || problem.effort.evaluations > budget) return std::nullopt;
        const double next = std::min(1.0, residual_share + stride);
        const Target partial{Var::S, target.x_value + (1 - next) * (start.s - target.x_value), target.y,
                             target.y_value + (1 - next) * (start[target.y] - target.y_value)};
        if (const auto found = correct(problem, at, partial, next, next == 1 ? default_last_step : stage_last_step)) {
            at = *found;
            residual_share = next;
        } else {
            stride *= 0.5;
        }
    }
    return at;
}

std::optional<Point> run_leg(const Problem& problem, Leg leg, const Stretch& stretch) {
    problem.effort.leg = leg;
    if (leg == Leg::departure) return by_departure(problem);
    const std::optional<Point> anchor =
        leg == Leg::saturation ? saturation_anchor(problem, stretch) : isentrope_anchor(problem);
    return anchor ? correct(problem, *anchor, problem.target) : std::nullopt;
}

}  // namespace

std::optional<Point> run_leg(const Problem& problem, Leg leg) { return run_leg(problem, leg, locate(problem)); }

Status flash_on_isentrope(const Problem& problem) {
    const Model& model = problem.model;
    const sbtl::FluidConstants& fluid = problem.fluid();
    const Target& target = problem.target;
    if (!model.may_reach(Var::S, target.x_value) || !model.may_reach(target.y, target.y_value)) return problem.refuse();
    // The crossings show whether the target is in the dome, which saves the legs from failing one by one.
    const Stretch stretch = locate(problem);
    DomeSearch dome_search(problem);
    if (dome_search.in(stretch)) return Status::ok;
    if (stretch.two_phase && !stretch.below && stretch.above && stretch.above->x > 0) {
        const double below_edge = model.dome.value(*stretch.above, target.y) - target.y_value;
        const bool sharp =
            target.y == Var::H && !fluid.pseudo_pure && stretch.above->x > near_lowest_tie_line * model.dome.x_bottom();
        const double allowed = sharp ? snaps_past_lowest_tie_line * sbtl::saturation_snap : past_lowest_tie_line;
        if (below_edge > allowed * fluid.R * fluid.T_critical) return problem.refuse();
    }
    // From the hot isotherm to a dilute gas, a heavy fluid's isentrope may graze the critical point.
    std::array legs{Leg::saturation, Leg::isentrope, Leg::departure};
    if (ideal_gas_anchor(problem).rho < dilute * fluid.rho_critical) std::swap(legs[1], legs[2]);
    for (const Leg leg : legs) {
        const std::optional<Point> point = run_leg(problem, leg, stretch);
        if (!point) continue;
        const Verdict verdict = offer(problem, dome_search, *point);
        if (verdict == Verdict::stable) return Status::ok;
        // A stable root is the only one, so no other leg could do better.
        if (verdict == Verdict::out_of_range && point->p > 0)
            return dome_search.in_folded_tie_lines() ? Status::ok : problem.refuse_root(*point);
    }
    return dome_search.anywhere() || dome_search.in_folded_tie_lines() ? Status::ok : problem.refuse();
}

}  // namespace CoolProp::detail::helmholtz
