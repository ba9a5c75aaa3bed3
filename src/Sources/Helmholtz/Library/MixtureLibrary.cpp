#include "Sources/Helmholtz/Library/MixtureLibrary.h"

#include <algorithm>
#include <map>

#include "CoolProp/StringTools.h"
#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Sources/Helmholtz/Library/HmxText.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"
#include "Support/Threads/Lazy.h"
#include "Support/Warnings.h"

namespace CoolProp::detail {
namespace {

using helmholtz::HelmholtzSource;
using helmholtz::mixtures::Component;
using helmholtz::mixtures::DepartureFunction;
using helmholtz::mixtures::Interaction;

using CasNumbers = std::pair<std::string, std::string>;
using Pairs = std::map<CasNumbers, BinaryPair>;  // sorted as text, in the key and in the pair
using Functions = std::map<std::string, std::shared_ptr<const DepartureFunction>>;
using Mixtures = std::map<std::string, PredefinedMixture>;  // by the name in capitals

/// A line of the file of pairs, which starts {"CAS1":"...","CAS2":"...". To parse them all would take longer than a
/// blend's first answer, so each is parsed when it is first needed.
struct BuiltInPair {
    std::string_view line;
    sbtl::detail::Lazy<BinaryPair> parsed;

    [[nodiscard]] const BinaryPair& get() const {
        return parsed.get([this] { return std::make_unique<BinaryPair>(read_binary_pair(Json::parse(line))); });
    }
};
using BuiltInPairs = std::map<std::pair<std::string_view, std::string_view>, BuiltInPair>;

std::string_view string_after(std::string_view key, std::string_view line) {
    const std::size_t start = line.find(key) + key.size();
    return line.substr(start, line.find('"', start) - start);
}

const BuiltInPairs& built_in_pairs() {
    static Immortal<BuiltInPairs> index;
    return index.get([] {
        const std::string_view file = embedded_record("mixtures/pairs.json");
        BuiltInPairs lines;
        for (std::size_t at = file.find('{'); at != std::string_view::npos; at = file.find('{', at + 1)) {
            const std::string_view line = file.substr(at, file.find('}', at) - at + 1);
            lines[{string_after(R"("CAS1":")", line), string_after(R"("CAS2":")", line)}].line = line;
        }
        return lines;
    });
}

/// @param added  the user's pairs, which come before the built-in ones
std::optional<BinaryPair> find_pair(const Pairs& added, const std::string& cas1, const std::string& cas2) {
    const auto in_order = [&](const BinaryPair& pair) { return cas1 < cas2 ? pair : pair.reversed(); };
    if (const auto found = added.find(std::minmax(cas1, cas2)); found != added.end()) return in_order(found->second);
    const auto found = built_in_pairs().find(std::minmax(cas1, cas2));
    return found == built_in_pairs().end() ? std::nullopt : std::optional(in_order(found->second.get()));
}

// Each of these adds one record to its table.

void enter(const BinaryPair& given, bool overwrite, Pairs& added) {
    if (const auto old = find_pair(added, given.cas1, given.cas2); old && !overwrite) {
        throw ValueError(
            text("The pair of {} and {} has parameters already. Set OVERWRITE_BINARY_INTERACTION to replace them",
                 old->name1, old->name2));
    }
    BinaryPair pair = given.cas1 < given.cas2 ? given : given.reversed();
    if (pair.name1.empty()) pair.name1 = pair.cas1;
    if (pair.name2.empty()) pair.name2 = pair.cas2;
    added[{pair.cas1, pair.cas2}] = pair;
}

void enter(const Json& record, bool overwrite, Pairs& pairs) { enter(read_binary_pair(record), overwrite, pairs); }

void enter(const Json& record, bool overwrite, Functions& functions) {
    const DepartureRecord read = read_departure_function(record);
    for (const std::string& name : read.names) {
        const auto old = functions.find(name);
        if (old == functions.end() || old->second == read.function) {
            functions[name] = read.function;
            continue;
        }
        if (!overwrite)
            throw ValueError(text(
                "There is a departure function \"{}\" already. Set OVERWRITE_DEPARTURE_FUNCTION to replace it", name));
        // Its other names follow, since a pair may use any of them.
        const auto replaced = old->second;
        for (auto& entry : functions)
            if (entry.second == replaced) entry.second = read.function;
    }
}

void enter(const Json& record, bool /*overwrite*/, Mixtures& mixtures) {
    const PredefinedMixture mixture = read_predefined_mixture(record);
    const PredefinedMixture& kept = mixtures.emplace(upper(mixture.name), mixture).first->second;
    if (kept.fluids != mixture.fluids || kept.mole_fractions != mixture.mole_fractions)
        warn(text("There is a mixture {} already, which keeps its composition. Give yours another name.", kept.name));
}

/// @param records  one record, or an array of them
template <class Table>
void enter_all(const Json& records, bool overwrite, Table& table) {
    for (const Json& record : records.is_array() ? records.items() : std::vector{records})
        enter(record, overwrite, table);
}

/// One of the library's three tables. It is never changed once published: a change publishes a copy. Work is done
/// outside the lock, so threads that race do it twice.
template <class Table>
class Published {
  public:
    /// @param path  of the records that it starts with; null for none
    explicit Published(const char* path) {
        auto table = std::make_shared<Table>();
        if (path != nullptr) enter_all(Json::parse(embedded_record(path), path), false, *table);
        table_ = std::move(table);
    }

    [[nodiscard]] std::shared_ptr<const Table> current() const {
        const BriefLock lock;
        return table_;
    }

    template <class Edit>
    void change(const Edit& edit) {
        for (;;) {
            const auto before = current();
            auto after = std::make_shared<Table>(*before);
            edit(*after);
            const BriefLock lock;
            if (table_ != before) continue;
            table_ = std::move(after);
            return;
        }
    }

  private:
    std::shared_ptr<const Table> table_;
};

template <class Table>
Published<Table>& published(const char* path) {
    static Immortal<Published<Table>> table;
    return table.get([path] { return Published<Table>(path); });
}
Published<Pairs>& added_pairs() { return published<Pairs>(nullptr); }
Published<Functions>& functions() { return published<Functions>("mixtures/departure-functions.json"); }
Published<Mixtures>& mixtures() { return published<Mixtures>("mixtures/predefined.json"); }

std::shared_ptr<const HelmholtzSource> fluid_named(const std::string& name, const HelmholtzSettings& settings = {}) {
    return std::static_pointer_cast<const HelmholtzSource>(helmholtz_source(name, settings));
}

[[noreturn]] void throw_no_pair(const std::string& first, const std::string& second) {
    const std::string cas1 = cas_number_of(first), cas2 = cas_number_of(second);
    const bool unpublished = CasNumbers(std::minmax(cas1, cas2)) == CasNumbers("64-17-5", "7732-18-5");
    throw ValueError(text(
        "Could not match the binary pair [{},{}]: there are no interaction parameters for {} with {}.{} Give them with "
        "set_interaction_parameters, or for a rough estimate call apply_simple_mixing_rule(\"{}\", \"{}\", \"linear\")",
        cas1, cas2, first, second,
        unpublished ? " CoolProp's for ethanol with water are unpublished, and so are outside svdsbtl." : "", first,
        second));
}

BinaryPair checked_pair(const Pairs& table, const std::string& first, const std::string& second) {
    if (auto pair = find_pair(table, cas_number_of(first), cas_number_of(second))) return *std::move(pair);
    throw_no_pair(first, second);
}

/// The gammas for which the mixture's scales are linear in the mole fractions, plus x_i x_j times these shifts.
Gammas shifted_linear(Scales first, Scales second, double xi, double zeta) noexcept {
    const double mean_length = (std::cbrt(first.v) + std::cbrt(second.v)) / 2;
    return {(first.T + second.T + xi) / (2 * std::sqrt(first.T * second.T)),
            (first.v + second.v + zeta) / (2 * mean_length * mean_length * mean_length)};
}

Interaction interaction_of(const Pairs& table, const std::vector<Component>& components, std::size_t i, std::size_t j) {
    const sbtl::FluidConstants &first = components[i].fluid->constants(), &second = components[j].fluid->constants();
    const BinaryPair pair = checked_pair(table, first.name, second.name);
    Gammas gamma{pair.gamma_T, pair.gamma_v};
    if (pair.has_shifts) {
        gamma = shifted_linear({first.T_reducing, first.molar_mass / first.rho_reducing},
                               {second.T_reducing, second.molar_mass / second.rho_reducing}, pair.xi, pair.zeta);
    }
    const bool needs_function = !pair.function.empty();
    return {i,           j,       pair.beta_T, gamma.T,
            pair.beta_v, gamma.v, pair.F,      needs_function ? departure_function(pair.function) : nullptr};
}

}  // namespace

std::vector<Component> mixture_components(const std::vector<std::string>& fluids, const HelmholtzSettings& settings) {
    if (fluids.size() > helmholtz::mixtures::max_components) {
        throw ValueError(text("The mixture has {} components, and the limit is {}. Lump those that are alike",
                              fluids.size(), helmholtz::mixtures::max_components));
    }
    std::vector<Component> components;
    for (const std::string& name : fluids) {
        if (is_mixture_name(name))
            throw ValueError(text("{} is a mixture, and cannot be a component of another. Name its fluids", name));
        const auto fluid = fluid_named(name, settings);
        for (const Component& earlier : components) {
            if (earlier.fluid == fluid)
                throw ValueError(text("{} names {} twice. Name it once, with the sum of its fractions",
                                      strjoin(fluids, "&"), fluid->constants().name));
        }
        components.push_back({fluid});
    }
    return components;
}

helmholtz::mixtures::Definition mixture_definition(const std::vector<std::string>& fluids,
                                                   const HelmholtzSettings& settings) {
    helmholtz::mixtures::Definition definition;
    definition.components = mixture_components(fluids, settings);
    definition.settings = settings;
    const auto table = added_pairs().current();
    for (std::size_t i = 0; i < fluids.size(); ++i)
        for (std::size_t j = i + 1; j < fluids.size(); ++j)
            definition.interactions.push_back(interaction_of(*table, definition.components, i, j));
    return definition;
}

bool is_mixture_name(const std::string& name) {
    constexpr std::string_view suffix = ".MIX";
    return name.size() > suffix.size() && upper(name.substr(name.size() - suffix.size())) == suffix;
}

PredefinedMixture predefined_mixture(const std::string& name) {
    const auto table = mixtures().current();
    if (const auto found = table->find(upper(name)); found != table->end()) return found->second;
    throw ValueError(
        text("HEOS has no mixture \"{}\". get_global_param_string(\"predefined_mixtures\") lists them all. Any other "
             "is named by its components, as in \"R32&R125\"",
             name));
}

std::vector<std::string> predefined_mixture_names() {
    const auto table = mixtures().current();
    std::vector<std::string> names;
    for (const auto& entry : *table) names.push_back(entry.second.name);
    std::sort(names.begin(), names.end());
    return names;
}

void add_predefined_mixtures(const std::string& json_text) {
    const Json records = Json::parse(json_text, "predefined mixtures");
    mixtures().change([&](Mixtures& table) { enter_all(records, false, table); });
}

std::vector<BinaryPair> binary_pairs() {
    Pairs table = *added_pairs().current();
    for (const auto& [key, pair] : built_in_pairs()) table.emplace(key, pair.get());
    std::vector<BinaryPair> all;
    for (const auto& entry : table) all.push_back(entry.second);
    return all;
}

BinaryPair binary_pair(const std::string& first, const std::string& second) {
    return checked_pair(*added_pairs().current(), first, second);
}

void change_binary_pair(const std::string& first, const std::string& second, const std::string& key, double value) {
    added_pairs().change([&](Pairs& table) {
        BinaryPair pair = checked_pair(table, first, second);
        double* const number = pair.number(key);
        if (number == nullptr)
            throw ValueError(text("The pair of {} and {} has no number \"{}\". It has {} and F", pair.name1, pair.name2,
                                  key, pair.has_shifts ? "xi, zeta" : "betaT, gammaT, betaV, gammaV"));
        check_pair_parameter(key, value);
        *number = value;
        if (pair.F != 0 && pair.function.empty())
            throw ValueError(
                text("The pair of {} and {} has no departure function for F to multiply. Give it one "
                     "with set_interaction_parameters",
                     pair.name1, pair.name2));
        enter(pair, true, table);
    });
}

void add_binary_pairs(const std::string& json_text, bool overwrite) {
    const Json records = Json::parse(json_text, "interaction parameters");
    added_pairs().change([&](Pairs& table) { enter_all(records, overwrite, table); });
}

void add_estimated_pair(const std::string& first, const std::string& second, const std::string& rule, bool overwrite) {
    const std::vector<Component> both = mixture_components({first, second});
    const sbtl::FluidConstants &one = both[0].fluid->constants(), &other = both[1].fluid->constants();
    const Gammas gamma = simple_mixing_rule(rule, {one.T_critical, one.molar_mass / one.rho_critical},
                                            {other.T_critical, other.molar_mass / other.rho_critical});
    BinaryPair pair;
    pair.cas1 = cas_number_of(first);
    pair.cas2 = cas_number_of(second);
    pair.name1 = one.name;
    pair.name2 = other.name;
    pair.bibtex = "N/A - " + rule + " mixing rule";
    pair.gamma_T = gamma.T;
    pair.gamma_v = gamma.v;
    added_pairs().change([&](Pairs& table) { enter(pair, overwrite, table); });
}

std::shared_ptr<const DepartureFunction> departure_function(const std::string& name) {
    const auto table = functions().current();
    if (const auto found = table->find(name); found != table->end()) return found->second;
    throw ValueError(text("There is no departure function \"{}\". Add it with set_departure_functions", name));
}

void add_departure_functions(const std::string& given, bool overwrite) {
    const Json records = is_hmx_text(given) ? Json::parse(hmx_functions_as_json(given), "HMX.BNC text")
                                            : Json::parse(given, "departure functions");
    functions().change([&](Functions& table) { enter_all(records, overwrite, table); });
}

Gammas simple_mixing_rule(const std::string& rule, Scales first, Scales second) {
    if (rule == "Lorentz-Berthelot") return {1, 1};
    if (rule == "linear") return shifted_linear(first, second, 0, 0);
    throw ValueError(text("\"{}\" is not a mixing rule. Use linear or Lorentz-Berthelot", rule));
}

}  // namespace CoolProp::detail
