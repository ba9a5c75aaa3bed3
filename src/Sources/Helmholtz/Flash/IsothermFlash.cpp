// T with p, rho, h, s or u.
#include <algorithm>
#include <utility>

#include "Sources/Helmholtz/Equation/LineSearch.h"
#include "Sources/Helmholtz/Flash/Acceptance.h"
#include "Sources/Helmholtz/Flash/Flash.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::detail::Sample;

/// A T within this share of the critical one, with p within saturation_band, is the critical point: it allows for the
/// twelve digits to which the point may have been printed.
constexpr double same_critical_T = 1e-12;
/// A pseudo-pure fluid's glide fixes Q only if it is this many times as wide as saturation_band makes a line. Q is then
/// good to a hundredth.
constexpr double min_glide_bands = 100;

// Too small a value here refuses a state, or takes the denser of two; too large a one costs time.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

/// The dome is tried for a density within this share of the saturated ones.
constexpr double near_dome = 1e-6;
/// Below this x, a pseudo-pure fluid's tie lines are searched again in x, over a bracket this much wider than T gives.
constexpr double near_top_x = 0.01, top_bracket_margin = 1e-3;
/// The isotherm is walked in steps of this share of the critical density, within which h, s or u may turn only once.
constexpr double density_step = 0.25;
/// Beyond the published range they turn more often, so the steps are so many times shorter, and the gas has steps that
/// grow by that ratio from the share below. Set by u of water at 5000 K, which turns twice below a quarter of rho_c.
constexpr double extrapolated_refinement = 4, first_gas_step = 0.004;
/// The slope of h or u in the dilute gas is taken at this share of the critical density. Any thinner, and rounding
/// hides it.
constexpr double dilute_slope_density = 1e-7;
/// In snap widths, how near a turning point or an end must come to the value. At the highest pressure it is more, since
/// rounding in a cold liquid must not put a state there out of range.
constexpr double root_slack = 0.5, root_slack_at_limit = 4;

/// Which side of the dome a (p, T) is on. It sets the answer if that is a pseudo-pure fluid's mixture.
enum class Placement { liquid, vapour, on_saturation, mixture };

Placement place(const Problem& problem, double T, double p) {
    const Model& model = problem.model;
    const Saturation& top = model.dome.top();
    if (p > top.vapour.p) {
        // Beside the critical point the band round the saturation line reaches above it.
        if (problem.fluid().pseudo_pure || T > top.vapour.T) return Placement::liquid;
    }
    if (model.below_dome(DomeSide::liquid, T)) {
        if (problem.imposed != sbtl::detail::Side::either)
            return problem.imposed == sbtl::detail::Side::liquid ? Placement::liquid : Placement::vapour;
        return p > model.p_saturation_below_dome(DomeSide::liquid, T) ? Placement::liquid : Placement::vapour;
    }
    if (!problem.fluid().pseudo_pure) {
        if (T > top.vapour.T) return Placement::vapour;
        const double saturated = model.dome.value(DomeSide::liquid, Var::P, model.dome.x_of_T(DomeSide::liquid, T));
        if (std::abs(p - saturated) <= sbtl::saturation_band * saturated) return Placement::on_saturation;
        return p > saturated ? Placement::liquid : Placement::vapour;
    }
    Saturation ends;
    if (T > top.vapour.T * (1 + sbtl::saturation_snap) || !model.saturation_at_p(p, ends)) return Placement::vapour;
    const double band = sbtl::saturation_band * p * ends.dT_dp_liquid;
    if (ends.vapour.T - ends.liquid.T > min_glide_bands * band) {
        if (sbtl::detail::state_on_tie_line(problem.fluid(), ends, Var::T, T, problem.state)) return Placement::mixture;
    } else if (T >= ends.liquid.T - band && T <= ends.vapour.T + band) {
        return Placement::on_saturation;
    }
    return T < ends.liquid.T ? Placement::liquid : Placement::vapour;
}

/// Whether the problem has a two-phase answer.
bool in_dome(const Problem& problem) {
    const Superancillary& dome = problem.model.dome;
    const auto [held, T, var, value] = problem.target;
    bool found = false;
    if (problem.fluid().pseudo_pure) {
        const double bubble = dome.x_of_T(DomeSide::liquid, T), dew = dome.x_of_T(DomeSide::vapour, T);
        if (DomeSearch(problem).anywhere(dome.value(DomeSide::vapour, Var::P, dew))) return true;
        // Beside the top of the dome x resolves tie lines that p cannot.
        const Problem by_other = problem.transposed();
        found = dew < near_top_x &&
                DomeSearch(by_other).between((1 - top_bracket_margin) * bubble, (1 + top_bracket_margin) * dew);
    } else {
        const Saturation ends = dome.at_T(std::max(T, dome.bottom().liquid.T));
        found = sbtl::detail::state_on_tie_line(problem.fluid(), ends, var, value, problem.state);
    }
    if (found) problem.state.point.T = T;
    return found;
}

/// Finds the single phase with a given h, s or u. Neither h nor u, nor water's s, is monotonic along an isotherm, so it
/// is walked up from the dilute gas, and the root of lowest density is taken.
class IsothermWalk {
  public:
    /// @param vapour, liquid  the densities between which the dome is skipped; equal if there is none
    IsothermWalk(const Problem& problem, double vapour, double liquid) noexcept
        : problem_(problem), model_(problem.model), T_(problem.target.x_value), vapour_(vapour), liquid_(liquid) {}

    Status run() {
        const double rho_critical = problem_.fluid().rho_critical;
        double low = Range::p_lowest / (problem_.fluid().R * T_),
               high = model_.extrapolates() ? first_gas_step * vapour_ : vapour_;
        Sample at_low = sample(z_of(low));
        if (!logarithmic()) at_low.slope = sample(std::min(dilute_slope_density * rho_critical, high)).slope;
        for (bool last = false; !last;) {
            Sample at_high = sample(z_of(high));
            const double p_highest = model_.range.p_highest();
            last = high >= model_.rho_highest || at_.p >= p_highest;
            const auto limit =
                at_.p > p_highest ? solve_isotherm(model_.equation, T_, p_highest, {low, high, high}) : std::nullopt;
            if (limit) at_high = sample(z_of(high = limit->rho));
            if (search(low, high, at_low, at_high, limit.has_value())) return Status::ok;
            if (high < vapour_ && !limit) {
                at_low = at_high;
                low = std::exchange(high, std::min(extrapolated_refinement * high, vapour_));
                continue;
            }
            at_low = high < liquid_ ? sample(z_of(liquid_)) : at_high;
            low = std::max(high, liquid_);
            high = low + density_step * rho_critical / (model_.extrapolates() ? extrapolated_refinement : 1);
        }
        return out_of_range_ ? problem_.refuse_root(*out_of_range_) : problem_.refuse();
    }

  private:
    /// The walk is in z: in a dilute gas s is linear in ln rho, and h and u are linear in rho.
    [[nodiscard]] bool logarithmic() const noexcept { return problem_.target.y == Var::S; }
    [[nodiscard]] double z_of(double rho) const noexcept { return logarithmic() ? std::log(rho / vapour_) : rho; }

    Sample sample(double z) noexcept {
        const Target& target = problem_.target;
        at_ = model_.equation.evaluate(T_, logarithmic() ? vapour_ * std::exp(z) : z);
        return {at_[target.y] - target.y_value, at_.gradient(target.y).drho * (logarithmic() ? at_.rho : 1)};
    }

    /// Whether one step holds the answer.
    bool search(double low, double high, Sample at_low, Sample at_high, bool ends_on_limit) {
        const double slack =
            (ends_on_limit ? root_slack_at_limit : root_slack) * problem_.snap_width(problem_.target.y, 0);
        const auto f = [this](double z) { return sample(z); };
        const auto is_answer = [&](double z) {
            if (std::isnan(z)) return false;
            sample(z);
            if (ends_on_limit) at_.p = std::min(at_.p, model_.range.p_highest());
            DomeSearch ruled_out(problem_, true);
            const Verdict verdict = offer(problem_, ruled_out, at_);
            if (verdict == Verdict::out_of_range && !out_of_range_) out_of_range_ = at_;
            return verdict == Verdict::stable;
        };
        const double first = sbtl::detail::first_root(std::cref(f), z_of(low), z_of(high), at_low, at_high, slack);
        if (is_answer(first)) return true;
        // Below T_min water is solid at the first of a step's two roots, and may be liquid at the second.
        return !std::isnan(first) && model_.extrapolates() &&
               is_answer(sbtl::detail::first_root(std::cref(f), z_of(high), z_of(low), at_high, at_low, slack));
    }

    const Problem& problem_;
    const Model& model_;
    double T_, vapour_, liquid_;
    Point at_;  ///< the last sample
    std::optional<Point> out_of_range_;
};

}  // namespace

Status flash_at_T_p(const Problem& problem) {
    const Model& model = problem.model;
    const double T = problem.target.x_value, p = problem.target.y_value;
    const Point& top = model.dome.top().vapour;
    if (!problem.fluid().pseudo_pure && std::abs(T / top.T - 1) <= same_critical_T &&
        std::abs(p / top.p - 1) <= sbtl::saturation_band) {
        return problem.accept(top);
    }
    const Placement placement = place(problem, T, p);
    if (placement == Placement::mixture) return Status::ok;
    if (placement == Placement::on_saturation) return sbtl::detail::refuse_on_saturation(p, T, problem.why);
    if (model.range.check(T, p, problem.why) != Status::ok) return Status::out_of_range;
    const std::optional<Point> point =
        model.at_T_p(T, p, placement == Placement::liquid ? DomeSide::liquid : DomeSide::vapour);
    if (!point) return problem.refuse();
    return point->stable() ? problem.accept(*point) : problem.refuse_root(*point);
}

Status flash_on_isotherm(const Problem& problem) {
    const Model& model = problem.model;
    const Superancillary& dome = model.dome;
    const auto [held, T, var, value] = problem.target;
    const auto saturated_rho = [&, T = T](DomeSide side) { return dome.value(side, Var::D, dome.x_of_T(side, T)); };
    const bool subcritical = T <= dome.top().vapour.T, has_bubble_point = T <= dome.top().liquid.T;
    const double vapour = subcritical ? saturated_rho(DomeSide::vapour) : density_step * problem.fluid().rho_critical;
    const double liquid = has_bubble_point ? saturated_rho(DomeSide::liquid) : vapour;

    const bool near =
        var != Var::D || !has_bubble_point || (value > vapour * (1 - near_dome) && value < liquid * (1 + near_dome));
    if (subcritical && !model.below_dome(DomeSide::liquid, T) && near && in_dome(problem)) {
        // Below T_min a mixture is itself supercooled. It gives way to a liquid that is above its melting line, and to
        // a single phase if one is imposed.
        const bool rivalled = model.range.has_cold_liquid() || problem.imposed != sbtl::detail::Side::either;
        const bool gives_way = rivalled && model.extrapolates() && T < problem.fluid().T_min && var != Var::D &&
                               problem.state.Q > 0 && problem.state.Q < 1;
        const sbtl::State mixture = problem.state;
        if (gives_way && IsothermWalk(problem, vapour, liquid).run() != Status::ok) problem.state = mixture;
        return Status::ok;
    }
    if (model.range.check_T(T, problem.why) != Status::ok) return Status::out_of_range;
    if (var != Var::D) return IsothermWalk(problem, vapour, liquid).run();

    const Point point = model.equation.evaluate(T, value);
    DomeSearch ruled_out(problem, true);
    return offer(problem, ruled_out, point) == Verdict::stable ? Status::ok : problem.refuse_root(point);
}

}  // namespace CoolProp::detail::helmholtz
