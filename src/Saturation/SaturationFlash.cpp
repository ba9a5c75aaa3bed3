// Two-phase states from a SaturationTable, for any pair of inputs.
#include "Saturation/SaturationTable.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

bool beside_joint(const FluidConstants& fluid, double p) noexcept {
    return std::any_of(fluid.saturation_joints.begin(), fluid.saturation_joints.end(),
                       [p](double joint) { return std::abs(p - joint) <= SaturationTable::joint_band * joint; });
}

/// Here the series may be 1e-8 from the source, which is more than the snap.
bool near_critical(const FluidConstants& fluid, double p) noexcept {
    return p > 0.99 * fluid.p_critical && p <= fluid.p_sat_max;
}

/// So that the source's own saturated h, s or u still gives Q = 0 or 1 when it is fed back with p.
bool snaps_widely(const FluidConstants& fluid, const Target& target) noexcept {
    return target.x == Var::P && target.y != Var::D && near_critical(fluid, target.x_value);
}

}  // namespace

const std::vector<Saturation>& SaturationTable::knots() const {
    return knots_.get([this] {
        const FluidConstants& fluid = source_->constants();
        auto knots = std::make_unique<std::vector<Saturation>>();
        const auto add = [&](std::size_t piece, double x) {
            const double p = std::clamp(axis_.unwarp(x), fluid.p_sat_min, fluid.p_sat_max);
            // The pieces crowd toward the critical point and round a joint, where the source decides.
            if (p < 0.999 * fluid.p_sat_max && (knots->empty() || p > 1.0001 * knots->back().liquid.p))
                fill(piece, x, p, knots->emplace_back());
        };
        for (std::size_t piece = 0; piece < series_.trusted.size() && series_.trusted[0] != 0; ++piece) {
            const double low = series_.joints[piece], high = series_.joints[piece + 1];
            for (int i = 0; i <= 4 && series_.trusted[piece] != 0; ++i) add(piece, low + 0.25 * i * (high - low));
        }
        return knots;
    });
}

/// The root at the lowest pressure, as the sources have it.
bool SaturationTable::search_quality(double Q, Var var, double value, State& state) const {
    const FluidConstants& fluid = source_->constants();
    const SaturationFunction line = [this](double p, Saturation& ends) { return at_p(p, ends); };
    if (!find_at_quality(fluid, line, Q, var, value, knots(), state)) return false;
    // Where the line turns, the series' error would move the root too far, or even decide whether there is one. Where h
    // or s is nearly level, it may turn twice between two knots.
    const double rise = state.point.p * slope_at_quality(state.saturation, Q, var);
    const double scale = natural_scale(fluid, var, along_tie_line(var, value));
    return std::isgreater(std::abs(rise), (var == Var::H || var == Var::S ? 0.05 : 1e-3) * scale) &&
           !beside_joint(fluid, state.point.p);
}

bool SaturationTable::at_quality(Pair pair, double first, double second, State& state) const {
    const std::optional<Target> by_Q = with_first(Var::Q, target_of(pair, first, second));
    if (!by_Q) return false;
    const auto [held, Q, var, value] = *by_Q;
    if (!std::isless(std::abs(value), 1e100) || std::isnan(Q) || Q < 0 || Q > 1) return false;
    if (var == Var::P || (var == Var::T && !source_->constants().pseudo_pure)) {
        Saturation ends;
        if (!(var == Var::P ? at_p(value, ends) : at_T(value, ends))) return false;
        state = mix(ends, Q);
        return true;
    }
    return (var == Var::H || var == Var::S || value > 1e-100) && search_quality(Q, var, value, state);
}

bool SaturationTable::two_phase(const Target& target, State& state, double p_guess) const {
    const FluidConstants& fluid = source_->constants();
    if (Saturation ends; snaps_widely(fluid, target) && at_p(target.x_value, ends)) {
        const double width = 100 * snap_width(fluid, target.y, 0);
        const double from_0 = std::abs(target.y_value - ends.liquid[target.y]),
                     from_1 = std::abs(target.y_value - ends.vapour[target.y]);
        if (std::min(from_0, from_1) <= width) {
            state = mix(ends, from_0 <= from_1 ? 0 : 1);
            return true;
        }
    }
    if (const auto by_T = with_first(Var::T, target); by_T && !fluid.pseudo_pure) {
        Saturation ends;
        return by_T->x_value < fluid.T_critical && at_T(by_T->x_value, ends) && !beside_joint(fluid, ends.liquid.p) &&
               state_on_tie_line(fluid, ends, by_T->y, by_T->y_value, state);
    }
    const SaturationFunction line = [this](double p, Saturation& ends) { return at_p(p, ends); };
    double low = fluid.p_sat_min;
    for (std::size_t i = 0; i <= fluid.saturation_joints.size(); ++i) {
        const bool last = i == fluid.saturation_joints.size();
        const double high = last ? fluid.p_sat_max : fluid.saturation_joints[i] * (1 - joint_band);
        if (low < high && solve_two_phase(fluid, line, target, low, high, state, p_guess)) return true;
        if (!last) low = fluid.saturation_joints[i] * (1 + joint_band);
    }
    return false;
}

bool SaturationTable::vouches_for(const Target& target, const State& state, double tolerance) const noexcept {
    const FluidConstants& fluid = source_->constants();
    const Point &liquid = state.saturation.liquid, &vapour = state.saturation.vapour;
    const double inside = std::min(state.Q, 1 - state.Q);
    if (near_critical(fluid, liquid.p) && inside < 1e-5) return snaps_widely(fluid, target);
    // Where an equation rounds badly, the series is further from it than the snap reaches.
    if (inside > 0 && inside < 1e-7) return false;
    if (target.x == Var::D || target.y == Var::D) return true;
    // The vapour's volume magnifies an error in Q. Without p or T, that error is itself magnified as much, since the
    // tie lines leave the bubble line at a grazing angle.
    const bool grazing = !with_first(Var::P, target) && !with_first(Var::T, target);
    if (grazing && state.Q > 0 && state.Q < 1e-5) return false;  // the source may snap it to the liquid
    const double allowed = std::min(1.0, tolerance / default_tolerance);
    if (state.point.rho < (grazing ? 1e3 * std::sqrt(allowed) : 1e5 * allowed) * vapour.rho) return true;
    const auto well_snapped = [&](Var var, double value) {
        return std::abs(value - liquid[var]) <= 0.2 * snap_width(fluid, var, value);
    };
    return state.Q == 0 && well_snapped(target.x, target.x_value) && well_snapped(target.y, target.y_value);
}

}  // namespace CoolProp::sbtl::detail
