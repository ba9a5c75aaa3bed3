// The feed as a single phase, whether or not it would stay one.
#pragma once
#include "Sources/Helmholtz/Mixtures/Flash/Problem.h"
#include "Sources/Helmholtz/Mixtures/Model/Density.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// Newton's method in ln T and ln delta, among states with a positive stiffness and the heat capacity that the
/// problem asks for. The system is not completed, and its pressure may be negative.
std::optional<System> solve_homogeneous(const Problem& problem, double T, double delta) noexcept;

/// The complete state on one branch, which may be metastable. A liquid may be under tension.
/// @param hint  a state that is near, or null
std::optional<System> solve_on_branch(const Problem& problem, Branch branch, const System* hint) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
