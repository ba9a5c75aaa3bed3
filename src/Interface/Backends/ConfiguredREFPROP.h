// REFPROP as the configuration and the environment describe it.
#pragma once
#include <memory>
#include <string>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// Throws ValueError, saying where it looked, if the library or the fluid's file is missing.
/// @param name  REFPROP's name for the fluid or, if REFPROP_RESOLVE_COOLPROP_ALIASES is set, any that HEOS knows
std::shared_ptr<const sbtl::Source> refprop_source(const std::string& name);

/// "n/a" if no library can be loaded.
std::string refprop_version();

}  // namespace CoolProp::detail
