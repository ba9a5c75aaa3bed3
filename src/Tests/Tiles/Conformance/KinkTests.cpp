// Transport tables where their correlations are not smooth. The places are listed, and so do not depend on what the
// source tells the builder.
#include "Catch.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "Tests/Sweep.h"

namespace {

/// A stretch of an isotherm, and how far from it states are drawn.
struct Place {
    const char* fluid;
    double T, reach, p_low, p_high;
};

constexpr Place places[] = {
    {"Ammonia", 405.4, 1, 1, 1e9},        // a pole at every density
    {"HeavyWater", 708.2317, 1, 1, 1e9},  // a kink
    {"Helium", 100, 1, 1, 1e9},           // a jump
    {"Helium", 3.5, 0.1, 1, 1e6},         // a small jump
    {"Helium", 5.6, 0.4, 2e5, 4e5},       // a hole
    {"Methane", 190.55, 1, 1, 1e8},       // a cusp
    {"Methane", 196.2665, 1, 5e6, 6e6},   // a jump
    {"Methane", 277, 30, 6e8, 7e8},       // a faint pole, where the viscosity in the enhancement is zero
    {"R23", 299.2793, 3, 4e6, 6e6},       // a narrow peak
    {"R134a", 180, 10, 5e7, 7e7},         // a pole, and a hole behind it
    {"R32", 163.9, 1, 1, 200},            // conformal states on narrow bands
    {"RC318", 296, 1, 1, 1e5},            // the ragged edge of a hole
};

}  // namespace

TEST_CASE("Transport is within its tolerance beside kinks, poles and holes", "[conformance]") {
    Random random(10);
    for (const Place& place : places) {
        const CoolProp::SVDSBTLBackend table(CoolProp::make_source("HEOS", place.fluid));
        std::vector<sweep::State> states;
        for (int k = 0; k < 20000; ++k) {
            const double share = k % 2 == 0 ? random.uniform() : random.log_uniform(1e-5, 1);
            const double T = place.T + (k % 4 < 2 ? -1 : 1) * share * place.reach,
                         p = random.log_uniform(place.p_low, place.p_high);
            sweep::State state;
            // Some of these are solid.
            if (table.source().flash(sweep::Pair::PT, p, T, sweep::Phase::not_imposed, state, nullptr) ==
                CoolProp::sbtl::Status::ok)
                states.push_back(state);
        }
        CAPTURE(place.T);
        CHECK(states.size() > 10000);
        CHECK_THAT(sweep::compare(table, sweep::pairs[1], states).faults(place.fluid), Catch::Matchers::Equals(""));
    }
}
