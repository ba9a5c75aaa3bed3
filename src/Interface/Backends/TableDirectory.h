#pragma once
#include <string>

#include "CoolProp/Configuration.h"

namespace CoolProp::detail {

/// From HOME or USERPROFILE; empty if there is none.
std::string home_folder();

/// The folder that `key` names, or else `.CoolProp/<standard>` in the home folder; empty if there is no home.
std::string table_directory(configuration_keys key, const char* standard);

}  // namespace CoolProp::detail
