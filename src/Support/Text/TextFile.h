// Text as editors save it, in whatever encoding and with whatever line ends. Every failure is a ValueError.
#pragma once
#include <cstddef>
#include <string>
#include <string_view>

namespace CoolProp::detail {

/// The longest text that is read. It only bounds the memory that a wrong file can take.
inline constexpr std::size_t max_text_bytes = std::size_t{64} << 20;

/// UTF-8 with LF line ends, from UTF-8 or UTF-16 of either byte order, with or without a byte-order mark.
/// @param origin  what errors call the text
std::string decode_text(std::string_view bytes, std::string_view origin);

/// The decoded text of a file.
std::string read_text_file(const std::string& utf8_path);

/// Whether a byte of UTF-8 is the second or a later one of its character.
constexpr bool is_utf8_continuation(char byte) noexcept { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; }

}  // namespace CoolProp::detail
