// The derivative algebra of every backend, after Thorade and Saadat (2013). With any two coordinates (a, b), a partial
// derivative is a ratio of two Jacobians:
//
//     (dx/dy)_z = (x_a z_b - x_b z_a) / (y_a z_b - y_b z_a)
//
// SI mass units; entropies are in the caller's reference state. A derivative that does not exist is NaN.
#pragma once
#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// What can stand in a derivative. Q can only in the dome; cp, cv and w only in a single phase's first derivative.
enum class Variable { T, p, rho, h, s, u, gibbs, helmholtz, tau, delta, Q, cp, cv, w };

/// The derivative of `of` with respect to `wrt`, with `constant` held.
struct Partial {
    Variable of, wrt, constant;
};

/// Whether the variable is itself made of first derivatives, so that its own need a Curvature.
constexpr bool needs_curvature(Variable variable) noexcept {
    return variable == Variable::cp || variable == Variable::cv || variable == Variable::w;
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

/// Of gas dynamics: 1 + (rho / w) (dw/drho) at constant s.
double fundamental_derivative(const sbtl::Point& point, const sbtl::Curvature& curvature) noexcept;

/// What fixes every first derivative of a mixture in equilibrium: the slopes of T, h and s in p at constant volume, and
/// in the specific volume v at constant p. The first three are linear in Q, and the others do not depend on it.
struct DomeSlopes {
    double dT_dp, dh_dp, ds_dp, dT_dv, dh_dv, ds_dv;
};
DomeSlopes dome_slopes(const sbtl::Saturation& ends, double Q, const sbtl::FluidConstants& fluid) noexcept;

double first_two_phase(Partial keys, const sbtl::Saturation& ends, double Q,
                       const sbtl::FluidConstants& fluid) noexcept;
/// `ends` must be the source's own.
double second_two_phase(Partial inner, Partial outer, const sbtl::Saturation& ends, double Q,
                        const sbtl::Source& source);

struct SplinedDensity {
    double rho, drho_dp, drho_dh;
};

/// The density as a cubic in h from the saturated liquid to the quality Q_end, which matches the value and the slope at
/// both ends (Quoilin, Bell, Desideri, Dewallef and Lemort 2014).
/// `liquid` is the curvature of the saturated liquid, and enters drho_dp only.
SplinedDensity splined_density(const sbtl::Saturation& ends, const sbtl::Curvature& liquid, double Q,
                               double Q_end) noexcept;

}  // namespace CoolProp::detail
