// The C functions that take no handle.
#include "CoolProp/CoolPropLib.h"

#include <algorithm>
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
        write_text(word, phase, length);
        constexpr std::string_view refusal = "unknown: ";
        if (word.rfind(refusal, 0) == 0) throw CoolProp::ValueError(word.substr(refusal.size()));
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
