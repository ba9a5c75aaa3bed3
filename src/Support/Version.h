// Defined in files that Build.cmake writes.
#pragma once

namespace CoolProp::detail {

extern const char* const version;
extern const char* const git_revision;  ///< as of the last run of CMake; "unknown" outside a checkout
/// 16 hexadecimal digits that change with any of the code that samples, builds or stores a table.
extern const char* const code_digest;

}  // namespace CoolProp::detail
