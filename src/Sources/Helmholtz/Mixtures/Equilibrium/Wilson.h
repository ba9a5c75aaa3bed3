// First guesses at a tie line, from Raoult's law with Wilson's vapour pressures.
#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/TieLine.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// Where the vapour has the share Q of the moles. The temperature is at most ten times the hottest critical one.
double wilson_temperature(const Feed& feed, double p, double Q) noexcept;
double wilson_pressure(const Feed& feed, double T, double Q) noexcept;

TieLine wilson_tie_line(const Feed& feed, double T, double p, double Q) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
