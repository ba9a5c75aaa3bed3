#include "Sources/Helmholtz/Mixtures/Flash/Homogeneous.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Equilibrium/Wilson.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Bounds on the steps, and on the halvings of those that pass a spinodal. They cost only time where the caller has
/// another way.
constexpr int max_steps = 60, max_retreats = 8;
/// The longest steps in ln T and in ln delta. Below thin_gas the density may go anywhere up to that.
constexpr double max_T_step = 0.3, max_dense_step = 0.3, max_thin_step = 8, thin_gas = 0.1;
/// Derived: a step this short is taken without a further evaluation, since it leaves an error of its square.
constexpr double last_step = 1e-8;
/// Inputs that hardly fix the state are met if they are missed by no more than rounding, in Problem::scale.
constexpr double rounding_miss = 2e-14;

struct Miss {
    double value, by_ln_T, by_ln_rho;
};

Miss miss_of(const Problem& problem, const Point& point, bool gas, Var var, double wanted) noexcept {
    const sbtl::Gradient gradient = point.gradient(var);
    const double value = point[var];
    const bool logarithmic = var == Var::T || var == Var::D || (var == Var::P && gas && value > 0);
    const double unit = logarithmic ? value : var == Var::P ? point.rho * problem.feed.R * point.T : problem.scale(var);
    return {logarithmic ? std::log(value / wanted) : (value - wanted) / unit, point.T * gradient.dT / unit,
            point.rho * gradient.drho / unit};
}

}  // namespace

std::optional<System> solve_homogeneous(const Problem& problem, double T, double delta) noexcept {
    const Feed& feed = problem.feed;
    const Target& target = problem.target;
    if (target.x == Var::T) T = target.x_value;
    if (target.x == Var::D || target.y == Var::D)
        delta = (target.x == Var::D ? target.x_value : target.y_value) * feed.v_reducing;
    PhaseEquation phase = feed.whole();
    std::optional<IdealGases> ideal;
    double step[] = {0, 0};
    for (int count = 0, retreats = 0; count < max_steps; ++count) {
        phase.evaluate(T * std::exp(step[0]), delta * std::exp(step[1]));
        if (!ideal || target.x != Var::T) ideal.emplace(feed.equation(), phase.T);
        const Point point = molar_point(phase, *ideal);
        if (!(problem.any_heat_capacity ? point.dp_drho > 0 : point.stable())) {
            if (count == 0 || ++retreats > max_retreats) return std::nullopt;
            step[0] *= 0.5;
            step[1] *= 0.5;
            continue;
        }
        T = phase.T;
        delta = phase.delta;
        const bool gas = branch_of(delta) == Branch::gas;
        const Miss x = miss_of(problem, point, gas, target.x, target.x_value);
        const Miss y = miss_of(problem, point, gas, target.y, target.y_value);
        double jacobian[] = {x.by_ln_T, x.by_ln_rho, y.by_ln_T, y.by_ln_rho};
        step[0] = -x.value;
        step[1] = -y.value;
        const bool regular = solve_linear({jacobian, 2}, step);
        if (target.x == Var::T) step[0] = 0;
        const bool last = regular && std::max(std::abs(step[0]), std::abs(step[1])) < last_step;
        if (last || std::max(std::abs(x.value), std::abs(y.value)) < rounding_miss) {
            if (!last) step[0] = step[1] = 0;
            const double p = target.x == Var::P ? target.x_value
                             : target.y == Var::P
                                 ? target.y_value
                                 : point.p + T * point.dp_dT * step[0] + point.rho * point.dp_drho * step[1];
            return homogeneous(feed, T * (1 + step[0]), p, delta * (1 + step[1]));
        }
        if (!regular) return std::nullopt;
        const double room = delta > thin_gas ? (gas && step[1] < 0 ? 3 : 1) * max_dense_step
                            : step[1] < 0    ? max_thin_step
                                             : std::min(max_thin_step, std::log(thin_gas / delta) + max_dense_step);
        const double excess = std::max({1.0, std::abs(step[0]) / max_T_step, std::abs(step[1]) / room});
        step[0] /= excess;
        step[1] /= excess;
        // An iterate may pass the limits by a step or two, but is then not coming back.
        const Limits& limits = problem.limits;
        if (T < 0.5 * limits.T_lowest || T > 2 * limits.T_highest || point.p > 10 * limits.p_highest ||
            (gas && point.p < 1e-6 * limits.p_lowest))
            return std::nullopt;
    }
    return std::nullopt;
}

std::optional<System> solve_on_branch(const Problem& problem, Branch branch, const System* hint) noexcept {
    const Feed& feed = problem.feed;
    const Target& target = problem.target;
    PhaseEquation phase = feed.whole();
    const auto from = [&](double T, double p) -> std::optional<System> {
        if (target.x == Var::T) T = target.x_value;
        if (target.x == Var::P) p = target.x_value;
        if (!find_density(phase, T, p, branch, final_density_tolerance)) return std::nullopt;
        std::optional<System> system = solve_homogeneous(problem, T, phase.delta);
        if (!system) return std::nullopt;
        const bool under_tension = branch == Branch::liquid && system->p < problem.limits.p_lowest;
        phase.evaluate(system->T, system->phases[0].delta);
        if (!problem.limits.contain(system->T, under_tension ? 1 : system->p) || !lies_on(phase, branch))
            return std::nullopt;
        complete(feed, *system);
        return system;
    };
    if (target.y == Var::P) return from(target.x_value, target.y_value);
    if (hint != nullptr) {
        if (std::optional<System> system = from(hint->T, hint->p)) return system;
    }
    // From about the saturated phase, and then from deeper inside the branch.
    const double Q = branch == Branch::liquid ? 0 : 1;
    const double p = target.x == Var::P ? target.x_value : 0.2 * problem.typical_pressure();
    const double T = target.x == Var::T ? target.x_value : std::min(wilson_temperature(feed, p, Q), feed.T_reducing);
    const double p_start = target.x == Var::T ? std::min(wilson_pressure(feed, T, Q), problem.typical_pressure()) : p;
    for (const double depth : {0.0, 1.0, 3.0}) {
        const double T_ratio = 1 + 0.1 * depth, p_ratio = 1 + depth * depth;
        std::optional<System> system = branch == Branch::liquid
                                           ? from(std::max(T / T_ratio, feed.T_min), p_start * p_ratio)
                                           : from(std::max(T, feed.T_min) * T_ratio, p_start / p_ratio);
        if (system) return system;
    }
    return std::nullopt;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
