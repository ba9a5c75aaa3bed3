// What each set of SaturationRows samples, and how closely it must follow that.
#include <algorithm>

#include "Saturation/SaturationRows.h"
#include "Thermo/Derivatives/BatchQuantities.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

using Q = CoolProp::detail::Quantity;
using region::detail::ChebyshevPieces;

/// The error that rows aim for, so that a batch and the getters, which read the series, agree to eleven digits.
/// A smaller one costs cells.
constexpr double row_goal = 2e-12;
/// A state's rows may err this much in the bin that holds a joint of the series. A larger value could break the promise
/// that a saturated h or s, fed back with p, gives the same Q.
constexpr double max_state_error = 1e-11;
static_assert(10 * max_state_error <= 1.001 * saturation_snap);
/// The same for all other quantities: a hundredth of the default tolerance of cp and the transport properties.
constexpr double max_other_error = 1e-7;
/// The goal for the slopes in the dome, and for the fundamental derivative, whose sums cancel and so are noisier.
/// A goal below the noise costs time and memory, and no accuracy.
constexpr double derived_goal = 1e-9;

/// A difference of two terms is measured against at least this share of a term. Derived: times row_goal, that is some
/// 200 ulp of the term.
constexpr double min_share_of_term = 0.02;

/// The ends and the middle of each piece of a series, as `argument(piece, x)` gives them.
template <class Argument>
void add_landmarks(const ChebyshevPieces& series, const Argument& argument, LineRows::Recipe& recipe) {
    for (std::size_t piece = 0; piece < series.trusted.size(); ++piece) {
        const double low = series.joints[piece], high = series.joints[piece + 1];
        for (const double x : {low, 0.5 * (low + high), high}) recipe.landmarks.push_back(argument(piece, x));
    }
}

void add_pressure_landmarks(const SaturationTable& table, const ChebyshevPieces& series, LineRows::Recipe& recipe) {
    add_landmarks(
        series, [&](std::size_t /*piece*/, double x) { return table.axis().unwarp(x); }, recipe);
}

/// All rows against the pressure have this range, so that they share their positions.
LineRows::Recipe against_pressure(const SaturationTable& table, std::size_t width, double wanted, double acceptable) {
    const FluidConstants& fluid = table.source().constants();
    LineRows::Recipe recipe{width, fluid.p_sat_min, fluid.p_sat_max, fluid.p_critical, {}, {}, wanted, acceptable};
    add_pressure_landmarks(table, table.series(), recipe);
    return recipe;
}

/// One phase's half of a row of states.
void describe_phase(const FluidConstants& fluid, const Saturation& ends, bool vapour, Pair pair,
                    LineRows::Sample& sample) {
    const Point& end = vapour ? ends.vapour : ends.liquid;
    const auto put = [&](std::size_t lane, double value, double scale) {
        sample.value[(vapour ? LineRows::narrow : 0) + lane] = value;
        sample.scale[(vapour ? LineRows::narrow : 0) + lane] = scale;
    };
    const double energy = fluid.R * fluid.T_critical;
    put(state_lane::v, 1 / end.rho, 1 / end.rho);
    put(state_lane::h, end.h, energy);
    put(state_lane::s, end.s, fluid.R);
    // T or p may be fed back with h or s, which magnify an error in it by their slopes along the line.
    const auto slope = [&](Var var) { return std::abs(end.p * slope_at_quality(ends, vapour ? 1 : 0, var)); };
    const double by_ln_p = std::max({1.0, slope(Var::H) / energy, slope(Var::S) / fluid.R});
    const double given = pair == Pair::PQ ? end.T : end.p;
    const double magnification = pair == Pair::PQ ? by_ln_p * end.T / slope(Var::T) : by_ln_p;
    put(state_lane::T_or_p, given, given * std::max(min_share_of_term, 1 / magnification));
}

/// What an error in a saturated phase's quantity is measured against. Several pass through zero.
double scale_of(Q quantity, double value, const Point& end, const FluidConstants& fluid) {
    const double thermal_pressure = end.T * std::abs(end.dp_dT);
    switch (quantity) {
        case Q::dp_dT:
            return std::max(std::abs(value), end.rho * fluid.R);
        case Q::dh_drho:
            return std::max(std::abs(value), min_share_of_term * end.dp_drho / end.rho);
        case Q::du_drho:
            return std::max(std::abs(value), min_share_of_term * std::max(thermal_pressure, end.rho * fluid.R * end.T) /
                                                 (end.rho * end.rho));
        case Q::fundamental_derivative:
            return std::max(std::abs(value), 1.0);
        default:
            return std::abs(value);
    }
}

}  // namespace

LineRows::Recipe SaturationRows::state_recipe(Pair pair) const {
    const FluidConstants& fluid = table_.source().constants();
    LineRows::Recipe recipe = against_pressure(table_, LineRows::both_phases, row_goal, max_state_error);
    if (pair == Pair::QT) {
        recipe = {recipe.width, fluid.T_min, fluid.T_critical, fluid.T_critical, {}, {}, row_goal, max_state_error};
        const ChebyshevPieces& series = table_.series();
        add_landmarks(
            series, [&](std::size_t piece, double x) { return series.value(piece, PhaseSeries::T, x); }, recipe);
    }
    recipe.sample = [this, pair, &fluid](double argument, LineRows::Sample& sample) {
        Saturation ends;
        if (!(pair == Pair::PQ ? table_.series_at_p(argument, ends) : table_.series_at_T(argument, false, ends)))
            return false;
        describe_phase(fluid, ends, false, pair, sample);
        if (pair == Pair::QT && pseudo_pure_ && !table_.series_at_T(argument, true, ends)) return false;
        describe_phase(fluid, ends, true, pair, sample);
        return true;
    };
    return recipe;
}

LineRows::Recipe SaturationRows::recipe_of(const Set& set, bool vapour) const {
    const bool dome = set.kind == Set::Kind::dome, curved = set.quantities[0] == Q::fundamental_derivative;
    const std::size_t width = dome ? LineRows::both_phases : set.count == 1 ? LineRows::single : LineRows::narrow;
    LineRows::Recipe recipe = against_pressure(table_, width, dome || curved ? derived_goal : row_goal,
                                               table_.strictness() * max_other_error);
    if (set.kind == Set::Kind::transport) {
        const Transport property = set.quantities[0] == Q::viscosity ? Transport::viscosity : Transport::conductivity;
        add_pressure_landmarks(table_, table_.transport_series().of(property, vapour), recipe);
        recipe.sample = [this, property, vapour](double p, LineRows::Sample& sample) {
            const std::optional<double> value = table_.series_transport(property, p, vapour);
            sample.value[0] = sample.scale[0] = value.value_or(0);
            return value.has_value();
        };
        return recipe;
    }
    recipe.sample = [this, &set, vapour, dome, curved](double p, LineRows::Sample& sample) {
        Saturation ends;
        if (!table_.series_at_p(p, ends)) return false;
        const Source& source = table_.source();
        const Point& end = vapour ? ends.vapour : ends.liquid;
        // The first place of the block is the row's first half, and the second place its second.
        QuantityBlock block;
        if (dome) {
            put_dome_slopes(block, 0, CoolProp::detail::dome_slopes(ends, 0, source.constants()));
            put_dome_slopes(block, 1, CoolProp::detail::dome_slopes(ends, 1, source.constants()));
        } else if (curved) {
            block[Q::fundamental_derivative][0] = CoolProp::detail::fundamental_derivative(end, source.curvature(end));
        } else {
            put_derivatives(block, 0, end, CoolProp::detail::single_phase_quantities);
        }
        for (std::size_t half = 0; half < (dome ? 2U : 1U); ++half) {
            for (std::size_t f = 0; f < set.count; ++f) {
                const std::size_t lane = half * LineRows::narrow + f;
                sample.value[lane] = block[set.quantities[f]][half];
                sample.scale[lane] = scale_of(set.quantities[f], sample.value[lane], end, source.constants());
            }
        }
        return true;
    };
    return recipe;
}

LineRows::Recipe SaturationRows::surface_tension_recipe() const {
    const FluidConstants& fluid = table_.source().constants();
    // It vanishes at the critical point, and its tolerance is a share of its value at the lowest temperature.
    const double scale = table_.series_surface_tension(fluid.T_min).value_or(0);
    const auto sample = [this, scale](double T, LineRows::Sample& found) {
        const std::optional<double> value = table_.series_surface_tension(T);
        found.value[0] = value.value_or(0);
        found.scale[0] = std::max(std::abs(found.value[0]), min_share_of_term * scale);
        return value.has_value();
    };
    LineRows::Recipe recipe{LineRows::single, fluid.T_min, fluid.T_critical, fluid.T_critical,
                            sample,           {},          row_goal,         table_.strictness() * max_other_error};
    add_landmarks(
        table_.transport_series().surface_tension(), [](std::size_t /*piece*/, double T) { return T; }, recipe);
    return recipe;
}

}  // namespace CoolProp::sbtl::detail
