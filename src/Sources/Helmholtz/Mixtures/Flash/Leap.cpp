#include "Sources/Helmholtz/Mixtures/Flash/Leap.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Wilson.h"
#include "Sources/Helmholtz/Mixtures/Flash/Homogeneous.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// How often one leap may change between one phase and two. More would only go round in a circle.
constexpr int max_changes = 2;
/// A bracket's end is itself a solved state, so a root may lie this far beyond it.
constexpr double bracket_slack = 1e-8;
/// Phases that are closer than this are beside a critical point.
constexpr double near_critical = 0.02;
/// The two branches only place the start, so their densities may be this rough.
constexpr double start_tolerance = 1e-2;

}  // namespace

Leaper::Leaper(const Problem& problem) noexcept : problem_(problem), changes_left_(max_changes) {}

double Leaper::position(const System& system) const noexcept {
    const Var held = problem_.target.x;
    return std::log(held == Var::P || held == Var::D ? system.T : system.p);
}

bool Leaper::falls_with_pressure(const System& system) const noexcept {
    const Var var = problem_.target.y;
    if (system.count == 1) return system.phases[0].point.gradient(var).drho < 0;
    if (system.count > 2) {
        // A gas condenses, which outweighs all else. Liquids are taken as if they kept their amounts.
        double slope = 0;
        for (int k = 0; k < system.count; ++k) {
            const PhaseState& phase = system.phases[k];
            if (branch_of(phase.delta) == Branch::gas) return true;
            slope += phase.amount * phase.point.gradient(var).drho / phase.point.dp_drho;
        }
        return slope < 0;
    }
    // By the density, which rises with the pressure and, unlike it, changes across an azeotrope's tie line.
    const TwoPhaseSlopes slopes = slopes_of(problem_.feed, {system, problem_.feed.n});
    return !(TwoPhaseSlopes::derivative(slopes.of(var), slopes.rho, slopes.T) > 0);
}

std::optional<System> Leaper::test(System system) noexcept {
    const Feed& feed = problem_.feed;
    if (problem_.target.x == Var::T) system.T = problem_.target.x_value;
    if (problem_.target.x == Var::P) system.p = problem_.target.x_value;
    if (!problem_.limits.contain(system.T, system.p)) return std::nullopt;
    const double at = position(system);
    if (at < low - bracket_slack || at > high + bracket_slack) return std::nullopt;

    const Stability stability = test_stability(feed, system);
    if (problem_.any_heat_capacity ? stability.is_minimum() : stability.holds()) {
        if (only_falling && !falls_with_pressure(system)) return std::nullopt;
        if (stability.verdict == Stability::Verdict::saturated && system.count == 1) {
            system.phases[system.count++] = stability.newcomer;
            complete(feed, system);
        }
        return system;
    }
    if (stability.verdict != Stability::Verdict::unstable) return std::nullopt;
    hint = at;
    if (system.count > 1 || changes_left_-- <= 0) return std::nullopt;
    return from_tie_line({system.T, system.p, system.phases[0], stability.newcomer, feed.n});
}

std::optional<System> Leaper::from_one_phase(double T, double delta) noexcept {
    const std::optional<System> system = solve_homogeneous(problem_, T, delta);
    return system ? test(*system) : std::nullopt;
}

std::optional<System> Leaper::from_tie_line(TieLine line) noexcept {
    using Result = TieLineSolver::Result;
    const Target& target = problem_.target;
    System system;
    Result result = Result::failed;
    {  // The solver is large, and is gone before the next leap makes another.
        TieLineSolver solver(problem_.feed);
        result = solver.solve(line, Condition::of(target.x, target.x_value), Condition::of(target.y, target.y_value),
                              TieLineSolver::Start::far);
        if (result == Result::failed) return std::nullopt;
        system = solver.system(line);
    }
    if (result == Result::converged) return test(system);
    if (changes_left_-- <= 0) return std::nullopt;
    return from_one_phase(system.T, system.phases[result == Result::only_first ? 0 : 1].delta);
}

std::optional<System> Leaper::from(const System& system) noexcept {
    changes_left_ = max_changes;
    if (system.count > 2) return std::nullopt;
    if (system.count == 1) return from_one_phase(system.T, system.phases[0].delta);
    const std::optional<System> answer = from_tie_line({system, problem_.feed.n});
    return answer || separation(system) > near_critical ? answer : from_critical(system);
}

double Leaper::separation(const System& system) const noexcept {
    return distance(system.phases[0].x, system.phases[0].delta, system.phases[1], problem_.feed.n);
}

/// Rounding may keep Newton's method from settling here, and spoils the bracket too. It is enough that the equations
/// hold.
std::optional<System> Leaper::from_critical(const System& system) noexcept {
    const Target& target = problem_.target;
    TieLine line(system, problem_.feed.n);
    TieLineSolver solver(problem_.feed);
    if (solver.solve(line, Condition::of(target.x, target.x_value), Condition::of(target.y, target.y_value),
                     TieLineSolver::Start::critical) != TieLineSolver::Result::converged)
        return std::nullopt;
    const System solved = solver.system(line);
    low = -HUGE_VAL;
    high = HUGE_VAL;
    return separation(solved) > 0.5 * separation(system) ? test(solved) : std::nullopt;
}

std::optional<System> Leaper::from_both_branches(double T, double p) noexcept {
    const Feed& feed = problem_.feed;
    const Var var = problem_.target.y;
    const IdealGases ideal(feed.equation(), T);
    PhaseEquation phase = feed.whole();
    struct End {
        double delta, value;
    };
    const auto end_on = [&](Branch branch) -> std::optional<End> {
        if (!find_density(phase, T, p, branch, start_tolerance)) return std::nullopt;
        return End{phase.delta, sbtl::along_tie_line(var, molar_point(phase, ideal)[var])};
    };
    const std::optional<End> liquid = end_on(Branch::liquid), gas = end_on(Branch::gas);
    if (!liquid && !gas) return std::nullopt;
    if (!liquid || !gas || branch_of(liquid->delta) == branch_of(gas->delta))
        return from_one_phase(T, liquid ? liquid->delta : gas->delta);

    const double Q =
        (sbtl::along_tie_line(var, problem_.target.y_value) - liquid->value) / (gas->value - liquid->value);
    if (!(Q > 0 && Q < 1)) return from_one_phase(T, Q > 0 ? gas->delta : liquid->delta);
    const bool isobar = problem_.target.x == Var::P;
    return from_tie_line(wilson_tie_line(feed, isobar ? wilson_temperature(feed, p, Q) : T,
                                         isobar ? p : wilson_pressure(feed, T, Q), Q));
}

}  // namespace CoolProp::detail::helmholtz::mixtures
