// How a table's tolerance is shared out: among the slots, and in each slot among the sources of error.
#pragma once
#include "Tiles/Format/Layout.h"

namespace CoolProp::sbtl::detail {

/// The error in each slot that keeps every output within the limits of Web/reference/accuracy.md.
/// @param values  the group's own at `point`
Slots slot_tolerances(const FluidConstants& fluid, const Layout& layout, Group group, const Point& point,
                      const Slots& values) noexcept;

/// The same at a wet state.
/// @param tension_scale  see limit::tension_scale; read for that group only
Slots wet_tolerances(const FluidConstants& fluid, const Layout& layout, Group group, const Point& bulk,
                     const Slots& values, double tension_scale) noexcept;

// Shares of a slot's tolerance. A tile is halved if any is exceeded, so smaller ones cost tiles. The first three are
// estimated from the samples, and seldom peak together; the check then measures their sum, and decides the accuracy.
// They were varied on the state and derivatives of CO2 and n-hexane from (h, p) and (rho, u), whose worst error with
// these values is 0.41 tolerances.

/// The last terms of the Chebyshev series through the samples, which understate the error between them. From 0.01 to
/// 0.5 it changed no error.
inline constexpr double tail_share = 0.05;
/// Where a conductivity's critical enhancement sets in as a square root, that error is up to 40 times the last terms.
inline constexpr double transport_tail_share = 0.2 * tail_share;
/// The modes beyond the fourth. At 0.5, the worst error is 0.58 and the tables are 4 % smaller.
inline constexpr double truncation_share = 0.25;
/// The splines, on each axis. Their intervals go with its fourth root, so a larger share would save little.
inline constexpr double spline_share = 0.17;
/// What the check may find. The rest covers the points that it does not try. With this at 1 and the three varied above
/// at 0.5, the worst error is 0.88 and the tables are 22 % smaller.
inline constexpr double checked_share = 0.55;
/// In a wet tile, what the error of the region's curves may do at most. With the last, it leaves a margin below 1.
inline constexpr double wet_curve_share = 0.35;

}  // namespace CoolProp::sbtl::detail
