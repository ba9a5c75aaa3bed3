// Defined in a file that Build.cmake writes.
#pragma once

namespace CoolProp::detail {

extern const char* const version;
extern const char* const git_revision;  ///< as of the last run of CMake; "unknown" outside a checkout

}  // namespace CoolProp::detail
