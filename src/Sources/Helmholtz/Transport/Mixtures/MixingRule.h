// Estimates of a mixture's viscosity and thermal conductivity from its components' own correlations, as the sum of two
// parts. Web/guides/mixtures.md has their measured errors.
//
// The dilute gas's part is mixed at the true temperature, by Wilke's rule, which for the conductivity is that of Mason
// and Saxena. What the density adds to it comes from corresponding states: each component is evaluated at the mixture's
// reduced temperature and density, its value is made dimensionless, and the logarithms are averaged by mole fraction.
#pragma once
#include "Sources/Helmholtz/Mixtures/Definition.h"

namespace CoolProp::detail::transport {

/// Its values are positive and finite wherever the temperature and the density are, if every component that is present
/// has a model. With one component present they are that fluid's own.
std::shared_ptr<const helmholtz::mixtures::TransportRule> make_mixing_rule(
    const std::vector<helmholtz::mixtures::Component>& components);

}  // namespace CoolProp::detail::transport
