// SVDSBTL as a stand-in for its source.
//
// The [reported] states come from reports of faults in other property libraries. Each comment says what makes the state
// hard, and what CoolProp 8.0.0 does there if that is still wrong.
#include "Tables.h"

TEST_CASE("States beside saturation have the right phase", "[svdsbtl][reported]") {
    const Twins ammonia("HEOS", "Ammonia"), nitrogen("HEOS", "Nitrogen"), r32("HEOS", "R32"), steam("IF97", "Water");
    // Liquids 0.17 K and 5.6 K below boiling. A grid cell that straddles the saturation line mixes in the vapour.
    CHECK(ammonia.differ(PT_INPUTS, 1350770, 308) + nitrogen.differ(PT_INPUTS, 2e5, 78) == 0);
    CHECK((ammonia.table->phase() == iphase_liquid && nitrogen.table->phase() == iphase_liquid));
    // An evaporator's outlet, from 1 K of superheat down to a microkelvin on either side of saturation.
    int wrong = 0;
    for (int i = 0; i <= 60; ++i) {
        r32.source->update(QT_INPUTS, 1, 243.15 + i);
        const double p = r32.source->p();
        for (const double above : {1.0, 1e-3, 1e-6, -1e-6}) wrong += r32.differ(PT_INPUTS, p, 243.15 + i + above);
    }
    CHECK(wrong == 0);
    // Liquid at the very edge of the dome, at 35 C. CoolProp's IF97 gives s = 505.425 J/(kg K).
    CHECK(steam.differ(HmassP_INPUTS, 146644.8016353955, 5628.621143029655) == 0);
    CHECK_THAT(steam.table->smass(), WithinAbs(505.17, 0.01));
    // Steam 273 kJ/kg above the dew line, near the border of regions 2 and 3. CoolProp's IF97 is 15 mK off.
    CHECK(steam.differ(HmassP_INPUTS, 2611e3, 21e6) == 0);
    CHECK(steam.table->phase() != iphase_twophase);
    // Region 5, for which IF97 has no backward equation. CoolProp refuses the enthalpy as out of range.
    steam.source->update(PT_INPUTS, 1e6, 1100);
    CHECK(steam.differ(HmassP_INPUTS, steam.source->hmass(), 1e6) == 0);
}

// Cycle models read h or s at Q = 0 or 1 and pass it on. A rounding error must not make a single phase of it.
TEST_CASE("A saturated state fed back gives the same Q", "[svdsbtl][reported]") {
    for (const auto& [source, fluid] :
         {std::pair{"IF97", "Water"}, {"HEOS", "CO2"}, {"HEOS", "n-Propane"}, {"HEOS", "R410A"}}) {
        const Twins twins(source, fluid);
        const sbtl::FluidConstants& constants = twins.source->source().constants();
        int wrong = 0;
        for (int i = 0; i <= 210; ++i) {
            const double range = constants.p_sat_max / constants.p_sat_min;
            const double p = i < 200 ? constants.p_sat_min * std::pow(range, i / 200.0)
                                     : constants.p_sat_max * (1 - std::pow(3.0, 196 - i));
            for (AbstractState* reader : {twins.table.get(), twins.source.get()}) {
                for (const double Q : {0.0, 1.0}) {
                    reader->update(PQ_INPUTS, p, Q);
                    const double h = reader->hmass(), s = reader->smass();
                    twins.table->update(HmassP_INPUTS, h, p);
                    const double from_h = twins.table->Q();
                    twins.table->update(PSmass_INPUTS, p, s);
                    if (from_h == Q && twins.table->Q() == Q) continue;
                    UNSCOPED_INFO(fluid << " at " << p << " Pa: " << from_h << " and " << twins.table->Q() << " for "
                                        << Q);
                    ++wrong;
                }
            }
        }
        CHECK(wrong == 0);
    }
    const Twins r410a("HEOS", "R410A"), r407c("HEOS", "R407C");
    // A blend's dew point, with its density rounded to 12 digits.
    r410a.table->update(DmassT_INPUTS, 36.4720363389, 278.688177082);
    r410a.source->update(QT_INPUTS, 1, 278.688177082);
    CHECK_THAT(r410a.table->p(), WithinRel(r410a.source->p(), 1e-6));
    // Just inside a blend's dew line, at Q = 0.997. CoolProp searches for a single phase, and fails.
    CHECK(r407c.differ(PSmass_INPUTS, 257662.3595, 1794.353113) == 0);
    CHECK_THAT(r407c.table->T(), WithinAbs(257.6, 0.1));
}

// Ordinary gases, from pairs in which neither input is the pressure. The equation also fits such inputs at unstable or
// metastable states, where a poorly started iteration can end.
TEST_CASE("States with a false root nearby get the true one", "[svdsbtl][reported]") {
    const Twins water("HEOS", "Water"), air("HEOS", "Air"), hydrogen("HEOS", "Hydrogen");
    CHECK(water.differ(HmassSmass_INPUTS, 3133800, 6777) == 0);
    CHECK_THAT(water.table->p(), WithinRel(2.97e6, 0.01));
    // Along an isentrope the pressure must stay on one root.
    int wrong = 0;
    for (int i = 0; i <= 30; ++i) {
        wrong += water.differ(SmassT_INPUTS, 6763.617210539725, 631 + 0.1 * i);
        wrong += std::abs(water.table->p() / 3.1e6 - 1) < 0.05 ? 0 : 1;
    }
    CHECK(wrong == 0);
    // Exactly on the dew line.
    water.source->update(DmassQ_INPUTS, 0.2, 1);
    water.table->update(DmassSmass_INPUTS, 0.2, water.source->smass());
    CHECK_THAT(water.table->hmass(), WithinAbs(2626429, 1));
    CHECK(air.differ(HmassSmass_INPUTS, 435000, 2654) == 0);
    CHECK_THAT(air.table->p(), WithinRel(8.3e6, 0.02));
    // A storage tank at 48 MPa, within 1 % of the critical density.
    CHECK(hydrogen.differ(DmassUmass_INPUTS, 31.46258141, 2391760.261) == 0);
}

TEST_CASE("States near the critical point and the edges of the range are the source's", "[svdsbtl][reported]") {
    const Twins co2("HEOS", "CO2");
    // The critical point itself, where dp/drho is zero.
    int wrong = co2.differ(PT_INPUTS, co2.source->p_critical(), co2.source->T_critical());
    CHECK_THAT(co2.table->rhomass(), WithinRel(co2.source->rhomass_critical(), 1e-6));
    // Isobars 0.6 % and 0.02 % below the critical pressure, and one through the peak of cp above it.
    for (int i = 0; i <= 600; ++i) {
        for (const double p : {7.333e6, 7.376e6}) wrong += co2.differ(HmassP_INPUTS, 1e5 + 1e3 * i, p);
        wrong += co2.differ(PT_INPUTS, 9e6, 290 + i / 12.0);
    }
    // Gas on both sides of the triple pressure, where the dome ends; and beyond the tables, at 1 mPa and above Tmax.
    for (const char* fluid : {"Water", "Argon", "Methane"}) {
        const Twins gas("HEOS", fluid);
        for (int i = 0; i <= 20; ++i) wrong += gas.differ(PT_INPUTS, (0.9 + 0.01 * i) * gas.source->p_triple(), 400);
        wrong += gas.differ(PT_INPUTS, 1e-3, 400) + gas.differ(PT_INPUTS, 1e5, 1.2 * gas.source->Tmax());
    }
    // The triple temperature is the edge of the tables. They must answer and refuse just what the source does.
    for (const char* fluid : {"Water", "R245fa"}) {
        const Twins cold("HEOS", fluid);
        for (int i = 0; i <= 100; ++i) {
            const double p = std::pow(cold.source->pmax(), i / 100.0), T = cold.source->Ttriple();
            const std::string refusal = error_of([&] { cold.source->update(PT_INPUTS, p, T); });
            wrong += refusal.empty()                                                  ? cold.differ(PT_INPUTS, p, T)
                     : error_of([&] { cold.table->update(PT_INPUTS, p, T); }).empty() ? 1
                                                                                      : 0;
        }
    }
    CHECK(wrong == 0);

    // A solid must be an error that says so, and must not leave the last state to be read.
    const auto nitrogen = state_of("SVDSBTL&HEOS", "Nitrogen");
    nitrogen->update(PT_INPUTS, 1e5, 300);
    const std::string refusal = error_of([&] { nitrogen->update(PT_INPUTS, 1e5, 50); });
    CHECK((mentions(refusal, "solid") && mentions(refusal, "63.1")));
    CHECK_THROWS_AS(nitrogen->T(), ValueError);
}

TEST_CASE("An imposed phase reaches metastable states, singly and in a batch", "[svdsbtl]") {
    const Twins water("HEOS", "Water");
    for (const phases phase : {iphase_liquid, iphase_gas}) {
        water.table->specify_phase(phase);
        water.source->specify_phase(phase);
        for (const double T : {370.0, 376.0}) {
            CHECK(water.differ(PT_INPUTS, 101325, T) == 0);
            CHECK_THAT(water.table->cpmass(), WithinRel(water.source->cpmass(), 1e-5));
            const double p = 101325;
            const parameters output = iDmass;
            double rho = 0;
            int status = -1;
            water.table->fast_evaluate(PT_INPUTS, &p, &T, 1, &output, 1, &rho, 1, &status, 1, phase);
            CHECK_THAT(rho, WithinRel(water.source->rhomass(), 1e-6));
        }
    }
}

TEST_CASE("What a solver asks for comes from the tables alone", "[svdsbtl]") {
    const FreshCache cache("counted");
    const auto counted = std::make_shared<AlteredSource>(make_source("HEOS", "CO2"));
    SVDSBTLBackend table(counted, R"({"pmax": 3e7, "Tmax": 420})");
    const auto source = state_of("HEOS", "CO2");
    const auto outputs = [](AbstractState& state) {
        std::vector<double> values;
        const auto add = [&values](std::initializer_list<double> more) { values.insert(values.end(), more); };
        for (const auto& [h, p] : {std::pair{5.06e5, 101325.0}, {2.1e5, 1e7}, {3.5e5, 8e6}}) {
            state.update(HmassP_INPUTS, h, p);
            add({state.cpmass(), state.cvmolar(), state.speed_sound(), state.viscosity(), state.conductivity(),
                 state.Prandtl(), state.isothermal_compressibility(), state.isobaric_expansion_coefficient(),
                 state.first_partial_deriv(iDmass, iP, iHmass)});
        }
        state.update(HmassP_INPUTS, 3e5, 4e6);
        add({state.Q(), state.surface_tension(), state.first_two_phase_deriv(iDmass, iHmass, iP),
             state.first_two_phase_deriv(iDmass, iP, iHmass), state.saturated_liquid_keyed_output(iviscosity),
             state.saturated_vapor_keyed_output(iconductivity), state.saturated_vapor_keyed_output(iCpmass)});
        state.update(QT_INPUTS, 1, 280);
        add({state.p(), state.speed_sound(), state.cpmass(), state.viscosity(),
             state.first_saturation_deriv(iHmass, iP)});
        return values;
    };
    outputs(table);
    counted->calls = 0;
    const std::vector<double> found = outputs(table), expected = outputs(*source);
    CHECK(counted->calls == 0);
    for (std::size_t i = 0; i < found.size(); ++i) {
        CAPTURE(i);
        CHECK_THAT(found[i], WithinRel(expected[i], 2e-5));
    }

    // In the patch, Newton starts from the table: a few evaluations, and no flash.
    const auto box = report(table, HmassP_INPUTS)["critical_patch"]["box"].as_numbers();
    counted->calls = counted->flashes = 0;
    table.update(HmassP_INPUTS, 0.3 * box[2] + 0.7 * box[3], box[1] - 0.1 * (box[1] - table.p_critical()));
    CHECK(counted->flashes == 0);
    CHECK((counted->calls > 0 && counted->calls <= 6));

    // Outside the range of the options, and for a rare output, the source answers.
    table.update(HmassP_INPUTS, 9e5, 5e7);
    source->update(HmassP_INPUTS, 9e5, 5e7);
    CHECK_THAT(table.viscosity(), WithinRel(source->viscosity(), 1e-12));
    CHECK_THAT(table.fundamental_derivative_of_gas_dynamics(),
               WithinRel(source->fundamental_derivative_of_gas_dynamics(), 1e-9));
}

TEST_CASE("The critical patch keeps out of an sCO2 cycle's way", "[svdsbtl]") {
    const FreshCache cache("cycle");
    const auto counted = std::make_shared<AlteredSource>(make_source("HEOS", "CO2"));
    SVDSBTLBackend table(counted);
    Random random(5);
    for (const sweep::NamedPair& pair : {sweep::pairs[4], sweep::pairs[5]}) {
        (void)table.table_report(pair.key);
        int by_source = 0;
        for (int k = 0; k < 3000; ++k) {
            sbtl::State state;
            const double h = random.uniform(280e3, 420e3);
            counted->flash(sbtl::Pair::HP, h, random.uniform(7.4e6, 9e6), sbtl::Phase::not_imposed, state, nullptr);
            counted->calls = 0;
            table.update(pair.key, state[vars_of(pair.pair).first], state[vars_of(pair.pair).second]);
            by_source += counted->calls > 0 ? 1 : 0;
        }
        CAPTURE(pair.name);
        CHECK(by_source < 15);
    }
}
