// From CoolProp's keys to the variables of the derivative algebra.
#pragma once
#include "CoolProp/DataStructures.h"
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

/// Whether the key is a heat capacity or the speed of sound, in either basis.
bool needs_curvature(parameters key) noexcept;

}  // namespace CoolProp::detail
