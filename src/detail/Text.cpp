#include "CoolProp/detail/Text.h"

#include <fmt/args.h>
#include <fmt/format.h>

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
    return fmt::vformat(pattern, store);
}

}  // namespace CoolProp::detail
