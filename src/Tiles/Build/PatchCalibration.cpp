#include "Tiles/Build/PatchCalibration.h"

#include "Tiles/Build/ErrorBudget.h"
#include "Tiles/Format/Decode.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Offsets on both sides of the critical point, in geometric steps.
struct Offsets {
    double closest, widest;
    int count;
};
// Probes are laid out in (T, rho), where the ridge of the heat capacity is wide; in (T, p) it would slip between them.
// They reach from the smallest box that calibrate_patch gives to beyond the default one, in steps of 1.7 in T / Tc - 1
// and 1.5 in ln(rho / rho_c). Finer steps would cost build time, and only place the box's sides more finely.
constexpr Offsets T_offsets{1e-6, 0.05, 22}, ln_rho_offsets{0.01, 1, 12};

std::vector<double> values_of(const Offsets& offsets) {
    std::vector<double> values{0};
    for (int i = 0; i < offsets.count; ++i) {
        const double value = offsets.closest * std::pow(offsets.widest / offsets.closest, i / (offsets.count - 1.0));
        values.insert(values.end(), {-value, value});
    }
    return values;
}

/// The error of `slots` at a state, in the table's tolerances.
double error_of(const Slots& slots, const Point& point, const FluidConstants& fluid, const Layout& layout,
                TableOptions::PatchMetric metric) {
    using Metric = TableOptions::PatchMetric;
    if (metric == Metric::all) {
        const Slots truth = layout.encode_state(point),
                    allowed = slot_tolerances(fluid, layout, Group::state, point, truth);
        double error = 0;
        // Not w, whose kink along the critical isochore is too long for a box; failed tiles follow it.
        for (const int slot : {state_slot::T_or_h, state_slot::pv, state_slot::s_or_other})
            error = std::max(error, std::abs(slots[slot] - truth[slot]) / allowed[slot]);
        return error;
    }
    const BasicState found = basic_state_from(layout.pair, point[layout.primary], point[layout.secondary], slots);
    const double relative = metric == Metric::density          ? found.rho / point.rho - 1
                            : metric == Metric::speed_of_sound ? found.w / point.w() - 1
                                                               : (found.h - point.h) / (fluid.R * fluid.T_critical);
    return std::abs(relative) / layout.tolerance;
}

}  // namespace

region::PatchBox calibrated_box(const Source& source, const Layout& layout, const TableOptions& options,
                                const Atlas& atlas, const Surfaces& state) {
    const FluidConstants& fluid = source.constants();
    const double allowed = options.patch_tolerance.value_or(layout.tolerance) / layout.tolerance;
    const auto surface_misses = [&](const Point& point) {
        double x = 0, y = 0;
        if (!layout.coordinates(point[layout.primary], point[layout.secondary], x, y)) return false;
        const Place place = atlas.locate(x, y);
        Slots slots;
        return atlas.is_fluid(place.region) && state.evaluate_unchecked(place, point.p, slots) &&
               !(error_of(slots, point, fluid, layout, options.patch_metric) <= allowed);
    };
    std::vector<std::pair<double, double>> misses;  // as (T / Tc, p / pc)
    for (const double dT : values_of(T_offsets)) {
        for (const double ln_rho : values_of(ln_rho_offsets)) {
            State probe;
            const Status status = source.flash(Pair::DT, fluid.rho_critical * std::exp(ln_rho),
                                               fluid.T_critical * (1 + dT), Phase::not_imposed, probe, nullptr);
            const double T = probe.point.T / fluid.T_critical, p = probe.point.p / fluid.p_critical;
            if (status == Status::ok && !probe.two_phase() && probe.point.stable() &&
                region::PatchBox{}.contains(T, p) && surface_misses(probe.point))
                misses.emplace_back(T, p);
        }
    }
    return region::calibrate_patch({}, [&](const region::PatchBox& box) {
        return std::all_of(misses.begin(), misses.end(),
                           [&](const auto& at) { return box.contains(at.first, at.second); });
    });
}

}  // namespace CoolProp::sbtl::detail
