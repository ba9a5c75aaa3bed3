#include <array>
#include <stdexcept>
#include <tuple>

#include "CoolProp/Backends/Helmholtz/HelmholtzEOSBackend.h"
#include "CoolProp/CoolProp.h"
#include "Interface/Backends/Factory.h"
#include "Interface/HighLevel/NamedArrays.h"
#include "Interface/HighLevel/NamedProperties.h"
#include "Sources/Helmholtz/HelmholtzSource.h"
#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Support/Text/Json.h"
#include "Targets.h"
#include "Tiles/Format/Options.h"

using namespace CoolProp;
using detail::Json;

namespace {

using StatePointer = std::unique_ptr<AbstractState>;

void expect(bool right, const char* what) {
    if (!right) throw std::logic_error(what);
}

/// False if the library refuses, which it must do with one of its own errors, and a message.
template <class Action>
bool accepts(const Action& action) {
    try {
        action();
        return true;
    } catch (const CoolPropBaseError& error) {
        expect(*error.what() != '\0', "a refusal has no message");
        return false;
    }
}

std::array<std::string, 3> lines_of(const std::string& input) {
    std::array<std::string, 3> lines;
    std::size_t line = 0;
    for (const char c : input) {
        if (c == '\n' && line < 2) {
            ++line;
        } else {
            lines[line] += c;
        }
    }
    return lines;
}

/// A built-in record with its transport models, chosen by one byte. Each further three replace one of its numbers.
/// Most changes to a text only break its syntax; these reach the code that uses the numbers.
std::string edited_record(const std::string& edits) {
    constexpr const char* fluids[] = {"R245fa", "Air", "CarbonDioxide", "Water", "Ammonia", "R125", "Helium", "R32"};
    constexpr const char* numbers[] = {"0",    "-1",    "1",    "0.5",    "2",     "100",    "-100",   "1e9",
                                       "-1e9", "1e-29", "1e29", "1e-300", "1e300", "-1e300", "5e-324", "3e9"};
    const auto byte = [&](std::size_t at) -> std::size_t { return static_cast<unsigned char>(edits[at]); };
    const std::string file = fluids[byte(0) % std::size(fluids)] + std::string(".json");
    std::string record = Json::parse(detail::embedded_record(file)).dump();
    if (const std::string_view models = detail::embedded_record("transport/" + file); !models.empty())
        record.insert(1, "\"TRANSPORT\":" + Json::parse(models).dump() + ',');
    for (std::size_t at = 1; at + 3 <= std::min<std::size_t>(edits.size(), 13); at += 3) {
        std::vector<std::size_t> starts;
        for (std::size_t k = 0; (k = record.find_first_of(":[,", k)) != std::string::npos;) {
            if (const char next = record[++k]; next == '-' || (next >= '0' && next <= '9')) starts.push_back(k);
        }
        const std::size_t start = starts[(byte(at) * 256 + byte(at + 1)) % starts.size()];
        record.replace(start, record.find_first_not_of("+-.e0123456789", start) - start,
                       numbers[byte(at + 2) % std::size(numbers)]);
    }
    return record;
}

}  // namespace

void fuzz::factory(const std::string& input) {
    const auto lines = lines_of(input);
    detail::Recipe recipe;
    if (!accepts([&] { recipe = detail::parse_recipe(lines[0], lines[1], lines[2]); })) return;
    // These would open files that the input names, or build every table.
    if (recipe.source == "REFPROP" || recipe.options.find_first_of("@\\") != std::string::npos) return;
    for (const char* word : {"REFPROP", "prebuild"}) {
        if (recipe.options.find(word) != std::string::npos) return;
    }
    StatePointer state;
    if (!accepts([&] { state = recipe.make_state(); })) return;
    const std::string serialized = state->serialize();
    expect(AbstractState::deserialize(serialized)->serialize() == serialized, "a state does not read back");
}

void fuzz::options(const std::string& input) {
    using sbtl::detail::TableOptions;
    std::string json, canonical;
    if (accepts([&] { json = Json::parse(input).dump(); }))
        expect(Json::parse(json).dump() == json, "canonical JSON does not read back");
    TableOptions parsed;
    if (!accepts([&] { parsed = TableOptions::parse(input, CoolProp::detail::source_names()); })) return;
    canonical = parsed.canonical();
    expect(TableOptions::parse(canonical, CoolProp::detail::source_names()).canonical() == canonical,
           "canonical options do not read back");
    if (!parsed.prebuild && parsed.patch_source != "REFPROP")
        accepts([&] { const StatePointer state(AbstractState::factory("SVDSBTL&IF97", "Water", canonical)); });
}

void fuzz::derivative(const std::string& input) {
    const auto lines = lines_of(input);
    accepts([&] {
        const detail::NamedOutput output(lines[0]);
        for (const char* backend : {"HEOS", "IF97"}) {
            const StatePointer state(AbstractState::factory(backend, "Water"));
            for (const double h : {1e5, 1e6, 3e6}) {
                state->update(HmassP_INPUTS, h, 1e5);
                accepts([&] { expect(!std::isnan(output.read(*state)), "an output is NaN"); });
            }
        }
        const double first[] = {400, 1e5}, second[] = {1e5, 0.5};
        double out[2];
        detail::props_arrays("IF97", "Water", {{lines[0]}, lines[1], lines[2], first, second, 2, out});
    });
}

void fuzz::fluid(const std::string& input) {
    StatePointer state;
    const bool read = accepts([&] {
        const Json record = Json::parse(input.rfind('#', 0) == 0 ? edited_record(input.substr(1)) : input);
        const auto no_reference = [](const std::string&) { return nullptr; };
        state = std::make_unique<HelmholtzEOSBackend>(std::make_shared<detail::helmholtz::HelmholtzSource>(
            record, record.find("TRANSPORT"), 0, detail::HelmholtzSettings{}, no_reference));
    });
    if (!read) return;
    const double T = state->T_critical(), p = state->p_critical();
    for (const auto& given : {std::tuple(PT_INPUTS, p / 2, 0.7 * T), {PT_INPUTS, p, 1.01 * T}, {PQ_INPUTS, p / 2, 1}}) {
        accepts([&] {
            std::apply([&](auto... inputs) { state->update(inputs...); }, given);
            const double h = state->hmass(), s = state->smass(), rho = state->rhomass(), u = state->umass();
            for (const parameters key : {iCpmass, iviscosity, iconductivity, isurface_tension})
                accepts([&] { state->keyed_output(key); });
            accepts([&] { state->update(HmassP_INPUTS, h, p / 2); });
            accepts([&] { state->update(DmassUmass_INPUTS, rho, u); });
            state->update(HmassSmass_INPUTS, h, s);
        });
    }
}
