// The gate that every single-phase root must pass, and the way into the dome for those that do not.
#include <algorithm>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Flash/Flash.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::helmholtz {

Flash::Verdict Flash::judge(Point& point) const {
    const double least = min_stiffness * fluid_.R * point.T;
    if (!std::isgreater(point.dp_drho, -1e3 * least) || !std::isgreater(point.cv, 0.0)) return Verdict::unstable;
    point.dp_drho = std::max(point.dp_drho, least);
    if (model_.range.check_T(point.T, nullptr) != Status::ok) return Verdict::out_of_range;

    Verdict verdict = Verdict::stable;
    const Saturation& top = dome_.top();
    const DomeSide side = point.rho > top.liquid.rho ? DomeSide::liquid : DomeSide::vapour;
    if (point.rho <= top.liquid.rho * (1 + 1e-6) && point.rho >= top.vapour.rho * (1 - 1e-6) &&
        point.T >= 0.99 * top.liquid.T) {
        // Over a top tie line of finite length, the dome and the isobar p_sat_max leave slivers between them.
        if (point.p < top.vapour.p * 1.01) verdict = Verdict::beside_dome;
    } else if (point.T <= end_of(top, side).T) {
        const double x = dome_.x_of_T(side, point.T), ratio = point.rho / dome_.value(side, Var::D, x);
        const double outside = side == DomeSide::liquid ? ratio - 1 : 1 - ratio, noise = 1e-9 + 1e-13 / (x + 1e-7);
        if (outside < -noise) return Verdict::in_dome;
        if (outside < 10 * noise) verdict = Verdict::beside_dome;
    }
    if (point.rho > model_.rho_highest || model_.range.check(point.T, point.p, nullptr) != Status::ok) {
        return Verdict::out_of_range;
    }
    return verdict;
}

// Along an isochore or an isentrope, y rises with the pressure in one phase and in two. Above the first crossing there
// is one phase, and each crossing changes that.
Flash::Stretch Flash::locate() const {
    const DomeCrossings crossings = dome_.crossings(target_.x, target_.x_value);
    const auto touches = [this](Var var, double at, double value) {
        return std::abs(at - value) <= sbtl::detail::snap_width(fluid_, var, at);
    };
    Stretch stretch;
    for (const double Q : {0.0, 1.0}) {  // rounding can put a crossing just past the last tie line
        const Point& end = Q == 0 ? dome_.bottom().liquid : dome_.bottom().vapour;
        if (touches(target_.x, end[target_.x], target_.x_value) &&
            touches(target_.y, end[target_.y], target_.y_value)) {
            stretch.touched = {dome_.x_bottom(), Q};
            return stretch;
        }
    }
    for (int i = 0; i < crossings.count; ++i) {
        const double y = dome_.value(crossings.at[i], target_.y);
        if (touches(target_.y, y, target_.y_value)) stretch.touched = crossings.at[i];
        if (y <= target_.y_value) {
            stretch.below = crossings.at[i];
            break;
        }
        stretch.above = crossings.at[i];
        stretch.two_phase = !stretch.two_phase;
    }
    return stretch;
}

bool Flash::try_two_phase(double p_guess) {
    if (std::exchange(two_phase_tried_, true)) return false;
    const auto saturation = [this](double p, Saturation& ends) {
        effort_.evaluations += 2;
        return source_.saturation_at_p(p, ends);
    };
    if (!sbtl::detail::solve_two_phase(fluid_, saturation, target_, fluid_.p_sat_min, fluid_.p_sat_max, state_,
                                       p_guess)) {
        return false;
    }
    effort_.leg = Leg::two_phase;
    return true;
}

/// How far y on the tie line at x, at the quality that the held variable fixes, lies above the target.
double Flash::tie_line_excess(double x) const noexcept {
    const auto end = [&](DomeSide side, Var var) { return sbtl::along_tie_line(var, dome_.value(side, var, x)); };
    const double at_0 = end(DomeSide::liquid, target_.x), span = end(DomeSide::vapour, target_.x) - at_0;
    const double Q = span > 0 ? (sbtl::along_tie_line(target_.x, target_.x_value) - at_0) / span : 0;
    return (1 - Q) * end(DomeSide::liquid, target_.y) + Q * end(DomeSide::vapour, target_.y) - target_.y_value;
}

/// The two-phase solve, on the superancillaries alone until the tie line is found.
bool Flash::solve_between(double x_low, double x_high) {
    const double width = sbtl::detail::snap_width(fluid_, target_.y, target_.y_value);
    // A residual this small is rounding, and zero ends the search.
    const auto excess = [&](double x) {
        const double value = tie_line_excess(x);
        return std::abs(value) < 1e-5 * width ? 0 : value;
    };
    const double x = root_or_closest(std::cref(excess), x_low, x_high);
    if (std::abs(tie_line_excess(x)) > width) return false;
    const Saturation ends = dome_.at_x(x);
    effort_.evaluations += 2;
    if (!sbtl::detail::state_on_tie_line(fluid_, ends, target_.x, target_.x_value, state_)) return false;
    if (state_.Q > 0 && state_.Q < 1) sbtl::detail::assign(state_.point, target_.y, target_.y_value);
    effort_.leg = Leg::two_phase;
    return true;
}

bool Flash::try_two_phase(const Stretch& stretch) {
    if (target_.y == Var::P) return false;
    if (stretch.touched) {
        state_ = sbtl::mix(dome_.at_x(stretch.touched->x), stretch.touched->Q);
        effort_.evaluations += 2;
        effort_.leg = Leg::two_phase;
        return true;
    }
    return stretch.two_phase && stretch.above &&
           solve_between(stretch.above->x, stretch.below ? stretch.below->x : dome_.x_bottom());
}

/// A pseudo-pure fluid's ends are not in equilibrium, so on an isentrope y may turn beside the bubble line.
bool Flash::try_folded_tie_lines() {
    if (!fluid_.pseudo_pure) return false;
    const DomeCrossings crossings = dome_.crossings(Var::S, target_.x_value);
    if (crossings.count == 0 || crossings.at[crossings.count - 1].Q != 0) return false;
    // The two roots of a fold may lie within one step, so the search closes in on the highest point.
    constexpr int steps = 64;
    double low = crossings.at[crossings.count - 1].x, high = dome_.x_bottom();
    const double last_stride = (high - low) / steps;
    for (int round = 0; round < 4; ++round) {
        const double stride = (high - low) / steps;
        double peak = low + stride, highest = std::numeric_limits<double>::lowest();
        for (int i = 1; i < steps; ++i) {
            const double x = low + i * stride, excess = tie_line_excess(x);
            if (excess >= 0) return solve_between(x - stride, x);
            if (excess > highest) std::tie(peak, highest) = std::pair(x, excess);
        }
        low = peak - stride;
        high = peak + stride;
    }
    return solve_between(dome_.x_bottom() - last_stride, dome_.x_bottom());
}

/// (s, u) fixes a liquid so poorly that rounding can carry it past a limit. The state on the limit then fits as well.
bool Flash::try_limits(const Point& near) {
    if (target_.x != Var::S || target_.y != Var::U || near.rho < fluid_.rho_critical) return false;
    const auto fits = [&](const Point& point) {
        return std::abs(point.s - target_.x_value) <= sbtl::detail::snap_width(fluid_, Var::S, 0) &&
               std::abs(point.u() - target_.y_value) <= sbtl::detail::snap_width(fluid_, Var::U, 0) &&
               model_.range.check(point.T, point.p, nullptr) == Status::ok && accept(point) == Status::ok;
    };
    Point point = near;
    if (std::abs(near.p / fluid_.p_max - 1) < 1e-6) {
        return sbtl::detail::refine(source_, {Var::P, fluid_.p_max, Var::S, target_.x_value}, point) && fits(point);
    }
    const double reach = 1e-5 * near.rho * near.dp_drho, p_high = std::min(near.p + reach, fluid_.p_max);
    const double p_low = std::max(dome_.at_T(fluid_.T_min).liquid.p, near.p - reach);
    if (p_high <= p_low || near.T < 0.9999 * model_.range.T_coldest(p_low)) return false;
    for (const bool melting : {false, true}) {
        const auto excess = [&](double p) {
            point =
                model_.at_T_p(melting ? model_.range.T_coldest(p) : fluid_.T_min, p, DomeSide::liquid).value_or(point);
            return point.s - target_.x_value;
        };
        excess(root_or_closest(excess, p_low, p_high));
        if (fits(point)) return true;
    }
    return false;
}

Flash::Verdict Flash::offer(Point point) {
    const Verdict verdict = judge(point);
    const DomeSide side = point.rho > dome_.top().liquid.rho ? DomeSide::liquid : DomeSide::vapour;
    // Where a line only grazes the dome, its crossings do not show the saturated phase that is within the snap. An
    // isentrope never grazes a pure fluid's bubble line.
    const bool may_graze = target_.x != Var::S || side == DomeSide::vapour || fluid_.pseudo_pure;
    const bool under_tension =
        verdict == Verdict::out_of_range && side == DomeSide::liquid && point.p < fluid_.p_sat_min;
    if ((verdict == Verdict::in_dome || (may_graze && (verdict == Verdict::beside_dome || under_tension))) &&
        try_two_phase(dome_.value(side, Var::P, dome_.x_of_T(side, point.T)))) {
        return Verdict::stable;
    }
    if (verdict == Verdict::out_of_range && try_limits(point)) return Verdict::stable;
    if (verdict != Verdict::stable && verdict != Verdict::beside_dome) return verdict;
    accept(point);
    return Verdict::stable;
}

Status Flash::accept(Point point) {
    sbtl::detail::assign(point, target_.x, target_.x_value);
    sbtl::detail::assign(point, target_.y, target_.y_value);
    state_.point = point;
    state_.Q = -1;
    return Status::ok;
}

Status Flash::refuse_point(const Point& point) const {
    if (why_ == nullptr) return Status::out_of_range;
    std::string reason;
    if (!std::isfinite(point.p) || model_.range.check(point.T, point.p, &reason) == Status::ok) {
        reason = text("The equation of state is not stable at T = {} K and rho = {} kg/m3.", point.T, point.rho);
    }
    const Var x = target_.x, y = target_.y;
    return sbtl::refuse(Status::out_of_range, why_, "{} = {} {} and {} = {} {} give a state out of range. {}",
                        symbol_of(x), target_.x_value, unit_of(x), symbol_of(y), target_.y_value, unit_of(y), reason);
}

Status Flash::refuse_target() const {
    const Var x = target_.x, y = target_.y;
    return sbtl::refuse(Status::out_of_range, why_,
                        "No stable state has {} = {} {} and {} = {} {} within the range: T from {} K or the melting "
                        "line to {} K, and p up to {} Pa.",
                        symbol_of(x), target_.x_value, unit_of(x), symbol_of(y), target_.y_value, unit_of(y),
                        fluid_.T_min, model_.range.T_hottest(), fluid_.p_max);
}

}  // namespace CoolProp::detail::helmholtz
