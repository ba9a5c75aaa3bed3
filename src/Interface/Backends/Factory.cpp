// From strings to states: the factory, and its inverse for pickling.
#include "Interface/Backends/Factory.h"

#include <algorithm>

#include "CoolProp/Backends/Helmholtz/HelmholtzEOSBackend.h"
#include "CoolProp/Backends/IF97/IF97Backend.h"
#include "CoolProp/Backends/REFPROP/REFPROPBackend.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "CoolProp/Backends/Tabular/TabularBackend.h"
#include "CoolProp/CoolProp.h"
#include "Interface/Backends/ConfiguredREFPROP.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Sources/IF97/IF97Source.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"
#include "Support/Text/TextFile.h"

namespace CoolProp {
namespace {

using detail::Json;
using detail::text;
using SharedSource = std::shared_ptr<const sbtl::Source>;
constexpr std::size_t npos = std::string::npos;

constexpr std::string_view sources[] = {"HEOS", "IF97", "REFPROP"};
/// What backend_name() gives, which programs pass back to the factory.
constexpr std::pair<std::string_view, const char*> class_names[] = {
    {"HelmholtzEOSBackend", "HEOS"}, {"IF97Backend", "IF97"}, {"REFPROPBackend", "REFPROP"}};
constexpr std::string_view methods[] = {"SVDSBTL", "BICUBIC", "TTSE", "SBTL"};
constexpr std::pair<std::string_view, const char*> outside[] = {
    {"INCOMP", "Incompressible fluids"},  {"SRK", "Cubic equations of state"},
    {"PR", "Cubic equations of state"},   {"Peng-Robinson", "Cubic equations of state"},
    {"VTPR", "Cubic equations of state"}, {"PCSAFT", "PC-SAFT models"}};

template <class Names>
bool is_among(std::string_view name, const Names& names) {
    return std::find(std::begin(names), std::end(names), name) != std::end(names);
}

/// Cuts what follows the first "?" off `name`, and returns it.
std::string cut_options(std::string& name) {
    const std::size_t mark = name.find('?');
    if (mark == npos) return {};
    std::string options = strstrip(name.substr(mark + 1));
    name.resize(mark);
    return options;
}

void check_source(const std::string& source, const std::string& backend) {
    if (is_among(source, sources)) return;
    for (const auto& [name, what] : outside)
        if (source == name) detail::throw_outside(text("{} ({})", what, name));
    if (is_among(backend, methods))
        throw ValueError(text("{0} needs a source: use {0}&HEOS, {0}&IF97 or {0}&REFPROP", backend));
    throw ValueError(
        text("\"{}\" is not a backend. Use HEOS, IF97 or REFPROP, alone or after SVDSBTL&, BICUBIC&, TTSE& "
             "or SBTL&, in capitals",
             backend));
}

std::string canonical(const std::string& options) {
    if (options.empty()) return {};
    if (options == "@") throw ValueError("The options' \"@\" must be followed by the path of a JSON file");
    const std::string path = options.substr(1);
    const Json json =
        options[0] == '@' ? Json::parse(detail::read_text_file(path), path) : Json::parse(options, "options");
    return json.keys().empty() ? std::string() : json.dump();
}

double parse_fraction(const std::string& digits, const std::string& fluid) {
    try {
        return Json::parse(digits.empty() || digits[0] != '.'
                               ? digits + (digits.rfind('.') + 1 == digits.size() ? "0" : "")
                               : "0" + digits)
            .as_number();
    } catch (const ValueError&) {
        throw ValueError(text("The fraction \"{}\" in \"{}\" is not a number", digits, fluid));
    }
}

constexpr int serial_version = 1;

}  // namespace

std::vector<std::string_view> detail::source_names() { return {std::begin(sources), std::end(sources)}; }

void detail::throw_outside(const std::string& what) {
    throw NotImplementedError(
        text("{} are outside svdsbtl, which has pure and pseudo-pure fluids only. Use CoolProp for them", what));
}

void extract_backend(const std::string& fluid_string, std::string& backend, std::string& fluid) {
    std::string given = fluid_string;  // which may be one of the outputs
    if (given.rfind("REFPROP-", 0) == 0) given.replace(0, 8, "REFPROP::");
    // Options may hold "::" too. They belong to the backend only if one is named before them.
    const std::size_t mark = given.find('?');
    std::size_t colons = given.find("::");
    if (mark < colons && mark != 0) {
        const std::string head = given.substr(0, std::min(mark, given.find('&')));
        colons = is_among(head, sources) || is_among(head, methods) ? given.rfind("::") : npos;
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
    Recipe recipe{{}, backend, fluid, strstrip(options)};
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
        if (recipe.source.empty()) recipe.source = "HEOS";
    }
    take(cut_options(recipe.fluid));

    for (const auto& [class_name, source] : class_names)
        if (recipe.source == class_name) recipe.source = source;
    const std::string whole = recipe.source;
    if (const std::size_t join = whole.find('&'); join != npos && is_among(whole.substr(0, join), methods)) {
        recipe.method = whole.substr(0, join);
        recipe.source = whole.substr(join + 1);
    }
    check_source(recipe.source, recipe.source.empty() ? recipe.method : whole);

    const std::string& name = recipe.fluid;
    if (name.find('&') != npos || (name.size() > 4 && upper(name.substr(name.size() - 4)) == ".MIX"))
        throw_outside(text("Mixtures ({})", name));
    std::vector<double> fractions;
    recipe.fluid = extract_fractions(name, fractions);
    if (!fractions.empty() && fractions[0] != 1)
        throw CompositionError(text("{} is one fluid, so its fraction must be 1, not {}", name, fractions[0]));
    return recipe;
}

SharedSource detail::make_source(const std::string& source_name, const std::string& fluid) {
    check_source(source_name, source_name);
    if (source_name == "HEOS") return helmholtz_source(fluid, get_config_bool(ENABLE_SUPERANCILLARIES));
    if (source_name == "IF97") {
        if (upper(fluid) == "WATER" || upper(fluid) == "H2O") return if97_source();
        throw WrongFluidError(text("IF97 describes Water only, not \"{}\". Use HEOS for other fluids", fluid));
    }
    return refprop_source(fluid);
}

std::unique_ptr<AbstractState> detail::Recipe::make_state() const {
    const std::string json = canonical(options);
    if (method == "SVDSBTL") return std::make_unique<SVDSBTLBackend>(make_source(), json);
    if (!json.empty())
        throw NotImplementedError(text("{} takes no options, but got {}", method.empty() ? source : method, json));
    if (method == "BICUBIC") return std::make_unique<TabularBackend>(make_source(), GridMethod::bicubic);
    if (method == "TTSE") return std::make_unique<TabularBackend>(make_source(), GridMethod::ttse);
    if (method == "SBTL") return std::make_unique<TabularBackend>(make_source(), GridMethod::sbtl);
    if (source == "HEOS") return std::make_unique<HelmholtzEOSBackend>(make_source());
    if (source == "IF97") return std::make_unique<IF97Backend>(make_source());
    return std::make_unique<REFPROPBackend>(make_source());
}

AbstractState* AbstractState::factory(const std::string& backend, const std::string& fluid,
                                      const std::string& options) {
    return detail::parse_recipe(backend, fluid, options).make_state().release();
}

AbstractState* AbstractState::factory(const std::string& backend, const std::string& fluid) {
    return factory(backend, fluid, {});
}

AbstractState* AbstractState::factory(const std::string& backend, const std::vector<std::string>& fluids) {
    return factory(backend, strjoin(fluids, "&"));
}

bool AbstractState::available_in_high_level() const {
    return method_ == nullptr || (method_ == methods[0] && get_config_bool(ALLOW_SVDSBTL_IN_PROPSSI));
}

std::string AbstractState::serialize() const {
    const std::string backend = (method_ != nullptr ? method_ + std::string("&") : "") + fluid().source;
    std::string json = text(R"({{"version":{},"backend":"{}","fluid":{},"options":{},"offset":[{},{}],"imposed":"{}")",
                            serial_version, backend, detail::json_quote(name()), options_.empty() ? "{}" : options_,
                            offset_.h, offset_.s, phase_lookup_string(imposed_));
    if (valid_)
        json += text(R"(,"state":{{"pair":"{}","inputs":[{},{}],"imposed":"{}"}})", get_input_pair_short_desc(pair_),
                     inputs_[0], inputs_[1], phase_lookup_string(imposed_at_update_));
    return json + "}";
}

std::unique_ptr<AbstractState> AbstractState::deserialize(const std::string& serialized) {
    const Json json = Json::parse(serialized, "serialized state");
    if (const int version = json["version"].as_integer(1); version > serial_version)
        json["version"].fail(text("is {}, but this svdsbtl reads up to {}. Upgrade it", version, serial_version));
    auto state = detail::parse_recipe(json["backend"].as_string(), json["fluid"].as_string(), json["options"].dump())
                     .make_state();
    state->offset_ = {json["offset"][0].as_number(), json["offset"][1].as_number()};
    if (const auto last = json.find("state")) {
        state->specify_phase(get_phase_index((*last)["imposed"].as_string()));
        state->update(get_input_pair_index((*last)["pair"].as_string()), (*last)["inputs"][0].as_number(),
                      (*last)["inputs"][1].as_number());
    }
    state->specify_phase(get_phase_index(json["imposed"].as_string()));
    return state;
}

}  // namespace CoolProp
