#include "Sources/Helmholtz/Mixtures/Equilibrium/QualityLine.h"

#include <algorithm>

#include "Numerics/Roots.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using Start = TieLineSolver::Start;

/// The lengths of a step, in the measure of TieLineSolver::weights. A line that needs a shorter one is lost.
constexpr double first_step = 0.2, max_step = 0.6, min_step = 1e-5;
/// A step is sized so that its end lies about the first of these shares of its length from where the tangent points,
/// and is refused beyond the second. Larger values risk a leap to another line, or two turns within one stretch.
constexpr double wanted_deviation = 0.08, max_deviation = 0.3;
constexpr int max_attempts = 1500;
/// With the phases closer than this, the step is fixed by a coordinate that is 0 when they are equal. That rules out
/// the trivial solution.
constexpr double near_critical_separation = 0.3;
/// The critical point is stepped over from this separation, to as much on its other side. Derived: rounding moves a
/// knot by 1e-16 over the cube of the separation, and a cubic between the two is wrong by about its fourth power.
constexpr double critical_gap = 0.02;
/// Before that, a step leaves at least this share of the separation.
constexpr double min_kept_separation = 0.4;
/// The cubic through the last two knots predicts the next one, if that is within so many of their distances.
constexpr double max_extrapolation = 2.5;

/// The cubic on [0, 1] with these values and slopes at its ends.
struct Cubic {
    double start, end, start_slope, end_slope;

    [[nodiscard]] double operator()(double t) const noexcept {
        const double rise = end - start;
        return start + t * (rise + (1 - t) * ((1 - t) * (start_slope - rise) - t * (end_slope - rise)));
    }
    [[nodiscard]] double slope(double t) const noexcept {
        return 6 * t * (1 - t) * (end - start) + (1 - t) * (1 - 3 * t) * start_slope + t * (3 * t - 2) * end_slope;
    }
};

/// A coordinate, or for a negative index the watched quantity, between two knots.
Cubic cubic_of(const Knot& from, const Knot& to, int leading, int index) noexcept {
    const double span = to.line.at[leading] - from.line.at[leading];
    const double from_scale = span / from.tangent[leading], to_scale = span / to.tangent[leading];
    if (index < 0) return {from.value, to.value, from_scale * from.slope, to_scale * to.slope};
    return {from.line.at[index], to.line.at[index], from_scale * from.tangent[index], to_scale * to.tangent[index]};
}

void clamp_amount(TieLine& line) noexcept {
    const double amount = std::clamp(line.at[amount_at], 0.0, 1.0);
    line.set_amounts(1 - amount, amount);
}

}  // namespace

/// The scalar product of the parts that say how the phases differ.
double QualityLine::alignment(const Coordinates& a, const Coordinates& b) const noexcept {
    double sum = a[ln_ratio_at] * b[ln_ratio_at];
    for (int i = 0; i < solver_.feed.n; ++i) sum += solver_.feed.z[i] * a[ln_K_at + i] * b[ln_K_at + i];
    return sum;
}

int QualityLine::leading_coordinate(const Knot& knot, bool near_critical) const noexcept {
    const Coordinates weights = solver_.weights(knot.line);
    const auto fastest_from = [&](int best) {
        for (int j = best + 1; j < solver_.size; ++j) {
            if (weights[j] * std::abs(knot.tangent[j]) > weights[best] * std::abs(knot.tangent[best])) best = j;
        }
        return best;
    };
    // A line may also pass by a critical point, and then for a while the phases neither meet nor part.
    constexpr double min_rate = 0.02;
    const int parting = fastest_from(ln_ratio_at);
    return near_critical && weights[parting] * std::abs(knot.tangent[parting]) > min_rate ? parting : fastest_from(0);
}

std::optional<Knot> QualityLine::correct(TieLine guess, int coordinate, double direction, Start start) noexcept {
    const Condition fixed{{Quantity::coordinate, coordinate}, guess.at[coordinate]};
    if (solver_.solve(guess, held_, fixed, start) != TieLineSolver::Result::converged) return std::nullopt;
    Knot knot{guess, {}};
    Coordinates gradient;
    knot.value = solver_.measure(watched_, gradient);
    // The solver's last step came after its last evaluation.
    for (int j = 0; j < solver_.size; ++j) knot.value += gradient[j] * (guess.at[j] - solver_.evaluated().at[j]);
    if (start == Start::critical) return knot;
    const double scale = std::copysign(1 / solver_.length(solver_.tangent(), solver_.weights(guess)), direction);
    for (int j = 0; j < solver_.size; ++j) knot.tangent[j] = scale * solver_.tangent()[j];
    knot.slope = solver_.along(gradient, knot.tangent);
    return knot;
}

std::optional<Knot> QualityLine::start(TieLine guess, int coordinate) noexcept {
    return correct(guess, coordinate, 1, Start::far);
}

Knot QualityLine::reversed(Knot knot) noexcept {
    for (double& rate : knot.tangent) rate = -rate;
    knot.slope = -knot.slope;
    return knot;
}

TieLine QualityLine::interpolate(const Knot& from, const Knot& to, int coordinate, double value) const noexcept {
    const double share = (value - from.line.at[coordinate]) / (to.line.at[coordinate] - from.line.at[coordinate]);
    TieLine line = from.line;
    for (int j = 0; j < solver_.size; ++j) line.at[j] = cubic_of(from, to, coordinate, j)(share);
    clamp_amount(line);
    return line;
}

QualityLine::End QualityLine::follow(const Knot& first, const Limits& limits,
                                     const std::function<bool(const Stretch&)>& visit) {
    Stretch stretch{first, first};
    double step = first_step, gap = critical_gap;
    for (int attempt = 0; attempt < max_attempts && step > min_step; ++attempt) {
        const Knot &before = stretch.from, &here = stretch.to;
        const double square = alignment(here.line.at, here.line.at), separation = std::sqrt(square);
        const int leading = leading_coordinate(here, separation < near_critical_separation);
        const double closing = -alignment(here.line.at, here.tangent) / separation;
        double length = step;
        if (closing > 0) {
            // Straight towards the critical point, and not past it at a distance.
            const bool head_on = closing * closing > 0.9 * alignment(here.tangent, here.tangent);
            const bool leap = head_on && separation < 1.5 * gap;
            const double kept = std::max(min_kept_separation * separation, std::min(gap, 0.7 * separation));
            length = leap ? 2 * separation / closing : std::min(step, (separation - kept) / closing);
        }
        TieLine straight = here.line;
        for (int j = 0; j < solver_.size; ++j) straight.at[j] += length * here.tangent[j];
        clamp_amount(straight);
        const double change = straight.at[leading] - here.line.at[leading];
        const double last_change = here.line.at[leading] - before.line.at[leading];
        const bool curved = last_change * change > 0 && std::abs(change) < max_extrapolation * std::abs(last_change) &&
                            before.tangent[leading] / here.tangent[leading] > 0.5;
        const std::optional<Knot> next = correct(
            curved ? interpolate(before, here, leading, straight.at[leading]) : straight, leading, change, Start::near);

        double deviation = HUGE_VAL;
        if (next) {
            Coordinates miss, turn;
            for (int j = 0; j < solver_.size; ++j) {
                miss[j] = next->line.at[j] - straight.at[j];
                turn[j] = next->tangent[j] - here.tangent[j];
            }
            const Coordinates weights = solver_.weights(here.line);
            deviation = std::max(solver_.length(miss, weights) / length, 0.5 * solver_.length(turn, weights));
        }
        if (!next || deviation > max_deviation) {
            if (separation < 1.5 * gap) gap *= 0.5;
            step = 0.4 * std::min(step, length);
            continue;
        }
        step = std::min(max_step, length * std::clamp(wanted_deviation / (deviation + min_step), 0.5, 2.0));
        stretch = {here, *next, leading, alignment(here.line.at, next->line.at) < 0};
        if (!visit(stretch)) return End::stopped;

        const Knot& end = stretch.to;
        const double T = std::exp(end.line.at[ln_T_at]), p = std::exp(end.line.at[ln_p_at]);
        if (T < limits.T_lowest && end.tangent[ln_T_at] < 0) return End::too_cold;
        if (p < limits.p_lowest && end.tangent[ln_p_at] < 0) return End::too_thin;
        if (T > limits.T_highest || p > limits.p_highest) return End::too_high;
    }
    return End::lost;
}

std::optional<Knot> QualityLine::at(const Stretch& stretch, double share) noexcept {
    if (share == 0 || share == 1) return share == 0 ? stretch.from : stretch.to;
    const int leading = stretch.coordinate;
    const double first = stretch.from.line.at[leading], span = stretch.to.line.at[leading] - first;
    TieLine guess = interpolate(stretch.from, stretch.to, leading, first + share * span);
    if (stretch.critical) {
        // The error of the cubic is nearly the same in both phases, so this takes most of it out.
        solver_.evaluate(guess);
        if (solver_.own_pressure() > 0) guess.at[ln_p_at] = std::log(solver_.own_pressure());
    }
    return correct(guess, leading, span, stretch.critical ? Start::critical : Start::near);
}

std::optional<Knot> QualityLine::crossing(const Stretch& stretch, int coordinate, double value, double tolerance,
                                          double low, double high) {
    const Cubic cubic = cubic_of(stretch.from, stretch.to, stretch.coordinate, coordinate);
    std::optional<Knot> best;
    double best_miss = HUGE_VAL;
    const auto miss = [&](double share) {
        const std::optional<Knot> knot = at(stretch, share);
        if (!knot) return cubic(share) - value;
        const double excess = (coordinate < 0 ? knot->value : knot->line.at[coordinate]) - value;
        if (std::abs(excess) < best_miss) {
            best = knot;
            best_miss = std::abs(excess);
        }
        return std::abs(excess) < tolerance ? 0 : excess;
    };
    return find_root(miss, low, high) ? best : std::nullopt;
}

std::optional<double> QualityLine::turning_point(const Stretch& stretch, int coordinate) {
    const Cubic cubic = cubic_of(stretch.from, stretch.to, stretch.coordinate, coordinate);
    if (cubic.start_slope * cubic.end_slope >= 0) return std::nullopt;
    // Derived: the value at a turn is wrong by the square of this share of the change in slope.
    constexpr double flat_share = 1e-9;
    const double flat = flat_share * std::abs(cubic.end_slope - cubic.start_slope);
    const double span = stretch.to.line.at[stretch.coordinate] - stretch.from.line.at[stretch.coordinate];
    const auto slope = [&](double share) {
        const std::optional<Knot> knot = stretch.critical ? std::nullopt : at(stretch, share);
        const double rate =
            knot ? (coordinate < 0 ? knot->slope : knot->tangent[coordinate]) * span / knot->tangent[stretch.coordinate]
                 : cubic.slope(share);
        return std::abs(rate) < flat ? 0 : rate;
    };
    return root_or_closest(slope, 0, 1, cubic.start_slope, cubic.end_slope);
}

}  // namespace CoolProp::detail::helmholtz::mixtures
