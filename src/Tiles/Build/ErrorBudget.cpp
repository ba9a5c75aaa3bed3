#include "Tiles/Build/ErrorBudget.h"

#include <algorithm>

#include "Tiles/Format/Limits.h"

namespace CoolProp::sbtl::detail {
namespace {

/// For the slopes of h and u in the density, against their natural scale. A first derivative is a ratio of products of
/// up to five slots.
constexpr double slope_limit = limit::derivative / 5;
/// The same against their own value, which a small derivative may hold as a difference of two products.
constexpr double small_slope_limit = limit::small_derivative / 10;
/// Beside a zero, they are held to this share of what a derivative may be off there.
constexpr double zero_share = 0.1;
/// The fundamental derivative holds third derivatives, which are the roughest, so its check sees the least of its
/// error. With the whole limit, a sweep found it at 0.94 of that.
constexpr double curvature_share = 0.5;
/// A table that all pairs invert has three slots whose errors may add. The check allows each a little over half of its
/// tolerance, and they seldom peak together.
constexpr double inverse_share = 0.5;

/// Across a glide, T hardly changes with the volume in a near-azeotrope. That slope is held to its own size until the
/// two phases' heat capacity at constant pressure passes this multiple of R, and beyond that to the size it has there.
constexpr double max_wet_heat_capacity = 1e4;

/// @param w  0 for a wet state
Slots state_tolerances(const FluidConstants& fluid, const Layout& layout, const Point& point, double w) noexcept {
    const double t = layout.tolerance, energy = fluid.R * fluid.T_critical;
    const double pv = std::abs(point.p) / point.rho;
    const double pressure_scale = std::max(pv, limit::bulk_modulus_share * w * w);
    const double of_T = t * point.T, of_s = t * fluid.R, of_w = limit::of_w_and_viscosity(fluid) * t * w;
    // Where both h and p v are tabulated, they share the tolerance of u = h - p v.
    const double pv_share = std::min(pv, 0.5 * energy), h_share = energy - pv_share;
    const double pv_beside_h = t * std::min(pressure_scale, 0.5 * energy);
    switch (layout.pair) {  // in the order of state_slot
        case Pair::HP:
        case Pair::PU:
            return {of_T, t * std::min(pv, energy), of_s, of_w};
        case Pair::PT:
            return {t * h_share, t * pv_share, of_s, of_w};
        case Pair::PS:
            return {of_T, t * pv_share, t * h_share, of_w};
        case Pair::DT:
            return {t * 0.5 * energy, pv_beside_h, of_s, of_w};
        case Pair::DU:
        case Pair::DH:
            return {of_T, t * std::min(pressure_scale, energy), of_s, of_w};
        case Pair::DP:
            return {of_T, t * energy, of_s, of_w};
        case Pair::DS:
            return {of_T, pv_beside_h, t * 0.5 * energy, of_w};
        case Pair::PQ:
            return {of_T, t * pv_share, of_s, t * h_share};
        case Pair::QT:  // rho = p / (p v), so those two share the density's tolerance
            return {t * h_share, t * 0.5 * pv_share, of_s, 0.5 * t};
        default:  // p = p v / v, so ln v takes half of the pressure's tolerance
            return {of_T, t * std::min(pressure_scale - 0.5 * pv, energy), 0.5 * t, of_w};
    }
}

/// Tightens the tolerances of the (rho, T) table, so that its inverse for every other tabulated pair is within the
/// limits too. An error e in a pair's two inputs moves the root by d, where J d = -e and J holds their gradients. Each
/// output is then off by its own error plus its gradient times d.
void tighten_for_inverses(const FluidConstants& fluid, double t, const Point& point, Slots& allowed) noexcept {
    constexpr Var vars[] = {Var::T, Var::P, Var::D, Var::H, Var::S, Var::U};
    const double energy = fluid.R * fluid.T_critical;
    const double pressure = std::max(std::abs(point.p), limit::bulk_modulus_share * point.rho * point.w_squared());
    // Both are indexed by Var. The second is what a unit error in each slot does to each variable.
    const double limits[] = {t * point.T, t * pressure, t * point.rho, t * energy, t * fluid.R, t * energy};
    const double effects[][std::size(vars)] = {{0, 0, 0, 1, 0, 1}, {0, point.rho, 0, 0, 0, -1}, {0, 0, 0, 0, 1, 0}};
    for (const Pair pair : tabulated_pairs) {
        const auto [first, second] = vars_of(pair);
        const Gradient a = point.gradient(first), b = point.gradient(second);
        double determinant = std::abs(a.dT * b.drho - a.drho * b.dT);
        if (pair == Pair::DP) determinant = std::max(determinant, min_expansion * point.rho * point.dp_drho / point.T);
        determinant = std::copysign(determinant, a.dT * b.drho - a.drho * b.dT);
        for (const int slot : {state_slot::T_or_h, state_slot::pv, state_slot::s_or_other}) {
            const double *effect = effects[slot], e_a = effect[static_cast<int>(first)],
                         e_b = effect[static_cast<int>(second)];
            const double dT = (e_b * a.drho - e_a * b.drho) / determinant,
                         drho = (e_a * b.dT - e_b * a.dT) / determinant;
            for (const Var var : vars) {
                const Gradient g = point.gradient(var);
                const double error = std::abs(effect[static_cast<int>(var)] + g.dT * dT + g.drho * drho);
                allowed[slot] = std::min(allowed[slot], inverse_share * limits[static_cast<int>(var)] / error);
            }
        }
    }
}

/// Of the slope of h or u in the density.
double slope_tolerance(const FluidConstants& fluid, double t, const Point& point, double value, double scale) noexcept {
    const double beside_zero = zero_share * limit::beside_zero(fluid, t, point.rho) * scale;
    return std::min(slope_limit * t * scale, std::max(small_slope_limit * t * std::abs(value), beside_zero));
}

}  // namespace

Slots slot_tolerances(const FluidConstants& fluid, const Layout& layout, Group group, const Point& point,
                      const Slots& values) noexcept {
    const double t = layout.tolerance;
    Slots allowed{1, 1, 1, 1};
    if (group == Group::state) {
        allowed = state_tolerances(fluid, layout, point, point.w());
        if (layout.serves_all_pairs) tighten_for_inverses(fluid, t, point, allowed);
    } else if (group == Group::derivatives) {
        using namespace derivative_slot;
        allowed[inverse_cp] = limit::property * t / point.cp();
        allowed[cv] = limit::property * t * point.cv;
        allowed[du_drho] = slope_tolerance(fluid, t, point, values[du_drho], limit::scale_of_du_drho(fluid, point));
        allowed[dh_drho] = slope_tolerance(fluid, t, point, values[dh_drho], limit::scale_of_dh_drho(fluid, point));
    } else if (group == Group::transport) {
        allowed[transport_slot::ln_viscosity] = limit::of_w_and_viscosity(fluid) * t;
        allowed[transport_slot::ln_conductivity] = limit::property * t;
    } else {
        constexpr int slot = curvature_slot::fundamental_derivative;
        allowed[slot] = curvature_share * limit::derivative * t * std::fmax(1.0, std::abs(values[slot]));
    }
    return allowed;
}

Slots wet_tolerances(const FluidConstants& fluid, const Layout& layout, Group group, const Point& bulk,
                     const Slots& values, double tension_scale) noexcept {
    const double t = layout.tolerance;
    Slots allowed{1, 1, 1, 1};
    if (group == Group::state) {
        allowed = state_tolerances(fluid, layout, bulk, 0);
        if (!layout.has_quality()) allowed[state_slot::Q] = limit::wet_quality * t;
    } else if (group == Group::mass_quality) {
        allowed[only_slot] = limit::wet_quality * t;
    } else if (group == Group::surface_tension) {
        allowed[only_slot] = limit::property * t * tension_scale;
    } else {
        using namespace dome_slope_slot;
        // The speed of sound is v times the root of the first two's ratio, so each may take half its limit.
        for (const int slot : {p_times_ds_dp, ds_dv_over_p})
            allowed[slot] = 0.5 * limit::property * t * std::abs(values[slot]);
        allowed[p_times_dT_dp] = slope_limit * t * std::abs(values[p_times_dT_dp]);
        const double level = bulk.T * std::abs(values[ds_dv_over_p]) / (max_wet_heat_capacity * fluid.R);
        allowed[dT_dv_over_p] = slope_limit * t * std::fmax(std::abs(values[dT_dv_over_p]), level);
    }
    return allowed;
}

}  // namespace CoolProp::sbtl::detail
