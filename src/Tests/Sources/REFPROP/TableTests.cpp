#include <filesystem>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "Mock.h"
#include "Support/Text/Text.h"

using namespace CoolProp;

namespace {

std::unique_ptr<AbstractState> state_of(const char* backend, const char* fluid, const char* options = "") {
    use_refprop();
    set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, mock_root + "/tables");
    return std::unique_ptr<AbstractState>(AbstractState::factory(backend, fluid, options));
}

struct Inputs {
    input_pairs pair;
    parameters first, second;
};
constexpr Inputs tabulated[] = {{HmassP_INPUTS, iHmass, iP},         {PT_INPUTS, iP, iT},
                                {PSmass_INPUTS, iP, iSmass},         {DmassT_INPUTS, iDmass, iT},
                                {DmassUmass_INPUTS, iDmass, iUmass}, {HmassSmass_INPUTS, iHmass, iSmass}};
constexpr Inputs others[] = {{QT_INPUTS, iQ, iT},
                             {QSmass_INPUTS, iQ, iSmass},
                             {HmassQ_INPUTS, iHmass, iQ},
                             {DmassQ_INPUTS, iDmass, iQ},
                             {PUmass_INPUTS, iP, iUmass},
                             {DmassP_INPUTS, iDmass, iP},
                             {DmassHmass_INPUTS, iDmass, iHmass},
                             {DmassSmass_INPUTS, iDmass, iSmass},
                             {SmassUmass_INPUTS, iSmass, iUmass},
                             {SmassT_INPUTS, iSmass, iT},
                             {HmassT_INPUTS, iHmass, iT},
                             {TUmass_INPUTS, iT, iUmass}};

/// The worst error as a share of the default tolerance. NaN if any output is.
double share_of_tolerance(AbstractState& table, AbstractState& exact) {
    double worst = 0;
    const auto compare = [&](parameters key, double tolerance, double scale = 0) {
        const double wanted = exact.keyed_output(key);
        const double share = std::abs(table.keyed_output(key) - wanted) / (tolerance * (scale > 0 ? scale : wanted));
        if (std::isnan(share) || share > worst) worst = share;
    };
    const bool wet = exact.phase() == iphase_twophase;
    const double R = exact.gas_constant() / exact.molar_mass();
    for (const parameters key : {iT, iDmass}) compare(key, 1e-6);
    for (const parameters key : {iHmass, iUmass}) compare(key, 1e-6, R * exact.T_critical());
    compare(iSmass, 1e-6, R);
    compare(iP, 1e-6, wet ? 0 : std::max(exact.p(), 0.01 * exact.rhomass() * std::pow(exact.speed_sound(), 2)));
    if (wet) return worst;
    for (const parameters key : {ispeed_sound, iCpmass, iCvmass, iviscosity, iconductivity}) compare(key, 1e-5);
    return worst;
}

/// Looks up two-phase states by every pair that has a table, and counts the wrong ones.
int two_phase_faults(AbstractState& table, std::uint64_t seed) {
    Random random(seed);
    int wrong = 0;
    for (int k = 0; k < 300; ++k) {
        const double Q = random.uniform(0.01, 0.99);
        for (const auto& [pair, first, second] : tabulated) {
            table.update(QT_INPUTS, Q, random.uniform(200.1, 303.9));
            table.update(PQ_INPUTS, table.p(), Q);
            if (pair != PT_INPUTS) table.update(pair, table.keyed_output(first), table.keyed_output(second));
            wrong += std::abs(table.Q() - Q) > 1e-6 || table.surface_tension() <= 0 ||
                     table.saturated_liquid_keyed_output(iDmass) <= table.rhomass();
        }
    }
    return wrong;
}

/// The same by the other pairs, with the surface tension from a batch.
int other_pair_faults(AbstractState& table, double p_low, double p_high, std::uint64_t seed) {
    Random random(seed);
    int wrong = 0;
    for (int k = 0; k < 100; ++k) {
        const double Q = random.uniform(0.25, 0.3), p = random.uniform(p_low, p_high);
        for (const auto& [pair, first, second] : others) {
            table.update(PQ_INPUTS, p, Q);
            const double a = table.keyed_output(first), b = table.keyed_output(second);
            const parameters outputs[] = {iP, isurface_tension};
            double found[2] = {};
            int status = -1;
            table.fast_evaluate(pair, &a, &b, 1, outputs, 2, found, 2, &status, 1);
            wrong +=
                std::abs(found[0] / p - 1) < 1e-6 && std::abs(found[1] / table.surface_tension() - 1) < 1e-5 ? 0 : 1;
        }
    }
    return wrong;
}

}  // namespace

TEST_CASE("Tables over REFPROP meet the default tolerances", "[refprop]") {
    std::filesystem::remove_all(mock_root + "/tables");
    const auto exact = state_of("REFPROP", "CO2"), table = state_of("SVDSBTL&REFPROP", "CO2");
    Random random(7);
    int faults = 0;
    std::string example;
    for (int k = 0; k < 2000; ++k) {
        const double near = random.log_uniform(1e-5, 0.1);
        if (k % 4 == 0) {
            exact->update(QT_INPUTS, random.uniform(), k % 8 == 0 ? random.uniform(200, 304) : 304 * (1 - near));
        } else if (k % 4 == 1) {
            exact->update(PT_INPUTS, 7.4e6 * (1 + near * random.uniform(-3, 3)),
                          304 * (1 + near * random.uniform(-1, 1)));
        } else {
            const double p = random.log_uniform(k % 4 == 2 ? 1 : 1e6, 100e6);
            exact->update(PT_INPUTS, p, random.log_uniform(200 + p / 5e6, 900));
        }
        for (const auto& [pair, first, second] : tabulated) {
            if (pair == PT_INPUTS && k % 4 == 0) continue;
            table->update(pair, exact->keyed_output(first), exact->keyed_output(second));
            const double share = share_of_tolerance(*table, *exact);
            if (share <= 1) continue;
            ++faults;
            example =
                detail::text("pair {}, p = {}, T = {}, Q = {}: {}", pair, exact->p(), exact->T(), exact->Q(), share);
        }
    }
    INFO(example);
    CHECK(faults == 0);
}

TEST_CASE("Tables over REFPROP pass extrapolated states to it", "[refprop]") {
    const auto exact = state_of("REFPROP", "CO2"), table = state_of("SVDSBTL&REFPROP", "CO2");
    for (const auto& [given, a, b] :
         {std::tuple{PT_INPUTS, 1e5, 2000.0}, {PT_INPUTS, 3e8, 500.0}, {QT_INPUTS, 0.5, 180.0}}) {
        exact->update(given, a, b);
        CHECK(exact->is_extrapolated());
        table->update(given, a, b);
        CHECK(share_of_tolerance(*table, *exact) <= 1);
        table->update(HmassP_INPUTS, exact->hmass(), exact->p());
        CHECK(share_of_tolerance(*table, *exact) <= 1);
    }
}

TEST_CASE("Two-phase lookups never call REFPROP", "[refprop]") {
    const auto table = state_of("SVDSBTL&REFPROP", "CO2");
    CHECK(two_phase_faults(*table, 8) == 0);
    const int calls = mock_count("mock_calls");
    CHECK(two_phase_faults(*table, 9) == 0);
    CHECK(mock_count("mock_calls") == calls);
}

TEST_CASE("Two-phase lookups by the other pairs, and of a blend, never call REFPROP", "[refprop]") {
    const auto table = state_of("SVDSBTL&REFPROP", GENERATE("CO2", "Blend"));
    const double p_low = 1.1 * table->source().constants().p_sat_min, p_high = 0.45 * table->p_critical();
    CHECK(other_pair_faults(*table, p_low, p_high, 11) == 0);
    const int calls = mock_count("mock_calls");
    CHECK(other_pair_faults(*table, p_low, p_high, 12) == 0);
    CHECK(mock_count("mock_calls") == calls);
}

// Build.cmake runs this in a process of its own, after the tests above have filled the cache.
TEST_CASE("A warm cache gives two-phase states without calling REFPROP", "[.warm]") {
    const auto table = state_of("SVDSBTL&REFPROP", "CO2");
    const int calls = mock_count("mock_calls");
    CHECK(two_phase_faults(*table, 10) == 0);
    CHECK(mock_count("mock_calls") == calls);
}

TEST_CASE("REFPROP can answer the critical patch of another source", "[refprop]") {
    // The stand-in's CO2 is far from the real one, so it is plain which of the two has answered.
    const auto table = state_of("SVDSBTL&HEOS", "CO2",
                                R"({"pmin": 5e6, "pmax": 1e7, "Tmax": 400,
            "critical_patch": {"mode": "fixed", "source": "REFPROP", "bbox": [0.99, 1.02, 0.95, 1.1]}})");
    for (const auto& [source, T] : {std::pair{"REFPROP", 306.0}, {"HEOS", 350.0}}) {
        const auto exact = state_of(source, "CO2");
        exact->update(PT_INPUTS, 7.6e6, T);
        table->update(PT_INPUTS, 7.6e6, T);
        CHECK_THAT(table->rhomass(), WithinRel(exact->rhomass(), 1e-6));
    }
}
