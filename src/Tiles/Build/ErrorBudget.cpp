#include "Tiles/Build/ErrorBudget.h"

#include <algorithm>

namespace CoolProp::sbtl::detail {
namespace {

// The limits of Web/accuracy.md, as multiples of the tolerance.

/// For w, cp, cv, the viscosity and the conductivity.
constexpr double secondary_limit = 10;
/// For w and the viscosity of steam: half of what IAPWS G13-15 allows. Its other limits are looser than ours.
constexpr double g13_limit = 5;
/// For the two derivatives of p. A first derivative is promised to 100 tolerances, and is a ratio of products of up to
/// five of these slots.
constexpr double pressure_derivative_limit = 20;
/// A liquid's pressure is measured against this share of rho w^2, since it is ill-conditioned in the density.
constexpr double stiffness_share = 0.01;

Slots state_tolerances(const FluidConstants& fluid, const Layout& layout, const Point& point, double w_limit) noexcept {
    const double t = layout.tolerance, energy = fluid.R * fluid.T_critical;
    const double pv = std::abs(point.p) / point.rho, w = point.w();
    const double pressure_scale = std::max(pv, stiffness_share * w * w);
    const double of_T = t * point.T, of_s = t * fluid.R, of_w = w_limit * t * w;
    // Where both h and p v are tabulated, they share the tolerance of u = h - p v.
    const double pv_share = std::min(pv, 0.5 * energy), h_share = energy - pv_share;
    switch (layout.pair) {  // in the order of state_slot
        case Pair::HP:
            return {of_T, t * std::min(pv, energy), of_s, of_w};
        case Pair::PT:
            return {t * h_share, t * pv_share, of_s, of_w};
        case Pair::PS:
            return {of_T, t * pv_share, t * h_share, of_w};
        case Pair::DT:
            return {t * 0.5 * energy, t * std::min(pressure_scale, 0.5 * energy), of_s, of_w};
        case Pair::DU:
            return {of_T, t * std::min(pressure_scale, energy), of_s, of_w};
        default:  // p = p v / v, so ln v takes half of the pressure's tolerance
            return {of_T, t * std::min(pressure_scale - 0.5 * pv, energy), 0.5 * t, of_w};
    }
}

}  // namespace

Slots slot_tolerances(const FluidConstants& fluid, const Layout& layout, Group group, const Point& point) noexcept {
    const double t = layout.tolerance, w_and_viscosity_limit = fluid.iapws_g13_limits ? g13_limit : secondary_limit;
    if (group == Group::state) return state_tolerances(fluid, layout, point, w_and_viscosity_limit);
    Slots allowed{1, 1, 1, 1};
    if (group == Group::transport) {
        allowed[transport_slot::ln_viscosity] = w_and_viscosity_limit * t;
        allowed[transport_slot::ln_conductivity] = secondary_limit * t;
        return allowed;
    }
    allowed[derivative_slot::inverse_cp] = secondary_limit * t / point.cp();
    allowed[derivative_slot::cv] = secondary_limit * t * point.cv;
    allowed[derivative_slot::dp_dT_per_rho] =
        pressure_derivative_limit * t * std::max(std::abs(point.dp_dT) / point.rho, fluid.R);
    allowed[derivative_slot::dp_drho] = pressure_derivative_limit * t * point.dp_drho;
    return allowed;
}

}  // namespace CoolProp::sbtl::detail
