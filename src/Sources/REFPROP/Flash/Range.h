#pragma once
#include "Sources/REFPROP/Dome.h"

namespace CoolProp::detail::refprop {

using sbtl::Status;

/// How far the equation is taken. Each holds all of the one before it; Web/guides/refprop.md has the table.
enum class Extent {
    published,     ///< from T_min or the melting line up to the highest temperature and pressure in the fluid's file
    extrapolated,  ///< what any pair of inputs may give
    supercooled    ///< past the melting line too: for an imposed phase, and for (rho, T)
};

/// The states that are answered. Use it under the Lock.
class Range {
  public:
    /// `fluid` and `dome` must outlive this.
    /// @param published  with the ends of the dome
    Range(const Fluid& fluid, const PolishedDome& dome, const sbtl::FluidConstants& published, Extent extent);

    [[nodiscard]] Extent extent() const noexcept { return extent_; }
    /// The fluid's constants, with T_min, T_max, p_max and p_sat_min those of this range.
    [[nodiscard]] const sbtl::FluidConstants& limits() const noexcept { return limits_; }
    /// At a given T or P. False outside the range.
    bool tie_line(Var given, double value, Saturation& ends) const;

    /// The coldest single phase at p.
    [[nodiscard]] double coldest_T(double p) const;
    [[nodiscard]] std::vector<sbtl::Border> borders() const;

    /// Checks one input by itself, and may move it onto a limit. `saturated` says that the other input is Q.
    Status check_input(Var var, double& value, bool saturated, std::string* why) const;
    Status check_not_solid(double p, double T, std::string* why) const;
    /// Moves a root that is outside only by rounding onto the limit. False if it is further out.
    bool admit_root(Point& point) const;

    /// Says that no `kind` of state fits the target, and gives the range.
    Status refuse(const Target& target, const char* kind, std::string* why) const;

  private:
    [[nodiscard]] double find_melting_pressure() const;

    const Fluid& fluid_;
    const PolishedDome& dome_;
    Extent extent_;
    sbtl::FluidConstants limits_;
    double T_triple_, p_triple_;  ///< the foot of the published dome
    /// The pressure above which the melting line is warmer than T_triple_; the published p_max if there is none.
    double p_melting_;
};

}  // namespace CoolProp::detail::refprop
