#pragma once
#include <string_view>

namespace CoolProp::detail {

/// The text of the file `path` under dev/fluids, such as "Water.json" or "transport/Water.json". Empty if there is
/// none.
std::string_view embedded_record(std::string_view path) noexcept;

}  // namespace CoolProp::detail
