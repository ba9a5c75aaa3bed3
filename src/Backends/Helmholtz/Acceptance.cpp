// The gate that every single-phase root must pass, and the way into the dome for those that do not.
#include <algorithm>

#include "Backends/Helmholtz/Flash.h"

namespace CoolProp::detail::helmholtz {

Flash::Verdict Flash::judge(Point& point) const {
    const double least = least_stiffness * fluid_.R * point.T;
    if (!std::isgreater(point.dp_drho, -1e3 * least) || !std::isgreater(point.cv, 0.0)) return Verdict::unstable;
    point.dp_drho = std::max(point.dp_drho, least);
    if (model_.range.check_T(point.T, nullptr) != Status::ok) return Verdict::out_of_range;

    Verdict verdict = Verdict::stable;
    const Saturation& top = dome_.top();
    const Side side = point.rho > top.liquid.rho ? Side::liquid : Side::vapour;
    if (point.rho <= top.liquid.rho * (1 + 1e-6) && point.rho >= top.vapour.rho * (1 - 1e-6) &&
        point.T >= top.liquid.T * (1 - 1e-9)) {
        // Over a top tie line of finite length, the dome and the isobar p_sat_max leave slivers between them.
        if (point.p < top.vapour.p * 1.002) verdict = Verdict::beside_dome;
    } else if (point.T <= end_of(top, side).T) {
        const double x = dome_.x_of_T(side, point.T), ratio = point.rho / dome_.value(side, Var::D, x);
        const double outside = side == Side::liquid ? ratio - 1 : 1 - ratio, noise = 1e-9 + 1e-13 / (x + 1e-7);
        if (outside < -noise) return Verdict::in_dome;
        // Along an isentrope a liquid's energy changes only with the square of its compression.
        if (outside < (target_.x == Var::S && target_.y == Var::U ? 2e-5 : 10 * noise)) verdict = Verdict::beside_dome;
    }
    if (point.rho > model_.rho_highest || model_.range.check(point.T, point.p, nullptr) != Status::ok) {
        return Verdict::out_of_range;
    }
    return verdict;
}

// Along an isochore or an isentrope, y rises with the pressure in one phase and in two. Above the first crossing there
// is one phase, and each crossing changes that.
Flash::Stretch Flash::locate() const {
    const Crossings crossings = dome_.crossings(target_.x, target_.x_value);
    Stretch stretch;
    for (int i = 0; i < crossings.count; ++i) {
        if (dome_.value(crossings.at[i], target_.y) <= target_.y_value) {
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

bool Flash::try_two_phase(const Stretch& stretch) {
    return stretch.two_phase && stretch.above && try_two_phase(dome_.value(*stretch.above, Var::P));
}

Flash::Verdict Flash::offer(Point point) {
    const Verdict verdict = judge(point);
    const bool stretched_liquid = verdict == Verdict::out_of_range && point.p < fluid_.p_sat_min;
    if (verdict == Verdict::beside_dome || verdict == Verdict::in_dome || stretched_liquid) {
        const Side side = point.rho > dome_.top().liquid.rho ? Side::liquid : Side::vapour;
        if (try_two_phase(dome_.value(side, Var::P, dome_.x_of_T(side, point.T)))) return Verdict::stable;
    }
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
