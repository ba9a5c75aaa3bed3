// The equilibrium at a given temperature and pressure. Phases are added one at a time, as the stability test finds
// them, and each time the Gibbs energy is minimised by Newton's method (Michelsen 1982, part II).
#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// A complete system. One of more than two phases may itself be unstable, if it has max_phases. Its heat
/// capacity may be negative.
/// @return nothing if the Gibbs energy has no minimum here. It may fall until a liquid that is far below its triple
/// point ceases to exist in its equation, as water does below about 235 K.
std::optional<System> equilibrium_at(const Feed& feed, double T, double p);

}  // namespace CoolProp::detail::helmholtz::mixtures
