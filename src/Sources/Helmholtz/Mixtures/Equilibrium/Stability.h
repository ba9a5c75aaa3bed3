// The tangent-plane test of Michelsen (1982): a system is stable if no trial phase at its temperature and pressure has
// a Gibbs energy below the plane that its chemical potentials span.
#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/System.h"

namespace CoolProp::detail::helmholtz::mixtures {

struct Stability {
    enum class Verdict {
        stable,
        saturated,  ///< stable, but a further phase is just about to form
        unstable,
        unphysical,             ///< a phase is on neither branch, or a solid would form
        negative_heat_capacity  ///< no further phase forms, but the equation is extrapolated so far that cv < 0
    } verdict;
    PhaseState newcomer{};  ///< if saturated or unstable: the further phase
    double depth = 0;       ///< how far it lies below the plane
    double energy = 0;      ///< the plane's height at the feed: the sum of z_i ln(f_i/(R T))

    [[nodiscard]] bool holds() const noexcept { return verdict == Verdict::stable || verdict == Verdict::saturated; }
    /// Whether the Gibbs energy is at its minimum for this T and p, whatever the heat capacity.
    [[nodiscard]] bool is_minimum() const noexcept { return holds() || verdict == Verdict::negative_heat_capacity; }
};

/// Tests a system whose phases are in equilibrium with one another, and completes it on the way.
Stability test_stability(const Feed& feed, System& system) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
