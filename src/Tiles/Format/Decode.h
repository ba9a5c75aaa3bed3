// From slots back to properties, one state at a time.
#pragma once
#include <algorithm>
#include <cmath>
#include <limits>

#include "Thermo/BasicState.h"
#include "Tiles/Format/Groups.h"

namespace CoolProp::sbtl::detail {

inline double exponential(double x) noexcept { return std::exp(x); }
inline double negative_exponential(double x) noexcept { return std::exp(-x); }
/// 1 / cp is zero at the critical point.
inline double reciprocal(double x) noexcept { return x == 0 ? std::numeric_limits<double>::infinity() : 1 / x; }

#include "Tiles/Format/Decode-inl.h"

inline DecodedDerivatives<double> decode_derivatives(const BasicState& state, const Slots& slots) noexcept {
    return decode_derivatives(state.T, state.p, state.rho, state.w, slots);
}

/// Of a single phase.
inline BasicState basic_state_from(Pair pair, double a, double b, const Slots& slots) noexcept {
    const DecodedState<double> x = decode_state(pair, a, b, slots);
    return {x.T, x.p, x.rho, x.h, x.s, -1, x.w};
}

/// For a state that was decoded as a single phase, but came from a wet tile.
inline void make_wet(BasicState& state) noexcept {
    static_assert(state_slot::Q == state_slot::w);
    state.Q = std::clamp(std::exchange(state.w, not_a_number), min_wet_quality, 1 - min_wet_quality);
}

}  // namespace CoolProp::sbtl::detail
