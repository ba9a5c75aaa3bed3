// The ideal part of the multi-fluid model, and the properties that follow from both parts.
#pragma once
#include "Sources/Helmholtz/Mixtures/Model/PhaseEquation.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// Each component as an ideal gas at one temperature. It has its own gas constant there, and not the mixture's.
struct IdealGases {
    IdealGases(const MixtureEquation& equation, double T) noexcept;

    Vector u, cv;
    Vector s;  ///< at 1 mol/m3
};

/// The state of an evaluated phase, per mole.
Point molar_point(const PhaseEquation& phase, const IdealGases& ideal) noexcept;

/// The same state per kilogram.
Point per_mass(Point molar, double molar_mass) noexcept;

/// Every derivative of a part of alpha to the fourth order, at constant composition.
/// @param phase  of which only the composition is read
Derivatives alpha_derivatives(const PhaseEquation& phase, bool of_ideal_part, double T, double delta) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
