// Steam that has been cooled or compressed past the dew line without condensing, by the supplementary equation, Eq.
// (18). It holds from the dew line to 5 % equilibrium moisture, up to 10 MPa. Region 2's basic equation does not hold
// there.
#pragma once
#include <optional>

#include "Sources/IF97/Dome.h"

namespace CoolProp::detail::if97 {

inline constexpr double metastable_p_max = 10e6, max_equilibrium_moisture = 0.05;
/// K. Derived: the coldest valid state, at the lowest saturation pressure, is at 211 K.
inline constexpr double metastable_T_min = 200;

/// The root of the supplementary equation that is reached from the dew line. It may lie outside the equation's range.
/// @param source       evaluates the branch `metastable_vapour`
/// @param equilibrium  the state at `target` without an imposed phase, or null if there is none
std::optional<Point> metastable_root(const sbtl::Source& source, const Target& target, const State* equilibrium);

/// Moves a root that is outside the equation's range only by rounding onto its limit. False if it is further out.
bool admit_metastable(Point& root) noexcept;

}  // namespace CoolProp::detail::if97
