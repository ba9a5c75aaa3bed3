// fmt-style formatting that keeps fmt's headers out of ours.
#pragma once
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace CoolProp::detail {

struct TextArgument {
    enum class Kind { real, integer, string } kind;
    double real = 0;
    long long integer = 0;
    std::string_view string;

    TextArgument(double value) : kind(Kind::real), real(value) {}
    template <class T, std::enable_if_t<std::is_integral_v<T> || std::is_enum_v<T>, int> = 0>
    TextArgument(T value) : kind(Kind::integer), integer(static_cast<long long>(value)) {}
    TextArgument(std::string_view value) : kind(Kind::string), string(value) {}
    TextArgument(const std::string& value) : kind(Kind::string), string(value) {}
    TextArgument(const char* value) : kind(Kind::string), string(value) {}
};

std::string format_text(std::string_view pattern, std::initializer_list<TextArgument> arguments);

/// text("T = {} K", 300.5). A bare {} prints the shortest digits that read back exactly, in any locale.
template <class... Arguments>
std::string text(std::string_view pattern, const Arguments&... arguments) {
    return format_text(pattern, {TextArgument(arguments)...});
}

}  // namespace CoolProp::detail
