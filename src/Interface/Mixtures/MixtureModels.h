// From the names of fluids and the configuration to a mixture's source.
#pragma once
#include <string>
#include <vector>

#include "Sources/Helmholtz/Mixtures/MixtureSource.h"

namespace CoolProp::detail {

/// All that makes a mixture what it is.
struct MixtureParts {
    helmholtz::mixtures::Definition definition;  ///< with no transport rule yet
    std::vector<double> mole_fractions;          ///< empty if they are not known yet
    std::string name;                            ///< of a predefined mixture, and else empty
};

HelmholtzSettings configured_helmholtz_settings();

/// With the library's parameters, and the configuration and the components' reference states as they are now.
/// @param fluid  a predefined mixture, or fluids joined by "&"
MixtureParts configured_mixture(const std::string& fluid, const std::vector<double>& mole_fractions);

/// Equal parts give the same source while it is in use or recent, so that PropsSI does not prepare the model or search
/// for its critical point at every call. Where the fractions are not known, the source has equal ones. Throws
/// CompositionError for fractions that check_mole_fractions refuses.
std::shared_ptr<const helmholtz::mixtures::MixtureSource> shared_mixture(const MixtureParts& parts);

}  // namespace CoolProp::detail
