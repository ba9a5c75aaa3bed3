// Prints, as CSV, the time, the evaluation count and the solving leg of the (h, s) flash over one fluid's range.
//
//     hs_map [FLUID [POINTS_PER_AXIS]] > map.csv
//     python dev/tools/plot_hs_map.py map.csv map.png
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "Tests/Sources/Helmholtz/RoundTrip.h"

namespace {

using namespace round_trip;

/// A row of kind "dome" only outlines the dome.
void print_row(const char* kind, const Point& at, double microseconds = 0, int evaluations = 0) {
    std::printf("%s,%.9g,%.9g,%.9g,%.9g,%.3f,%d\n", kind, at.T, at.p, at.h, at.s, microseconds, evaluations);
}

bool map_point(const HelmholtzSource& source, const Point& truth) {
    constexpr const char* legs[] = {"saturation", "isentrope", "departure", "two-phase"};
    Effort effort;
    double best = 1e9;
    bool solved = true;
    for (int repeat = 0; repeat < 5; ++repeat) {
        State found;
        effort = {};
        const auto start = std::chrono::steady_clock::now();
        solved = helmholtz::flash(source, source.model(), Pair::HS, truth.h, truth.s, Phase::not_imposed, found,
                                  nullptr, &effort) == Status::ok;
        best =
            std::min(best, std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count());
        solved = solved && std::abs(found.point.T / truth.T - 1) < 1e-7;
    }
    print_row(solved ? legs[static_cast<int>(effort.leg)] : "failed", truth, best, effort.evaluations);
    return solved;
}

int map_fluid(const HelmholtzSource& source, int count) {
    const FluidConstants& fluid = source.constants();
    const auto& dome = source.model().dome;
    std::puts("kind,T,p,h,s,microseconds,evaluations");
    for (int i = -200; i <= 200; ++i) {
        const Saturation ends = dome.at_x(dome.x_bottom() * (std::abs(i) / 200.0));
        print_row("dome", i < 0 ? ends.liquid : ends.vapour);
    }
    int failures = 0;
    const double p_low = std::min(1e3, 0.5 * fluid.p_sat_min);
    for (int i = 0; i < count; ++i) {
        const double p = p_low * std::pow(fluid.p_max / p_low, (i + 0.5) / count);
        const double T_low = source.model().range.T_coldest(p);
        for (int j = 0; j < count; ++j) {
            const double T = T_low + (fluid.T_max - T_low) * (j + 0.5) / count;
            State truth;
            const Status status = source.flash(Pair::PT, p, T, Phase::not_imposed, truth, nullptr);
            if (status != Status::ok) print_row("failed", {T, 0, p, not_a_number, not_a_number});
            if (status != Status::ok || !map_point(source, truth.point)) ++failures;
        }
    }
    return failures;
}

}  // namespace

int main(int argc, char** argv) {
    const long count = argc > 2 ? std::strtol(argv[2], nullptr, 10) : 120;
    if (argc > 3 || count < 1 || count > 10000) {
        std::fputs("Usage: hs_map [FLUID [POINTS_PER_AXIS]], with 1 to 10000 points\n", stderr);
        return 2;
    }
    try {
        return map_fluid(*source_named(argc > 1 ? argv[1] : "Water"), static_cast<int>(count)) == 0 ? 0 : 1;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
