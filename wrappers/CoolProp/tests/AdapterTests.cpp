// The adapter, compiled against CoolProp's own headers and driven through CoolProp's AbstractState. A hook only
// forwards, so its result must equal that of the C function to the last bit.
#include <svdsbtl/svdsbtl.h>

#include <cmath>
#include <memory>

#include "Catch.h"
#include "StandIn.h"

using namespace CoolProp;

namespace {

using State = std::unique_ptr<AbstractState>;
using Getter = double (AbstractState::*)();
using S = AbstractState;

State make(const std::string& backend, const std::string& fluids) { return State(S::factory(backend, fluids)); }

/// The same backend through the adapter and through the C functions. HEOS has every output, and builds no table.
struct Twins {
    Twins(const char* backend, const char* fluids) : adapter(svdsbtl_factory(backend, {fluids})) {
        REQUIRE(svdsbtl_create(backend, fluids, nullptr, &own) == SVDSBTL_OK);
    }
    Twins(const Twins&) = delete;
    ~Twins() { svdsbtl_destroy(own); }

    void update(input_pairs pair, double value1, double value2) const {
        adapter->update(pair, value1, value2);
        REQUIRE(svdsbtl_update(own, pair, value1, value2) == SVDSBTL_OK);
    }
    template <class Function, class... Arguments>
    double expected(Function function, Arguments... arguments) const {
        double value = 0;
        REQUIRE(function(own, arguments..., &value) == SVDSBTL_OK);
        return value;
    }
    void compare(std::initializer_list<std::pair<Getter, parameters>> getters) const {
        for (const auto& row : getters) {
            CAPTURE(row.second);
            CHECK(((*adapter).*row.first)() == expected(svdsbtl_output, row.second));
        }
    }
    void compare_tabulated_outputs() const {
        // clang-format off
        compare({{&S::T, iT}, {&S::p, iP}, {&S::Q, iQ}, {&S::Qmass, iQmass}, {&S::rhomass, iDmass},
                 {&S::rhomolar, iDmolar}, {&S::hmass, iHmass}, {&S::hmolar, iHmolar}, {&S::smass, iSmass},
                 {&S::smolar, iSmolar}, {&S::umass, iUmass}, {&S::umolar, iUmolar}, {&S::gibbsmass, iGmass},
                 {&S::gibbsmolar, iGmolar}, {&S::helmholtzmass, iHelmholtzmass}, {&S::helmholtzmolar, iHelmholtzmolar},
                 {&S::cpmass, iCpmass}, {&S::cpmolar, iCpmolar}, {&S::cvmass, iCvmass}, {&S::cvmolar, iCvmolar},
                 {&S::speed_sound, ispeed_sound}, {&S::viscosity, iviscosity}, {&S::conductivity, iconductivity},
                 {&S::isothermal_compressibility, iisothermal_compressibility}, {&S::compressibility_factor, iZ},
                 {&S::isobaric_expansion_coefficient, iisobaric_expansion_coefficient},
                 {&S::isentropic_expansion_coefficient, iisentropic_expansion_coefficient}});
        // clang-format on
        CHECK(adapter->phase() == expected(svdsbtl_output, iPhase));
    }

    State adapter;
    svdsbtl_state* own = nullptr;
};

}  // namespace

TEST_CASE("CoolProp's factory gives our tables, which match IAPWS R7-97 Table 15", "[coolprop]") {
    const State water = make("SVDSBTL&IF97", "Water");
    CHECK(water->backend_name() == "SVDSBTLBackend");
    // The tables' stated limits: 1e-6 in T and the density, and 1e-5 in cp and w.
    water->update(HmassP_INPUTS, 2631494.74, 30e6);
    CHECK_THAT(water->T(), WithinRel(700, 1e-6));
    CHECK_THAT(water->rhomass(), WithinRel(1 / 0.542946619e-2, 1e-6));
    CHECK_THAT(water->cpmass(), WithinRel(10350.5092, 1e-5));
    CHECK_THAT(water->speed_sound(), WithinRel(480.386523, 1e-5));
    CHECK(water->p() == 30e6);
    CHECK(water->phase() == iphase_supercritical);

    const double h[] = {3335683.75, -1e9}, p[] = {3500, 1e6};
    const parameters keys[] = {iT, iDmass};
    double out[4];
    int status[2];
    water->fast_evaluate(HmassP_INPUTS, h, p, 2, keys, 2, out, 4, status, 2);
    CHECK_THAT(out[0], WithinRel(700, 1e-6));
    CHECK_THAT(out[1], WithinRel(1 / 92.3015898, 1e-6));
    CHECK((status[0] == fast_evaluate_ok && status[1] == fast_evaluate_out_of_range && std::isnan(out[2])));
    CHECK(water->p() == 30e6);
    CHECK_THROWS_AS(water->fast_evaluate(HmassP_INPUTS, h, p, 2, keys, 2, out, 3, status, 2), ValueError);
    CHECK_THROWS_AS(water->fast_evaluate(HmassP_INPUTS, h, p, 2, nullptr, 2, out, 4, status, 2), ValueError);
}

TEST_CASE("Tables over HEOS match IAPWS R6-95 Table 8", "[coolprop]") {
    const State water = make(R"(SVDSBTL&HEOS?{"source":"HEOS"})", "Water");
    water->update(PQ_INPUTS, 0.932203564e6, 1);  // IF97 would miss the density
    CHECK_THAT(water->T(), WithinRel(450, 1e-6));
    CHECK_THAT(water->rhomass(), WithinRel(4.81200360, 1e-6));
}

TEST_CASE("The source comes from the options, from a patched factory, or with a warning from the fluid", "[coolprop]") {
    const auto options_of = [](const std::string& backend, const std::string& fluids) {
        stand_in::warning.clear();
        return make(backend, fluids)->build_options_json();
    };
    CHECK(options_of("SVDSBTL&IF97", "Water") == R"({"source":"IF97"})");
    CHECK(mentions(stand_in::warning, "IF97 was taken for Water"));
    CHECK(options_of("SVDSBTL&HEOS", "CO2") == R"({"source":"HEOS"})");
    CHECK(mentions(stand_in::warning, "HEOS was taken for CO2"));

    const std::string options = options_of(R"(SVDSBTL&HEOS?{"source": "HEOS", "pmin": 1000})", "Water");
    CHECK((mentions(options, R"("pmin":1000)") && mentions(options, R"(,"source":"HEOS"})")));
    CHECK(options_of("SVDSBTL&HEOS?" + options, "Water") == options);
    CHECK(stand_in::warning.empty());

    stand_in::patched = true;
    CHECK(options_of("SVDSBTL&HEOS", "Water") == R"({"source":"HEOS"})");
    CHECK(options_of("SVDSBTL&HEOS?" + options, "Water") == options);
    CHECK(stand_in::warning.empty());
    CHECK_THROWS_AS(make("SVDSBTL&IF97?" + options, "Water"), ValueError);
    stand_in::patched = false;
}

TEST_CASE("CoolProp's settings reach the library", "[coolprop]") {
    stand_in::sampling_threads = 3;
    const State water = make("SVDSBTL&IF97", "Water");
    stand_in::sampling_threads = 1;
    char config[4000];
    REQUIRE(svdsbtl_library_string("config", config, sizeof config, nullptr) == SVDSBTL_OK);
    CHECK(mentions(config, R"("SVDSBTL_SAMPLING_THREADS":3)"));

    for (const bool allowed : {true, false}) {
        stand_in::allow_in_PropsSI = allowed;
        CHECK(water->available_in_high_level() == allowed);
    }
}

TEST_CASE("No getter keeps a value of the state before", "[coolprop]") {
    const Twins water("SVDSBTL&IF97", "Water");
    Random random(17);
    for (int k = 0; k < 10; ++k) {
        water.update(HmassP_INPUTS, k % 2 == 0 ? random.uniform(1e5, 7e5) : random.uniform(2.9e6, 3.8e6),
                     random.uniform(1e6, 5e7));
        // These alone are emptied one by one. With the others, the update calls clear().
        // clang-format off
        water.compare({{&S::hmolar, iHmolar}, {&S::smolar, iSmolar}, {&S::umolar, iUmolar}, {&S::cpmolar, iCpmolar},
                       {&S::cvmolar, iCvmolar}, {&S::speed_sound, ispeed_sound}, {&S::viscosity, iviscosity},
                       {&S::conductivity, iconductivity}});
        // clang-format on
        if (k % 4 >= 2) water.compare_tabulated_outputs();
    }
}

TEST_CASE("Each hook asks for its own output", "[coolprop]") {
    const Twins fluid("HEOS", "R134a");
    S& state = *fluid.adapter;
    fluid.update(PT_INPUTS, 2e6, 400);
    fluid.compare_tabulated_outputs();
    // clang-format off
    fluid.compare({
        {&S::cp0mass, iCp0mass}, {&S::cp0molar, iCp0molar}, {&S::hmolar_residual, iHmolar_residual}, {&S::PIP, iPIP},
        {&S::smolar_residual, iSmolar_residual}, {&S::gibbsmolar_residual, iGmolar_residual}, {&S::tau, iTau},
        {&S::delta, iDelta}, {&S::Bvirial, iBvirial}, {&S::Cvirial, iCvirial}, {&S::dBvirial_dT, idBvirial_dT},
        {&S::dCvirial_dT, idCvirial_dT}, {&S::molar_mass, imolar_mass}, {&S::gas_constant, igas_constant},
        {&S::acentric_factor, iacentric_factor}, {&S::T_critical, iT_critical}, {&S::p_critical, iP_critical},
        {&S::rhomolar_critical, irhomolar_critical}, {&S::rhomass_critical, irhomass_critical},
        {&S::T_reducing, iT_reducing}, {&S::rhomolar_reducing, irhomolar_reducing}, {&S::Ttriple, iT_triple},
        {&S::p_triple, iP_triple}, {&S::Tmin, iT_min}, {&S::Tmax, iT_max}, {&S::pmax, iP_max}});
    // By the total order, and then by the order in tau.
    const std::vector<std::vector<Getter>> alpha[2] = {
        {{&S::alpha0}, {&S::dalpha0_dDelta, &S::dalpha0_dTau},
         {&S::d2alpha0_dDelta2, &S::d2alpha0_dDelta_dTau, &S::d2alpha0_dTau2},
         {&S::d3alpha0_dDelta3, &S::d3alpha0_dDelta2_dTau, &S::d3alpha0_dDelta_dTau2, &S::d3alpha0_dTau3}},
        {{&S::alphar}, {&S::dalphar_dDelta, &S::dalphar_dTau},
         {&S::d2alphar_dDelta2, &S::d2alphar_dDelta_dTau, &S::d2alphar_dTau2},
         {&S::d3alphar_dDelta3, &S::d3alphar_dDelta2_dTau, &S::d3alphar_dDelta_dTau2, &S::d3alphar_dTau3},
         {&S::d4alphar_dDelta4, &S::d4alphar_dDelta3_dTau, &S::d4alphar_dDelta2_dTau2, &S::d4alphar_dDelta_dTau3,
          &S::d4alphar_dTau4}}};
    // clang-format on
    for (int part = 0; part < 2; ++part)
        for (int order = 0; order < 4 + part; ++order)
            for (int tau = 0; tau <= order; ++tau)
                CHECK((state.*alpha[part][order][tau])() ==
                      fluid.expected(svdsbtl_reduced_helmholtz, part, tau, order - tau));
    for (const parameters key : {iP_reducing, iGWP20, iGWP100, iGWP500, iFH, iHH, iPH})
        CHECK(state.trivial_keyed_output(key) == fluid.expected(svdsbtl_output, key));
    CHECK(state.get_reducing_state().p == fluid.expected(svdsbtl_output, iP_reducing));
    CHECK((state.name() == "R134a" && state.fluid_param_string("CAS") == "811-97-2"));
    CHECK(state.first_partial_deriv(iDmass, iP, iHmass) ==
          fluid.expected(svdsbtl_first_partial_deriv, iDmass, iP, iHmass));
    CHECK(state.second_partial_deriv(iDmass, iP, iHmass, iT, iSmass) ==
          fluid.expected(svdsbtl_second_partial_deriv, iDmass, iP, iHmass, iT, iSmass));

    fluid.update(PQ_INPUTS, 1e6, 0.1);
    fluid.compare({{&S::surface_tension, isurface_tension}, {&S::Q, iQ}});
    CHECK(state.saturated_liquid_keyed_output(iQ) == 0);
    CHECK(state.saturated_vapor_keyed_output(iQ) == 1);
    CHECK_THAT(state.saturation_ancillary(iDmass, 1, iP, 1e6),
               WithinRel(state.saturated_vapor_keyed_output(iDmass), 1e-12));
    CHECK(state.first_saturation_deriv(iT, iP) == fluid.expected(svdsbtl_first_saturation_deriv, iT, iP));
    CHECK(state.second_saturation_deriv(iHmass, iP, iT) ==
          fluid.expected(svdsbtl_second_saturation_deriv, iHmass, iP, iT));
    CHECK(state.first_two_phase_deriv(iDmass, iP, iHmass) ==
          fluid.expected(svdsbtl_first_two_phase_deriv, iDmass, iP, iHmass));
    CHECK(state.second_two_phase_deriv(iDmass, iP, iHmass, iHmass, iP) ==
          fluid.expected(svdsbtl_second_two_phase_deriv, iDmass, iP, iHmass, iHmass, iP));
    CHECK(state.first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.3) ==
          fluid.expected(svdsbtl_first_two_phase_deriv_splined, iDmass, iHmass, iP, 0.3));
}

TEST_CASE("An imposed phase, guesses and a reference state are passed on", "[coolprop]") {
    const State water(svdsbtl_factory("HEOS", {"Water"}));
    water->specify_phase(iphase_liquid);
    water->update(PT_INPUTS, 1e5, 375);  // 2 K above the boiling point
    CHECK(water->rhomass() > 900);
    water->unspecify_phase();
    water->update(PT_INPUTS, 1e5, 375);
    CHECK(water->rhomass() < 1);
    GuessesStructure guesses;
    guesses.rhomolar = 53e3;
    water->update_with_guesses(PT_INPUTS, 1e5, 375, guesses);
    CHECK(water->rhomass() > 900);
    CHECK(water->has_melting_line());
    CHECK_THAT(water->melting_line(iP, iT, 260), WithinRel(138.268e6, 5e-6));  // IAPWS R14-08, Table 3

    const State refrigerant(svdsbtl_factory("HEOS", {"Ammonia"}));
    refrigerant->update_QT_pure_superanc(0, 273.15);
    const double before = refrigerant->hmolar();
    refrigerant->set_reference_stateS("IIR");
    CHECK_THAT(refrigerant->hmass(), WithinRel(2e5, 1e-9));
    CHECK_THAT(refrigerant->smass(), WithinRel(1e3, 1e-9));
    CHECK(refrigerant->hmolar() != before);
    CHECK(refrigerant->Q() == 0);
}

TEST_CASE("Errors arrive as CoolProp's own exceptions, and leave no stale state", "[coolprop]") {
    CHECK_THROWS_AS(make("SVDSBTL&HEOS", "Unobtainium"), ValueError);
    CHECK_THROWS_AS(make(R"(SVDSBTL&IF97?{"source":"IF97"})", "CO2"), WrongFluidError);
    CHECK_THROWS_AS(make(R"(SVDSBTL&PR?{"source":"PR"})", "CO2"), NotImplementedError);

    const State water = make("SVDSBTL&IF97", "Water");
    CHECK_THROWS_AS(water->T(), ValueError);
    water->update(HmassP_INPUTS, 1e6, 1e7);
    CHECK(water->hmolar() > 0);
    CHECK_THROWS_AS(water->alphar(), NotAvailableError);
    CHECK_THROWS_AS(water->set_mole_fractions({0.5, 0.5}), CompositionError);
    water->set_mole_fractions({1});
    CHECK(water->hmass() == 1e6);

    CHECK(mentions(error_of([&] { water->update(HmassP_INPUTS, 1e6, -1); }), "Water, HmassP_INPUTS"));
    for (const Getter getter : {&S::T, &S::rhomass, &S::rhomolar, &S::hmass, &S::smass, &S::hmolar})
        CHECK_THROWS_AS(((*water).*getter)(), ValueError);
    CHECK((std::isnan(water->p()) && std::isnan(water->Q()) && water->phase() == iphase_unknown));

    water->update(HmassP_INPUTS, 1e6, 1e7);
    water->clear();
    CHECK_THROWS_AS(water->T(), ValueError);
}

TEST_CASE("A mixture is passed through", "[coolprop]") {
    const Twins blend("HEOS", "R32&R125");
    S& state = *blend.adapter;
    CHECK(state.fluid_names() == std::vector<std::string>{"R32", "R125"});
    CHECK(state.get_mole_fractions().empty());
    CHECK_THROWS_AS(state.update(PT_INPUTS, 1e5, 300), CompositionError);

    state.set_mass_fractions({1, 1});
    CHECK_THAT(state.get_mass_fractions().at(1), WithinRel(0.5, 1e-14));
    const double lighter = state.molar_mass();
    const std::vector<double> z{0.4, 0.6};
    state.set_mole_fractions(z);
    REQUIRE(svdsbtl_set_mole_fractions(blend.own, z.data(), 2) == SVDSBTL_OK);
    CHECK((state.get_mole_fractions() == z && state.molar_mass() > lighter));
    CHECK(state.get_fluid_constant(1, iT_critical) == blend.expected(svdsbtl_component_constant, 1, iT_critical));

    blend.update(PQ_INPUTS, 1e6, 0.25);
    blend.compare({{&S::T, iT}, {&S::Q, iQ}, {&S::Qmass, iQmass}});
    CHECK_THAT(0.75 * state.mole_fractions_liquid()[0] + 0.25 * state.mole_fractions_vapor()[0], WithinRel(z[0], 1e-9));

    blend.update(PT_INPUTS, 1e6, 320);
    CHECK(state.fugacity(1) == blend.expected(svdsbtl_fugacity, 1));
    CHECK(state.fugacity_coefficients().at(1) == blend.expected(svdsbtl_fugacity_coefficient, 1));
    CHECK(state.chemical_potential(1) == blend.expected(svdsbtl_chemical_potential, 1));
    const std::pair<Getter, parameters> excesses[] = {
        {&S::hmolar_excess, iHmolar},      {&S::smolar_excess, iSmolar},
        {&S::umolar_excess, iUmolar},      {&S::gibbsmolar_excess, iGmolar},
        {&S::volumemolar_excess, iDmolar}, {&S::helmholtzmolar_excess, iHelmholtzmolar}};
    for (const auto& row : excesses) CHECK((state.*row.first)() == blend.expected(svdsbtl_excess, row.second));

    state.build_phase_envelope();
    const PhaseEnvelopeData& envelope = state.get_phase_envelope_data();
    REQUIRE((envelope.built && envelope.closed && envelope.x.size() == 2 && envelope.K[1].size() == envelope.T.size()));
    CHECK_THAT(envelope.T.at(envelope.icrit), WithinAbs(state.all_critical_points().at(0).T, 1));
    CHECK(envelope.lnp.at(envelope.ipsat_max) == std::log(*std::max_element(envelope.p.begin(), envelope.p.end())));

    state.set_binary_interaction_double(0, 1, "betaT", 1.25);
    CHECK_THAT(state.get_binary_interaction_double(1, 0, "betaT"), WithinRel(0.8, 1e-14));
    CHECK_FALSE(state.get_phase_envelope_data().built);
    CHECK_THROWS_AS(state.T(), ValueError);
    state.apply_simple_mixing_rule(0, 1, "linear");
    CHECK(state.get_binary_interaction_double(0, 1, "betaT") == 1);
    CHECK(mentions(error_of([&] { state.set_binary_interaction_string(0, 1, "function", "nonesuch"); }), "nonesuch"));
}
