// The equilibrium for two inputs of which neither is Q.
//
// One input is held, and the other is bracketed along that line: an isobar or an isotherm, whose points are flashes at
// (T, p); or an isochore or an isentrope, whose points are searches of their own. The bracket is only the safety net.
// From a first guess, and from each point of the line, Newton's method leaps at the inputs themselves, in one phase or
// in two. A state that meets them and passes the stability test is the answer.
#pragma once
#include "Sources/Helmholtz/Mixtures/Flash/Problem.h"

namespace CoolProp::detail::helmholtz::mixtures {

struct Found {
    enum class Outcome {
        state,        ///< which may have more than two phases
        below_range,  ///< the line leaves the limits first, at its low temperature or pressure
        above_range,
        no_state  ///< the line turns back, or the equation has no physical state on the rest of it
    } outcome;
    System system{};  ///< complete

    explicit operator bool() const noexcept { return outcome == Outcome::state; }
};

Found find_equilibrium(const Problem& problem);

/// As find_equilibrium, but a line that may turn is not scanned for a root that the bracket has missed.
Found search_line(const Problem& problem);

}  // namespace CoolProp::detail::helmholtz::mixtures
