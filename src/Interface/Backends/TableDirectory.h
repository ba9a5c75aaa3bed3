#pragma once
#include <string>

#include "Cache/CacheFile.h"
#include "CoolProp/Configuration.h"

namespace CoolProp::detail {

/// From HOME or USERPROFILE; empty if there is none.
std::string home_folder();

/// The folder that `key` names, or else `.CoolProp/<standard>` in the home folder; its path is empty if there is no
/// home.
sbtl::detail::CacheFolder table_folder(configuration_keys key, const char* standard);

}  // namespace CoolProp::detail
