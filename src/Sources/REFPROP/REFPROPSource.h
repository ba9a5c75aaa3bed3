#pragma once
#include <memory>
#include <string>

#include "CoolProp/sbtl/Source.h"
#include "Sources/REFPROP/Installation.h"

namespace CoolProp::detail::refprop {

/// A pure or pseudo-pure fluid from NIST REFPROP 9.1 or 10, which is loaded at the first call and never unloaded.
/// Throws ValueError, saying where it looked, if the library or the fluid's file is missing. See Web/guides/refprop.md.
/// @param names  stems for the fluid's file, in any case and in the order to try them; not empty
std::shared_ptr<const sbtl::Source> source_of(const Settings& settings, const std::vector<std::string>& names);

/// "n/a" if no library can be loaded.
std::string library_version(const Settings& settings);

}  // namespace CoolProp::detail::refprop
