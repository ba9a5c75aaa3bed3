// The table of sources and the table of methods, and the states that are made from them.
#include "Interface/Backends/Factory.h"

#include "CoolProp/Backends/Helmholtz/HelmholtzEOSBackend.h"
#include "CoolProp/Backends/IF97/IF97Backend.h"
#include "CoolProp/Backends/REFPROP/REFPROPBackend.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "CoolProp/Backends/Tabular/TabularBackend.h"
#include "CoolProp/Configuration.h"
#include "Interface/Backends/ConfiguredREFPROP.h"
#include "Interface/Mixtures/TabulatedMixture.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Sources/Helmholtz/Library/MixtureLibrary.h"
#include "Sources/IF97/IF97Source.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"
#include "Support/Text/TextFile.h"

namespace CoolProp {
namespace {

using detail::Json;
using detail::MethodEntry;
using detail::SharedSource;
using detail::SourceEntry;
using detail::text;
using StatePointer = std::unique_ptr<AbstractState>;

SharedSource open_helmholtz(const std::string& fluid) {
    try {
        return detail::helmholtz_source(fluid, detail::configured_helmholtz_settings());
    } catch (const ValueError&) {
        for (const std::string& name : detail::predefined_mixture_names()) {
            if (upper(name) == upper(fluid) + ".MIX")
                throw ValueError(text("HEOS has no fluid \"{}\", but a mixture of that name. Use \"{}\"", fluid, name));
        }
        throw;
    }
}

void add_to_helmholtz(const std::string& json) {
    detail::add_helmholtz_fluids(json, get_config_bool(OVERWRITE_FLUIDS));
}

SharedSource open_if97(const std::string& fluid) {
    if (upper(fluid) == "WATER" || upper(fluid) == "H2O") return detail::if97_source();
    throw WrongFluidError(text("IF97 describes Water only, not \"{}\". Use HEOS for other fluids", fluid));
}

template <class Backend>
StatePointer direct_state(SharedSource source) {
    return std::make_unique<Backend>(std::move(source));
}

StatePointer tile_state(const SharedSource& source, const std::string& options) {
    return std::make_unique<SVDSBTLBackend>(source, options);
}

StatePointer tile_mixture(const detail::MixtureParts& parts, const std::string& options) {
    return std::make_unique<detail::TabulatedMixture>(
        parts, sbtl::detail::TableOptions::parse(options, detail::source_names()));
}

template <GridMethod Method>
StatePointer grid_state(const SharedSource& source, const std::string& /*options*/) {
    return std::make_unique<TabularBackend>(source, Method);
}

constexpr SourceEntry sources[] = {
    {"HEOS", "HelmholtzEOSBackend", open_helmholtz, direct_state<HelmholtzEOSBackend>, add_to_helmholtz,
     detail::helmholtz_fluid_json, detail::configured_mixture},
    {"IF97", "IF97Backend", open_if97, direct_state<IF97Backend>},
    {"REFPROP", "REFPROPBackend", detail::refprop_source, direct_state<REFPROPBackend>},
};

constexpr MethodEntry methods[] = {
    {"SVDSBTL", "SVDSBTLBackend", tile_state, /*takes_options=*/true, /*in_high_level=*/true, tile_mixture},
    {"BICUBIC", "BicubicBackend", grid_state<GridMethod::bicubic>, false, false},
    {"TTSE", "TTSEBackend", grid_state<GridMethod::ttse>, false, false},
    {"SBTL", "SBTLBackend", grid_state<GridMethod::sbtl>, false, false},
};

/// CoolProp's backends that have no counterpart here.
struct OutsideEntry {
    std::string_view name, class_name;
    const char* what;
};

constexpr const char* cubics = "Cubic equations of state";
constexpr OutsideEntry outside[] = {
    {"INCOMP", "IncompressibleBackend", "Incompressible fluids"},
    {"SRK", "SRKBackend", cubics},
    {"PR", "PengRobinsonBackend", cubics},
    {"Peng-Robinson", "PengRobinsonBackend", cubics},
    {"VTPR", "VTPRBackend", cubics},
    {"PCSAFT", "PCSAFTBackend", "PC-SAFT models"},
};

template <class Entry, std::size_t N>
const Entry* find_in(const Entry (&table)[N], std::string_view name) noexcept {
    for (const Entry& entry : table)
        if (entry.name == name || entry.class_name == name) return &entry;
    return nullptr;
}

/// "A, B or C", with `before` and `after` round each name.
template <class Entry, std::size_t N>
std::string listed(const Entry (&table)[N], std::string_view before = "", std::string_view after = "") {
    std::string list;
    for (std::size_t k = 0; k < N; ++k)
        list += text("{}{}{}{}", k == 0 ? "" : k + 1 < N ? ", " : " or ", before, table[k].name, after);
    return list;
}

void require_mixtures(const SourceEntry& model, const std::string& fluid) {
    if (model.open_mixture != nullptr) return;
    if (model.open == open_if97) open_if97(fluid);  // which says that it has water only
    throw NotImplementedError(
        text("{}'s mixtures ({}) are outside svdsbtl. Use the backend HEOS for them, or CoolProp", model.name, fluid));
}

constexpr const char* no_options = "{}";

std::string canonical(const std::string& options) {
    if (options.empty()) return no_options;
    if (options == "@") throw ValueError("The options' \"@\" must be followed by the path of a JSON file");
    const std::string path = options.substr(1);
    const Json json =
        options[0] == '@' ? Json::parse(detail::read_text_file(path), path) : Json::parse(options, "options");
    return json.keys().empty() ? no_options : json.dump();
}

}  // namespace

const SourceEntry* detail::find_source(std::string_view name) noexcept { return find_in(sources, name); }
const MethodEntry* detail::find_method(std::string_view name) noexcept { return find_in(methods, name); }

std::vector<std::string_view> detail::source_names() {
    std::vector<std::string_view> names;
    for (const SourceEntry& source : sources) names.push_back(source.name);
    return names;
}

const SourceEntry& detail::checked_source(std::string_view name, std::string_view backend) {
    if (const SourceEntry* source = find_source(name)) return *source;
    if (const OutsideEntry* other = find_in(outside, name)) throw_outside(text("{} ({})", other->what, name));
    if (find_method(backend) != nullptr)
        throw ValueError(text("{} needs a source: use {}", backend, listed(sources, text("{}&", backend))));
    throw ValueError(text("\"{}\" is not a backend. Use {}, alone or after {}, in capitals", backend, listed(sources),
                          listed(methods, "", "&")));
}

void detail::throw_outside(const std::string& what) {
    throw NotImplementedError(text("{} are outside svdsbtl. Use CoolProp for them", what));
}

SharedSource make_source(const std::string& source_name, const std::string& fluid) {
    if (detail::find_method(source_name.substr(0, source_name.find('&'))) != nullptr)
        throw ValueError(text("\"{}\" is a table, not a source. Use {}", source_name, listed(sources)));
    const SourceEntry& model = detail::checked_source(source_name, source_name);
    if (!detail::names_mixture(fluid)) return model.open(fluid);
    require_mixtures(model, fluid);
    throw NotImplementedError(
        text("{} is a mixture, which cannot be had as a source. Use AbstractState::factory", fluid));
}

StatePointer detail::Recipe::make_state(const MixtureParts* parts) const {
    const std::string json = canonical(options);
    const MethodEntry* table = find_method(method);
    if (json != no_options && (table == nullptr || !table->takes_options))
        throw NotImplementedError(text("{} takes no options, but got {}", method.empty() ? source : method, json));
    const SourceEntry& model = checked_source(source, source);
    if (parts == nullptr && !names_mixture(fluid))
        return table != nullptr ? table->make_state(model.open(fluid), json) : model.make_state(model.open(fluid));
    require_mixtures(model, fluid);
    if (table != nullptr && table->make_mixture == nullptr)
        throw NotImplementedError(
            text("{} has no tables of a mixture such as {}. Use the backend SVDSBTL&HEOS, or HEOS", method, fluid));
    const MixtureParts mixture = parts != nullptr ? *parts : model.open_mixture(fluid, fractions);
    return table != nullptr ? table->make_mixture(mixture, json) : std::make_unique<MixtureBackend>(mixture);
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
    if (method_ == nullptr) return true;
    const MethodEntry* table = detail::find_method(method_);
    return table != nullptr && table->in_high_level && get_config_bool(ALLOW_SVDSBTL_IN_PROPSSI);
}

}  // namespace CoolProp
