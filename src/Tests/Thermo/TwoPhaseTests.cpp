#include "Catch.h"
#include "Sources/IF97/IF97Source.h"
#include "Thermo/TwoPhase.h"

using namespace CoolProp::sbtl;

TEST_CASE("Two-phase states are found with no guess, on pure and gliding tie lines", "[sbtl]") {
    const auto water = CoolProp::detail::if97_source();
    const double glide = GENERATE(0.0, 5.0);
    const bool with_derivatives = GENERATE(true, false);
    int calls = 0;
    // Superheating the vapour end makes a tie line like a blend's.
    const detail::SaturationFunction saturation = [&](double p, Saturation& ends) {
        ++calls;
        if (!water->saturation_at_p(p, ends)) return false;
        ends.vapour = water->evaluate(2, ends.vapour.T + glide, 0, p);
        if (!with_derivatives) ends.liquid.dp_drho = ends.vapour.dp_drho = not_a_number;
        return true;
    };
    const double p_low = 2e3, p_high = 15e6;
    Random random(5);
    int faults = 0, solves = 0;
    for (int k = 0; k < 600; ++k) {
        const double p = k < 6 ? (k < 3 ? p_low : p_high) : random.log_uniform(p_low, p_high);
        Saturation ends;
        saturation(p, ends);
        const State origin = mix(ends, k % 3 == 2 ? random.uniform(0.01, 0.99) : k % 3);
        for (const Pair pair :
             {Pair::DT, Pair::HT, Pair::ST, Pair::TU, Pair::HP, Pair::HS, Pair::DH, Pair::DS, Pair::DU}) {
            const auto [x, y] = vars_of(pair);
            State back;
            ++solves;
            const bool found = detail::solve_two_phase(water->constants(), saturation, {x, origin[x], y, origin[y]},
                                                       p_low, p_high, back);
            faults += !found || std::abs(back.point.p / p - 1) > 1e-7 ||
                      std::abs(back.Q - origin.Q) > (k % 3 == 2 || !with_derivatives ? 1e-9 : 0);
        }
        for (const Point& outside :
             {water->evaluate(1, ends.liquid.T - 0.01, 0, p), water->evaluate(2, ends.vapour.T + 0.01, 0, p)}) {
            State back;
            faults += detail::solve_two_phase(water->constants(), saturation,
                                              {Var::D, outside.rho, Var::U, outside.u()}, p_low, p_high, back);
        }
    }
    CHECK(faults == 0);
    if (with_derivatives) CHECK(calls < 10 * solves);
}

TEST_CASE("A value beside an end of a tie line snaps to it", "[sbtl]") {
    const auto water = CoolProp::detail::if97_source();
    const FluidConstants& fluid = water->constants();
    Saturation ends;
    REQUIRE(water->saturation_at_p(1e5, ends));
    CHECK(detail::snapped_quality(fluid, ends, Var::H, ends.liquid.h - 1e-5) == 0);
    CHECK(detail::snapped_quality(fluid, ends, Var::H, ends.liquid.h - 1e-4) < 0);
    CHECK(detail::snapped_quality(fluid, ends, Var::D, ends.vapour.rho * (1 + 5e-11)) == 1);
    CHECK(detail::snapped_quality(fluid, ends, Var::D, ends.vapour.rho * (1 + 5e-10)) < 1);
    REQUIRE(water->saturation_at_p(fluid.p_critical, ends));
    CHECK(detail::snapped_quality(fluid, ends, Var::S, ends.liquid.s) == 0);
    CHECK(detail::snapped_quality(fluid, ends, Var::S, ends.liquid.s + 1) > 1);
}
