// The C++ side of dev/benchmarks/inside_coolprop.py: an update of steam from (h, p), and two getters. It is compiled
// twice, against svdsbtl's headers and against CoolProp's with the adapter, so that both do exactly the same work.
//
//     PROGRAM PASSES
//
// Prints a line for each pair of getters: their names, the points of a pass, the best CPU time of a pass in nanoseconds
// a point, and the sum of the outputs.
#include <CoolProp/AbstractState.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <vector>

#include "Support/Random.h"

using CoolProp::AbstractState;

/// Callgrind writes its counts out at each call of this.
extern "C" void pass_done() {}

namespace {

void (*volatile const mark_pass)() = pass_done;  // volatile, so that the call is not optimised away

struct Point {
    double h, p;
};

constexpr std::size_t point_count = 20000;

/// Single-phase states, so that every getter has a value: 1 kPa to 100 MPa, and 280 to 1070 K.
std::vector<Point> steam() {
    const std::unique_ptr<AbstractState> water(AbstractState::factory("SVDSBTL&IF97", "Water"));
    CoolProp::detail::Random random(1);
    std::vector<Point> points(point_count);
    for (Point& point : points) {
        point.p = random.log_uniform(1e3, 1e8);
        water->update(CoolProp::PT_INPUTS, point.p, random.uniform(280, 1070));
        point.h = water->hmass();
    }
    return points;
}

template <class Getters>
void measure(const char* names, const std::vector<Point>& points, int passes, const Getters& getters) {
    const std::unique_ptr<AbstractState> water(AbstractState::factory("SVDSBTL&IF97", "Water"));
    double best = HUGE_VAL, sum = 0;
    for (int pass = 0; pass < passes; ++pass) {
        const std::clock_t start = std::clock();
        sum = 0;
        for (const Point& point : points) {
            water->update(CoolProp::HmassP_INPUTS, point.h, point.p);
            sum += getters(*water);
        }
        best = std::min(best, static_cast<double>(std::clock() - start));
        mark_pass();
    }
    std::printf("%s %zu %.1f %.17g\n", names, point_count, best / CLOCKS_PER_SEC * 1e9 / point_count, sum);
}

}  // namespace

int main(int count, char** arguments) {
    const int passes = count == 2 ? std::atoi(arguments[1]) : 0;
    if (passes < 1) {
        std::fputs("Run dev/benchmarks/inside_coolprop.py, which starts this program.\n", stderr);
        return 2;
    }
    const std::vector<Point> points = steam();
    measure("T,rhomass", points, passes, [](AbstractState& state) { return state.T() + state.rhomass(); });
    measure("T,cpmass", points, passes, [](AbstractState& state) { return state.T() + state.cpmass(); });
    measure("speed_sound,viscosity", points, passes,
            [](AbstractState& state) { return state.speed_sound() + state.viscosity(); });
    measure("umolar,smolar", points, passes, [](AbstractState& state) { return state.umolar() + state.smolar(); });
}
