#pragma once
#include "Sources/Helmholtz/Mixtures/MixtureSource.h"

namespace CoolProp::detail::transport {

/// An estimate in N/m between a liquid and its vapour, by the parachor method:
///
///     sigma^(1/n) = sum of P_i (x_i rho' - y_i rho'')
///
/// with molar densities. Each parachor P_i is the one that gives the component's own correlation, at the reduced
/// temperature of the liquid. The result vanishes at the mixture's true critical point. Web/guides/mixtures.md has its
/// error.
/// @return NaN between two liquids, and if a component that is present has no correlation
double estimate_surface_tension(const helmholtz::mixtures::MixtureSource& mixture,
                                const helmholtz::mixtures::Equilibrium& phases);

}  // namespace CoolProp::detail::transport
