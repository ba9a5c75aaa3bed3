#include "Interface/HighLevel/NamedProperties.h"

#include <optional>

#include "CoolProp/Configuration.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Keys.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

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
    DerivativeText first = inner ? *inner : *outer;
    kind = inner ? Kind::second_partial : upper(first.constant) == "SIGMA" ? Kind::saturation : Kind::first_partial;
    if (const std::size_t bar = first.constant.find('|');
        !inner && bar != std::string::npos && upper(first.constant.substr(bar + 1)) == "EQUILIBRIUM") {
        kind = Kind::equilibrium;
        first.constant.erase(bar);
    }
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
        case Kind::equilibrium:
            return state.first_equilibrium_deriv(of, wrt, constant);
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

int NamedInputs::echoed_by(const NamedOutput& output) const noexcept {
    return output.kind != NamedOutput::Kind::value ? 0 : output.of == first ? 1 : output.of == second ? 2 : 0;
}

std::unique_ptr<AbstractState> high_level_state(const std::string& backend, const std::string& fluid) {
    Recipe recipe = parse_recipe(backend, fluid);
    recipe.drop_absent_components();
    if (const MethodEntry* method = find_method(recipe.method)) {
        if (!method->in_high_level)
            throw ValueError(text("PropsSI does not take {}. Use AbstractState", recipe.method));
        if (!get_config_bool(ALLOW_SVDSBTL_IN_PROPSSI))
            throw ValueError(
                "PropsSI refuses SVDSBTL, whose first call may build tables. Allow it with "
                "set_config_bool(ALLOW_SVDSBTL_IN_PROPSSI, true) or the environment variable "
                "COOLPROP_ALLOW_SVDSBTL_IN_PROPSSI=true, or use AbstractState");
    }
    return recipe.make_state();
}

double props(const std::string& output, const std::string& name1, double value1, const std::string& name2,
             double value2, const std::string& fluid) {
    const auto state = high_level_state("", fluid);
    const NamedOutput wanted(output);
    if (wanted.is_constant()) return wanted.read(*state);
    const NamedInputs inputs(name1, name2);
    const int echo = inputs.echoed_by(wanted);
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

}  // namespace CoolProp::detail
