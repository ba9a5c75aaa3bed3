// The cascade for (h, s) and (s, u): start where a state of the right entropy must exist, and follow the isentrope.
#include <algorithm>

#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// A gas below this share of the critical density is close enough to ideal to be reached in one step.
constexpr double dilute = 0.05;

struct Step {
    double ln_T, ln_rho;
    [[nodiscard]] double size() const noexcept { return std::max(std::abs(ln_T), std::abs(ln_rho)); }
};

/// Newton's step, as a change of T that restores s, and a move along the isentrope. On the isentrope dh = w^2 dln(rho)
/// and du = (p/rho) dln(rho), whose growth is allowed for: a liquid stiffens quickly, and its pressure may be near 0.
Step step_towards(const Point& at, const Target& target, double R) noexcept {
    const double heating = (target.x_value - at.s) / at.cv, grueneisen = at.dp_dT / (at.rho * at.cv);
    const double w2 = at.w_squared(), heat = at.cv * at.T * heating;
    const bool dense = at.dp_drho > 1.5 * R * at.T || std::abs(at.p) < 0.2 * at.rho * R * at.T;
    double rest = target.y_value - at[target.y] - heat * (target.y == Var::H ? 1 + grueneisen : 1);
    double compression = 0;
    if (target.y == Var::H) {
        compression = rest / w2;
        if (dense && compression > 0) compression = std::log1p(5 * compression) / 5;
    } else if (dense) {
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
double trusted_share(const Point& at, Step step, double rho_critical) noexcept {
    const double delta = at.rho / rho_critical;
    const double up = delta < 0.5 ? std::log(0.75 / delta) : 0.4, down = delta < 0.5 ? 40 : delta < 1.5 ? 0.7 : 0.2;
    const double excess = std::max({std::abs(step.ln_T) / 0.6, step.ln_rho / up, -step.ln_rho / down});
    return excess > 1 ? 1 / excess : 1;
}

}  // namespace

/// Newton's method in (ln T, ln rho). A step that leaves the stable states is halved.
std::optional<Point> Flash::correct(const Point& start, const Target& target, double residual_share, double closing) {
    const double T_low = 0.5 * fluid_.T_min, T_high = 2 * model_.range.T_hottest();
    const double rho_low = 1e-6 * Range::p_lowest / (fluid_.R * T_high);
    const int budget = effort_.evaluations + 40;
    const auto evaluate = [&](double T, double rho) {
        ++effort_.evaluations;
        Point point = model_.equation.evaluate(T, rho, residual_share);
        if (std::abs(point.dp_drho) < 1e-9 * fluid_.R * T) point.dp_drho = std::max(point.dp_drho, min_stiffness);
        return point;
    };
    Point at = evaluate(start.T, start.rho);
    double last_size = 1;
    while (at.stable() && effort_.evaluations < budget) {
        const Step step = step_towards(at, target, fluid_.R);
        const double size = step.size();
        // What rounding leaves of the inputs can amount to a larger step than `closing`.
        const double missed =
            std::max(std::abs(target.x_value - at.s) / at.cv, std::abs(target.y_value - at[target.y]) / (at.cv * at.T));
        if (size <= closing)
            return sbtl::detail::predict(at, {Var::T, at.T + at.T * step.ln_T, Var::D, at.rho + at.rho * step.ln_rho});
        if (size > 0.25 * last_size && missed * at.cv < 0.2 * sbtl::saturation_snap * fluid_.R) return at;
        last_size = size;
        for (double share = trusted_share(at, step, fluid_.rho_critical);; share *= 0.5) {
            const double T = at.T * std::exp(share * step.ln_T), rho = at.rho * std::exp(share * step.ln_rho);
            if (T > T_high || rho < rho_low || share < 1e-6 || effort_.evaluations >= budget) return std::nullopt;
            if (T < T_low || rho > 1.2 * model_.rho_highest) continue;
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
std::optional<Point> Flash::saturation_anchor(const Stretch& stretch) const {
    const auto distance = [&](const std::optional<DomeCrossing>& crossing) {
        return crossing ? std::abs(dome_.value(*crossing, target_.y) - target_.y_value) : 1e300;
    };
    const std::optional<DomeCrossing> nearer =
        stretch.above && distance(stretch.above) < distance(stretch.below) ? stretch.above : stretch.below;
    if (nearer) return Point{dome_.value(*nearer, Var::T), dome_.value(*nearer, Var::D)};
    if (target_.x_value > dome_.bottom().liquid.s + 1e-6 * fluid_.R) return std::nullopt;

    const auto steps_from = [&](const Point& point) { return step_towards(point, target_, fluid_.R).size(); };
    const Point* best = &dome_.bottom().liquid;
    double fewest = steps_from(*best);
    for (const StartLine& isobar : model_.isobars) {
        const Point& rung = isobar.nearest(Var::S, target_.x_value);
        const double steps = steps_from(rung);
        if (steps < fewest) std::tie(best, fewest) = std::pair(&rung, steps);
    }
    return *best;
}

/// Leg 2: the state of the target's entropy on the hot isotherm, which no dome crosses.
Point Flash::isentrope_anchor() const {
    const Point& rung = model_.hot_isotherm.nearest(Var::S, target_.x_value);
    const double expansion = (target_.x_value - rung.s) * rung.rho / rung.dp_dT;
    return {rung.T, rung.rho * std::exp(-std::clamp(expansion, -0.1, 250.0))};
}

/// Near the one state at which the ideal gas has the target's values.
Point Flash::ideal_gas_anchor() const {
    const Point& rung = model_.ideal_gas.nearest(target_.y, target_.y_value);
    const double ln_T =
        std::clamp((target_.y_value - rung[target_.y]) / (rung.gradient(target_.y).dT * rung.T), -0.1, 0.1);
    const double ln_rho = (rung.s + rung.cv * ln_T - target_.x_value) / fluid_.R;
    return {rung.T * std::exp(ln_T), rung.rho * std::exp(std::clamp(ln_rho, -230.0, 230.0))};
}

/// Leg 3: the ideal gas has no dome. The residual part is switched on in steps, which are halved where one fails.
std::optional<Point> Flash::by_departure() {
    Point at = ideal_gas_anchor();
    if (at.rho < dilute * fluid_.rho_critical) return correct(at, target_, 1, 1e-12);

    // No ideal gas may have a dense fluid's values, so the target too is approached in steps, from a hot gas.
    const Point start =
        model_.equation.evaluate(std::max(at.T, 1.5 * fluid_.T_critical), std::min(at.rho, fluid_.rho_critical), 0);
    const int budget = ++effort_.evaluations + 120;
    at = start;
    for (double residual_share = 0, stride = 0.25; residual_share < 1;) {
        if (stride < 0.02 || effort_.evaluations > budget) return std::nullopt;
        const double next = std::min(1.0, residual_share + stride);
        const Target partial{Var::S, target_.x_value + (1 - next) * (start.s - target_.x_value), target_.y,
                             target_.y_value + (1 - next) * (start[target_.y] - target_.y_value)};
        if (const std::optional<Point> found = correct(at, partial, next, next == 1 ? 1e-12 : 1e-2)) {
            at = *found;
            residual_share = next;
        } else {
            stride *= 0.5;
        }
    }
    return at;
}

Status Flash::on_isentrope() {
    if (!model_.may_reach(Var::S, target_.x_value) || !model_.may_reach(target_.y, target_.y_value))
        return refuse_target();
    // The anchors show whether the target is in the dome, which saves the legs from failing one by one.
    const Stretch stretch = locate();
    if (try_two_phase(stretch)) return Status::ok;
    if (stretch.two_phase && !stretch.below && stretch.above && stretch.above->x > 0) {
        const double edge = dome_.value(*stretch.above, target_.y);
        if (edge - target_.y_value > 1e-6 * fluid_.R * fluid_.T_critical) return refuse_target();
    }
    // From the hot isotherm to a dilute gas, a heavy fluid's isentrope may graze the critical point.
    std::array legs{Leg::saturation, Leg::isentrope, Leg::departure};
    if (first_leg_ == Leg::saturation && ideal_gas_anchor().rho < dilute * fluid_.rho_critical)
        std::swap(legs[1], legs[2]);
    for (const Leg leg : legs) {
        if (leg < first_leg_) continue;
        effort_.leg = leg;
        std::optional<Point> point;
        if (leg == Leg::departure) {
            point = by_departure();
        } else if (const auto anchor = leg == Leg::saturation ? saturation_anchor(stretch) : isentrope_anchor()) {
            point = correct(*anchor, target_, 1, 1e-12);
        }
        if (!point) continue;
        const Verdict verdict = offer(*point);
        if (verdict == Verdict::stable) return Status::ok;
        // A stable root is the only one, so no other leg could do better.
        if (verdict == Verdict::out_of_range && point->p > 0) {
            return try_folded_tie_lines() ? Status::ok : refuse_point(*point);
        }
    }
    return try_two_phase(sbtl::not_a_number) || try_folded_tie_lines() ? Status::ok : refuse_target();
}

}  // namespace CoolProp::detail::helmholtz
