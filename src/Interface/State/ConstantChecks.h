// Checks of the constants that a user's Source declares. Each throws a ValueError that names the field and its value.
#pragma once
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// What every state needs. A constant other than the molar mass may be unknown, as 0 or NaN.
void check_constants(const sbtl::FluidConstants& fluid);

/// What a table needs besides, since its axes and its error limits are scaled by these constants.
void check_tabulable(const sbtl::FluidConstants& fluid);

}  // namespace CoolProp::detail
