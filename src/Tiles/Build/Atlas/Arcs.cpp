#include "Tiles/Build/Atlas/Arcs.h"

#include "CoolProp/region/PiecewiseChebyshevCurve.h"
#include "Numerics/Roots.h"
#include "Support/Threads/Interrupt.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::root_or_closest;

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

    /// Uniform, and then ever closer to each end, where a turn is easily missed.
    [[nodiscard]] std::vector<Sample> survey() const {
        constexpr int steps = 128;
        std::vector<double> shares;
        for (int i = 0; i <= steps; ++i) shares.push_back(1.0 * i / steps);
        for (int i = 1; i <= 6; ++i)
            shares.insert(shares.end(), {std::ldexp(1.0 / steps, -i), 1 - std::ldexp(1.0 / steps, -i)});
        std::sort(shares.begin(), shares.end());
        std::vector<Sample> samples;
        for (const double share : shares) {
            const Sample sample = at((1 - share) * edge_.t_low + share * edge_.t_high);
            if (std::isfinite(sample.x) && std::isfinite(sample.y)) samples.push_back(sample);
        }
        return samples;
    }

    /// The extremum of sign * x between two samples, by golden section.
    [[nodiscard]] Sample turn(double low, double high, Sample best, double sign) const {
        for (int i = 0; i < 45; ++i) {
            const bool right = high - best.t > best.t - low;
            const Sample trial = at(best.t + 0.381966 * ((right ? high : low) - best.t));
            if (sign * trial.x > sign * best.x) {
                (right ? low : high) = best.t;
                best = trial;
            } else {
                (right ? high : low) = trial.t;
            }
        }
        return best;
    }

    /// @param run  samples with ascending x
    [[nodiscard]] double y_at(const std::vector<Sample>& run, double x) const {
        if (x_is_t()) return at(x).y;
        const auto above = std::lower_bound(run.begin() + 1, run.end() - 1, x,
                                            [](const Sample& s, double value) { return s.x < value; });
        const Sample &left = above[-1], &right = *above;
        Sample last = left;
        // A miss that moves y by much less than its tolerance is as good as a root, and ends the search.
        const double slope = std::abs(right.y - left.y) / (right.x - left.x);
        const double enough = std::clamp(1e-4 * layout_.curve_tolerance / (slope + 1), 1e-15, 1e-12);
        const auto miss = [&](double t) {
            last = at(t);
            return std::abs(last.x - x) > enough ? last.x - x : 0.0;
        };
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
        // The square root turns rounding at the critical point into 1e-7, and is itself not smooth there.
        for (double& x : ends) x = std::abs(x) < 1e-5 ? 0 : x;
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
                region::AxisTransform(region::AxisScale::LINEAR, ends[i - 1], ends[i]), 0.3 * layout.curve_tolerance);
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
    for (const double x : svd::detail::lobatto_nodes(96, low, high)) {
        const double here = gap(x);
        if (std::abs(here) <= slack || !first.curve->accurate(x, x) || !second.curve->accurate(x, x)) continue;
        if (here * last_gap < 0) breaks.push_back(root_or_closest(gap, last_x, x, last_gap, here));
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
