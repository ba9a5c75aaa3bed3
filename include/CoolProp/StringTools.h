/// @file
/// The string helpers that CoolProp puts in the global namespace, and that its clients use.
#pragma once
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

namespace CoolProp::detail {

/// Unlike std::toupper, independent of the locale.
constexpr char ascii_upper(char c) noexcept { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

/// An argument of format with its type, which a C argument list would lose.
using PrintfArgument = std::variant<int, unsigned, long long, unsigned long long, double, long double, const char*,
                                    std::string_view, const void*>;

template <class T>
inline constexpr bool is_printf_argument = std::is_arithmetic_v<T> || std::is_enum_v<T> ||
                                           std::is_convertible_v<T, std::string_view> ||
                                           (std::is_pointer_v<T> && std::is_convertible_v<T, const void*> &&
                                            !std::is_convertible_v<T, const wchar_t*>);

template <class T>
PrintfArgument printf_argument(const T& value) {
    if constexpr (std::is_enum_v<T>) {
        return printf_argument(static_cast<std::underlying_type_t<T>>(value));
    } else if constexpr (std::is_integral_v<T> && sizeof(T) >= sizeof(long long)) {
        return std::conditional_t<std::is_signed_v<T>, long long, unsigned long long>{value};
    } else if constexpr (std::is_integral_v<T>) {
        return static_cast<std::conditional_t<std::is_signed_v<decltype(+value)>, int, unsigned>>(value);
    } else if constexpr (std::is_floating_point_v<T>) {
        return std::common_type_t<T, double>{value};
    } else if constexpr (std::is_convertible_v<T, const char*>) {
        return static_cast<const char*>(value);
    } else if constexpr (std::is_pointer_v<T>) {
        return static_cast<const void*>(value);
    } else {
        return std::string_view(value);
    }
}

std::string format_printf(std::string_view pattern, std::initializer_list<PrintfArgument> arguments);

}  // namespace CoolProp::detail

/// As printf, into a string. %s also takes a std::string, and a length such as the L of %Lg need not match.
/// Throws CoolProp::ValueError if an argument is missing, or is of a kind that its place cannot print.
template <class... Arguments, std::enable_if_t<(CoolProp::detail::is_printf_argument<Arguments> && ...), int> = 0>
std::string format(const char* pattern, Arguments... arguments) {  // NOLINT(performance-unnecessary-value-param)
    return CoolProp::detail::format_printf(pattern, {CoolProp::detail::printf_argument(arguments)...});
}
/// Plain printf, for any other arguments.
std::string format(const char* pattern, ...);

/// Reads a number in any locale. As in Fortran, its exponent may start with D. Throws CoolProp::ValueError for other
/// text.
double string2double(const std::string& text);

/// The pieces between delimiters, empty ones too. An empty string has none.
std::vector<std::string> strsplit(const std::string& text, char delimiter);
/// The `pieces` with the `delimiter` between each two.
std::string strjoin(const std::vector<std::string>& pieces, const std::string& delimiter);
/// Without white space at either end.
std::string strstrip(const std::string& text);
/// The same in place. Returns `text`.
std::string& strstrip(std::string& text);
/// With ASCII letters in capitals.
std::string upper(std::string text);
