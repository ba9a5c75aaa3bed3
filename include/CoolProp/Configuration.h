/// @file
/// Process-wide settings. The environment variable COOLPROP_<KEY> replaces a key's default; all are read at the first
/// use of any key. Every function is safe from any thread and after a fork. The wrong type is a ValueError.
#pragma once
#include <string>
#include <vector>

#include "CoolProp/Exceptions.h"

/// Global, as in CoolProp 8, and with its values. config_key_description says what each does.
enum configuration_keys : int {
    NORMALIZE_GAS_CONSTANTS,
    CRITICAL_WITHIN_1UK,
    CRITICAL_SPLINES_ENABLED,
    SAVE_RAW_TABLES,
    ALTERNATIVE_TABLES_DIRECTORY,
    ALTERNATIVE_SVDTABLES_DIRECTORY,
    ALTERNATIVE_REFPROP_PATH,
    ALTERNATIVE_REFPROP_HMX_BNC_PATH,
    ALTERNATIVE_REFPROP_LIBRARY_PATH,
    REFPROP_DONT_ESTIMATE_INTERACTION_PARAMETERS,
    REFPROP_IGNORE_ERROR_ESTIMATED_INTERACTION_PARAMETERS,
    REFPROP_USE_GERG,
    REFPROP_ERROR_THRESHOLD,
    REFPROP_USE_PENGROBINSON,
    REFPROP_RESOLVE_COOLPROP_ALIASES,
    MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB,
    DONT_CHECK_PROPERTY_LIMITS,
    HENRYS_LAW_TO_GENERATE_VLE_GUESSES,
    PHASE_ENVELOPE_STARTING_PRESSURE_PA,
    R_U_CODATA,
    VTPR_UNIFAC_PATH,
    SPINODAL_MINIMUM_DELTA,
    OVERWRITE_FLUIDS,
    OVERWRITE_DEPARTURE_FUNCTION,
    OVERWRITE_BINARY_INTERACTION,
    USE_GUESSES_IN_PROPSSI,
    ASSUME_CRITICAL_POINT_STABLE,
    VTPR_ALWAYS_RELOAD_LIBRARY,
    FLOAT_PUNCTUATION,
    ENABLE_SUPERANCILLARIES,
    ENABLE_MELTING_CALORIC_HS,
    HSU_D_TWOPHASE_EOS_POLISH,
    LIST_STRING_DELIMITER,
    ALLOW_SVDSBTL_IN_PROPSSI,
    SVDSBTL_SAMPLING_THREADS,
    TABULAR_NX,
    MIXTURE_STABILITY_ALGORITHM,
    TABULAR_NY,
    // Our own keys leave room for CoolProp's to grow.
    SVDSBTL_BATCH_THREADS = 1000,
    STRICT_PROPERTY_LIMITS,
    SVDSBTL_MAX_COMPOSITIONS,
    SVDSBTL_SHOW_PROGRESS
};

namespace CoolProp {

/// The value of a key whose type is bool. Each key has one of four types.
/// @param key such as ALLOW_SVDSBTL_IN_PROPSSI
/// @throws ValueError for a key of another type, and for one whose environment variable is malformed, until the program
///     sets that key
bool get_config_bool(configuration_keys key);
/// The same for an integer `key`.
int get_config_int(configuration_keys key);
/// The same for a real `key`.
double get_config_double(configuration_keys key);
/// The same for a `key` that holds text.
std::string get_config_string(configuration_keys key);

/// Sets a key whose type is bool, for the whole process. A state that exists keeps its tables' folder and grid; the
/// numbers of threads are read at each use.
/// @param key such as ALLOW_SVDSBTL_IN_PROPSSI
/// @param value its new value
/// @throws ValueError for a key of another type. Nothing is then changed.
void set_config_bool(configuration_keys key, bool value);
/// The same for an integer `key`. A `value` outside its range is a ValueError: threads run from 0 to 1024, and grid
/// nodes from 2 to 100,000.
void set_config_int(configuration_keys key, int value);
/// The same for a real `key`, whose `value` must be 0 or more.
void set_config_double(configuration_keys key, double value);
/// The same for a `key` whose `value` is text.
void set_config_string(configuration_keys key, const std::string& value);

/// One JSON object with every key, which set_config_as_json_string takes back.
std::string get_config_as_json_string();
/// Sets the keys that the object `json` names: all of them, or with a ValueError none.
void set_config_as_json_string(const std::string& json);

/// The name of the enumerator `key`. Throws ValueError for a number that is no key.
std::string config_key_to_string(configuration_keys key);
/// The key whose enumerator has this `name`. Throws ValueError if there is none.
configuration_keys config_string_to_key(const std::string& name);
/// What the `key` does, or that it has no effect here. Throws ValueError for a number that is no key.
std::string config_key_description(configuration_keys key);
/// The same, by the key's `name`.
std::string config_key_description(const std::string& name);

namespace detail {

std::vector<configuration_keys> all_config_keys();

/// The value of a key that counts threads, with 0 turned into the number of cores.
int thread_count(configuration_keys key);

}  // namespace detail
}  // namespace CoolProp
