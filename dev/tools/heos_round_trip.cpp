// Round trips through every input pair of the HEOS fluids. Exits with 1 on any failure or false root.
//
//     heos_round_trip [ROUNDS [FLUID...]]
//
// A round is 14 states of a fluid in its published range, and a quarter as many rounds have 13 states beyond it. The
// default is 160 rounds of every fluid.
#include <cstdio>
#include <cstdlib>

#include "Support/Hash.h"
#include "Tests/Sources/Helmholtz/RoundTrip.h"

int main(int argc, char** argv) {
    const long rounds = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 160;
    if (rounds < 1 || rounds > 1000000) {
        std::fputs("Usage: heos_round_trip [ROUNDS [FLUID...]], with 1 to 1000000 rounds\n", stderr);
        return 2;
    }
    round_trip::Tally tally;
    for (const std::string& name :
         argc > 2 ? std::vector<std::string>(argv + 2, argv + argc) : CoolProp::detail::helmholtz_fluid_names()) {
        try {
            round_trip::Sweep sweep(*round_trip::source_named(name), CoolProp::detail::hash_of(name), tally);
            sweep.run(static_cast<int>(rounds));
            sweep.run_extended(static_cast<int>(rounds + 3) / 4);
        } catch (const std::exception& error) {
            tally.faults.emplace_back(error.what());
        }
    }
    for (const std::string& fault : tally.faults) std::puts(fault.c_str());
    std::printf("%ld flashes: %zu faults; %ld gave the documented other root\n", tally.flashes, tally.faults.size(),
                tally.other_roots);
    std::printf("beyond the published range: %ld states; at %ld more (p, T) the equation has no stable one\n",
                tally.extrapolated, tally.unstable);
    std::printf("(h, s): %ld single-phase points; evaluations: mean %.2f, worst %d, for %s\n", tally.hs_points,
                static_cast<double>(tally.hs_evaluations) / static_cast<double>(std::max(tally.hs_points, 1L)),
                tally.hs_worst, tally.hs_worst_state.c_str());
    std::printf("solved by leg: saturation %ld, isentrope %ld, departure %ld, two-phase %ld\n", tally.hs_legs[0],
                tally.hs_legs[1], tally.hs_legs[2], tally.hs_legs[3]);
    return tally.faults.empty() ? 0 : 1;
}
