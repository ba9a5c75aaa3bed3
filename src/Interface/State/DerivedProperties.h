// Outputs that follow from a state by a formula, shared by the getters and the batch. Keys are in mass form.
#pragma once
#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

/// What of a Point a formula reads, each level with those before it.
enum class Needs {
    nothing,    ///< not a formula
    core,       ///< T, p, rho, h, s
    helmholtz,  ///< a source that has a Helmholtz energy
    slopes,     ///< cv and the pressure's derivatives
    curvature
};

Needs needs_of(parameters key) noexcept;

/// NaN where the output does not exist. `point` is in the reference state that `offset` sets.
double formula(parameters key, const sbtl::Point& point, const sbtl::Curvature& curvature, const sbtl::Source& source,
               ReferenceOffset offset);

/// The source's ideal part, with the two terms that move its reference state.
double ideal_alpha(int tau_order, int delta_order, double T, double rho, const sbtl::Source& source,
                   ReferenceOffset offset);

inline sbtl::Point shifted(sbtl::Point point, ReferenceOffset offset) noexcept {
    point.h += offset.h;
    point.s += offset.s;
    return point;
}

inline sbtl::Saturation shifted(const sbtl::Saturation& ends, ReferenceOffset offset) noexcept {
    return {shifted(ends.liquid, offset), shifted(ends.vapour, offset), ends.dT_dp_liquid, ends.dT_dp_vapour};
}

/// The point of a state that is a single phase, or else of the nearer saturated phase. Within its tolerance of the
/// dome, a table may find one phase where the source finds two.
inline const sbtl::Point& nearest_phase(const sbtl::State& state) noexcept {
    if (!state.two_phase()) return state.point;
    return state.Q < 0.5 ? state.saturation.liquid : state.saturation.vapour;
}

using sbtl::detail::cp_of;
using sbtl::detail::speed_sound_of;

phases phase_of(double T, double p, double rho, double Q, const sbtl::FluidConstants& fluid) noexcept;

}  // namespace CoolProp::detail
