#include "Tiles/Format/Layout.h"

#include <algorithm>

#include "Tiles/Format/Decode.h"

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

/// Beside a bubble line the density is far more sensitive to y than any single phase's is, so with a Glide the curves
/// are finer by this factor, as far as they can be. Wet tiles then answer up to that line where the liquid is some
/// thousand times as dense as its vapour: down to about half a bar for a refrigerant. It costs cells of the atlas.
constexpr double glide_curve_share = 0.02;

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

region::AxisTransform axis_of(const SaturationTable& saturation, Pair pair, Var var, bool primary) {
    const FluidConstants& fluid = saturation.source().constants();
    // The lines of constant Q all end in the critical point, but the envelope of a mixture reaches beyond that.
    const DomeTop top =
        has_input(pair, Var::Q) ? DomeTop{fluid.p_critical, fluid.rho_critical, fluid.T_critical} : saturation.top();
    // In the order of Var.
    const double energy = fluid.R * fluid.T_critical;
    const double pivots[] = {top.T, top.p, fluid.rho_critical, energy, fluid.R, energy, 1};
    return warp_about(scale_of(var, primary), pivots[static_cast<int>(var)]);
}

}  // namespace

const char* name_of(Pair pair) noexcept {
    constexpr const char* names[tabulated_pairs.size()] = {
        "HmassP_INPUTS",     "PT_INPUTS",     "PSmass_INPUTS", "DmassT_INPUTS",     "DmassUmass_INPUTS",
        "HmassSmass_INPUTS", "DmassP_INPUTS", "PUmass_INPUTS", "DmassHmass_INPUTS", "DmassSmass_INPUTS"};
    return pair == Pair::PQ ? "PQ_INPUTS" : pair == Pair::QT ? "QT_INPUTS" : names[table_index(pair)];
}

Layout::Layout(const SaturationTable& saturation, Pair pair, double tolerance, bool serves_all_pairs)
    : pair(pair),
      primary(primary_of(pair)),
      secondary(secondary_of(pair)),
      glide(saturation.glide()),
      swapped(vars_of(pair).first != primary),
      x_axis(axis_of(saturation, pair, primary, true)),
      y_axis(axis_of(saturation, pair, secondary, false)),
      tolerance(tolerance),
      // No finer than saturation_snap, so that the guard beside a curve holds every state that the source snaps to it.
      curve_tolerance(
          std::max(curve_share(saturation.source().constants(), pair) * (glide != nullptr ? glide_curve_share : 1) *
                       std::min(tolerance, coarsest_curve_tolerance),
                   saturation_snap)),
      serves_all_pairs(serves_all_pairs),
      fluid_(saturation.source().constants()) {}

Slots Layout::encode_bulk(const Point& point) const {
    Slots slots{};
    slots[state_slot::T_or_h] = T_is_input() ? point.h : point.T;
    slots[state_slot::pv] = pair == Pair::DP ? point.h : point.p / point.rho;
    slots[state_slot::s_or_other] = pair == Pair::HS          ? -std::log(point.rho)
                                    : has_input(pair, Var::S) ? point.h
                                                              : point.s;
    return slots;
}

Slots Layout::encode_state(const Point& point) const {
    Slots slots = encode_bulk(point);
    slots[state_slot::w] = point.w();
    return slots;
}

Slots encode_wet_only(const Glide& glide, Group group, const WetState& wet) {
    if (group == Group::mass_quality) return {wet.Q_mass};
    if (group == Group::surface_tension) return {glide.tension_at(wet)};
    const CoolProp::detail::DomeSlopes x = glide.slopes_at(wet);
    const double p = wet.state.point.p;
    return {x.ds_dp * p, x.ds_dv / p, x.dT_dp * p, x.dT_dv / p};
}

Slots Layout::encode_wet(Group group, const WetState& wet) const {
    if (is_wet_only(group)) return encode_wet_only(*glide, group, wet);
    const Point& bulk = wet.state.point;
    Slots slots = encode_bulk(bulk);
    slots[state_slot::Q] = pair == Pair::PQ   ? bulk.h
                           : pair == Pair::QT ? std::log(bulk.p / fluid_.p_critical)
                                              : wet.state.Q;
    return slots;
}

BasicState Layout::decode_wet(double a, double b, const Slots& slots) const noexcept {
    if (!has_quality()) {
        BasicState state = basic_state_from(pair, a, b, slots);
        make_wet(state);
        return state;
    }
    using namespace state_slot;
    if (pair == Pair::PQ)
        return {slots[T_or_h], a, a / slots[pv], slots[h_or_ln_p], slots[s_or_other], b, not_a_number};
    const double p = fluid_.p_critical * std::exp(slots[h_or_ln_p]);
    return {a, p, p / slots[pv], slots[T_or_h], slots[s_or_other], b, not_a_number};
}

const char* Layout::slot_name(Group group, int slot) const noexcept {
    const char* const s_or_other = pair == Pair::HS ? "rho" : has_input(pair, Var::S) ? "h" : "s";
    const char* const pv = pair == Pair::DP ? "h" : primary == Var::P || has_quality() ? "rho" : "p";
    const char* const last = pair == Pair::PQ ? "h" : pair == Pair::QT ? "p" : "w";
    const char* const names[group_count][slot_count] = {
        {T_is_input() ? "h" : "T", pv, s_or_other, last},
        {"cp", "cv", "dp_dT", "dh_drho"},
        {fluid_.has_viscosity ? "viscosity" : nullptr, fluid_.has_conductivity ? "conductivity" : nullptr, nullptr,
         nullptr},
        {"fundamental_derivative", nullptr, nullptr, nullptr},
        {"ds_dp", "ds_dv", "dT_dp", "dT_dv"},
        {"Qmass", nullptr, nullptr, nullptr},
        {"surface_tension", nullptr, nullptr, nullptr}};
    return names[static_cast<int>(group)][slot];
}

}  // namespace CoolProp::sbtl::detail
