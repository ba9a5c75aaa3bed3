#pragma once
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail::if97 {

/// IAPWS R12-08 for industrial use, which has no critical enhancement. Pa s.
double viscosity(double T, double rho) noexcept;

// The parts of IAPWS R15-11 that its forms for industrial and for scientific use share. The two differ in the equation
// of state that gives the correlation length.

/// The conductivity without the critical enhancement. W/(m K).
double background_conductivity(double T, double rho) noexcept;

/// In nm, from the reduced susceptibility less its background, which must not be negative.
double correlation_length(double chi) noexcept;

/// The release sets the enhancement to zero at a shorter correlation length than this, in nm.
inline constexpr double conductivity_cutoff_length = 0.4, min_correlation_length = 1.2e-7 * conductivity_cutoff_length;

/// The critical enhancement in W/(m K), at a correlation length in nm and a viscosity in Pa s.
double conductivity_enhancement(const sbtl::Point& point, double cp, double xi, double viscosity) noexcept;

/// Where that sets in, from the same susceptibility as correlation_length, which may here be negative.
sbtl::Onset conductivity_onset(const sbtl::Point& point, double chi) noexcept;

/// IAPWS R15-11 for industrial use, with the critical enhancement in all regions but 5. W/(m K).
sbtl::Traced conductivity(const sbtl::Point& point) noexcept;
sbtl::Onset conductivity_onset(const sbtl::Point& point) noexcept;

/// IAPWS R1-76(2014), up to the critical temperature. N/m.
double surface_tension(double T) noexcept;

}  // namespace CoolProp::detail::if97
