// Taking apart the strings that name a backend, a fluid and options: "SVDSBTL&HEOS?{...}::Water".
#include <algorithm>

#include "CoolProp/CoolProp.h"
#include "Interface/Backends/Factory.h"
#include "Sources/Helmholtz/Library/MixtureLibrary.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"

namespace CoolProp {
namespace {

using detail::find_method;
using detail::find_source;
using detail::text;
constexpr std::size_t npos = std::string::npos;

/// Cuts what follows the first "?" off `name`, and returns it.
std::string cut_options(std::string& name) {
    const std::size_t mark = name.find('?');
    if (mark == npos) return {};
    std::string options = strstrip(name.substr(mark + 1));
    name.resize(mark);
    return options;
}

double parse_fraction(const std::string& digits, const std::string& fluid) {
    // JSON's numbers are read the same in every locale, but need a digit on both sides of the point.
    std::string number = digits;
    if (!number.empty() && number.front() == '.') {
        number.insert(0, "0");
    } else if (!number.empty() && number.back() == '.') {
        number += '0';
    }
    try {
        return detail::Json::parse(number).as_number();
    } catch (const ValueError&) {
        throw ValueError(text("The fraction \"{}\" in \"{}\" is not a number", digits, fluid));
    }
}

/// Sets the recipe's method and source from "[method&]source", where each may also go by its class name.
void read_backend(const std::string& backend, detail::Recipe& recipe) {
    const std::size_t join = backend.find('&');
    const detail::MethodEntry* method = find_method(backend.substr(0, join));
    std::string source = backend;
    if (method != nullptr) {
        recipe.method = method->name;
        source = join == npos ? "" : backend.substr(join + 1);
        // Programs pass backend_name() back to the factory, and a table's does not say what its source was.
        if (backend == method->class_name) source = detail::source_names().front();
    }
    // CoolProp has a second class for the mixtures of a source, such as REFPROPMixtureBackend.
    constexpr std::string_view mixture = "Mixture";
    if (const std::size_t at = source.find("MixtureBackend"); at != npos) source.erase(at, mixture.size());
    recipe.source = detail::checked_source(source, source.empty() ? recipe.method : backend).name;
}

}  // namespace

void extract_backend(const std::string& fluid_string, std::string& backend, std::string& fluid) {
    std::string given = fluid_string;  // which may be one of the outputs
    if (given.rfind("REFPROP-", 0) == 0) given.replace(0, 8, "REFPROP::");
    // Options may hold "::" too. They belong to the backend only if one is named before them.
    const std::size_t mark = given.find('?');
    std::size_t colons = given.find("::");
    if (mark < colons && mark != 0) {
        const std::string head = given.substr(0, std::min(mark, given.find('&')));
        colons = find_source(head) != nullptr || find_method(head) != nullptr ? given.rfind("::") : npos;
    }
    backend = colons == npos ? "?" : given.substr(0, colons);
    fluid = colons == npos ? given : given.substr(colons + 2);
}

std::string extract_fractions(const std::string& fluid_string, std::vector<double>& fractions) {
    const std::size_t mark = std::min(fluid_string.find('?'), fluid_string.size());
    if (fluid_string.find('[') >= mark) return fluid_string;
    std::vector<std::string> names = strsplit(fluid_string.substr(0, mark), '&');
    std::vector<double> found;
    for (std::string& name : names) {
        const std::size_t bracket = name.rfind('[');
        if (bracket == npos || name.back() != ']') return fluid_string;  // brackets inside a chemical name
        found.push_back(parse_fraction(name.substr(bracket + 1, name.size() - bracket - 2), fluid_string));
        name.resize(bracket);
    }
    fractions = found;
    return strjoin(names, "&") + fluid_string.substr(mark);
}

detail::Recipe detail::parse_recipe(const std::string& backend, const std::string& fluid, const std::string& options) {
    Recipe recipe{{}, backend, fluid, strstrip(options), {}};
    const auto take = [&recipe](std::string found) {
        if (found.empty()) return;
        if (!recipe.options.empty())
            throw ValueError(
                "Options are given twice. Put them after the backend, after the fluid or in the third argument");
        recipe.options = std::move(found);
    };
    take(cut_options(recipe.source));
    if (recipe.source.empty()) {
        extract_backend(fluid, recipe.source, recipe.fluid);
        take(cut_options(recipe.source));
        if (recipe.source.empty()) recipe.source = source_names().front();
    }
    take(cut_options(recipe.fluid));
    read_backend(std::string(recipe.source), recipe);

    recipe.fluid = extract_fractions(recipe.fluid, recipe.fractions);
    if (recipe.fluid.find("]&") != npos || (names_mixture(recipe.fluid) && recipe.fluid.back() == ']'))
        throw CompositionError(text("In \"{}\", give a fraction for every component or for none", recipe.fluid));
    if (recipe.fractions.size() == 1 && recipe.fractions[0] != 1) {
        throw CompositionError(
            text("{} is named alone, so its fraction must be 1, not {}", recipe.fluid, recipe.fractions[0]));
    }
    return recipe;
}

bool detail::names_mixture(const std::string& fluid) { return fluid.find('&') != npos || is_mixture_name(fluid); }

void detail::Recipe::drop_absent_components() {
    if (fractions.size() < 2 || find_source(source)->open_mixture == nullptr) return;
    const std::vector<std::string> all = strsplit(fluid, '&');
    check_mole_fractions(fractions, all);
    std::vector<std::string> present;
    for (std::size_t k = 0; k < all.size(); ++k)
        if (fractions[k] != 0) present.push_back(all[k]);
    fractions.erase(std::remove(fractions.begin(), fractions.end(), 0.0), fractions.end());
    fluid = strjoin(present, "&");
}

}  // namespace CoolProp
