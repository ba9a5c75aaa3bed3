#pragma once
#include "Sources/Helmholtz/Flash/Problem.h"

namespace CoolProp::detail::helmholtz {

/// The stretch of an isochore or isentrope, between two crossings of the dome's edge, that holds the target.
struct Stretch {
    std::optional<DomeCrossing> above, below;
    bool two_phase = false;
    std::optional<DomeCrossing> touched;  ///< a crossing within the snap width of the target
};

/// For a problem that holds the density or the entropy.
Stretch locate(const Problem& problem);

/// The ways to a problem's two-phase state. Each returns whether it has given the answer.
class DomeSearch {
  public:
    /// `problem` must outlive this object.
    /// @param ruled_out  the caller has looked on the one tie line that could hold the target
    explicit DomeSearch(const Problem& problem, bool ruled_out = false) noexcept
        : problem_(problem), searched_(ruled_out) {}

    /// Over the whole dome. That is the slow way, and is taken only once.
    bool anywhere(double p_guess = sbtl::not_a_number);
    /// These need the held variable to be rho, h, s or u.
    [[nodiscard]] bool in(const Stretch& stretch) const;
    [[nodiscard]] bool between(double x_low, double x_high) const;
    /// A pseudo-pure fluid's ends are not in equilibrium, so on an isentrope y may turn beside the bubble line.
    [[nodiscard]] bool in_folded_tie_lines() const;

  private:
    [[nodiscard]] double excess_at(double x) const noexcept;

    const Problem& problem_;
    bool searched_;
};

}  // namespace CoolProp::detail::helmholtz
