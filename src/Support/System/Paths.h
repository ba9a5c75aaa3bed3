// The library keeps paths as UTF-8 text. On Windows that is neither what the system takes (UTF-16) nor what C and
// Fortran libraries take (the user's code page). Elsewhere all three are the same bytes.
#pragma once
#include <filesystem>
#include <optional>
#include <string>

namespace CoolProp::detail {

/// The path that `utf8` names; u8string() is the way back. On Windows, text that is not UTF-8 is taken to be in the
/// user's code page, as a C program has it from argv or getenv.
std::filesystem::path native_path(const std::string& utf8);

/// The path as fopen or Fortran's OPEN must be given it. If Windows' code page cannot spell the folder, its short (8.3)
/// name is used. Nothing if that does not help, as on a drive that keeps no short names.
std::optional<std::string> narrow_path(const std::string& utf8);

}  // namespace CoolProp::detail
