#pragma once
#include <vector>

#include "Sources/IF97/Equations.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::if97 {

using sbtl::Saturation;
using sbtl::State;
using sbtl::Var;
using sbtl::detail::Target;

/// IF97's two-phase states. The dome has two pieces: the saturated phases come from regions 1 and 2 up to and including
/// T_border13, and from region 3 above.
class PiecewiseDome {
  public:
    /// `fluid` must outlive this.
    explicit PiecewiseDome(const sbtl::FluidConstants& fluid);

    /// False outside the dome's range.
    bool at_p(double p, Saturation& ends) const noexcept;
    bool at_T(double T, Saturation& ends) const noexcept;

    enum class Found {
        nothing,
        inside,
        in_gap  ///< on the upper piece, followed below the joint; a state of region 1 or 2 would take precedence
    };
    /// @param target  any pair without Q but (p, T)
    Found find(const Target& target, State& state) const;

    /// Of several states, the one at the lowest pressure.
    bool find_at_quality(double Q, Var var, double value, State& state) const;

  private:
    /// Tie lines in order of pressure. Between neighbours the volume and entropy of each phase are monotonic.
    struct Piece {
        sbtl::detail::SaturationFunction at_p;
        std::vector<Saturation> lines;
    };
    bool find_in(const Piece& piece, const Target& target, State& state) const;

    [[nodiscard]] Saturation upper_tie_line(double T, double p) const noexcept;

    const sbtl::FluidConstants& fluid_;
    Piece lower_, upper_, gap_;

    /// rho = rho_critical + x (linear + x quadratic), with x the root of the share of cap_width left to p_critical.
    struct Cap {
        double linear = 0, quadratic = 0;
    };
    Cap liquid_cap_, vapour_cap_;
};

/// Region 3 at the critical point and beside it, where rounding can leave dp/drho at or below zero.
Point with_positive_stiffness(Point point) noexcept;

}  // namespace CoolProp::detail::if97
