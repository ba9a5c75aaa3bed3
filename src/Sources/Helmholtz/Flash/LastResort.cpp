// Far beyond its range an equation need not rise where the other solvers count on it: p may fall with T along an
// isochore, and a liquid may have no saturated phase to start from. Newton's method assumes neither.
#include <algorithm>

#include "Sources/Helmholtz/Flash/Acceptance.h"
#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

// The root is judged afterwards. Too few starts refuse a state; more cost time at each refusal.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr std::size_t max_starts = 6;
/// A stored state is a start if Newton's first step from it is at most this long in ln T and in ln rho.
constexpr double max_first_step = 0.3;
/// Where cv falls to zero the stored states end too early, and the gas is also tried at these shares of that
/// temperature. Set by (s, u) of R40 at 2724 K, which is 0.96 of it.
constexpr double shares_of_T_stable[] = {0.93, 0.99};
/// No start needs a density further than exp of this from that at 1 Pa: 1e-100 Pa is the lowest pressure.
constexpr double max_ln_rho_change = 230;

/// The ideal gas at T that has the held value; nothing if that is no gas.
std::optional<Point> hot_gas(const Problem& problem, double T) {
    const auto [held, value, sought, sought_value] = problem.target;
    const double R = problem.fluid().R;
    Point gas = problem.model.equation.evaluate(T, 1 / (R * T), 0);
    if (held == Var::S) gas.rho *= std::exp(std::clamp((gas.s - value) / R, -max_ln_rho_change, max_ln_rho_change));
    if (held == Var::P) gas.rho *= value;
    if (held == Var::D) gas.rho = value;
    return held != Var::T && gas.rho < problem.fluid().rho_critical ? std::optional(gas) : std::nullopt;
}

/// The stored states from which the target is nearest.
std::vector<const Point*> starts_for(const Problem& problem) {
    std::vector<std::pair<double, const Point*>> near;
    const auto add = [&](const StartLine& line) {
        for (const Point& point : line.points) {
            const sbtl::detail::LogStep step = sbtl::detail::newton_step(point, problem.target);
            if (!std::isnan(step.ln_T) && step.size() < max_first_step) near.emplace_back(step.size(), &point);
        }
    };
    add(problem.model.saturated_liquid);
    for (const StartLine& isobar : problem.model.isobars) add(isobar);
    std::stable_sort(near.begin(), near.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<const Point*> starts;
    for (std::size_t i = 0; i < std::min(near.size(), max_starts); ++i) starts.push_back(near[i].second);
    return starts;
}

/// Whether a root is stable, or else a metastable state of the imposed phase.
bool is_wanted(const Problem& problem, Point& root) {
    using sbtl::detail::Side;
    const Model& model = problem.model;
    const Verdict verdict = judge(problem, root);
    // Beside the dome the density cannot tell a liquid from a superheated one, and the other solvers do not fail.
    if (problem.imposed == Side::either) return verdict == Verdict::stable;
    const DomeSide side = problem.imposed == Side::liquid ? DomeSide::liquid : DomeSide::vapour;
    const Point& top = end_of(model.dome.top(), side);
    if (root.T < top.T && (root.rho > top.rho) != (side == DomeSide::liquid)) return false;
    if (verdict != Verdict::in_dome) return passes(verdict);
    const double saturated = model.dome.value(side, Var::D, model.dome.x_of_T(side, root.T));
    return model.range.check(root.T, std::max(root.p, Range::p_lowest), nullptr) == Status::ok &&
           sbtl::detail::joined_on_isotherm(problem.source, saturated, root);
}

}  // namespace

bool flash_from_stored_states(const Problem& problem) {
    const auto succeeds = [&](Point root) {
        return sbtl::detail::refine(problem.source, problem.target, root) && is_wanted(problem, root) &&
               problem.accept(root) == Status::ok;
    };
    for (const Point* start : starts_for(problem)) {
        if (succeeds(sbtl::detail::predict(*start, problem.target))) return true;
    }
    const Model& model = problem.model;
    if (model.T_stable == model.range.T_hottest()) return false;
    for (const double share : shares_of_T_stable) {
        if (const std::optional<Point> gas = hot_gas(problem, share * model.T_stable); gas && succeeds(*gas))
            return true;
    }
    return false;
}

}  // namespace CoolProp::detail::helmholtz
