// The phase envelope as a line that can be evaluated anywhere to near rounding error, as the edge of a table must be.
#pragma once
#include <vector>

#include "Sources/Helmholtz/Mixtures/Equilibrium/QualityLine.h"
#include "Sources/Helmholtz/Mixtures/MixtureSource.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// The feed's own state along its envelope, from the dew point at a low pressure on. A position t on it counts the
/// stretches of the continuation, so states are continuous in t, though not smooth. Stability is not tested. Immutable.
class Outline {
  public:
    /// Empty if the mixture has no dew point to start from. `mixture` must outlive it.
    /// @param p_low  it reaches beyond this pressure and the mixture's T_min, unless it is lost on the way
    Outline(const MixtureSource& mixture, double p_low);

    /// The last position; 0 if it is empty.
    [[nodiscard]] double length() const noexcept { return static_cast<double>(stretches_.size()); }
    /// Per kilogram. False where Newton's method fails.
    bool at(double t, Point& point) const;
    /// T or p there, or NaN.
    [[nodiscard]] double value(Var var, double t) const;

    /// In ascending order: the ends, and where T or p turns. Between two of them it is monotone.
    [[nodiscard]] const std::vector<double>& turns(Var var) const noexcept {
        return var == Var::T ? T_turns_ : p_turns_;
    }
    /// In ascending order, where T or p has this value.
    [[nodiscard]] std::vector<double> crossings(Var var, double wanted) const;
    /// Of the first critical point.
    [[nodiscard]] std::optional<double> critical() const noexcept { return critical_; }

  private:
    /// The line round a critical point, as a polynomial in a coordinate that is 0 there.
    struct Bridge {
        int coordinate;
        double reach;             ///< it spans that coordinate from -reach to reach
        std::size_t first, last;  ///< the stretches that lie on it, wholly or in part
        std::vector<TieLine> piers;
    };

    void trace(double p_low);
    /// Nothing if its piers cannot be solved, or it misses the solved ends of the critical stretch.
    [[nodiscard]] std::optional<Bridge> bridge_over(std::size_t critical, double separation) const;
    [[nodiscard]] Point on(const Bridge& bridge, double position) const;
    [[nodiscard]] std::vector<double> find_turns(Var var) const;

    const MixtureSource& mixture_;
    const Feed& feed_;
    std::vector<Stretch> stretches_;
    std::vector<Bridge> bridges_;
    std::vector<double> T_turns_, p_turns_;
    std::optional<double> critical_;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
