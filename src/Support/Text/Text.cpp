// The one file that holds fmt's implementation, so that the others include only its light core header.
#define FMT_HEADER_ONLY
#include "Support/Text/Text.h"

#include <fmt/args.h>
#include <fmt/format.h>

#include <algorithm>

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

}  // namespace CoolProp::detail
