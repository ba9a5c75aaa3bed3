#include "Tiles/Format/Layout.h"

#include <algorithm>

#include "Support/Text/Text.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::AxisScale;
using region::AxisTransform;

/// Only the warp of these axes is used, so their range is nominal.
AxisTransform axis_of(const FluidConstants& fluid, Var var, bool primary) {
    const auto axis = [](AxisScale scale, double pivot) { return AxisTransform(scale, pivot, 2 * pivot, pivot); };
    switch (var) {
        case Var::P:
            return axis(AxisScale::ROOT_LOG, fluid.p_critical);
        case Var::T:
            return axis(primary ? AxisScale::ROOT_LOG : AxisScale::LINEAR, fluid.T_critical);
        case Var::D:
            return axis(AxisScale::LOG, fluid.rho_critical);
        case Var::S:
            return axis(AxisScale::LINEAR, fluid.R);
        default:
            return axis(AxisScale::LINEAR, fluid.R * fluid.T_critical);
    }
}

/// A curve's error moves the lookup, so it is held to a hundredth of the change in y that the most sensitive output
/// allows.
double curve_share(const FluidConstants& fluid, Pair pair) {
    switch (pair) {
        case Pair::HP:
            return 1e-2;
        case Pair::PS:  // dh = T ds
            return 1e-2 * std::min(1.0, 5 * fluid.T_critical / fluid.T_max);
        case Pair::PT:  // ds = cp dT / T, where cp may be 100 R
            return 5e-4;
        case Pair::DT:  // a liquid's pressure is allowed what 1e-8 of its density gives
            return 3e-4;
        default:
            return 2e-3;
    }
}

}  // namespace

const char* name_of(Group group) noexcept {
    constexpr const char* names[] = {"state", "derivatives", "transport"};
    return names[static_cast<int>(group)];
}

const char* name_of(Pair pair) noexcept {
    constexpr const char* names[] = {"HmassP_INPUTS", "PT_INPUTS",         "PSmass_INPUTS",
                                     "DmassT_INPUTS", "DmassUmass_INPUTS", "HmassSmass_INPUTS"};
    const int index = table_index(pair);
    return index < 0 ? "PQ_INPUTS" : names[index];
}

AxisTransform saturation_axis(const FluidConstants& fluid) { return axis_of(fluid, Var::P, true); }

TableRange::TableRange(const FluidConstants& fluid, const TableOptions& options)
    : p_low(options.p_min.value_or(fluid.p_table_min)),
      p_high(std::min(options.p_max.value_or(fluid.p_max), fluid.p_max)),
      T_low(options.T_min.value_or(0)),
      T_high(std::min(options.T_max.value_or(fluid.T_max), fluid.T_max)) {
    if (p_low >= p_high || std::max(T_low, fluid.T_min) >= T_high) {
        throw ValueError(CoolProp::detail::text(
            "{}: the options pmin, pmax, Tmin and Tmax leave p in [{}, {}] Pa and T in [{}, {}] K, which is empty. The "
            "source reaches {} Pa, and from {} to {} K.",
            fluid.name, p_low, p_high, std::max(T_low, fluid.T_min), T_high, fluid.p_max, fluid.T_min, fluid.T_max));
    }
}

Layout::Layout(const FluidConstants& fluid, Pair pair, double tolerance)
    : pair(pair),
      primary(pair == Pair::DT   ? Var::T
              : pair == Pair::DU ? Var::D
              : pair == Pair::HS ? Var::S
                                 : Var::P),
      secondary(vars_of(pair).first == primary ? vars_of(pair).second : vars_of(pair).first),
      swapped(vars_of(pair).first != primary),
      x_axis(axis_of(fluid, primary, true)),
      y_axis(axis_of(fluid, secondary, false)),
      // No finer than the snap, so that the guard beside a curve holds every state that snaps to it.
      curve_tolerance(std::max(curve_share(fluid, pair) * std::min(tolerance, 1e-5), saturation_snap)),
      tolerance_(tolerance),
      R_(fluid.R),
      energy_(fluid.R * fluid.T_critical),
      // Half of the IAPWS G13-15 limits; its others are looser than ours.
      loose_((fluid.iapws_g13_limits ? 5 : 10) * tolerance),
      has_viscosity_(fluid.has_viscosity),
      has_conductivity_(fluid.has_conductivity) {}

Slots encode_group(Group group, unsigned wanted, const Source& source, const Point& point) {
    if (group == Group::transport) {
        return {(wanted & 1) != 0 ? std::log(source.viscosity(point)) : 0,
                (wanted & 2) != 0 ? std::log(source.conductivity(point)) : 0, 0, 0};
    }
    const double excess = point.T * point.dp_dT * point.dp_dT / (point.rho * point.rho);
    return {point.dp_drho / (point.cv * point.dp_drho + excess), point.cv, point.dp_dT / point.rho, point.dp_drho};
}

Slots Layout::encode(const Point& point) const {
    const bool T_given = primary == Var::T || secondary == Var::T;
    return {T_given ? point.h : point.T, point.p / point.rho,
            pair == Pair::PS   ? point.h
            : pair == Pair::HS ? -std::log(point.rho)
                               : point.s,
            point.w()};
}

Slots Layout::tolerances(Group group, const Point& point) const noexcept {
    const double t = tolerance_;
    if (group == Group::transport) return {loose_, 10 * t, 1, 1};
    if (group == Group::derivatives) {
        return {10 * t / point.cp(), 10 * t * point.cv, 20 * t * std::max(std::abs(point.dp_dT) / point.rho, R_),
                20 * t * point.dp_drho};
    }
    const double pv = std::abs(point.p) / point.rho, w = point.w(), pressure_scale = std::max(pv, 0.01 * w * w);
    // Where both h and p v are tabulated, they share the tolerance of u = h - p v.
    const double pv_share = std::min(pv, 0.5 * energy_), h_share = energy_ - pv_share;
    switch (pair) {
        case Pair::HP:
            return {t * point.T, t * std::min(pv, energy_), t * R_, loose_ * w};
        case Pair::PT:
            return {t * h_share, t * pv_share, t * R_, loose_ * w};
        case Pair::PS:
            return {t * point.T, t * pv_share, t * h_share, loose_ * w};
        case Pair::DT:
            return {t * 0.5 * energy_, t * std::min(pressure_scale, 0.5 * energy_), t * R_, loose_ * w};
        case Pair::DU:
            return {t * point.T, t * std::min(pressure_scale, energy_), t * R_, loose_ * w};
        default:  // p is the quotient of two slots
            return {t * point.T, t * std::min(pressure_scale - 0.5 * pv, energy_), 0.5 * t, loose_ * w};
    }
}

const char* Layout::slot_name(Group group, int slot) const noexcept {
    const bool T_given = primary == Var::T || secondary == Var::T;
    const char* const third = pair == Pair::PS ? "h" : pair == Pair::HS ? "rho" : "s";
    const char* const names[group_count][4] = {
        {T_given ? "h" : "T", primary == Var::P ? "rho" : "p", third, "w"},
        {"cp", "cv", "dp_dT", "dp_drho"},
        {has_viscosity_ ? "viscosity" : nullptr, has_conductivity_ ? "conductivity" : nullptr, nullptr, nullptr}};
    return names[static_cast<int>(group)][slot];
}

}  // namespace CoolProp::sbtl::detail
