// The input pairs that have no table of their own.
#include "Tables.h"

TEST_CASE("Every other pair gives the source's state and phase", "[svdsbtl]") {
    for (const auto& [source, fluid] :
         {std::pair{"IF97", "Water"}, {"HEOS", "CO2"}, {"HEOS", "Water"}, {"HEOS", "R410A"}}) {
        const Twins twins(source, fluid);
        int wrong = 0;
        for (const sbtl::State& state : sweep::demanding_states(twins.source->source(), 1500)) {
            for (const sweep::NamedPair& pair : sweep::other_pairs) {
                if (!sweep::fixes(pair.pair, state)) continue;
                wrong += twins.differ(pair.key, state[vars_of(pair.pair).first], state[vars_of(pair.pair).second]);
            }
        }
        CHECK(wrong == 0);
    }
}

TEST_CASE("Every other pair starts from the tables", "[svdsbtl]") {
    const FreshCache cache("started");
    const std::string fluid = GENERATE("CO2", "R410A");
    const auto counted = std::make_shared<AlteredSource>(make_source("HEOS", fluid));
    SVDSBTLBackend table(counted, R"({"pmax": 3e7, "Tmax": 420})");
    const double Tc = table.T_critical(), pc = table.p_critical();
    const auto state_at = [&](sbtl::Pair pair, double first, double second) {
        sbtl::State state;
        REQUIRE(counted->flash(pair, first, second, sbtl::Phase::not_imposed, state, nullptr) == sbtl::Status::ok);
        return state;
    };
    // A gas, a warm liquid, a supercritical fluid and two mixtures.
    const sbtl::State states[] = {state_at(sbtl::Pair::PT, 0.1 * pc, 0.9 * Tc),
                                  state_at(sbtl::Pair::PT, 2 * pc, 0.96 * Tc),
                                  state_at(sbtl::Pair::PT, 1.5 * pc, 1.1 * Tc),
                                  state_at(sbtl::Pair::PQ, 0.3 * pc, 0.25), state_at(sbtl::Pair::PQ, 0.6 * pc, 0.3)};
    for (const sweep::NamedPair& pair : sweep::other_pairs) {
        for (const sbtl::State& state : states) {
            if (!sweep::fixes(pair.pair, state)) continue;
            const double first = state[vars_of(pair.pair).first], second = state[vars_of(pair.pair).second];
            table.update(pair.key, first, second);
            counted->calls = counted->flashes = 0;
            table.update(pair.key, first, second);
            CAPTURE(fluid, pair.name, state.point.p, state.Q);
            CHECK(counted->flashes == 0);
            CHECK(counted->calls <= (state.two_phase() ? 0 : 5));
            CHECK_THAT(table.rhomass(), WithinRel(state.point.rho, 1e-8));
        }
    }
}

TEST_CASE("Of two states on an isotherm the less dense is given, even where the tables hold only the other",
          "[svdsbtl]") {
    // Nitrogen's enthalpy at 300 K falls with the pressure up to 39 MPa, and then rises.
    const auto source = state_of("HEOS", "Nitrogen");
    for (const char* options :
         {R"({"pmax": 2e8, "Tmax": 400})", R"({"pmin": 3e7, "pmax": 2e8, "Tmax": 400})", R"({"tolerance": 1e-2})"}) {
        const auto table = state_of("SVDSBTL&HEOS", "Nitrogen", options);
        for (const double p : {0.5, 1e3, 1e5, 2e7, 3.5e7, 3.8e7}) {
            source->update(PT_INPUTS, p, 300);
            table->update(HmassT_INPUTS, source->hmass(), 300);
            CHECK_THAT(table->p(), WithinRel(p, 1e-6));
        }
    }
}

TEST_CASE("A blend's saturated phases and surface tension are the source's", "[svdsbtl]") {
    const Twins blend("HEOS", "R407C");
    for (const double Q : {0.0, 0.5, 1.0}) {
        for (const input_pairs pair : {QT_INPUTS, PQ_INPUTS}) {
            CHECK((pair == QT_INPUTS ? blend.differ(pair, Q, 280) : blend.differ(pair, 1e6, Q)) == 0);
            CHECK_THAT(blend.table->surface_tension(), WithinRel(blend.source->surface_tension(), 1e-6));
            CHECK_THAT(blend.table->saturated_vapor_keyed_output(iDmass),
                       WithinRel(blend.source->saturated_vapor_keyed_output(iDmass), 1e-6));
            CHECK_THAT(blend.table->saturated_liquid_keyed_output(iT),
                       WithinRel(blend.source->saturated_liquid_keyed_output(iT), 1e-6));
        }
    }
}

TEST_CASE("The surface tension comes from the tables, in a batch and for a blend too", "[svdsbtl]") {
    const FreshCache cache("tension");
    const auto counted = std::make_shared<AlteredSource>(make_source("HEOS", GENERATE("CO2", "R407C")));
    SVDSBTLBackend table(counted);
    const double Q = 0.4, T = 280, expected = counted->surface_tension(T);
    table.update(QT_INPUTS, Q, T);
    table.surface_tension();

    counted->calls = 0;
    table.update(QT_INPUTS, Q, T);
    CHECK_THAT(table.surface_tension(), WithinRel(expected, 1e-7));
    const parameters output = isurface_tension;
    double found = 0;
    int status = -1;
    table.fast_evaluate(QT_INPUTS, &Q, &T, 1, &output, 1, &found, 1, &status, 1);
    CHECK_THAT(found, WithinRel(expected, 1e-7));
    CHECK(counted->calls == 0);
}
