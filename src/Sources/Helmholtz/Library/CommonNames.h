#pragma once
#include <string>

namespace CoolProp::detail {

/// The fluid that an everyday or trade name stands for, such as Water for "steam"; else the name without words for a
/// state, such as "liquid". It serves to suggest a fluid, never to choose one: "natural gas" is not quite methane.
std::string meant_by(const std::string& name);

}  // namespace CoolProp::detail
