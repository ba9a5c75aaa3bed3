// The states of a given vapour fraction and one other input.
//
// There are three ways to them, each tried if those before it find nothing: Newton's method from Wilson's guess; the
// crossings of the line of that vapour fraction; and a scan of the line on which the other input is constant.
#pragma once
#include <vector>

#include "Sources/Helmholtz/Mixtures/Flash/Problem.h"
#include "Sources/Helmholtz/Mixtures/Results.h"

namespace CoolProp::detail::helmholtz::mixtures {

struct QualityRoots {
    std::vector<System> roots;          ///< complete and stable, the preferred one first
    std::optional<System> third_phase;  ///< a state that met the inputs, but at which a third phase would form
};

enum class Effort {
    guess,      ///< only the first way, for T or p
    preferred,  ///< until the preferred root is found
    all         ///< every way, for every root
};

QualityRoots find_quality_roots(const Problem& problem, Basis basis, Effort effort);

}  // namespace CoolProp::detail::helmholtz::mixtures
