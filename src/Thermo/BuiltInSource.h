#pragma once
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// A source whose code is part of this library, and so of code_digest, and whose fingerprint covers all of its data and
/// settings. The cache takes its word for that, and probes any other source.
class BuiltInSource : public Source {};

/// The top two bits of a built-in fingerprint hold the settings that change its tables but not its equation. A
/// reference state belongs to the equation, and so ignores them.
inline constexpr std::uint64_t strict_limits_bit = 1ULL << 63, iterated_saturation_bit = 1ULL << 62;
constexpr std::uint64_t without_settings(std::uint64_t fingerprint) noexcept {
    return fingerprint & ~(strict_limits_bit | iterated_saturation_bit);
}

}  // namespace CoolProp::sbtl::detail
