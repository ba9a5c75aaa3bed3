// What a mixture is made of: its fractions and its parameters, how they are changed, and their form in a pickle.
#include <algorithm>
#include <numeric>

#include "Interface/Mixtures/MixtureBackend.h"
#include "Sources/Helmholtz/Library/MixtureLibrary.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

using mixtures::Definition;
using mixtures::Interaction;
using mixtures::MixtureSource;

/// Fractions whose sum is this close to 1 read back as they were given. Derived: the rounding of a sum of 32.
constexpr double sum_rounding = 4e-15;

constexpr std::pair<const char*, double Interaction::*> numbers[] = {{"betaT", &Interaction::beta_T},
                                                                     {"gammaT", &Interaction::gamma_T},
                                                                     {"betaV", &Interaction::beta_v},
                                                                     {"gammaV", &Interaction::gamma_v},
                                                                     {"Fij", &Interaction::F}};

double Interaction::*number_named(const std::string& key) {
    for (const auto& [name, field] : numbers)
        if (key == name) return field;
    throw ValueError(text("\"{}\" is not a parameter of a pair. Use betaT, gammaT, betaV, gammaV or Fij", key));
}

bool is_same_pair(const Interaction& pair, std::size_t i, std::size_t j) noexcept {
    return std::minmax(pair.i, pair.j) == std::minmax(i, j);
}

std::vector<double> normalised(std::vector<double> fractions) {
    const double sum = std::accumulate(fractions.begin(), fractions.end(), 0.0);
    if (std::abs(sum - 1) > sum_rounding)
        for (double& fraction : fractions) fraction /= sum;
    return fractions;
}

}  // namespace

MixtureBackend::MixtureBackend(const MixtureParts& parts, const char* method, std::string options)
    : MixtureBackend(shared_mixture(parts), ReferenceOffset{}) {
    method_ = method;
    options_ = std::move(options);
    fractions_ = normalised(parts.mole_fractions);
    predefined_ = !parts.name.empty();
}

void MixtureBackend::require_fractions() const {
    if (fractions_.empty())
        throw CompositionError(
            text("{} has no composition yet. Call set_mole_fractions or set_mass_fractions, or put "
                 "the mole fractions in its name, as in \"R32[0.7]&R125[0.3]\"",
                 name()));
}

const mixtures::Component& MixtureBackend::component_at(std::size_t index) const {
    if (index >= names_.size())
        fail(text("there is no component {}. They are numbered from 0 to {}", static_cast<std::ptrdiff_t>(index),
                  names_.size() - 1));
    return mixture().definition().components[index];
}

void MixtureBackend::set_mole_fractions(const std::vector<double>& fractions) {
    if (!fractions.empty() && fractions == fractions_) return;
    clear();  // so that a program which ignores the error does not read the old mixture's state
    check_mole_fractions(fractions, names_);
    change_source(std::make_shared<const MixtureSource>(mixture().model(), fractions));
    fractions_ = normalised(fractions);
    mixture_changed();
}

void MixtureBackend::set_mass_fractions(const std::vector<double>& fractions) {
    clear();
    const double mass = checked_sum(fractions, names_, "mass");
    std::vector<double> moles(fractions.size());
    for (std::size_t i = 0; i < moles.size(); ++i)
        moles[i] = fractions[i] / mass / component_at(i).fluid->constants().molar_mass;
    set_mole_fractions(normalised(std::move(moles)));
}

std::vector<double> MixtureBackend::get_mass_fractions() const {
    std::vector<double> masses = fractions_;
    for (std::size_t i = 0; i < masses.size(); ++i) masses[i] *= component_at(i).fluid->constants().molar_mass;
    return normalised(std::move(masses));
}

Interaction MixtureBackend::interaction_of(std::size_t i, std::size_t j) const {
    component_at(i);
    component_at(j);
    if (i == j) fail(text("a pair needs two components, but both are number {}", i));
    const std::vector<Interaction>& all = mixture().definition().interactions;
    const Interaction& kept =
        *std::find_if(all.begin(), all.end(), [&](const Interaction& pair) { return is_same_pair(pair, i, j); });
    if (kept.i == i) return kept;
    return {i, j, 1 / kept.beta_T, kept.gamma_T, 1 / kept.beta_v, kept.gamma_v, kept.F, kept.departure};
}

void MixtureBackend::change_interaction(const Interaction& changed) {
    Definition definition = mixture().definition();
    for (Interaction& pair : definition.interactions)
        if (is_same_pair(pair, changed.i, changed.j)) pair = changed;
    change_source(std::make_shared<const MixtureSource>(mixtures::prepare(std::move(definition)),
                                                        mixture().mole_fractions(), name()));
    mixture_changed();
}

double MixtureBackend::get_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key) const {
    return interaction_of(i, j).*number_named(key);
}

void MixtureBackend::set_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key, double value) {
    Interaction pair = interaction_of(i, j);
    pair.*number_named(key) = value;
    check_pair_parameter(key, value);
    // A program may set Fij before it chooses the function. Until then the function is 0.
    if (!pair.departure) pair.departure = std::make_shared<const mixtures::DepartureFunction>();
    change_interaction(pair);
}

void MixtureBackend::set_binary_interaction_string(std::size_t i, std::size_t j, const std::string& key,
                                                   const std::string& value) {
    Interaction pair = interaction_of(i, j);
    if (key != "function") fail(text("\"{}\" is not a string of a pair. The only one is \"function\"", key));
    pair.departure = departure_function(value);
    change_interaction(pair);
}

void MixtureBackend::apply_simple_mixing_rule(std::size_t i, std::size_t j, const std::string& rule) {
    Interaction pair = interaction_of(i, j);
    const auto published = [this](std::size_t index) {
        const helmholtz::FluidRecord& record = component_at(index).fluid->record();
        return Scales{record.T_published_critical, record.constants.molar_mass / record.rho_published_critical};
    };
    const Gammas gamma = simple_mixing_rule(rule, published(i), published(j));
    pair.beta_T = pair.beta_v = 1;
    pair.gamma_T = gamma.T;
    pair.gamma_v = gamma.v;
    change_interaction(pair);
}

JsonValue MixtureBackend::to_json() const {
    const Definition& definition = mixture().definition();
    JsonValue components = JsonValue::array(), fractions = JsonValue::array(), pairs = JsonValue::array();
    for (const mixtures::Component& component : definition.components) {
        components.push_back(JsonValue::object({{"fluid", component.fluid->constants().name},
                                                {"offset", JsonValue::array({component.h_shift, component.s_shift})}}));
    }
    for (const double fraction : fractions_) fractions.push_back(fraction);
    for (const Interaction& pair : definition.interactions) {
        JsonValue row = JsonValue::object({{"i", pair.i}, {"j", pair.j}});
        for (const auto& [key, field] : numbers) row.set(key, pair.*field);
        if (pair.departure && !pair.departure->name.empty()) row.set("function", pair.departure->name);
        pairs.push_back(std::move(row));
    }
    return JsonValue::object({{"name", is_mixture_name(name()) ? name() : ""},
                              {"components", std::move(components)},
                              {"mole_fractions", std::move(fractions)},
                              {"pairs", std::move(pairs)},
                              {"normalize_gas_constants", definition.normalize_gas_constants},
                              {"gas_constant", definition.gas_constant}});
}

MixtureParts MixtureBackend::parts_from(const Json& json) {
    MixtureParts parts{{}, json["mole_fractions"].as_numbers(), json["name"].as_string()};
    Definition& definition = parts.definition;
    std::vector<std::string> fluids;
    for (const Json& component : json["components"].items()) fluids.push_back(component["fluid"].as_string());
    definition.settings = configured_helmholtz_settings();
    definition.components = mixture_components(fluids, definition.settings);
    for (std::size_t i = 0; i < fluids.size(); ++i) {
        definition.components[i].h_shift = json["components"][i]["offset"][0].as_number();
        definition.components[i].s_shift = json["components"][i]["offset"][1].as_number();
    }
    const int last = static_cast<int>(fluids.size()) - 1;
    for (const Json& row : json["pairs"].items()) {
        Interaction& pair = definition.interactions.emplace_back();
        pair.i = row["i"].as_integer(0, last);
        pair.j = row["j"].as_integer(0, last);
        for (const auto& [key, field] : numbers) pair.*field = row[key].as_number();
        pair.departure = row.contains("function") ? departure_function(row["function"].as_string())
                                                  : std::make_shared<const mixtures::DepartureFunction>();
    }
    definition.normalize_gas_constants = json["normalize_gas_constants"].as_bool();
    definition.gas_constant = json["gas_constant"].as_number();
    return parts;
}

}  // namespace CoolProp::detail
