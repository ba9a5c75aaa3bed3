// The derivative algebra of every backend, after Thorade and Saadat (2013): any partial derivative is a ratio of two
// Jacobians. Keys are in mass form and must have been checked; entropies are in the caller's reference state.
// A derivative that does not exist is NaN.
#pragma once
#include "CoolProp/DataStructures.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

struct Partial {
    parameters of, wrt, constant;
};

enum class Order { first, second };

/// The variables of a derivative in mass form, and the factor that takes its value to the caller's basis.
struct MassPartial {
    Partial keys;
    double factor;
};

/// Throws ValueError unless each key can stand in a derivative of this kind.
MassPartial checked_partial(Partial keys, Order order, bool two_phase, double molar_mass);

/// Whether a key can stand in every kind of derivative.
constexpr bool is_variable(parameters key) noexcept {
    return key == iT || key == iP || key == iTau || key == iDelta || key == iDmass || key == iHmass || key == iSmass ||
           key == iUmass || key == iGmass || key == iHelmholtzmass;
}

constexpr bool needs_curvature(parameters key) noexcept {
    return key == iCpmass || key == iCvmass || key == ispeed_sound;
}
constexpr bool needs_curvature(Partial keys) noexcept {
    return needs_curvature(keys.of) || needs_curvature(keys.wrt) || needs_curvature(keys.constant);
}

/// `curvature` is read only if the keys need it.
double first_partial(Partial keys, const sbtl::Point& point, const sbtl::Curvature& curvature,
                     const sbtl::FluidConstants& fluid) noexcept;
/// The derivative of `inner` with respect to outer.wrt at constant outer.constant.
double second_partial(Partial inner, Partial outer, const sbtl::Point& point, const sbtl::Curvature& curvature,
                      const sbtl::FluidConstants& fluid) noexcept;

double first_two_phase(Partial keys, const sbtl::Saturation& ends, double Q,
                       const sbtl::FluidConstants& fluid) noexcept;
/// `ends` must be the source's own.
double second_two_phase(Partial inner, Partial outer, const sbtl::Saturation& ends, double Q,
                        const sbtl::Source& source);

struct SplinedDensity {
    double rho, drho_dp, drho_dh;
};

/// `liquid` is the curvature of the saturated liquid, and enters drho_dp only.
SplinedDensity splined_density(const sbtl::Saturation& ends, const sbtl::Curvature& liquid, double Q,
                               double Q_end) noexcept;

}  // namespace CoolProp::detail
