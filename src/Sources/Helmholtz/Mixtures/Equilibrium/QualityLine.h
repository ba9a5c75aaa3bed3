// Follows a line on which one phase keeps its share of the feed, by continuation (Michelsen 1980). The phase envelope
// is the line on which that share is 1. Every such line passes through the critical point, where the phases change
// roles.
#pragma once
#include <functional>

#include "Sources/Helmholtz/Mixtures/Equilibrium/TieLine.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// A solved point of the line.
struct Knot {
    TieLine line;
    Coordinates tangent;          ///< of length 1, in the direction of travel
    double value = 0, slope = 0;  ///< of the quantity that is watched, and its derivative along the tangent
};

/// The stretch between two neighbouring knots, along which one coordinate is monotonic.
struct Stretch {
    Knot from, to;
    int coordinate = 0;
    bool critical = false;  ///< it holds a critical point
};

class QualityLine {
  public:
    /// @param held     the second phase's share of the moles or of the mass
    /// @param watched  the quantity whose value each knot carries
    QualityLine(const Feed& feed, const Condition& held, Quantity watched) noexcept
        : solver_(feed), held_(held), watched_(watched) {}

    /// Solves for a first knot from a rough guess, at that guess's value of a coordinate, which rises along its
    /// tangent.
    std::optional<Knot> start(TieLine guess, int coordinate) noexcept;
    static Knot reversed(Knot knot) noexcept;

    enum class End { stopped, too_cold, too_thin, too_high, lost };
    /// Hands each stretch to `visit`, until that returns false, the line has left the limits, or it cannot be followed.
    End follow(const Knot& first, const Limits& limits, const std::function<bool(const Stretch&)>& visit);

    /// The point at a share of the way along a stretch.
    std::optional<Knot> at(const Stretch& stretch, double share) noexcept;
    /// The share at which a coordinate, or for a negative index the watched quantity, turns; nothing if it does not.
    std::optional<double> turning_point(const Stretch& stretch, int coordinate);
    /// The point between two shares at which a coordinate or the watched quantity has a value that lies between theirs.
    /// @param tolerance  of the value
    std::optional<Knot> crossing(const Stretch& stretch, int coordinate, double value, double tolerance, double low,
                                 double high);

    [[nodiscard]] TieLineSolver& solver() noexcept { return solver_; }

  private:
    std::optional<Knot> correct(TieLine guess, int coordinate, double direction, TieLineSolver::Start start) noexcept;
    [[nodiscard]] TieLine interpolate(const Knot& from, const Knot& to, int coordinate, double value) const noexcept;
    [[nodiscard]] double alignment(const Coordinates& a, const Coordinates& b) const noexcept;
    [[nodiscard]] int leading_coordinate(const Knot& knot, bool near_critical) const noexcept;

    TieLineSolver solver_;
    Condition held_;
    Quantity watched_;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
