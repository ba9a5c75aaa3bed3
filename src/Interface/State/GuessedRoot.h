// Where several states fit two inputs, the one that a guess points to. It asks a source only for flashes that have one
// answer, and so serves every source. SI mass units and the source's reference state.
#pragma once
#include <optional>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// What is not finite was not guessed, and neither was a temperature, pressure or density that is not positive.
struct Guess {
    double T, p, rho, h, s, rho_liquid, rho_vapour;
};

/// The state within the source's published range that fits the inputs and lies nearest to `guess`.
/// @return nothing if that is the state which the source's own flash gives, or if there is none
std::optional<sbtl::State> guessed_root(const sbtl::Source& source, sbtl::Pair pair, double first, double second,
                                        sbtl::Phase imposed, const Guess& guess);

/// The saturation pressure at a `share` of the way from the bottom of the dome (0) to its top (1). Equal steps are
/// equal in sqrt(ln(p_top / p)), in which the saturated phases are smooth up to the critical point.
double pressure_along_dome(const sbtl::FluidConstants& fluid, double share);

}  // namespace CoolProp::detail
