#include "Interface/State/DerivativeKeys.h"

#include "Interface/Keys.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {
namespace {

std::optional<Variable> variable_of(parameters key) noexcept {
    constexpr std::pair<parameters, Variable> variables[] = {
        {iT, Variable::T},         {iP, Variable::p},
        {iDmass, Variable::rho},   {iHmass, Variable::h},
        {iSmass, Variable::s},     {iUmass, Variable::u},
        {iGmass, Variable::gibbs}, {iHelmholtzmass, Variable::helmholtz},
        {iTau, Variable::tau},     {iDelta, Variable::delta},
        {iQ, Variable::Q},         {iCpmass, Variable::cp},
        {iCvmass, Variable::cv},   {ispeed_sound, Variable::w}};
    const parameters by_mass = mass_form(key).key;
    for (const auto& [known, variable] : variables)
        if (known == by_mass) return variable;
    return std::nullopt;
}

Variable checked_variable(parameters key, DerivativeKind kind) {
    const bool first = kind == DerivativeKind::first, two_phase = kind == DerivativeKind::two_phase;
    const std::optional<Variable> variable = variable_of(key);
    if (variable && (first || !needs_curvature(*variable)) && (two_phase || *variable != Variable::Q)) return *variable;
    const char* also = two_phase ? "Q, " : first ? "Cp, Cv, speed_of_sound, " : "";
    throw ValueError(text("{} cannot stand in this derivative. Use T, P, Tau, Delta, {}or D, H, S, U, G or Helmholtz",
                          name_of(key), also));
}

}  // namespace

MassPartial checked_partial(DerivativeKeys keys, DerivativeKind kind, double molar_mass) {
    const Partial variables{checked_variable(keys.of, kind), checked_variable(keys.wrt, kind),
                            checked_variable(keys.constant, kind)};
    if (variables.wrt == variables.constant)
        throw ValueError(text("A derivative with respect to {} cannot be taken at constant {}", name_of(keys.wrt),
                              name_of(keys.constant)));
    const int power = mass_form(keys.of).power - mass_form(keys.wrt).power;
    return {variables, power == 0 ? 1 : std::pow(molar_mass, power)};
}

void throw_undefined(const AbstractState& state, DerivativeKeys keys) {
    throw ValueError(
        text("{}: the derivative of {} with respect to {} at constant {} has no finite value at T = {} K, p = {} Pa",
             state.name(), name_of(keys.of), name_of(keys.wrt), name_of(keys.constant), state.T(), state.p()));
}

bool needs_curvature(parameters key) noexcept {
    const std::optional<Variable> variable = variable_of(key);
    return variable && needs_curvature(*variable);
}

}  // namespace CoolProp::detail
