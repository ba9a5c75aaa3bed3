// The range of numbers that lookups compute with. Any other input goes to the source, which says why it is refused.
#pragma once
#include <cmath>

namespace CoolProp::detail {

/// No property comes near these in SI units, and a product or a quotient of three numbers between them neither
/// overflows nor underflows. Nothing else depends on their values.
inline constexpr double max_magnitude = 1e100, min_magnitude = 1e-100;

/// False for NaN, and without a floating-point trap.
inline bool is_moderate(double value) noexcept { return std::isless(std::abs(value), max_magnitude); }

}  // namespace CoolProp::detail
