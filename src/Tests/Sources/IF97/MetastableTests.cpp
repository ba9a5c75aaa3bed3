#include <cfenv>

#include "Catch.h"
#include "SourceChecks.h"
#include "Sources/IF97/Equations.h"
#include "Sources/IF97/IF97Source.h"

namespace if97 = CoolProp::detail::if97;

namespace {

const Source& water() { return *CoolProp::detail::if97_source(); }

/// The enthalpy of wet steam.
double h_at(double p, double moisture) { return flashed(water(), Pair::PQ, p, 1 - moisture).point.h; }

}  // namespace

TEST_CASE("Metastable vapour matches IAPWS R7-97 Table 18", "[if97]") {
    // T, p, v, h, u, s, cp, w. Nine printed digits leave a rounding error of at most 5e-9.
    constexpr double rows[][8] = {
        {450, 1e6, 0.192516540, 2768811.15, 2576294.61, 6566.60377, 2763.49265, 498.408101},
        {440, 1e6, 0.186212297, 2740151.23, 2553938.94, 6502.18759, 2981.66443, 489.363295},
        {450, 1.5e6, 0.121685206, 2721345.39, 2538817.58, 6291.70440, 3627.95578, 481.941819}};
    for (const auto& row : rows) {
        CAPTURE(row[0], row[1]);
        const Point at = flashed(water(), Pair::PT, row[1], row[0], Phase::gas).point;
        const double computed[] = {1 / at.rho, at.h, at.u(), at.s, at.cp(), at.w()};
        for (int k = 0; k < 6; ++k) CHECK_THAT(computed[k], WithinRel(row[k + 2], 5e-9));
        check_derivatives(water(), at, Phase::gas);
    }
}

TEST_CASE("Every pair leads back to a metastable vapour", "[if97]") {
    Random random(5);
    Faults faults;
    for (int k = 0; k < 3000; ++k) {
        const double p = crowded(random, {if97::p_saturation_min(), 10e6});
        // Closer to the dew line, another pair may give region 2's state.
        const State origin = flashed(water(), Pair::HP, h_at(p, crowded(random, {1e-3, 0.05})), p, Phase::gas);
        for (const Pair pair : pairs_for(origin)) {
            const double first = origin[vars_of(pair).first], second = origin[vars_of(pair).second];
            State back;
            std::feclearexcept(FE_ALL_EXCEPT);
            if (water().flash(pair, first, second, Phase::gas, back, nullptr) != Status::ok)
                faults.add("no answer", pair, first, second, origin);
            else if (back.point.branch != if97::metastable_vapour || distance(back.point, origin.point) > 1e-10)
                faults.add("another state", pair, first, second, origin);
            if (std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) != 0)
                faults.add("trap", pair, first, second, origin);
        }
    }
    faults.check_none();
}

TEST_CASE("The gas has no gap at the dew line or at 10 MPa", "[if97]") {
    Random random(6);
    Faults faults;
    for (int k = 0; k < 3000; ++k) {
        const bool on_dew_line = k % 2 == 0;
        const double p = on_dew_line ? random.log_uniform(1e3, 10e6) : 10e6;
        const State origin =
            flashed(water(), Pair::HP, h_at(p, on_dew_line ? 0 : random.uniform(0, 0.04)), p, Phase::gas);
        for (const Pair pair : pairs_for(origin)) {
            const double size = random.log_uniform(1e-10, 1e-5);
            const double first = origin[vars_of(pair).first] * (1 + size * random.uniform(-1, 1));
            const double second = origin[vars_of(pair).second] * (1 + size * random.uniform(-1, 1));
            State state;
            if (water().flash(pair, first, second, Phase::gas, state, nullptr) != Status::ok)
                faults.add("no answer", pair, first, second, origin);
            else if (state.two_phase() || std::abs(state.point.T / origin.point.T - 1) > 1e-2)
                faults.add("a wrong state", pair, first, second, origin);
        }
    }
    faults.check_none();
}

TEST_CASE("Metastable vapour is refused beyond 5 % equilibrium moisture", "[if97]") {
    for (const double p : {612.0, 1e4, 1e6, 10e6}) {
        CAPTURE(p);
        const Point last = flashed(water(), Pair::HP, h_at(p, 0.05), p, Phase::gas).point;
        CHECK(mentions(refusal(water(), Pair::HP, h_at(p, 0.0501), p, Phase::gas), "5 % equilibrium moisture"));
        CHECK(mentions(refusal(water(), Pair::PT, p, last.T - 0.01, Phase::gas), "5 % equilibrium moisture"));
    }
    CHECK(mentions(refusal(water(), Pair::PT, 500, 260, Phase::gas), "611.213 Pa"));
    CHECK(flashed(water(), Pair::PT, 11e6, 589, Phase::gas).point.branch == 2);
}
