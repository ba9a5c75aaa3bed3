// Critical points, by the conditions of Heidemann and Khalil (1980): the Hessian of the Helmholtz energy in the
// concentrations is singular, and the third derivative along its null vector is 0.
#pragma once
#include <vector>

#include "Sources/Helmholtz/Mixtures/Equilibrium/System.h"
#include "Sources/Helmholtz/Mixtures/Results.h"

namespace CoolProp::detail::helmholtz::mixtures {

struct CriticalGuess {
    double T, delta;
};

/// Those on the spinodal that the feed meets first when it is cooled at constant density, and those near the guesses.
/// In order of falling temperature, and in mass units.
std::vector<CriticalPoint> find_critical_points(const Feed& feed, std::vector<CriticalGuess> guesses);

}  // namespace CoolProp::detail::helmholtz::mixtures
