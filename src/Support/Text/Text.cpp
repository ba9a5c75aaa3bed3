// The one file that holds fmt's implementation, so that the others include only its light core header.
#define FMT_HEADER_ONLY
#include "Support/Text/Text.h"

#include <fmt/args.h>
#include <fmt/format.h>
#include <fmt/printf.h>

#include <algorithm>

#include "CoolProp/StringTools.h"
#include "CoolProp/detail/Errors.h"
#include "CoolProp/detail/Message.h"

namespace CoolProp::detail {

std::string format_text(fmt::string_view pattern, fmt::format_args arguments) {
    std::string result = fmt::vformat(pattern, arguments);
    std::replace(result.begin(), result.end(), '\0', '?');
    return result;
}

std::string format_message(std::string_view pattern, std::initializer_list<MessageArgument> arguments) {
    fmt::dynamic_format_arg_store<fmt::format_context> store;
    for (const MessageArgument& argument : arguments)
        std::visit([&store](const auto& value) { store.push_back(value); }, argument);
    return format_text(pattern, store);
}

std::string format_printf(std::string_view pattern, std::initializer_list<PrintfArgument> arguments) {
    fmt::dynamic_format_arg_store<fmt::printf_context> store;
    for (const PrintfArgument& argument : arguments)
        std::visit([&store](const auto& value) { store.push_back(value); }, argument);
    try {
        return fmt::vsprintf(fmt::string_view(pattern), fmt::printf_args(store));
    } catch (const fmt::format_error& error) {
        throw ValueError(text("The pattern \"{}\" does not fit its arguments: {}", pattern, error.what()));
    }
}

}  // namespace CoolProp::detail
