#pragma once
#include <memory>
#include <string>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// A pure or pseudo-pure fluid from NIST REFPROP 9.1 or 10, which is loaded at the first call and never unloaded.
/// Throws ValueError, saying where it looked, if the library or the fluid's file is missing. See Web/refprop.md.
std::shared_ptr<const sbtl::Source> refprop_source(const std::string& name);

/// "n/a" if no library can be loaded.
std::string refprop_version();

}  // namespace CoolProp::detail
