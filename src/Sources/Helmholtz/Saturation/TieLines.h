// What defines the dome: equilibrium for a pure fluid, and the published bubble and dew lines for a pseudo-pure one.
#pragma once
#include "Sources/Helmholtz/FluidRecord.h"
#include "Sources/Helmholtz/Saturation/Superancillary.h"

namespace CoolProp::detail::helmholtz {

/// Throws ValueError if the record gives no dome down to its T_min. `equation` must outlive the result.
/// @param T_wanted  at most T_min. Below T_min the lines end where the saturated phases cease to be stable.
TieLines tie_lines_of(const Equation& equation, const FluidRecord& record, double T_wanted);

}  // namespace CoolProp::detail::helmholtz
