#include "Tiles/Build/Atlas/AtlasBuilder.h"

#include <map>

#include "Tiles/Build/Atlas/Arcs.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Where the source's equations do not quite meet, edges end a little apart and leave gaps. Those lie in strips of x
/// narrower than this, which are tabulated only if every probe agrees. From 0 to 0.1 it changed no error of IF97 from
/// (rho, u) and (h, s), since the tiles' checks catch a wrong guess.
constexpr double narrow = 2e-3;
/// Where in an area's unit square the source is asked what lies there. The outermost keep clear of the curves' error. A
/// wrong answer is caught by the tiles' checks, and costs only speed.
constexpr double probes_in_xi[] = {0.1, 0.5, 0.9}, probes_in_eta[] = {0.02, 0.3, 0.5, 0.7, 0.98};
/// An area is the whole dome if eta is Q to within this, which is ten times the curves' default error.
constexpr double max_quality_mismatch = 1e-7;
/// The band at each end of a region that is left to the source is wider than the distance between two breaks that count
/// as one. On a square-root axis it also covers this error in the logarithm of an input.
constexpr double end_band = 2 * break_resolution, logarithm_error = 1e-11;
/// A region's area is summed in at least this many steps.
constexpr int area_steps = 64;
/// The tables of (p, Q) and (Q, T) end at this share of the critical p or T, where all lines of constant Q meet.
constexpr double quality_reach = 0.999;

struct Area {
    double x_low, x_high;
    const Arc *lower, *upper;
    RegionKind kind;
};

/// The arcs that cross a strip, from the bottom up. Of two that coincide, one is kept.
std::vector<const Arc*> arcs_across(const std::vector<Arc>& arcs, double low, double high, double slack) {
    const double middle = 0.5 * (low + high);
    std::vector<const Arc*> stack;
    for (const Arc& arc : arcs) {
        if (arc.x_low > middle || arc.x_high < middle) continue;
        const auto coincides = [&](const Arc* other) {
            return std::all_of(std::begin(probes_in_xi), std::end(probes_in_xi), [&](double xi) {
                const double x = low + xi * (high - low);
                return std::abs(arc.curve->eval(x) - other->curve->eval(x)) <= slack;
            });
        };
        if (std::none_of(stack.begin(), stack.end(), coincides)) stack.push_back(&arc);
    }
    std::stable_sort(stack.begin(), stack.end(),
                     [=](const Arc* a, const Arc* b) { return a->curve->eval(middle) < b->curve->eval(middle); });
    return stack;
}

class Classifier {
  public:
    Classifier(const SaturationTable& saturation, const Layout& layout, const TableRange& range)
        : source_(saturation.source()),
          layout_(layout),
          range_(range),
          dome_(saturation, range),
          borders_(source_.borders()) {}

    [[nodiscard]] RegionKind of(const Area& area) const {
        std::map<std::pair<RegionKind::Kind, int>, int> votes;
        int dense = 0;
        for (const double xi : probes_in_xi) {
            const double x = area.x_low + xi * (area.x_high - area.x_low);
            for (const double eta : probes_in_eta) {
                const RegionKind kind =
                    at(x, (1 - eta) * area.lower->curve->eval(x) + eta * area.upper->curve->eval(x), eta);
                ++votes[{kind.kind, kind.branch}];
                dense += kind.dense;
            }
        }
        if (votes.size() > 1 && area.x_high - area.x_low < narrow) return {};
        const auto winner = std::max_element(votes.begin(), votes.end(),
                                             [](const auto& a, const auto& b) { return a.second < b.second; });
        return {winner->first.first, winner->first.second, 2 * dense > winner->second ? 1 : 0};
    }

  private:
    /// A source may answer there, but no table covers it.
    [[nodiscard]] bool beyond_cold_border(const Point& point) const {
        return std::any_of(borders_.begin(), borders_.end(), [&](const Border& border) {
            return border.kind == Border::Kind::coldest && point.p > border.p_low && point.p <= border.p_high &&
                   point.T < border.T_of_p(point.p);
        });
    }

    [[nodiscard]] RegionKind at(double x, double y, double eta) const {
        State state;
        if (layout_.flash(source_, layout_.target(x, y), state) != Status::ok) return {};
        const Point& point = state.point;
        if (state.two_phase() && layout_.glide == nullptr) {
            // Where a lookup takes eta for Q, the area must be the whole dome.
            const bool whole = quality_is_eta(layout_.pair) ? std::abs(state.Q - eta) < max_quality_mismatch
                                                            : layout_.pair != Pair::PT;
            const bool tabulated = whole && point.p >= dome_.low && point.p <= dome_.high;
            return {tabulated ? RegionKind::dome : RegionKind::untabulated};
        }
        if (point.p < range_.p_low || point.p > range_.p_high || point.T < range_.T_low || point.T > range_.T_high ||
            beyond_cold_border(point))
            return {};
        if (state.two_phase()) return {RegionKind::wet};
        return {RegionKind::fluid, point.branch, point.rho > source_.constants().rho_critical ? 1 : 0};
    }

    const Source& source_;
    const Layout& layout_;
    TableRange range_;
    DomeRange dome_;
    std::vector<Border> borders_;
};

/// Of the single phases and wet states that `atlas` does not answer, in (x, y).
double area_left_out(const Regions& regions, const Atlas& atlas) {
    double area = 0;
    for (std::size_t number = 1; number < regions.kinds.size(); ++number) {
        if (regions.kinds[number].kind == RegionKind::dome) continue;
        const region::Region& region = regions.atlas.region(number - 1);
        // The atlas answers a region in the whole of a cell or in none of it.
        const std::vector<double>& starts = atlas.curves.starts();
        const auto [first, last] = atlas.curves.cells_between(region.box().a_lo, region.box().a_hi);
        std::vector<double> cuts(starts.begin() + first, starts.begin() + last);
        for (double& x : cuts) x = std::max(x, region.box().a_lo);
        for (int i = 0; i <= area_steps; ++i) cuts.push_back(region.axis().inverse(1.0 * i / area_steps));
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const double x = 0.5 * (cuts[i - 1] + cuts[i]);
            if (!atlas.y_at(static_cast<unsigned>(number), x, 0))
                area += (cuts[i] - cuts[i - 1]) * std::abs(region.upper()->eval(x) - region.lower()->eval(x));
        }
    }
    return area;
}

/// For a pair with Q: all from 0 to 1, as far as each Q has one state.
Regions quality_region(const FluidConstants& fluid, const Layout& layout, const TableRange& range) {
    const bool by_p = layout.primary == Var::P;
    const double low = by_p ? std::max(range.p_low, fluid.p_sat_min) : std::max(range.T_low, fluid.T_min);
    const double high = by_p ? std::min(range.p_high, quality_reach * fluid.p_sat_max)
                             : std::min(range.T_high, quality_reach * fluid.T_critical);
    const double x_low = layout.x_axis.warp(low), x_high = layout.x_axis.warp(high);
    Regions regions;
    regions.kinds.emplace_back();
    if (x_high - x_low < min_region_width) return regions;
    regions.atlas.add({{region::AxisScale::LINEAR, x_low, x_high},
                       std::make_shared<region::ConstantCurve>(0),
                       std::make_shared<region::ConstantCurve>(1)});
    regions.kinds.push_back({RegionKind::wet});
    return regions;
}

}  // namespace

Atlas compile_atlas(const Regions& regions, const Layout& layout) {
    const bool rooted = layout.x_axis.scale() == region::AxisScale::ROOT_LOG;
    const auto margin = [rooted](double x) {
        return end_band + (rooted ? std::sqrt(x * x + logarithm_error) - std::abs(x) : 0);
    };
    bool complete = true;
    Atlas atlas{Atlas::compile(regions.atlas, layout.curve_tolerance, margin, &complete), regions.kinds};
    atlas.complete = complete;
    atlas.kinds.resize(atlas.x_low.size());
    atlas.area_left_out = area_left_out(regions, atlas);
    return atlas;
}

Regions build_regions(const SaturationTable& saturation, const Layout& layout, const TableRange& range) {
    if (layout.has_quality()) return quality_region(saturation.source().constants(), layout, range);
    std::vector<Edge> edges = edges_of(saturation, range);
    if (const auto ridge = critical_isochore(saturation, range); ridge && layout.pair == Pair::PT)
        edges.push_back(*ridge);
    const Arcs arcs = arcs_of(edges, layout);
    const Classifier classifier(saturation, layout, range);
    std::vector<Area> areas;
    for (std::size_t i = 1; i < arcs.breaks.size(); ++i) {
        const double low = arcs.breaks[i - 1], high = arcs.breaks[i];
        const std::vector<const Arc*> stack = arcs_across(arcs.arcs, low, high, layout.curve_tolerance);
        for (std::size_t j = 1; j < stack.size(); ++j) {
            Area area{low, high, stack[j - 1], stack[j], {}};
            area.kind = classifier.of(area);
            if (area.kind.kind == RegionKind::untabulated) continue;
            const auto continued = std::find_if(areas.begin(), areas.end(), [&](const Area& left) {
                return left.x_high == low && left.lower == area.lower && left.upper == area.upper &&
                       left.kind.kind == area.kind.kind && left.kind.branch == area.kind.branch;
            });
            if (continued == areas.end()) {
                areas.push_back(area);
            } else {
                continued->x_high = high;
            }
        }
    }

    Regions regions;
    regions.kinds.emplace_back();
    for (const Area& area : areas) {
        if (area.x_high - area.x_low < min_region_width) continue;
        regions.atlas.add({{region::AxisScale::LINEAR, area.x_low, area.x_high}, area.lower->curve, area.upper->curve});
        regions.kinds.push_back(area.kind);
    }
    return regions;
}

}  // namespace CoolProp::sbtl::detail
