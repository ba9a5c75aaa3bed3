#pragma once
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

  private:
    bool pure_tie_line(Var given, double value, Saturation& ends) const;
    bool pseudo_pure_tie_line(Var given, double value, Saturation& ends) const;

    /// From the rim to the critical point, T and p are linear in each other, and the densities form a parabola.
    [[nodiscard]] Saturation on_cap(Var given, double value) const;

    const Fluid& fluid_;
    const sbtl::FluidConstants& constants_;
    /// The highest tie line that is solved for. Above it rounding error would swamp the equal-area rule.
    std::optional<Saturation> rim_;
};

}  // namespace CoolProp::detail::refprop
