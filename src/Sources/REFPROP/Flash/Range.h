#pragma once
#include "Sources/REFPROP/Fluid.h"

namespace CoolProp::detail::refprop {

using sbtl::Status;

/// The states that are answered: from the lowest temperature or the melting line up to the highest temperature and
/// pressure in the fluid's file.
class Range {
  public:
    /// Both arguments must outlive this, and `constants` must already hold the ends of the dome.
    Range(const Fluid& fluid, const sbtl::FluidConstants& constants);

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
    const sbtl::FluidConstants& constants_;
    /// The pressure above which the melting line, and not T_min, is the cold limit; p_max if there is none.
    double p_melting_;
};

}  // namespace CoolProp::detail::refprop
