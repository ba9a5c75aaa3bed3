// The limits of Web/reference/accuracy.md, as multiples of the tolerance. The builder keeps to them, and a sweep judges
// by them. They are the product's promise, and so are chosen and not tuned.
#pragma once
#include <algorithm>

#include "CoolProp/sbtl/Source.h"
#include "Thermo/Glide/Glide.h"

namespace CoolProp::sbtl::detail::limit {

/// Of w, cp, cv, the transport properties and the surface tension.
inline constexpr double property = 10;
/// For steam, half of what IAPWS G13-15 allows these two. Its other limits are looser than ours.
inline double of_w_and_viscosity(const FluidConstants& fluid) noexcept { return fluid.iapws_g13_limits ? 5 : property; }
/// A liquid's pressure is ill-conditioned in its density, so its scale is at least this share of rho w^2.
inline constexpr double bulk_modulus_share = 0.01;

/// Of Q and Qmass where there is a glide.
inline constexpr double wet_quality = 10;
/// The surface tension ends at zero, so its limit is a share of this: its value at the lowest temperature, and
/// with a glide at the bubble point there.
inline double tension_scale(const Source& source, const Glide* glide) {
    const FluidConstants& fluid = source.constants();
    if (glide == nullptr) return source.surface_tension(fluid.T_min);
    WetState bubble;
    return glide->flash_wet(Pair::QT, 0, fluid.T_min, bubble) ? glide->tension_at(bubble) : not_a_number;
}

/// Of a derivative against its natural scale: the size of the terms that it is a difference of.
inline constexpr double derivative = 100;
/// Of a first derivative against its own value.
inline constexpr double small_derivative = 1000;

/// That cannot hold at a zero. There a derivative may be off by this share of its natural scale, which shrinks with the
/// density, as the departure from the ideal gas does.
inline double beside_zero(const FluidConstants& fluid, double tolerance, double rho) noexcept {
    // Nor can it go below the source's own rounding, some 1e-15, with room for the fit to converge above that noise.
    constexpr double rounding = 1e-12;
    return std::max(0.5 * derivative * tolerance * std::min(1.0, rho / fluid.rho_critical), rounding);
}

/// The natural scale of dp/dT at constant density. That passes through zero in water, so it is at least the ideal
/// gas's.
inline double scale_of_dp_dT(const FluidConstants& fluid, const Point& x) noexcept {
    return std::max(std::abs(x.dp_dT), x.rho * fluid.R);
}
/// At constant T, rho^2 (du/drho) = p - T (dp/dT), and rho (dh/drho) = (dp/drho) - T (dp/dT) / rho.
inline double scale_of_du_drho(const FluidConstants& fluid, const Point& x) noexcept {
    return x.T * scale_of_dp_dT(fluid, x) / (x.rho * x.rho);
}
inline double scale_of_dh_drho(const FluidConstants& fluid, const Point& x) noexcept {
    return std::max(x.dp_drho / x.rho, scale_of_du_drho(fluid, x));
}

}  // namespace CoolProp::sbtl::detail::limit
