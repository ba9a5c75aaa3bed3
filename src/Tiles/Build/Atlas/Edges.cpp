#include "Tiles/Build/Atlas/Edges.h"

#include "Numerics/Roots.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::find_root;

/// Two temperatures or pressures this close, relatively, are one: as close as a (p, T) input may come to the dome.
constexpr double same = saturation_band;
/// A piece of an edge that is shorter than this, relatively, lies between two cuts that are really one.
constexpr double min_length = 100 * same;
/// A border is searched for crossings of the saturation line in this many steps. Two crossings within one are missed,
/// and the tiles that then hold both phases go to the source.
constexpr int crossing_steps = 64;
/// The next pressure after a joint, inside the piece of the saturation series that holds the jump.
constexpr double past_joint = 1 + 0.1 * joint_piece_width;
/// If the phases' densities differ by less than this, relatively, the tie line is the critical point, and no edge.
constexpr double min_tie_line = 1e-5;
/// The critical isochore starts this far above the critical pressure, relatively, where the source's flash is regular.
constexpr double above_critical = 1e-12;

// A state on an edge is found from one just inside, which the source's flash puts in the right phase and equation.

/// How far toward a point well inside, in turn. The last serve where the edge leaves the saturation line at a grazing
/// angle, so that the first are still within saturation_band of it.
constexpr double inward_shares[] = {1e-7, 1e-5, 1e-3, 1e-1};
/// That point lies along the edge, up to these factors away in pressure, and off it by this share of that distance:
/// little enough not to cross the saturation line, wherever the two meet at more than that angle.
constexpr double inward_up = 1.5, inward_down = 0.7, inward_slope = 1e-3;
/// The step of the difference that gives the edge's own slope, as a share of that distance.
constexpr double slope_step = 1e-5;

/// The state at (p, T), on the equation and in the phase that hold a little way toward (p_inside, T_inside).
bool point_from_inside(const Source& source, double p, double T, double p_inside, double T_inside, Point& point) {
    for (const double share : inward_shares) {
        State state;
        const Status status = source.flash(Pair::PT, p + share * (p_inside - p), T + share * (T_inside - T),
                                           Phase::not_imposed, state, nullptr);
        if (status != Status::ok) continue;
        const Target target{Var::P, p, Var::T, T};
        point = predict(state.point, target);
        if (refine(source, target, point)) return true;
    }
    return false;
}

class EdgeList {
  public:
    EdgeList(const SaturationTable& saturation, const TableRange& range)
        : saturation_(saturation),
          source_(saturation.source()),
          fluid_(source_.constants()),
          axis_(saturation.axis()),
          range_(range),
          borders_(source_.borders()) {
        for (const Border& border : borders_) add_line(border);
        const auto isotherm = [&](Border::Kind kind, double T) {
            add_line({kind, 0, fluid_.p_max, [T](double) { return T; }});
        };
        if (range.T_low > 0) isotherm(Border::Kind::coldest, range.T_low);
        if (range.T_high < fluid_.T_max) isotherm(Border::Kind::hottest, range.T_high);

        add_isobar(range.p_low, limit(Border::Kind::coldest, range.p_low, 1),
                   limit(Border::Kind::hottest, range.p_low, 1), 1);
        add_isobar(range.p_high, limit(Border::Kind::coldest, range.p_high, -1),
                   limit(Border::Kind::hottest, range.p_high, -1), -1);
        for (const Border& border : borders_) add_step(border);
        add_dome();
    }

    std::vector<Edge> edges;

  private:
    /// The coldest or the hottest temperature of the range, just above (side 1) or below (side -1) the pressure p.
    [[nodiscard]] double limit(Border::Kind kind, double p, int side) const {
        const double inside = p * (1 + side * same);
        double T = kind == Border::Kind::coldest ? fluid_.T_min : fluid_.T_max;
        for (const Border& border : borders_) {
            if (border.kind == kind && inside >= border.p_low && inside <= border.p_high)
                T = border.T_of_p(std::clamp(p, border.p_low, border.p_high));
        }
        return std::clamp(T, range_.T_low, range_.T_high);
    }

    /// Between the bubble and the dew line of a pseudo-pure fluid.
    [[nodiscard]] bool in_dome(double p, double T) const {
        Saturation ends;
        return saturation_.at_p(p, ends) && T > ends.liquid.T && T < ends.vapour.T;
    }

    /// Where the line crosses the bubble or the dew line, or leaves the dome through its floor.
    [[nodiscard]] std::vector<double> cuts_of(const Border& border, double p_low, double p_high) const {
        std::vector<double> cuts{p_low, p_high};
        const double from = std::max(p_low, fluid_.p_sat_min), to = std::min(p_high, fluid_.p_sat_max);
        if (from >= to) return cuts;
        for (Point Saturation::*end : {&Saturation::liquid, &Saturation::vapour}) {
            const auto excess = [&](double p) {
                Saturation ends;
                return saturation_.at_p(p, ends) ? border.T_of_p(p) / (ends.*end).T - 1 : 1.0;
            };
            if (from > p_low && excess(from) < same) cuts.push_back(from);
            for (int i = 0; i < crossing_steps; ++i) {
                const auto at = [&](int k) {
                    return k == crossing_steps ? to : from * std::pow(to / from, 1.0 * k / crossing_steps);
                };
                const double f0 = excess(at(i)), f1 = excess(at(i + 1));
                if ((f0 < 0) == (f1 < 0)) continue;
                if (const auto cut = find_root(excess, at(i), at(i + 1), f0, f1)) cuts.push_back(*cut);
            }
        }
        std::sort(cuts.begin(), cuts.end());
        return cuts;
    }

    void add_line(const Border& border) {
        const double p_low = std::max(border.p_low, range_.p_low), p_high = std::min(border.p_high, range_.p_high);
        if (p_low >= p_high) return;
        const bool owner_is_hotter =
            border.kind == Border::Kind::coldest || border.kind == Border::Kind::owned_by_hotter;
        const std::vector<double> cuts = cuts_of(border, p_low, p_high);
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const double low = cuts[i - 1], high = cuts[i];
            if (high < low * (1 + min_length) || in_dome(std::sqrt(low * high), border.T_of_p(std::sqrt(low * high))))
                continue;
            const auto at = [&source = source_, axis = axis_, T_of_p = border.T_of_p, low, high, owner_is_hotter](
                                double t, Point& point) {
                const double p = std::clamp(axis.unwarp(t), low, high), T = T_of_p(p);
                const double p_inside = p * p < low * high ? std::min(inward_up * p, 0.5 * (p + high))
                                                           : std::max(inward_down * p, 0.5 * (p + low));
                const double slope = (T_of_p(p + slope_step * (p_inside - p)) - T) / slope_step;
                const double off = (owner_is_hotter ? inward_slope : -inward_slope) * T * std::abs(p_inside / p - 1);
                return point_from_inside(source, p, T, p_inside, T + slope + off, point);
            };
            add({axis_.warp(low), axis_.warp(high), true, at});
        }
    }

    /// @param side  1 if the range lies above this pressure, and -1 if below
    void add_isobar(double p, double T_low, double T_high, int side) {
        std::vector<double> cuts{T_low, T_high};
        for (const Border& border : borders_) {
            if (p >= border.p_low && p <= border.p_high) cuts.push_back(border.T_of_p(p));
        }
        if (Saturation ends; saturation_.at_p(p, ends)) cuts.insert(cuts.end(), {ends.liquid.T, ends.vapour.T});
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const double low = cuts[i - 1], high = cuts[i];
            if (low < T_low || high > T_high || high < low * (1 + min_length) || in_dome(p, 0.5 * (low + high)))
                continue;
            const auto at = [&source = source_, p, low, high, side](double t, Point& point) {
                const double T = std::clamp(std::exp(t), low, high), T_inside = T < 0.5 * (low + high) ? high : low;
                return point_from_inside(source, p, T, p * (1 + inward_slope * side * (high - low) / high), T_inside,
                                         point);
            };
            add({std::log(low), std::log(high), false, at});
        }
    }

    /// The isobar that closes the range where its coldest or hottest line jumps.
    void add_step(const Border& border) {
        const bool cold = border.kind == Border::Kind::coldest;
        const double p = border.p_high;
        if ((!cold && border.kind != Border::Kind::hottest) || p <= range_.p_low || p >= range_.p_high) return;
        const double below = limit(border.kind, p, -1), above = limit(border.kind, p, 1);
        add_isobar(p, std::min(below, above), std::max(below, above), (above < below) == cold ? 1 : -1);
    }

    void add_dome() {
        const DomeRange dome(saturation_, range_);
        if (dome.low >= dome.high) return;
        double low = dome.low;
        for (const double joint : fluid_.saturation_joints) {
            if (joint <= low || joint >= dome.high) continue;
            add_saturation(low, joint);
            low = joint * past_joint;
        }
        add_saturation(low, dome.high);
        for (const double p : {dome.low, dome.high}) {
            Saturation ends;
            if (!saturation_.at_p(p, ends) || ends.liquid.rho < ends.vapour.rho * (1 + min_tie_line)) continue;
            const auto at = [ends, p, glide = saturation_.glide()](double ln_v, Point& point) {
                const double Q = std::clamp(quality(ends, Var::D, std::exp(-ln_v)), 0.0, 1.0);
                WetState wet{mix(ends, Q), Q, {}};
                const bool found =
                    glide == nullptr || Q == 0 || Q == 1 || glide->flash_wet(Pair::DP, std::exp(-ln_v), p, wet);
                point = wet.state.point;
                return found;
            };
            add({-std::log(ends.liquid.rho), -std::log(ends.vapour.rho), false, at});
        }
    }

    void add_saturation(double low, double high) {
        for (Point Saturation::*end : {&Saturation::liquid, &Saturation::vapour}) {
            const auto at = [&saturation = saturation_, end, low, high](double t, Point& point) {
                Saturation ends;
                if (!saturation.at_p(std::clamp(saturation.axis().unwarp(t), low, high), ends)) return false;
                point = ends.*end;
                return true;
            };
            add({axis_.warp(low), axis_.warp(high), true, at});
        }
    }

    /// A piece with no state in its middle lies outside the source's range.
    void add(Edge edge) {
        if (Point middle; edge.at(0.5 * (edge.t_low + edge.t_high), middle)) edges.push_back(std::move(edge));
    }

    const SaturationTable& saturation_;
    const Source& source_;
    const FluidConstants& fluid_;
    const region::AxisTransform& axis_;
    TableRange range_;
    std::vector<Border> borders_;
};

}  // namespace

DomeRange::DomeRange(const SaturationTable& saturation, const TableRange& range) {
    const FluidConstants& fluid = saturation.source().constants();
    low = std::max(range.p_low, fluid.p_sat_min);
    high = std::min(range.p_high, fluid.p_sat_max);
    Saturation ends;
    if (range.T_low > fluid.T_min) low = saturation.at_T(range.T_low, ends) ? std::max(low, ends.vapour.p) : high;
    if (range.T_high < fluid.T_critical && saturation.at_T(range.T_high, ends)) high = std::min(high, ends.liquid.p);
}

std::optional<Edge> critical_isochore(const SaturationTable& saturation, const TableRange& range) {
    const Source& source = saturation.source();
    const FluidConstants& fluid = source.constants();
    const DomeTop top = saturation.top();
    const double low = std::max({range.p_low, fluid.p_sat_max, saturation.glide() != nullptr ? top.p : 0});
    if (low >= range.p_high) return std::nullopt;
    const region::AxisTransform axis = warp_about(region::AxisScale::ROOT_LOG, top.p);
    const auto at = [&source, axis, rho = top.rho, low, high = range.p_high](double t, Point& point) {
        const double p = std::min(std::max(axis.unwarp(t), low * (1 + above_critical)), high);
        State state;
        const Status status = source.flash(Pair::DP, rho, p, Phase::not_imposed, state, nullptr);
        point = state.point;
        return status == Status::ok;
    };
    return Edge{axis.warp(low), axis.warp(range.p_high), true, at};
}

std::vector<Edge> edges_of(const SaturationTable& saturation, const TableRange& range) {
    if (const Glide* glide = saturation.glide()) {
        if (auto own = glide->edges_within(range)) return *std::move(own);
    }
    return EdgeList(saturation, range).edges;
}

}  // namespace CoolProp::sbtl::detail
