#include "Sources/Helmholtz/Library/FluidLibrary.h"

#include <algorithm>
#include <numeric>

#include "CoolProp/detail/strings.h"
#include "Sources/Helmholtz/HelmholtzSource.h"
#include "Sources/Helmholtz/Library/CommonNames.h"
#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Support/Hash.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"
#include "Support/Version.h"

namespace CoolProp::detail {
namespace {

using helmholtz::HelmholtzSource;

/// An unknown name is quoted up to the first length, and a fluid's own may have the second.
constexpr std::size_t max_quoted_length = 80, max_name_length = 100;

/// Each choice of settings has a source of its own.
constexpr std::size_t variants = 8;
std::size_t variant_of(const HelmholtzSettings& settings) noexcept {
    return (settings.superancillaries ? 1 : 0) + (settings.strict_limits ? 2 : 0) +
           (settings.limits_lifted != nullptr ? 4 : 0);
}

/// Continues a hash over a text, whatever its line ends.
std::uint64_t hash_of_lines(std::string_view lines, std::uint64_t hash) noexcept {
    for (const char letter : lines) {
        if (letter != '\r') hash = hash_of({&letter, 1}, hash);
    }
    return hash;
}

struct Entry {
    std::string name, refprop_name, cas_number;
    std::vector<std::string> other_names;
    std::string user_record;                                           // empty for a built-in fluid
    mutable std::shared_ptr<const HelmholtzSource> sources[variants];  // under BriefLock

    [[nodiscard]] std::string_view record() const {
        return user_record.empty() ? embedded_record(name + ".json") : user_record;
    }
    [[nodiscard]] std::string_view transport_record() const {
        return user_record.empty() ? embedded_record("transport/" + name + ".json") : "";
    }
    /// The TRANSPORT block, which a built-in fluid keeps in a file of its own.
    [[nodiscard]] std::optional<Json> transport() const {
        if (!transport_record().empty()) return Json::parse(transport_record(), "transport of " + name);
        return Json::parse(record(), "fluid " + name).find("TRANSPORT");
    }
    [[nodiscard]] std::uint64_t hash(std::uint64_t so_far) const {
        return hash_of_lines(transport_record(), hash_of_lines(record(), so_far));
    }
};

/// Never changed once published: adding a fluid publishes a copy. Keyed by every name, in capitals.
using Library = std::map<std::string, std::shared_ptr<const Entry>>;

std::shared_ptr<const Library>& published() {
    static Immortal<std::shared_ptr<const Library>> library;
    return library.get();
}

void enter(Entry given, Library& library) {
    const auto entry = std::make_shared<const Entry>(std::move(given));
    library[upper(entry->name)] = entry;
    for (const std::string& name : entry->other_names) library[upper(name)] = entry;
}

/// @param names  the REFPROP name, the CAS number, and then the rest
Entry entry_of(std::string name, std::vector<std::string> names, std::string user_record) {
    const auto unknown = [](const std::string& given) { return given.empty() || given == "N/A"; };
    std::string refprop_name = unknown(names.front()) ? "" : names.front();
    std::string cas_number = unknown(names[1]) ? name : names[1];
    names.erase(std::remove_if(names.begin(), names.end(), unknown), names.end());
    return {std::move(name),  std::move(refprop_name), std::move(cas_number),
            std::move(names), std::move(user_record),  {}};
}

void append_strings(const Json& array, std::vector<std::string>& strings) {
    for (const Json& item : array.items()) strings.push_back(item.as_string());
}

/// Work is done outside the lock throughout. Threads that race do it twice, and the first result is kept.
template <class Value, class Build>
std::shared_ptr<const Value> built_once(std::shared_ptr<const Value>& slot, const Build& build) {
    if (const BriefLock lock; slot) return slot;
    const std::shared_ptr<const Value> built = build();
    const BriefLock lock;
    if (!slot) slot = built;
    return slot;
}

std::shared_ptr<const Library> current_library() {
    return built_once(published(), [] {
        const Json index = Json::parse(embedded_record("index.json"), "the fluid index");
        auto library = std::make_shared<Library>();
        for (const std::string& name : index.keys()) {
            std::vector<std::string> names;
            append_strings(index[name], names);
            enter(entry_of(name, names, ""), *library);
        }
        return library;
    });
}

std::shared_ptr<const Entry> find(const Library& library, const std::string& name) {
    const auto found = library.find(upper(name));
    return found == library.end() ? nullptr : found->second;
}

/// Levenshtein's distance.
std::size_t edits_between(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == to[j - 1] ? 0 : 1)});
            diagonal = std::exchange(row[j], best);
        }
    }
    return row.back();
}

[[noreturn]] void throw_unknown(const Library& library, const std::string& name) {
    const std::string shown = name.size() > max_quoted_length ? name.substr(0, max_quoted_length) + "..." : name;
    const std::string wanted = upper(meant_by(shown));
    std::size_t fewest = std::string::npos;
    std::string nearest;
    for (const auto& [key, entry] : library) {
        const std::size_t edits = edits_between(wanted, key);
        if (edits < fewest) std::tie(fewest, nearest) = std::pair(edits, entry->name);
    }
    throw ValueError(
        text("HEOS has no fluid \"{}\". The nearest name is \"{}\"; "
             "get_global_param_string(\"FluidsList\") lists them all.",
             shown, nearest));
}

/// Adds the fluids that a TRANSPORT block takes corresponding states from, and those that they take them from in turn.
void add_references(const Json& transport, const Library& library, Library& references) {
    for (const char* property : {"viscosity", "conductivity"}) {
        const std::optional<Json> models = transport.find(property);
        if (!models) continue;
        for (const Json& model : models->is_array() ? models->items() : std::vector{*models}) {
            if (!model.contains("reference_fluid")) continue;
            const std::string name = model["reference_fluid"].as_string();
            const auto entry = find(library, name);
            if (!entry || !references.emplace(upper(name), entry).second) continue;
            if (const std::optional<Json> theirs = entry->transport()) add_references(*theirs, library, references);
        }
    }
}

std::shared_ptr<const HelmholtzSource> source_of(const Entry& entry, const Library& library,
                                                 const HelmholtzSettings& settings) {
    return built_once(entry.sources[variant_of(settings)], [&] {
        const Json record = Json::parse(entry.record(), "fluid " + entry.name);
        const std::optional<Json> transport =
            entry.transport_record().empty() ? record.find("TRANSPORT") : entry.transport();
        Library references;
        if (transport) add_references(*transport, library, references);
        std::uint64_t fingerprint = entry.hash(hash_of(code_digest));
        for (const auto& reference : references) fingerprint = reference.second->hash(fingerprint);
        // limits_lifted is no part of it: it only answers what lies outside every table.
        fingerprint = sbtl::detail::without_settings(fingerprint) |
                      (settings.strict_limits ? sbtl::detail::strict_limits_bit : 0) |
                      (settings.superancillaries ? 0 : sbtl::detail::iterated_saturation_bit);

        const auto model_of = [references](const std::string& name) {
            const auto reference = find(references, name);
            const auto source = reference ? source_of(*reference, references, {}) : nullptr;
            return std::shared_ptr<const transport::TransportModel>(source, source ? source->transport() : nullptr);
        };
        return std::make_shared<const HelmholtzSource>(record, transport, fingerprint, settings, model_of);
    });
}

Entry user_entry(const Json& record) {
    const Json info = record["INFO"];
    const std::string name = info["NAME"].as_string();
    if (name.empty() || name.size() > max_name_length || name.find_first_of("&[],:?|/\\") != std::string::npos) {
        info["NAME"].fail(text("must have 1 to {} characters, and none of & [ ] , : ? | / \\", max_name_length));
    }
    std::vector<std::string> names;
    for (const char* key : {"REFPROP_NAME", "CAS"}) names.push_back(info.contains(key) ? info[key].as_string() : "");
    if (info.contains("ALIASES")) append_strings(info["ALIASES"], names);
    return entry_of(name, names, record.dump());
}

void add(Entry entry, bool overwrite, Library& library) {
    // Several equations may stand for one REFPROP fluid, whose name then stays with the first.
    std::vector<std::string> names = entry.other_names;
    if (!entry.refprop_name.empty()) {
        names.erase(names.begin());
        if (find(library, entry.refprop_name)) entry.other_names = names;
    }
    names.insert(names.begin(), entry.name);
    for (const std::string& name : names) {
        const auto old = find(library, name);
        if (!old) continue;
        if (!overwrite) {
            throw ValueError(
                text("The fluid \"{}\" cannot be added: \"{}\" already names the fluid \"{}\". Rename it, "
                     "or set OVERWRITE_FLUIDS.",
                     entry.name, name, old->name));
        }
        for (auto at = library.begin(); at != library.end();)
            at = at->second == old ? library.erase(at) : std::next(at);
    }
    if (!entry.refprop_name.empty() && !find(library, entry.refprop_name))
        entry.other_names.push_back(entry.refprop_name);
    enter(std::move(entry), library);
}

}  // namespace

std::shared_ptr<const sbtl::Source> helmholtz_source(const std::string& name, const HelmholtzSettings& settings) {
    const auto library = current_library();
    const auto entry = find(*library, name);
    if (!entry) throw_unknown(*library, name);
    return source_of(*entry, *library, settings);
}

std::vector<std::string> helmholtz_fluid_names() {
    const auto library = current_library();
    std::vector<std::string> names;
    for (const auto& [key, entry] : *library) {
        if (key == upper(entry->name)) names.push_back(entry->name);
    }
    std::sort(names.begin(), names.end());
    return names;
}

void add_helmholtz_fluids(const std::string& json_text, bool overwrite) {
    const Json given = Json::parse(json_text, "fluid JSON");
    for (;;) {
        const auto before = current_library();
        auto after = std::make_shared<Library>(*before);
        for (const Json& record : given.is_array() ? given.items() : std::vector{given}) {
            const Entry entry = user_entry(record);
            add(entry, overwrite, *after);
            source_of(*find(*after, entry.name), *after, {});  // a bad record fails now, not at its first use
        }
        const BriefLock lock;
        if (published() != before) continue;
        published() = std::move(after);
        return;
    }
}

std::string helmholtz_fluid_json(const std::string& name) {
    const auto library = current_library();
    const auto entry = find(*library, name);
    if (!entry) throw_unknown(*library, name);
    JsonValue record = Json::parse(entry->record());
    if (!entry->transport_record().empty()) record.set("TRANSPORT", Json::parse(entry->transport_record()));
    return JsonValue::array({record}).dump();
}

std::string cas_number_of(const std::string& name) {
    const auto entry = find(*current_library(), name);
    return entry ? entry->cas_number : name;
}

std::optional<std::string> refprop_name_of(const std::string& name) {
    const auto entry = find(*current_library(), name);
    if (!entry || entry->refprop_name.empty()) return std::nullopt;
    return entry->refprop_name;
}

}  // namespace CoolProp::detail
