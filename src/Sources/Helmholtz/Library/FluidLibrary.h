// The Helmholtz-energy fluids of this process: those built in, and those that the user has added.
// Names, aliases, REFPROP names and CAS numbers match in any letter case. Any thread may call these.
#pragma once
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "CoolProp/sbtl/Source.h"
#include "Sources/Helmholtz/Settings.h"

namespace CoolProp::detail {

/// Built at the first call and then shared. Throws ValueError, suggesting the nearest name, if there is no such fluid.
std::shared_ptr<const sbtl::Source> helmholtz_source(const std::string& name, const HelmholtzSettings& settings = {});

/// The fluids' own names, sorted.
std::vector<std::string> helmholtz_fluid_names();

/// Adds one record in CoolProp's format, or an array of them: all, or with a ValueError none. Sources already handed
/// out keep their old data.
/// @param overwrite  replace a fluid that has the same name, alias or CAS number, which is otherwise an error
void add_helmholtz_fluids(const std::string& json_text, bool overwrite);

/// An array that holds the fluid's record, with its transport models, as add_helmholtz_fluids takes it.
std::string helmholtz_fluid_json(const std::string& name);

/// What binary pairs know the fluid by: its CAS number, or its name if it has none. A `name` that is no fluid's is
/// given back as it is.
std::string cas_number_of(const std::string& name);

/// Empty if there is no such fluid, or REFPROP has no name for it.
std::optional<std::string> refprop_name_of(const std::string& name);

}  // namespace CoolProp::detail
