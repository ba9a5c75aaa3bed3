#include "Interface/Check/Pairs.h"

#include "CoolProp/detail/Errors.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::sweep {

const NamedPair& pair_named(std::string_view name) {
    std::string known;
    const auto is_it = [&](const NamedPair& pair) {
        known += text(" {}", pair.name);
        return name == pair.name;
    };
    for (const NamedPair& pair : pairs)
        if (is_it(pair)) return pair;
    for (const NamedPair& pair : other_pairs)
        if (is_it(pair)) return pair;
    throw ValueError(text("There is no input pair \"{}\". Use one of{}", name, known));
}

}  // namespace CoolProp::detail::sweep
