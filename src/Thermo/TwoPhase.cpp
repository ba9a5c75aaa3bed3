#include "Thermo/TwoPhase.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::root_or_closest;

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
struct Lever {
    Var x, y;
    double x_value, y_value;

    explicit Lever(const Target& target) noexcept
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

struct Crossing {
    double excess, Q;
    double tilt;   ///< dy/dx along the tie line
    bool clamped;  ///< measured from an end, not from the line
};

// Prolonged past the vapour, tie lines never meet: at constant volume or entropy y keeps rising, as long as the
// saturation pressure is convex in T. Prolonged past the liquid they do meet, so there the end stands in for the line.
Crossing cross(const Saturation& ends, const Lever& lever) noexcept {
    const double x0 = linear(ends.liquid, lever.x), y0 = linear(ends.liquid, lever.y);
    const double dx = linear(ends.vapour, lever.x) - x0, dy = linear(ends.vapour, lever.y) - y0;
    const double along = lever.x_value - x0;
    const double Q = dx > 0 ? along / dx : (along < 0 ? -1 : 2);
    if (Q < 0) return {y0 - lever.y_value, Q, 0, true};
    if (Q > 1 && lever.y == Var::T) return {y0 + dy - lever.y_value, Q, 0, true};
    const bool has_length = ends.liquid.rho - ends.vapour.rho > 1e-7 * ends.liquid.rho && dx > 0;
    const double run = has_length ? dx : per_entropy(ends, lever.x);
    const double tilt = run > 0 ? (has_length ? dy : per_entropy(ends, lever.y)) / run : 0;
    return {y0 - lever.y_value + tilt * along, Q, tilt, false};
}

/// Newton's step in ln p; NaN if the slope is of no use.
double step_from(const Saturation& ends, const Lever& lever, const Crossing& at) noexcept {
    const double Q = at.clamped ? std::clamp(at.Q, 0.0, 1.0) : at.Q, p = ends.liquid.p;
    const double slope = p * (slope_at_quality(ends, Q, lever.y) - at.tilt * slope_at_quality(ends, Q, lever.x));
    if (!std::isgreater(slope, 1e-3 * std::abs(at.excess))) return not_a_number;
    if (lever.x == Var::D && !at.clamped) {
        // At a given volume the vapour's share of y is nearly proportional to p, so its logarithm is what to steer.
        const double wanted = lever.y_value - linear(ends.liquid, lever.y), share = wanted + at.excess;
        if (wanted > 0 && share > 0 && std::abs(at.excess) > 0.1 * wanted) {
            const double liquid = p * slope_at_quality(ends, 0, lever.y);
            const double log_slope = (slope - liquid) / share + liquid / wanted;
            if (log_slope > 0.1) return std::log(wanted / share) / log_slope;
        }
    }
    return -at.excess / slope;
}

/// Looks for a saturated phase within the snap width of the target, on `ends` or on a tie line very close to it.
bool snap_to_end(const FluidConstants& fluid, const SaturationFunction& saturation, const Lever& lever, double p_low,
                 double p_high, Saturation ends, double quality, State& state) {
    const double Q = quality < 0.5 ? 0 : 1;
    // Well inside the dome by the lever rule, only rounding excuses a move to another tie line.
    const double reach = quality > 0 && quality < 1 ? 3e-3 : 1;
    for (bool moved = false;; moved = true) {
        const Point& end = Q == 0 ? ends.liquid : ends.vapour;
        const double x = linear(end, lever.x), y = linear(end, lever.y);
        const double x_width = snap_width(fluid, lever.x, x), y_width = snap_width(fluid, lever.y, y);
        const double rx = (lever.x_value - x) / x_width, ry = (lever.y_value - y) / y_width;
        if (std::max(std::abs(rx), std::abs(ry)) <= 1) {
            state = mix(ends, Q);
            return true;
        }
        if (moved || std::max(std::abs(rx), std::abs(ry)) > 1e5) return false;
        // Tie lines can leave the bubble line at a grazing angle, so the nearest end need not be this line's own.
        const double tx = slope_at_quality(ends, Q, lever.x) / x_width,
                     ty = slope_at_quality(ends, Q, lever.y) / y_width;
        const double norm = tx * tx + ty * ty;
        if (!std::isgreater(norm, 0.0) || std::abs(rx * ty - ry * tx) > reach * std::sqrt(norm)) return false;
        if (!saturation(std::clamp(end.p + (rx * tx + ry * ty) / norm, p_low, p_high), ends)) return false;
    }
}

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
    const Crossing at = cross(ends, Lever(target));
    return {at.excess, at.Q};
}

bool solve_two_phase(const FluidConstants& fluid, const SaturationFunction& saturation, const Target& target,
                     double p_low, double p_high, State& state, double p_guess) {
    Saturation ends;
    if (const auto by_p = with_first(Var::P, target)) {
        return by_p->x_value >= p_low && by_p->x_value <= p_high && saturation(by_p->x_value, ends) &&
               state_on_tie_line(fluid, ends, by_p->y, by_p->y_value, state);
    }

    const Lever lever(target);
    const double width = snap_width(fluid, lever.y, lever.y_value);
    Crossing at{};
    bool answered = true;
    bool reached_below = false, reached_above = false;  // whether the latest tie line on each side spans x
    const auto excess_at = [&](double p) {
        answered = answered && saturation(p, ends);
        if (answered) at = cross(ends, lever);
        (at.excess < 0 ? reached_below : reached_above) = at.Q >= 0 && at.Q <= 1;
        return answered ? at.excess : 0;
    };

    double low = p_low, high = p_high, at_low = not_a_number, at_high = not_a_number;
    double p = std::isnan(p_guess) ? std::sqrt(low) * std::sqrt(high) : std::clamp(p_guess, low, high);
    double last_size = std::numeric_limits<double>::max();
    bool settled = false;
    for (int count = 0; count < 10; ++count) {
        const double excess = excess_at(p), size = std::abs(excess);
        (excess < 0 ? low : high) = p;
        (excess < 0 ? at_low : at_high) = excess;
        settled = size <= 1e-5 * width || (size > 0.5 * last_size && size <= 0.01 * width) || low == high;
        if (settled) break;
        last_size = size;
        const double step = step_from(ends, lever, at),
                     next = std::isnan(step) ? 0 : p * std::exp(std::min(step, 200.0));
        if (next > low && next < high)
            p = next;
        else if (std::isnan(excess < 0 ? at_high : at_low))
            p = excess < 0 ? high : low;
        else
            p = std::clamp(std::sqrt(low) * std::sqrt(high), low, high);
    }
    if (!settled) {
        // Beside the critical point the slopes can be poor, so finish without them.
        const auto pressure = [&](double x) { return std::clamp(p * std::exp(x), low, high); };
        if (std::isnan(at_low)) at_low = excess_at(low);
        if (std::isnan(at_high)) at_high = excess_at(high);
        const auto f = [&](double x) {
            const double excess = excess_at(pressure(x));
            return std::abs(excess) <= 1e-5 * width ? 0 : excess;
        };
        excess_at(pressure(root_or_closest(std::cref(f), std::log(low / p), std::log(high / p), at_low, at_high)));
    }
    if (!answered) return false;

    if (snap_to_end(fluid, saturation, lever, p_low, p_high, ends, at.Q, state)) return true;
    // Beside the critical point the tie lines' own rounding error can exceed the snap width.
    const bool enclosed = reached_below && reached_above;
    if (at.Q < 0 || at.Q > 1 || std::abs(at.excess) > (enclosed ? 1e3 : 1) * width) return false;
    state = mix(ends, at.Q);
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
