// Nine printed digits leave a rounding error of at most 5e-9.
#include <array>

#include "Catch.h"
#include "SourceChecks.h"
#include "Sources/IF97/Equations.h"
#include "Sources/IF97/IF97Source.h"

namespace if97 = CoolProp::detail::if97;

namespace {

const Source& water() { return *CoolProp::detail::if97_source(); }

/// h, u, s and cp in kilojoules, then w.
void check_caloric(const Point& point, const double* published) {
    const double computed[] = {point.h / 1e3, point.u() / 1e3, point.s / 1e3, point.cp() / 1e3, point.w()};
    for (int k = 0; k < 5; ++k) CHECK_THAT(computed[k], WithinRel(published[k], 5e-9));
}

}  // namespace

TEST_CASE("Regions 1, 2 and 5 match IAPWS R7-97 Tables 5, 15 and 42", "[if97]") {
    // Region, T, p, v, h, u, s, cp, w
    constexpr double rows[][9] = {
        {1, 300, 3e6, 0.100215168e-2, 115.331273, 112.324818, 0.392294792, 4.17301218, 1507.73921},
        {1, 300, 80e6, 0.971180894e-3, 184.142828, 106.448356, 0.368563852, 4.01008987, 1634.69054},
        {1, 500, 3e6, 0.120241800e-2, 975.542239, 971.934985, 2.58041912, 4.65580682, 1240.71337},
        {2, 300, 3500, 39.4913866, 2549.91145, 2411.69160, 8.52238967, 1.91300162, 427.920172},
        {2, 700, 3500, 92.3015898, 3335.68375, 3012.62819, 10.1749996, 2.08141274, 644.289068},
        {2, 700, 30e6, 0.542946619e-2, 2631.49474, 2468.61076, 5.17540298, 10.3505092, 480.386523},
        {5, 1500, 0.5e6, 1.38455090, 5219.76855, 4527.49310, 9.65408875, 2.61609445, 917.068690},
        {5, 1500, 30e6, 0.230761299e-1, 5167.23514, 4474.95124, 7.72970133, 2.72724317, 928.548002},
        {5, 2000, 30e6, 0.311385219e-1, 6571.22604, 5637.07038, 8.53640523, 2.88569882, 1067.36948}};
    for (const auto& row : rows) {
        CAPTURE(row[1], row[2]);
        State state;
        REQUIRE(water().flash(Pair::PT, row[2], row[1], Phase::not_imposed, state, nullptr) == Status::ok);
        CHECK(state.point.branch == row[0]);
        CHECK_THAT(1 / state.point.rho, WithinRel(row[3], 5e-9));
        check_caloric(state.point, row + 4);
    }
}

TEST_CASE("Region 3 matches IAPWS R7-97 Table 33, from either pair", "[if97]") {
    // T, rho, p, h, u, s, cp, w
    constexpr double rows[][8] = {{650, 500, 25.5837018e6, 1863.43019, 1812.26279, 4.05427273, 13.8935717, 502.005554},
                                  {650, 200, 22.2930643e6, 2375.12401, 2263.65868, 4.85438792, 44.6579342, 383.444594},
                                  {750, 500, 78.3095639e6, 2258.68845, 2102.06932, 4.46971906, 6.34165359, 760.696041}};
    for (const auto& row : rows) {
        CAPTURE(row[0], row[1]);
        State state;
        REQUIRE(water().flash(Pair::DT, row[1], row[0], Phase::not_imposed, state, nullptr) == Status::ok);
        CHECK_THAT(state.point.p, WithinRel(row[2], 5e-9));
        check_caloric(state.point, row + 3);
        REQUIRE(water().flash(Pair::PT, state.point.p, row[0], Phase::not_imposed, state, nullptr) == Status::ok);
        CHECK_THAT(state.point.rho, WithinRel(row[1], 1e-12));
    }
}

TEST_CASE("The saturation line and the 2|3 border match IAPWS R7-97", "[if97]") {
    Saturation ends;
    for (const auto& [T, p] : {std::pair{300.0, 3536.58941}, {500.0, 2.63889776e6}, {600.0, 12.3443146e6}}) {
        REQUIRE(water().saturation_at_T(T, ends));
        CHECK_THAT(ends.vapour.p, WithinRel(p, 5e-9));
        const double slope = (if97::saturation_T(p * 1.00001) - if97::saturation_T(p * 0.99999)) / (2e-5 * p);
        CHECK_THAT(ends.dT_dp_liquid, WithinRel(slope, 1e-7));
    }
    for (const auto& [p, T] : {std::pair{0.1e6, 372.755919}, {1e6, 453.035632}, {10e6, 584.149488}}) {
        REQUIRE(water().saturation_at_p(p, ends));
        CHECK_THAT(ends.liquid.T, WithinRel(T, 5e-9));
    }
    CHECK_THAT(if97::border23_p(623.15), WithinRel(16.5291643e6, 5e-9));
    CHECK_THAT(if97::border23_T(100e6), WithinRel(863.15, 5e-9));
}

TEST_CASE("The dome closes monotonically at the critical point", "[if97]") {
    Saturation last, ends;
    REQUIRE(water().saturation_at_p(17e6, last));
    int faults = 0;
    for (int k = 1; k < 2000; ++k) {
        REQUIRE(water().saturation_at_p(22.064e6 - 5e6 * std::pow(0.99, k), ends));
        faults += ends.liquid.rho >= last.liquid.rho || ends.vapour.rho <= last.vapour.rho;
        for (const Point& end : {ends.liquid, ends.vapour})
            faults += !end.stable() || std::abs(if97::region3_point(end.T, end.rho).p / end.p - 1) > 1e-9;
        last = ends;
    }
    CHECK(faults == 0);
    REQUIRE(water().saturation_at_p(22.064e6, ends));
    CHECK(ends.liquid.rho == 322);
    CHECK(ends.vapour.rho == 322);
    CHECK(ends.liquid.T == 647.096);
    CHECK_FALSE(water().saturation_at_p(22.0641e6, ends));
    CHECK_FALSE(water().saturation_at_T(not_a_number, ends));
}

TEST_CASE("Second derivatives match differences of the first", "[if97]") {
    for (const auto& [p, T] :
         {std::pair{20e6, 330.0}, {40e6, 600.0}, {1e5, 400.0}, {25e6, 720.0}, {30e6, 660.0}, {40e6, 1300.0}}) {
        CAPTURE(p, T);
        check_derivatives(water(), flashed(water(), Pair::PT, p, T).point);
    }
}

TEST_CASE("Viscosity matches IAPWS R12-08 Table 4", "[if97]") {
    constexpr double rows[][3] = {{298.15, 998, 889.735100}, {298.15, 1200, 1437.649467}, {373.15, 1000, 307.883622},
                                  {433.15, 1, 14.538324},    {433.15, 1000, 217.685358},  {873.15, 1, 32.619287},
                                  {873.15, 100, 35.802262},  {873.15, 600, 77.430195},    {1173.15, 1, 44.217245},
                                  {1173.15, 100, 47.640433}, {1173.15, 400, 64.154608}};
    for (const auto& [T, rho, micro_Pa_s] : rows)
        CHECK_THAT(1e6 * water().viscosity({T, rho}), WithinAbs(micro_Pa_s, 5e-7));
}

TEST_CASE("Conductivity matches the industrial check values of IAPWS R15-11", "[if97]") {
    const std::pair<Point, double> rows[] = {
        {water().evaluate(1, 620, 0, 20e6), 0.481485195},   {water().evaluate(1, 620, 0, 50e6), 0.545038940},
        {water().evaluate(2, 650, 0, 0.3e6), 0.0522311024}, {water().evaluate(2, 800, 0, 50e6), 0.177709914},
        {water().evaluate(3, 647.35, 222, 0), 0.366879411}, {water().evaluate(3, 647.35, 322, 0), 1.24182415}};
    for (const auto& [point, published] : rows) CHECK_THAT(water().conductivity(point), WithinRel(published, 5e-9));
}

TEST_CASE("Surface tension matches the table of IAPWS R1-76", "[if97]") {
    for (const auto& [T, published] :
         {std::pair{273.16, 75.65e-3}, {373.15, 58.91e-3}, {573.15, 14.36e-3}, {647.096, 0.0}})
        CHECK_THAT(water().surface_tension(T), WithinAbs(published, 5e-6));
    CHECK(std::isnan(water().surface_tension(650)));
}
