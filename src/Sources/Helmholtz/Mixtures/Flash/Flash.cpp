#include "Sources/Helmholtz/Mixtures/Flash/Flash.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Flash/Homogeneous.h"
#include "Sources/Helmholtz/Mixtures/Flash/QualityFlash.h"
#include "Sources/Helmholtz/Mixtures/Flash/Search.h"
#include "Support/Text/Text.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

using sbtl::Phase;
using sbtl::Status;
using sbtl::detail::refuse_target;
using sbtl::detail::Side;

/// No state is denser than this many reducing densities, or has an h, s or u of more than this many of Problem::scale.
/// Both are far beyond the range, and only keep the solvers clear of overflow.
constexpr double max_delta = 12, max_caloric = 1e8;
/// The lighter of two phases is called a liquid if its reduced density is above this and it is colder than its reducing
/// temperature. A saturated vapour's is below 1, and the margin is for a gas that holds heavy components.
constexpr double min_liquid_delta = 1.3;

/// A smaller fraction may have been held up by min_fraction, or by the tie line's bound on K, which is 5e-131.
constexpr double least_solved_fraction = 1e-120;

/// A phase that holds less than this share of the volume and of each component is only rounding in the solvers, which
/// meet their inputs to 2e-11. Derived: with a latent heat of up to 30 R T, the inputs then still hold to 3e-9.
constexpr double negligible_share = 1e-10;

Problem problem_of(const Feed& feed, const Target& inputs) {
    constexpr int ranks[] = {1, 2, 3, 5, 4, 6, 0};  // T, P, D, H, S, U, Q
    const auto molar = [&](Var var, double value) {
        if (var == Var::D) return value / feed.molar_mass;
        return var == Var::H || var == Var::S || var == Var::U ? value * feed.molar_mass : value;
    };
    const auto bounded = [&](Var var, double value) {
        return molar(var, std::isgreater(std::abs(value), 1e300) ? std::copysign(1e300, value) : value);
    };
    Target target{inputs.x, bounded(inputs.x, inputs.x_value), inputs.y, bounded(inputs.y, inputs.y_value)};
    if (ranks[static_cast<int>(target.y)] < ranks[static_cast<int>(target.x)])
        target = {target.y, target.y_value, target.x, target.x_value};
    return {feed, feed.limits(), target};
}

std::string range_of(const Limits& limits) {
    return text("The range is from {:.6g} to {:.6g} K, and up to {:.6g} Pa", limits.T_lowest, limits.T_highest,
                limits.p_highest);
}

Status check_input(const Problem& problem, Var var, double value, std::string* why) {
    if (!std::isfinite(value))
        return sbtl::refuse(Status::out_of_range, why, "{} = {} is not finite.", symbol_of(var), value);
    const Feed& feed = problem.feed;
    const Limits& limits = problem.limits;
    const double caloric = max_caloric * problem.scale(var) / feed.molar_mass;
    const double thinnest = limits.p_lowest * feed.molar_mass / (feed.R * limits.T_highest);
    const auto [low, high] = var == Var::T   ? std::pair{limits.T_lowest, limits.T_highest}
                             : var == Var::P ? std::pair{limits.p_lowest, limits.p_highest}
                             : var == Var::D ? std::pair{thinnest, max_delta * feed.molar_mass / feed.v_reducing}
                             : var == Var::Q ? std::pair{0.0, 1.0}
                                             : std::pair{-caloric, caloric};
    const double slack = var == Var::T || var == Var::P ? sbtl::saturation_snap : 0;
    if (value >= low * (1 - slack) && value <= high * (1 + slack)) return Status::ok;
    if (var == Var::Q) return sbtl::refuse(Status::out_of_range, why, "Q = {} is outside the range [0, 1].", value);
    return sbtl::detail::refuse_input(var, value, low, high, "the range", "", why);
}

Status check_inputs(const Problem& problem, const Target& inputs, std::string* why) {
    const Status status = check_input(problem, inputs.x, inputs.x_value, why);
    return status == Status::ok ? check_input(problem, inputs.y, inputs.y_value, why) : status;
}

Status refuse_third_phase(const Target& inputs, const System& system, std::string* why) {
    if (why == nullptr) return Status::out_of_range;
    return refuse_target(inputs, "state of one or two phases",
                         text("Three phases coexist there, near T = {:.6g} K and p = {:.6g} Pa, and only two can be "
                              "described. Impose a phase to get the mixture as one metastable phase",
                              system.T, system.p),
                         why);
}

Status refuse_no_state(const Problem& problem, const Target& inputs, Found::Outcome outcome, std::string* why) {
    if (why == nullptr) return Status::out_of_range;
    std::string reason = range_of(problem.limits);
    const sbtl::FluidConstants& fluid = *problem.feed.first_to_freeze;
    const double T = problem.target.x == Var::T ? problem.target.x_value : problem.limits.T_lowest;
    if ((outcome == Found::Outcome::no_state || problem.target.x == Var::T) && T < fluid.T_triple) {
        reason += text(
            ". A solid may form below the triple point of {}, {} K, and far below it the equation has no "
            "liquid to stand in for that. Impose a phase to get the mixture as one metastable phase",
            fluid.name, fluid.T_triple);
    }
    return refuse_target(inputs, "stable state", reason, why);
}

Status flash_at_quality(const Problem& problem, const Target& inputs, Basis basis, System& system, std::string* why) {
    const QualityRoots found = find_quality_roots(problem, basis, Effort::preferred);
    if (!found.roots.empty()) {
        system = found.roots.front();
        return Status::ok;
    }
    if (why == nullptr) return Status::out_of_range;
    const Var var = problem.target.y;
    const std::string reason =
        found.third_phase ? text(
                                "Three phases coexist there: a third forms near T = {:.6g} K and p = {:.6g} Pa, and "
                                "only two can be described",
                                found.third_phase->T, found.third_phase->p)
                          : text(
                                "The line of this vapour fraction does not reach that {}. It ends at the critical "
                                "point and at {:.6g} K: see the phase envelope, or use inputs without Q",
                                symbol_of(var), problem.limits.T_lowest);
    return sbtl::refuse(Status::out_of_range, why, "No state of two phases has Q = {} and {} = {} {}. {}.",
                        problem.target.x_value, symbol_of(var), inputs.x == var ? inputs.x_value : inputs.y_value,
                        unit_of(var), reason);
}

/// With (rho, T) the equation is evaluated as it stands, stable or not.
System as_it_stands(const Problem& problem) noexcept {
    PhaseEquation phase = problem.feed.whole();
    phase.evaluate(problem.target.x_value, problem.target.y_value * phase.v_reducing);
    System system = homogeneous(problem.feed, phase.T, phase.p(), phase.delta);
    complete(problem.feed, system);
    return system;
}

Status flash_on_branch(const Problem& problem, const Target& inputs, Branch branch, System& system, std::string* why) {
    std::optional<System> found = solve_on_branch(problem, branch, nullptr);
    if (!found && problem.target.y != Var::P) {
        if (const Found equilibrium = find_equilibrium(problem))
            found = solve_on_branch(problem, branch, &equilibrium.system);
    }
    if (found) {
        system = *found;
        return Status::ok;
    }
    if (why == nullptr) return Status::out_of_range;
    return refuse_target(inputs, branch == Branch::liquid ? "liquid" : "gas",
                         text("The imposed phase ends at its spinodal or at a limit before that state. {}. Impose no "
                              "phase to get the equilibrium",
                              range_of(problem.limits)),
                         why);
}

/// Makes a state that is within rounding of its bubble or dew point that point.
void snap_to_envelope(const Feed& feed, System& system) noexcept {
    if (system.count != 2) return;
    const int lesser = system.phases[0].amount < system.phases[1].amount ? 0 : 1;
    PhaseState& phase = system.phases[lesser];
    double share = phase.amount / (phase.point.rho * system.v);
    for (int i = 0; i < feed.n; ++i) share = std::max(share, phase.amount * phase.x[i] / feed.z[i]);
    if (share == 0 || share > negligible_share) return;
    phase.amount = 0;
    system.phases[1 - lesser].amount = 1;
    add_up(feed, system);
}

/// A phase's fractions, with each trace that the solvers have held up brought to the other phase's fugacity. So small a
/// trace changes nothing else. It becomes 0 if it is below the least normal double.
Vector with_exact_traces(const Feed& feed, double T, const PhaseState& own, const PhaseState& other) noexcept {
    Vector x = own.x;
    if (*std::min_element(x.begin(), x.begin() + feed.n) > least_solved_fraction) return x;
    const auto ln_f_of = [&](const PhaseState& phase) {
        PhaseEquation equation = feed.workspace();
        equation.set_composition(phase.x);
        equation.evaluate(T, phase.delta);
        equation.differentiate();
        return equation.ln_f;
    };
    const Vector has = ln_f_of(own), wanted = ln_f_of(other);
    for (int i = 0; i < feed.n; ++i) {
        if (x[i] > least_solved_fraction) continue;
        x[i] = std::exp(std::log(x[i]) + wanted[i] - has[i]);
        if (!std::isnormal(x[i])) x[i] = 0;
    }
    return x;
}

}  // namespace

Status flash(const Feed& feed, const Target& inputs, Phase imposed, Basis basis, System& system, std::string* why) {
    const Problem problem = problem_of(feed, inputs);
    if (check_inputs(problem, inputs, why) != Status::ok) return Status::out_of_range;
    const Target& target = problem.target;
    if (target.x == Var::Q) return flash_at_quality(problem, inputs, basis, system, why);

    const bool one_phase = imposed != Phase::not_imposed && imposed != Phase::unknown && imposed != Phase::twophase;
    if (one_phase && target.x == Var::T && target.y == Var::D) {
        system = as_it_stands(problem);
        return Status::ok;
    }
    const Side side = sbtl::detail::side_of(imposed);
    if (side != Side::either)
        return flash_on_branch(problem, inputs, side == Side::liquid ? Branch::liquid : Branch::gas, system, why);

    const Found found = find_equilibrium(problem);
    if (!found) return refuse_no_state(problem, inputs, found.outcome, why);
    if (found.system.count > 2) return refuse_third_phase(inputs, found.system, why);
    system = found.system;
    snap_to_envelope(feed, system);
    return Status::ok;
}

std::vector<System> all_quality_roots(const Feed& feed, const Target& inputs, Basis basis) {
    const Problem problem = problem_of(feed, inputs);
    if (problem.target.x != Var::Q || check_inputs(problem, inputs, nullptr) != Status::ok) return {};
    std::vector<System> roots = find_quality_roots(problem, basis, Effort::all).roots;
    std::sort(roots.begin(), roots.end(), [](const System& a, const System& b) { return a.p < b.p; });
    return roots;
}

sbtl::State state_of(const Feed& feed, const System& system, const Target& inputs, Basis basis) noexcept {
    const auto point_of = [&](int k) {
        return per_mass(system.phases[k].point, feed.equation().molar_mass(system.phases[k].x));
    };
    sbtl::State state;
    if (system.count == 1) {
        state.point = point_of(0);
    } else {
        const double nan = sbtl::not_a_number;
        state.Q = system.phases[1].amount;
        state.saturation = {point_of(0), point_of(1), nan, nan};
        state.point = state.Q == 0   ? state.saturation.liquid
                      : state.Q == 1 ? state.saturation.vapour
                                     : per_mass({system.T, 1 / system.v, system.p, system.h, system.s, nan, nan, nan},
                                                feed.molar_mass);
    }
    for (const auto& [var, value] : {std::pair{inputs.x, inputs.x_value}, {inputs.y, inputs.y_value}}) {
        sbtl::detail::assign(state.point, var, value);
        if (var == Var::Q && basis == Basis::molar) state.Q = value;
    }
    return state;
}

void describe(const Feed& feed, const System& system, const Target& inputs, Basis basis, Equilibrium& equilibrium) {
    equilibrium.state = state_of(feed, system, inputs, basis);
    equilibrium.x.clear();
    equilibrium.y.clear();
    equilibrium.Q_mass = -1;
    equilibrium.two_liquids = false;
    if (system.count == 1) return;

    const PhaseState &liquid = system.phases[0], &vapour = system.phases[1];
    feed.expand(with_exact_traces(feed, system.T, liquid, vapour), equilibrium.x);
    feed.expand(with_exact_traces(feed, system.T, vapour, liquid), equilibrium.y);
    equilibrium.molar_mass_liquid = feed.equation().molar_mass(liquid.x);
    equilibrium.molar_mass_vapour = feed.equation().molar_mass(vapour.x);
    const double vapour_mass = vapour.amount * equilibrium.molar_mass_vapour;
    equilibrium.Q_mass = vapour_mass / (vapour_mass + liquid.amount * equilibrium.molar_mass_liquid);
    if (basis == Basis::mass && (inputs.x == Var::Q || inputs.y == Var::Q))
        equilibrium.Q_mass = inputs.x == Var::Q ? inputs.x_value : inputs.y_value;
    if (vapour.delta > min_liquid_delta) {
        PhaseEquation phase = feed.workspace();
        phase.set_composition(vapour.x);
        equilibrium.two_liquids = system.T < phase.T_reducing;
    }
}

}  // namespace CoolProp::detail::helmholtz::mixtures
