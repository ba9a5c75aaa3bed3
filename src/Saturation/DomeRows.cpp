#include "Saturation/DomeRows.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::detail::CubicRows;
using Table = SaturationTable;

CubicRows::Knot knot_at(const SaturationTable& saturation, const Layout& layout, double accuracy, double x) {
    const auto& series = saturation.series();
    const FluidConstants& fluid = saturation.source().constants();
    const std::size_t piece = series.piece_of(x);
    CubicRows::Knot knot{};
    for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t base = side * DomeRows::lanes_per_phase;
        const auto copy = [&](std::size_t lane, Table::Function function) {
            const double value = series.value(piece, side * Table::functions_per_phase + function, x);
            knot.value[base + lane] = value;
            knot.slope[base + lane] = series.slope(piece, side * Table::functions_per_phase + function, x);
            knot.tolerance[base + lane] = accuracy * (function == Table::s   ? fluid.R
                                                      : function == Table::h ? fluid.R * fluid.T_critical
                                                                             : std::abs(value));
        };
        copy(DomeRows::T, Table::T);
        copy(DomeRows::v, Table::v);
        copy(DomeRows::s, layout.pair == Pair::PS ? Table::h : Table::s);
        copy(DomeRows::energy, Table::h);
        if (layout.pair == Pair::DU) {
            const double p = saturation.axis().unwarp(x), volume = knot.value[base + DomeRows::v];
            knot.value[base + DomeRows::energy] -= p * volume;
            knot.slope[base + DomeRows::energy] -= p * (knot.slope[base + DomeRows::v] + 2 * std::abs(x) * volume);
        }
    }
    if (layout.primary == Var::P) {
        for (const std::size_t lane : {3, 7}) {
            knot.value[lane] = knot.value[4 + DomeRows::v] - knot.value[DomeRows::v];
            knot.slope[lane] = knot.slope[4 + DomeRows::v] - knot.slope[DomeRows::v];
            knot.tolerance[lane] = knot.value[4 + DomeRows::v];
        }
    }
    return knot;
}

DomeRows::Scales scales_of(const FluidConstants& fluid, const Layout& layout) {
    const double accuracy = (layout.primary == Var::P ? 5e-2 : 5e-4) * std::min(layout.tolerance(), 1e-5);
    return {fluid.p_critical, fluid.R, fluid.R * fluid.T_critical, accuracy, 5 / layout.tolerance()};
}

}  // namespace

DomeRows::DomeRows(const SaturationTable& saturation, const Layout& layout, double p_low)
    : pair_(layout.pair),
      scales_(scales_of(saturation.source().constants(), layout)),
      doubt_scale_(2 * layout.curve_tolerance / layout.tolerance()) {
    const FluidConstants& fluid = saturation.source().constants();
    const auto knot = [&](double x) { return knot_at(saturation, layout, scales_.accuracy, x); };
    const auto rough = [&](double low, double high) {
        return saturation.series().trusted_between(low, high) ? 0U : ~0U;
    };
    const auto tag = [](unsigned lanes) { return std::uint64_t{lanes == 0 ? 1U : 0U}; };
    const double gap = layout.primary == Var::P ? 1e-10 : SaturationTable::joint_band;
    std::vector<CubicRows::Stretch> stretches;
    const auto add = [&](double low, double high) {
        low = std::max(low, p_low);
        if (low < high && pair_ != Pair::PT)
            stretches.push_back({saturation.axis().warp(low), saturation.axis().warp(high), 8, knot, rough, tag});
    };
    double low = fluid.p_sat_min;
    for (const double joint : fluid.saturation_joints) {
        add(low, joint * (1 - gap));
        low = joint * (1 + gap);
    }
    // At the very top the series is further from the source than (rho, T)'s guard is wide, so the rows could put a
    // saturated phase inside the dome.
    add(low, (pair_ == Pair::DT ? 0.999 : 1) * fluid.p_sat_max);
    rows_ = CubicRows(stretches, 8);
}

double DomeRows::at_pressure(double x, double p, double b, double Q, double height, BasicState& core) const noexcept {
    if (!rows_.covers(x)) return no_answer;
    const std::size_t cell = rows_.cell_of(x);
    if (rows_.tags()[cell] == 0) return no_answer;
    Slots mixed;
    for (std::size_t lane = 0; lane < 4; ++lane) {
        const double liquid = rows_.value(cell, lane, x);
        mixed[lane] = liquid + Q * (rows_.value(cell, 4 + lane, x) - liquid);
    }
    return from_mixed(mixed, p, b, Q, height, core);
}

double DomeRows::solve(double a, double b, double x, BasicState& core) const noexcept {
    const Lane lever = lever_of(pair_), picker = picker_of(pair_);
    const double lever_value = pair_ == Pair::HS ? a : 1 / (pair_ == Pair::DT ? b : a);
    const double picker_value = pair_ == Pair::DT ? a : b;

    for (int iteration = 0; iteration < 8 && rows_.covers(x); ++iteration) {
        const std::size_t cell = rows_.cell_of(x);
        if (rows_.tags()[cell] == 0) break;
        const double t = x - rows_.starts()[cell], *c = rows_.row(cell);
        std::array<double, 8> value, slope;
        for (std::size_t i = 0; i < 8; ++i) {
            const double quadratic = c[16 + i] + t * c[24 + i], linear = c[8 + i] + t * quadratic;
            value[i] = c[i] + t * linear;
            slope[i] = linear + t * (quadratic + t * c[24 + i]);
        }
        if (!(value[4 + lever] > value[lever])) break;
        const double per_span = 1 / (value[4 + lever] - value[lever]), Q = (lever_value - value[lever]) * per_span;
        Slots span, mixed, drift;  // drift is the slope at constant Q
        for (std::size_t i = 0; i < 4; ++i) {
            span[i] = value[4 + i] - value[i];
            mixed[i] = value[i] + Q * span[i];
            drift[i] = slope[i] + Q * (slope[4 + i] - slope[i]);
        }
        const double dQ_dx = -drift[lever] * per_span, rise = drift[picker] + span[picker] * dQ_dx;
        if (!(rise > 0)) break;
        const double per_rise = 1 / rise, step = (picker_value - mixed[picker]) * per_rise;
        x += step;
        if (std::abs(step) > last_step * (pair_ == Pair::HS ? std::min(1.0, 4 * std::abs(Q)) : 1)) continue;

        const double final_Q = Q + dQ_dx * step;
        if (!(final_Q > 0 && final_Q < 1 && rows_.covers(x))) break;
        Slots rate;  // the slope at a constant value of the lever
        for (std::size_t i = 0; i < 4; ++i) {
            rate[i] = drift[i] + span[i] * dQ_dx;
            mixed[i] += rate[i] * step;
        }
        const double p = scales_.p_critical * std::exp(x * std::abs(x)), rho = 1 / mixed[v];
        core = {mixed[T], p,       rho,         pair_ == Pair::DU ? b + p * mixed[v] : mixed[energy],
                mixed[s], final_Q, not_a_number};

        const Slots scale{mixed[T], mixed[v], scales_.R, scales_.energy};
        const double Q_error = scales_.accuracy * scale[lever] * per_span;
        const double x_error = (scales_.accuracy * scale[picker] + std::abs(span[picker]) * Q_error) * per_rise;
        const auto error = [&](Lane i) { return std::abs(span[i]) * Q_error + std::abs(rate[i]) * x_error; };
        return scales_.per_fifth * std::max({2 * std::abs(x) * x_error, error(v) * rho, error(s) / scales_.R,
                                             error(energy) / scales_.energy});
    }
    return no_answer;
}

}  // namespace CoolProp::sbtl::detail
