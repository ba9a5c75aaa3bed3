// The functions of svdsbtl/svdsbtl.h. One that only forwards must equal the C++ call to the last bit.
#include <cmath>
#include <cstring>
#include <memory>
#include <thread>
#include <vector>

#include "Catch.h"
#include "CoolProp/AbstractState.h"
#include "CoolProp/Configuration.h"
#include "CoolProp/CoolProp.h"
#include "svdsbtl/svdsbtl.h"

namespace {

using namespace CoolProp;

/// One backend through the C functions, and through C++.
struct Twins {
    Twins(const char* backend, const char* fluids) : cpp(AbstractState::factory(backend, fluids)) {
        REQUIRE(svdsbtl_create(backend, fluids, nullptr, &c) == SVDSBTL_OK);
    }
    Twins(const Twins&) = delete;
    ~Twins() { svdsbtl_destroy(c); }

    void update(input_pairs pair, double value1, double value2) const {
        cpp->update(pair, value1, value2);
        REQUIRE(svdsbtl_update(c, pair, value1, value2) == SVDSBTL_OK);
    }
    template <class Function, class... Arguments>
    double number(Function function, Arguments... arguments) const {
        double value = 0;
        REQUIRE(function(c, arguments..., &value) == SVDSBTL_OK);
        return value;
    }
    template <class Function, class... Arguments>
    std::vector<double> list(Function function, Arguments... arguments) const {
        std::size_t count = 0;
        REQUIRE(function(c, arguments..., nullptr, 0, &count) == SVDSBTL_OK);
        std::vector<double> values(count);
        REQUIRE(function(c, arguments..., values.data(), count, nullptr) == SVDSBTL_OK);
        return values;
    }
    /// The error of a call that must fail, and so leave NaN.
    template <class Function, class... Arguments>
    int error(Function function, Arguments... arguments) const {
        double value = 0;
        const int code = function(c, arguments..., &value);
        CHECK(std::isnan(value));
        return code;
    }

    std::unique_ptr<AbstractState> cpp;
    svdsbtl_state* c = nullptr;
};

bool last_error_mentions(const char* part) { return mentions(svdsbtl_last_error(), part); }

/// The source of a new state, or the code with which it is refused.
std::string source_of(const char* backend, const char* fluids, const char* options) {
    svdsbtl_state* state = nullptr;
    if (const int code = svdsbtl_create(backend, fluids, options, &state)) return std::to_string(code);
    char source[20];
    REQUIRE(svdsbtl_state_string(state, "source", source, sizeof source, nullptr) == SVDSBTL_OK);
    svdsbtl_destroy(state);
    return source;
}

}  // namespace

TEST_CASE("Prefixed calls give a state's outputs and derivatives", "[c]") {
    const Twins water("HEOS", "Water");
    AbstractState& cpp = *water.cpp;
    svdsbtl_basics basics{};
    REQUIRE(svdsbtl_update_and_read(water.c, SVDSBTL_DmassT_INPUTS, 838.025, 500, &basics) == SVDSBTL_OK);
    cpp.update(DmassT_INPUTS, 838.025, 500);
    CHECK_THAT(basics.p, WithinRel(10.0003858e6, 5e-9));  // IAPWS R6-95, Table 7, to nine digits
    CHECK((basics.T == 500 && basics.rhomass == 838.025 && basics.Q == -1 && basics.phase == SVDSBTL_iphase_liquid));
    CHECK((basics.rhomolar == cpp.rhomolar() && basics.hmass == cpp.hmass() && basics.smass == cpp.smass()));
    CHECK(water.number(svdsbtl_output, SVDSBTL_ispeed_sound_equilibrium) == cpp.speed_sound());
    CHECK(water.number(svdsbtl_first_partial_deriv, iDmass, iP, iHmass) == cpp.first_partial_deriv(iDmass, iP, iHmass));
    CHECK(water.number(svdsbtl_second_partial_deriv, iDmass, iP, iHmass, iT, iSmass) ==
          cpp.second_partial_deriv(iDmass, iP, iHmass, iT, iSmass));

    water.update(PQ_INPUTS, 1e6, 0.1);
    CHECK(water.number(svdsbtl_saturated_output, SVDSBTL_LIQUID, iDmass) == cpp.saturated_liquid_keyed_output(iDmass));
    CHECK(water.number(svdsbtl_saturation_line, iHmass, SVDSBTL_VAPOUR, iT, 400) ==
          cpp.saturation_ancillary(iHmass, 1, iT, 400));
    CHECK(water.number(svdsbtl_first_saturation_deriv, iT, iP) == cpp.first_saturation_deriv(iT, iP));
    CHECK(water.number(svdsbtl_second_saturation_deriv, iHmass, iP, iT) == cpp.second_saturation_deriv(iHmass, iP, iT));
    const double slope = cpp.first_two_phase_deriv(iDmass, iP, iHmass);
    CHECK(water.number(svdsbtl_first_two_phase_deriv, iDmass, iP, iHmass) == slope);
    CHECK(water.number(svdsbtl_first_equilibrium_deriv, iDmass, iP, iHmass) == slope);
    CHECK(water.number(svdsbtl_second_two_phase_deriv, iDmass, iP, iHmass, iHmass, iP) ==
          cpp.second_two_phase_deriv(iDmass, iP, iHmass, iHmass, iP));
    CHECK(water.number(svdsbtl_first_two_phase_deriv_splined, iDmass, iHmass, iP, 0.3) ==
          cpp.first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.3));

    // A batch, with a bad point in it.
    const double h[] = {cpp.hmass(), -1e9}, p[] = {1e6, 1e6};
    const svdsbtl_column columns[] = {{iT, 0, 0, 0}, {iDmass, iP, iHmass, 1}, {iDmass, iP, iHmass, 0}};
    double out[6];
    int status[2];
    const auto evaluate = [&](std::size_t points, std::size_t room, int pair = HmassP_INPUTS, int phase = 8) {
        return svdsbtl_evaluate_columns(water.c, pair, h, p, points, columns, 3, out, room, status, 2, phase);
    };
    REQUIRE(evaluate(2, 6) == SVDSBTL_OK);
    CHECK_THAT(out[1], WithinRel(slope, 1e-9));
    CHECK((status[0] == 0 && std::isnan(out[2]) && status[1] == fast_evaluate_out_of_range && std::isnan(out[3])));
    for (const int code : {evaluate(2, 5), evaluate(-1, 6), evaluate(2, 6, 44), evaluate(2, 6, HmassP_INPUTS, 9)})
        CHECK(code == SVDSBTL_ERROR_VALUE);

    svdsbtl_state* copy = nullptr;
    REQUIRE(svdsbtl_clone(water.c, &copy) == SVDSBTL_OK);
    water.update(PT_INPUTS, 1e5, 1500);
    double Q = 0;
    int extrapolated = 0;
    std::uint64_t lookups = 1;
    CHECK((svdsbtl_output(copy, iQ, &Q) == SVDSBTL_OK && Q == 0.1));
    CHECK((svdsbtl_source_lookups(copy, &lookups) == SVDSBTL_OK && lookups == 0));
    CHECK((svdsbtl_is_extrapolated(water.c, &extrapolated) == SVDSBTL_OK && extrapolated == cpp.is_extrapolated()));
    svdsbtl_destroy(copy);
}

TEST_CASE("Each order of the reduced Helmholtz energy is the slope of the one before", "[c]") {
    const Twins water("HEOS", "Water");
    const auto alpha = [&](int part, int tau_order, int delta_order, double tau, double delta) {
        water.update(DmassT_INPUTS, delta * water.cpp->rhomass_reducing(), water.cpp->T_reducing() / tau);
        return water.number(svdsbtl_reduced_helmholtz, part, tau_order, delta_order);
    };
    // A central difference over this step is good to about 1e-8, and a wrong order is wrong by far more than 1e-5.
    constexpr double tau = 0.7, delta = 0.6, step = 1e-5;
    for (int part = 0; part < 2; ++part) {
        for (int t = 0; t <= 3 + part; ++t) {
            for (int d = t == 0 ? 1 : 0; t + d <= 3 + part; ++d) {
                CAPTURE(part, t, d);
                const double change =
                    t > 0 ? alpha(part, t - 1, d, tau + step, delta) - alpha(part, t - 1, d, tau - step, delta)
                          : alpha(part, t, d - 1, tau, delta + step) - alpha(part, t, d - 1, tau, delta - step);
                CHECK_THAT(alpha(part, t, d, tau, delta), WithinAbs(change / (2 * step), 1e-5));
            }
        }
    }
    CHECK(water.error(svdsbtl_reduced_helmholtz, 0, 2, 2) == SVDSBTL_ERROR_VALUE);
    CHECK(water.error(svdsbtl_reduced_helmholtz, 1, -1, 2) == SVDSBTL_ERROR_VALUE);
    CHECK(water.error(svdsbtl_reduced_helmholtz, 1, 2147483647, 2147483647) == SVDSBTL_ERROR_VALUE);
}

TEST_CASE("Prefixed calls take a mixture", "[c]") {
    const Twins blend("HEOS", "R32&R125");
    AbstractState& cpp = *blend.cpp;
    CHECK(blend.list(svdsbtl_get_mole_fractions).empty());
    CHECK(svdsbtl_update(blend.c, PT_INPUTS, 1e5, 300) == SVDSBTL_ERROR_COMPOSITION);
    const double masses[] = {1, 3};
    CHECK(svdsbtl_set_mole_fractions(blend.c, masses, 2) == SVDSBTL_ERROR_COMPOSITION);
    CHECK(svdsbtl_set_mass_fractions(blend.c, masses, -1) == SVDSBTL_ERROR_VALUE);
    REQUIRE(svdsbtl_set_mass_fractions(blend.c, masses, 2) == SVDSBTL_OK);
    cpp.set_mass_fractions({1, 3});
    CHECK(blend.list(svdsbtl_get_mole_fractions) == cpp.get_mole_fractions());
    CHECK(blend.list(svdsbtl_get_mass_fractions) == cpp.get_mass_fractions());

    blend.update(PQ_INPUTS, 1e6, 0.5);
    CHECK(blend.list(svdsbtl_get_phase_fractions, SVDSBTL_VAPOUR) == cpp.mole_fractions_vapor());
    blend.update(PT_INPUTS, 1e6, 320);
    CHECK(blend.number(svdsbtl_fugacity, 1) == cpp.fugacity(1));
    CHECK(blend.number(svdsbtl_fugacity_coefficient, 1) == cpp.fugacity_coefficient(1));
    CHECK(blend.number(svdsbtl_chemical_potential, 1) == cpp.chemical_potential(1));
    CHECK(blend.error(svdsbtl_fugacity, 2) == SVDSBTL_ERROR_VALUE);
    const std::pair<int, double> excesses[] = {
        {iHmolar, cpp.hmolar_excess()},     {iSmolar, cpp.smolar_excess()},
        {iUmolar, cpp.umolar_excess()},     {iDmolar, cpp.volumemolar_excess()},
        {iGmolar, cpp.gibbsmolar_excess()}, {iHelmholtzmolar, cpp.helmholtzmolar_excess()}};
    for (const auto& row : excesses) CHECK(blend.number(svdsbtl_excess, row.first) == row.second);
    CHECK(blend.error(svdsbtl_excess, iT) == SVDSBTL_ERROR_VALUE);

    CHECK(svdsbtl_get_phase_envelope(blend.c, "T", 0, nullptr, 0, nullptr) == SVDSBTL_ERROR_VALUE);
    REQUIRE(svdsbtl_build_phase_envelope(blend.c, "none") == SVDSBTL_OK);
    cpp.build_phase_envelope("none");
    const PhaseEnvelopeData& envelope = cpp.get_phase_envelope_data();
    CHECK(blend.list(svdsbtl_get_phase_envelope, "hmolar_liq", 0) == envelope.hmolar_liq);
    CHECK(blend.list(svdsbtl_get_phase_envelope, "y", 1) == envelope.y[1]);
    CHECK(blend.list(svdsbtl_get_phase_envelope, "stable", 0) == std::vector<double>(envelope.T.size(), 1));
    CHECK(blend.list(svdsbtl_get_phase_envelope, "icrit", 0).at(0) == envelope.icrit);
    CHECK(svdsbtl_get_phase_envelope(blend.c, "y", 2, nullptr, 0, nullptr) == SVDSBTL_ERROR_VALUE);
    CHECK(svdsbtl_get_phase_envelope(blend.c, "z", 0, nullptr, 0, nullptr) == SVDSBTL_ERROR_VALUE);
}

TEST_CASE("The options may name a table's source", "[c]") {
    CHECK(source_of("SVDSBTL", "Water", R"({"source": "IF97"})") == "IF97");
    CHECK(source_of(R"(SVDSBTL?{"source": "HEOS", "pmin": 1000})", "Water", "") == "HEOS");
    CHECK(source_of("SVDSBTL&IF97", R"(Water?{"source": "IF97"})", nullptr) == "IF97");
    CHECK(source_of("SVDSBTL", "Water", R"({"pmin": 1000})") == std::to_string(SVDSBTL_ERROR_NO_SOURCE));
    for (const char* wrong : {R"({"source": "HEOS"})", R"({"source": 1})", R"({"sauce": "IF97"})", "[]", "{", "@"})
        CHECK(source_of("SVDSBTL&IF97", "Water", wrong) == std::to_string(SVDSBTL_ERROR_VALUE));
    CHECK(source_of("IF97", "CO2", nullptr) == std::to_string(SVDSBTL_ERROR_WRONG_FLUID));
    CHECK(source_of("INCOMP", "MEG", nullptr) == std::to_string(SVDSBTL_ERROR_NOT_IMPLEMENTED));
}

TEST_CASE("A prefixed call that fails gives a code, a reason and no stale value", "[c]") {
    const Twins water("IF97", "Water");
    water.update(PT_INPUTS, 1e5, 300);
    CHECK(water.error(svdsbtl_output, ialphar) == SVDSBTL_ERROR_NOT_AVAILABLE);
    for (const int key : {-1, 0, int{iundefined_parameter}, 1000}) {
        CHECK(water.error(svdsbtl_output, key) == SVDSBTL_ERROR_VALUE);
        CHECK(water.error(svdsbtl_first_partial_deriv, iT, key, iP) == SVDSBTL_ERROR_VALUE);
        CHECK(water.error(svdsbtl_component_constant, 0, key) == SVDSBTL_ERROR_VALUE);
        CHECK(water.error(svdsbtl_saturation_line, iT, SVDSBTL_LIQUID, key, 1e5) == SVDSBTL_ERROR_VALUE);
    }
    CHECK((water.error(svdsbtl_saturated_output, 2, iT) == SVDSBTL_ERROR_VALUE && last_error_mentions("side is 2")));
    CHECK((svdsbtl_output(water.c, iT, nullptr) == SVDSBTL_ERROR_VALUE && last_error_mentions("`value`")));
    CHECK((svdsbtl_update(nullptr, PT_INPUTS, 1e5, 300) == SVDSBTL_ERROR_VALUE && last_error_mentions("`state`")));

    svdsbtl_basics basics{};
    CHECK(svdsbtl_update_and_read(water.c, 44, 1e5, 300, &basics) == SVDSBTL_ERROR_VALUE);
    CHECK((std::isnan(basics.T) && basics.phase == SVDSBTL_iphase_unknown));
    CHECK((water.error(svdsbtl_output, iT) == SVDSBTL_ERROR_VALUE && last_error_mentions("no state")));

    // Another thread has a message of its own, and a long one is cut between two characters.
    std::string name, theirs;
    while (name.size() < 3000) name += "\xE2\x82\xAC";
    std::thread([&] {
        int key = 0;
        svdsbtl_key_index(name.c_str(), &key);
        theirs = svdsbtl_last_error();
    }).join();
    CHECK((theirs.size() < 2048 && theirs.back() == '\xAC' && last_error_mentions("no state")));
}

TEST_CASE("A text or a warning that does not fit can be asked for again", "[c]") {
    char text[100];
    std::size_t count = 0;
    CHECK(svdsbtl_library_string("version", text, 2, &count) == SVDSBTL_ERROR_SHORT_BUFFER);
    CHECK((text[0] == '\0' && count == std::strlen(svdsbtl_version()) + 1));
    CHECK(svdsbtl_library_string("version", nullptr, count, nullptr) == SVDSBTL_ERROR_VALUE);
    REQUIRE(svdsbtl_library_string("version", text, count, nullptr) == SVDSBTL_OK);
    CHECK(std::string(text) == svdsbtl_version());

    get_global_param_string("warnstring");
    set_warning_string("Mind the gap");
    CHECK((svdsbtl_take_warnings(nullptr, 0, &count) == SVDSBTL_OK && count == 13));
    CHECK(svdsbtl_take_warnings(text, 12, nullptr) == SVDSBTL_ERROR_SHORT_BUFFER);
    CHECK((svdsbtl_take_warnings(text, 13, nullptr) == SVDSBTL_OK && std::string(text) == "Mind the gap"));
    CHECK((svdsbtl_take_warnings(text, 13, &count) == SVDSBTL_OK && count == 1));
}

TEST_CASE("Prefixed calls reach the names, the settings and the fluid library", "[c]") {
    int index = 0;
    CHECK((svdsbtl_key_index("speed_of_sound", &index) == SVDSBTL_OK && index == SVDSBTL_ispeed_sound));
    CHECK((svdsbtl_pair_index("HmassP_INPUTS", &index) == SVDSBTL_OK && index == SVDSBTL_HmassP_INPUTS));

    const std::string settings = get_config_as_json_string();
    CHECK((svdsbtl_set_config(R"({"TABULAR_NX": 7})") == SVDSBTL_OK && get_config_int(TABULAR_NX) == 7));
    CHECK(svdsbtl_set_config_string("TABULAR_NX", "7") == SVDSBTL_ERROR_VALUE);
    set_config_as_json_string(settings);

    CHECK(svdsbtl_add_fluids(get_fluid_param_string("Water", "JSON").c_str()) == SVDSBTL_ERROR_VALUE);
    CHECK(last_error_mentions("OVERWRITE_FLUIDS"));
    CHECK(svdsbtl_add_binary_pairs("[{}]") == SVDSBTL_ERROR_VALUE);
    CHECK(svdsbtl_add_departure_functions("[{}]") == SVDSBTL_ERROR_VALUE);
    CHECK(source_of("HEOS", "Neon&D6", nullptr) == std::to_string(SVDSBTL_ERROR_VALUE));
    CHECK(svdsbtl_add_estimated_pair("Neon", "D6", "linear") == SVDSBTL_OK);
    CHECK(source_of("HEOS", "Neon&D6", nullptr) == "HEOS");
}
