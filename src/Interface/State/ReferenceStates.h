#pragma once
#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

/// What set_reference_stateS or set_reference_stateD last set for this fluid of this source.
ReferenceOffset reference_offset(const sbtl::FluidConstants& fluid);

}  // namespace CoolProp::detail
