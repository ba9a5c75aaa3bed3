// Checks the inputs, picks the solver, follows an imposed phase, and words the refusals.
#include "Sources/Helmholtz/Flash/Flash.h"

#include "Support/Text/Text.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::Phase;
using sbtl::detail::Side;

/// An h, s or u may lie this many R T_hottest, or R, from the critical point's. That is far wider than the range, and
/// only keeps the solvers clear of overflow.
constexpr double max_caloric_distance = 1e8;

/// The variable of lower rank is the one held.
int rank(Var var) noexcept {
    constexpr int ranks[] = {1, 2, 3, 5, 4, 6, 0};  // T, P, D, H, S, U, Q
    return ranks[static_cast<int>(var)];
}

Status check_input(const Problem& problem, Var var, double value) {
    const Model& model = problem.model;
    const double R = problem.fluid().R;
    if (!std::isfinite(value))
        return sbtl::refuse(Status::out_of_range, problem.why, "{} = {} is not finite.", symbol_of(var), value);
    // The dome has its own limits. It may pass p_max, and reach below the coldest single phase.
    if ((var == Var::P || var == Var::T) && problem.target.x == Var::Q) return Status::ok;
    if (var == Var::P) return model.range.check_p(value, problem.why);
    if (var == Var::T) {
        const bool meets_dome =
            value >= model.dome.bottom().liquid.T * (1 - Range::slack) && value < model.range.T_lowest();
        return meets_dome ? Status::ok : model.range.check_T(value, problem.why);
    }
    if (var != Var::D && var != Var::Q) {
        const double reach = max_caloric_distance * R * (var == Var::S ? 1 : model.range.T_hottest());
        return std::abs(value - model.dome.top().vapour[var]) < reach ? Status::ok : problem.refuse();
    }
    const double low = var == Var::Q ? 0 : Range::p_lowest / (R * model.range.T_hottest());
    const double high = var == Var::Q ? 1 : model.rho_highest;
    if (value >= low && value <= high) return Status::ok;
    return sbtl::detail::refuse_input(var, value, low, high, "the range", "", problem.why);
}

Status equilibrium(const Problem& problem) {
    const Target& target = problem.target;
    if (target.x == Var::T) return target.y == Var::P ? flash_at_T_p(problem) : flash_on_isotherm(problem);
    if (target.x == Var::P) return flash_on_isobar(problem);
    return target.x == Var::D ? flash_on_isochore(problem) : flash_on_isentrope(problem);
}

Status in_imposed_phase(const Problem& problem) {
    const Model& model = problem.model;
    const DomeSide side = problem.imposed == Side::liquid ? DomeSide::liquid : DomeSide::vapour;
    const auto saturated = [&](double T) { return end_of(model.dome.at_x(model.dome.x_of_T(side, T)), side); };
    const Status status = equilibrium(problem);
    if (status == Status::out_of_range) return status;
    // A (p, T) on the saturation line: any state in the dome will do, since the phase is followed from its own end.
    if (status == Status::two_phase_disallowed)
        problem.state = sbtl::mix(model.dome.at_x(model.dome.x_of_T(side, problem.target.x_value)), 0.5);

    const auto admits = [&](const Point& point) {
        // A liquid may be under tension.
        return model.range.check(point.T, std::max(point.p, Range::p_lowest), nullptr) == Status::ok &&
               (!model.below_dome(side, point.T) || model.on_fluid_branch(point));
    };
    const Point& top = end_of(model.dome.top(), side);
    return sbtl::detail::follow_phase(problem.source, {top.T, top.rho, std::cref(saturated), std::cref(admits)},
                                      problem.imposed, problem.target, problem.state, problem.why);
}

}  // namespace

Status flash(const sbtl::Source& source, const Model& model, sbtl::Pair pair, double first, double second,
             Phase imposed, sbtl::State& state, std::string* why, Effort* effort) {
    Effort unwanted;
    const Problem given{source, model, sbtl::detail::target_of(pair, first, second), sbtl::detail::side_of(imposed),
                        state,  why,   effort != nullptr ? *effort : unwanted};
    const Problem problem = rank(given.target.y) < rank(given.target.x) ? given.transposed() : given;
    const Target& target = problem.target;
    if (check_input(problem, target.x, target.x_value) != Status::ok) return Status::out_of_range;
    if (check_input(problem, target.y, target.y_value) != Status::ok) return Status::out_of_range;
    if (target.x == Var::Q) return flash_at_quality(problem);
    const bool one_phase = imposed != Phase::not_imposed && imposed != Phase::unknown && imposed != Phase::twophase;
    if (pair == sbtl::Pair::DT)
        return one_phase ? problem.accept(model.equation.evaluate(second, first)) : equilibrium(problem);
    const Status status = problem.imposed == Side::either ? equilibrium(problem) : in_imposed_phase(problem);
    const bool may_have_missed = status == Status::out_of_range && model.extrapolates() && pair != sbtl::Pair::PT;
    return may_have_missed && flash_from_stored_states(problem) ? Status::ok : status;
}

Status Problem::accept(Point point) const noexcept {
    sbtl::detail::assign(point, target.x, target.x_value);
    sbtl::detail::assign(point, target.y, target.y_value);
    state.point = point;
    state.Q = -1;
    return Status::ok;
}

Status refuse_beyond_range(const Target& target, std::string reason, std::string* why) {
    reason.pop_back();  // its full stop, which refuse_target adds again
    return sbtl::detail::refuse_target(target, "state in range", reason, why);
}

Status Problem::refuse_root(const Point& point) const {
    if (why == nullptr) return Status::out_of_range;
    std::string reason;
    if (std::isfinite(point.p) && model.range.check(point.T, point.p, &reason) != Status::ok)
        return refuse_beyond_range(target, reason, why);
    return sbtl::detail::refuse_target(
        target, "stable state",
        text("The equation of state is not stable at T = {} K and rho = {} kg/m3", point.T, point.rho), why);
}

Status Problem::refuse() const {
    if (why == nullptr) return Status::out_of_range;
    return sbtl::detail::refuse_target(
        target, "stable state",
        text("The range is from {} K, or the melting line, below which the fluid is solid, to {} K, and up to {} Pa",
             model.range.T_coldest(Range::p_lowest), model.range.T_hottest(), model.range.p_highest()),
        why);
}

}  // namespace CoolProp::detail::helmholtz
