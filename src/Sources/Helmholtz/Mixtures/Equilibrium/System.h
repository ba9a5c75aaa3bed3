#pragma once
#include "Sources/Helmholtz/Mixtures/Model/Feed.h"
#include "Sources/Helmholtz/Mixtures/Model/Properties.h"

namespace CoolProp::detail::helmholtz::mixtures {

struct PhaseState {
    Vector x;
    double delta = 0;   ///< the density, reduced for this composition
    double amount = 0;  ///< as a share of the feed's moles
    Point point;        ///< per mole; set by `complete`
};

/// Only one or two are ever an answer. The solvers go on to this many, to find their way across a region of more.
inline constexpr int max_phases = 4;

/// One mole of the feed, divided among phases of one temperature and pressure.
struct System {
    double T = 0, p = 0;
    int count = 0;
    std::array<PhaseState, max_phases> phases;
    double v = 0, h = 0, s = 0;  ///< set by `complete`

    /// Per mole; `var` is anything but Q.
    [[nodiscard]] double operator[](Var var) const noexcept;
    /// Of a complete system, with the phases as they are. Some equations fail this far below their triple points.
    [[nodiscard]] bool has_positive_cv() const noexcept;
};

/// The feed as one phase.
System homogeneous(const Feed& feed, double T, double p, double delta) noexcept;

/// Sets the phases' points and the totals, and orders the phases by falling mass density: the last is the vapour.
void complete(const Feed& feed, System& system) noexcept;

/// The same, if the points are set already.
void add_up(const Feed& feed, System& system) noexcept;

/// How much two phases differ. For close ones it is the root mean square of the differences in ln x_i, combined with
/// the difference in ln delta.
double distance(const Vector& x, double delta, const PhaseState& other, int n) noexcept;

/// Phases that are closer than this are the same. Derived: so near a critical point a split lowers the Gibbs energy by
/// the fourth power of the distance, which is then lost in rounding.
inline constexpr double same_phase = 1e-4;

}  // namespace CoolProp::detail::helmholtz::mixtures
