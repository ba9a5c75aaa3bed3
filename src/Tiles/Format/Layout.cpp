#include "Tiles/Format/Layout.h"

#include <algorithm>

namespace CoolProp::sbtl::detail {
namespace {

// An error in a region's boundary moves every lookup in it. So it is held to about a hundredth of the change in y that
// the most sensitive output allows. These are shares of the tolerance. A tile's check sees that error, so too large a
// share costs tiles, and too small a one costs cells of the atlas.

/// y is h or u over R Tc, which has the tolerance itself.
constexpr double curve_share_hp = 1e-2;
/// In (p, s), dh = T ds, so the share shrinks for a fluid whose range passes this multiple of Tc.
constexpr double full_share_reach = 5;
/// y is T / Tc, and ds = cp dT / T. This is a hundredth where cp is 20 R, as in a heavy liquid.
constexpr double curve_share_pt = 5e-4;
/// y is ln rho, and a liquid's pressure is allowed what a hundredth of the tolerance in that gives. From (rho, p), a
/// liquid's entropy is about as sensitive.
constexpr double curve_share_dt = 3e-4;
/// For the rest. For IF97 and R407C from (rho, u) and (h, s), ten times this makes the tables a quarter larger, and a
/// tenth gains nothing.
constexpr double curve_share_other = 2e-3;

double curve_share(const FluidConstants& fluid, Pair pair) {
    switch (pair) {
        case Pair::HP:
        case Pair::PU:
            return curve_share_hp;
        case Pair::PS:
            return curve_share_hp * std::min(1.0, full_share_reach * fluid.T_critical / fluid.T_max);
        case Pair::PT:
            return curve_share_pt;
        case Pair::DT:
        case Pair::DP:
            return curve_share_dt;
        default:
            return curve_share_other;
    }
}

region::AxisTransform axis_of(const FluidConstants& fluid, Var var, bool primary) {
    // In the order of Var.
    const double energy = fluid.R * fluid.T_critical;
    const double pivots[] = {fluid.T_critical, fluid.p_critical, fluid.rho_critical, energy, fluid.R, energy};
    return warp_about(scale_of(var, primary), pivots[static_cast<int>(var)]);
}

}  // namespace

const char* name_of(Pair pair) noexcept {
    constexpr const char* names[tabulated_pairs.size()] = {
        "HmassP_INPUTS",     "PT_INPUTS",     "PSmass_INPUTS", "DmassT_INPUTS",     "DmassUmass_INPUTS",
        "HmassSmass_INPUTS", "DmassP_INPUTS", "PUmass_INPUTS", "DmassHmass_INPUTS", "DmassSmass_INPUTS"};
    return names[table_index(pair)];
}

Layout::Layout(const FluidConstants& fluid, Pair pair, double tolerance, bool serves_all_pairs)
    : pair(pair),
      primary(primary_of(pair)),
      secondary(secondary_of(pair)),
      swapped(vars_of(pair).first != primary),
      x_axis(axis_of(fluid, primary, true)),
      y_axis(axis_of(fluid, secondary, false)),
      tolerance(tolerance),
      // No finer than saturation_snap, so that the guard beside a curve holds every state that the source snaps to it.
      curve_tolerance(
          std::max(curve_share(fluid, pair) * std::min(tolerance, coarsest_curve_tolerance), saturation_snap)),
      serves_all_pairs(serves_all_pairs),
      has_viscosity_(fluid.has_viscosity),
      has_conductivity_(fluid.has_conductivity) {}

Slots Layout::encode_state(const Point& point) const {
    Slots slots;
    slots[state_slot::T_or_h] = T_is_input() ? point.h : point.T;
    slots[state_slot::pv] = pair == Pair::DP ? point.h : point.p / point.rho;
    slots[state_slot::s_or_other] = pair == Pair::HS          ? -std::log(point.rho)
                                    : has_input(pair, Var::S) ? point.h
                                                              : point.s;
    slots[state_slot::w] = point.w();
    return slots;
}

const char* Layout::slot_name(Group group, int slot) const noexcept {
    const char* const s_or_other = pair == Pair::HS ? "rho" : has_input(pair, Var::S) ? "h" : "s";
    const char* const pv = pair == Pair::DP ? "h" : primary == Var::P ? "rho" : "p";
    const char* const names[group_count][slot_count] = {
        {T_is_input() ? "h" : "T", pv, s_or_other, "w"},
        {"cp", "cv", "dp_dT", "dh_drho"},
        {has_viscosity_ ? "viscosity" : nullptr, has_conductivity_ ? "conductivity" : nullptr, nullptr, nullptr},
        {"fundamental_derivative", nullptr, nullptr, nullptr}};
    return names[static_cast<int>(group)][slot];
}

}  // namespace CoolProp::sbtl::detail
