// The critical enhancement of the thermal conductivity, in the simplified form of Olchowy and Sengers (1989).
#pragma once
#include <cmath>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail::olchowy_sengers {

/// The critical exponent of the correlation length.
inline constexpr double nu = 0.63;

/// xi = xi0 (chi/Gamma)^(nu/gamma), in the unit of xi0.
/// @param chi  the reduced susceptibility less its background; not negative
inline double correlation_length(double chi, double xi0, double Gamma, double gamma) noexcept {
    return xi0 * std::pow(chi / Gamma, nu / gamma);
}

/// Omega - Omega0 = 2/pi [(1 - cv/cp) atan(y) + (cv/cp) y - 1 + exp(-1/(1/y + y^2/(3 delta^2)))].
/// IAPWS R15-11 calls this y Z(y).
/// @param y      the correlation length times the cut-off wave number; positive
/// @param delta  the reduced density
inline double crossover(double y, double cv_over_cp, double delta) noexcept {
    constexpr double two_over_pi = 0.63661977236758134308;
    const double cutoff = 3 * delta * delta * y / (3 * delta * delta + y * y * y);
    return two_over_pi * ((1 - cv_over_cp) * std::atan(y) + cv_over_cp * y + std::expm1(-cutoff));
}

/// Of the enhancement `factor` crossover(y) / y. Its series is `factor` (y / pi) (1 - c y), which leaves a term in y^3.
/// @param chi_over_Gamma  as in correlation_length, but negative beyond the line
/// @param y0              xi0 times the cut-off wave number
inline sbtl::Onset onset(double chi_over_Gamma, double y0, double gamma, double cv_over_cp, double factor) noexcept {
    constexpr double pi = 3.14159265358979323846;
    const double c = 1 - 2 * cv_over_cp / 3;
    return {chi_over_Gamma * std::pow(c * y0, gamma / nu), factor / (pi * c), nu / gamma};
}

}  // namespace CoolProp::detail::olchowy_sengers
