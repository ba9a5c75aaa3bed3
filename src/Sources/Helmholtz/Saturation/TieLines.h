// What defines the dome: equilibrium for a pure fluid, and the published bubble and dew lines for a pseudo-pure one.
#pragma once
#include "Sources/Helmholtz/FluidRecord.h"
#include "Sources/Helmholtz/Saturation/Superancillary.h"

namespace CoolProp::detail::helmholtz {

/// Throws ValueError if the record gives no dome. `equation` must outlive the result.
TieLines tie_lines_of(const Equation& equation, const FluidRecord& record);

}  // namespace CoolProp::detail::helmholtz
