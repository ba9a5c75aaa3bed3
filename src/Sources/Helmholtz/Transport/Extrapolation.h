#pragma once
#include "Sources/Helmholtz/Transport/Correlations.h"

namespace CoolProp::detail::transport {

/// Whether a correlation's positive `value` at `state` can be believed. Inside the published range it is. Outside, many
/// correlations turn over or run away, so each is followed from the state back to that range. It is not believed if it
/// has no value on the way, or has gone against the trend of every fluid: both properties rise with the temperature in
/// a thin gas and with the density in a compressed fluid, and a liquid's viscosity rises as it cools.
bool is_plausible(const Correlations& self, sbtl::Transport property, const sbtl::Point& state, double value);

}  // namespace CoolProp::detail::transport
