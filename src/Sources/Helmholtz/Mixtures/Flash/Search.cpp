#include "Sources/Helmholtz/Mixtures/Flash/Search.h"

#include <algorithm>
#include <utility>

#include "Sources/Helmholtz/Mixtures/Equilibrium/GibbsMinimum.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Wilson.h"
#include "Sources/Helmholtz/Mixtures/Flash/Homogeneous.h"
#include "Sources/Helmholtz/Mixtures/Flash/Leap.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using Outcome = Found::Outcome;

/// Derived: at least every third point halves the bracket, and 50 halvings bring any to rounding.
constexpr int max_points = 150;
/// A point of the line is the answer if it misses by no more than this, in Problem::scale. The second is for one of
/// more than two phases, which is only reported, and for the nearer end of a bracket that has closed.
constexpr double max_miss = 2e-12, max_rough_miss = 2e-9;
/// A bracket is closed at the first width. At the second it may be: against the edge of the physical states, against a
/// turn of the line, or round a jump.
constexpr double closed_width = 1e-14, narrow_width = 1e-8;
/// The first step outwards from a bracket's only end, in ln T and in ln p. Each next one is twice as long.
constexpr double first_T_step = 0.08, first_p_step = 0.7;
/// Within a bracket of this width, one end liquid and one gas, the two are tried as a tie line.
constexpr double boiling_width = 0.05;
/// The phases at the two ends of a narrow bracket are the same ones if they are this close.
constexpr double same_across_bracket = 3e-3;
/// A search for a second root stays this far from the first. Derived: a hundred times what a leap may overstep.
constexpr double distinct_root = 1e-6;
/// States of negative heat capacity are tried as starts at temperatures that rise by this ratio, and at these shares of
/// the typical pressure. Both are choices: a coarser grid would miss states, and a finer one slow the refusals.
constexpr double cold_T_ratio = 1.1, cold_pressures[] = {1e-6, 0.2, 20, 200};
/// The points of the scan of a line that may turn.
constexpr int scan_points = 48;

bool is_answer(const Found& found) noexcept { return found && found.system.count <= 2; }

class LineSearch {
  public:
    explicit LineSearch(const Problem& problem) noexcept
        : problem_(problem),
          feed_(problem.feed),
          target_(problem.target),
          in_T_(target_.x == Var::P || target_.x == Var::D),
          leaper_(problem) {
        const Limits& limits = problem.limits;
        ends_[0].at = std::log(in_T_ ? limits.T_lowest : limits.p_lowest);
        ends_[1].at = std::log(in_T_ ? limits.T_highest : limits.p_highest);
        if (target_.x == Var::P) sign_ = target_.y == Var::D ? -1 : 1;
        if (target_.x == Var::T && target_.y != Var::D) {
            // An energy falls from the ideal gas's as the fluid is compressed, and at last rises again.
            leaper_.only_falling = target_.y != Var::S && target_.y_value < ideal_gas_energy();
            sign_ = target_.y == Var::S || leaper_.only_falling ? -1 : 1;
        }
    }

    Found run() {
        const double start = std::clamp(first_position(), ends_[0].at, ends_[1].at);
        if (std::optional<System> system = first_leap(std::exp(start))) return {Outcome::state, *system};
        return close_in(leaper_.hint.value_or(start));
    }

    /// The root at which an energy rises with the pressure, beyond one at which it falls.
    Found run_beyond(const System& falling) {
        leaper_.only_falling = false;
        sign_ = 1;
        ends_[0] = {leaper_.position(falling) + narrow_width, End::barrier};
        return close_in(std::min(ends_[0].at + first_p_step, ends_[1].at));
    }

    /// An energy above the ideal gas's that falls with the pressure has risen through the same value before.
    Found least_dense(const Found& root) {
        if (leaper_.only_falling || !leaper_.falls_with_pressure(root.system)) return root;
        ends_[1] = {leaper_.position(root.system) - distinct_root, End::barrier};
        const Found rising = close_in(std::max(ends_[1].at - first_p_step, ends_[0].at));
        return is_answer(rising) ? rising : root;
    }

    /// Looks for a change of sign between neighbouring points, from the low pressure or the high temperature.
    Found scan() {
        const double lowest = in_T_ ? ends_[0].at : std::max(ends_[0].at, std::log(thinnest_scanned()));
        const double highest = ends_[1].at;
        leaper_.only_falling = false;
        std::optional<End> last;
        for (int k = 0; k <= scan_points; ++k) {
            const double at = lowest + (highest - lowest) * (in_T_ ? scan_points - k : k) / scan_points;
            const Found point = point_at(at);
            if (!point) continue;
            const End end{at, End::solved, miss(point.system), point.system};
            if (last && (last->miss < 0) != (end.miss < 0)) {
                ends_ = {in_T_ ? end : *last, in_T_ ? *last : end};
                sign_ = ends_[0].miss < 0 ? 1 : -1;
                if (Found found = close_in(0.5 * (at + last->at)); is_answer(found)) return found;
            }
            last = end;
        }
        return {Outcome::no_state};
    }

  private:
    struct End {
        double at = 0;
        /// A limit has not been tried. At a barrier there is no state, or the line has turned.
        enum Kind { limit, barrier, solved } kind = limit;
        double miss = 0;
        System system{};
    };

    [[nodiscard]] double ideal_gas_energy() const noexcept {
        const double T = target_.x_value;
        return dot(feed_.z, IdealGases(feed_.equation(), T).u, feed_.n) + (target_.y == Var::H ? feed_.R * T : 0);
    }
    /// Well below the dew point, or an ordinary vacuum.
    [[nodiscard]] double thinnest_scanned() const noexcept {
        constexpr double vacuum = 100;
        return target_.x == Var::T ? std::min(vacuum, 0.01 * wilson_pressure(feed_, target_.x_value, 1)) : vacuum;
    }

    /// The middle of the boiling range, but not far beyond the critical region.
    [[nodiscard]] double first_position() const noexcept {
        const double T = feed_.T_reducing, p = problem_.typical_pressure();
        if (target_.x == Var::P) return std::log(std::min(wilson_temperature(feed_, target_.x_value, 0.5), 1.2 * T));
        if (target_.x == Var::T) return std::log(std::min(wilson_pressure(feed_, target_.x_value, 0.5), 2 * p));
        return std::log(in_T_ ? 0.8 * T : 0.2 * p);
    }

    std::optional<System> first_leap(double start) noexcept {
        if (target_.x == Var::S) {
            // The isentrope of a hot, thin gas reaches ordinary pressures only at thousands of kelvins, where an
            // equation's heat capacity may be anything. So such a gas is tried directly. Any other state is searched
            // for.
            constexpr double thin_delta = 1e-3;
            const std::optional<System> gas = solve_homogeneous(problem_, feed_.T_reducing, thin_delta);
            return gas && gas->phases[0].delta < thin_delta ? leaper_.from_one_phase(gas->T, gas->phases[0].delta)
                                                            : std::nullopt;
        }
        if (target_.x == Var::D) return leaper_.from_one_phase(1.3 * feed_.T_reducing, 0);
        return in_T_ ? leaper_.from_both_branches(start, target_.x_value)
                     : leaper_.from_both_branches(target_.x_value, start);
    }

    /// If there is no state, the outcome says on which side of the line's states this position lies.
    [[nodiscard]] Found point_at(double at) const {
        const double value = std::exp(at), held = target_.x_value;
        if (target_.x == Var::D || target_.x == Var::S) {
            Found found = search_line(problem_.with(in_T_ ? Var::T : Var::P, value, target_.x, held));
            if (found.outcome == Outcome::no_state || (found && !will_do(found.system))) {
                const bool cold = in_T_ ? value < feed_.T_reducing : value < problem_.feed.p_max;
                found.outcome = cold ? Outcome::below_range : Outcome::above_range;
            }
            return found;
        }
        const std::optional<System> system = equilibrium_at(feed_, in_T_ ? value : held, in_T_ ? held : value);
        if (system && will_do(*system)) return {Outcome::state, *system};
        return {in_T_ && value < 2 * feed_.T_reducing ? Outcome::below_range : Outcome::above_range};
    }

    [[nodiscard]] bool will_do(const System& system) const noexcept {
        return problem_.any_heat_capacity || system.has_positive_cv();
    }
    [[nodiscard]] double miss(const System& system) const noexcept {
        const double value = system[target_.y];
        return target_.y == Var::D ? std::log(value / target_.y_value)
                                   : (value - target_.y_value) / problem_.scale(target_.y);
    }
    [[nodiscard]] double width() const noexcept { return ends_[1].at - ends_[0].at; }
    [[nodiscard]] bool bracketed() const noexcept {
        return ends_[0].kind == End::solved && ends_[1].kind == End::solved;
    }

    Found close_in(double at) {
        double stride = in_T_ ? first_T_step : first_p_step, last_at = 0, last_miss = 0;
        std::array<double, 2> widths{HUGE_VAL, HUGE_VAL};  // after the two points before
        for (int count = 0; count < max_points; ++count) {
            const Found point = point_at(at);
            std::optional<double> proposal;
            if (point) {
                const System& system = point.system;
                const double excess = miss(system);
                const bool short_of_root = sign_ * excess < 0;
                const bool turned = leaper_.only_falling && short_of_root && !leaper_.falls_with_pressure(system);
                if (std::abs(excess) < (system.count > 2 ? max_rough_miss : max_miss) && !turned) return point;
                ends_[short_of_root && !turned ? 0 : 1] = {at, turned ? End::barrier : End::solved, excess, system};
                if (std::optional<System> answer = turned ? std::nullopt : leap(system))
                    return {Outcome::state, *answer};
                proposal = leaper_.hint;
                if (!is_inside(proposal) && last_miss != 0 && excess != last_miss)
                    proposal = at - excess * (at - last_at) / (excess - last_miss);
                last_at = at;
                last_miss = excess;
            } else {
                ends_[point.outcome == Outcome::below_range ? 0 : 1] = {at, End::barrier};
            }
            if (std::optional<Found> verdict = conclude()) return *verdict;

            const bool open = ends_[0].kind == End::limit || ends_[1].kind == End::limit;
            if (open) {
                const double direction = ends_[0].kind == End::limit ? -1 : 1;
                at = std::clamp(at + direction * stride, ends_[0].at, ends_[1].at);
                if (is_inside(leaper_.hint) && count < 2) at = *leaper_.hint;
                stride *= 2;
            } else {
                at = is_inside(proposal) && width() < 0.5 * widths[0] ? *proposal : middle();
            }
            widths = {widths[1], width()};
        }
        return {Outcome::no_state};
    }

    [[nodiscard]] bool is_inside(const std::optional<double>& at) const noexcept {
        const double margin = 1e-6 * width();
        return at && *at > ends_[0].at + margin && *at < ends_[1].at - margin;
    }

    std::optional<System> leap(const System& system) noexcept {
        leaper_.low = ends_[0].at;
        leaper_.high = ends_[1].at;
        leaper_.hint.reset();
        if (std::optional<System> answer = leaper_.from(system)) return answer;
        // An azeotrope boils at a single point of the line, which no flash at (T, p) will hit.
        const System &a = ends_[0].system, &b = ends_[1].system;
        if (!bracketed() || a.count != 1 || b.count != 1 || width() > boiling_width) return std::nullopt;
        return leaper_.from_tie_line({system.T, system.p, a.phases[0], b.phases[0], feed_.n});
    }

    /// Where the tangents to the Gibbs energy at the two ends meet. That is near the middle if the energy is smooth,
    /// and closes in quickly on a corner, where the state jumps.
    [[nodiscard]] double middle() const noexcept {
        const double centre = 0.5 * (ends_[0].at + ends_[1].at);
        if (!bracketed() || target_.x == Var::D || target_.x == Var::S) return centre;
        const System &a = ends_[0].system, &b = ends_[1].system;
        const double rise = in_T_ ? b.h - a.h : (a[Var::U] - a.T * a.s) - (b[Var::U] - b.T * b.s);
        const double run = in_T_ ? b.s - a.s : b.v - a.v;
        if (!(rise * run > 0)) return centre;
        constexpr double margin = 0.02;
        const double share = (std::log(rise / run) - ends_[0].at) / width();
        return share > 0 && share < 1 ? ends_[0].at + std::clamp(share, margin, 1 - margin) * width() : centre;
    }

    /// The result, if the bracket has nothing more to give.
    [[nodiscard]] std::optional<Found> conclude() const noexcept {
        if (width() > narrow_width) return std::nullopt;
        if (!bracketed()) {
            if (ends_[0].kind == End::limit) return Found{Outcome::below_range};
            return Found{ends_[1].kind == End::limit ? Outcome::above_range : Outcome::no_state};
        }
        const System jump = across_jump();
        if (jump.count > 2) return Found{Outcome::state, jump};
        if (width() > closed_width) return std::nullopt;
        const End& nearer = ends_[std::abs(ends_[0].miss) < std::abs(ends_[1].miss) ? 0 : 1];
        return std::abs(nearer.miss) < max_rough_miss ? Found{Outcome::state, nearer.system} : Found{Outcome::no_state};
    }

    /// The phases of both ends together. Two components have three phases at a single point of an isobar or isotherm.
    [[nodiscard]] System across_jump() const noexcept {
        const System &a = ends_[0].system, &b = ends_[1].system;
        const Var var = target_.y;
        const double from = sbtl::along_tie_line(var, a[var]);
        const double share =
            (sbtl::along_tie_line(var, target_.y_value) - from) / (sbtl::along_tie_line(var, b[var]) - from);
        System both = a;
        for (double System::*total : {&System::v, &System::h, &System::s}) both.*total += share * (b.*total - a.*total);
        for (int k = 0; k < a.count; ++k) both.phases[k].amount *= 1 - share;
        for (int k = 0; k < b.count; ++k) {
            const auto same = [&](const PhaseState& phase) {
                return distance(phase.x, phase.delta, b.phases[k], feed_.n) < same_across_bracket;
            };
            const auto twin = std::find_if(a.phases.begin(), a.phases.begin() + a.count, same) - a.phases.begin();
            if (twin < a.count) {
                both.phases[twin].amount += share * b.phases[k].amount;
            } else if (both.count < max_phases) {
                both.phases[both.count] = b.phases[k];
                both.phases[both.count++].amount *= share;
            }
        }
        return both;
    }

    const Problem& problem_;
    const Feed& feed_;
    const Target& target_;
    const bool in_T_;  ///< the position is ln T, and not ln p
    double sign_ = 1;  ///< of the second input's slope along the line
    Leaper leaper_;
    std::array<End, 2> ends_;
};

/// The last resort: Newton's method from the cold states whose heat capacity is negative, if there are any.
std::optional<System> leap_from_cold_states(Problem problem) {
    const Feed& feed = problem.feed;
    const Target& target = problem.target;
    problem.any_heat_capacity = true;
    for (const double ratio : cold_pressures) {
        const double p = target.x == Var::P ? target.x_value : ratio * problem.typical_pressure();
        bool negative = false;
        for (double T = problem.limits.T_lowest; T < feed.first_to_freeze->T_triple; T *= cold_T_ratio) {
            Found start = search_line(problem.with(Var::T, T, Var::P, p));
            // The state just above them is tried too, since the root may be nearer to that.
            const bool above_negative = std::exchange(negative, start && !start.system.has_positive_cv());
            if (!start || !(negative || above_negative)) continue;
            if (target.x == Var::D) start = search_line(problem.with(Var::T, T, Var::D, target.x_value));
            if (std::optional<System> answer = start ? Leaper(problem).from(start.system) : std::nullopt) return answer;
        }
        if (target.x == Var::P) break;
    }
    return std::nullopt;
}

/// The line's bracket, and then a scan if the line may turn.
Found search_and_scan(const Problem& problem) {
    const Target& target = problem.target;
    const Found found = search_line(problem);
    if (target.y == Var::P) return found;
    const bool energy_on_isotherm = target.x == Var::T && (target.y == Var::H || target.y == Var::U);
    if (is_answer(found)) return energy_on_isotherm ? LineSearch(problem).least_dense(found) : found;
    const bool may_turn = target.x == Var::T ? target.y != Var::D : target.x == Var::P && target.y == Var::D;
    if (!may_turn && found.outcome != Outcome::no_state) return found;
    if (found && energy_on_isotherm) {
        if (const Found denser = LineSearch(problem).run_beyond(found.system); is_answer(denser)) return denser;
    }
    const Found scanned = LineSearch(problem).scan();
    return scanned ? scanned : found;
}

}  // namespace

Found search_line(const Problem& problem) {
    const Target& target = problem.target;
    if (target.y == Var::P) {
        const std::optional<System> system = equilibrium_at(problem.feed, target.x_value, target.y_value);
        return system ? Found{Outcome::state, *system} : Found{Outcome::no_state};
    }
    return LineSearch(problem).run();
}

Found find_equilibrium(const Problem& problem) {
    const Found found = search_and_scan(problem);
    if (is_answer(found) || problem.any_heat_capacity) return found;
    const std::optional<System> cold = leap_from_cold_states(problem);
    return cold ? Found{Outcome::state, *cold} : found;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
