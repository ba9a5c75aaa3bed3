#include "Sources/Helmholtz/Mixtures/Model/Density.h"

#include <algorithm>
#include <tuple>

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// An isotherm is taken to have no loop below this share of the tau at which the components' own loops begin, less so
/// much for each unit of weight that the departure functions have. Too wide a margin costs only time.
constexpr double loop_margin = 0.97, departure_margin = 1.1;
/// The longest step in delta along an isotherm that may have a loop. A loop that is narrower is near the critical
/// point, where a step across it lands on the other branch, which does no harm.
constexpr double max_step = 0.3;
/// An isotherm that falls no more steeply than this still counts as one curve, and is crossed in steps of this length.
/// Just below their critical points some blends have two such shallow loops with a true phase between them: R32, R125
/// and R1234yf at 24, 52 and 24 % and 344.97 K, where the slope falls to -0.002. The false stretches lie between far
/// steeper falls.
constexpr double shallow_fall = 0.03, crossing_step = 0.06;
/// Such a phase is looked for up to this tau.
constexpr double max_middle_tau = 1.1;
/// The liquid branch is entered this far above typical_saturated_delta. A phase from this share of that density up to
/// this much above it in delta is on the branch if it is stiff at all.
constexpr double liquid_start_ratio = 1.04, surely_liquid_from = 0.9, surely_liquid_for = 0.6;
/// No liquid is sought beyond this reduced density, which is past any equation's range.
constexpr double max_delta = 12;
/// Bounds on the work. A walk from one end of an isotherm to the other takes max_delta/max_step steps.
constexpr int max_steps = 80, max_halvings = 10;

/// A point of an isotherm, in units in which the ideal gas has pressure = delta.
struct Sample {
    double delta, pressure, slope;
};
constexpr Sample origin{0, 0, 1};

Sample sample_of(double delta, const Alpha& alpha) noexcept {
    return {delta, delta * (1 + alpha.d), 1 + 2 * alpha.d + alpha.dd};
}
Sample sample_of(const PhaseEquation& phase) noexcept { return sample_of(phase.delta, phase.alpha); }

/// Whether two rising points look like neighbours on one smooth curve: the chord's slope lies between theirs, and the
/// slope has not leapt. A point beyond a loop fails this by orders of magnitude, unless the loop is a shallow one.
bool smooth(const Sample& from, const Sample& to) noexcept {
    constexpr double slope_slack = 0.03, max_growth = 3, growth_slack = 0.3, negligible_step = 1e-4;
    const double step = to.delta - from.delta;
    if (std::abs(step) <= negligible_step * from.delta) return true;
    const double chord = (to.pressure - from.pressure) / step;
    const auto [low, high] = std::minmax(from.slope, to.slope);
    const double slack = slope_slack * (1 + high);
    return chord > -shallow_fall && chord >= low - slack && chord <= high + slack &&
           to.slope <= max_growth * from.slope + growth_slack;
}

/// Newton's method from a point of a branch. The gas branch is concave and the liquid's convex, so no step passes the
/// root on its way towards the spinodal: a falling isotherm means that there is none.
bool walk(PhaseEquation& phase, double T, double p, Sample at, double tolerance) noexcept {
    const double target = p * phase.v_reducing / (phase.R * T);
    const bool careful = may_loop(phase, T);
    double low = 0, high = max_delta;
    for (int count = 0; count < max_steps; ++count) {
        double step =
            at.slope > 0 ? (target - at.pressure) / at.slope : std::copysign(crossing_step, target - at.pressure);
        if (at.delta > 0 && at.slope > 0 && std::abs(step) <= tolerance * at.delta) return true;
        (step > 0 ? low : high) = at.delta;
        const double limit = careful ? max_step : 1;
        step = std::clamp(step, -limit, limit);
        if (at.delta + step <= low || at.delta + step >= high) {
            const bool thin_gas = low == 0 && target > 0;
            step = (thin_gas ? at.delta * target / at.pressure : 0.5 * (low + high)) - at.delta;
            // At a critical point the isotherm is so flat that rounding in p outweighs the tolerance.
            if (high - low <= tolerance * low) return high < max_delta && at.slope > 0;
        }
        for (int halvings = 0;; ++halvings, step *= 0.5) {
            phase.evaluate(T, at.delta + step);
            if (!(phase.stiffness() > -shallow_fall) || halvings == max_halvings) return false;
            if (!careful || smooth(at, sample_of(phase))) break;
        }
        at = sample_of(phase);
    }
    return false;
}

/// Whether the isotherm rises all the way between two rising points.
bool joined(const PhaseEquation& phase, const Sample& from, const Sample& to, int halvings) noexcept {
    if (std::abs(to.delta - from.delta) <= max_step && smooth(from, to)) return true;
    const double delta = 0.5 * (from.delta + to.delta);
    const Sample middle = sample_of(delta, phase.residual_at(delta));
    return middle.slope > -shallow_fall && halvings < max_halvings && joined(phase, from, middle, halvings + 1) &&
           joined(phase, middle, to, halvings + 1);
}

/// Nothing if the isotherm does not rise within a few steps of where a liquid should be.
template <class Evaluate>
std::optional<Sample> enter_liquid(double delta, const Evaluate& sample_at) noexcept {
    constexpr int max_tries = 4;
    for (int count = 0; count < max_tries; ++count, delta += max_step) {
        const Sample sample = sample_at(delta);
        if (sample.slope > 0) return sample;
    }
    return std::nullopt;
}

double liquid_start(const PhaseEquation& phase, double T) noexcept {
    return liquid_start_ratio * typical_saturated_delta(phase, T, Branch::liquid);
}

/// The Gibbs energy over R T at p, but for terms that both roots share.
double gibbs_energy(const PhaseEquation& phase, double p) noexcept {
    const double step = phase.step_to(p);
    return std::log(phase.delta) + phase.alpha.a + p / (phase.rho * phase.R * phase.T) -
           0.5 * phase.stiffness() * step * step;
}

}  // namespace

bool may_loop(const PhaseEquation& phase, double T) noexcept {
    return phase.T_reducing >
           T * (loop_margin * phase.equation.first_critical_tau - departure_margin * phase.departure_weight);
}

// Riedel's (1954) equation, with the acentric factor from the slope of Wilson's line.
double typical_saturated_delta(const PhaseEquation& phase, double T, Branch branch) noexcept {
    constexpr double wilson_constant = 5.373, min_distance = 0.005;
    double slope = 0;
    for (int i = 0; i < phase.n; ++i) slope += phase.x[i] * phase.equation.species[i].slope;
    const double acentric = slope / wilson_constant - 1, distance = std::max(1 - T / phase.T_reducing, min_distance);
    const double half_width = (1.6916 + 0.9846 * acentric) * std::cbrt(distance);
    return 1 + 0.85 * distance + (branch == Branch::liquid ? half_width : -half_width);
}

bool find_density(PhaseEquation& phase, double T, double p, Branch branch, double tolerance) noexcept {
    if (branch == Branch::gas || !may_loop(phase, T)) return p > 0 && walk(phase, T, p, origin, tolerance);
    const std::optional<Sample> start = enter_liquid(liquid_start(phase, T), [&](double delta) {
        phase.evaluate(T, delta);
        return sample_of(phase);
    });
    return start && walk(phase, T, p, *start, tolerance);
}

bool find_density_near(PhaseEquation& phase, double T, double p, double delta, double tolerance) noexcept {
    phase.evaluate(T, delta);
    return (phase.stiffness() > 0 && walk(phase, T, p, sample_of(phase), tolerance) && lies_on_a_branch(phase)) ||
           find_density(phase, T, p, branch_of(delta), tolerance);
}

bool find_any_density_near(PhaseEquation& phase, double T, double p, double delta, double tolerance) noexcept {
    return find_density_near(phase, T, p, delta, tolerance) ||
           find_density(phase, T, p, opposite(branch_of(delta)), tolerance);
}

bool find_middle_density(PhaseEquation& phase, double T, double p, double tolerance) noexcept {
    if (!may_loop(phase, T) || phase.T_reducing > max_middle_tau * T) return false;
    phase.evaluate(T, 1);
    return phase.stiffness() > 0 && phase.stiffness() < shallow_fall &&
           walk(phase, T, p, sample_of(phase), tolerance) && lies_on_a_branch(phase);
}

bool find_stable_density(PhaseEquation& phase, double T, double p, double tolerance) noexcept {
    double best_delta = 0, best_energy = HUGE_VAL;
    const auto weigh = [&](bool found) {
        const double energy = found ? gibbs_energy(phase, p) : HUGE_VAL;
        if (energy < best_energy) std::tie(best_delta, best_energy) = std::pair{phase.delta, energy};
    };
    weigh(find_density(phase, T, p, Branch::gas, tolerance));
    if (may_loop(phase, T)) {
        weigh(find_density(phase, T, p, Branch::liquid, tolerance));
        weigh(find_middle_density(phase, T, p, tolerance));
    }
    if (best_delta > 0 && best_delta != phase.delta) phase.evaluate(T, best_delta);
    return best_delta > 0;
}

bool lies_on(const PhaseEquation& phase, Branch branch) noexcept {
    const Sample end = sample_of(phase);
    if (!(end.slope > 0) || end.delta > max_delta) return false;
    if (!may_loop(phase, phase.T) && end.delta < 1) return true;
    if (branch == Branch::gas || !may_loop(phase, phase.T)) return joined(phase, origin, end, 0);
    const double delta = liquid_start(phase, phase.T);
    if (end.delta > surely_liquid_from * delta && end.delta < delta + surely_liquid_for) return true;
    const std::optional<Sample> start =
        enter_liquid(delta, [&](double at) { return sample_of(at, phase.residual_at(at)); });
    return start && joined(phase, *start, end, 0);
}

bool lies_on_a_branch(const PhaseEquation& phase) noexcept {
    const Branch likely = branch_of(phase.delta);
    return lies_on(phase, likely) || lies_on(phase, opposite(likely));
}

double predict_delta(const PhaseEquation& phase, const Vector& new_x, double p) noexcept {
    // A first-order change is trusted this far in ln delta.
    constexpr double max_liquid_change = 0.15, max_gas_change = 0.7;
    const double compliance = 1 / phase.stiffness();
    double change = phase.step_to(p);
    for (int i = 0; i < phase.n; ++i)
        change += (new_x[i] - phase.x[i]) * (phase.ln_delta_by_c[i] - phase.ln_f_by_ln_rho[i] * compliance);
    const double limit = branch_of(phase.delta) == Branch::liquid ? max_liquid_change : max_gas_change;
    return phase.delta * (1 + std::clamp(change, -limit, limit));
}

}  // namespace CoolProp::detail::helmholtz::mixtures
