// The equilibrium at a given temperature and pressure. Phases are added one at a time, as the stability test finds
// them, and each time the Gibbs energy is minimised by Newton's method (Michelsen 1982, part II).
#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// A complete system. One of more than two phases may itself be unstable, if it has max_phases.
/// @return nothing if the equation has no physical state here, as in a liquid far below its triple point
std::optional<System> equilibrium_at(const Feed& feed, double T, double p);

}  // namespace CoolProp::detail::helmholtz::mixtures
