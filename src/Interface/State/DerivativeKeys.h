// From CoolProp's keys to the variables of the derivative algebra.
#pragma once
#include "CoolProp/AbstractState.h"
#include "Thermo/Derivatives/Partials.h"

namespace CoolProp::detail {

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
