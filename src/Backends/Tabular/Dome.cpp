#include "Backends/Tabular/Dome.h"

#include "CoolProp/sbtl/TwoPhase.h"

namespace CoolProp::detail::grid {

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

bool Dome::solve(Pair pair, double first, double second, Core& core) const {
    const sbtl::FluidConstants& fluid = saturation_->source().constants();
    const sbtl::detail::Target target = sbtl::detail::target_of(pair, first, second);
    if (target.x == Var::D && first < 1e-30) return false;
    sbtl::State state;
    sbtl::Saturation ends;
    bool found = false;
    if (pair == Pair::PQ || pair == Pair::QT) {
        const double Q = pair == Pair::PQ ? second : first;
        found =
            Q >= 0 && Q <= 1 &&
            (pair == Pair::PQ ? saturation_->at_p(first, ends) : !fluid.pseudo_pure && saturation_->at_T(second, ends));
        if (found) state = mix(ends, Q);
    } else if (target.y == Var::T && !fluid.pseudo_pure) {
        found = saturation_->at_T(second, ends) && sbtl::detail::state_on_tie_line(fluid, ends, target.x, first, state);
        for (const double joint : fluid.saturation_joints)
            found = found && std::abs(ends.liquid.p - joint) > SaturationTable::joint_band * joint;
    } else if (pair == Pair::DU) {
        const Ladder& ladder = ladder_.get([this] { return std::make_unique<Ladder>(*saturation_); });
        const double x = ladder.start(1 / first, second);
        if (ladder.rows.solve(first, second, x, core) <= 1) return true;
        found = saturation_->two_phase(target, state, saturation_->axis().unwarp(x));
    } else {
        found = saturation_->two_phase(target, state);
    }
    if (found) core = core_of(state.point, state.Q);
    return found;
}

sbtl::Saturation Dome::tie_line(double p) const {
    const sbtl::FluidConstants& fluid = saturation_->source().constants();
    sbtl::Saturation ends;
    if (!saturation_->at_p(std::clamp(p, fluid.p_sat_min, fluid.p_sat_max), ends))
        throw SolutionError(text("{} has no saturated phases at p = {} Pa.", fluid.name, p));
    return ends;
}

}  // namespace CoolProp::detail::grid
