// The C functions that take no handle.
#include "CoolProp/CoolPropLib.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <vector>

#include "CoolProp/StringTools.h"
#include "Interface/C/Guards.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::c_api {
namespace {

std::vector<std::string> names_of(const char* list, const char* name) {
    const std::string delimiter = get_config_string(LIST_STRING_DELIMITER);
    if (delimiter.size() != 1) {
        throw ValueError(text("LIST_STRING_DELIMITER is \"{}\", but must be one character.", delimiter));
    }
    return strsplit(required(list, name), delimiter[0]);
}

configuration_keys config_key_of(const char* name) { return config_string_to_key(required(name, "key")); }

}  // namespace
}  // namespace CoolProp::detail::c_api

using namespace CoolProp::detail::c_api;

double PropsSI(const char* output, const char* name1, double value1, const char* name2, double value2,
               const char* fluid) {
    return guarded(failed, {}, [&] {
        return CoolProp::PropsSI(required(output, "output"), required(name1, "name1"), value1, required(name2, "name2"),
                                 value2, required(fluid, "fluid"));
    });
}

double Props1SI(const char* fluid, const char* output) {
    return guarded(failed, {},
                   [&] { return CoolProp::Props1SI(required(fluid, "fluid"), required(output, "output")); });
}

double saturation_ancillary(const char* fluid, const char* output, int Q, const char* input, double value) {
    return guarded(failed, {}, [&] {
        return CoolProp::saturation_ancillary(required(fluid, "fluid"), required(output, "output"), Q,
                                              required(input, "input"), value);
    });
}

void Props1SImulti(const char* outputs, const char* backend, const char* fluids, const double* fractions,
                   long fraction_count, double* result, long* size) {
    long written = 0;
    attempt({}, [&] {
        const long room = *required(size, "size");
        const auto table =
            CoolProp::Props1SImulti(names_of(outputs, "outputs"), required(backend, "backend"),
                                    names_of(fluids, "fluids"), values_of(fractions, fraction_count, "fractions"));
        if (table.empty()) return;
        const auto count = static_cast<long>(table[0].size());
        if (count > room)
            throw CoolProp::ValueError(
                CoolProp::detail::text("The result has {} values, but size is {}.", count, room));
        std::copy(table[0].begin(), table[0].end(), required(result, "result"));
        written = count;
    });
    if (size != nullptr) *size = written;
}

void PropsSImulti(const char* outputs, const char* name1, const double* values1, long size1, const char* name2,
                  const double* values2, long size2, const char* backend, const char* fluids, const double* fractions,
                  long fraction_count, double* result, long* dim1, long* dim2) {
    long points = 0, columns = 0;
    attempt({}, [&] {
        const long point_room = *required(dim1, "dim1"), column_room = *required(dim2, "dim2");
        const std::vector<std::string> names = names_of(outputs, "outputs");
        const auto table = CoolProp::PropsSImulti(names, required(name1, "name1"), values_of(values1, size1, "values1"),
                                                  required(name2, "name2"), values_of(values2, size2, "values2"),
                                                  required(backend, "backend"), names_of(fluids, "fluids"),
                                                  values_of(fractions, fraction_count, "fractions"));
        if (table.empty()) return;
        const auto rows = static_cast<long>(table.size()), width = static_cast<long>(names.size());
        if (rows > point_room || width > column_room) {
            throw CoolProp::ValueError(CoolProp::detail::text(
                "The result is {} by {}, but dim1 and dim2 are {} and {}.", rows, width, point_room, column_room));
        }
        double* next = required(result, "result");
        for (const std::vector<double>& row : table) next = std::copy(row.begin(), row.end(), next);
        points = rows;
        columns = width;
    });
    if (dim1 != nullptr) *dim1 = points;
    if (dim2 != nullptr) *dim2 = columns;
}

long PhaseSI(const char* name1, double value1, const char* name2, double value2, const char* fluid, char* phase,
             int length) {
    return attempt({}, [&] {
        const std::string word = CoolProp::PhaseSI(required(name1, "name1"), value1, required(name2, "name2"), value2,
                                                   required(fluid, "fluid"));
        constexpr std::string_view refusal = "unknown: ";
        if (word.rfind(refusal, 0) != 0) return write_text(word, phase, length);
        // A buffer that is sized for a phase's name gets as much of the reason as fits.
        CoolProp::set_error_string(word.substr(refusal.size()));
        const std::size_t room = std::max(length, static_cast<int>(refusal.size()) - 1) - 1;
        write_text(word.substr(0, room), phase, length);
    });
}

long get_global_param_string(const char* key, char* value, int length) {
    return attempt({}, [&] {
        const std::string result = CoolProp::get_global_param_string(required(key, "key"));
        // Reading has cleared the error, so keep it for a second try with a longer buffer.
        if (std::string_view(key) == "errstring" && !result.empty() && !try_write(result, value, length)) {
            throw CoolProp::ValueError(result);
        }
        write_text(result, value, length);
    });
}

long get_fluid_param_string(const char* fluid, const char* key, char* value, int length) {
    return attempt({}, [&] {
        write_text(CoolProp::get_fluid_param_string(required(fluid, "fluid"), required(key, "key")), value, length);
    });
}

long get_fluid_param_string_len(const char* fluid, const char* key) {
    return guarded(-1L, {}, [&] {
        return static_cast<long>(
            CoolProp::get_fluid_param_string(required(fluid, "fluid"), required(key, "key")).size());
    });
}

int C_is_valid_fluid_string(const char* fluid) {
    return guarded(0, {}, [&] { return CoolProp::is_valid_fluid_string(required(fluid, "fluid")) ? 1 : 0; });
}

int C_extract_backend(const char* fluid_string, char* backend, long backend_length, char* fluid, long fluid_length) {
    return guarded(-1, {}, [&] {
        std::string before, after;
        CoolProp::extract_backend(required(fluid_string, "fluid_string"), before, after);
        write_text(before, backend, backend_length);
        write_text(after, fluid, fluid_length);
        return 0;
    });
}

long redirect_stdout(const char* file) {
    return attempt({}, [&] {
        // A freopen that fails closes stdout, so the file is tried first.
        std::FILE* trial = std::fopen(required(file, "file"), "a");
        if (trial != nullptr && std::fclose(trial) == 0 && std::freopen(file, "a", stdout) != nullptr) return;
        throw CoolProp::ValueError(
            CoolProp::detail::text("Cannot write to \"{}\": {}", file, std::generic_category().message(errno)));
    });
}

long get_parameter_information_string(const char* parameter, char* text, int length) {
    return attempt({}, [&] {
        const std::string wanted(text, std::find(text, text + size_of(text, length, "text"), '\0'));
        const int key = CoolProp::get_parameter_index(required(parameter, "parameter"));
        write_text(CoolProp::get_parameter_information(key, wanted), text, length);
    });
}

long get_param_index(const char* name) {
    return guarded(-1L, {}, [&] { return CoolProp::get_parameter_index(required(name, "name")); });
}

long get_input_pair_index(const char* name) {
    return guarded(-1L, {}, [&] { return CoolProp::get_input_pair_index(required(name, "name")); });
}

int set_reference_stateS(const char* fluid, const char* state) {
    return attempt({}, [&] { CoolProp::set_reference_stateS(required(fluid, "fluid"), required(state, "state")); });
}

int set_reference_stateD(const char* fluid, double T, double rhomolar, double hmolar0, double smolar0) {
    return attempt({},
                   [&] { CoolProp::set_reference_stateD(required(fluid, "fluid"), T, rhomolar, hmolar0, smolar0); });
}

void set_config_string(const char* key, const char* value) {
    attempt({}, [&] { CoolProp::set_config_string(config_key_of(key), required(value, "value")); });
}

void set_config_double(const char* key, double value) {
    attempt({}, [&] { CoolProp::set_config_double(config_key_of(key), value); });
}

void set_config_int(const char* key, int value) {
    attempt({}, [&] { CoolProp::set_config_int(config_key_of(key), value); });
}

void set_config_bool(const char* key, bool value) {
    attempt({}, [&] { CoolProp::set_config_bool(config_key_of(key), value); });
}

void add_fluids_as_JSON(const char* backend, const char* json, long* errcode, char* message, long length) {
    attempt({errcode, message, length},
            [&] { CoolProp::add_fluids_as_JSON(required(backend, "backend"), required(json, "json")); });
}

void set_interaction_parameters(const char* json, long* errcode, char* message, long length) {
    attempt({errcode, message, length}, [&] { CoolProp::set_interaction_parameters(required(json, "json")); });
}

void set_departure_functions(const char* functions, long* errcode, char* message, long length) {
    attempt({errcode, message, length}, [&] { CoolProp::set_departure_functions(required(functions, "functions")); });
}

void apply_simple_mixing_rule(const char* fluid1, const char* fluid2, const char* rule, long* errcode, char* message,
                              long length) {
    attempt({errcode, message, length}, [&] {
        CoolProp::apply_simple_mixing_rule(required(fluid1, "fluid1"), required(fluid2, "fluid2"),
                                           required(rule, "rule"));
    });
}
