// Q with any other variable.
#include <algorithm>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// The triple pressure on record may be below the equation's own, by 4.4 % for methyl linoleate. It gives the lowest
/// tie line, unless it is below this share of that line's pressure and so is plainly of another state.
constexpr double min_triple_share = 0.5;
/// A knot within the first share of a joint's pressure is that joint. Its slopes are then taken the second share to one
/// side: some hundred ulp, which passes the joint for sure and is far inside the snap width.
constexpr double same_joint = 1e-9, beside_joint = 1e-13;
/// Derived: at the top of the dome an ulp of p spans 1e-8 in x, so the root is within ten times that.
constexpr double x_per_rounded_p = 1e-7;

/// A pseudo-pure fluid's reported critical point may lie a little above the top of its dome. Between the two, each end
/// moves straight towards that point.
/// @param share  0 at the top of the dome, and 1 at the reported point
Saturation towards_reported_critical_point(const Problem& problem, double share) {
    const sbtl::FluidConstants& fluid = problem.fluid();
    Saturation ends = problem.model.dome.top();
    const auto between = [share](double top, double reported) { return reported + (1 - share) * (top - reported); };
    for (Point* end : {&ends.liquid, &ends.vapour}) {
        const double p = between(end->p, fluid.p_critical);
        *end =
            problem.model.equation.evaluate(between(end->T, fluid.T_critical), between(end->rho, fluid.rho_critical));
        end->p = p;
        end->dp_drho = std::max(end->dp_drho, min_stiffness * fluid.R * end->T);
    }
    return ends;
}

/// A T or p at or beyond an end of the line of constant Q.
Status at_end_of_dome(const Problem& problem, double at_bottom, double at_top) {
    const sbtl::FluidConstants& fluid = problem.fluid();
    const Superancillary& dome = problem.model.dome;
    const auto [held, Q, var, value] = problem.target;
    // Rounding in a limit that was computed elsewhere must not put it out of range.
    const double slack = var == Var::P ? sbtl::saturation_band : Range::slack;
    const bool is_triple_point = var == Var::P && value >= std::max(fluid.p_triple, min_triple_share * at_bottom);
    if (value <= at_top * (1 + slack) && (value >= at_bottom * (1 - slack) || is_triple_point)) {
        problem.state = sbtl::mix(value <= at_bottom ? dome.bottom() : dome.top(), Q);
        return Status::ok;
    }
    const double reported = var == Var::P ? fluid.p_critical : fluid.T_critical;
    const double highest = problem.model.extrapolates() ? std::max(at_top, reported) : at_top;
    if (value > at_top && value <= highest * (1 + slack)) {
        const double share = std::min((value - at_top) / (highest - at_top), 1.0);
        problem.state = sbtl::mix(towards_reported_critical_point(problem, share), Q);
        return Status::ok;
    }
    return sbtl::detail::refuse_input(
        var, value, at_bottom, highest, "the saturation range",
        value > at_top ? "Above the critical point use PT_INPUTS." : "Below it the fluid may be solid.", problem.why);
}

/// A pseudo-pure fluid's T is linear in Q along a tie line, which lies between those of the bubble and the dew point.
void in_glide(const Superancillary& dome, double Q, double T, sbtl::State& state) {
    const auto excess = [&](double x) {
        return (1 - Q) * dome.value(DomeSide::liquid, Var::T, x) + Q * dome.value(DomeSide::vapour, Var::T, x) - T;
    };
    // At Q = 0 and 1 the root is an end of the bracket, and rounding gives the excess there either sign.
    const double x = root_or_closest(excess, dome.x_of_T(DomeSide::liquid, T), dome.x_of_T(DomeSide::vapour, T));
    state = sbtl::mix(dome.at_x(x), Q);
    state.point.T = T;
}

/// For rho, h or s. Of all roots, the one at the lowest pressure.
bool search_along_quality(const Problem& problem) {
    const Superancillary& dome = problem.model.dome;
    sbtl::State& state = problem.state;
    const double Q = problem.target.x_value, value = problem.target.y_value;
    const Var var = problem.target.y;
    const auto fits = [&] { return std::abs(state[var] - value) <= problem.snap_width(var, value); };
    state = sbtl::mix(dome.bottom(), Q);
    if (fits()) return true;
    const DomeCrossings crossings = Q == 0 || Q == 1 ? dome.crossings(var, value) : DomeCrossings{};
    for (int i = crossings.count - 1; i >= 0; --i) {
        if (crossings.at[i].Q != Q) continue;
        state = sbtl::mix(dome.at_x(crossings.at[i].x), Q);
        return true;
    }

    const sbtl::detail::SaturationFunction saturation = [&problem](double p, Saturation& at) {
        return problem.model.saturation_at_p(p, at);
    };
    // At a joint each piece needs the slopes of its own side.
    const auto inside = [&](const Saturation& knot, double direction) {
        const auto is_here = [&](double p) { return std::abs(p / knot.liquid.p - 1) < same_joint; };
        const bool joint = std::any_of(dome.joints().begin(), dome.joints().end(), is_here);
        return joint ? dome.at_p(knot.liquid.p * (1 + direction * beside_joint)) : knot;
    };
    const std::vector<Saturation>& knots = dome.knots();
    for (std::size_t i = knots.size() - 1; i > 0; --i) {
        if (!sbtl::detail::solve_at_quality(problem.fluid(), saturation, Q, var, value, inside(knots[i], 1),
                                            inside(knots[i - 1], -1), state))
            continue;
        if (fits()) return true;
        // Beside the critical point one ulp of p is too coarse a step. The root is known to be here, so where rounding
        // hides its change of sign, the closest x is it.
        const double near = dome.x_of_p(state.point.p);
        const auto excess = [&](double x) { return sbtl::mix(dome.at_x(x), Q)[var] - value; };
        const double x = root_or_closest(excess, std::max(0.0, near - x_per_rounded_p),
                                         std::min(near + x_per_rounded_p, dome.x_bottom()));
        state = sbtl::mix(dome.at_x(x), Q);
        return true;
    }
    return false;
}

/// For rho, h or s, between the top of a pseudo-pure fluid's dome and its reported critical point.
bool search_above_dome(const Problem& problem) {
    const sbtl::FluidConstants& fluid = problem.fluid();
    if (!fluid.pseudo_pure || !problem.model.extrapolates()) return false;
    const Saturation& top = problem.model.dome.top();
    if (fluid.p_critical <= top.liquid.p && fluid.T_critical <= top.liquid.T) return false;
    const sbtl::detail::Target& target = problem.target;
    const auto state_at = [&](double share) {
        return sbtl::mix(towards_reported_critical_point(problem, share), target.x_value);
    };
    const auto excess = [&](double share) { return state_at(share)[target.y] - target.y_value; };
    // The reported point itself may miss by rounding, and is then the closest.
    const sbtl::State found = state_at(root_or_closest(excess, 0, 1));
    if (!(std::abs(found[target.y] - target.y_value) <= problem.snap_width(target.y, target.y_value))) return false;
    problem.state = found;
    return true;
}

}  // namespace

Status flash_at_quality(const Problem& problem) {
    const Superancillary& dome = problem.model.dome;
    const auto [held, Q, var, value] = problem.target;
    if (Saturation ends; var == Var::P && problem.model.saturation_at_p(value, ends)) {
        problem.state = sbtl::mix(ends, Q);
        return Status::ok;
    }
    if (var == Var::T && !problem.fluid().pseudo_pure && value >= dome.bottom().liquid.T &&
        value <= dome.top().liquid.T) {
        problem.state = sbtl::mix(dome.at_T(value), Q);
        return Status::ok;
    }
    const double at_bottom = sbtl::mix(dome.bottom(), Q)[var], at_top = sbtl::mix(dome.top(), Q)[var];
    if (var == Var::T && value > at_bottom && value < at_top) {
        in_glide(dome, Q, value, problem.state);
        return Status::ok;
    }
    if (var == Var::P || var == Var::T) return at_end_of_dome(problem, at_bottom, at_top);
    if (search_along_quality(problem) || search_above_dome(problem)) return Status::ok;
    return sbtl::refuse(Status::out_of_range, problem.why,
                        "No state with Q = {} has {} = {} {}. Along that line it runs from {} to {}.", Q,
                        symbol_of(var), value, unit_of(var), at_bottom, at_top);
}

}  // namespace CoolProp::detail::helmholtz
