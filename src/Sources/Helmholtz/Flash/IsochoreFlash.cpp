// rho with p, h, s or u: the isochore's crossings of the dome select the phase, and bound the temperature.
#include <algorithm>

#include "Sources/Helmholtz/Equation/LineSearch.h"
#include "Sources/Helmholtz/Flash/Acceptance.h"
#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

// The root is judged afterwards, so a wider bracket costs only time, and a narrower one refuses a state on its edge.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

/// The bracket passes each bound by this share of T. Under a top tie line of finite length it needs the second.
constexpr double bracket_margin = 1e-6, top_margin = 0.01;
/// For a given pressure a liquid starts this much hotter than its bubble point, and so past water's density maximum.
constexpr double liquid_start = 1.02;
/// Below this share of the critical density the start is the ideal gas.
constexpr double gas_density = 0.5;

Bracket bracket_for(const Problem& problem, const Stretch& stretch) {
    const Model& model = problem.model;
    const sbtl::FluidConstants& fluid = problem.fluid();
    const auto [held, rho, var, value] = problem.target;
    Bracket T{model.range.T_lowest() * (1 - bracket_margin), model.T_stable * (1 + bracket_margin), fluid.T_critical};
    if (stretch.above) T.high = model.dome.value(*stretch.above, Var::T) * (1 + bracket_margin);
    if (stretch.below) {
        T.start = model.dome.value(*stretch.below, Var::T);
        T.low = std::max(T.low, T.start * (1 - (stretch.below->x == 0 ? top_margin : bracket_margin)));
        if (var == Var::P && rho > fluid.rho_critical) T.start *= liquid_start;
    }
    // Far above the highest pressure an equation cannot be trusted to rise.
    const std::vector<Point>& highest = model.isobars.back().points;
    const auto lighter =
        std::partition_point(highest.begin(), highest.end(), [rho = rho](const Point& at) { return at.rho >= rho; });
    if (lighter != highest.end()) T.high = std::min(T.high, lighter->T * (1 + bracket_margin));
    if (rho < gas_density * fluid.rho_critical) {
        T.start = var == Var::P ? value / (fluid.R * rho) : model.ideal_gas_near(rho * fluid.R * T.start, var, value).T;
    }
    return T;
}

}  // namespace

Status flash_on_isochore(const Problem& problem) {
    const auto [held, rho, var, value] = problem.target;
    DomeSearch dome_search(problem, var == Var::P);
    Stretch stretch = locate(problem);
    if (var != Var::P && dome_search.in(stretch)) return Status::ok;
    // What is left of a two-phase stretch is a root just past its upper end. A given pressure takes the hotter root.
    if (stretch.two_phase || (var == Var::P && stretch.above)) {
        stretch = {};
        stretch.below = problem.model.dome.crossings(Var::D, rho).at[0];
    }
    const Bracket T = bracket_for(problem, stretch);
    const std::optional<Point> point =
        T.low < T.high ? solve_isochore(problem.model.equation, rho, var, value, T) : std::nullopt;
    if (point && offer(problem, dome_search, *point) == Verdict::stable) return Status::ok;
    if (dome_search.anywhere()) return Status::ok;
    return point ? problem.refuse_root(*point) : problem.refuse();
}

}  // namespace CoolProp::detail::helmholtz
