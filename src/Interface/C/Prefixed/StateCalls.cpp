// The prefixed C functions that set and read a state, and the batches.
#include <string>
#include <vector>

#include "CoolProp/StringTools.h"
#include "Interface/C/Prefixed/Calls.h"

namespace CoolProp::detail::c_api {
namespace {

std::string string_of(const AbstractState& state, const std::string& name) {
    if (name == "backend_name") return state.backend_name();
    if (name == "source") return state.source().constants().source;
    if (name == "options") return state.build_options_json();
    if (name == "fluid_names") return strjoin(state.fluid_names(), "&");
    return state.fluid_param_string(name);
}

template <class Update>
int update_and_read(svdsbtl_state* wrapped, svdsbtl_basics* basics, const Update& update) noexcept {
    const int code = coded([&] {
        AbstractState& state = unwrap(wrapped);
        update(state);
        *required(basics, "basics") = {state.T(),        state.p(),     state.Q(),     state.rhomass(),
                                       state.rhomolar(), state.hmass(), state.smass(), state.phase()};
    });
    constexpr double none = sbtl::not_a_number;
    if (code != SVDSBTL_OK && basics != nullptr) *basics = {none, none, none, none, none, none, none, iphase_unknown};
    return code;
}

double reduced_helmholtz(const AbstractState& state, bool residual, int tau_order, int delta_order) {
    using S = AbstractState;
    using Getter = double (S::*)() const;
    // By the total order, and then by the order in tau.
    static constexpr Getter ideal_part[4][5] = {
        {&S::alpha0},
        {&S::dalpha0_dDelta, &S::dalpha0_dTau},
        {&S::d2alpha0_dDelta2, &S::d2alpha0_dDelta_dTau, &S::d2alpha0_dTau2},
        {&S::d3alpha0_dDelta3, &S::d3alpha0_dDelta2_dTau, &S::d3alpha0_dDelta_dTau2, &S::d3alpha0_dTau3}};
    static constexpr Getter residual_part[5][5] = {
        {&S::alphar},
        {&S::dalphar_dDelta, &S::dalphar_dTau},
        {&S::d2alphar_dDelta2, &S::d2alphar_dDelta_dTau, &S::d2alphar_dTau2},
        {&S::d3alphar_dDelta3, &S::d3alphar_dDelta2_dTau, &S::d3alphar_dDelta_dTau2, &S::d3alphar_dTau3},
        {&S::d4alphar_dDelta4, &S::d4alphar_dDelta3_dTau, &S::d4alphar_dDelta2_dTau2, &S::d4alphar_dDelta_dTau3,
         &S::d4alphar_dTau4}};
    const int highest = residual ? 4 : 3;
    if (tau_order < 0 || delta_order < 0 || tau_order > highest - delta_order) {
        throw ValueError(text("The orders in tau and delta are {} and {}, but must be from 0 up and sum to at most {}.",
                              tau_order, delta_order, highest));
    }
    const Getter* row = residual ? residual_part[tau_order + delta_order] : ideal_part[tau_order + delta_order];
    return (state.*row[tau_order])();
}

BatchOutput output_of(int key) noexcept { return {as_key(key)}; }

BatchOutput output_of(const svdsbtl_column& column) noexcept {
    return {as_key(column.of), as_key(column.wrt), as_key(column.constant), column.equilibrium != 0};
}

template <class Column>
int evaluate(const svdsbtl_state* state, int pair, const double* values1, const double* values2, std::size_t points,
             const Column* columns, std::size_t column_count, double* out, std::size_t out_room, int* status,
             std::size_t status_room, int phase) noexcept {
    return coded([&] {
        std::vector<BatchOutput> outputs(size_of(columns, signed_size(column_count), "the outputs"));
        for (std::size_t o = 0; o < outputs.size(); ++o) outputs[o] = output_of(columns[o]);
        unwrap(state).fast_evaluate(static_cast<input_pairs>(pair), values1, values2,
                                    size_of(values1, signed_size(points), "values1"), outputs, out,
                                    size_of(out, signed_size(out_room), "out"), status,
                                    size_of(status, signed_size(status_room), "status"), static_cast<phases>(phase));
    });
}

}  // namespace
}  // namespace CoolProp::detail::c_api

using namespace CoolProp::detail::c_api;
using CoolProp::AbstractState;
using CoolProp::input_pairs;

int svdsbtl_state_string(const svdsbtl_state* state, const char* name, char* text, size_t room, size_t* count) {
    return coded([&] { Destination<char>{text, room, count}.take(string_of(unwrap(state), required(name, "name"))); });
}

int svdsbtl_update(svdsbtl_state* state, int pair, double value1, double value2) {
    return coded([&] { unwrap(state).update(static_cast<input_pairs>(pair), value1, value2); });
}

int svdsbtl_update_and_read(svdsbtl_state* state, int pair, double value1, double value2, svdsbtl_basics* basics) {
    return update_and_read(state, basics,
                           [&](AbstractState& own) { own.update(static_cast<input_pairs>(pair), value1, value2); });
}

int svdsbtl_update_with_guesses(svdsbtl_state* state, int pair, double value1, double value2,
                                const svdsbtl_guesses* guesses, svdsbtl_basics* basics) {
    return update_and_read(state, basics, [&](AbstractState& own) {
        own.clear();  // so that null guesses leave no stale state
        const svdsbtl_guesses& g = *required(guesses, "guesses");
        own.update_with_guesses(static_cast<input_pairs>(pair), value1, value2,
                                {g.T, g.p, g.rhomolar, g.hmolar, g.smolar, g.rhomolar_liq, g.rhomolar_vap});
    });
}

int svdsbtl_clear(svdsbtl_state* state) {
    return coded([&] { unwrap(state).clear(); });
}

int svdsbtl_specify_phase(svdsbtl_state* state, int phase) {
    return coded([&] { unwrap(state).specify_phase(static_cast<CoolProp::phases>(phase)); });
}

int svdsbtl_set_reference_state(svdsbtl_state* state, const char* name) {
    return coded([&] { unwrap(state).set_reference_stateS(required(name, "name")); });
}

// Outputs

int svdsbtl_output(svdsbtl_state* state, int key, double* value) {
    return number(value, [&] {
        AbstractState& own = unwrap(state);
        // keyed_output gives the same for these two, but by a longer way, and C has no getters to use instead.
        if (key == SVDSBTL_iviscosity) return own.viscosity();
        if (key == SVDSBTL_iconductivity) return own.conductivity();
        return own.keyed_output(as_key(key));
    });
}

int svdsbtl_saturated_output(svdsbtl_state* state, int side, int key, double* value) {
    return number(value, [&] {
        return is_vapour(side) ? unwrap(state).saturated_vapor_keyed_output(as_key(key))
                               : unwrap(state).saturated_liquid_keyed_output(as_key(key));
    });
}

int svdsbtl_saturation_line(const svdsbtl_state* state, int key, int side, int given, double input, double* value) {
    return number(value, [&] {
        return unwrap(state).saturation_ancillary(as_key(key), is_vapour(side) ? 1 : 0, as_key(given), input);
    });
}

int svdsbtl_melting_line(const svdsbtl_state* state, int key, int given, double input, double* value) {
    return number(value, [&] { return unwrap(state).melting_line(key, given, input); });
}

int svdsbtl_reduced_helmholtz(const svdsbtl_state* state, int residual, int tau_order, int delta_order, double* value) {
    return number(value, [&] { return reduced_helmholtz(unwrap(state), residual != 0, tau_order, delta_order); });
}

int svdsbtl_is_extrapolated(const svdsbtl_state* state, int* extrapolated) {
    return coded([&] { *required(extrapolated, "extrapolated") = unwrap(state).is_extrapolated() ? 1 : 0; });
}

int svdsbtl_source_lookups(const svdsbtl_state* state, uint64_t* count) {
    return coded([&] { *required(count, "count") = unwrap(state).source_lookups(); });
}

// Derivatives

int svdsbtl_first_partial_deriv(svdsbtl_state* state, int of, int wrt, int constant, double* value) {
    return number(value, [&] { return unwrap(state).first_partial_deriv(as_key(of), as_key(wrt), as_key(constant)); });
}

int svdsbtl_second_partial_deriv(svdsbtl_state* state, int of, int wrt1, int constant1, int wrt2, int constant2,
                                 double* value) {
    return number(value, [&] {
        return unwrap(state).second_partial_deriv(as_key(of), as_key(wrt1), as_key(constant1), as_key(wrt2),
                                                  as_key(constant2));
    });
}

int svdsbtl_first_saturation_deriv(svdsbtl_state* state, int of, int wrt, double* value) {
    return number(value, [&] { return unwrap(state).first_saturation_deriv(as_key(of), as_key(wrt)); });
}

int svdsbtl_second_saturation_deriv(svdsbtl_state* state, int of, int wrt1, int wrt2, double* value) {
    return number(value, [&] { return unwrap(state).second_saturation_deriv(as_key(of), as_key(wrt1), as_key(wrt2)); });
}

int svdsbtl_first_two_phase_deriv(svdsbtl_state* state, int of, int wrt, int constant, double* value) {
    return number(value,
                  [&] { return unwrap(state).first_two_phase_deriv(as_key(of), as_key(wrt), as_key(constant)); });
}

int svdsbtl_second_two_phase_deriv(svdsbtl_state* state, int of, int wrt1, int constant1, int wrt2, int constant2,
                                   double* value) {
    return number(value, [&] {
        return unwrap(state).second_two_phase_deriv(as_key(of), as_key(wrt1), as_key(constant1), as_key(wrt2),
                                                    as_key(constant2));
    });
}

int svdsbtl_first_two_phase_deriv_splined(svdsbtl_state* state, int of, int wrt, int constant, double Q_end,
                                          double* value) {
    return number(value, [&] {
        return unwrap(state).first_two_phase_deriv_splined(as_key(of), as_key(wrt), as_key(constant), Q_end);
    });
}

int svdsbtl_first_equilibrium_deriv(svdsbtl_state* state, int of, int wrt, int constant, double* value) {
    return number(value,
                  [&] { return unwrap(state).first_equilibrium_deriv(as_key(of), as_key(wrt), as_key(constant)); });
}

// Batches

int svdsbtl_evaluate(const svdsbtl_state* state, int pair, const double* values1, const double* values2, size_t points,
                     const int* keys, size_t key_count, double* out, size_t out_room, int* status, size_t status_room,
                     int phase) {
    return evaluate(state, pair, values1, values2, points, keys, key_count, out, out_room, status, status_room, phase);
}

int svdsbtl_evaluate_columns(const svdsbtl_state* state, int pair, const double* values1, const double* values2,
                             size_t points, const svdsbtl_column* columns, size_t column_count, double* out,
                             size_t out_room, int* status, size_t status_room, int phase) {
    return evaluate(state, pair, values1, values2, points, columns, column_count, out, out_room, status, status_room,
                    phase);
}
