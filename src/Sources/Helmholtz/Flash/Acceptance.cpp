#include "Sources/Helmholtz/Flash/Acceptance.h"

#include <algorithm>

#include "Numerics/Roots.h"

namespace CoolProp::detail::helmholtz {
namespace {

// The edge of the dome. Too narrow a band refuses a state on the edge. Too wide a `noise` passes a metastable state as
// stable; the others then cost only time.
// All but `noise` were varied as Web/reference/heos.md describes, at once: no fault either way.

/// How well a saturated density is known, as a share: noise + critical_noise/(x + min_x). Derived: ten snap widths, and
/// towards the critical point a hundred times the error of the fits.
constexpr double noise = 10 * sbtl::saturation_snap, critical_noise = 1e-13, min_x = 1e-7;
/// Within so many times that, a saturated phase may be within the snap width.
constexpr double beside_factor = 10;
/// Over a top tie line of finite length, the dome and the top isobar leave slivers between them. These lie between the
/// ends' densities, with this margin, and within this share of their T and p.
constexpr double top_density_margin = 1e-6, top_band = 0.01;

// (s, u) fixes a liquid so poorly that rounding can carry it past a limit. These say where the state on the limit is
// tried, which must then fit both inputs, so too wide a value costs only time.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

/// As shares of p_highest, of the bulk modulus, and of the coldest temperature.
constexpr double near_p_highest = 1e-6, near_in_pressure = 1e-5, near_T_coldest = 1e-4;

/// Where a state lies from the dome, or from its continuation below the lowest tie line.
Verdict place_of(const Problem& problem, const Point& point) {
    const Model& model = problem.model;
    const Saturation& top = model.dome.top();
    const DomeSide side = point.rho > top.liquid.rho ? DomeSide::liquid : DomeSide::vapour;
    const bool liquid = side == DomeSide::liquid;
    if (point.rho <= top.liquid.rho * (1 + top_density_margin) &&
        point.rho >= top.vapour.rho * (1 - top_density_margin) && point.T >= (1 - top_band) * top.liquid.T) {
        return point.p < top.vapour.p * (1 + top_band) ? Verdict::beside_dome : Verdict::stable;
    }
    if (point.T > end_of(top, side).T) return Verdict::stable;
    if (model.below_dome(side, point.T)) {
        const bool imposed = problem.imposed == (liquid ? sbtl::detail::Side::liquid : sbtl::detail::Side::gas);
        return imposed || (point.p > model.p_saturation_below_dome(side, point.T)) == liquid ? Verdict::stable
                                                                                             : Verdict::in_dome;
    }
    const double x = model.dome.x_of_T(side, point.T), ratio = point.rho / model.dome.value(side, Var::D, x);
    const double outside = liquid ? ratio - 1 : 1 - ratio, unknown = noise + critical_noise / (x + min_x);
    if (outside < -unknown) return Verdict::in_dome;
    return outside < beside_factor * unknown ? Verdict::beside_dome : Verdict::stable;
}

/// For a root of (s, u) that is just out of range: whether the state on the limit fits as well, and is now the answer.
bool fits_on_limit(const Problem& problem, const Point& near) {
    const Model& model = problem.model;
    const Range& range = model.range;
    const Target& target = problem.target;
    if (target.x != Var::S || target.y != Var::U || near.rho < problem.fluid().rho_critical) return false;
    const auto fits = [&](const Point& point) {
        return std::abs(point.s - target.x_value) <= problem.snap_width(Var::S, 0) &&
               std::abs(point.u() - target.y_value) <= problem.snap_width(Var::U, 0) &&
               range.check(point.T, point.p, nullptr) == Status::ok && problem.accept(point) == Status::ok;
    };
    Point point = near;
    if (std::abs(near.p / range.p_highest() - 1) < near_p_highest) {
        return sbtl::detail::refine(problem.source, {Var::P, range.p_highest(), Var::S, target.x_value}, point) &&
               fits(point);
    }
    const double T_floor = range.T_coldest(Range::p_lowest), reach = near_in_pressure * near.rho * near.dp_drho;
    const double p_bubble = model.dome.value(DomeSide::liquid, Var::P, model.dome.x_of_T(DomeSide::liquid, T_floor));
    const double p_low = std::max(p_bubble, near.p - reach), p_high = std::min(near.p + reach, range.p_highest());
    if (p_high <= p_low || near.T < (1 - near_T_coldest) * std::min(range.T_coldest(p_low), range.T_coldest(p_high)))
        return false;
    for (const bool melting : {false, true}) {
        const auto excess = [&](double p) {
            point = model.at_T_p(melting ? range.T_coldest(p) : T_floor, p, DomeSide::liquid).value_or(point);
            return point.s - target.x_value;
        };
        excess(root_or_closest(excess, p_low, p_high));
        if (fits(point)) return true;
    }
    return false;
}

}  // namespace

Verdict judge(const Problem& problem, Point& point) {
    const Model& model = problem.model;
    const double RT = problem.fluid().R * point.T;
    if (!std::isgreater(point.dp_drho, -stiffness_noise * RT) || !std::isgreater(point.cv, 0.0))
        return Verdict::unstable;
    point.dp_drho = std::max(point.dp_drho, min_stiffness * RT);
    if (model.range.check_T(point.T, nullptr) != Status::ok) return Verdict::out_of_range;

    const Verdict place = place_of(problem, point);
    if (place == Verdict::in_dome) return place;
    if (point.rho > model.rho_highest || model.range.check(point.T, point.p, nullptr) != Status::ok)
        return Verdict::out_of_range;
    return model.on_fluid_branch(point) ? place : Verdict::unstable;
}

Verdict offer(const Problem& problem, DomeSearch& dome_search, Point point) {
    const Superancillary& dome = problem.model.dome;
    const Verdict verdict = judge(problem, point);
    const DomeSide side = point.rho > dome.top().liquid.rho ? DomeSide::liquid : DomeSide::vapour;
    // Where a line only grazes the dome, its crossings do not show the saturated phase that is within the snap width.
    // An isentrope never grazes a pure fluid's bubble line.
    const bool may_graze = problem.target.x != Var::S || side == DomeSide::vapour || problem.fluid().pseudo_pure;
    const bool under_tension =
        verdict == Verdict::out_of_range && side == DomeSide::liquid && point.p < problem.fluid().p_sat_min;
    if ((verdict == Verdict::in_dome || (may_graze && (verdict == Verdict::beside_dome || under_tension))) &&
        dome_search.anywhere(dome.value(side, Var::P, dome.x_of_T(side, point.T)))) {
        return Verdict::stable;
    }
    if (verdict == Verdict::out_of_range && fits_on_limit(problem, point)) return Verdict::stable;
    if (!passes(verdict)) return verdict;
    problem.accept(point);
    return Verdict::stable;
}

}  // namespace CoolProp::detail::helmholtz
