#include <CoolProp/CoolPropLib.h>

#include <string>

#include "Checks.h"

namespace {

void use_calls_without_a_handle() {
    // IAPWS R7-97(2012), Table 35.
    const double T = 300, Q = 0, whole = 1, p = PropsSI("P", "T", T, "Q", Q, "IF97::Water");
    EXPECT(close_to(p, 3536.58941, 1e-8) && Props1SI("Water", "Ttriple") == 273.16);
    double result = 0;
    long points = 1, outputs = 1;
    PropsSImulti("P", "T", &T, 1, "Q", &Q, 1, "IF97", "Water", &whole, 1, &result, &points, &outputs);
    EXPECT(result == p);
    char text[1000] = "units";
    EXPECT(get_parameter_information_string("T", text, 1000) == 1 && text == std::string("K"));
    EXPECT(PhaseSI("T", T, "P", 1e5, "Water", text, 1000) == 1 && text == std::string("liquid"));
    EXPECT(get_fluid_param_string("H2O", "name", text, 1000) == 1 && text == std::string("Water"));
    EXPECT(get_global_param_string("version", text, 1000) == 1);
    EXPECT(set_reference_stateD("Argon", 300, 1, 100, 10) == 1 && set_reference_stateS("Argon", "DEF") == 1);
    get_global_param_string("errstring", text, 1000);
    set_config_string("LIST_STRING_DELIMITER", ",");
    set_config_double("SPINODAL_MINIMUM_DELTA", 0.5);
    set_config_int("TABULAR_NX", 200);
    set_config_bool("OVERWRITE_FLUIDS", false);
    EXPECT(get_global_param_string("errstring", text, 1000) == 1 && text[0] == 0);
}

}  // namespace

void use_c_interface() {
    use_calls_without_a_handle();
    long code = 0;
    char message[500], text[500];
    const auto call = [&](auto function, auto... arguments) { return function(arguments..., &code, message, 500); };
    const long T = get_param_index("T"), P = get_param_index("P"), D = get_param_index("D"), H = get_param_index("H");
    const long pair = get_input_pair_index("QT_INPUTS"), state = call(AbstractState_factory, "HEOS", "Water");
    const double whole = 1, Q = 0.05, temperature = 450;
    call(AbstractState_set_fractions, state, &whole, 1);
    call(AbstractState_specify_phase, state, "phase_gas");
    call(AbstractState_unspecify_phase, state);
    call(AbstractState_fluid_names, state, text);
    EXPECT(text == std::string("Water"));
    call(AbstractState_backend_name, state, text);
    EXPECT(text == std::string("HelmholtzEOSBackend"));
    call(AbstractState_fluid_param_string, state, "CAS", text, 500);
    EXPECT(text == std::string("7732-18-5"));

    // IAPWS R6-95(2018), Table 8.
    call(AbstractState_update, state, pair, Q, temperature);
    const double p = call(AbstractState_keyed_output, state, P);
    EXPECT(close_to(p, 932203.564, 1e-8) && call(AbstractState_phase, state) == 6);
    EXPECT(close_to(call(AbstractState_saturated_liquid_keyed_output, state, D), 890.341250, 1e-8));
    EXPECT(close_to(call(AbstractState_saturated_vapor_keyed_output, state, D), 4.81200360, 1e-8));
    EXPECT(close_to(call(AbstractState_keyed_output_satState, state, "gas", D), 4.81200360, 1e-8));
    EXPECT(call(AbstractState_first_two_phase_deriv, state, D, H, P) < 0);
    EXPECT(call(AbstractState_first_two_phase_deriv_splined, state, D, H, P, 0.1) < 0);
    for (const double value : {call(AbstractState_first_saturation_deriv, state, P, T),
                               call(AbstractState_first_partial_deriv, state, P, T, D),
                               call(AbstractState_second_partial_deriv, state, P, T, D, T, D),
                               call(AbstractState_second_two_phase_deriv, state, D, H, P, H, P)})
        EXPECT(std::isfinite(value));

    const long five[] = {T, D, H, T, P};
    double out[5] = {};
    int status = 1;
    call(AbstractState_update_and_1_out, state, pair, &Q, &temperature, 1, P, out);
    EXPECT(out[0] == p);
    call(AbstractState_update_and_5_out, state, pair, &Q, &temperature, 1, five, out, out + 1, out + 2, out + 3,
         out + 4);
    EXPECT(out[4] == p);
    call(AbstractState_update_and_common_out, state, pair, &Q, &temperature, 1, out, out + 1, out + 2, out + 3,
         out + 4);
    EXPECT(out[1] == p);
    call(AbstractState_fast_evaluate, state, pair, &Q, &temperature, 1, &P, 1, out, 1, &status, 1, "");
    EXPECT(out[0] == p && status == 0);
    call(AbstractState_free, state);
    EXPECT(code == 0);
    call(add_fluids_as_JSON, "HEOS", "{}");
    EXPECT(code == 1);
}
