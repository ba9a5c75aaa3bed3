#pragma once
#include <string>

#include "CoolProp/Configuration.h"

namespace CoolProp::detail {

/// The folder that `key` names, or else `.CoolProp/<standard>` in the home folder; empty if there is no home.
std::string table_directory(configuration_keys key, const char* standard);

}  // namespace CoolProp::detail
