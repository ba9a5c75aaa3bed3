#include "Thermo/TwoPhase.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::root_or_closest;

// The search for a tie line. These steer it: a wrong value costs time, since a bracketing method finishes.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr int max_newton_steps = 10;
/// Newton's step in ln p is not taken if it is longer than the inverse of this.
constexpr double min_slope_per_excess = 1e-3;
/// The logarithm of the vapour's share is steered while the miss is above this share of it, and its slope above this.
constexpr double logarithmic_miss = 0.1, min_logarithmic_slope = 0.1;
/// Derived: keeps the next pressure from overflowing. It is then outside the bracket in any case.
constexpr double max_ln_p_step = 200;

// When a tie line counts as found, in snap widths. Too small a value refuses a state, and too large a one costs
// accuracy.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

/// A miss that has stopped halving is rounding noise if it is below this.
constexpr double noise_miss = 0.01;
/// Allowed where tie lines on both sides span the target, so that it certainly is in the dome. Beside the critical
/// point their own rounding error exceeds the snap width.
constexpr double enclosed_miss = 1e3;
/// A saturated phase on another tie line is looked for only if this line's own is within this distance.
constexpr double max_snap_distance = 1e5;
/// Where the lever rule puts the target inside the dome, that other phase must be as close as rounding would leave it.
constexpr double snap_reach_from_inside = 3e-3;
/// Below this difference of density, as a share, the slope of a tie line is taken from Clapeyron's equation. Derived:
/// the quotient of the differences has then lost half its digits.
constexpr double min_tie_line_length = 1e-7;

double linear(const Point& point, Var var) noexcept { return along_tie_line(var, point[var]); }

double end_slope(const Point& end, double dT_dp, Var var) noexcept {
    if (var == Var::T) return dT_dp;
    if (!std::isgreater(end.dp_drho, 0.0)) return not_a_number;
    const double drho_dp = (1 - end.dp_dT * dT_dp) / end.dp_drho;
    if (var == Var::D) return -drho_dp / end.rho / end.rho;
    const Gradient gradient = end.gradient(var);
    return gradient.dT * dT_dp + gradient.drho * drho_dp;
}

/// A target in the variables that are linear along a tie line. x fixes Q, and y then rises with the pressure.
struct LinearTarget {
    Var x, y;
    double x_value, y_value;

    explicit LinearTarget(const Target& target) noexcept
        : x(target.x),
          y(target.y),
          x_value(along_tie_line(target.x, target.x_value)),
          y_value(along_tie_line(target.y, target.y_value)) {
        if (y == Var::D || x == Var::T || (y == Var::S && x != Var::D)) {
            std::swap(x, y);
            std::swap(x_value, y_value);
        }
    }
};

/// The change of `var` per unit of entropy along a tie line, by Clapeyron's equation.
double per_entropy(const Saturation& ends, Var var) noexcept {
    const Point& at = ends.liquid;
    if (var == Var::D) return ends.dT_dp_liquid;
    if (var == Var::H) return at.T;
    if (var == Var::U) return at.T - at.p * ends.dT_dp_liquid;
    return var == Var::S ? 1 : 0;
}

/// Where a tie line, or its prolongation, has the target's x.
struct Intersection {
    double excess;  ///< of y there over the target's
    double Q;
    double tilt;   ///< dy/dx along the tie line
    bool clamped;  ///< measured from an end, not from the line
};

// Prolonged past the vapour, tie lines never meet: at constant volume or entropy y keeps rising, as long as the
// saturation pressure is convex in T. Prolonged past the liquid they do meet, so there the end stands in for the line.
Intersection cross(const Saturation& ends, const LinearTarget& target) noexcept {
    const double x0 = linear(ends.liquid, target.x), y0 = linear(ends.liquid, target.y);
    const double dx = linear(ends.vapour, target.x) - x0, dy = linear(ends.vapour, target.y) - y0;
    const double along = target.x_value - x0;
    const double Q = dx > 0 ? along / dx : (along < 0 ? -1 : 2);
    if (Q < 0) return {y0 - target.y_value, Q, 0, true};
    if (Q > 1 && target.y == Var::T) return {y0 + dy - target.y_value, Q, 0, true};
    const bool has_length = ends.liquid.rho - ends.vapour.rho > min_tie_line_length * ends.liquid.rho && dx > 0;
    const double run = has_length ? dx : per_entropy(ends, target.x);
    const double tilt = run > 0 ? (has_length ? dy : per_entropy(ends, target.y)) / run : 0;
    return {y0 - target.y_value + tilt * along, Q, tilt, false};
}

/// Newton's step in ln p, with d(excess)/dp = (dy/dp)_Q - tilt (dx/dp)_Q. NaN if that slope is of no use.
double step_from(const Saturation& ends, const LinearTarget& target, const Intersection& at) noexcept {
    const double Q = at.clamped ? std::clamp(at.Q, 0.0, 1.0) : at.Q, p = ends.liquid.p;
    const double slope = p * (slope_at_quality(ends, Q, target.y) - at.tilt * slope_at_quality(ends, Q, target.x));
    if (!std::isgreater(slope, min_slope_per_excess * std::abs(at.excess))) return not_a_number;
    if (target.x == Var::D && !at.clamped) {
        // At a given volume the vapour's share of y is nearly proportional to p, so its logarithm is what to steer.
        const double wanted = target.y_value - linear(ends.liquid, target.y), share = wanted + at.excess;
        if (wanted > 0 && share > 0 && std::abs(at.excess) > logarithmic_miss * wanted) {
            const double liquid = p * slope_at_quality(ends, 0, target.y);
            const double log_slope = (slope - liquid) / share + liquid / wanted;
            if (log_slope > min_logarithmic_slope) return std::log(wanted / share) / log_slope;
        }
    }
    return -at.excess / slope;
}

/// Looks for a saturated phase within the snap width of the target, on `ends` or on a tie line very close to it.
bool snap_to_end(const FluidConstants& fluid, const SaturationFunction& saturation, const LinearTarget& target,
                 double p_low, double p_high, Saturation ends, double quality, State& state) {
    const double Q = quality < 0.5 ? 0 : 1;
    // Well inside the dome by the lever rule, only rounding excuses a move to another tie line.
    const double reach = quality > 0 && quality < 1 ? snap_reach_from_inside : 1;
    for (bool moved = false;; moved = true) {
        const Point& end = Q == 0 ? ends.liquid : ends.vapour;
        const double x = linear(end, target.x), y = linear(end, target.y);
        const double x_width = snap_width(fluid, target.x, x), y_width = snap_width(fluid, target.y, y);
        const double rx = (target.x_value - x) / x_width, ry = (target.y_value - y) / y_width;
        if (std::max(std::abs(rx), std::abs(ry)) <= 1) {
            state = mix(ends, Q);
            return true;
        }
        if (moved || std::max(std::abs(rx), std::abs(ry)) > max_snap_distance) return false;
        // Tie lines can leave the bubble line at a grazing angle, so the nearest end need not be this line's own.
        const double tx = slope_at_quality(ends, Q, target.x) / x_width,
                     ty = slope_at_quality(ends, Q, target.y) / y_width;
        const double norm = tx * tx + ty * ty;
        if (!std::isgreater(norm, 0.0) || std::abs(rx * ty - ry * tx) > reach * std::sqrt(norm)) return false;
        if (!saturation(std::clamp(end.p + (rx * tx + ry * ty) / norm, p_low, p_high), ends)) return false;
    }
}

/// Finds the tie line that holds a target: by Newton's method in ln p, inside a bracket that every step narrows.
class TieLineSearch {
  public:
    TieLineSearch(const SaturationFunction& saturation, const LinearTarget& target, double snap_width, double p_low,
                  double p_high) noexcept
        : saturation_(saturation), target_(target), snap_width_(snap_width), below_{p_low}, above_{p_high} {}

    /// Leaves the best tie line as the current one. False if the saturation function failed.
    bool run(double p_guess) {
        double p = std::isnan(p_guess) ? middle() : std::clamp(p_guess, below_.p, above_.p);
        // Beside the critical point the slopes can be poor, and the search must finish without them.
        if (!by_newton(p)) by_bracketing(p);
        return !failed_;
    }

    [[nodiscard]] const Saturation& ends() const noexcept { return ends_; }
    [[nodiscard]] double Q() const noexcept { return at_.Q; }
    [[nodiscard]] bool holds_target() const noexcept {
        const double allowed = below_.spans_target && above_.spans_target ? enclosed_miss : 1;
        return at_.Q >= 0 && at_.Q <= 1 && std::abs(at_.excess) <= allowed * snap_width_;
    }

  private:
    /// One end of the bracket.
    struct Bound {
        double p;
        double excess = not_a_number;  ///< NaN until a tie line on this side has been tried
        bool spans_target = false;     ///< whether the latest on this side has the target's x between its ends
    };

    [[nodiscard]] Bound& bound_at(double excess) noexcept { return excess < 0 ? below_ : above_; }
    [[nodiscard]] double middle() const noexcept { return std::sqrt(below_.p) * std::sqrt(above_.p); }

    /// Makes the tie line at p the current one. After a failure every excess is zero, which ends the search.
    double excess_at(double p) {
        failed_ = failed_ || !saturation_(p, ends_);
        if (failed_) return 0;
        at_ = cross(ends_, target_);
        bound_at(at_.excess).spans_target = at_.Q >= 0 && at_.Q <= 1;
        return at_.excess;
    }

    bool by_newton(double& p) {
        double last_size = std::numeric_limits<double>::max();
        for (int count = 0; count < max_newton_steps; ++count) {
            const double excess = excess_at(p), size = std::abs(excess);
            bound_at(excess).p = p;
            bound_at(excess).excess = excess;
            const bool only_noise = size > 0.5 * last_size && size <= noise_miss * snap_width_;
            if (size <= negligible_miss * snap_width_ || only_noise || below_.p == above_.p) return true;
            last_size = size;
            p = next_pressure(p, excess < 0 ? above_ : below_);
        }
        return false;
    }

    /// Newton's step if it stays in the bracket; else the far end if that is untried; else the middle.
    [[nodiscard]] double next_pressure(double p, const Bound& far_end) const noexcept {
        const double step = step_from(ends_, target_, at_);
        const double next = std::isnan(step) ? 0 : p * std::exp(std::min(step, max_ln_p_step));
        if (next > below_.p && next < above_.p) return next;
        return std::isnan(far_end.excess) ? far_end.p : std::clamp(middle(), below_.p, above_.p);
    }

    /// Without a root this ends on the nearer bound, which holds_target then refuses.
    void by_bracketing(double p) {
        for (Bound* bound : {&below_, &above_}) {
            if (std::isnan(bound->excess)) bound->excess = excess_at(bound->p);
        }
        const auto excess = [&](double ln_ratio) {
            const double value = excess_at(std::clamp(p * std::exp(ln_ratio), below_.p, above_.p));
            return std::abs(value) <= negligible_miss * snap_width_ ? 0 : value;
        };
        excess(root_or_closest(std::cref(excess), std::log(below_.p / p), std::log(above_.p / p), below_.excess,
                               above_.excess));
    }

    const SaturationFunction& saturation_;
    const LinearTarget& target_;
    double snap_width_;
    Bound below_, above_;
    Saturation ends_;
    Intersection at_{};
    bool failed_ = false;
};

}  // namespace

double natural_scale(const FluidConstants& fluid, Var var, double value) noexcept {
    if (var == Var::H || var == Var::U) return fluid.R * fluid.T_critical;
    return var == Var::S ? fluid.R : value;
}

double snap_width(const FluidConstants& fluid, Var var, double saturated) noexcept {
    return saturation_snap * natural_scale(fluid, var, saturated);
}

double snapped_quality(const FluidConstants& fluid, const Saturation& ends, Var var, double value) noexcept {
    const double at_0 = linear(ends.liquid, var), at_1 = linear(ends.vapour, var), at = along_tie_line(var, value);
    const double from_0 = std::abs(at - at_0), from_1 = std::abs(at - at_1);
    if (from_0 <= snap_width(fluid, var, at_0) && from_0 <= from_1) return 0;
    if (from_1 <= snap_width(fluid, var, at_1)) return 1;
    if (at_1 <= at_0) return at < at_0 ? -1 : 2;
    return (at - at_0) / (at_1 - at_0);
}

bool state_on_tie_line(const FluidConstants& fluid, const Saturation& ends, Var var, double value,
                       State& state) noexcept {
    const double Q = snapped_quality(fluid, ends, var, value);
    if (Q < 0 || Q > 1) return false;
    state = mix(ends, Q);
    if (Q > 0 && Q < 1) assign(state.point, var, value);
    return true;
}

double slope_at_quality(const Saturation& ends, double Q, Var var) noexcept {
    return (1 - Q) * end_slope(ends.liquid, ends.dT_dp_liquid, var) +
           Q * end_slope(ends.vapour, ends.dT_dp_vapour, var);
}

TieLineOffset offset_from(const Saturation& ends, const Target& target) noexcept {
    const Intersection at = cross(ends, LinearTarget(target));
    return {at.excess, at.Q};
}

bool solve_two_phase(const FluidConstants& fluid, const SaturationFunction& saturation, const Target& target,
                     double p_low, double p_high, State& state, double p_guess) {
    Saturation ends;
    if (const auto by_p = with_first(Var::P, target)) {
        return by_p->x_value >= p_low && by_p->x_value <= p_high && saturation(by_p->x_value, ends) &&
               state_on_tie_line(fluid, ends, by_p->y, by_p->y_value, state);
    }

    const LinearTarget linear_target(target);
    TieLineSearch search(saturation, linear_target, snap_width(fluid, linear_target.y, linear_target.y_value), p_low,
                         p_high);
    if (!search.run(p_guess)) return false;
    if (snap_to_end(fluid, saturation, linear_target, p_low, p_high, search.ends(), search.Q(), state)) return true;
    if (!search.holds_target()) return false;
    state = mix(search.ends(), search.Q());
    assign(state.point, target.x, target.x_value);
    assign(state.point, target.y, target.y_value);
    return true;
}

double first_root(const std::function<Sample(double)>& f, double from, double to, Sample at_from, Sample at_to,
                  double slack) {
    const auto root_between = [&](double a, double b, double f_a, double f_b) {
        if ((f_a < 0) != (f_b < 0)) return root_or_closest([&](double x) { return f(x).value; }, a, b, f_a, f_b);
        if (std::abs(f_a) <= slack) return a;
        return std::abs(f_b) <= slack ? b : not_a_number;
    };
    const bool crosses = (at_from.value < 0) != (at_to.value < 0);
    const bool approaches = std::isless(at_from.value * at_from.slope * (to - from), 0.0);
    if (std::isless(at_from.slope * at_to.slope, 0.0)) {
        if (!approaches && std::abs(at_from.value) <= slack) return from;
        if (approaches && !crosses) {
            const auto slope = [&](double x) {
                const double value = f(x).slope;
                return std::isnan(value) ? at_to.slope : value;
            };
            const double turn = root_or_closest(slope, from, to, at_from.slope, at_to.slope);
            const double root = root_between(from, turn, at_from.value, f(turn).value);
            if (!std::isnan(root)) return root;
        }
    }
    return root_between(from, to, at_from.value, at_to.value);
}

bool solve_at_quality(const FluidConstants& fluid, const SaturationFunction& saturation, double Q, Var var,
                      double value, const Saturation& low, const Saturation& high, State& state) {
    const double wanted = along_tie_line(var, value);
    const auto sample = [&](const Saturation& ends) {
        const double at = (1 - Q) * linear(ends.liquid, var) + Q * linear(ends.vapour, var);
        return Sample{at - wanted, slope_at_quality(ends, Q, var)};
    };
    Saturation ends = low;
    bool answered = true;
    const auto f = [&](double p) {
        answered = answered && saturation(p, ends);
        return answered ? sample(ends) : Sample{0, 0};
    };
    const double p = first_root(std::cref(f), low.liquid.p, high.liquid.p, sample(low), sample(high),
                                snap_width(fluid, var, wanted));
    if (std::isnan(p) || !answered || !saturation(p, ends)) return false;
    state = mix(ends, Q);
    return true;
}

bool find_at_quality(const FluidConstants& fluid, const SaturationFunction& saturation, double Q, Var var, double value,
                     const std::vector<Saturation>& lines, State& state) {
    for (std::size_t k = 1; k < lines.size(); ++k) {
        if (solve_at_quality(fluid, saturation, Q, var, value, lines[k - 1], lines[k], state)) return true;
    }
    return false;
}

}  // namespace CoolProp::sbtl::detail
