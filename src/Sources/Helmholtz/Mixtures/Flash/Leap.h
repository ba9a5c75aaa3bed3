// Newton's method straight at two inputs, with the number of phases changed as the results suggest.
#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/TieLine.h"
#include "Sources/Helmholtz/Mixtures/Flash/Problem.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// Each leap gives a complete, stable system that meets the inputs, or nothing.
class Leaper {
  public:
    explicit Leaper(const Problem& problem) noexcept;

    /// From the feed as one phase, from a tie line, and from a system of one phase or two.
    std::optional<System> from_one_phase(double T, double delta) noexcept;
    std::optional<System> from_tie_line(TieLine line) noexcept;
    std::optional<System> from(const System& system) noexcept;
    /// From the liquid and the gas of the feed's composition, at a T and p that should be near its boiling range.
    std::optional<System> from_both_branches(double T, double p) noexcept;

    /// The line's own variable: ln T on an isobar or an isochore, and ln p on an isotherm or an isentrope.
    [[nodiscard]] double position(const System& system) const noexcept;
    /// Whether the second input falls with the pressure along an isotherm, at a complete system.
    [[nodiscard]] bool falls_with_pressure(const System& system) const noexcept;

    /// A state outside these positions is dropped untested.
    double low = -HUGE_VAL, high = HUGE_VAL;
    /// On an isotherm: a state is dropped unless the second input falls with the pressure there.
    bool only_falling = false;
    /// The position of the last state that met the inputs and was not stable.
    std::optional<double> hint;

  private:
    std::optional<System> test(System system) noexcept;
    std::optional<System> from_critical(const System& system) noexcept;
    [[nodiscard]] double separation(const System& system) const noexcept;

    const Problem& problem_;
    int changes_left_ = 0;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
