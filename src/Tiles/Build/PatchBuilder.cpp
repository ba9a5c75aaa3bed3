#include "Tiles/Build/PatchBuilder.h"

#include "Numerics/Roots.h"
#include "Tiles/Build/PatchCalibration.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::max_magnitude;

/// The extremes of x and y lie at or near the box's corners, so more points would hardly move the image.
constexpr int points_per_side = 32;
/// The saturation table's error, by which a saturated phase on the box's side may seem to lie outside it.
constexpr double rounding = 1e-12;

using Perimeter = std::vector<std::pair<double, double>>;

/// The box's perimeter in (x, y), with both saturated phases where the saturation line crosses it.
Perimeter perimeter_of(const region::PatchBox& m, const SaturationTable& saturation, const Layout& layout) {
    const Source& source = saturation.source();
    const FluidConstants& fluid = source.constants();
    Perimeter points;
    const auto include = [&](const Point& point) {
        points.emplace_back(layout.x_axis.warp(point[layout.primary]), layout.y_axis.warp(point[layout.secondary]));
    };
    const auto include_at = [&](double T, double p) {
        T = std::clamp(T * fluid.T_critical, fluid.T_min, fluid.T_max);
        p = std::min(p * fluid.p_critical, fluid.p_max);
        if (State state; source.flash(Pair::PT, p, T, Phase::not_imposed, state, nullptr) == Status::ok)
            include(state.point);
    };
    for (int i = 0; i <= points_per_side; ++i) {
        const double T = m.T_lo + (m.T_hi - m.T_lo) * i / points_per_side,
                     p = m.p_lo + (m.p_hi - m.p_lo) * i / points_per_side;
        include_at(T, m.p_lo);
        include_at(T, m.p_hi);
        include_at(m.T_lo, p);
        include_at(m.T_hi, p);
    }
    const region::PatchBox closed{m.T_lo - rounding, m.T_hi + rounding, m.p_lo - rounding, m.p_hi + rounding};
    for (const bool by_p : {true, false}) {
        Saturation ends;
        if (!(by_p ? saturation.at_p(m.p_lo * fluid.p_critical, ends)
                   : saturation.at_T(m.T_lo * fluid.T_critical, ends)))
            continue;
        for (const Point& end : {ends.liquid, ends.vapour}) {
            if (closed.contains(end.T / fluid.T_critical, end.p / fluid.p_critical)) include(end);
        }
    }
    return points;
}

ShearedBox envelope_of(const Perimeter& points, double shear) {
    region::Box box{max_magnitude, -max_magnitude, max_magnitude, -max_magnitude};
    for (const auto& [x, y] : points) {
        const double sheared = y - shear * x;
        box = {std::min(box.a_lo, x), std::max(box.a_hi, x), std::min(box.b_lo, sheared), std::max(box.b_hi, sheared)};
    }
    return {box, shear};
}

/// Where neither p nor T is an input, a box in (T, p) becomes a thin band along the slanting critical isobar.
double flattest_shear(const Perimeter& points) {
    const auto height = [&](double shear) {  // which is convex, and so has one minimum
        const region::Box box = envelope_of(points, shear).box;
        return box.b_hi - box.b_lo;
    };
    return CoolProp::detail::find_minimum(height, -ShearedBox::max_shear, ShearedBox::max_shear);
}

}  // namespace

CriticalPatch make_patch(const SaturationTable& saturation, const Layout& layout, const TableOptions& options,
                         const Atlas& atlas, const Surfaces& state) {
    const bool calibrate = options.patch_mode == TableOptions::PatchMode::automatic && !options.patch_box;
    // A mixture's single phase is regular at its critical point, and the wet tiles that fail there need no box.
    if (layout.has_quality() || (calibrate && layout.glide != nullptr)) return {};
    const region::PatchBox box = calibrate ? calibrated_box(saturation.source(), layout, options, atlas, state)
                                           : options.patch_box.value_or(region::PatchBox{});
    const Perimeter points = perimeter_of(box, saturation, layout);
    const bool slants = layout.primary != Var::P && layout.primary != Var::T;
    return {box, envelope_of(points, slants ? flattest_shear(points) : 0)};
}

}  // namespace CoolProp::sbtl::detail
