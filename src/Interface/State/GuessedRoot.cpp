// One input fixes a line of states: an isotherm, an isobar or a line of constant Q. The roots are where the other input
// takes its value along that line.
#include "Interface/State/GuessedRoot.h"

#include <algorithm>
#include <utility>

#include "Numerics/Roots.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::detail {
namespace {

using sbtl::FluidConstants;
using sbtl::Pair;
using sbtl::Phase;
using sbtl::Source;
using sbtl::State;
using sbtl::Status;
using sbtl::Var;

/// Samples along one smooth stretch of a line. A turn between them is searched for, so a root can be missed only where
/// the line turns twice within two steps. More cost only time.
constexpr int steps_per_stretch = 96;
/// Halvings that place the end of the source's range between two samples. Derived: 2^-40 of a step is below
/// saturation_snap of the stretch.
constexpr int edge_bisections = 40;
/// A single-phase stretch ends this far from saturation, relatively, since (p, T) within saturation_band is refused.
constexpr double saturation_gap = 2 * sbtl::saturation_band;
/// A root reproduces its input to this share of the input's scale. That is far above a flash's rounding, and rules out
/// a change of sign across a jump between two of a source's equations.
constexpr double root_tolerance = 100 * sbtl::saturation_snap;
/// Two roots this close in T and in density, relatively, are one. Where a line turns, the tolerance above allows no
/// finer distinction. Too small a value only has the source answer where a table could.
constexpr double same_root_tolerance = 1e-7;
/// An isotherm is searched from this share of its dew pressure, or of the critical one. Below it the gas is so nearly
/// ideal that h, s and u do not turn.
constexpr double dilute_share = 1e-3;
/// An isobar is searched from this share of T_min, to take in a liquid whose melting line is colder than its triple
/// point. Water's reaches 0.92 of it. Where the fluid is solid the source refuses.
constexpr double cold_share = 0.9;

/// The state at a position from 0 to 1 along a stretch; nothing where the source has none.
using Stretch = std::function<std::optional<State>(double)>;

double log_between(double low, double high, double share) {
    return std::clamp(low * std::pow(high / low, share), low, high);
}

/// Collects the states at which `var` has `value`.
class RootSearch {
  public:
    RootSearch(const Source& source, Var var, double value)
        : source_(source),
          fluid_(source.constants()),
          var_(var),
          value_(value),
          scale_(sbtl::detail::natural_scale(fluid_, var, value)) {}

    [[nodiscard]] const std::vector<State>& roots() const noexcept { return roots_; }

    void at_quality(double Q) {
        search([&](double share) { return flash(Pair::PQ, pressure_along_dome(fluid_, share), Q); });
    }

    void on_isotherm(double T) {
        const auto single_phase = [&](double low, double high) {
            if (low < high) search([&](double share) { return flash(Pair::PT, log_between(low, high, share), T); });
        };
        const auto bubble = flash(Pair::QT, 0, T), dew = flash(Pair::QT, 1, T);
        if (!bubble || !dew)
            return single_phase(dilute_share * std::min(fluid_.p_critical, fluid_.p_max), fluid_.p_max);
        single_phase(dilute_share * dew->point.p, dew->point.p * (1 - saturation_gap));
        search([&](double Q) { return flash(Pair::QT, Q, T); }, 1);
        single_phase(bubble->point.p * (1 + saturation_gap), fluid_.p_max);
    }

    void on_isobar(double p) {
        const auto single_phase = [&](double low, double high) {
            if (low < high) search([&](double share) { return flash(Pair::PT, p, log_between(low, high, share)); });
        };
        // Only a liquid can contract on heating.
        const auto bubble = flash(Pair::PQ, p, 0);
        single_phase(cold_share * fluid_.T_min, bubble ? bubble->point.T * (1 - saturation_gap) : fluid_.T_critical);
        if (bubble) search([&](double Q) { return flash(Pair::PQ, p, Q); }, 1);
    }

  private:
    struct Sample {
        double at, excess;
    };

    [[nodiscard]] std::optional<State> flash(Pair pair, double first, double second) const {
        State state;
        if (source_.flash(pair, first, second, Phase::not_imposed, state, nullptr) != Status::ok) return std::nullopt;
        return state;
    }

    [[nodiscard]] double excess_of(const State& state) const { return (state[var_] - value_) / scale_; }

    /// @param steps  1 across the dome, where the lever rule is monotonic
    void search(const Stretch& stretch, int steps = steps_per_stretch) {
        std::vector<Sample> run;  // the latest samples without a gap
        for (int step = 0; step <= steps; ++step) {
            const double at = static_cast<double>(step) / steps, before = static_cast<double>(step - 1) / steps;
            if (const auto state = stretch(at)) {
                const Sample sample{at, excess_of(*state)};
                if (run.empty() && step > 0) append(run, edge_between(stretch, sample, before));
                append(run, sample);
            } else if (!run.empty()) {
                append(run, edge_between(stretch, run.back(), at));
                search_run(stretch, std::exchange(run, {}));
            }
        }
        if (!run.empty()) search_run(stretch, run);
    }

    static void append(std::vector<Sample>& run, Sample sample) {
        if (run.empty() || sample.at > run.back().at) run.push_back(sample);
    }

    /// The last state on the way from `inside` to a position that has none.
    [[nodiscard]] Sample edge_between(const Stretch& stretch, Sample inside, double outside) const {
        for (int count = 0; count < edge_bisections; ++count) {
            const double middle = 0.5 * (inside.at + outside);
            if (const auto state = stretch(middle)) {
                inside = {middle, excess_of(*state)};
            } else {
                outside = middle;
            }
        }
        return inside;
    }

    void search_run(const Stretch& stretch, const std::vector<Sample>& run) {
        // A position without a state ends a solver as a root would, and is then not kept.
        const auto excess = [&](double at) {
            const auto state = stretch(at);
            return state ? excess_of(*state) : 0.0;
        };
        const auto keep = [&](double at, double tolerance) {
            if (const auto state = stretch(at); state && std::abs(excess_of(*state)) <= tolerance)
                roots_.push_back(*state);
        };
        const auto solve = [&](Sample low, Sample high) {
            if (const auto at = find_root(excess, low.at, high.at, low.excess, high.excess)) keep(*at, root_tolerance);
        };
        // Rounding may put a root at an end just outside.
        keep(run.front().at, sbtl::saturation_snap);
        keep(run.back().at, sbtl::saturation_snap);
        for (std::size_t k = 0; k < run.size(); ++k) {
            const Sample left = run[k == 0 ? k : k - 1], here = run[k], right = run[std::min(k + 1, run.size() - 1)];
            if (here.at < right.at) solve(here, right);
            // Where the line comes closest to the value, it may cross it and return between two samples.
            const double sign = here.excess < 0 ? -1 : 1;
            if (left.at == right.at || sign * left.excess < sign * here.excess ||
                sign * right.excess < sign * here.excess)
                continue;
            const double turn = find_minimum([&](double at) { return sign * excess(at); }, left.at, right.at);
            const Sample extreme{turn, excess(turn)};
            if (sign * extreme.excess > 0) continue;
            if (left.at < turn) solve(left, extreme);
            if (turn < right.at) solve(extreme, right);
        }
    }

    const Source& source_;
    const FluidConstants& fluid_;
    Var var_;
    double value_, scale_;
    std::vector<State> roots_;
};

bool is_guessed(double positive) noexcept { return std::isfinite(positive) && positive > 0; }

/// The sum of the squares of the differences: logarithmic in T, p and densities, and for h and s in their scales.
double distance(const State& state, const Guess& guess, const FluidConstants& fluid) {
    double sum = 0;
    const auto by_ratio = [&](double value, double guessed) {
        if (is_guessed(guessed) && value > 0) sum += std::pow(std::log(value) - std::log(guessed), 2);
    };
    const auto by_difference = [&](Var var, double guessed) {
        if (std::isfinite(guessed))
            sum += std::pow((state[var] - guessed) / sbtl::detail::natural_scale(fluid, var, 0), 2);
    };
    by_ratio(state.point.T, guess.T);
    by_ratio(state.point.p, guess.p);
    by_ratio(state.point.rho, guess.rho);
    by_difference(Var::H, guess.h);
    by_difference(Var::S, guess.s);
    by_ratio(state.two_phase() ? state.saturation.liquid.rho : state.point.rho, guess.rho_liquid);
    by_ratio(state.two_phase() ? state.saturation.vapour.rho : state.point.rho, guess.rho_vapour);
    return sum;
}

/// `guess` without what it says of an input, which cannot tell two roots apart. Nothing if that leaves none.
std::optional<Guess> beyond_inputs(Guess guess, sbtl::PairVars inputs) {
    for (const Var input : {inputs.first, inputs.second}) {
        if (input == Var::T) guess.T = sbtl::not_a_number;
        if (input == Var::P) guess.p = sbtl::not_a_number;
        if (input == Var::D) guess.rho = sbtl::not_a_number;
        if (input == Var::H) guess.h = sbtl::not_a_number;
        if (input == Var::S) guess.s = sbtl::not_a_number;
    }
    // Saturated densities say nothing of which phase is meant.
    if (inputs.first != Var::Q && inputs.second != Var::Q) guess.rho_liquid = guess.rho_vapour = sbtl::not_a_number;
    const bool any = is_guessed(guess.T) || is_guessed(guess.p) || is_guessed(guess.rho) || std::isfinite(guess.h) ||
                     std::isfinite(guess.s) || is_guessed(guess.rho_liquid) || is_guessed(guess.rho_vapour);
    return any ? std::optional(guess) : std::nullopt;
}

/// The liquid and the gas at (p, T), as far as each is stable or metastable.
std::vector<State> phases_at(const Source& source, double p, double T) {
    std::vector<State> found;
    for (const Phase phase : {Phase::liquid, Phase::gas}) {
        if (State state; source.flash(Pair::PT, p, T, phase, state, nullptr) == Status::ok) found.push_back(state);
    }
    return found;
}

/// In every other pair, one input is monotonic in a stable fluid while the other is held.
bool may_have_several_roots(Pair pair) {
    constexpr Pair pairs[] = {Pair::QS, Pair::HQ, Pair::DQ, Pair::HT, Pair::ST, Pair::TU, Pair::DP, Pair::PT};
    return std::find(std::begin(pairs), std::end(pairs), pair) != std::end(pairs);
}

std::vector<State> all_roots(const Source& source, Pair pair, double first, double second, Phase imposed) {
    const auto along = [&](void (RootSearch::*line)(double), double held, Var var, double value) {
        RootSearch search(source, var, value);
        (search.*line)(held);
        std::vector<State> roots = search.roots();
        const auto is_other_phase = [&](const State& root) {
            return !sbtl::detail::agrees_with_imposed(source.constants(), imposed, root.point.T, root.point.rho,
                                                      root.Q);
        };
        roots.erase(std::remove_if(roots.begin(), roots.end(), is_other_phase), roots.end());
        return roots;
    };
    switch (pair) {
        case Pair::QS:
            return along(&RootSearch::at_quality, first, Var::S, second);
        case Pair::HQ:
        case Pair::DQ:
            return along(&RootSearch::at_quality, second, vars_of(pair).first, first);
        case Pair::HT:
        case Pair::ST:
            return along(&RootSearch::on_isotherm, second, vars_of(pair).first, first);
        case Pair::TU:
            return along(&RootSearch::on_isotherm, first, Var::U, second);
        case Pair::DP:
            return along(&RootSearch::on_isobar, second, Var::D, first);
        default:
            return imposed == Phase::not_imposed ? phases_at(source, first, second) : std::vector<State>();
    }
}

bool is_same_root(const State& one, const State& other) {
    return std::abs(one.point.T - other.point.T) <= same_root_tolerance * one.point.T &&
           std::abs(one.point.rho - other.point.rho) <= same_root_tolerance * one.point.rho;
}

}  // namespace

double pressure_along_dome(const FluidConstants& fluid, double share) {
    const double top = fluid.p_sat_max;
    if (share == 0) return fluid.p_sat_min;
    return std::fmax(top * std::pow(fluid.p_sat_min / top, (1 - share) * (1 - share)), fluid.p_sat_min);
}

std::optional<State> guessed_root(const Source& source, Pair pair, double first, double second, Phase imposed,
                                  const Guess& guess) {
    const std::optional<Guess> useful = beyond_inputs(guess, vars_of(pair));
    if (!useful || !may_have_several_roots(pair)) return std::nullopt;
    State usual;
    const Status status = source.flash(pair, first, second, imposed, usual, nullptr);
    // A saturated (p, T) has two roots and no usual one.
    if (status != Status::ok && status != Status::two_phase_disallowed) return std::nullopt;

    std::optional<State> nearest;
    double min_distance = status == Status::ok ? distance(usual, *useful, source.constants()) : HUGE_VAL;
    for (const State& root : all_roots(source, pair, first, second, imposed)) {
        if (status == Status::ok && is_same_root(root, usual)) continue;
        if (const double away = distance(root, *useful, source.constants()); away < min_distance) {
            min_distance = away;
            nearest = root;
        }
    }
    return nearest;
}

}  // namespace CoolProp::detail
