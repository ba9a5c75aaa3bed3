#include "Grids/Dome.h"

namespace CoolProp::detail::grid {

using sbtl::detail::DomeRows;
using sbtl::detail::SaturationTable;

namespace {

/// The tie lines that give Newton's method its start in (rho, u). Fewer cost more steps, and no accuracy.
constexpr int line_count = 256;
/// Of their spacing. It keeps the first above the lowest pressure after rounding.
constexpr double first_line_offset = 1e-6;
/// The rows are accurate to 5e-10 of R or R Tc, and this is twenty times as much.
constexpr double row_error = 1e-8;
/// The cubics do not apply saturation_snap, so the series answers within this of Q = 0 and 1.
constexpr double min_quality = 1e-7;
/// No dome has a vapour this thin, in kg/m3, and its volume cannot overflow a product.
constexpr double min_density = 1e-30;

}  // namespace

Dome::TieLines::TieLines(const SaturationTable& saturation)
    : rows(saturation, Pair::DU, sbtl::detail::default_tolerance, 0, saturation.source().constants().p_table_min) {
    const sbtl::FluidConstants& fluid = saturation.source().constants();
    const double low = saturation.axis().warp(std::max(fluid.p_sat_min, fluid.p_table_min));
    const double high = saturation.axis().warp(fluid.p_sat_max);
    for (int i = 0; i < line_count; ++i) {
        const double x = low + (high - low) * (i + first_line_offset) / line_count;
        sbtl::Saturation ends;
        if (!saturation.at_p(saturation.axis().unwarp(x), ends)) continue;
        const double v = 1 / ends.liquid.rho, u = ends.liquid.u();
        lines.push_back({x, v, u, (ends.vapour.u() - u) / (1 / ends.vapour.rho - v)});
    }
}

/// At a given volume, the energy on a tie line rises with the line's pressure.
double Dome::TieLines::start(double v, double u) const noexcept {
    if (lines.size() < 2) return 0;
    const auto excess = [&](const Line& at) { return at.u + at.du_dv * std::max(v - at.v, 0.0) - u; };
    const auto above =
        std::partition_point(lines.begin() + 1, lines.end() - 1, [&](const Line& at) { return excess(at) < 0; });
    const double from = excess(above[-1]), to = excess(*above);
    if (from >= 0 || to <= 0) return from >= 0 ? above[-1].x : above->x;
    return above[-1].x + (above->x - above[-1].x) * from / (from - to);
}

std::optional<bool> Dome::at_pressure(double p, Var var, double value, BasicState& core) const {
    const sbtl::FluidConstants& fluid = saturation_->source().constants();
    if (p < fluid.p_sat_min || p > fluid.p_sat_max) return false;
    const double x = sbtl::detail::saturation_coordinate(std::log(p / fluid.p_critical));
    DomeRows::Lanes liquid, vapour;
    if (!tie_lines().rows.phases_at(x, liquid, vapour)) return std::nullopt;

    const auto span = [&](int lane) { return vapour[lane] - liquid[lane]; };
    const int lane = var == Var::S ? DomeRows::s : DomeRows::energy;
    const double work = var == Var::H ? p : 0, width = span(lane) + work * span(DomeRows::v);
    const double margin = row_error * fluid.R * (var == Var::S ? 1 : fluid.T_critical);
    const double past = value - liquid[lane] - work * liquid[DomeRows::v];
    if (past < -margin || past > width + margin) return false;
    if (past < margin || past > width - margin) return std::nullopt;
    const double Q = past / width;
    const auto mixed = [&](int of) { return liquid[of] + Q * span(of); };
    const double v = mixed(DomeRows::v);
    // Beside the bubble line at low pressure, the volume magnifies an error in Q.
    if (margin * span(DomeRows::v) > sbtl::detail::default_tolerance * width * v) return std::nullopt;
    core = {mixed(DomeRows::T), p, 1 / v, var == Var::H ? value : mixed(DomeRows::energy) + p * v,
            mixed(DomeRows::s), Q, 0};
    return true;
}

bool Dome::solve(Pair pair, double first, double second, BasicState& core) const {
    if (vars_of(pair).first == Var::D && first < min_density) return false;
    std::optional<bool> found;
    if (pair == Pair::HP) found = at_pressure(second, Var::H, first, core);
    if (pair == Pair::PS || pair == Pair::PU) found = at_pressure(first, vars_of(pair).second, second, core);
    if (found) return *found;
    if (pair != Pair::DU) return precisely(pair, first, second, sbtl::not_a_number, core);
    const double x = tie_lines().start(1 / first, second);
    if (tie_lines().rows.solve(first, second, x, core) <= 1 && std::min(core.Q, 1 - core.Q) > min_quality) return true;
    return precisely(pair, first, second, saturation_->axis().unwarp(x), core);
}

bool Dome::precisely(Pair pair, double first, double second, double p_guess, BasicState& core) const {
    sbtl::State state;
    const bool found = pair == Pair::PQ || pair == Pair::QT
                           ? saturation_->at_quality(pair, first, second, state)
                           : saturation_->two_phase(sbtl::detail::target_of(pair, first, second), state, p_guess);
    if (found) core = core_of(state.point, state.Q);
    return found;
}

sbtl::Saturation Dome::tie_line(double p) const { return saturation_->tie_line(p); }

}  // namespace CoolProp::detail::grid
