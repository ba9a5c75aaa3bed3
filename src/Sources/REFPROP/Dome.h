#pragma once
#include <vector>

#include "Sources/REFPROP/Fluid.h"

namespace CoolProp::detail::refprop {

using sbtl::Saturation;

/// REFPROP's saturation states, converged to rounding error on its own equation. Use it under the Lock.
class PolishedDome {
  public:
    /// Finds the two ends of the dome and writes them to `constants`; for a pure fluid the critical point becomes that
    /// of the equation. Throws ValueError if REFPROP gives no saturation states. Both arguments must outlive this.
    PolishedDome(const Fluid& fluid, sbtl::FluidConstants& constants);

    /// At a given T or P. False outside the dome's range.
    bool at(Var given, double value, Saturation& ends) const;

    /// As `at`, but for a pure fluid it also answers below T_min, down to the coldest tie line.
    bool extrapolated_at(Var given, double value, Saturation& ends) const;
    /// At 0.8 T_min, or as far as the equation has an equilibrium; for a blend at T_min.
    [[nodiscard]] const Saturation& coldest() const noexcept { return cold_.back(); }

    /// A blend's dome ends just short of its reported critical point. This gives the state on the cap between the two,
    /// at a T or P. False if the value is not on the cap.
    bool on_cap_at_quality(double Q, Var given, double value, sbtl::State& state) const;

  private:
    /// Each fills in top_ and all but the end of cap_, and is false if REFPROP gives no tie line to start from.
    bool climb_to(const Saturation& critical);
    bool find_top_of_blend();
    void descend_below_T_min();

    bool pure_tie_line(Var given, double value, Saturation& ends) const;
    bool pseudo_pure_tie_line(Var given, double value, Saturation& ends) const;
    /// Newton's method, from REFPROP's own saturation state.
    bool polish(Var given, double value, Saturation& ends) const;

    /// A tie line of the cap, a share of the way from `low` to `high`. T and p are linear in each other, and the
    /// densities form a parabola.
    [[nodiscard]] Saturation interpolate(const Saturation& low, const Saturation& high, double share) const;

    const Fluid& fluid_;
    const sbtl::FluidConstants& constants_;
    /// Solved tie lines, in rising order, up to the cap. REFPROP refuses to look above the critical point that a
    /// fluid's file states, which may be several per cent below its equation's, so in their range these are the starts.
    std::vector<Saturation> top_;
    /// The cap is the dome's last stretch, where rounding error is too large for each tie line to be solved for. It is
    /// interpolated between these, which run from the last of top_ to the critical point.
    std::vector<Saturation> cap_;
    std::vector<Saturation> cold_;  ///< solved tie lines from T_min down, which start those between them
    mutable bool warned_ = false;
};

}  // namespace CoolProp::detail::refprop
