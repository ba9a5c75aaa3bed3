#include "Sources/REFPROP/Dome.h"

#include <algorithm>

#include "Support/Text/Text.h"
#include "Thermo/PhaseEquilibrium.h"

namespace CoolProp::detail::refprop {
namespace {

Saturation tie_line(Point liquid, Point vapour, double p, double dT_dp) noexcept {
    liquid.p = vapour.p = p;
    return {liquid, vapour, dT_dp, dT_dp};
}

sbtl::detail::HelmholtzEquation equation_of(const Fluid& fluid) {
    return {fluid.stated().R, [&fluid](double T, double rho) { return fluid.point(T, rho); },
            [&fluid](double T, double rho) { return fluid.curvature(T, rho); }};
}

bool converge(const Fluid& fluid, Var given, double value, const Fluid::RoughSaturation& start, Saturation& ends) {
    const std::optional<Saturation> found =
        sbtl::detail::equilibrium_near(equation_of(fluid), given, value, {start.T, start.rho_liquid, start.rho_vapour});
    if (found) ends = *found;
    return found.has_value();
}

/// The stated point is rounded, or even a measured one. It is kept where the equation has none of its own.
Point critical_point(const Fluid& fluid) {
    const sbtl::FluidConstants& stated = fluid.stated();
    const std::optional<Point> own =
        sbtl::detail::find_critical_point(equation_of(fluid), stated.T_critical, stated.rho_critical);
    return own ? *own : fluid.point(stated.T_critical, stated.rho_critical);
}

}  // namespace

PolishedDome::PolishedDome(const Fluid& fluid, sbtl::FluidConstants& constants) : fluid_(fluid), constants_(constants) {
    if (!constants.pseudo_pure) {
        const Point critical = critical_point(fluid);
        constants.T_critical = critical.T;
        constants.p_critical = critical.p;
        constants.rho_critical = critical.rho;
    }
    Saturation ends;
    const auto solve = [&](Var given, double value) {
        return constants.pseudo_pure ? pseudo_pure_tie_line(given, value, ends) : pure_tie_line(given, value, ends);
    };
    const bool has_foot = solve(Var::T, constants.T_min);
    constants.p_sat_min = constants.p_triple = ends.liquid.p;

    for (const double distance : {1e-5, 1e-4, 1e-3, 1e-2, 1e-1}) {
        if (!has_foot || !solve(Var::P, constants.p_critical * (1 - distance))) continue;
        rim_ = ends;
        constants.p_sat_max = constants.pseudo_pure ? ends.liquid.p : constants.p_critical;
        return;
    }
    throw ValueError(text("REFPROP gives no saturation states for {} between {} and {} K.", constants.name,
                          constants.T_min, constants.T_critical));
}

bool PolishedDome::at(Var given, double value, Saturation& ends) const {
    const sbtl::FluidConstants& c = constants_;
    if (std::isnan(value) || !rim_) return false;
    if (given == Var::T ? value < c.T_min || value > c.T_critical : value < c.p_sat_min || value > c.p_sat_max)
        return false;
    // Rounding could put the solution for this pressure below the lowest temperature, where REFPROP refuses it.
    if (!c.pseudo_pure && given == Var::P && value == c.p_sat_min) return pure_tie_line(Var::T, c.T_min, ends);
    if (c.pseudo_pure) return pseudo_pure_tie_line(given, value, ends);
    if (value <= rim_->liquid[given]) return pure_tie_line(given, value, ends);
    ends = on_cap(given, value);
    return true;
}

bool PolishedDome::pure_tie_line(Var given, double value, Saturation& ends) const {
    const auto rough = fluid_.rough_saturation(given, value, true);
    if (rough && converge(fluid_, given, value, *rough, ends)) return true;

    // REFPROP gives up first near the ends of the dome.
    std::optional<Fluid::RoughSaturation> start;
    if (rim_ && value > 0.98 * rim_->liquid[given]) {
        const Saturation cap = on_cap(given, value);
        start = {cap.liquid.T, cap.liquid.p, cap.liquid.rho, cap.vapour.rho};
    } else if (given == Var::P && value < 1.01 * constants_.p_sat_min) {
        start = fluid_.rough_saturation(Var::T, constants_.T_min, true);
    }
    return start && converge(fluid_, given, value, *start, ends);
}

Saturation PolishedDome::on_cap(Var given, double value) const {
    const sbtl::FluidConstants& c = constants_;
    const Saturation rim = rim_.value_or(Saturation{});
    const double T_depth = c.T_critical - rim.liquid.T, p_depth = c.p_critical - rim.liquid.p;
    const double share = given == Var::T ? (c.T_critical - value) / T_depth : (c.p_critical - value) / p_depth;
    const double T = given == Var::T ? value : c.T_critical - share * T_depth;
    const double middle = c.rho_critical + share * (0.5 * (rim.liquid.rho + rim.vapour.rho) - c.rho_critical);
    const double half_width = 0.5 * std::sqrt(share) * (rim.liquid.rho - rim.vapour.rho);
    const auto end = [&](double rho) {
        Point point = fluid_.point(T, rho);
        point.dp_drho = std::fmax(point.dp_drho, 1e-9);
        return point;
    };
    const double p = given == Var::P ? value : c.p_critical - share * p_depth;
    return tie_line(end(middle + half_width), end(middle - half_width), p, T_depth / p_depth);
}

bool PolishedDome::pseudo_pure_tie_line(Var given, double value, Saturation& ends) const {
    for (const bool bubble : {true, false}) {
        const auto p_of_T = [&](double T) {
            const auto at = fluid_.rough_saturation(Var::T, T, bubble);
            return at ? at->p : sbtl::not_a_number;
        };
        const bool foot = bubble && given == Var::P && value == constants_.p_sat_min;
        const auto rough = foot ? fluid_.rough_saturation(Var::T, constants_.T_min, true)
                                : fluid_.rough_saturation(given, value, bubble);
        if (!rough) return false;
        const double T = given == Var::T || foot ? rough->T : polished_T(p_of_T, value, rough->T), p = rough->p;

        Point end = fluid_.point(T, bubble ? rough->rho_liquid : rough->rho_vapour);
        for (int count = 0; count < 20 && end.stable() && std::abs(p - end.p) > 1e-14 * end.rho * end.dp_drho; ++count)
            end = fluid_.point(T, end.rho + (p - end.p) / end.dp_drho);
        if (!end.stable() || std::abs(p - end.p) > 1e-9 * (p + end.rho * end.dp_drho)) return false;
        end.p = p;

        const double hot = std::min(T * (1 + 1e-6), constants_.T_critical),
                     cold = std::max(T * (1 - 1e-6), constants_.T_min);
        (bubble ? ends.liquid : ends.vapour) = end;
        (bubble ? ends.dT_dp_liquid : ends.dT_dp_vapour) = (hot - cold) / (p_of_T(hot) - p_of_T(cold));
    }
    return ends.liquid.rho > ends.vapour.rho;
}

}  // namespace CoolProp::detail::refprop
