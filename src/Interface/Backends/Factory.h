// The backends that the factory knows, and the strings that name them.
#pragma once
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

struct MixtureParts;
using SharedSource = std::shared_ptr<const sbtl::Source>;

/// A built-in model of fluids. A new one needs a row in Factory.cpp's table, and is named nowhere else.
struct SourceEntry {
    std::string_view name;        ///< in a factory string, and as FluidConstants::source
    std::string_view class_name;  ///< what backend_name() gives
    SharedSource (*open)(const std::string& fluid);
    std::unique_ptr<AbstractState> (*make_state)(SharedSource source);
    /// These two are null unless the source's fluids are JSON records.
    void (*add_fluids)(const std::string& json) = nullptr;
    std::string (*fluid_json)(const std::string& fluid) = nullptr;
    /// Null if the source has no mixtures here.
    MixtureParts (*open_mixture)(const std::string& fluid, const std::vector<double>& fractions) = nullptr;
};

/// A way to tabulate any source.
struct MethodEntry {
    std::string_view name, class_name;
    /// @param options  a canonical JSON object
    std::unique_ptr<AbstractState> (*make_state)(const SharedSource& source, const std::string& options);
    bool takes_options;
    bool in_high_level;  ///< PropsSI takes it, once ALLOW_SVDSBTL_IN_PROPSSI is set
    /// Null if it takes no mixtures.
    std::unique_ptr<AbstractState> (*make_mixture)(const MixtureParts& parts, const std::string& options) = nullptr;
};

/// These take the name or the class name. Null if there is none.
const SourceEntry* find_source(std::string_view name) noexcept;
const MethodEntry* find_method(std::string_view name) noexcept;

/// The first is the default.
std::vector<std::string_view> source_names();

/// Throws the error that says what to use instead, unless `name` is a source.
/// @param backend  the whole string in which it stood
const SourceEntry& checked_source(std::string_view name, std::string_view backend);

/// A factory's arguments, taken apart and checked as far as can be without loading anything.
struct Recipe {
    std::string method;             ///< "SVDSBTL", "BICUBIC" and so on; empty for the source itself
    std::string source, fluid;      ///< a mixture's fluid is "A&B" or ends in ".mix"
    std::string options;            ///< as given: JSON, "@" and a path, or empty
    std::vector<double> fractions;  ///< the mole fractions that stood in a mixture's name, if any

    /// Takes the components whose fraction is 0 out of a mixture, which may leave one fluid.
    void drop_absent_components();
    [[nodiscard]] SharedSource make_source() const { return CoolProp::make_source(source, fluid); }
    /// @param parts  if not null, the mixture itself, in the place of the library's
    [[nodiscard]] std::unique_ptr<AbstractState> make_state(const MixtureParts* parts = nullptr) const;
};

bool names_mixture(const std::string& fluid);

Recipe parse_recipe(const std::string& backend, const std::string& fluid, const std::string& options = {});

/// Of either kind of SVDSBTL state, as SVDSBTLBackend's methods of these names. Throw ValueError for any other state.
std::vector<input_pairs> registered_input_pairs(const AbstractState& state);
std::string table_report(const AbstractState& state, input_pairs pair, bool geometry);

/// The source that a table's state is fitted to. A mixture's has the critical point and the range that the state's own
/// leaves open. Throws ValueError for a composition that gets no tables.
const sbtl::Source& tabulated_source(const AbstractState& state);

/// Throws the error that says that `what` is outside the product.
[[noreturn]] void throw_outside(const std::string& what);

}  // namespace CoolProp::detail
