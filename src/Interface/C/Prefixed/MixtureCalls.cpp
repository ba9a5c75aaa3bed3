// The prefixed C functions for compositions, components, binary pairs and the phase envelope.
#include <string_view>
#include <utility>
#include <vector>

#include "Interface/C/Prefixed/Calls.h"

namespace CoolProp::detail::c_api {
namespace {

double excess(const AbstractState& state, int key) {
    switch (key) {
        case iHmolar:
            return state.hmolar_excess();
        case iSmolar:
            return state.smolar_excess();
        case iUmolar:
            return state.umolar_excess();
        case iGmolar:
            return state.gibbsmolar_excess();
        case iHelmholtzmolar:
            return state.helmholtzmolar_excess();
        case iDmolar:
            return state.volumemolar_excess();
        default:
            throw ValueError(
                text("The key {} has no excess property. Use that of Hmolar, Smolar, Umolar, Gmolar, Helmholtzmolar or "
                     "Dmolar.",
                     key));
    }
}

std::vector<double> envelope_column(const PhaseEnvelopeData& data, std::string_view name, std::size_t component) {
    if (!data.built) throw ValueError("There is no phase envelope yet. Call svdsbtl_build_phase_envelope.");
    using Column = std::vector<double>;
    // clang-format off
    const std::pair<std::string_view, const Column*> columns[] = {
        {"T", &data.T}, {"p", &data.p}, {"Q", &data.Q}, {"lnT", &data.lnT}, {"lnp", &data.lnp},
        {"rhomolar_liq", &data.rhomolar_liq}, {"rhomolar_vap", &data.rhomolar_vap},
        {"lnrhomolar_liq", &data.lnrhomolar_liq}, {"lnrhomolar_vap", &data.lnrhomolar_vap},
        {"hmolar_liq", &data.hmolar_liq}, {"hmolar_vap", &data.hmolar_vap},
        {"smolar_liq", &data.smolar_liq}, {"smolar_vap", &data.smolar_vap}};
    const std::pair<std::string_view, const std::vector<Column>*> by_component[] = {
        {"x", &data.x}, {"y", &data.y}, {"K", &data.K}, {"lnK", &data.lnK}};
    const std::pair<std::string_view, std::size_t> numbers[] = {
        {"closed", data.closed}, {"TypeI", data.TypeI},
        {"iTsat_max", data.iTsat_max}, {"ipsat_max", data.ipsat_max}, {"icrit", data.icrit}};
    // clang-format on

    if (name == "stable") return {data.stable.begin(), data.stable.end()};
    for (const auto& [known, column] : columns)
        if (name == known) return *column;
    for (const auto& [known, value] : numbers)
        if (name == known) return {value == PhaseEnvelopeData::none ? -1 : static_cast<double>(value)};
    for (const auto& [known, rows] : by_component) {
        if (name != known) continue;
        if (component < rows->size()) return (*rows)[component];
        throw ValueError(text("There is no component {}. They are numbered from 0 to {}.", signed_size(component),
                              rows->size() - 1));
    }
    throw ValueError(text("The phase envelope has no column \"{}\". Ask for one such as T, p, Q, x or y.", name));
}

}  // namespace
}  // namespace CoolProp::detail::c_api

using namespace CoolProp::detail::c_api;

int svdsbtl_set_mole_fractions(svdsbtl_state* state, const double* fractions, size_t count) {
    return coded([&] { unwrap(state).set_mole_fractions(values_of(fractions, signed_size(count), "fractions")); });
}

int svdsbtl_set_mass_fractions(svdsbtl_state* state, const double* fractions, size_t count) {
    return coded([&] { unwrap(state).set_mass_fractions(values_of(fractions, signed_size(count), "fractions")); });
}

int svdsbtl_get_mole_fractions(const svdsbtl_state* state, double* fractions, size_t room, size_t* count) {
    return coded([&] {
        Destination<double>{fractions, room, count}.take(unwrap(state).get_mole_fractions(), "fractions");
    });
}

int svdsbtl_get_mass_fractions(const svdsbtl_state* state, double* fractions, size_t room, size_t* count) {
    return coded([&] {
        Destination<double>{fractions, room, count}.take(unwrap(state).get_mass_fractions(), "fractions");
    });
}

int svdsbtl_get_phase_fractions(const svdsbtl_state* state, int side, double* fractions, size_t room, size_t* count) {
    return coded([&] {
        Destination<double>{fractions, room, count}.take(
            is_vapour(side) ? unwrap(state).mole_fractions_vapor() : unwrap(state).mole_fractions_liquid(),
            "fractions");
    });
}

int svdsbtl_component_constant(const svdsbtl_state* state, size_t component, int key, double* value) {
    return number(value, [&] { return unwrap(state).get_fluid_constant(component, as_key(key)); });
}

int svdsbtl_fugacity(svdsbtl_state* state, size_t component, double* value) {
    return number(value, [&] { return unwrap(state).fugacity(component); });
}

int svdsbtl_fugacity_coefficient(svdsbtl_state* state, size_t component, double* value) {
    return number(value, [&] { return unwrap(state).fugacity_coefficient(component); });
}

int svdsbtl_chemical_potential(svdsbtl_state* state, size_t component, double* value) {
    return number(value, [&] { return unwrap(state).chemical_potential(component); });
}

int svdsbtl_excess(const svdsbtl_state* state, int key, double* value) {
    return number(value, [&] { return excess(unwrap(state), key); });
}

int svdsbtl_get_binary_interaction(const svdsbtl_state* state, size_t i, size_t j, const char* name, double* value) {
    return number(value, [&] { return unwrap(state).get_binary_interaction_double(i, j, required(name, "name")); });
}

int svdsbtl_set_binary_interaction(svdsbtl_state* state, size_t i, size_t j, const char* name, double value) {
    return coded([&] { unwrap(state).set_binary_interaction_double(i, j, required(name, "name"), value); });
}

int svdsbtl_set_binary_interaction_string(svdsbtl_state* state, size_t i, size_t j, const char* name,
                                          const char* value) {
    return coded(
        [&] { unwrap(state).set_binary_interaction_string(i, j, required(name, "name"), required(value, "value")); });
}

int svdsbtl_apply_mixing_rule(svdsbtl_state* state, size_t i, size_t j, const char* rule) {
    return coded([&] { unwrap(state).apply_simple_mixing_rule(i, j, required(rule, "rule")); });
}

int svdsbtl_build_phase_envelope(svdsbtl_state* state, const char* level) {
    return coded([&] { unwrap(state).build_phase_envelope(required(level, "level")); });
}

int svdsbtl_get_phase_envelope(const svdsbtl_state* state, const char* name, size_t component, double* values,
                               size_t room, size_t* count) {
    return coded([&] {
        Destination<double>{values, room, count}.take(
            envelope_column(unwrap(state).get_phase_envelope_data(), required(name, "name"), component), "values");
    });
}

int svdsbtl_critical_points(const svdsbtl_state* state, svdsbtl_critical_point* points, size_t room, size_t* count) {
    return coded([&] {
        std::vector<svdsbtl_critical_point> found;
        for (const CoolProp::CriticalState& point : unwrap(state).all_critical_points())
            found.push_back({point.T, point.p, point.rhomolar, point.stable ? 1 : 0});
        Destination<svdsbtl_critical_point>{points, room, count}.take(found, "points");
    });
}
