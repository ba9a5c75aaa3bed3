#include "Tiles/Build/Atlas/Arcs.h"

#include "CoolProp/region/PiecewiseChebyshevCurve.h"
#include "Numerics/Roots.h"
#include "Support/Threads/Interrupt.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::find_root;
using CoolProp::detail::root_or_closest;

// A turn or a crossing that these surveys miss puts two phases into one region. The tiles' checks find that and leave
// them to the source, so too few samples cost speed and no accuracy.

/// Uniform steps along an edge. With 16, the tables of IF97 and R407C from (rho, u) and (h, s) were as large and as
/// accurate.
constexpr int survey_steps = 128;
/// The first and the last step are halved this often, since a turn is easily missed there.
constexpr int end_halvings = 6;
/// The steps in which two arcs are compared, crowded toward their ends.
constexpr int crossing_steps = 96;

/// The share of the curve tolerance that an arc's Chebyshev series may take. The atlas's cubics come on top.
constexpr double series_share = 0.3;
/// A point of an arc is found when the miss in x moves y by this share of that tolerance, which is well below the
/// hundredth that the series aims for. The miss need not be less than rounding, and may never be more than the last.
constexpr double root_share = 1e-4, x_rounding = 1e-15, max_x_miss = 1e-12;
/// On a square-root axis, an end this near to 0 is the critical point: the root turns saturation_snap into this.
constexpr double critical_x = 1e-5;

struct Sample {
    double t, x, y;
};

/// An edge in a layout's coordinates. x and y are NaN where the source has no state.
class Path {
  public:
    Path(const Edge& edge, const Layout& layout) : edge_(edge), layout_(layout) {}

    [[nodiscard]] bool x_is_t() const noexcept { return edge_.along_pressure && layout_.primary == Var::P; }

    [[nodiscard]] Sample at(double t) const {
        Point point;
        if (!edge_.at(t, point)) return {t, not_a_number, not_a_number};
        return {t, x_is_t() ? t : layout_.x_axis.warp(point[layout_.primary]),
                layout_.y_axis.warp(point[layout_.secondary])};
    }

    [[nodiscard]] std::vector<Sample> survey() const {
        std::vector<double> shares;
        for (int i = 0; i <= survey_steps; ++i) shares.push_back(1.0 * i / survey_steps);
        for (int i = 1; i <= end_halvings; ++i)
            shares.insert(shares.end(), {std::ldexp(1.0 / survey_steps, -i), 1 - std::ldexp(1.0 / survey_steps, -i)});
        std::sort(shares.begin(), shares.end());
        std::vector<Sample> samples;
        for (const double share : shares) {
            const Sample sample = at((1 - share) * edge_.t_low + share * edge_.t_high);
            if (std::isfinite(sample.x) && std::isfinite(sample.y)) samples.push_back(sample);
        }
        return samples;
    }

    /// The greatest sign * x between two values of t. `best` is the greatest among the samples there.
    [[nodiscard]] Sample turn(double low, double high, const Sample& best, double sign) const {
        const auto shortfall = [&](double t) {
            const double x = at(t).x;
            return std::isnan(x) ? std::abs(best.x) + 1 : sign * (best.x - x);
        };
        const Sample found = at(CoolProp::detail::find_minimum(shortfall, low, high));
        return sign * found.x > sign * best.x ? found : best;
    }

    /// @param run  samples with ascending x
    [[nodiscard]] double y_at(const std::vector<Sample>& run, double x) const {
        if (x_is_t()) return at(x).y;
        const auto above = std::lower_bound(run.begin() + 1, run.end() - 1, x,
                                            [](const Sample& s, double value) { return s.x < value; });
        const Sample &left = above[-1], &right = *above;
        Sample last = left;
        const double slope = std::abs(right.y - left.y) / (right.x - left.x);
        const double enough = std::clamp(root_share * layout_.curve_tolerance / (slope + 1), x_rounding, max_x_miss);
        const auto miss = [&](double t) {
            last = at(t);
            return std::abs(last.x - x) > enough ? last.x - x : 0.0;
        };
        // An x that rounding has put beyond the run gets its end.
        const double t = root_or_closest(std::cref(miss), left.t, right.t, left.x - x, right.x - x);
        return (t == last.t ? last : at(t)).y;
    }

  private:
    const Edge& edge_;
    const Layout& layout_;
};

/// Cuts the samples at each turn of x. Wiggles below the resolution of breaks are rounding, and no turn.
std::vector<std::vector<Sample>> monotone_runs(const Path& path, const std::vector<Sample>& samples) {
    std::vector<std::vector<Sample>> runs{{samples.front()}};
    double sign = 0;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        std::vector<Sample>& run = runs.back();
        const double change = samples[i].x - run.back().x;
        if (sign == 0 && std::abs(change) > break_resolution) sign = std::copysign(1.0, change);
        if (sign * change > 0) {
            run.push_back(samples[i]);
        } else if (sign * change < -break_resolution) {
            const Sample turn = path.turn(run[run.size() - 2].t, samples[i].t, run.back(), sign);
            if (run.back().t >= turn.t) run.pop_back();
            run.push_back(turn);
            runs.push_back({turn, samples[i]});
            sign = -sign;
        }
    }
    return runs;
}

void add_arcs(const Path& path, std::vector<Sample> run, const Layout& layout, Arcs& result) {
    if (run.front().x > run.back().x) std::reverse(run.begin(), run.end());
    std::vector<double> ends{run.front().x, run.back().x};
    if (layout.x_axis.scale() == region::AxisScale::ROOT_LOG) {
        // The square root is not smooth at the critical point, so an arc ends there.
        for (double& x : ends) x = std::abs(x) < critical_x ? 0 : x;
        if (ends[0] < 0 && ends[1] > 0) ends.insert(ends.begin() + 1, 0.0);
    }
    result.breaks.insert(result.breaks.end(), ends.begin(), ends.end());
    const bool level = std::all_of(run.begin(), run.end(), [&](const Sample& s) { return s.y == run[0].y; });
    for (std::size_t i = 1; i < ends.size(); ++i) {
        if (ends[i] - ends[i - 1] <= break_resolution) continue;
        region::Region::Curve curve;
        if (level) {
            curve = std::make_shared<region::ConstantCurve>(run[0].y);
        } else {
            curve = std::make_shared<region::PiecewiseChebyshevCurve>(
                [&](double x) { return path.y_at(run, x); },
                region::AxisTransform(region::AxisScale::LINEAR, ends[i - 1], ends[i]),
                series_share * layout.curve_tolerance);
        }
        result.arcs.push_back({ends[i - 1], ends[i], curve});
    }
}

/// Arcs that meet within `slack` only touch.
void add_crossings(const Arc& first, const Arc& second, double slack, std::vector<double>& breaks) {
    const double low = std::max(first.x_low, second.x_low), high = std::min(first.x_high, second.x_high);
    if (high - low <= break_resolution) return;
    const auto gap = [&](double x) { return first.curve->eval(x) - second.curve->eval(x); };
    double last_x = low, last_gap = 0;
    for (const double x : svd::detail::lobatto_nodes(crossing_steps, low, high)) {
        const double here = gap(x);
        if (std::abs(here) <= slack || !first.curve->accurate(x, x) || !second.curve->accurate(x, x)) continue;
        if (here * last_gap < 0) {
            if (const auto crossing = find_root(gap, last_x, x, last_gap, here)) breaks.push_back(*crossing);
        }
        last_x = x;
        last_gap = here;
    }
}

}  // namespace

Arcs arcs_of(const std::vector<Edge>& edges, const Layout& layout) {
    Arcs result;
    for (const Edge& edge : edges) {
        CoolProp::detail::check_interrupt();
        const Path path(edge, layout);
        const std::vector<Sample> samples = path.survey();
        if (samples.empty()) continue;
        for (const std::vector<Sample>& run : monotone_runs(path, samples)) add_arcs(path, run, layout, result);
    }
    for (std::size_t i = 0; i < result.arcs.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
            add_crossings(result.arcs[i], result.arcs[j], layout.curve_tolerance, result.breaks);
    }
    std::sort(result.breaks.begin(), result.breaks.end());
    const auto close = [](double a, double b) { return b - a <= break_resolution; };
    result.breaks.erase(std::unique(result.breaks.begin(), result.breaks.end(), close), result.breaks.end());
    return result;
}

}  // namespace CoolProp::sbtl::detail
