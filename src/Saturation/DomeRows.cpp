#include "Saturation/DomeRows.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::detail::CubicRows;

/// The share of the tolerance that a lookup's estimated error may take. With the pressure as an input the estimate is a
/// bound. Without it, it is a first-order estimate. Varied on seven fluids at the dome's edge, 2 gave no miss either,
/// so the fifth is a margin.
constexpr double bound_share = 0.5;
constexpr double estimate_share = 0.2;
/// The rows' own accuracy, as a share of the tolerance. Where Q is eta, their error passes to the answer unchanged.
constexpr double row_share_by_pressure = 5e-2;
/// Elsewhere, solving for Q or for the tie line magnifies that error. Coarser rows leave more lookups to the series,
/// and cost no accuracy. At 5e-2, lookups near the dome's edge called the source 12 % more often.
constexpr double row_share = 5e-4;
/// With the pressure as an input no search crosses a joint, so the rows stop only this far from one, relatively.
constexpr double joint_gap_by_pressure = 1000 * joint_piece_width;
/// If these run out, the saturation table answers.
constexpr int max_newton_steps = 8;

CubicRows::Knot knot_at(const SaturationTable& saturation, Pair pair, double accuracy, double x) {
    const auto& series = saturation.series();
    const FluidConstants& fluid = saturation.source().constants();
    const std::size_t piece = series.piece_of(x);
    CubicRows::Knot knot{};
    for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t base = side * DomeRows::vapour;
        const auto copy = [&](std::size_t lane, PhaseSeries::Function function) {
            const double value = series.value(piece, side * PhaseSeries::functions_per_phase + function, x);
            knot.value[base + lane] = value;
            knot.slope[base + lane] = series.slope(piece, side * PhaseSeries::functions_per_phase + function, x);
            knot.tolerance[base + lane] = accuracy * (function == PhaseSeries::s   ? fluid.R
                                                      : function == PhaseSeries::h ? fluid.R * fluid.T_critical
                                                                                   : std::abs(value));
        };
        copy(DomeRows::T, PhaseSeries::T);
        copy(DomeRows::v, PhaseSeries::v);
        copy(DomeRows::s_or_h, pair == Pair::PS ? PhaseSeries::h : PhaseSeries::s);
        copy(DomeRows::energy, PhaseSeries::h);
        if (pair == Pair::DU) {
            // u = h - p v, and dp/dx = 2 |x| p.
            const double p = saturation.axis().unwarp(x), volume = knot.value[base + DomeRows::v];
            knot.value[base + DomeRows::energy] -= p * volume;
            knot.slope[base + DomeRows::energy] -= p * (knot.slope[base + DomeRows::v] + 2 * std::abs(x) * volume);
        }
    }
    if (!quality_is_eta(pair)) return knot;
    constexpr std::size_t liquid_volume = DomeRows::v, vapour_volume = DomeRows::vapour + DomeRows::v;
    for (const std::size_t base : {std::size_t{0}, DomeRows::vapour}) {
        knot.value[base + DomeRows::volume_gap] = knot.value[vapour_volume] - knot.value[liquid_volume];
        knot.slope[base + DomeRows::volume_gap] = knot.slope[vapour_volume] - knot.slope[liquid_volume];
        knot.tolerance[base + DomeRows::volume_gap] = knot.value[vapour_volume];  // it only estimates an error
    }
    return knot;
}

DomeRows::Scales scales_of(const FluidConstants& fluid, Pair pair, double tolerance) {
    const double accuracy =
        (quality_is_eta(pair) ? row_share_by_pressure : row_share) * std::min(tolerance, coarsest_curve_tolerance);
    return {fluid.p_critical, fluid.R, fluid.R * fluid.T_critical, accuracy, 1 / estimate_share / tolerance};
}

/// Every lane of one row, and its slope in x.
struct RowValues {
    std::array<double, DomeRows::width> value, slope;

    RowValues(const CubicRows& rows, std::size_t cell, double x) noexcept {
        constexpr std::size_t width = DomeRows::width;
        const double t = x - rows.starts()[cell];
        const double *constant = rows.row(cell), *by_t = constant + width, *by_t2 = by_t + width,
                     *by_t3 = by_t2 + width;
        for (std::size_t i = 0; i < width; ++i) {
            const double quadratic = by_t2[i] + t * by_t3[i], linear = by_t[i] + t * quadratic;
            value[i] = constant[i] + t * linear;
            slope[i] = linear + t * (quadratic + t * by_t3[i]);
        }
    }
};

}  // namespace

DomeRows::DomeRows(const SaturationTable& saturation, Pair pair, double tolerance, double curve_tolerance, double p_low)
    : pair_(pair),
      scales_(scales_of(saturation.source().constants(), pair, tolerance)),
      outline_error_(curve_tolerance / bound_share / tolerance) {
    const FluidConstants& fluid = saturation.source().constants();
    const auto knot = [&](double x) { return knot_at(saturation, pair, scales_.accuracy, x); };
    const auto inaccurate = [&](double low, double high) {
        return saturation.series().trusted_between(low, high) ? 0U : ~0U;
    };
    const auto tag = [](unsigned lanes) { return std::uint64_t{lanes == 0 ? 1U : 0U}; };
    const double gap = has_input(pair, Var::P) ? joint_gap_by_pressure : SaturationTable::joint_band;
    std::vector<CubicRows::Stretch> stretches;
    const auto add = [&](double low, double high) {
        low = std::max(low, p_low);
        if (low < high && pair != Pair::PT && saturation.glide() == nullptr)
            stretches.push_back(
                {saturation.axis().warp(low), saturation.axis().warp(high), width, knot, inaccurate, tag});
    };
    double low = fluid.p_sat_min;
    for (const double joint : fluid.saturation_joints) {
        add(low, joint * (1 - gap));
        low = joint * (1 + gap);
    }
    // At the very top the series is further from the source than a guard in ln rho is wide, so the rows could put a
    // saturated phase inside the dome.
    add(low, (pair == Pair::DT || pair == Pair::DP ? top_of_dome : 1) * fluid.p_sat_max);
    rows_ = CubicRows(stretches, width);
}

bool DomeRows::phases_at(double x, Lanes& of_liquid, Lanes& of_vapour) const noexcept {
    if (!rows_.covers(x)) return false;
    const std::size_t cell = rows_.cell_of(x);
    for (std::size_t lane = 0; lane < lanes_per_phase; ++lane) {
        of_liquid[lane] = rows_.value(cell, lane, x);
        of_vapour[lane] = rows_.value(cell, vapour + lane, x);
    }
    return rows_.tags()[cell] != 0;
}

double DomeRows::at_pressure(double x, double p, double b, double Q, double height, BasicState& state) const noexcept {
    Lanes mixed, of_vapour;
    if (!phases_at(x, mixed, of_vapour)) return no_answer;
    for (std::size_t lane = 0; lane < lanes_per_phase; ++lane) mixed[lane] += Q * (of_vapour[lane] - mixed[lane]);
    return from_mixed(pair_, mixed, p, b, Q, height, state);
}

double DomeRows::at_density(double p, double rho, double x, BasicState& state) const noexcept {
    Lanes of_liquid, of_vapour;
    if (!phases_at(x, of_liquid, of_vapour) || !(of_vapour[v] > of_liquid[v])) return no_answer;
    const auto span = [&](Lane lane) { return of_vapour[lane] - of_liquid[lane]; };
    const double volume = 1 / rho, per_span = 1 / span(v), Q = (volume - of_liquid[v]) * per_span;
    if (!(Q > 0 && Q < 1)) return no_answer;
    const auto mixed = [&](Lane lane) { return of_liquid[lane] + Q * span(lane); };
    state = {mixed(T), p, rho, mixed(energy), mixed(s), Q, not_a_number};
    // The rows' error in the volume moves Q, and that moves h and s.
    const double Q_error = scales_.accuracy * volume * per_span;
    return scales_.per_allowed_error * Q_error * std::max(span(s) / scales_.R, span(energy) / scales_.energy);
}

// With L the lever lane's variable, ' for the liquid and " for the vapour, every lane z of the mixture is
//
//     z(x) = z' + Q (z" - z'),    where    Q(x) = (L - L') / (L" - L').
//
// At constant L its slope is dz/dx = (dz/dx at constant Q) + (z" - z') dQ/dx, and Newton's method uses that to bring
// the matched lane to its input.
double DomeRows::solve(double a, double b, double x, BasicState& state) const noexcept {
    const Lane lever = lever_lane(pair_), matched = matched_lane(pair_);
    const double lever_value = pair_ == Pair::HS ? a : 1 / (pair_ == Pair::DT ? b : a);
    const double matched_value = pair_ == Pair::DT ? a : b;

    for (int steps = 0; steps < max_newton_steps && rows_.covers(x); ++steps) {
        const std::size_t cell = rows_.cell_of(x);
        if (rows_.tags()[cell] == 0) break;
        const auto [value, slope] = RowValues(rows_, cell, x);
        if (!(value[vapour + lever] > value[lever])) break;
        const double per_span = 1 / (value[vapour + lever] - value[lever]), Q = (lever_value - value[lever]) * per_span;
        Lanes span, mixed, rate;
        for (std::size_t i = 0; i < lanes_per_phase; ++i) {
            span[i] = value[vapour + i] - value[i];
            mixed[i] = value[i] + Q * span[i];
            rate[i] = slope[i] + Q * (slope[vapour + i] - slope[i]);  // at constant Q
        }
        const double dQ_dx = -rate[lever] * per_span;
        for (std::size_t i = 0; i < lanes_per_phase; ++i) rate[i] += span[i] * dQ_dx;  // at constant L
        if (!(rate[matched] > 0)) break;
        const double per_rate = 1 / rate[matched], step = (matched_value - mixed[matched]) * per_rate;
        x += step;
        if (std::abs(step) > final_step * (pair_ == Pair::HS ? std::min(1.0, std::abs(Q) / full_step_quality) : 1))
            continue;

        const double final_Q = Q + dQ_dx * step;
        if (!(final_Q > 0 && final_Q < 1 && rows_.covers(x))) break;
        for (std::size_t i = 0; i < lanes_per_phase; ++i) mixed[i] += rate[i] * step;
        const double p = scales_.p_critical * std::exp(ln_reduced_pressure(x)), rho = 1 / mixed[v];
        const double h = pair_ == Pair::DU ? b + p * mixed[v] : mixed[energy];
        state = {mixed[T], p, rho, h, mixed[s], final_Q, not_a_number};

        // The rows' error in the lever lane moves Q. That and their error in the matched lane move x.
        const Lanes scale{mixed[T], mixed[v], scales_.R, scales_.energy};
        const double Q_error = scales_.accuracy * scale[lever] * per_span;
        const double x_error = (scales_.accuracy * scale[matched] + std::abs(span[matched]) * Q_error) * per_rate;
        const auto error = [&](Lane i) { return std::abs(span[i]) * Q_error + std::abs(rate[i]) * x_error; };
        const double ln_p_error = 2 * std::abs(x) * x_error;
        return scales_.per_allowed_error *
               std::max({ln_p_error, error(v) * rho, error(s) / scales_.R, error(energy) / scales_.energy});
    }
    return no_answer;
}

}  // namespace CoolProp::sbtl::detail
