#pragma once
#include "CoolProp/AbstractState.h"
#include "Interface/Keys.h"

namespace CoolProp::detail {

/// What set_reference_stateS or set_reference_stateD last set for this fluid of this source.
ReferenceOffset reference_offset(const sbtl::FluidConstants& fluid);

/// Of "IIR", "ASHRAE", "NBP", "DEF" or "RESET". Throws ValueError for any other, or if the fluid has no such state.
ReferenceOffset named_offset(const sbtl::Source& source, const std::string& reference_state);

/// What the offset adds to a value of this form, in mass units.
inline double shift_of(MassForm form, ReferenceOffset offset) noexcept {
    const double shifts[] = {0, offset.h, offset.s};
    return shifts[static_cast<int>(form.shift)];
}

}  // namespace CoolProp::detail
