#include <CoolProp/sbtl/State.h>

#include <string>

#include "Checks.h"

using namespace CoolProp::sbtl;

template <auto... Values>
constexpr bool count_from_zero() {
    int next = 0;
    return ((static_cast<int>(Values) == next++) && ...);
}
static_assert(count_from_zero<Var::T, Var::P, Var::D, Var::H, Var::S, Var::U, Var::Q>());
static_assert(count_from_zero<Pair::QT, Pair::PQ, Pair::QS, Pair::HQ, Pair::DQ, Pair::PT, Pair::DT, Pair::HT, Pair::ST,
                              Pair::TU, Pair::DP, Pair::HP, Pair::PS, Pair::PU, Pair::HS, Pair::SU, Pair::DH, Pair::DS,
                              Pair::DU, pair_count>());
static_assert(
    count_from_zero<Phase::liquid, Phase::supercritical, Phase::supercritical_gas, Phase::supercritical_liquid,
                    Phase::critical_point, Phase::gas, Phase::twophase, Phase::unknown, Phase::not_imposed>());

void use_states_of_sources() {
    constexpr PairVars vars = vars_of(Pair::HP);
    EXPECT(vars.first == Var::H && vars.second == Var::P && std::isnan(not_a_number));
    EXPECT(std::string(symbol_of(Var::D)) == "rho" && std::string(unit_of(Var::P)) == "Pa");

    // An ideal gas with R = 200 and cv = 500 J/(kg K).
    const Point gas{300, 2, 1.2e5, 2.1e5, 10, 500, 400, 6e4, 7};
    EXPECT(gas.T == 300 && gas.rho == 2 && gas.p == 1.2e5 && gas.h == 2.1e5 && gas.s == 10 && gas.cv == 500);
    EXPECT(gas.dp_dT == 400 && gas.dp_drho == 6e4 && gas.branch == 7 && gas.stable() && gas[Var::U] == gas.u());
    EXPECT(close_to(gas.cp(), 700) && close_to(gas.w_squared(), 84000) && close_to(gas.w(), std::sqrt(84000.0)));
    const Gradient gradient = gas.gradient(Var::U);
    EXPECT(gradient.dT == 500 && gradient.drho == 0);
    const Curvature curvature{1, 2, 3, 4};
    EXPECT(curvature.d2p_dT2 == 1 && curvature.d2p_dTdrho == 2 && curvature.d2p_drho2 == 3 && curvature.dcv_dT == 4);

    const Saturation ends{{300, 1000, 1.2e5, 1e4}, gas, 1, 2};
    EXPECT(ends.liquid.rho == 1000 && ends.vapour.rho == 2 && ends.dT_dp_liquid == 1 && ends.dT_dp_vapour == 2);
    const State wet = mix(ends, 0.25);
    EXPECT(wet.two_phase() && wet.Q == 0.25 && wet.point.h == 6e4 && wet[Var::Q] == 0.25);
    EXPECT(close_to(quality(wet.saturation, Var::D, wet.point.rho), 0.25) && along_tie_line(Var::D, 4) == 0.25);
}
