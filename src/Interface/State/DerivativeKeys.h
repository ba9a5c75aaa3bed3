// From CoolProp's keys to the variables of the derivative algebra.
#pragma once
#include "CoolProp/AbstractState.h"
#include "Interface/Keys.h"
#include "Thermo/Derivatives/Partials.h"

namespace CoolProp::detail {

struct KeyAsVariable {
    int index = -1;  ///< the Variable, if the key is one
    int power = 0;   ///< as in MassForm
};

/// By key. The speed of sound is the last that is a variable.
inline constexpr std::array<KeyAsVariable, ispeed_sound + 1> keys_as_variables = [] {
    // In the order of Variable.
    constexpr parameters keys[] = {iT,   iP,     iDmass, iHmass,  iSmass,  iUmass,      iGmass, iHelmholtzmass,
                                   iTau, iDelta, iQ,     iCpmass, iCvmass, ispeed_sound};
    std::array<KeyAsVariable, ispeed_sound + 1> table{};
    for (std::size_t key = 0; key < table.size(); ++key) {
        const MassForm form = mass_form(static_cast<parameters>(key));
        for (int index = 0; index < static_cast<int>(std::size(keys)); ++index) {
            if (keys[index] == form.key) table[key] = {index, form.power};
        }
    }
    return table;
}();

/// Takes any number.
inline const KeyAsVariable& as_variable(parameters key) noexcept {
    const auto index = static_cast<unsigned>(key);
    return keys_as_variables[index < keys_as_variables.size() ? index : unsigned{INVALID_PARAMETER}];
}

struct DerivativeKeys {
    parameters of, wrt, constant;
};

/// The variables of a derivative, and the factor that takes its value from mass units to the caller's basis.
struct MassPartial {
    Partial variables;
    double factor;
};

/// Each kind takes other variables: see Variable.
enum class DerivativeKind { first, second, two_phase };

/// Throws ValueError unless each key can stand in a derivative of this kind.
MassPartial checked_partial(DerivativeKeys keys, DerivativeKind kind, double molar_mass);

[[noreturn]] void throw_undefined(const AbstractState& state, DerivativeKeys keys);

/// The value of a derivative of the state. Throws ValueError unless it is finite.
inline double defined(double value, const AbstractState& state, DerivativeKeys keys) {
    if (!std::isfinite(value)) throw_undefined(state, keys);
    return value;
}

/// Whether the key is a heat capacity or the speed of sound, in either basis.
bool needs_curvature(parameters key) noexcept;

}  // namespace CoolProp::detail
