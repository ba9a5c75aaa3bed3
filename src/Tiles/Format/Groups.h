// What tiles hold. A tile has a surface for each of four slots, and each group of slots has tiles of its own.
#pragma once
#include <array>
#include <utility>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

/// After the state come three groups of a single phase, and three of a wet state. Only a Glide has the last.
enum class Group { state, derivatives, transport, curvature, dome_slopes, mass_quality, surface_tension };
inline constexpr Group all_groups[] = {Group::state,       Group::derivatives,  Group::transport,      Group::curvature,
                                       Group::dome_slopes, Group::mass_quality, Group::surface_tension};
constexpr bool is_wet_only(Group group) noexcept { return group >= Group::dome_slopes; }
inline constexpr int group_count = std::size(all_groups);

constexpr const char* name_of(Group group) noexcept {
    constexpr const char* names[group_count] = {"state",       "derivatives", "transport",      "curvature",
                                                "dome_slopes", "Qmass",       "surface_tension"};
    return names[static_cast<int>(group)];
}

inline constexpr int slot_count = 4;
using Slots = std::array<double, slot_count>;

/// A set of slots is a bit mask.
constexpr unsigned bit_of(int slot) noexcept { return 1U << slot; }
constexpr bool has_slot(unsigned slots, int slot) noexcept { return (slots & bit_of(slot)) != 0; }
inline constexpr unsigned all_slots = bit_of(slot_count) - 1;

namespace state_slot {
enum : int {
    T_or_h,      ///< T, or h where T is an input
    pv,          ///< nearly constant in a gas, and gives u and rho or p with one operation each
    s_or_other,  ///< s; from (p, s) and (rho, s) it is h, and from (h, s) ln v
    w,
    /// From (rho, p), which fix p v themselves.
    h_for_pv = pv,
    /// In a wet tile. From a pair with Q that is no output: (p, Q) has h there, and (Q, T) has ln(p / pc).
    Q = w,
    h_or_ln_p = w,
    /// In the dome, for a pair without the pressure: a guess at ln(p / pc).
    ln_p_guess = 0
};
}

/// With the state, these fix every first derivative. The last two are taken at constant T, and so are zero in an ideal
/// gas: they hold the departure from it, which the derivatives of p would hide in their last digits.
namespace derivative_slot {
enum : int {
    inverse_cp,  ///< which passes smoothly through the peak of cp
    cv,
    du_drho,
    dh_drho
};
}

namespace transport_slot {
enum : int {
    ln_viscosity,
    ln_conductivity,
    /// In a tile beside the Onset of the critical enhancement, the last holds only the rest of the conductivity, and
    /// these two the enhancement. Elsewhere they are zero.
    onset_distance,
    onset_amplitude,  ///< as a multiple of that rest
    /// What add_onset leaves there: from 0 to 1, the weight of the source's conductivity against the tile's.
    source_weight = onset_distance
};
constexpr int of(Transport property) noexcept {
    return property == Transport::viscosity ? ln_viscosity : ln_conductivity;
}
}  // namespace transport_slot

namespace curvature_slot {
enum : int { fundamental_derivative };
}

/// The slopes of DomeSlopes, scaled by the pressure so that they vary little along the dome. Those of h follow from
/// dh = T ds + v dp.
namespace dome_slope_slot {
enum : int { p_times_ds_dp, ds_dv_over_p, p_times_dT_dp, dT_dv_over_p };
}

/// The groups mass_quality and surface_tension use this slot alone.
inline constexpr int only_slot = 0;

/// A wet tile's Q keeps this far from 0 and 1, which are the saturated phases and have outputs of their own.
inline constexpr double min_wet_quality = 1e-12;

/// The onset's infinite slope magnifies the error of its distance. So the source answers where that distance is below
/// this times the amplitude squared, and fades out up to twice as far. Beyond, the conductivity's relative error is at
/// most the distance's over twice the root of this. A smaller value narrows the band, and costs tiles.
inline constexpr double onset_band = 4e-4;

/// Puts the enhancement into ln_conductivity, and sets source_weight.
void add_onset(Slots& slots, double exponent) noexcept;

/// And then takes that weight of the source's conductivity.
inline void blend_with_source(Slots& slots, const Slots& of_source) noexcept {
    double& value = slots[transport_slot::ln_conductivity];
    value +=
        std::exchange(slots[transport_slot::source_weight], 0) * (of_source[transport_slot::ln_conductivity] - value);
}

inline constexpr Transport transport_properties[] = {Transport::viscosity, Transport::conductivity};

/// The source's own values of the slots in `wanted`, for a single phase's group other than the state. A slot is NaN
/// where it has no value.
Slots source_slots(const Source& source, Group group, unsigned wanted, const Point& point);

inline Slots encode_derivatives(const Point& point) noexcept {
    // cp = cv + excess / dp_drho, rearranged so that 1 / cp is finite at the critical point.
    const double excess = point.T * point.dp_dT * point.dp_dT / (point.rho * point.rho);
    return {point.dp_drho / (point.cv * point.dp_drho + excess), point.cv, point.gradient(Var::U).drho,
            point.gradient(Var::H).drho};
}

}  // namespace CoolProp::sbtl::detail
