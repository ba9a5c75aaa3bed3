#include "CoolProp/detail/Text.h"

#include <fmt/args.h>
#include <fmt/format.h>

#include <algorithm>

namespace CoolProp::detail {

std::string format_text(std::string_view pattern, std::initializer_list<TextArgument> arguments) {
    fmt::dynamic_format_arg_store<fmt::format_context> store;
    for (const TextArgument& argument : arguments) {
        switch (argument.kind) {
            case TextArgument::Kind::real:
                store.push_back(argument.real);
                break;
            case TextArgument::Kind::integer:
                store.push_back(argument.integer);
                break;
            case TextArgument::Kind::string:
                store.push_back(argument.string);
                break;
        }
    }
    std::string result = fmt::vformat(pattern, store);
    // A message that quotes its input would end, for what() and for C, at the first NUL.
    std::replace(result.begin(), result.end(), '\0', '?');
    return result;
}

}  // namespace CoolProp::detail
