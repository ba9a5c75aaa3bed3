#include "CoolProp/Configuration.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <thread>

#include "Support/System/Environment.h"
#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp {
namespace {

using detail::BriefLock;
using detail::Json;
using detail::JsonValue;
using detail::text;

enum class Type { boolean, integer, real, string };
constexpr const char* type_names[] = {"bool", "int", "double", "string"};

struct Key {
    const char* name;
    Type type;
    double number, low, high;
    const char* string;
    const char* description;
};

/// Any finite value that a program could mean.
constexpr double max_real = 1e300;

constexpr Key flag(const char* name, bool value, const char* description) {
    return {name, Type::boolean, value ? 1.0 : 0.0, 0, 1, "", description};
}
constexpr Key whole(const char* name, double value, double low, double high, const char* description) {
    return {name, Type::integer, value, low, high, "", description};
}
constexpr Key real(const char* name, double value, const char* description) {
    return {name, Type::real, value, 0, max_real, "", description};
}
constexpr Key words(const char* name, const char* value, const char* description) {
    return {name, Type::string, 0, 0, 0, value, description};
}

// The upper limits only catch a mistyped value. None of them changes a result.
constexpr double max_int = std::numeric_limits<int>::max();
constexpr double max_threads = 1024;
constexpr double max_nodes = 100000;

constexpr const char* unused = "Kept for programs that set it; it has no effect";
constexpr const char* not_offered = "Not offered: while it is true, making a REFPROP state is an error";

/// CoolProp's keys in the order of their values, then ours.
constexpr Key keys[] = {
    flag("NORMALIZE_GAS_CONSTANTS", true,
         "Mixtures made afterwards have the gas constant R_U_CODATA, and not the average of their components' own"),
    flag("CRITICAL_WITHIN_1UK", true, unused),
    flag("CRITICAL_SPLINES_ENABLED", true, unused),
    flag("SAVE_RAW_TABLES", false, unused),
    words("ALTERNATIVE_TABLES_DIRECTORY", "",
          "Where BICUBIC, TTSE and SBTL keep their tables; empty for ~/.CoolProp/Tables"),
    words("ALTERNATIVE_SVDTABLES_DIRECTORY", "", "Where SVDSBTL keeps its tables; empty for ~/.CoolProp/SVDTables"),
    words("ALTERNATIVE_REFPROP_PATH", "", "The folder that holds REFPROP's library and its fluid files"),
    words("ALTERNATIVE_REFPROP_HMX_BNC_PATH", "", "REFPROP's HMX.BNC file"),
    words("ALTERNATIVE_REFPROP_LIBRARY_PATH", "", "REFPROP's shared library"),
    flag("REFPROP_DONT_ESTIMATE_INTERACTION_PARAMETERS", false, unused),
    flag("REFPROP_IGNORE_ERROR_ESTIMATED_INTERACTION_PARAMETERS", false, unused),
    flag("REFPROP_USE_GERG", false, not_offered),
    whole("REFPROP_ERROR_THRESHOLD", 0, -max_int, max_int, "A REFPROP error code above this is a failure"),
    flag("REFPROP_USE_PENGROBINSON", false, not_offered),
    flag("REFPROP_RESOLVE_COOLPROP_ALIASES", true, "Translate a fluid's name or alias to REFPROP's name for it"),
    real("MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB", 1,
         "Grid tables warn when their folder is this large, and refuse at 1.5 times"),
    flag("DONT_CHECK_PROPERTY_LIMITS", false,
         "HEOS answers wherever its equation is stable, past the melting line too"),
    flag("HENRYS_LAW_TO_GENERATE_VLE_GUESSES", false, unused),
    real("PHASE_ENVELOPE_STARTING_PRESSURE_PA", 100, "The pressure at which a mixture's phase envelope starts"),
    real("R_U_CODATA", 8.31446261815324,
         "The gas constant of mixtures in J/(mol K), if NORMALIZE_GAS_CONSTANTS is set"),
    words("VTPR_UNIFAC_PATH", "", unused),
    real("SPINODAL_MINIMUM_DELTA", 0.5, unused),
    flag("OVERWRITE_FLUIDS", false, "Let add_fluids_as_JSON replace a fluid that exists"),
    flag("OVERWRITE_DEPARTURE_FUNCTION", false, "Let set_departure_functions replace a function that exists"),
    flag("OVERWRITE_BINARY_INTERACTION", false,
         "Let set_interaction_parameters and apply_simple_mixing_rule replace a pair that exists"),
    flag("USE_GUESSES_IN_PROPSSI", false, unused),
    flag("ASSUME_CRITICAL_POINT_STABLE", false, unused),
    flag("VTPR_ALWAYS_RELOAD_LIBRARY", false, unused),
    words("FLOAT_PUNCTUATION", ".", unused),
    flag("ENABLE_SUPERANCILLARIES", true,
         "HEOS reads saturation from Chebyshev fits; if false, it iterates to the same states"),
    flag("ENABLE_MELTING_CALORIC_HS", true, unused),
    flag("HSU_D_TWOPHASE_EOS_POLISH", true, unused),
    words("LIST_STRING_DELIMITER", ",", "What separates the items of a list that is given as one string"),
    flag("ALLOW_SVDSBTL_IN_PROPSSI", false, "Let PropsSI use the SVDSBTL backend"),
    whole("SVDSBTL_SAMPLING_THREADS", 1, 0, max_threads, "Threads that build a table; 0 for one a core"),
    whole("TABULAR_NX", 200, 2, max_nodes, "Nodes along the h or T axis of a grid table"),
    whole("MIXTURE_STABILITY_ALGORITHM", 1, 0, max_int, unused),
    whole("TABULAR_NY", 200, 2, max_nodes, "Nodes along the pressure axis of a grid table"),
    whole("SVDSBTL_BATCH_THREADS", 1, 0, max_threads, "Threads that share a large batch; 0 for one a core"),
    flag("STRICT_PROPERTY_LIMITS", false,
         "HEOS and REFPROP states made afterwards, and their tables, keep to the published range (HEOS to 1.5 Tmax)"),
    whole("SVDSBTL_MAX_COMPOSITIONS", 4, 0, max_int,
          "For how many compositions of the same components a process builds tables; HEOS answers any further ones"),
    flag("SVDSBTL_SHOW_PROGRESS", false, "While SVDSBTL builds a table, say on standard error how far it has got"),
};
constexpr int key_count = std::size(keys), first_own_index = TABULAR_NY + 1;

struct Setting {
    std::atomic<double> number{0};
    std::atomic<bool> faulty{false};  ///< its environment variable is malformed, and `string` says how
    std::string string;               ///< behind a BriefLock
};

struct Value {
    double number = 0;
    std::string string;
};

configuration_keys key_at(int index) {
    return static_cast<configuration_keys>(index < first_own_index ? index
                                                                   : index - first_own_index + SVDSBTL_BATCH_THREADS);
}

int index_of(configuration_keys key) {
    if (key >= 0 && key < first_own_index) return key;
    if (key >= SVDSBTL_BATCH_THREADS && key <= key_at(key_count - 1))
        return key - SVDSBTL_BATCH_THREADS + first_own_index;
    throw ValueError(text("{} is not a configuration key. Use a constant such as ALLOW_SVDSBTL_IN_PROPSSI", key));
}

int index_of(configuration_keys key, Type type) {
    const int index = index_of(key);
    if (keys[index].type == type) return index;
    throw ValueError(text("{0} has the type {1}, not {2}. Use get_config_{1} and set_config_{1}", keys[index].name,
                          type_names[static_cast<int>(keys[index].type)], type_names[static_cast<int>(type)]));
}

double checked(const Key& key, double value) {
    if (std::isgreaterequal(value, key.low) && std::islessequal(value, key.high)) return value;
    throw ValueError(text("{} = {} is outside its range [{}, {}]", key.name, value, key.low, key.high));
}

Value value_of(const Key& key, const Json& json) {
    if (key.type == Type::string) return {0, json.as_string()};
    if (key.type == Type::boolean) return {json.as_bool() ? 1.0 : 0.0, {}};
    return {checked(key, key.type == Type::integer ? json.as_integer() : json.as_number()), {}};
}

Value initial_value(const Key& key) {
    const std::string variable = std::string("COOLPROP_") + key.name;
    if (variable == "COOLPROP_ENABLE_SUPERANCILLARIES" &&
        detail::environment_variable("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"))
        return {0, {}};
    const std::optional<std::string> found = detail::environment_variable(variable);
    if (!found) return {key.number, key.string};
    const std::string& given = *found;
    if (key.type == Type::string) return {0, given};
    try {
        return value_of(key, Json::parse(given == "True" ? "true" : given == "False" ? "false" : given));
    } catch (const ValueError&) {
        const std::string wanted =
            key.type == Type::boolean
                ? "true or false"
                : text("a {}number from {} to {}", key.type == Type::integer ? "whole " : "", key.low, key.high);
        throw ValueError(text("The environment variable {} is \"{}\", but must be {}", variable, given, wanted));
    }
}

void store(Setting& setting, const Value& value) {
    setting.string = value.string;
    setting.number = value.number;
    setting.faulty = false;
}

struct Settings {
    Setting all[key_count];

    Settings() {
        for (int index = 0; index < key_count; ++index) {
            try {
                store(all[index], initial_value(keys[index]));
            } catch (const ValueError& error) {
                all[index].string = error.what();
                all[index].faulty = true;
            }
        }
    }
};

Setting* settings() {
    static detail::Immortal<Settings> instance;
    return instance.get().all;
}

double get_number(configuration_keys key, Type type) {
    const Setting& setting = settings()[index_of(key, type)];
    if (setting.faulty) {
        const BriefLock lock;
        if (setting.faulty) throw ValueError(setting.string);
    }
    return setting.number;
}

void set(configuration_keys key, Type type, const Value& value) {
    const int index = index_of(key, type);
    checked(keys[index], value.number);
    Setting& setting = settings()[index];
    const BriefLock lock;
    store(setting, value);
}

}  // namespace

bool get_config_bool(configuration_keys key) { return get_number(key, Type::boolean) != 0; }
int get_config_int(configuration_keys key) { return static_cast<int>(get_number(key, Type::integer)); }
double get_config_double(configuration_keys key) { return get_number(key, Type::real); }

std::string get_config_string(configuration_keys key) {
    const Setting& setting = settings()[index_of(key, Type::string)];
    const BriefLock lock;
    return setting.string;
}

void set_config_bool(configuration_keys key, bool value) { set(key, Type::boolean, {value ? 1.0 : 0.0, {}}); }
void set_config_int(configuration_keys key, int value) { set(key, Type::integer, {static_cast<double>(value), {}}); }
void set_config_double(configuration_keys key, double value) { set(key, Type::real, {value, {}}); }
void set_config_string(configuration_keys key, const std::string& value) { set(key, Type::string, {0, value}); }

std::string get_config_as_json_string() {
    JsonValue json = JsonValue::object();
    for (const configuration_keys key : detail::all_config_keys()) {
        const Key& about = keys[index_of(key)];
        if (about.type == Type::string) json.set(about.name, get_config_string(key));
        if (about.type == Type::boolean) json.set(about.name, get_config_bool(key));
        if (about.type == Type::integer) json.set(about.name, get_config_int(key));
        if (about.type == Type::real) json.set(about.name, JsonValue::real(get_config_double(key)));
    }
    return json.dump();
}

void set_config_as_json_string(const std::string& json) {
    const Json object = Json::parse(json, "configuration");
    std::vector<std::pair<int, Value>> changes;
    for (const std::string& name : object.keys()) {
        const int index = index_of(config_string_to_key(name));
        changes.emplace_back(index, value_of(keys[index], object[name]));
    }
    Setting* all = settings();
    const BriefLock lock;
    for (const auto& [index, value] : changes) store(all[index], value);
}

std::string config_key_to_string(configuration_keys key) { return keys[index_of(key)].name; }

configuration_keys config_string_to_key(const std::string& name) {
    for (int index = 0; index < key_count; ++index)
        if (name == keys[index].name) return key_at(index);
    throw ValueError(text("\"{}\" is not a configuration key; get_config_as_json_string() lists them", name));
}

std::string config_key_description(configuration_keys key) { return keys[index_of(key)].description; }
std::string config_key_description(const std::string& name) {
    return config_key_description(config_string_to_key(name));
}

std::vector<configuration_keys> detail::all_config_keys() {
    std::vector<configuration_keys> all(key_count);
    for (int index = 0; index < key_count; ++index) all[index] = key_at(index);
    return all;
}

int detail::thread_count(configuration_keys key) {
    const int asked = get_config_int(key);
    return asked > 0 ? asked : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace CoolProp
