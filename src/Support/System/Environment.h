#pragma once
#include <optional>
#include <string>

namespace CoolProp::detail {

/// In UTF-8, like all text in the library; nothing if it is not set. On Windows std::getenv would give the value in the
/// user's code page, which may lack letters of their own home folder.
std::optional<std::string> environment_variable(const std::string& name);

}  // namespace CoolProp::detail
