#pragma once
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail::if97 {

/// IAPWS R12-08 for industrial use, which has no critical enhancement. Pa s.
double viscosity(double T, double rho) noexcept;

/// IAPWS R15-11 for industrial use, with the critical enhancement in all regions but 5. W/(m K).
sbtl::Traced conductivity(const sbtl::Point& point) noexcept;

/// IAPWS R1-76(2014), up to the critical temperature. N/m.
double surface_tension(double T) noexcept;

}  // namespace CoolProp::detail::if97
