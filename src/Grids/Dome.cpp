#include "Grids/Dome.h"

namespace CoolProp::detail::grid {

using sbtl::detail::DomeRows;
using sbtl::detail::SaturationTable;

Dome::Ladder::Ladder(const SaturationTable& saturation)
    : rows(saturation, {saturation.source().constants(), Pair::DU, 1e-6}, saturation.source().constants().p_table_min) {
    const sbtl::FluidConstants& fluid = saturation.source().constants();
    const double low = saturation.axis().warp(std::max(fluid.p_sat_min, fluid.p_table_min));
    const double high = saturation.axis().warp(fluid.p_sat_max);
    constexpr int count = 256;
    for (int i = 0; i < count; ++i) {
        const double x = low + (high - low) * (i + 1e-6) / count;
        sbtl::Saturation ends;
        if (!saturation.at_p(saturation.axis().unwarp(x), ends)) continue;
        const double v = 1 / ends.liquid.rho, u = ends.liquid.u();
        rungs.push_back({x, v, u, (ends.vapour.u() - u) / (1 / ends.vapour.rho - v)});
    }
}

/// At a given volume, the energy on a tie line rises with the line's pressure.
double Dome::Ladder::start(double v, double u) const noexcept {
    if (rungs.size() < 2) return 0;
    const auto excess = [&](const Rung& at) { return at.u + at.du_dv * std::max(v - at.v, 0.0) - u; };
    const auto above =
        std::partition_point(rungs.begin() + 1, rungs.end() - 1, [&](const Rung& at) { return excess(at) < 0; });
    const double from = excess(above[-1]), to = excess(*above);
    if (from >= 0 || to <= 0) return from >= 0 ? above[-1].x : above->x;
    return above[-1].x + (above->x - above[-1].x) * from / (from - to);
}

std::optional<bool> Dome::at_pressure(double p, Var var, double value, BasicState& core) const {
    const sbtl::FluidConstants& fluid = saturation_->source().constants();
    if (p < fluid.p_sat_min || p > fluid.p_sat_max) return false;
    const region::detail::CubicRows& rows = ladder().rows.rows();
    const double x = sbtl::detail::saturation_coordinate(std::log(p / fluid.p_critical));
    if (!rows.covers(x)) return std::nullopt;
    const std::size_t cell = rows.cell_of(x);
    if (rows.tags()[cell] == 0) return std::nullopt;
    const double t = x - rows.starts()[cell], *c = rows.row(cell);
    std::array<double, 8> ends;
    for (int k = 0; k < 8; ++k) ends[k] = c[k] + t * (c[8 + k] + t * (c[16 + k] + t * c[24 + k]));

    const auto span = [&](int lane) { return ends[4 + lane] - ends[lane]; };
    const int lane = var == Var::S ? DomeRows::s : DomeRows::energy;
    const double work = var == Var::H ? p : 0, width = span(lane) + work * span(DomeRows::v);
    // With a wide margin, the cubics' error in that variable.
    const double blur = 1e-8 * fluid.R * (var == Var::S ? 1 : fluid.T_critical);
    const double past = value - ends[lane] - work * ends[DomeRows::v];
    if (past < -blur || past > width + blur) return false;
    if (past < blur || past > width - blur) return std::nullopt;
    const double Q = past / width;
    const auto mixed = [&](int of) { return ends[of] + Q * span(of); };
    const double v = mixed(DomeRows::v);
    // Beside the bubble line at low pressure, the volume magnifies an error in Q.
    if (blur * span(DomeRows::v) > 1e-6 * width * v) return std::nullopt;
    core = {mixed(DomeRows::T), p, 1 / v, var == Var::H ? value : mixed(DomeRows::energy) + p * v,
            mixed(DomeRows::s), Q, 0};
    return true;
}

bool Dome::solve(Pair pair, double first, double second, BasicState& core) const {
    if (vars_of(pair).first == Var::D && first < 1e-30) return false;
    std::optional<bool> found;
    if (pair == Pair::HP) found = at_pressure(second, Var::H, first, core);
    if (pair == Pair::PS || pair == Pair::PU) found = at_pressure(first, vars_of(pair).second, second, core);
    if (found) return *found;
    if (pair != Pair::DU) return precisely(pair, first, second, sbtl::not_a_number, core);
    const double x = ladder().start(1 / first, second);
    // The cubics do not snap to Q = 0 and 1.
    if (ladder().rows.solve(first, second, x, core) <= 1 && std::min(core.Q, 1 - core.Q) > 1e-7) return true;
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
