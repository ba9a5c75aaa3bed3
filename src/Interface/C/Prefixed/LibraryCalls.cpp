// The prefixed C functions that take no state, the last error, and the making of states.
#include <memory>
#include <new>
#include <optional>
#include <string>

#include "Interface/Backends/Factory.h"
#include "Interface/C/Prefixed/Calls.h"
#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/TextFile.h"
#include "Support/Version.h"
#include "Support/Warnings.h"

namespace CoolProp::detail::c_api {
namespace {

/// A plain array needs no allocation, and still works in a client's destructors at the thread's exit. A message that
/// quotes a very long argument loses its end. svdsbtl.h states the size.
thread_local char last_error[2048];

int code_of(const Caught& caught) noexcept {
    if (caught.as<ShortBuffer>() != nullptr) return SVDSBTL_ERROR_SHORT_BUFFER;
    if (caught.as<NoSource>() != nullptr) return SVDSBTL_ERROR_NO_SOURCE;
    if (caught.as<std::bad_alloc>() != nullptr) return SVDSBTL_ERROR_OUT_OF_MEMORY;
    const auto* ours = caught.as<CoolPropBaseError>();
    if (ours == nullptr) return SVDSBTL_ERROR_INTERNAL;
    switch (ours->code()) {
        case CoolPropBaseError::eWrongFluid:
            return SVDSBTL_ERROR_WRONG_FLUID;
        case CoolPropBaseError::eComposition:
            return SVDSBTL_ERROR_COMPOSITION;
        case CoolPropBaseError::eNotAvailable:
            return SVDSBTL_ERROR_NOT_AVAILABLE;
        case CoolPropBaseError::eNotImplemented:
            return SVDSBTL_ERROR_NOT_IMPLEMENTED;
        case CoolPropBaseError::eSolution:
            return SVDSBTL_ERROR_SOLUTION;
        case CoolPropBaseError::eUnableToLoad:
        case CoolPropBaseError::eDirectorySize:
            return SVDSBTL_ERROR_CACHE;
        default:
            return SVDSBTL_ERROR_VALUE;
    }
}

/// The start of `message` that fits in `bytes`, cut between two characters of UTF-8.
std::string_view shortened(std::string_view message, std::size_t bytes) noexcept {
    const auto continues = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; };
    while (bytes > 0 && bytes < message.size() && continues(message[bytes])) --bytes;
    return message.substr(0, bytes);
}

/// Takes the key "source" out of a recipe's options, since no table knows it.
std::optional<std::string> cut_source(std::string& options) {
    if (options.empty() || options == "@") return std::nullopt;
    const std::string path = options.substr(1);
    const Json json = options[0] == '@' ? Json::parse(read_text_file(path), path) : Json::parse(options, "options");
    std::optional<std::string> source;
    JsonValue rest = JsonValue::object();
    for (const std::string& key : json.keys()) {
        if (key == "source") {
            source = json[key].as_string();
        } else {
            rest.set(key, json[key]);
        }
    }
    options = rest.dump();
    return source;
}

/// AbstractState::factory, but the options may name the source: CoolProp's factory passes on nothing else.
std::unique_ptr<AbstractState> make_state(std::string backend, const std::string& fluids, const std::string& options) {
    constexpr std::string_view method = "SVDSBTL";
    const bool lacks_source = backend.substr(0, backend.find('?')) == method;
    if (lacks_source) backend.insert(method.size(), "&HEOS");  // any source will do for taking the strings apart
    Recipe recipe = parse_recipe(backend, fluids, options);
    if (const std::optional<std::string> named = cut_source(recipe.options)) {
        const std::string_view source = checked_source(*named, *named).name;
        if (!lacks_source && source != recipe.source)
            throw ValueError(
                text("The backend's source is {}, but the options say {}. Name one.", recipe.source, source));
        recipe.source = source;
    } else if (lacks_source) {
        throw NoSource(
            R"(SVDSBTL needs a source: use a backend such as SVDSBTL&HEOS, or the option {"source": "HEOS"}.)");
    }
    return recipe.make_state();
}

template <class Action>
int new_state(svdsbtl_state** place, const char* name, const Action& make) noexcept {
    return coded([&] {
        *required(place, name) = nullptr;
        *place = reinterpret_cast<svdsbtl_state*>(make().release());
    });
}

}  // namespace

int record_exception() noexcept {
    const Caught caught = Caught::now();
    try_write(shortened(caught.reason, sizeof last_error - 1), last_error, sizeof last_error);
    return code_of(caught);
}

}  // namespace CoolProp::detail::c_api

using namespace CoolProp::detail::c_api;

const char* svdsbtl_version() { return CoolProp::detail::version; }

const char* svdsbtl_last_error() { return last_error; }

int svdsbtl_take_warnings(char* text, size_t room, size_t* count) {
    return coded([&] {
        const std::string warnings = CoolProp::detail::take_warning();
        const bool written = try_write(warnings, text, signed_size(room));
        if (!written && !warnings.empty()) CoolProp::detail::warn(warnings);  // for the next try
        Destination<char>{text, room, count}.take(warnings);
    });
}

int svdsbtl_library_string(const char* name, char* text, size_t room, size_t* count) {
    return coded([&] {
        const std::string key = required(name, "name");
        // Reading these two clears them, which a call that asks only for the size must not do.
        if (key == "errstring" || key == "warnstring")
            throw CoolProp::ValueError("Use svdsbtl_last_error for errors, and svdsbtl_take_warnings for warnings.");
        Destination<char>{text, room, count}.take(key == "config" ? CoolProp::get_config_as_json_string()
                                                                  : CoolProp::get_global_param_string(key));
    });
}

int svdsbtl_key_index(const char* name, int* key) {
    return coded([&] { *required(key, "key") = CoolProp::get_parameter_index(required(name, "name")); });
}

int svdsbtl_pair_index(const char* name, int* pair) {
    return coded([&] { *required(pair, "pair") = CoolProp::get_input_pair_index(required(name, "name")); });
}

int svdsbtl_set_config(const char* json) {
    return coded([&] { CoolProp::set_config_as_json_string(required(json, "json")); });
}

int svdsbtl_set_config_string(const char* key, const char* value) {
    return coded([&] {
        CoolProp::set_config_string(CoolProp::config_string_to_key(required(key, "key")), required(value, "value"));
    });
}

int svdsbtl_add_fluids(const char* json) {
    return coded([&] { CoolProp::add_fluids_as_JSON("HEOS", required(json, "json")); });
}

int svdsbtl_add_binary_pairs(const char* json) {
    return coded([&] { CoolProp::set_interaction_parameters(required(json, "json")); });
}

int svdsbtl_add_estimated_pair(const char* fluid1, const char* fluid2, const char* rule) {
    return coded([&] {
        CoolProp::apply_simple_mixing_rule(required(fluid1, "fluid1"), required(fluid2, "fluid2"),
                                           required(rule, "rule"));
    });
}

int svdsbtl_add_departure_functions(const char* functions) {
    return coded([&] { CoolProp::set_departure_functions(required(functions, "functions")); });
}

int svdsbtl_create(const char* backend, const char* fluids, const char* options, svdsbtl_state** state) {
    return new_state(state, "state", [&] {
        return make_state(required(backend, "backend"), required(fluids, "fluids"), options != nullptr ? options : "");
    });
}

int svdsbtl_clone(const svdsbtl_state* state, svdsbtl_state** copy) {
    return new_state(copy, "copy", [&] { return unwrap(state).clone(); });
}

void svdsbtl_destroy(svdsbtl_state* state) { delete reinterpret_cast<CoolProp::AbstractState*>(state); }
