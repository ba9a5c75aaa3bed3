// Two-phase states from a SaturationTable, for any pair of inputs.
#include "Numerics/Magnitudes.h"
#include "Saturation/SaturationTable.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

// These thresholds cut slivers off the dome, in which the source answers. A wider sliver costs only time, and a
// narrower one may cost accuracy.

/// Above this share of the critical pressure the series may be 1e-8 from the source, which is this many times
/// saturation_snap. Tuned: with 0.9999, (h, s) misses the source's Q = 0 in water, CO2, helium and propane.
constexpr double near_critical_pressure = 0.99;
constexpr double near_critical_snap_factor = 100;
/// How far inside the dome, in Q, a state must lie there. That is at near_critical_pressure. Closer in, the dome is
/// thinner, and the limit grows as 1 / (1 - p / pc). Tuned: with a constant 1e-5, water's (h, s) gave a mixture at Q =
/// 7e-5 and 1 - p / pc = 1e-6, where the source has saturated liquid.
constexpr double near_critical_min_quality = 1e-5;
/// The same elsewhere. Where an equation rounds badly, the series is further from it than saturation_snap reaches.
/// Tuned: with 0, water, CO2 and methyl oleate miss from (rho, u) and (rho, h).
constexpr double min_quality = 1e-7;
/// The same without p or T as an input. Tie lines then leave the bubble line at a grazing angle, and the source may
/// take the state for saturated liquid. With 0, seven fluids gave no miss at 1,500 states each on the dome's edge, so
/// it is a precaution.
constexpr double grazing_min_quality = 1e-5;

/// An error in Q moves the mixture's density by that error times rho / rho_vapour, so this ratio is limited. The series
/// gives Q to about 1e-12, which is then a tenth of the default tolerance. With no limit, seven fluids gave no miss at
/// 1,500 states each on the dome's edge.
constexpr double max_density_ratio = 1e5;
/// At a grazing angle the error in Q is itself magnified by the ratio. Tuned: 1e4 also passes; with no limit, (h, s)
/// misses in water, propane and methyl oleate.
constexpr double grazing_max_density_ratio = 1e3;
/// Beyond those ratios only a saturated liquid is answered, and only this far inside the reach of saturation_snap, so
/// that the source surely snaps it too.
constexpr double sure_snap_share = 0.2;

/// At constant Q, the least change of the other input with ln p, in its natural scale. Where that line turns, the
/// series' error would move the root too far, or even decide whether there is one. With 0 for this and 1e-3 for the
/// next, in turn, seven fluids gave no miss at 1,500 states each, so both are precautions.
constexpr double min_slope = 1e-3;
/// Where h or s is nearly level, it may also turn twice between two tie lines of the search.
constexpr double min_caloric_slope = 0.05;
/// Between those tie lines' pressures. It thins them out round a joint, where the pieces crowd.
constexpr double min_pressure_ratio = 1.0001;

bool beside_joint(const FluidConstants& fluid, double p) noexcept {
    return std::any_of(fluid.saturation_joints.begin(), fluid.saturation_joints.end(),
                       [p](double joint) { return std::abs(p - joint) <= SaturationTable::joint_band * joint; });
}

bool near_critical(const FluidConstants& fluid, double p) noexcept {
    return p > near_critical_pressure * fluid.p_critical && p <= fluid.p_sat_max;
}

/// So that the source's own saturated h, s or u still gives Q = 0 or 1 when it is fed back with p.
bool snaps_widely(const FluidConstants& fluid, const Target& target) noexcept {
    return target.x == Var::P && target.y != Var::D && near_critical(fluid, target.x_value);
}

}  // namespace

const std::vector<Saturation>& SaturationTable::tie_lines() const {
    return tie_lines_.get([this] {
        auto lines = std::make_unique<std::vector<Saturation>>();
        if (series().trusted[0] == 0) return lines;  // a search that skipped the lowest pressures could miss a root
        phases_.survey([&](std::size_t piece, double x) {
            const double p = std::clamp(axis_.unwarp(x), fluid_.p_sat_min, fluid_.p_sat_max);
            if (p < top_of_dome * fluid_.p_sat_max &&
                (lines->empty() || p > min_pressure_ratio * lines->back().liquid.p))
                phases_.evaluate(piece, x, p, lines->emplace_back());
        });
        return lines;
    });
}

/// The root at the lowest pressure, as the sources have it.
bool SaturationTable::search_quality(double Q, Var var, double value, State& state) const {
    const SaturationFunction line = [this](double p, Saturation& ends) { return at_p(p, ends); };
    if (!find_at_quality(fluid_, line, Q, var, value, tie_lines(), state)) return false;
    const double slope = state.point.p * slope_at_quality(state.saturation, Q, var);
    const double scale = natural_scale(fluid_, var, along_tie_line(var, value));
    return std::isgreater(std::abs(slope), (var == Var::H || var == Var::S ? min_caloric_slope : min_slope) * scale) &&
           !beside_joint(fluid_, state.point.p);
}

bool SaturationTable::at_quality(Pair pair, double first, double second, State& state) const {
    const std::optional<Target> by_Q = with_first(Var::Q, target_of(pair, first, second));
    if (!by_Q) return false;
    const auto [held, Q, var, value] = *by_Q;
    if (!CoolProp::detail::is_moderate(value) || std::isnan(Q) || Q < 0 || Q > 1) return false;
    if (var == Var::P || (var == Var::T && !fluid_.pseudo_pure)) {
        Saturation ends;
        if (!(var == Var::P ? at_p(value, ends) : at_T(value, ends))) return false;
        state = mix(ends, Q);
        return true;
    }
    return (var == Var::H || var == Var::S || value > CoolProp::detail::min_magnitude) &&
           search_quality(Q, var, value, state);
}

bool SaturationTable::two_phase(const Target& target, State& state, double p_guess) const {
    if (Saturation ends; snaps_widely(fluid_, target) && at_p(target.x_value, ends)) {
        const double width = near_critical_snap_factor * snap_width(fluid_, target.y, 0);
        const double from_0 = std::abs(target.y_value - ends.liquid[target.y]),
                     from_1 = std::abs(target.y_value - ends.vapour[target.y]);
        if (std::min(from_0, from_1) <= width) {
            state = mix(ends, from_0 <= from_1 ? 0 : 1);
            return true;
        }
    }
    if (const auto by_T = with_first(Var::T, target); by_T && !fluid_.pseudo_pure) {
        Saturation ends;
        return by_T->x_value < fluid_.T_critical && at_T(by_T->x_value, ends) && !beside_joint(fluid_, ends.liquid.p) &&
               state_on_tie_line(fluid_, ends, by_T->y, by_T->y_value, state);
    }
    const SaturationFunction line = [this](double p, Saturation& ends) { return at_p(p, ends); };
    double low = fluid_.p_sat_min;
    for (std::size_t i = 0; i <= fluid_.saturation_joints.size(); ++i) {
        const bool last = i == fluid_.saturation_joints.size();
        const double high = last ? fluid_.p_sat_max : fluid_.saturation_joints[i] * (1 - joint_band);
        if (low < high && solve_two_phase(fluid_, line, target, low, high, state, p_guess)) return true;
        if (!last) low = fluid_.saturation_joints[i] * (1 + joint_band);
    }
    return false;
}

bool SaturationTable::within_tolerance(const Target& target, const State& state, double tolerance) const noexcept {
    const Point &liquid = state.saturation.liquid, &vapour = state.saturation.vapour;
    const double inside = std::min(state.Q, 1 - state.Q);
    if (near_critical(fluid_, liquid.p)) {
        const double gap_share =
            std::min(1.0, std::abs(1 - liquid.p / fluid_.p_critical) / (1 - near_critical_pressure));
        if (inside * gap_share < near_critical_min_quality) return snaps_widely(fluid_, target);
    }
    if (inside > 0 && inside < min_quality) return false;
    if (target.x == Var::D || target.y == Var::D) return true;
    const bool grazing = !with_first(Var::P, target) && !with_first(Var::T, target);
    if (grazing && state.Q > 0 && state.Q < grazing_min_quality) return false;
    const double allowed = std::min(1.0, tolerance / default_tolerance);
    const double max_ratio = grazing ? grazing_max_density_ratio * std::sqrt(allowed) : max_density_ratio * allowed;
    if (state.point.rho < max_ratio * vapour.rho) return true;
    const auto surely_snapped = [&](Var var, double value) {
        return std::abs(value - liquid[var]) <= sure_snap_share * snap_width(fluid_, var, value);
    };
    return !grazing && state.Q == 0 && surely_snapped(target.x, target.x_value) &&
           surely_snapped(target.y, target.y_value);
}

}  // namespace CoolProp::sbtl::detail
