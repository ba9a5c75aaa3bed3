// Checks the inputs, picks the solver, and words the refusals. Inputs and results are in mass units here.
#pragma once
#include "Sources/Helmholtz/Mixtures/Flash/Problem.h"
#include "Sources/Helmholtz/Mixtures/Results.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// As MixtureSource::flash.
/// @param system  gets the complete answer, per mole
sbtl::Status flash(const Feed& feed, const Target& inputs, sbtl::Phase imposed, Basis basis, System& system,
                   std::string* why);

/// As MixtureSource::quality_roots.
std::vector<System> all_quality_roots(const Feed& feed, const Target& inputs, Basis basis);

/// The inputs read back as they were given.
sbtl::State state_of(const Feed& feed, const System& system, const Target& inputs, Basis basis) noexcept;
void describe(const Feed& feed, const System& system, const Target& inputs, Basis basis, Equilibrium& equilibrium);

}  // namespace CoolProp::detail::helmholtz::mixtures
