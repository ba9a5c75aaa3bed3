#include "Tiles/Format/CriticalPatch.h"

#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {
namespace {

constexpr double rim = 0.01;

/// -widest to widest, ever denser toward 0.
std::vector<double> offsets(double closest, double widest, int count) {
    std::vector<double> values{0};
    for (int i = 0; i < count; ++i) {
        const double value = closest * std::pow(widest / closest, i / (count - 1.0));
        values.insert(values.end(), {-value, value});
    }
    return values;
}

/// The states in the default box at which the surfaces miss their tolerance, as (T / Tc, p / pc). Probes are laid out
/// in (T, rho), where the ridge of the heat capacity is wide; in (T, p) it would slip between them.
std::vector<std::pair<double, double>> misses(const Source& source, const Layout& layout, const TableOptions& options,
                                              const CriticalPatch::Surface& surface) {
    const FluidConstants& fluid = source.constants();
    const double allowed = options.patch_tolerance.value_or(layout.tolerance()) / layout.tolerance();
    const std::string& metric = options.patch_metric;
    std::vector<std::pair<double, double>> found;
    for (const double dT : offsets(1e-6, 0.05, 22)) {
        for (const double ln_rho : offsets(0.01, 1, 12)) {
            State state;
            const Status status = source.flash(Pair::DT, fluid.rho_critical * std::exp(ln_rho),
                                               fluid.T_critical * (1 + dT), Phase::not_imposed, state, nullptr);
            const Point& point = state.point;
            const std::pair at{point.T / fluid.T_critical, point.p / fluid.p_critical};
            Slots slots;
            if (status != Status::ok || state.two_phase() || !point.stable() ||
                !region::PatchBox{}.contains(at.first, at.second) || !surface(point, slots)) {
                continue;
            }
            double error = 0;
            if (metric.empty()) {
                const Slots truth = layout.encode(point), tolerance = layout.tolerances(Group::state, point);
                // Not w, whose kink along the critical isochore is too long for a box; failed tiles follow it.
                for (int slot = 0; slot < 3; ++slot)
                    error = std::max(error, std::abs(slots[slot] - truth[slot]) / tolerance[slot]);
            } else {
                const BasicState core = layout.decode(point[layout.primary], point[layout.secondary], slots);
                error = std::abs(metric == "D"   ? core.rho / point.rho - 1
                                 : metric == "A" ? core.w / point.w() - 1
                                                 : (core.h - point.h) / (fluid.R * fluid.T_critical)) /
                        layout.tolerance();
            }
            if (!(error <= allowed)) found.push_back(at);
        }
    }
    return found;
}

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
    constexpr int steps = 32;
    for (int i = 0; i <= steps; ++i) {
        const double T = m.T_lo + (m.T_hi - m.T_lo) * i / steps, p = m.p_lo + (m.p_hi - m.p_lo) * i / steps;
        include_at(T, m.p_lo);
        include_at(T, m.p_hi);
        include_at(m.T_lo, p);
        include_at(m.T_hi, p);
    }
    const region::PatchBox closed{m.T_lo - 1e-12, m.T_hi + 1e-12, m.p_lo - 1e-12, m.p_hi + 1e-12};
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
    region::Box box{1e9, -1e9, 1e9, -1e9};
    for (const auto& [x, y] : points) {
        const double sheared = y - shear * x;
        box = {std::min(box.a_lo, x), std::max(box.a_hi, x), std::min(box.b_lo, sheared), std::max(box.b_hi, sheared)};
    }
    return {box, shear};
}

/// Where neither p nor T is an input, a box in (T, p) becomes a thin band along the slanting critical isobar.
double flattest_shear(const Perimeter& points) {
    const auto height = [&](double shear) {
        const region::Box box = envelope_of(points, shear).box;
        return box.b_hi - box.b_lo;
    };
    double low = -10, high = 10;  // the height is convex in the shear
    while (high - low > 1e-7) {
        const double third = (high - low) / 3;
        if (height(low + third) < height(high - third)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return low;
}

}  // namespace

Record CriticalPatch::build(const SaturationTable& saturation, const Layout& layout, const TableOptions& options,
                            const Surface& surface) {
    region::PatchBox m = options.patch_box.value_or(region::PatchBox{});
    if (options.patch_mode == TableOptions::PatchMode::automatic && !options.patch_box) {
        const auto missed = misses(saturation.source(), layout, options, surface);
        m = region::calibrate_patch(m, [&](const region::PatchBox& box) {
            return std::all_of(missed.begin(), missed.end(),
                               [&](const auto& at) { return box.contains(at.first, at.second); });
        });
    }
    const Perimeter points = perimeter_of(m, saturation, layout);
    const bool slants = layout.primary != Var::P && layout.primary != Var::T;
    const auto [box, shear] = envelope_of(points, slants ? flattest_shear(points) : 0);
    Record record;
    record.put("multipliers", std::vector{m.T_lo, m.T_hi, m.p_lo, m.p_hi});
    record.put("box", std::vector{box.a_lo, box.a_hi, box.b_lo, box.b_hi, shear});
    return record;
}

CriticalPatch CriticalPatch::from(const Record& record) {
    const auto m = record.get<std::vector<double>>("multipliers"), box = record.get<std::vector<double>>("box");
    require_sound(m.size() == 4 && box.size() == 5 && std::islessequal(std::abs(box[4]), 10.0),
                  "the patch is malformed");
    return {{m[0], m[1], m[2], m[3]}, {{box[0], box[1], box[2], box[3]}, box[4]}};
}

ShearedBox CriticalPatch::with_rim() const noexcept {
    const region::Box& box = image.box;
    const double dx = rim * (box.a_hi - box.a_lo), dy = rim * (box.b_hi - box.b_lo);
    return {{box.a_lo - dx, box.a_hi + dx, box.b_lo - dy, box.b_hi + dy}, image.shear};
}

double CriticalPatch::weight(double x, double y) const noexcept {
    if (image.contains(x, y)) return 1;
    if (!with_rim().contains(x, y)) return 0;
    const auto along = [](double at, double low, double high) {
        return high > low ? smooth_step(1 - std::max(low - at, at - high) / (rim * (high - low))) : 0;
    };
    const auto& [box, shear] = image;
    return along(x, box.a_lo, box.a_hi) * along(y - shear * x, box.b_lo, box.b_hi);
}

}  // namespace CoolProp::sbtl::detail
