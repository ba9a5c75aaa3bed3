// The string helpers that CoolProp puts in the global namespace, and that its clients use.
#pragma once
#include <string>
#include <vector>

namespace CoolProp::detail {

/// Unlike std::toupper, independent of the locale.
constexpr char ascii_upper(char c) noexcept { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

}  // namespace CoolProp::detail

/// As printf, into a string.
std::string format(const char* pattern, ...);

/// The pieces between delimiters, empty ones too. An empty string has none.
std::vector<std::string> strsplit(const std::string& text, char delimiter);
std::string strjoin(const std::vector<std::string>& pieces, const std::string& delimiter);
/// Without white space at either end.
std::string strstrip(const std::string& text);
/// With ASCII letters in capitals.
std::string upper(std::string text);
