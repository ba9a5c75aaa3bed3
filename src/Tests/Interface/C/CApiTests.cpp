// The C interface. Values are from IAPWS R7-97(2012), whose nine digits leave at most 5e-9.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>
#include <thread>
#include <vector>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "CoolProp/Configuration.h"
#include "CoolProp/CoolPropLib.h"

namespace {

using namespace CoolProp;

constexpr long room = 500;

/// A handle, and a way to make a call on it and see how that ended.
struct Water {
    long code = -1;
    char message[room] = "stale";
    long handle = AbstractState_factory("IF97", "Water", &code, message, room);

    ~Water() { AbstractState_free(handle, &code, message, room); }

    template <class Function, class... Arguments>
    auto operator()(Function function, Arguments... arguments) {
        return function(handle, arguments..., &code, message, room);
    }
    [[nodiscard]] bool refused(const char* part) const { return code == 1 && mentions(message, part); }
};

std::string errstring() {
    char buffer[room];
    REQUIRE(::get_global_param_string("errstring", buffer, room) == 1);
    return buffer;
}

}  // namespace

TEST_CASE("Calls without a handle give the published values", "[capi]") {
    CHECK_THAT(::PropsSI("H", "T", 300, "P", 3e6, "IF97::Water"), WithinRel(115331.273, 5e-9));
    CHECK(::Props1SI("IF97::Water", "Tcrit") == 647.096);
    CHECK(get_param_index("Hmass") == iHmass);
    CHECK(::get_input_pair_index("HmassP_INPUTS") == HmassP_INPUTS);

    char text[room] = "units";
    CHECK(get_parameter_information_string("P", text, room) == 1);
    CHECK(std::string(text) == "Pa");
    CHECK(::PhaseSI("T", 300, "P", 3e6, "IF97::Water", text, room) == 1);
    CHECK(std::string(text) == "liquid");
    CHECK(::get_fluid_param_string("IF97::Water", "CAS", text, room) == 1);
    CHECK(std::string(text) == "7732-18-5");
}

TEST_CASE("PropsSImulti fills rows and respects its capacity", "[capi]") {
    const double T[] = {300, -1, 500}, p[] = {3e6, 3e6, 3e6}, one = 1;
    double result[12] = {};
    long points = 4, outputs = 3;
    const auto call = [&] {
        ::PropsSImulti("H,S", "T", T, 3, "P", p, 3, "IF97", "Water", &one, 1, result, &points, &outputs);
    };
    call();
    CHECK((points == 3 && outputs == 2));
    CHECK_THAT(result[1], WithinRel(392.294792, 5e-9));
    CHECK(std::isinf(result[2]));
    CHECK_THAT(result[4], WithinRel(975542.239, 5e-9));

    points = 2;
    result[0] = 0;
    call();
    CHECK((points == 0 && outputs == 0 && result[0] == 0));
    CHECK(mentions(errstring(), "3 by 2"));
}

TEST_CASE("CoolProp's lesser C functions", "[capi]") {
    // IAPWS R7-97(2012), Tables 5 and 35.
    const char* water = "IF97::Water";
    const double T = 300, p = 3e6;
    double out[2] = {};
    propssi_("H", "T", &T, "P", &p, water, out);
    CHECK_THAT(out[0], WithinRel(115331.273, 5e-9));
    propssi_("H", "T", nullptr, "P", &p, water, out);
    CHECK(out[0] == HUGE_VAL);
    CHECK_THAT(Props("H", 'T', T, 'P', 3000, water), WithinRel(115.331273, 5e-9));
    CHECK_THAT(PropsS("T", "Hmass", 115.331273, "P", 3000, water), WithinRel(T, 5e-9));
    CHECK((Props1(water, "pcrit") == 22064 && Props1("Tcrit", water) == 647.096));
    CHECK((Props("Tcrit", 0, 0, 0, 0, water) == 647.096 && Props("H", 'X', T, 'P', p, water) == HUGE_VAL));
    CHECK_THAT(::saturation_ancillary(water, "P", 0, "T", T), WithinRel(3536.58941, 5e-9));
    CHECK(::saturation_ancillary(water, "P", 0, "T", 700) == HUGE_VAL);
    CHECK_THAT(F2K(212), WithinRel(373.15, 1e-14));
    CHECK_THAT(K2F(233.15), WithinRel(-40, 1e-14));

    long size = 2;
    ::Props1SImulti("Tcrit,pcrit", "IF97", "Water", nullptr, 0, out, &size);
    CHECK((size == 2 && out[0] == 647.096 && out[1] == 22.064e6));
    size = 1;
    ::Props1SImulti("Tcrit,pcrit", "IF97", "Water", nullptr, 0, out, &size);
    CHECK(size == 0);
    CHECK((get_fluid_param_string_len(water, "CAS") == 9 && get_fluid_param_string_len(water, "none") == -1));
    CHECK((C_is_valid_fluid_string(water) == 1 && C_is_valid_fluid_string("Wasser") == 0));
    char backend[5], fluid[6];
    CHECK(C_extract_backend(water, backend, 5, fluid, 6) == 0);
    CHECK((backend == std::string("IF97") && fluid == std::string("Water")));
    CHECK(C_extract_backend(water, backend, 4, fluid, 6) == -1);
    ::set_debug_level(3);
    CHECK(::get_debug_level() == 3);
    ::set_debug_level(0);
    CHECK(redirect_stdout("no such folder/out.txt") == 0);
    CHECK(mentions(errstring(), "no such folder"));
}

TEST_CASE("Failures without a handle go to errstring", "[capi]") {
    char text[room];
    CHECK(std::isinf(::PropsSI("H", "T", -5, "P", 3e6, "IF97::Water")));
    CHECK(::get_global_param_string("errstring", text, 3) == 0);
    CHECK(mentions(errstring(), "-5"));
    CHECK(errstring().empty());

    CHECK(std::isinf(::PropsSI("H", nullptr, 300, "P", 3e6, "IF97::Water")));
    CHECK(mentions(errstring(), "`name1` is a null pointer"));
    CHECK(std::isinf(::Props1SI(nullptr, "Tcrit")));
    CHECK(get_param_index("nothing") == -1);
    CHECK(::get_input_pair_index(nullptr) == -1);
    CHECK(::set_reference_stateS("IF97::Water", nullptr) == 0);
    CHECK(::PhaseSI("T", -5, "P", 3e6, "IF97::Water", text, 12) == 1);
    CHECK(text == std::string("unknown: Wa"));
    CHECK(::PhaseSI("T", -5, "P", 3e6, "IF97::Water", text, room) == 1);
    CHECK(::get_global_param_string("version", nullptr, room) == 0);
    ::PropsSImulti("H", "T", nullptr, 1, "P", nullptr, 1, "IF97", "Water", nullptr, 0, nullptr, nullptr, nullptr);
    CHECK(mentions(errstring(), "null pointer"));

    // "liquid" needs seven bytes, and nothing may be written beyond the six given.
    std::memset(text, 'x', room);
    CHECK(::PhaseSI("T", 300, "P", 3e6, "IF97::Water", text, 6) == 0);
    CHECK((text[0] == '\0' && text[6] == 'x'));
    CHECK(mentions(errstring(), "needs 7"));
    CHECK(::PhaseSI("T", 300, "P", 3e6, "IF97::Water", text, 7) == 1);
}

TEST_CASE("Settings and reference states take effect", "[capi]") {
    ::set_config_int("TABULAR_NX", 123);
    ::set_config_bool("SAVE_RAW_TABLES", true);
    ::set_config_double("MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB", 2.5);
    ::set_config_string("ALTERNATIVE_REFPROP_PATH", "elsewhere");
    CHECK(get_config_int(TABULAR_NX) == 123);
    CHECK(get_config_bool(SAVE_RAW_TABLES));
    CHECK(get_config_double(MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB) == 2.5);
    CHECK(get_config_string(ALTERNATIVE_REFPROP_PATH) == "elsewhere");
    ::set_config_double("NO_SUCH_KEY", 1);
    CHECK(mentions(errstring(), "NO_SUCH_KEY"));

    REQUIRE(::set_reference_stateS("R134a", "NBP") == 1);
    CHECK_THAT(::PropsSI("H", "P", 101325, "Q", 0, "R134a"), WithinAbs(0, 1e-6));
    REQUIRE(::set_reference_stateD("R134a", 400, 10, 1000, 5) == 1);
    CHECK_THAT(::PropsSI("Smolar", "T", 400, "Dmolar", 10, "R134a"), WithinRel(5.0, 1e-12));
    CHECK(::set_reference_stateS("R134a", "DEF") == 1);
}

TEST_CASE("A handle gives what the C++ state gives", "[capi]") {
    Water water;
    REQUIRE((water.code == 0 && water.message[0] == '\0'));
    const std::unique_ptr<AbstractState> state(AbstractState::factory("IF97", "Water"));

    water(AbstractState_update, PT_INPUTS, 3e6, 500);
    state->update(PT_INPUTS, 3e6, 500);
    CHECK_THAT(water(AbstractState_keyed_output, ispeed_sound), WithinRel(1240.71337, 5e-9));
    CHECK_THAT(water(AbstractState_first_partial_deriv, iHmass, iT, iP), WithinRel(4655.80682, 5e-9));
    CHECK(water(AbstractState_second_partial_deriv, iHmass, iT, iP, iP, iT) ==
          state->second_partial_deriv(iHmass, iT, iP, iP, iT));
    CHECK(water(AbstractState_phase) == iphase_liquid);
    CHECK(water(AbstractState_is_extrapolated) == 0);

    water(AbstractState_update, PQ_INPUTS, 1e6, 0.05);
    state->update(PQ_INPUTS, 1e6, 0.05);
    CHECK(water(AbstractState_saturated_liquid_keyed_output, iDmass) == state->saturated_liquid_keyed_output(iDmass));
    CHECK(water(AbstractState_saturated_vapor_keyed_output, iDmass) == state->saturated_vapor_keyed_output(iDmass));
    CHECK(water(AbstractState_first_saturation_deriv, iT, iP) == state->first_saturation_deriv(iT, iP));
    CHECK(water(AbstractState_first_two_phase_deriv, iDmass, iHmass, iP) ==
          state->first_two_phase_deriv(iDmass, iHmass, iP));
    CHECK(water(AbstractState_first_two_phase_deriv_splined, iDmass, iHmass, iP, 0.1) ==
          state->first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.1));
    CHECK(water(AbstractState_second_two_phase_deriv, iDmass, iHmass, iP, iP, iHmass) ==
          state->second_two_phase_deriv(iDmass, iHmass, iP, iP, iHmass));

    water(AbstractState_specify_phase, "phase_gas");
    water(AbstractState_update, PT_INPUTS, 1e6, state->T());
    CHECK_THAT(water(AbstractState_keyed_output, iDmass), WithinRel(state->saturated_vapor_keyed_output(iDmass), 1e-9));
    water(AbstractState_unspecify_phase);
    water(AbstractState_update, PT_INPUTS, 1e6, state->T());
    CHECK(water.code == 1);

    char text[room];
    water(AbstractState_backend_name, text);
    CHECK(std::string(text) == "IF97Backend");
    water(AbstractState_fluid_names, text);
    CHECK(std::string(text) == "Water");
    water(AbstractState_fluid_param_string, "CAS", text, room);
    CHECK(std::string(text) == "7732-18-5");
    const double one = 1;
    water(AbstractState_set_fractions, &one, 1);
    CHECK(water.code == 0);
}

TEST_CASE("Bad calls on a handle are reported", "[capi]") {
    Water water;
    water(AbstractState_update, PT_INPUTS, 3e6, 500);
    CHECK(std::isinf(water(AbstractState_keyed_output, std::numeric_limits<long>::min() + iT)));
    CHECK(water.refused("not a parameter"));
    water(AbstractState_update, -1, 3e6, 500);
    CHECK(water.refused("not an input pair"));
    CHECK(std::isinf(water(AbstractState_keyed_output, iT)));
    CHECK(water(AbstractState_phase) == -1);
    water(AbstractState_keyed_output_satState, "solid", iT);
    CHECK(water.refused("solid"));
    water(AbstractState_specify_phase, nullptr);
    CHECK(water.refused("null pointer"));
    water(AbstractState_set_fractions, nullptr, -1);
    CHECK(water.refused("negative"));

    char small[4] = "abc";
    AbstractState_update(water.handle, PT_INPUTS, 3e6, -5, &water.code, small, 4);
    CHECK((water.code == 2 && small[0] == '\0'));
    CHECK(mentions(errstring(), "-5"));
    AbstractState_update(water.handle, PT_INPUTS, 3e6, -6, nullptr, nullptr, room);
    CHECK(mentions(errstring(), "-6"));

    CHECK(AbstractState_factory("IF97", nullptr, &water.code, water.message, room) == -1);
    ::add_fluids_as_JSON("HEOS", "{", &water.code, water.message, room);
    CHECK(water.refused("Error: "));

    water(AbstractState_free);
    CHECK(water.code == 0);
    water(AbstractState_update, PT_INPUTS, 3e6, 500);
    CHECK(water.refused("HandleError: "));
    water(AbstractState_free);
    CHECK(water.refused("HandleError: "));
    CHECK(Water().handle == water.handle + 1);
}

TEST_CASE("Calls on arrays go on past a bad point", "[capi]") {
    Water water;
    const double p[] = {3e6, 3e6, 3e6}, T[] = {300, -1, 500};
    double out[5][3] = {};
    water(AbstractState_update_and_1_out, PT_INPUTS, p, T, 3, iHmass, out[0]);
    CHECK((water.code == 0 && out[0][1] == 0));
    CHECK_THAT(out[0][2], WithinRel(975542.239, 5e-9));
    water(AbstractState_update_and_common_out, PT_INPUTS, p, T, 3, out[0], out[1], out[2], out[3], out[4]);
    CHECK((out[0][2] == 500 && out[1][2] == 3e6 && out[4][1] == 0));
    CHECK_THAT(out[3][2] / out[4][2], WithinRel(975542.239 / 2580.41912, 1e-8));
    water(AbstractState_update_and_common_out, PT_INPUTS, p, T, 3, out[0], out[1], out[2], out[3], nullptr);
    CHECK(water.refused("null pointer"));

    const long keys[] = {iHmass, iSmass};
    double rows[6];
    int status[3];
    water(AbstractState_fast_evaluate, PT_INPUTS, p, T, 3, keys, 2, rows, 6, status, 3, "");
    CHECK((water.code == 0 && status[0] == 0 && status[1] == fast_evaluate_out_of_range && status[2] == 0));
    CHECK(std::isnan(rows[2]));
    CHECK_THAT(rows[5], WithinRel(2580.41912, 5e-9));
    water(AbstractState_fast_evaluate, PT_INPUTS, p, T, 3, keys, 2, rows, 5, status, 3, "");
    CHECK(water.code == 1);
    water(AbstractState_fast_evaluate, PT_INPUTS, p, T, 3, keys, 2, rows, 6, status, -3, "");
    CHECK(water.refused("negative"));
    water(AbstractState_fast_evaluate, PT_INPUTS, p, nullptr, 3, keys, 2, rows, 6, status, 3, "phase_liquid");
    CHECK(water.refused("`values2` is a null pointer"));
}

TEST_CASE("The batch call gives derivatives, in one phase and in equilibrium", "[capi]") {
    Water water;
    // The liquid of IAPWS R7-97(2012), Table 5, at 300 K, and wet steam.
    const double h[] = {115331.273, 2e6}, p[] = {3e6, 1e6};
    const long outputs[] = {ispeed_sound_equilibrium, 0, 0, 0, iHmass, iT, iP, 0, iP, iDmass, iSmass, 1};
    double rows[2][3];
    int status[2];
    water(AbstractState_fast_evaluate_derivs, HmassP_INPUTS, h, p, 2, outputs, 3, rows[0], 6, status, 2, "");
    CHECK((water.code == 0 && status[0] == 0 && status[1] == 0 && std::isnan(rows[1][1])));
    CHECK_THAT(rows[0][0], WithinRel(1507.73921, 1e-8));
    CHECK_THAT(rows[0][1], WithinRel(4173.01218, 1e-8));
    for (const auto& row : rows) CHECK_THAT(row[2], WithinRel(row[0] * row[0], 1e-12));
    water(AbstractState_update, HmassP_INPUTS, h[1], p[1]);
    CHECK_THAT(water(AbstractState_first_equilibrium_deriv, iP, iDmass, iSmass), WithinRel(rows[1][2], 1e-12));
    water(AbstractState_keyed_output, iundefined_parameter);
    CHECK(water.refused("not a parameter"));
}

TEST_CASE("Threads make, share and free handles at once", "[capi]") {
    const Water shared;
    std::atomic<int> wrong{0}, freed{0};
    const auto work = [&] {
        for (int round = 0; round < 300; ++round) {
            Water own;
            own(AbstractState_update, PT_INPUTS, 3e6, 300 + 0.5 * round);
            if (own(AbstractState_keyed_output, iT) != 300 + 0.5 * round) ++wrong;

            // The shared handle either answers rightly or has been freed.
            const double p = 3e6, T = 300;
            double h = 0;
            AbstractState_update_and_1_out(shared.handle, PT_INPUTS, &p, &T, 1, iHmass, &h, &own.code, own.message,
                                           room);
            if (std::fabs(h - 115331.273) > 1e-3 && !own.refused("HandleError")) ++wrong;
            if (round < 200) continue;
            AbstractState_free(shared.handle, &own.code, own.message, room);
            if (own.code == 0) ++freed;
        }
    };
    std::thread threads[] = {std::thread(work), std::thread(work), std::thread(work), std::thread(work)};
    for (std::thread& thread : threads) thread.join();
    CHECK(wrong == 0);
    CHECK(freed == 1);
}

TEST_CASE("A mixture through the C interface", "[capi]") {
    Water blend;
    blend(AbstractState_free);
    blend.handle = AbstractState_factory("HEOS", "R32&R1234yf", &blend.code, blend.message, room);
    char names[room];
    AbstractState_fluid_names(blend.handle, names, &blend.code, blend.message, room);
    CHECK(std::string(names) == "R32,R1234yf");

    const double uneven[] = {0.3, 0.3}, percent[] = {68.9, 31.1};
    blend(AbstractState_set_fractions, uneven, 2L);
    CHECK(blend.refused("sum to 0.6"));
    blend(AbstractState_set_mass_fractions, percent, 2L);
    double z[2], x[2], y[2];
    long count = 0;
    blend(AbstractState_get_mole_fractions, z, 1L, &count);
    CHECK((blend.refused("room for 1 fractions") && count == 2));
    blend(AbstractState_get_mass_fractions, z, 2L, &count);
    CHECK(std::abs(z[0] - 0.689) < 1e-14);

    // CoolProp 8.0.0's values for R454B, whose fractions are these to 2e-8.
    blend(AbstractState_update, long{PQ_INPUTS}, 1e6, 0.5);
    blend(AbstractState_get_mole_fractions_satState, "liquid", x, 2L, &count);
    blend(AbstractState_get_mole_fractions_satState, "gas", y, 2L, &count);
    CHECK(std::abs(x[0] - 0.7936019) < 1e-6);
    CHECK(std::abs((x[0] + y[0]) / 2 - 0.8292479) < 1e-6);
    blend(AbstractState_get_fugacity, -1L);
    CHECK(blend.refused("no component -1"));

    double critical_T[8], critical_p[8], critical_rho[8];
    long stable[8];
    blend(AbstractState_all_critical_points, 8L, critical_T, critical_p, critical_rho, stable);
    CHECK((std::abs(critical_T[0] - 351.43021) < 1e-5 && stable[0] == 1 && critical_T[7] == 0 && stable[7] == 0));

    blend(AbstractState_build_phase_envelope, "");
    const long points = blend(AbstractState_phase_envelope_size);
    REQUIRE(points > 10);
    std::vector<double> T(points), p(points), bulk(points), incipient(points), xs(2 * points), ys(2 * points);
    const auto read = [&](long size) {
        blend(AbstractState_get_phase_envelope_data, size, T.data(), p.data(), bulk.data(), incipient.data(), xs.data(),
              ys.data());
    };
    read(points - 1);
    CHECK(blend.refused("room for"));
    read(points);
    CHECK((bulk.front() < incipient.front() && bulk.back() > incipient.back()));
    CHECK(std::abs(ys[2 * points - 2] - 0.8292479) < 1e-6);
    double T_top = 0, p_top = 0;
    blend(AbstractState_cricondenbar, &T_top, &p_top);
    CHECK(p_top == *std::max_element(p.begin(), p.end()));

    blend(AbstractState_set_binary_interaction_double, 0L, 1L, "betaT", 1.25);
    CHECK(blend(AbstractState_get_binary_interaction_double, 1L, 0L, "betaT") == 0.8);
}
