#include "Interface/HighLevel/NamedProperties.h"

#include <algorithm>
#include <exception>
#include <optional>

#include "CoolProp/Configuration.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Keys.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"

namespace CoolProp::detail {
namespace {

using Kind = NamedOutput::Kind;
using sbtl::not_a_number;

/// The three texts of "d(of)/d(wrt)|constant".
struct DerivativeText {
    std::string of, wrt, constant;
};

/// Read from the right, since only `of` can be a derivative itself.
std::optional<DerivativeText> split_derivative(const std::string& name) {
    const std::size_t bar = name.rfind(")|"), slash = name.rfind(")/d(");
    if (name.rfind("d(", 0) != 0 || bar == std::string::npos || slash == std::string::npos || slash + 4 > bar)
        return std::nullopt;
    return DerivativeText{name.substr(2, slash - 2), name.substr(slash + 4, bar - slash - 4), name.substr(bar + 2)};
}

std::vector<NamedOutput> parse_outputs(const std::vector<std::string>& names) { return {names.begin(), names.end()}; }

/// The input that PropsSI hands back unchecked for this output: 1, 2, or 0 for none.
int echoed_input(const NamedOutput& output, const NamedInputs& inputs) {
    return output.kind != Kind::value ? 0 : output.of == inputs.first ? 1 : output.of == inputs.second ? 2 : 0;
}

/// The columns that `batched` marks go through fast_evaluate, and the others are set to NaN. Returns the statuses.
std::vector<int> run_batch(const AbstractState& state, const NamedInputs& inputs,
                           const std::vector<NamedOutput>& outputs, const std::vector<bool>& batched,
                           const ArrayQuery& query) {
    std::vector<BatchOutput> columns;
    for (std::size_t o = 0; o < outputs.size(); ++o)
        columns.push_back(batched[o] ? BatchOutput{outputs[o].of, outputs[o].wrt, outputs[o].constant}
                                     : BatchOutput{imolar_mass});
    std::vector<int> status(query.count);
    state.fast_evaluate(inputs.pair, inputs.swapped ? query.values2 : query.values1,
                        inputs.swapped ? query.values1 : query.values2, query.count, columns, query.out,
                        query.count * columns.size(), status.data(), status.size(), inputs.imposed);
    for (std::size_t o = 0; o < outputs.size(); ++o)
        for (std::size_t k = 0; !batched[o] && k < query.count; ++k) query.out[k * outputs.size() + o] = not_a_number;
    return status;
}

bool fits_a_batch(const NamedOutput& output) {
    return output.kind == Kind::value || output.kind == Kind::first_partial;
}

/// Runs `action`, and keeps the first error of all in `first_error`.
template <class Action>
bool attempt(std::exception_ptr& first_error, Action&& action) {
    try {
        action();
        return true;
    } catch (const CoolPropBaseError&) {
        if (!first_error) first_error = std::current_exception();
        return false;
    }
}

/// Asks the getters for those cells of point k that are NaN and that `wanted` accepts.
template <class Wanted>
void complete_row(AbstractState& state, const NamedInputs& inputs, const std::vector<NamedOutput>& outputs,
                  const ArrayQuery& query, std::size_t k, std::exception_ptr& first_error, Wanted&& wanted) {
    double* const row = query.out + k * outputs.size();
    bool updated = false;
    for (std::size_t o = 0; o < outputs.size(); ++o) {
        if (!std::isnan(row[o]) || !wanted(o)) continue;
        if (!updated) {
            check_interrupt();
            updated = attempt(first_error, [&] { inputs.update(state, query.values1[k], query.values2[k]); });
            if (!updated) return;
        }
        attempt(first_error, [&] { row[o] = outputs[o].read(state); });
    }
}

}  // namespace

NamedOutput::NamedOutput(const std::string& name) {
    if (name.rfind("d(", 0) != 0) {
        of = get_parameter_index(name);
        return;
    }
    const auto outer = split_derivative(name);
    if (!outer)
        throw ValueError(
            text("\"{}\" is not a derivative. Write d(H)/d(T)|P, d(d(H)/d(T)|P)/d(P)|T or d(P)/d(T)|sigma", name));
    const auto inner = split_derivative(outer->of);
    const DerivativeText& first = inner ? *inner : *outer;
    kind = inner ? Kind::second_partial : upper(first.constant) == "SIGMA" ? Kind::saturation : Kind::first_partial;
    of = get_parameter_index(first.of);
    wrt = get_parameter_index(first.wrt);
    if (kind != Kind::saturation) constant = get_parameter_index(first.constant);
    if (!inner) return;
    wrt2 = get_parameter_index(outer->wrt);
    constant2 = get_parameter_index(outer->constant);
}

double NamedOutput::read(AbstractState& state) const {
    switch (kind) {
        case Kind::value:
            return state.keyed_output(of);
        case Kind::first_partial:
            return state.first_partial_deriv(of, wrt, constant);
        case Kind::second_partial:
            return state.second_partial_deriv(of, wrt, constant, wrt2, constant2);
        default:
            return state.first_saturation_deriv(of, wrt);
    }
}

NamedInputs::NamedInputs(const std::string& name1, const std::string& name2) {
    const std::size_t bar1 = name1.find('|'), bar2 = name2.find('|');
    if (bar1 != std::string::npos && bar2 != std::string::npos)
        throw ValueError(text("Both \"{}\" and \"{}\" impose a phase. Put it on one input only", name1, name2));
    if (bar1 != std::string::npos) imposed = get_phase_index(name1.substr(bar1 + 1));
    if (bar2 != std::string::npos) imposed = get_phase_index(name2.substr(bar2 + 1));
    first = get_parameter_index(name1.substr(0, bar1));
    second = get_parameter_index(name2.substr(0, bar2));
    double position1 = 0, position2 = 0;
    pair = generate_update_pair(first, 1, second, 2, position1, position2);
    swapped = position1 == 2;
    if (pair == INPUT_PAIR_INVALID)
        throw ValueError(
            text("{} and {} do not form an input pair. Give two of T, P, Q, D, H, S and U, both by mass or "
                 "both molar",
                 name_of(first), name_of(second)));
}

void NamedInputs::update(AbstractState& state, double value1, double value2) const {
    state.specify_phase(imposed);
    state.update(pair, swapped ? value2 : value1, swapped ? value1 : value2);
}

std::unique_ptr<AbstractState> high_level_state(const std::string& backend, const std::string& fluid) {
    const Recipe recipe = parse_recipe(backend, fluid);
    if (recipe.method == "SVDSBTL") {
        if (!get_config_bool(ALLOW_SVDSBTL_IN_PROPSSI))
            throw ValueError(
                "PropsSI refuses SVDSBTL, whose first call may build tables. Allow it with "
                "set_config_bool(ALLOW_SVDSBTL_IN_PROPSSI, true) or the environment variable "
                "COOLPROP_ALLOW_SVDSBTL_IN_PROPSSI=true, or use AbstractState");
    } else if (!recipe.method.empty()) {
        throw ValueError(text("PropsSI does not take {}. Use AbstractState", recipe.method));
    }
    return recipe.make_state();
}

double props(const std::string& output, const std::string& name1, double value1, const std::string& name2,
             double value2, const std::string& fluid) {
    const auto state = high_level_state("", fluid);
    const NamedOutput wanted(output);
    if (wanted.is_constant()) return wanted.read(*state);
    const NamedInputs inputs(name1, name2);
    const int echo = echoed_input(wanted, inputs);
    if (const double value = echo == 1 ? value1 : value2; echo != 0 && std::isfinite(value)) return value;
    inputs.update(*state, value1, value2);
    return wanted.read(*state);
}

double constant_of(const std::string& fluid, const std::string& output) {
    parameters key{};
    const bool swapped = !is_valid_parameter(output, key) && is_valid_parameter(fluid, key);
    return high_level_state("", swapped ? output : fluid)
        ->trivial_keyed_output(swapped ? key : get_parameter_index(output));
}

void evaluate_arrays(const AbstractState& state, const ArrayQuery& query, bool strict) {
    const std::vector<NamedOutput> outputs = parse_outputs(query.outputs);
    const NamedInputs inputs(query.name1, query.name2);
    std::vector<bool> batched(outputs.size());
    std::transform(outputs.begin(), outputs.end(), batched.begin(), fits_a_batch);
    const std::vector<int> status = run_batch(state, inputs, outputs, batched, query);
    const bool complete = std::all_of(outputs.begin(), outputs.end(), fits_a_batch);
    if (complete && !strict) return;

    const auto scalar = state.clone();
    std::exception_ptr error;
    for (std::size_t k = 0; k < query.count; ++k) {
        if (status[k] == 0 && !complete)
            complete_row(*scalar, inputs, outputs, query, k, error, [&](std::size_t o) { return !batched[o]; });
        if (!strict || (status[k] == 0 && !error)) continue;
        try {
            inputs.update(*scalar, query.values1[k], query.values2[k]);
            for (const NamedOutput& output : outputs) output.read(*scalar);
        } catch (const CoolPropBaseError& why) {
            throw ValueError(text("Point {}: {}", k, why.what()));
        }
        throw ValueError(text("Point {} failed with status {}", k, status[k]));
    }
}

void props_arrays(const std::string& backend, const std::string& fluid, const ArrayQuery& query) {
    const auto state = high_level_state(backend, fluid);
    const std::vector<NamedOutput> outputs = parse_outputs(query.outputs);
    const std::size_t width = outputs.size(), cells = query.count * width;
    std::exception_ptr error;
    std::fill_n(query.out, cells, not_a_number);

    std::optional<NamedInputs> inputs;
    if (!std::all_of(outputs.begin(), outputs.end(), [](const NamedOutput& one) { return one.is_constant(); })) {
        inputs.emplace(query.name1, query.name2);
        // An empty batch tells which outputs this fluid lacks, so that they do not spoil the others.
        std::vector<bool> batched(width), possible(width);
        for (std::size_t o = 0; o < width; ++o) {
            const NamedOutput& one = outputs[o];
            possible[o] = !fits_a_batch(one) || attempt(error, [&] {
                state->fast_evaluate(inputs->pair, nullptr, nullptr, 0, {{one.of, one.wrt, one.constant}}, nullptr, 0,
                                     nullptr, 0);
            });
            batched[o] = possible[o] && fits_a_batch(one);
        }
        const std::vector<int> status = run_batch(*state, *inputs, outputs, batched, query);
        // The getters also answer inside the dome, and give the reason for a failure.
        for (std::size_t k = 0; k < query.count; ++k)
            if (status[k] == fast_evaluate_ok || status[k] == fast_evaluate_unsupported_output || !error)
                complete_row(*state, *inputs, outputs, query, k, error, [&](std::size_t o) { return possible[o]; });
    }
    for (std::size_t o = 0; o < width; ++o) {
        double constant = not_a_number;
        const int echo = inputs ? echoed_input(outputs[o], *inputs) : 0;
        if (outputs[o].is_constant()) attempt(error, [&] { constant = outputs[o].read(*state); });
        for (std::size_t k = 0; k < query.count && (echo != 0 || outputs[o].is_constant()); ++k)
            query.out[k * width + o] = echo == 1 ? query.values1[k] : echo == 2 ? query.values2[k] : constant;
    }
    std::size_t failures = 0;
    for (std::size_t cell = 0; cell < cells; ++cell) {
        if (std::isfinite(query.out[cell])) continue;
        query.out[cell] = _HUGE;
        ++failures;
    }
    if (failures == cells && error) std::rethrow_exception(error);
}

}  // namespace CoolProp::detail
