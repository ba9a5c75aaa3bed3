#include "Sources/Helmholtz/Flash/DomeSearch.h"

#include <algorithm>
#include <tuple>

#include "Numerics/Roots.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// A fold is searched in so many steps, and then round its highest point again, each time 32 times as finely. Too few
/// lose states at the tip of the fold, where its two roots meet.
/// Varied as Web/reference/heos.md describes, all at once: no fault either way.
constexpr int fold_steps = 64, fold_rounds = 4;

/// What completing a tie line costs.
constexpr int evaluations_per_tie_line = 2;

}  // namespace

// Along an isochore or an isentrope, y rises with the pressure in one phase and in two. Above the first crossing there
// is one phase, and each crossing changes that.
Stretch locate(const Problem& problem) {
    const Superancillary& dome = problem.model.dome;
    const Target& target = problem.target;
    const auto touches = [&](Var var, double at, double value) {
        return std::abs(at - value) <= problem.snap_width(var, at);
    };
    Stretch stretch;
    for (const double Q : {0.0, 1.0}) {  // rounding can put a crossing just past the last tie line
        const Point& end = Q == 0 ? dome.bottom().liquid : dome.bottom().vapour;
        if (touches(target.x, end[target.x], target.x_value) && touches(target.y, end[target.y], target.y_value)) {
            stretch.touched = {dome.x_bottom(), Q};
            return stretch;
        }
    }
    const DomeCrossings crossings = dome.crossings(target.x, target.x_value);
    for (int i = 0; i < crossings.count; ++i) {
        const double y = dome.value(crossings.at[i], target.y);
        if (touches(target.y, y, target.y_value)) stretch.touched = crossings.at[i];
        if (y <= target.y_value) {
            stretch.below = crossings.at[i];
            break;
        }
        stretch.above = crossings.at[i];
        stretch.two_phase = !stretch.two_phase;
    }
    return stretch;
}

bool DomeSearch::anywhere(double p_guess) {
    if (std::exchange(searched_, true)) return false;
    const Superancillary& dome = problem_.model.dome;
    const auto saturation = [this](double p, Saturation& ends) {
        problem_.effort.evaluations += evaluations_per_tie_line;
        return problem_.model.saturation_at_p(p, ends);
    };
    if (!sbtl::detail::solve_two_phase(problem_.fluid(), saturation, problem_.target, dome.bottom().vapour.p,
                                       dome.top().vapour.p, problem_.state, p_guess)) {
        return false;
    }
    problem_.effort.leg = Leg::two_phase;
    return true;
}

/// How far y on the tie line at x, at the quality that the held variable fixes, lies above the target.
double DomeSearch::excess_at(double x) const noexcept {
    const Target& target = problem_.target;
    const auto end = [&](DomeSide side, Var var) {
        return sbtl::along_tie_line(var, problem_.model.dome.value(side, var, x));
    };
    const double at_0 = end(DomeSide::liquid, target.x), span = end(DomeSide::vapour, target.x) - at_0;
    const double Q = span > 0 ? (sbtl::along_tie_line(target.x, target.x_value) - at_0) / span : 0;
    return (1 - Q) * end(DomeSide::liquid, target.y) + Q * end(DomeSide::vapour, target.y) - target.y_value;
}

// On the superancillaries alone, until the tie line is found.
bool DomeSearch::between(double x_low, double x_high) const {
    const Target& target = problem_.target;
    sbtl::State& state = problem_.state;
    const double width = problem_.snap_width(target.y, target.y_value);
    const auto excess = [&](double x) {
        const double value = excess_at(x);
        return std::abs(value) < sbtl::detail::negligible_miss * width ? 0 : value;
    };
    const double x = root_or_closest(std::cref(excess), x_low, x_high);
    if (std::abs(excess_at(x)) > width) return false;
    problem_.effort.evaluations += evaluations_per_tie_line;
    if (!sbtl::detail::state_on_tie_line(problem_.fluid(), problem_.model.dome.at_x(x), target.x, target.x_value,
                                         state))
        return false;
    if (state.Q > 0 && state.Q < 1) sbtl::detail::assign(state.point, target.y, target.y_value);
    problem_.effort.leg = Leg::two_phase;
    return true;
}

bool DomeSearch::in(const Stretch& stretch) const {
    const Superancillary& dome = problem_.model.dome;
    if (stretch.touched) {
        problem_.state = sbtl::mix(dome.at_x(stretch.touched->x), stretch.touched->Q);
        problem_.effort.evaluations += evaluations_per_tie_line;
        problem_.effort.leg = Leg::two_phase;
        return true;
    }
    return stretch.two_phase && stretch.above &&
           between(stretch.above->x, stretch.below ? stretch.below->x : dome.x_bottom());
}

bool DomeSearch::in_folded_tie_lines() const {
    if (!problem_.fluid().pseudo_pure) return false;
    const Superancillary& dome = problem_.model.dome;
    const DomeCrossings crossings = dome.crossings(Var::S, problem_.target.x_value);
    if (crossings.count == 0 || crossings.at[crossings.count - 1].Q != 0) return false;
    // The two roots of a fold may lie within one step, so the search closes in on the highest point.
    double low = crossings.at[crossings.count - 1].x, high = dome.x_bottom();
    const double last_stride = (high - low) / fold_steps;
    for (int round = 0; round < fold_rounds; ++round) {
        const double stride = (high - low) / fold_steps;
        double peak = low + stride, highest = std::numeric_limits<double>::lowest();
        for (int i = 1; i < fold_steps; ++i) {
            const double x = low + i * stride, excess = excess_at(x);
            if (excess >= 0) return between(x - stride, x);
            if (excess > highest) std::tie(peak, highest) = std::pair(x, excess);
        }
        low = peak - stride;
        high = peak + stride;
    }
    return between(dome.x_bottom() - last_stride, dome.x_bottom());
}

}  // namespace CoolProp::detail::helmholtz
