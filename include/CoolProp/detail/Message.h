// What sbtl::refuse needs to hand its arguments to fmt, which no public header may include.
#pragma once
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>

namespace CoolProp::detail {

using MessageArgument = std::variant<double, long long, unsigned long long, std::string_view>;

template <class T>
MessageArgument message_argument(const T& value) {
    if constexpr (std::is_unsigned_v<T>) {
        return static_cast<unsigned long long>(value);
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
        return static_cast<long long>(value);
    } else if constexpr (std::is_convertible_v<T, double>) {
        return static_cast<double>(value);
    } else {
        return std::string_view(value);
    }
}

std::string format_message(std::string_view pattern, std::initializer_list<MessageArgument> arguments);

}  // namespace CoolProp::detail
