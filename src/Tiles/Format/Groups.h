// What tiles hold. A tile has a surface for each of four slots, and each group of slots has tiles of its own.
#pragma once
#include <array>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

enum class Group { state, derivatives, transport };
inline constexpr int group_count = 3;

constexpr const char* name_of(Group group) noexcept {
    constexpr const char* names[group_count] = {"state", "derivatives", "transport"};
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
    s_or_other,  ///< s; from (p, s) it is h, and from (h, s) ln v
    w,
    /// In the dome, for a pair without the pressure: a guess at ln(p / pc).
    ln_p_guess = 0
};
}

namespace derivative_slot {
enum : int {
    inverse_cp,  ///< which passes smoothly through the peak of cp
    cv,
    dp_dT_per_rho,  ///< at constant density
    dp_drho         ///< at constant temperature
};
}

namespace transport_slot {
enum : int { ln_viscosity, ln_conductivity };
constexpr int of(Transport property) noexcept {
    return property == Transport::viscosity ? ln_viscosity : ln_conductivity;
}
}  // namespace transport_slot

inline constexpr Transport transport_properties[] = {Transport::viscosity, Transport::conductivity};

inline Slots encode_derivatives(const Point& point) noexcept {
    // cp = cv + excess / dp_drho, rearranged so that 1 / cp is finite at the critical point.
    const double excess = point.T * point.dp_dT * point.dp_dT / (point.rho * point.rho);
    return {point.dp_drho / (point.cv * point.dp_drho + excess), point.cv, point.dp_dT / point.rho, point.dp_drho};
}

}  // namespace CoolProp::sbtl::detail
