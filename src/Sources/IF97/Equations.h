// The equations of IAPWS R7-97(2012), in SI mass units. Nothing here checks a range.
#pragma once
#include "CoolProp/sbtl/State.h"

namespace CoolProp::detail::if97 {

using sbtl::Point;

inline constexpr double R = 461.526;
inline constexpr double T_critical = 647.096, p_critical = 22.064e6, rho_critical = 322;

inline constexpr double T_min = 273.15, T_max = 2273.15;
inline constexpr double T_border13 = 623.15, T_border25 = 1073.15;
inline constexpr double p_max = 100e6, p_max_region5 = 50e6;
/// IF97 holds down to zero pressure. Derived: properties hold the square of the density, which underflows near 1e-148
/// Pa.
inline constexpr double p_min = 1e-100;

/// The branch of a Point of the supplementary equation for metastable vapour. Any other branch is a region's number.
inline constexpr int metastable_vapour = 6;

/// Regions 1, 2 and 5 and the metastable vapour, whose check values are Tables 5, 15, 42 and 18 of the release.
Point gibbs_point(int region, double T, double p) noexcept;
/// Its check values are Table 33.
Point region3_point(double T, double rho) noexcept;
sbtl::Curvature curvature_at(const Point& point) noexcept;

/// Between these densities, which enclose region 3, each isotherm from 622 to 865 K is concave and then convex
/// wherever it is stable.
inline constexpr double region3_rho_min = 100;
inline double region3_rho_max(double T) noexcept { return 790 - 1.5 * (T - 622); }

/// The largest density, or with `dense` false the smallest, at which region 3 gives p. To rounding error.
double region3_density(double T, double p, bool dense) noexcept;

/// Region 4: Eqs. (29) to (31). The pressure matches Table 35, and each inverts the other to rounding error.
double saturation_p(double T) noexcept;
double saturation_T(double p) noexcept;
double saturation_dT_dp(double T, double p) noexcept;

/// The saturation pressures at T_min and at T_border13, the joint between the dome's two pieces.
double p_saturation_min() noexcept;
double p_joint() noexcept;

/// The border of regions 2 and 3, p/MPa = n5 + n3 (T/K - n4)^2, from p_joint up. Each inverts the other to rounding
/// error.
double border23_T(double p) noexcept;
double border23_p(double T) noexcept;

}  // namespace CoolProp::detail::if97
