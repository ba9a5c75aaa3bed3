// The tables against their sources, at seeded states that no builder has seen.
#include <map>

#include "Catch.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "Tests/Sweep.h"

using CoolProp::make_source;
using CoolProp::SVDSBTLBackend;
using sweep::Findings;

namespace {

constexpr int dome = 4;

/// The same number of states in each of IF97's five regions.
std::map<int, std::vector<sweep::State>> states_by_region(std::size_t count) {
    sweep::StateSampler sampler(*make_source("IF97", "Water"), 97);
    std::map<int, std::vector<sweep::State>> states;
    for (int full = 0; full < 5;) {
        const sweep::State state = sampler.next();
        auto& own = states[state.two_phase() ? dome : state.point.branch];
        if (own.size() == count) continue;
        own.push_back(state);
        full += own.size() == count ? 1 : 0;
    }
    return states;
}

/// The worst error as a share of the IAPWS G13-15 limits.
double share_of_g13_15(const Findings& found, int region) {
    const double hottest[] = {0, 623.15, 1073.15, 863.15, 0, 2273.15};
    const double T_limit = region == 1 || region == 3 ? 25e-3 : 10e-3;
    return std::max({found.worst[sweep::T] * 1e-6 * hottest[region] / T_limit, found.worst[sweep::rho] * 1e-6 / 1e-5,
                     found.worst[sweep::s] * 1e-6 * 461.526 / 1e-3, found.worst[sweep::w] * 5e-6 / 1e-5,
                     found.worst[sweep::viscosity] * 5e-6 / 1e-5});
}

/// Every group of every pair would take too long to build. The other groups do not depend on what a pair's state holds,
/// so the pairs that are least used have them checked only for steam. Transport, the slowest to build, is checked from
/// (h, p) and from one more pair for each fluid.
unsigned groups_to_sweep(const SVDSBTLBackend& table, sweep::Pair pair, sweep::Pair with_transport) {
    using sweep::Pair;
    if (table.source().constants().source == "IF97" || pair == Pair::HP) return sweep::all_groups;
    const bool least_used = pair == Pair::DP || pair == Pair::PU || pair == Pair::DH || pair == Pair::DS;
    if (least_used) return sweep::state_group;
    return sweep::state_group | sweep::derivatives_group | (pair == with_transport ? sweep::transport_group : 0);
}

}  // namespace

TEST_CASE("SVDSBTL&IF97 is within half the G13-15 limits at 100,000 states a region", "[conformance]") {
    const SVDSBTLBackend table(make_source("IF97", "Water"));
    for (const auto& [region, states] : states_by_region(100000)) {
        for (const sweep::NamedPair& pair : {sweep::pairs[0], sweep::pairs[1]}) {
            if (region == dome && pair.pair == sweep::Pair::PT) continue;
            const int number = region;
            CAPTURE(number, pair.name);
            const Findings found = sweep::compare(table, pair, states);
            CHECK(found.states > 99000);
            CHECK(share_of_g13_15(found, region) <= 0.5);
            CHECK_THAT(found.faults("Water"), Catch::Matchers::Equals(""));
        }
    }
}

TEST_CASE("The same comparison fails a coarse table", "[conformance]") {
    const SVDSBTLBackend coarse(make_source("IF97", "Water"), R"({"grid": {"NT": 12, "NR": 12, "rank": 3}})");
    const Findings found = sweep::compare(coarse, sweep::pairs[0], states_by_region(500)[2], {sweep::state_group});
    CHECK(found.unanswered == 0);
    CHECK(share_of_g13_15(found, 2) > 1);
    CHECK(mentions(found.faults("Water"), "rho fails at"));
}

// Build.cmake runs this beside the others.
TEST_CASE("The hard fluids meet the default tolerances from every pair", "[.hard]") {
    using sweep::Pair;
    const auto [source, fluid, with_transport] =
        GENERATE(table<const char*, const char*, Pair>({{"IF97", "Water", Pair::HP},
                                                        {"HEOS", "Water", Pair::DU},
                                                        {"HEOS", "CO2", Pair::PT},
                                                        {"HEOS", "Helium", Pair::HS},
                                                        {"HEOS", "Hydrogen", Pair::DT},
                                                        {"HEOS", "R245fa", Pair::PS},
                                                        {"HEOS", "n-Propane", Pair::DU},
                                                        {"HEOS", "D6", Pair::HS},
                                                        {"HEOS", "Air", Pair::DT},
                                                        {"HEOS", "R410A", Pair::PT}}));
    const SVDSBTLBackend table(make_source(source, fluid));
    const auto states = sweep::states_to_sweep(table.source(), 10000, 7);
    std::string faults;
    for (const sweep::NamedPair& pair : sweep::pairs) {
        const Findings found = sweep::compare(table, pair, states, {groups_to_sweep(table, pair.pair, with_transport)});
        CHECK(found.states > 7000);
        faults += found.faults(table.name() + ' ' + pair.name);
    }
    CHECK(sweep::compare_other_pairs(table, sweep::states_to_sweep(table.source(), 2000, 8), faults,
                                     {sweep::all_groups & ~sweep::curvature_group})
              .states > 9000);
    CHECK_THAT(faults, Catch::Matchers::Equals(""));
}

TEST_CASE("Derivatives hold their tolerance within millikelvins of the critical point", "[conformance]") {
    const SVDSBTLBackend table(make_source("HEOS", GENERATE("D5", "R1234ze(E)")));
    const auto& fluid = table.source().constants();
    Random random(3);
    std::vector<sweep::State> states;
    for (int k = 0; k < 40000; ++k) {
        const double rho = fluid.rho_critical * random.uniform(0.9, 1.1);
        const double T = fluid.T_critical * (1 + random.log_uniform(1e-8, 1e-4));
        table.source().flash(sweep::Pair::DT, rho, T, sweep::Phase::not_imposed, states.emplace_back(), nullptr);
    }
    for (const sweep::NamedPair& pair : {sweep::pairs[4], sweep::pairs[5]}) {
        CHECK_THAT(
            sweep::compare(table, pair, states, {sweep::state_group | sweep::derivatives_group}).faults(pair.name),
            Catch::Matchers::Equals(""));
    }
}

TEST_CASE("The tightest tolerance holds for every group, in and round the dome", "[conformance]") {
    const auto [source, fluid, range] = GENERATE(table<const char*, const char*, const char*>(
        {{"IF97", "Water", R"("pmin": 4e6, "pmax": 7e6, "Tmin": 500, "Tmax": 600)"},
         {"HEOS", "CO2", R"("pmin": 2e6, "pmax": 4e6, "Tmin": 240, "Tmax": 310)"}}));
    const std::string options = CoolProp::detail::text(R"({{"tolerance": 1e-8, {}}})", range);
    const SVDSBTLBackend table(make_source(source, fluid), options);
    const auto states =
        sweep::states_to_sweep(table.source(), 2000, 9, sweep::range_of(table.source().constants(), options));
    REQUIRE(sweep::tolerance_of(table, {}) == 1e-8);
    std::string faults;
    for (const sweep::NamedPair& pair : sweep::pairs) {
        const Findings found = sweep::compare(table, pair, states);
        CAPTURE(fluid, pair.name);
        // A table that left everything to its source would have no error at all.
        CHECK(std::min({found.worst[sweep::w], found.worst[sweep::cp], found.worst[sweep::viscosity]}) > 1e-3);
        CHECK((pair.pair == sweep::Pair::PT || found.compared[sweep::surface_tension] > 200));
        faults += found.faults(table.name() + ' ' + pair.name);
    }
    sweep::compare_other_pairs(table, states, faults);
    CHECK_THAT(faults, Catch::Matchers::Equals(""));
}
