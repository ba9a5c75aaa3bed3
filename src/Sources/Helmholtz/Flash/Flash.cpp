#include "Sources/Helmholtz/Flash/Flash.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Equation/LineSearch.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::Phase;
using sbtl::refuse;
using sbtl::detail::predict;
using sbtl::detail::refine;
using sbtl::detail::Sample;
using sbtl::detail::state_on_tie_line;

/// The variable of lower rank is the one held.
int rank(Var var) noexcept {
    constexpr int ranks[] = {1, 2, 3, 5, 4, 6, 0};  // T, P, D, H, S, U, Q
    return ranks[static_cast<int>(var)];
}

}  // namespace

Status Flash::check_input(Var var, double value) const {
    if (!std::isfinite(value))
        return refuse(Status::out_of_range, why_, "{} = {} is not finite.", symbol_of(var), value);
    // The dome has its own limits, and may pass p_max.
    if (var == Var::P) return target_.x == Var::Q ? Status::ok : model_.range.check_p(value, why_);
    if (var == Var::T) {
        // A pseudo-pure fluid's lowest tie lines reach below T_min.
        return value >= dome_.bottom().liquid.T * (1 - Range::slack) && value < fluid_.T_min
                   ? Status::ok
                   : model_.range.check_T(value, why_);
    }
    double low = 0, high = 1;
    if (var == Var::D) {
        low = Range::p_lowest / (fluid_.R * model_.range.T_hottest());
        high = model_.rho_highest;
    } else if (var != Var::Q) {
        // Far wider than the range. It only keeps the solvers clear of overflow.
        const double reach = 1e4 * fluid_.R * (var == Var::S ? 1 : model_.range.T_hottest());
        return std::abs(value - dome_.top().vapour[var]) < reach ? Status::ok : refuse_target();
    }
    if (value >= low && value <= high) return Status::ok;
    return refuse(Status::out_of_range, why_, "{} = {} {} is outside the range [{:.3g}, {:.6g}] {}.", symbol_of(var),
                  value, unit_of(var), low, high, unit_of(var));
}

Status Flash::run(sbtl::Pair pair, double first, double second, Phase imposed) {
    target_ = sbtl::detail::target_of(pair, first, second);
    if (rank(target_.y) < rank(target_.x)) target_ = {target_.y, target_.y_value, target_.x, target_.x_value};
    if (check_input(target_.x, target_.x_value) != Status::ok) return Status::out_of_range;
    if (check_input(target_.y, target_.y_value) != Status::ok) return Status::out_of_range;
    if (target_.x == Var::Q) return at_quality();
    if (imposed == Phase::not_imposed || imposed == Phase::unknown || imposed == Phase::twophase) return equilibrium();
    if (pair == sbtl::Pair::DT) return accept(model_.equation.evaluate(second, first));
    if (imposed == Phase::liquid || imposed == Phase::supercritical_liquid) return metastable(DomeSide::liquid);
    if (imposed == Phase::gas || imposed == Phase::supercritical_gas) return metastable(DomeSide::vapour);
    return equilibrium();
}

Status Flash::equilibrium() {
    if (target_.x == Var::T) return target_.y == Var::P ? at_p_T() : on_isotherm();
    if (target_.x == Var::P) return on_isobar();
    return target_.x == Var::D ? on_isochore() : on_isentrope();
}

Status Flash::at_quality() {
    const auto [held, Q, var, value] = target_;
    Saturation ends;
    if ((var == Var::P && source_.saturation_at_p(value, ends)) ||
        (var == Var::T && !fluid_.pseudo_pure && source_.saturation_at_T(value, ends))) {
        state_ = sbtl::mix(ends, Q);
        return Status::ok;
    }
    const double at_bottom = sbtl::mix(dome_.bottom(), Q)[var], at_top = sbtl::mix(dome_.top(), Q)[var];
    if (var == Var::P || var == Var::T) {
        // Rounding in a limit that was computed elsewhere must not put it out of range.
        const double slack = var == Var::P ? sbtl::saturation_band : Range::slack;
        if (value < at_bottom * (1 - slack) || value > at_top * (1 + slack)) {
            // The triple pressure on record may be below the equation's own.
            if (var != Var::P || value < fluid_.p_triple || value > at_top || value < 0.5 * at_bottom) {
                return refuse(Status::out_of_range, why_, "{} = {} {} is outside the saturation range [{}, {}] {}.{}",
                              symbol_of(var), value, unit_of(var), at_bottom, at_top, unit_of(var),
                              value > at_top ? " Above the critical point use PT_INPUTS." : "");
            }
        }
        if (value <= at_bottom || value >= at_top) {
            state_ = sbtl::mix(value <= at_bottom ? dome_.bottom() : dome_.top(), Q);
            return Status::ok;
        }
        const auto excess = [&, Q = Q, T = value](double x) {
            return (1 - Q) * dome_.value(DomeSide::liquid, Var::T, x) + Q * dome_.value(DomeSide::vapour, Var::T, x) -
                   T;
        };
        const double x =
            root_or_closest(excess, dome_.x_of_T(DomeSide::liquid, value), dome_.x_of_T(DomeSide::vapour, value));
        state_ = sbtl::mix(dome_.at_x(x), Q);
        state_.point.T = value;
        return Status::ok;
    }

    if (find_at_quality()) return Status::ok;
    return refuse(Status::out_of_range, why_,
                  "No state with Q = {} has {} = {} {}. Along that line it runs from {} to {}.", Q, symbol_of(var),
                  value, unit_of(var), at_bottom, at_top);
}

/// Of all roots, the one at the lowest pressure.
bool Flash::find_at_quality() {
    const double Q = target_.x_value, value = target_.y_value;
    const Var var = target_.y;
    const auto fits = [&] { return std::abs(state_[var] - value) <= sbtl::detail::snap_width(fluid_, var, value); };
    state_ = sbtl::mix(dome_.bottom(), Q);
    if (fits()) return true;
    const DomeCrossings crossings = Q == 0 || Q == 1 ? dome_.crossings(var, value) : DomeCrossings{};
    for (int i = crossings.count - 1; i >= 0; --i) {
        if (crossings.at[i].Q != Q) continue;
        state_ = sbtl::mix(dome_.at_x(crossings.at[i].x), Q);
        return true;
    }

    const sbtl::detail::SaturationFunction saturation = [this](double p, Saturation& at) {
        return source_.saturation_at_p(p, at);
    };
    // At a joint each piece needs the slopes of its own side.
    const auto inside = [this](const Saturation& knot, double direction) {
        const auto is_here = [&](double p) { return std::abs(p / knot.liquid.p - 1) < 1e-9; };
        const bool joint = std::any_of(dome_.joints().begin(), dome_.joints().end(), is_here);
        return joint ? dome_.at_p(knot.liquid.p * (1 + direction * 1e-13)) : knot;
    };
    const std::vector<Saturation>& knots = dome_.knots();
    for (std::size_t i = knots.size() - 1; i > 0; --i) {
        if (!sbtl::detail::solve_at_quality(fluid_, saturation, Q, var, value, inside(knots[i], 1),
                                            inside(knots[i - 1], -1), state_))
            continue;
        if (fits()) return true;
        // Beside the critical point one ulp of p is too coarse a step.
        const double near = dome_.x_of_p(state_.point.p);
        const auto excess = [&](double x) { return sbtl::mix(dome_.at_x(x), Q)[var] - value; };
        const double x = root_or_closest(excess, std::max(0.0, near - 1e-7), std::min(near + 1e-7, dome_.x_bottom()));
        state_ = sbtl::mix(dome_.at_x(x), Q);
        return true;
    }
    return false;
}

Status Flash::at_p_T() {
    const double T = target_.x_value, p = target_.y_value;
    const Saturation& top = dome_.top();
    if (!fluid_.pseudo_pure && std::abs(T / top.vapour.T - 1) <= 1e-12 &&
        std::abs(p / top.vapour.p - 1) <= sbtl::saturation_band) {
        return accept(top.vapour);
    }
    DomeSide side = p > top.vapour.p ? DomeSide::liquid : DomeSide::vapour;
    const auto on_saturation = [&] {
        return refuse(Status::two_phase_disallowed, why_,
                      "p = {} Pa is the saturation pressure at T = {} K, to within {}, so the two fix no state. "
                      "Give the quality, or impose a phase.",
                      p, T, sbtl::saturation_band);
    };
    if (Saturation ends;
        fluid_.pseudo_pure && T <= top.vapour.T * (1 + sbtl::saturation_snap) && source_.saturation_at_p(p, ends)) {
        const double band = sbtl::saturation_band * p * ends.dT_dp_liquid;
        if (ends.vapour.T - ends.liquid.T > 100 * band) {
            if (state_on_tie_line(fluid_, ends, Var::T, T, state_)) return Status::ok;
        } else if (T >= ends.liquid.T - band && T <= ends.vapour.T + band) {
            return on_saturation();
        }
        if (T < ends.liquid.T) side = DomeSide::liquid;
    } else if (!fluid_.pseudo_pure && T <= top.vapour.T && T >= fluid_.T_min * (1 - Range::slack)) {
        const double saturated = dome_.value(DomeSide::liquid, Var::P, dome_.x_of_T(DomeSide::liquid, T));
        if (std::abs(p - saturated) <= sbtl::saturation_band * saturated) return on_saturation();
        if (p > saturated) side = DomeSide::liquid;
    }
    if (model_.range.check(T, p, why_) != Status::ok) return Status::out_of_range;
    const std::optional<Point> point = model_.at_T_p(T, p, side);
    if (!point) return refuse_target();
    return point->stable() ? accept(*point) : refuse_point(*point);
}

bool Flash::try_two_phase_at_T() {
    const Target given = target_;
    const double T = given.x_value;
    bool found = false;
    if (fluid_.pseudo_pure) {
        const double bubble = dome_.x_of_T(DomeSide::liquid, T), dew = dome_.x_of_T(DomeSide::vapour, T);
        if (try_two_phase(dome_.value(DomeSide::vapour, Var::P, dew))) return true;
        // Beside the top of the dome x resolves tie lines that p cannot.
        target_ = {given.y, given.y_value, Var::T, T};
        found = dew < 0.01 && solve_between(0.999 * bubble, 1.001 * dew);
        target_ = given;
    } else {
        found = state_on_tie_line(fluid_, dome_.at_T(std::max(T, fluid_.T_min)), given.y, given.y_value, state_);
    }
    if (found) state_.point.T = T;
    return found;
}

// Neither h nor u, nor water's s, is monotonic along an isotherm. The root of lowest density is taken.
Status Flash::on_isotherm() {
    const double T = target_.x_value, value = target_.y_value;
    const Var var = target_.y;
    const Equation& equation = model_.equation;
    const bool has_dome = T <= dome_.top().vapour.T;
    const auto saturated_rho = [&](DomeSide side) { return dome_.value(side, Var::D, dome_.x_of_T(side, T)); };
    const double vapour = has_dome ? saturated_rho(DomeSide::vapour) : 0.25 * fluid_.rho_critical;
    const double liquid = T <= dome_.top().liquid.T ? saturated_rho(DomeSide::liquid) : vapour;
    if (has_dome &&
        (var != Var::D || (value > vapour * (1 - 1e-6) && value < liquid * (1 + 1e-6)) || T > dome_.top().liquid.T)) {
        if (try_two_phase_at_T()) return Status::ok;
    }
    two_phase_tried_ = true;
    if (model_.range.check_T(T, why_) != Status::ok) return Status::out_of_range;
    if (var == Var::D) {
        const Point point = equation.evaluate(T, value);
        return offer(point) == Verdict::stable ? Status::ok : refuse_point(point);
    }

    // In a dilute gas s is linear in ln rho, and h and u are linear in rho.
    const bool logarithmic = var == Var::S;
    Point at;
    const auto f = [&](double z) {
        at = equation.evaluate(T, logarithmic ? vapour * std::exp(z) : z);
        return Sample{at[var] - value, at.gradient(var).drho * (logarithmic ? at.rho : 1)};
    };
    const auto z_of = [&](double rho) { return logarithmic ? std::log(rho / vapour) : rho; };
    const double slack = 0.5 * sbtl::detail::snap_width(fluid_, var, value);
    double low = Range::p_lowest / (fluid_.R * T), high = vapour;
    Sample at_low = f(z_of(low));
    if (!logarithmic) at_low.slope = f(1e-7 * fluid_.rho_critical).slope;  // any thinner, and it is lost in rounding
    for (bool last = false; !last;) {
        Sample at_high = f(z_of(high));
        last = high >= model_.rho_highest || at.p >= fluid_.p_max;
        const auto limit =
            at.p > fluid_.p_max ? solve_isotherm(equation, T, fluid_.p_max, {low, high, high}) : std::nullopt;
        if (limit) at_high = f(z_of(high = limit->rho));
        // Rounding in a cold liquid must not put a state at p_max out of range.
        const double z =
            sbtl::detail::first_root(std::cref(f), z_of(low), z_of(high), at_low, at_high, limit ? 8 * slack : slack);
        if (!std::isnan(z)) {
            f(z);
            if (limit) at.p = std::min(at.p, fluid_.p_max);
            const Verdict verdict = offer(at);
            if (verdict == Verdict::stable) return Status::ok;
            if (verdict == Verdict::out_of_range) return refuse_point(at);
        }
        at_low = high < liquid ? f(z_of(liquid)) : at_high;
        low = std::max(high, liquid);
        high = low + 0.25 * fluid_.rho_critical;
    }
    return refuse_target();
}

Status Flash::on_isobar() {
    const double p = target_.x_value, value = target_.y_value;
    const Var var = target_.y;
    Saturation ends;
    const bool has_dome = source_.saturation_at_p(p, ends);
    if (has_dome && state_on_tie_line(fluid_, ends, var, value, state_)) return Status::ok;
    two_phase_tried_ = true;
    if (var == Var::D) {
        target_ = {Var::D, value, Var::P, p};
        return on_isochore();
    }

    const DomeSide side =
        p > fluid_.p_sat_max || (has_dome && value < ends.liquid[var]) ? DomeSide::liquid : DomeSide::vapour;
    Point point;
    if (p > fluid_.p_sat_max) {
        point = model_.isobar_near(p).nearest(var, value);
    } else if (side == DomeSide::liquid) {
        point = model_.saturated_liquid.nearest(var, value);
        if (ends.liquid[var] - value < std::abs(point[var] - value) || point.T > ends.liquid.T) point = ends.liquid;
    } else {
        point = model_.ideal_gas_near(p, var, value);
        if (has_dome && point.T < 1.15 * ends.vapour.T) point = ends.vapour;
    }
    point = predict(point, target_);
    if (model_.may_reach(var, value) && refine(source_, target_, point)) {
        const Verdict verdict = judge(point);
        if (verdict == Verdict::stable || verdict == Verdict::beside_dome) return accept(point);
    }
    return bracket_on_isobar(side, has_dome ? &ends : nullptr);
}

// Slower than Newton's method in two variables, but sure, and it knows the limits when there is no root.
Status Flash::bracket_on_isobar(DomeSide side, const Saturation* ends) {
    const double p = target_.x_value, value = target_.y_value;
    const Var var = target_.y;
    const double T_coldest = model_.range.T_coldest(p), T_hottest = model_.range.T_hottest();
    const bool from_dome = ends != nullptr && side == DomeSide::vapour,
               to_dome = ends != nullptr && side == DomeSide::liquid;
    std::optional<Point> cold = from_dome ? ends->vapour : model_.at_T_p(T_coldest, p, side);
    const std::optional<Point> hot = to_dome ? ends->liquid : model_.at_T_p(T_hottest, p, side);
    if (!hot || (to_dome && ends->liquid.T < T_coldest)) return refuse_target();

    const double slack = sbtl::detail::snap_width(fluid_, var, value);
    const bool cold_is_stable = cold && cold->stable();
    if (value > (*hot)[var] + slack || (cold_is_stable && value < (*cold)[var] - slack)) {
        const bool too_hot = value > (*hot)[var];
        const Point& limit = too_hot ? *hot : *cold;
        return refuse(Status::out_of_range, why_, "{} = {} {} is {} the limit at p = {} Pa, {} {} at T = {} K.{}",
                      symbol_of(var), value, unit_of(var), too_hot ? "above" : "below", p, limit[var], unit_of(var),
                      limit.T, too_hot ? "" : " The fluid may be solid there.");
    }
    Point best = *hot;
    const auto excess = [&](double T) {
        const std::optional<Point> point = model_.at_T_p(T, p, side);
        if (!point || !point->stable()) return value < (*hot)[var] ? value - (*hot)[var] : -slack;
        if (std::abs((*point)[var] - value) < std::abs(best[var] - value)) best = *point;
        return (*point)[var] - value;
    };
    const double T_low = from_dome ? ends->vapour.T : T_coldest;
    root_or_closest(std::cref(excess), T_low, hot->T, excess(T_low), (*hot)[var] - value);
    // Near the critical point T alone fixes the state poorly.
    Point point = best;
    if (refine(source_, target_, point)) {
        const Verdict verdict = judge(point);
        if (verdict == Verdict::stable || verdict == Verdict::beside_dome) return accept(point);
    }
    return std::abs(best[var] - value) <= slack ? accept(best) : refuse_target();
}

Status Flash::on_isochore() {
    const double rho = target_.x_value;
    Stretch stretch = locate();
    if (try_two_phase(stretch)) return Status::ok;
    // What is left of a two-phase stretch is a root just past its upper end. A given pressure takes the hotter root.
    if (stretch.two_phase || (target_.y == Var::P && stretch.above)) {
        stretch = {std::nullopt, dome_.crossings(Var::D, rho).at[0], false, std::nullopt};
    }
    Bracket T{fluid_.T_min * (1 - 1e-6), model_.range.T_hottest() * (1 + 1e-6), fluid_.T_critical};
    if (stretch.above) T.high = dome_.value(*stretch.above, Var::T) * (1 + 1e-6);
    if (stretch.below) {
        const bool on_top = stretch.below->x == 0;
        T.start = dome_.value(*stretch.below, Var::T);
        T.low = std::max(T.low, T.start * (on_top ? 0.99 : 1 - 1e-6));
        if (target_.y == Var::P && rho > fluid_.rho_critical) T.start *= 1.02;
    }
    // Far above p_max an equation cannot be trusted to rise.
    const std::vector<Point>& highest = model_.isobars.back().points;
    const auto lighter =
        std::partition_point(highest.begin(), highest.end(), [rho](const Point& at) { return at.rho >= rho; });
    if (lighter != highest.end()) T.high = std::min(T.high, lighter->T * (1 + 1e-6));
    if (rho < 0.5 * fluid_.rho_critical) {
        const double gas_T = target_.y == Var::P
                                 ? target_.y_value / (fluid_.R * rho)
                                 : model_.ideal_gas_near(rho * fluid_.R * T.start, target_.y, target_.y_value).T;
        T.start = gas_T;
    }
    const std::optional<Point> point =
        T.low < T.high ? solve_isochore(model_.equation, rho, target_.y, target_.y_value, T) : std::nullopt;
    if (point && offer(*point) == Verdict::stable) return Status::ok;
    if (try_two_phase(sbtl::not_a_number)) return Status::ok;
    return point ? refuse_point(*point) : refuse_target();
}

Status Flash::metastable(DomeSide side) {
    const Target target = target_;
    const Status status = equilibrium();
    target_ = target;
    const Point& top = end_of(dome_.top(), side);
    const auto on_side = [&](const Point& point) { return (point.rho > top.rho) == (side == DomeSide::liquid); };
    if (status == Status::ok && !state_.two_phase() && (state_.point.T >= top.T || on_side(state_.point)))
        return status;
    if (status == Status::ok && state_.Q == (side == DomeSide::liquid ? 0 : 1)) return accept(state_.point);
    if (status == Status::out_of_range) return status;

    const double T_start = status == Status::ok ? state_.point.T : target.x_value;
    Point point = end_of(dome_.at_x(dome_.x_of_T(side, T_start)), side);
    bool found = refine(source_, target_, point);
    if (found && point.T < top.T) {
        // An equation has stable islands inside the dome. A true metastable state is joined to the saturated phase.
        const double saturated = dome_.value(side, Var::D, dome_.x_of_T(side, point.T));
        for (int i = 1; i < 16 && found; ++i) {
            found = model_.equation.evaluate(point.T, saturated + (point.rho - saturated) * i / 16).dp_drho > 0;
        }
    }
    if (!found) {
        return refuse(Status::out_of_range, why_,
                      "No {} has {} = {} {} and {} = {} {}: that is beyond its spinodal. Do not impose the phase.",
                      side == DomeSide::liquid ? "liquid" : "gas", symbol_of(target.x), target.x_value,
                      unit_of(target.x), symbol_of(target.y), target.y_value, unit_of(target.y));
    }
    // A liquid may be under tension.
    const bool in_range = model_.range.check(point.T, std::max(point.p, Range::p_lowest), nullptr) == Status::ok;
    return in_range ? accept(point) : refuse_point(point);
}

}  // namespace CoolProp::detail::helmholtz
