#pragma once
#include <fmt/core.h>

#include <string>

namespace CoolProp::detail {

/// fmt::vformat, compiled once.
std::string format_text(fmt::string_view pattern, fmt::format_args arguments);

/// fmt::format for messages: text("T = {} K", 300.5). A bare {} prints the shortest digits that read back exactly, in
/// any locale. A NUL becomes '?', since a message that quotes its input would end there for what() and for C.
template <class... Arguments>
std::string text(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
    return format_text(pattern, fmt::make_format_args(arguments...));
}

}  // namespace CoolProp::detail
