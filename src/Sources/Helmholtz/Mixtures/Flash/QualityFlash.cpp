#include "Sources/Helmholtz/Mixtures/Flash/QualityFlash.h"

#include <algorithm>
#include <tuple>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/QualityLine.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Wilson.h"
#include "Sources/Helmholtz/Mixtures/Flash/Search.h"
#include "Sources/Helmholtz/Mixtures/Model/Density.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using Start = TieLineSolver::Start;
using Result = TieLineSolver::Result;

/// A crossing is found to the first of these, in Problem::scale. An input that the line misses by less than the second,
/// where it turns or ends, is taken to touch it.
constexpr double crossing_tolerance = 1e-12, touching_miss = 4e-9;
/// Lines with Q near 1/2 turn at the critical point, where the equations hardly fix them. An input that is missed by
/// less than this there is solved for all the same. Too large a value costs only time.
constexpr double critical_miss = 1e-4;
/// An azeotrope has no glide, so a glide in ln T or ln p counts as reversed only beyond rounding.
constexpr double min_reversed_glide = 1e-9;
/// Phases this close are at the critical point, where either may be called the vapour.
constexpr double critical_separation = 1e-3;
/// Roots that are this close in ln T and in ln p are one.
constexpr double same_root = 1e-7;
/// A guess meets a vapour fraction by mass to within this share of the lesser phase.
constexpr double guess_tolerance = 0.01;
/// Off the envelope, a bubble or dew point's lighter phase has at most this reduced density. It is a choice: CO2 in a
/// pipeline, which has water dew points, stays below it, and a liquid below 0.8 of its critical temperature does not.
constexpr double densest_vapour = 2.4;
/// How often a phase may be exchanged for one that the stability test has found.
constexpr int max_exchanges = 2;
/// The line is entered at the first of these shares of the typical pressure that gives a solution, or else at the first
/// of these multiples of the lowest temperature.
constexpr double entry_pressures[] = {0.15, 0.02, 0.4, 0.002}, entry_temperatures[] = {1.3, 1.7};
/// The scan has so many points. Between two that differ it halves the interval so often, within a budget of points.
constexpr int scan_points = 32, max_scan_depth = 16, max_scan_budget = 300;
/// Between a single phase and the end of the range it does so only this often.
constexpr int max_edge_depth = 6;
/// Between two single phases it does so while the margin of stability could reach 0 between them, if it changed by this
/// much for each unit of their `distance`, and until that distance is the second. Both are choices. Smaller windows are
/// left to the continuation.
constexpr double margin_rate = 0.3, narrowest_window = 0.01;
/// The points that may go into brackets after the scan. Derived: 40 halvings bring one of its intervals to rounding.
constexpr int max_bracket_budget = 80;
/// A state meets Q if it misses by less than this share of the lesser phase. Derived: no component's balance is then
/// off by more, which is a fifth of the accuracy that is promised.
constexpr double met_share = 2e-9;

class RootFinder {
  public:
    RootFinder(const Problem& problem, Basis basis, Effort effort) noexcept
        : problem_(problem),
          feed_(problem.feed),
          Q_(problem.target.x_value),
          var_(problem.target.y),
          value_(problem.target.y_value),
          by_mass_(basis == Basis::mass && Q_ > 0 && Q_ < 1),
          effort_(effort),
          other_(Condition::of(var_, value_)) {}

    QualityRoots run() {
        if (in_T_or_p()) solve_from_guess();
        if (effort_ != Effort::guess) {
            if (!satisfied()) follow_line(Q_, true);
            if (wants_more()) follow_line(1 - Q_, false);
            if (wants_more() && !in_T_or_p()) try_dense_states();
            if (wants_more()) scan();
        }
        if (roots_.empty()) roots_ = std::move(last_resorts_);
        std::sort(roots_.begin(), roots_.end(), [&](const Root& a, const Root& b) { return rank(a) < rank(b); });
        for (const Root& root : roots_) result_.roots.push_back(root.system);
        return std::move(result_);
    }

  private:
    struct Root {
        System system;
        bool retrograde;
    };

    [[nodiscard]] bool in_T_or_p() const noexcept { return var_ == Var::T || var_ == Var::P; }
    [[nodiscard]] std::tuple<bool, bool, double> rank(const Root& root) const noexcept {
        return {root.retrograde, root.system.T < feed_.T_min, root.system.p};
    }
    /// With T or p an ordinary root ends the search. With the others only the whole line shows the lowest pressure.
    [[nodiscard]] bool satisfied() const noexcept {
        return effort_ != Effort::all && in_T_or_p() &&
               std::any_of(roots_.begin(), roots_.end(), [](const Root& root) { return !root.retrograde; });
    }
    [[nodiscard]] Condition share(double Q) const noexcept {
        return by_mass_ ? Condition{{Quantity::mass_share}, Q} : Condition::of(Var::Q, Q);
    }
    [[nodiscard]] double share_of(const PhaseState& phase) const noexcept {
        return phase.amount * (by_mass_ ? feed_.equation().molar_mass(phase.x) / feed_.molar_mass : 1);
    }

    /// Wilson's tie line at a T or a p. Nothing if it is colder than `T_lowest`.
    [[nodiscard]] std::optional<TieLine> guess(Var var, double value, double Q, double T_lowest) const {
        const auto at = [&](double molar_Q) {
            const double T = var == Var::T ? value : wilson_temperature(feed_, value, molar_Q);
            return wilson_tie_line(feed_, T, var == Var::P ? value : wilson_pressure(feed_, value, molar_Q), molar_Q);
        };
        const auto excess = [&](double molar_Q) {
            const TieLine line = at(molar_Q);
            double mass = 0;
            for (int i = 0; i < feed_.n; ++i) {
                const double vapour = molar_Q * std::exp(line.at[ln_K_at + i]);
                mass += feed_.z[i] * feed_.equation().species[i].molar_mass * vapour / (1 - molar_Q + vapour);
            }
            const double miss = mass / feed_.molar_mass - Q;
            return std::abs(miss) < guess_tolerance * Q * (1 - Q) ? 0 : miss;
        };
        const TieLine line = at(by_mass_ ? root_or_closest(excess, 0, 1, -Q, 1 - Q) : Q);
        return std::exp(line.at[ln_T_at]) < T_lowest ? std::nullopt : std::optional(line);
    }

    void solve_from_guess() {
        if (const auto line = guess(var_, value_, Q_, 0.5 * problem_.limits.T_lowest)) solve_from(*line, max_exchanges);
    }

    /// @param line  whose second phase is to be the vapour
    void solve_from(TieLine line, int exchanges) {
        System system;
        bool retrograde = false;
        {  // The solver is large, and is gone before an exchange makes another.
            TieLineSolver solver(feed_);
            if (solver.solve(line, other_, share(Q_), Start::far) != Result::converged) return;
            system = solver.system(line);
            retrograde = is_reversed(solver.tangent()[ln_T_at], solver.tangent()[ln_p_at]);
        }
        offer(system, retrograde, exchanges, false);
    }

    /// Ordinarily more vapour takes a higher temperature at one pressure, and a lower pressure at one temperature.
    [[nodiscard]] bool is_reversed(double ln_T_by_Q, double ln_p_by_Q) const noexcept {
        return in_T_or_p() && (var_ == Var::P ? -ln_T_by_Q : ln_p_by_Q) > min_reversed_glide;
    }

    /// Keeps a solution if it is new, in range and stable, and if the phase that has the share Q is the lighter one.
    /// @param on_line  it was reached by following the line from a liquid and its vapour
    void offer(System system, bool retrograde, int exchanges, bool on_line) {
        if (in_T_or_p()) (var_ == Var::T ? system.T : system.p) = value_;
        const auto same = [&](const System& other) {
            return std::abs(other.T / system.T - 1) < same_root && std::abs(other.p / system.p - 1) < same_root;
        };
        if (!problem_.limits.contain(system.T, system.p) || std::any_of(seen_.begin(), seen_.end(), same)) return;

        const Stability stability = test_stability(feed_, system);
        if (stability.verdict == Stability::Verdict::unphysical) return;
        PhaseState &liquid = system.phases[0], &vapour = system.phases[1];
        if (std::abs(share_of(vapour) - Q_) > std::abs(share_of(liquid) - Q_) + touching_miss) {
            if (distance(liquid.x, liquid.delta, vapour, feed_.n) > critical_separation) return;
            std::swap(liquid, vapour);
        }
        // Most mixtures split again far from their envelope, as two liquids when cold or under a huge pressure.
        const bool cloud_point = (Q_ == 0 || Q_ == 1) && !on_line && vapour.delta > densest_vapour;
        if (cloud_point && effort_ != Effort::all) return;
        if (stability.holds()) {
            roots_.push_back({system, retrograde});
            if (effort_ == Effort::all || !in_T_or_p()) seen_.push_back(system);
            return;
        }
        seen_.push_back(system);
        if (stability.is_minimum()) return last_resorts_.push_back({system, retrograde});
        if (!result_.third_phase) result_.third_phase = system;
        for (int k = 0; k < 2 && exchanges > 0 && !satisfied(); ++k) {
            if (system.phases[k].amount == 1) continue;
            System exchanged = system;
            exchanged.phases[k] = stability.newcomer;
            exchanged.phases[k].amount = system.phases[k].amount;
            solve_from({exchanged, feed_.n}, exchanges - 1);
        }
    }

    std::optional<Knot> enter(QualityLine& line, double Q) const {
        const double T_lowest = problem_.limits.T_lowest;
        const auto at = [&](Var var, double value) {
            const std::optional<TieLine> rough = guess(var, value, Q, T_lowest);
            return rough ? line.start(*rough, Quantity::of(var).index) : std::nullopt;
        };
        for (const double ratio : entry_pressures) {
            if (std::optional<Knot> knot = at(Var::P, ratio * problem_.typical_pressure())) return knot;
        }
        for (const double ratio : entry_temperatures) {
            if (std::optional<Knot> knot = at(Var::T, ratio * T_lowest)) return knot;
        }
        // Wilson's liquid may be one that would split in two. A flash finds a real one.
        const double p = entry_pressures[1] * problem_.typical_pressure();
        const double T = std::max(wilson_temperature(feed_, p, Q), T_lowest);
        const Found found = search_line(problem_.with(Var::T, T, Var::P, p));
        return found && found.system.count == 2 ? line.start({found.system, feed_.n}, ln_p_at) : std::nullopt;
    }

    /// The line of 1 - Q becomes that of Q beyond the critical point, so it leads to a piece that has no low end.
    void follow_line(double Q, bool until_root) {
        QualityLine line(feed_, share(Q), other_.quantity);
        const std::optional<Knot> entry = enter(line, Q);
        if (!entry) return;
        follow_from(line, *entry, Q, until_root);
        if (Q != 1 || !wants_more()) return;

        // A gas may have the dew line of another liquid, as a wet one has of water.
        System system = line.solver().system(entry->line);
        const Stability stability = test_stability(feed_, system);
        if (stability.verdict != Stability::Verdict::unstable) return;
        const PhaseState& gas = system.phases[system.phases[1].amount == 1 ? 1 : 0];
        if (const auto other = line.start({system.T, system.p, stability.newcomer, gas, feed_.n}, ln_p_at))
            follow_from(line, *other, Q, until_root);
    }

    /// @param until_root  stop at a critical point if a root has been found by then
    void follow_from(QualityLine& line, const Knot& entry, double Q, bool until_root) {
        for (const Knot& first : {entry, QualityLine::reversed(entry)}) {
            if (satisfied()) return;
            line.follow(first, problem_.limits, [&](const Stretch& stretch) {
                find_crossings(line, stretch, Q);
                return !satisfied() && !(stretch.critical && until_root && !roots_.empty());
            });
        }
    }

    void find_crossings(QualityLine& line, const Stretch& stretch, double Q) {
        constexpr int watched = -1;
        const double unit = problem_.scale(var_), wanted = other_.value;
        const auto cross = [&](double low, double high) {
            if (const auto knot = line.crossing(stretch, watched, wanted, crossing_tolerance * unit, low, high))
                offer_crossing(line.solver(), *knot, Q);
        };
        const double from = stretch.from.value - wanted, to = stretch.to.value - wanted;
        if (from * to <= 0) return cross(0, 1);
        // With both ends on one side, the line may still reach the value and turn back.
        if (from * stretch.from.slope >= 0) return;
        const std::optional<double> turn = line.turning_point(stretch, watched);
        const std::optional<Knot> top = turn ? line.at(stretch, *turn) : std::nullopt;
        if (!top) return;
        if (from * (top->value - wanted) < 0) {
            cross(0, *turn);
            if (!satisfied()) cross(*turn, 1);
        } else if (std::abs(top->value - wanted) < (stretch.critical ? critical_miss : touching_miss) * unit) {
            offer_crossing(line.solver(), *top, Q);
        }
    }

    void offer_crossing(TieLineSolver& solver, const Knot& knot, double Q) {
        TieLine line = knot.line;
        const bool exact = std::abs(knot.value - other_.value) < crossing_tolerance * problem_.scale(var_);
        if (!exact && solver.solve(line, other_, share(Q), Start::critical) != Result::converged) return;
        System system = solver.system(line);
        bool retrograde = false;
        if (in_T_or_p()) {
            complete(feed_, system);
            const TwoPhaseSlopes slopes = slopes_of(feed_, {system, feed_.n});
            retrograde = is_reversed(TwoPhaseSlopes::derivative(slopes.T, slopes.Q, slopes.p) / system.T,
                                     TwoPhaseSlopes::derivative(slopes.p, slopes.Q, slopes.T) / system.p);
        }
        offer(system, retrograde, max_exchanges, true);
    }

    struct Sample {
        double at;
        Found found;
        double margin = 0;  ///< of a single phase: the least eigenvalue of its stability matrix
    };

    [[nodiscard]] double margin_of(const System& system) const noexcept {
        PhaseEquation phase = feed_.whole();
        phase.evaluate(system.T, system.phases[0].delta);
        phase.differentiate();
        MatrixStorage storage;
        const MatrixView matrix = phase.stability_matrix(storage);
        Vector mode;
        return factor_symmetric(matrix) > 0 ? softest_mode(matrix, 2, mode) : 0;
    }

    /// By how much a state of two phases has too much vapour; 0 if it meets Q.
    [[nodiscard]] double excess_of(const System& system) const noexcept {
        const double excess = share_of(system.phases[1]) - Q_;
        return std::abs(excess) < met_share * std::min(Q_, 1 - Q_) ? 0 : excess;
    }
    static bool has_two_phases(const Sample& point) noexcept { return point.found && point.found.system.count == 2; }

    /// A state of the scanned line, from which Newton's method is tried if it has two phases.
    Sample sample(double at) {
        --budget_;
        const double value = std::exp(at);
        Sample point{at, search_line(var_ == Var::P   ? problem_.with(Var::T, value, Var::P, value_)
                                     : var_ == Var::T ? problem_.with(Var::T, value_, Var::P, value)
                                                      : problem_.with(Var::P, value, var_, value_))};
        const System& system = point.found.system;
        if (point.found && system.count == 1) point.margin = margin_of(system);
        if (!has_two_phases(point)) return point;
        // Between phases that hardly mix Q is the same over a whole region, and Newton's method has nothing to go by.
        if (excess_of(system) == 0) {
            offer(system, false, 0, false);
        } else {
            solve_from({system, feed_.n}, 0);
        }
        return point;
    }

    /// Closes in on Q by the states of the line alone, where Newton's method has failed from both sides of it.
    void bracket(const Sample& first, const Sample& second) {
        if (!has_two_phases(first) || !has_two_phases(second)) return;
        const double from = excess_of(first.found.system), to = excess_of(second.found.system);
        if (from * to >= 0) return;
        const auto excess = [&](double at) {
            const Sample point = sample(at);
            return wants_more() && has_two_phases(point) ? excess_of(point.found.system) : 0;
        };
        (void)root_or_closest(excess, first.at, second.at, from, to);
    }

    /// Whether a root, or an edge of a two-phase region, may lie between two states.
    bool differ(const Sample& from, const Sample& to, int depth) {
        const Found &first = from.found, &second = to.found;
        if (!first || !second)
            return (first || second) && (depth < max_edge_depth || (first ? first : second).system.count > 1);
        const System &a = first.system, &b = second.system;
        if (a.count != b.count) return true;
        const PhaseState &light_a = a.phases[a.count - 1], &light_b = b.phases[b.count - 1];
        constexpr double unlike = 0.3;
        const double gap = distance(light_a.x, light_a.delta, light_b, feed_.n);
        const bool crosses = branch_of(light_a.delta) != branch_of(light_b.delta), boils = gap > unlike && crosses;
        // Near a critical point the two-phase region is a narrow window, where the phase is closest to its spinodal.
        const bool may_split = gap > narrowest_window && std::min(from.margin, to.margin) < margin_rate * gap;
        if (a.count == 1) return crosses || may_split;
        const bool straddle = (share_of(light_a) - Q_) * (share_of(light_b) - Q_) <= 0;
        // With two components the third phase shows only as a jump, from a second liquid to a vapour.
        const bool jumps = boils && depth == max_scan_depth - 1 &&
                           Q_ < share_of(branch_of(light_a.delta) == Branch::gas ? light_a : light_b);
        if (jumps || (straddle && a.count > 2)) result_.third_phase = a;
        return boils || (a.count == 2 && (straddle || std::abs(share_of(light_a) - share_of(light_b)) > unlike ||
                                          distance(a.phases[0].x, a.phases[0].delta, b.phases[0], feed_.n) > unlike));
    }

    [[nodiscard]] bool wants_more() const noexcept { return budget_ > 0 && (roots_.empty() || effort_ == Effort::all); }

    /// Newton's method from the two-phase states of a coarse grid, where a second liquid may be. A point of the scan is
    /// a whole search, so this finds most such roots far sooner.
    void try_dense_states() {
        for (const double T_ratio : {1.3, 1.02, 1.7, 2.3, 3.0, 4.0}) {
            for (const double p_ratio : {3.0, 0.2, 20.0, 100.0}) {
                const double T = T_ratio * feed_.T_min, p = p_ratio * problem_.typical_pressure();
                if (!wants_more() || !problem_.limits.contain(T, p)) continue;
                const Found found = search_line(problem_.with(Var::T, T, Var::P, p));
                if (found && found.system.count == 2) solve_from({found.system, feed_.n}, 0);
            }
        }
    }

    void scan() {
        double hottest = 0;
        for (const Species& species : feed_.equation().species) hottest = std::max(hottest, species.T_critical);
        const Limits& limits = problem_.limits;
        const double T_low = var_ == Var::T ? value_ : feed_.T_min;
        const double p_low =
            std::clamp(0.01 * wilson_pressure(feed_, T_low, 1), var_ == Var::T ? limits.p_lowest : 1, 1e4);
        const double low = std::log(var_ == Var::P ? limits.T_lowest : p_low);
        // Two fluid phases go on above every critical temperature only under a high pressure.
        const bool compressed = value_ > 10 * problem_.typical_pressure();
        const double T_high = std::min((compressed ? 3 : 1.2) * hottest, limits.T_highest);
        const double high = std::log(var_ == Var::P ? T_high : feed_.p_max);
        std::vector<Sample> samples;
        for (int k = 0; k <= scan_points && wants_more(); ++k)
            samples.push_back(sample(low + (high - low) * k / scan_points));
        // Every interval is halved once before any is halved twice.
        for (int depth = 0; depth < max_scan_depth; ++depth) {
            for (std::size_t k = samples.size() - 1; k > 0 && wants_more(); --k) {
                if (!differ(samples[k - 1], samples[k], depth)) continue;
                const Sample middle = sample(0.5 * (samples[k - 1].at + samples[k].at));
                samples.insert(samples.begin() + static_cast<std::ptrdiff_t>(k), middle);
            }
        }
        budget_ = max_bracket_budget;
        for (std::size_t k = 1; k < samples.size() && wants_more(); ++k) bracket(samples[k - 1], samples[k]);
    }

    const Problem& problem_;
    const Feed& feed_;
    const double Q_;
    const Var var_;
    const double value_;
    const bool by_mass_;
    const Effort effort_;
    const Condition other_;
    int budget_ = max_scan_budget;
    std::vector<Root> roots_;
    std::vector<Root> last_resorts_;  ///< roots of negative heat capacity
    std::vector<System> seen_;
    QualityRoots result_;
};

}  // namespace

QualityRoots find_quality_roots(const Problem& problem, Basis basis, Effort effort) {
    return RootFinder(problem, basis, effort).run();
}

}  // namespace CoolProp::detail::helmholtz::mixtures
