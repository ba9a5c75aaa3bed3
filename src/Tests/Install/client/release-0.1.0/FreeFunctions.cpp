// The enumerators and their values are listed in the release's cpp-names.txt, among the Python tests' fixtures.
#include <CoolProp/Configuration.h>
#include <CoolProp/CoolProp.h>
#include <CoolProp/DataStructures.h>
#include <CoolProp/Exceptions.h>
#include <CoolProp/HumidAirProp.h>
#include <CoolProp/detail/Errors.h>
#include <CoolProp/detail/strings.h>
#include <CoolProp/detail/tools.h>
#include <CoolProp/numerics/numerics.h>

#include "Checks.h"

using namespace CoolProp;

namespace {

template <class Error, class Parent = CoolPropBaseError>
bool has_code(CoolPropBaseError::ErrCode code) {
    const Error error("why");
    const Parent& parent = error;
    return parent.code() == code && std::string(parent.what()) == "why";
}

void use_errors() {
    using E = CoolPropBaseError;
    EXPECT(has_code<NotImplementedError>(E::eNotImplemented) && has_code<SolutionError>(E::eSolution));
    EXPECT(has_code<AttributeError>(E::eAttribute) && has_code<OutOfRangeError>(E::eOutOfRange));
    EXPECT(has_code<ValueError>(E::eValue) && has_code<HandleError>(E::eHandle) && has_code<KeyError>(E::eKey));
    EXPECT(has_code<UnableToLoadError>(E::eUnableToLoad) && has_code<DirectorySizeError>(E::eDirectorySize));
    EXPECT(has_code<WrongFluidError, ValueError>(E::eWrongFluid) && has_code<InputError, ValueError>(E::eInput));
    EXPECT(has_code<CompositionError, ValueError>(E::eComposition));
    EXPECT(has_code<NotAvailableError, ValueError>(E::eNotAvailable));
    EXPECT(has_code<MultipleSolutionsError, ValueError>(E::eMultipleSolutions));
}

void use_keys() {
    parameters key = iP, other = iP;
    phases phase = iphase_gas;
    EXPECT(get_parameter_index("T") == iT && is_valid_parameter("Dmass", key) && key == iDmass);
    EXPECT(get_parameter_information(iT, "units") == "K" && is_trivial_parameter(iT_critical));
    EXPECT(!get_csv_parameter_list().empty() && phase_lookup_string(iphase_gas) == "gas");
    EXPECT(get_phase_index("phase_gas") == iphase_gas && is_valid_phase("liquid", phase) && phase == iphase_liquid);
    EXPECT(get_input_pair_index("PT_INPUTS") == PT_INPUTS && get_input_pair_short_desc(PT_INPUTS) == "PT_INPUTS");
    split_input_pair(QT_INPUTS, key, other);
    double first = 0, second = 0;
    EXPECT(generate_update_pair(other, 300, key, 1, first, second) == QT_INPUTS && first == 1 && second == 300);
}

void use_configuration() {
    const std::string before = get_config_as_json_string();
    set_config_bool(OVERWRITE_FLUIDS, true);
    set_config_int(TABULAR_NX, 50);
    set_config_double(SPINODAL_MINIMUM_DELTA, 0.25);
    set_config_string(LIST_STRING_DELIMITER, ";");
    EXPECT(get_config_bool(OVERWRITE_FLUIDS) && get_config_double(SPINODAL_MINIMUM_DELTA) == 0.25);
    EXPECT(get_config_int(TABULAR_NX) == 50 && get_config_string(LIST_STRING_DELIMITER) == ";");
    set_config_as_json_string(before);
    EXPECT(config_string_to_key(config_key_to_string(TABULAR_NY)) == TABULAR_NY);
    EXPECT(config_key_description(TABULAR_NY) == config_key_description("TABULAR_NY"));
}

void use_high_level() {
    // IAPWS R7-97(2012), Table 35.
    const double p = PropsSI("P", "T", 300, "Q", 0, "IF97::Water");
    EXPECT(close_to(p, 3536.58941, 1e-8) && saturation_ancillary("IF97::Water", "P", 0, "T", 300) == p);
    EXPECT(PropsSImulti({"P"}, "T", {300}, "Q", {0}, "IF97", {"Water"}, {1})[0][0] == p);
    EXPECT(Props1SI("Water", "Ttriple") == 273.16 && PhaseSI("T", 300, "P", 1e5, "Water") == "liquid");
    EXPECT(get_fluid_param_string("H2O", "name") == "Water" && is_valid_fluid_string("Water"));
    set_error_string("wrong");
    EXPECT(get_global_param_string("errstring") == "wrong");
    get_global_param_string("warnstring");
    set_warning_string("beware");
    EXPECT(get_global_param_string("warnstring") == "beware");
    set_debug_level(2);
    EXPECT(get_debug_level() == 2 && throws<ValueError>([] { add_fluids_as_JSON("HEOS", "{}"); }));
    set_reference_stateD("Argon", 300, 1, 100, 10);
    EXPECT(close_to(PropsSI("Hmolar", "T", 300, "Dmolar", 1, "Argon"), 100));
    set_reference_stateS("Argon", "DEF");
    std::string backend, fluid;
    std::vector<double> fractions;
    extract_backend("HEOS::A[0.25]&B[0.75]", backend, fluid);
    EXPECT(backend == "HEOS" && extract_fractions(fluid, fractions) == "A&B" && fractions[1] == 0.75);
    const CoolPropDbl humid = HumidAir::HAPropsSI("H", "T", 300, "P", 1e5, "R", 0.5);
    EXPECT(humid == _HUGE && !ValidNumber(humid));
}

}  // namespace

void use_free_functions() {
    use_errors();
    use_keys();
    use_configuration();
    use_high_level();
    const shared_ptr<const std::string> padded = std::make_shared<std::string>(" a ");
    EXPECT(format("%d %s", 1, "b") == "1 b" && strjoin(strsplit("a,b", ','), "+") == "a+b");
    EXPECT(upper(strstrip(*padded)) == "A" && strstrip(" b") == "b");
    std::string (*const printer)(const char*, ...) = format;
    std::string (*const stripper)(const std::string&) = strstrip;
    EXPECT(stripper(printer(" %d", 2)) == "2");
}
