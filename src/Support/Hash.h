#pragma once
#include <cstdint>
#include <string_view>

namespace CoolProp::detail {

/// 64-bit FNV-1a (Fowler, Noll and Vo). Pass an earlier result as `hash` to continue it. Not for adversaries.
constexpr std::uint64_t hash_of(std::string_view bytes, std::uint64_t hash = 0xcbf29ce484222325U) noexcept {
    for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
    return hash;
}

}  // namespace CoolProp::detail
