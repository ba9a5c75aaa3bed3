#pragma once
#include <memory>
#include <string>

#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

/// A factory's arguments, taken apart and checked as far as can be without loading anything.
struct Recipe {
    std::string method;  ///< "SVDSBTL", "BICUBIC" and so on; empty for the source itself
    std::string source, fluid;
    std::string options;  ///< as given: JSON, "@" and a path, or empty

    [[nodiscard]] std::shared_ptr<const sbtl::Source> make_source() const { return detail::make_source(source, fluid); }
    [[nodiscard]] std::unique_ptr<AbstractState> make_state() const;
};

Recipe parse_recipe(const std::string& backend, const std::string& fluid, const std::string& options = {});

/// "HEOS" and the others.
std::vector<std::string_view> source_names();

/// Throws the error that says that `what` is outside the product.
[[noreturn]] void throw_outside(const std::string& what);

}  // namespace CoolProp::detail
