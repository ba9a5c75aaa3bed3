#include "CoolProp/DataStructures.h"

#include <algorithm>
#include <iterator>
#include <string_view>

#include "CoolProp/Configuration.h"
#include "CoolProp/Exceptions.h"
#include "Interface/Keys.h"
#include "Support/Text/Text.h"

namespace CoolProp {
namespace {

using detail::text;

struct Parameter {
    const char* identifier;
    std::string_view spellings;  ///< the name, then its aliases; empty if the identifier without its i is the only one
    const char* units;
    const char* meaning;

    [[nodiscard]] std::string_view names() const { return spellings.empty() ? identifier + 1 : spellings; }
};

/// Indexed by parameters.
constexpr Parameter parameter_table[] = {
    {"INVALID_PARAMETER", "", "", ""},
    {"igas_constant", "", "J/mol/K", "Molar gas constant of the equation of state"},
    {"imolar_mass", "molar_mass M molemass molarmass", "kg/mol", "Molar mass"},
    {"iacentric_factor", "acentric", "-", "Acentric factor"},
    {"irhomolar_reducing", "", "mol/m^3", "Molar density that reduces the equation"},
    {"irhomolar_critical", "", "mol/m^3", "Critical molar density"},
    {"iT_reducing", "", "K", "Temperature that reduces the equation"},
    {"iT_critical", "T_critical Tcrit", "K", "Critical temperature"},
    {"irhomass_reducing", "", "kg/m^3", "Mass density that reduces the equation"},
    {"irhomass_critical", "rhomass_critical rhocrit", "kg/m^3", "Critical mass density"},
    {"iP_critical", "p_critical pcrit Pcrit", "Pa", "Critical pressure"},
    {"iP_reducing", "p_reducing", "Pa", "Pressure at the reducing state"},
    {"iT_triple", "T_triple Ttriple", "K", "Triple-point temperature"},
    {"iP_triple", "p_triple ptriple", "Pa", "Triple-point pressure"},
    {"iT_min", "T_min Tmin", "K", "Lowest temperature of the equation"},
    {"iT_max", "T_max Tmax", "K", "Highest temperature of the equation"},
    {"iP_max", "P_max pmax", "Pa", "Highest pressure of the equation"},
    {"iP_min", "P_min pmin", "Pa", "Lowest pressure of the liquid"},
    {"idipole_moment", "", "C-m", "Dipole moment"},
    {"iT", "", "K", "Temperature"},
    {"iP", "", "Pa", "Pressure"},
    {"iQ", "", "mol/mol", "Vapour fraction by amount"},
    {"iQmass", "", "kg/kg", "Vapour fraction by mass"},
    {"iTau", "", "-", "Reducing temperature over temperature"},
    {"iDelta", "", "-", "Density over reducing density"},
    {"iDmolar", "", "mol/m^3", "Molar density"},
    {"iHmolar", "", "J/mol", "Molar enthalpy"},
    {"iSmolar", "", "J/mol/K", "Molar entropy"},
    {"iCpmolar", "", "J/mol/K", "Molar isobaric heat capacity"},
    {"iCp0molar", "", "J/mol/K", "Molar isobaric heat capacity of the ideal gas"},
    {"iCvmolar", "", "J/mol/K", "Molar isochoric heat capacity"},
    {"iUmolar", "", "J/mol", "Molar internal energy"},
    {"iGmolar", "", "J/mol", "Molar Gibbs energy"},
    {"iHelmholtzmolar", "", "J/mol", "Molar Helmholtz energy"},
    {"iHmolar_residual", "", "J/mol", "Residual molar enthalpy"},
    {"iSmolar_residual", "", "J/mol/K", "Residual molar entropy"},
    {"iGmolar_residual", "", "J/mol", "Residual molar Gibbs energy"},
    {"iHmolar_idealgas", "", "J/mol", "Molar enthalpy of the ideal gas"},
    {"iSmolar_idealgas", "", "J/mol/K", "Molar entropy of the ideal gas"},
    {"iUmolar_idealgas", "", "J/mol", "Molar internal energy of the ideal gas"},
    {"iDmass", "Dmass D", "kg/m^3", "Mass density"},
    {"iHmass", "Hmass H", "J/kg", "Specific enthalpy"},
    {"iSmass", "Smass S", "J/kg/K", "Specific entropy"},
    {"iCpmass", "Cpmass C", "J/kg/K", "Specific isobaric heat capacity"},
    {"iCp0mass", "", "J/kg/K", "Specific isobaric heat capacity of the ideal gas"},
    {"iCvmass", "Cvmass O", "J/kg/K", "Specific isochoric heat capacity"},
    {"iUmass", "Umass U", "J/kg", "Specific internal energy"},
    {"iGmass", "Gmass G", "J/kg", "Specific Gibbs energy"},
    {"iHelmholtzmass", "", "J/kg", "Specific Helmholtz energy"},
    {"iHmass_idealgas", "", "J/kg", "Specific enthalpy of the ideal gas"},
    {"iSmass_idealgas", "", "J/kg/K", "Specific entropy of the ideal gas"},
    {"iUmass_idealgas", "", "J/kg", "Specific internal energy of the ideal gas"},
    {"iviscosity", "viscosity V", "Pa-s", "Dynamic viscosity"},
    {"iconductivity", "conductivity L", "W/m/K", "Thermal conductivity"},
    {"isurface_tension", "surface_tension I", "N/m", "Surface tension"},
    {"iPrandtl", "", "-", "Prandtl number"},
    {"ispeed_sound", "speed_of_sound A", "m/s", "Speed of sound"},
    {"iisothermal_compressibility", "", "1/Pa", "Isothermal compressibility"},
    {"iisobaric_expansion_coefficient", "", "1/K", "Isobaric expansion coefficient"},
    {"iisentropic_expansion_coefficient", "", "-", "Isentropic exponent"},
    {"ifundamental_derivative_of_gas_dynamics", "", "-", "Fundamental derivative of gas dynamics"},
    {"ialphar", "", "-", "Reduced residual Helmholtz energy"},
    {"idalphar_dtau_constdelta", "", "-", "Derivative of alphar in tau"},
    {"idalphar_ddelta_consttau", "", "-", "Derivative of alphar in delta"},
    {"ialpha0", "", "-", "Reduced Helmholtz energy of the ideal gas"},
    {"idalpha0_dtau_constdelta", "", "-", "Derivative of alpha0 in tau"},
    {"idalpha0_ddelta_consttau", "", "-", "Derivative of alpha0 in delta"},
    {"id2alpha0_ddelta2_consttau", "", "-", "Second derivative of alpha0 in delta"},
    {"id3alpha0_ddelta3_consttau", "", "-", "Third derivative of alpha0 in delta"},
    {"iBvirial", "", "m^3/mol", "Second virial coefficient"},
    {"iCvirial", "", "m^6/mol^2", "Third virial coefficient"},
    {"idBvirial_dT", "", "m^3/mol/K", "Slope of the second virial coefficient in temperature"},
    {"idCvirial_dT", "", "m^6/mol^2/K", "Slope of the third virial coefficient in temperature"},
    {"iZ", "", "-", "Compressibility factor"},
    {"iPIP", "", "-", "Phase identification parameter"},
    {"ifraction_min", "", "-", "Lowest concentration of a solution"},
    {"ifraction_max", "", "-", "Highest concentration of a solution"},
    {"iT_freeze", "", "K", "Freezing temperature of a solution"},
    {"iGWP20", "", "-", "Global warming potential over 20 years"},
    {"iGWP100", "", "-", "Global warming potential over 100 years"},
    {"iGWP500", "", "-", "Global warming potential over 500 years"},
    {"iFH", "", "-", "Flammability hazard rating"},
    {"iHH", "", "-", "Health hazard rating"},
    {"iPH", "", "-", "Physical hazard rating"},
    {"iODP", "", "-", "Ozone depletion potential"},
    {"iPhase", "", "-", "Phase, as the value of its enumerator"},
    {"iundefined_parameter", "", "", ""},
    {"ispeed_sound_equilibrium", "speed_of_sound_equilibrium", "m/s",
     "Speed of sound, with any two phases in equilibrium"}};
static_assert(std::size(parameter_table) == detail::last_parameter + 1);

constexpr const char* phase_names[] = {"liquid",         "supercritical", "supercritical_gas", "supercritical_liquid",
                                       "critical_point", "gas",           "twophase",          "unknown",
                                       "not_imposed"};

bool is_among(std::string_view name, std::string_view spellings) {
    for (std::size_t start = 0; start < spellings.size();) {
        const std::string_view one = spellings.substr(start, spellings.find(' ', start) - start);
        const auto capital_of = [](char given, char letter) { return given == detail::ascii_upper(letter); };
        if (name == one || std::equal(name.begin(), name.end(), one.begin(), one.end(), capital_of)) return true;
        start += one.size() + 1;
    }
    return false;
}

}  // namespace

void detail::check_parameter(int key) {
    if (!is_parameter(key))
        throw ValueError(text("{} is not a parameter; they run from 1 to {}, without {}. Use a constant such as iT",
                              key, last_parameter, iundefined_parameter));
}

void detail::check_phase(int phase) {
    if (phase < 0 || phase > iphase_not_imposed)
        throw ValueError(text("{} is not a phase; they run from 0 to 8. Use a constant such as iphase_gas", phase));
}

void detail::throw_bad_input_pair(int pair) {
    throw ValueError(text("{} is not an input pair; they run from 1 to {}. Use a constant such as PT_INPUTS", pair,
                          input_pair_count - 1));
}

std::string detail::name_of(parameters key) {
    check_parameter(key);
    const std::string_view names = parameter_table[key].names();
    return std::string(names.substr(0, names.find(' ')));
}

const char* detail::identifier_of(parameters key) { return parameter_table[key].identifier; }

bool is_valid_parameter(const std::string& name, parameters& key) {
    // The search starts among the names that are asked for most.
    for (const auto& [first, last] : {std::pair{iT, iQ}, {iDmass, iUmass}, {igas_constant, detail::last_parameter}}) {
        for (int index = first; index <= last; ++index) {
            if (!is_among(name, parameter_table[index].names()) || !detail::is_parameter(index)) continue;
            key = static_cast<parameters>(index);
            return true;
        }
    }
    return false;
}

parameters get_parameter_index(const std::string& name) {
    parameters key = INVALID_PARAMETER;
    if (is_valid_parameter(name, key)) return key;
    for (int index = igas_constant; index <= detail::last_parameter; ++index) {
        if (detail::is_parameter(index) && is_among(upper(name), parameter_table[index].names()))
            throw ValueError(text("\"{}\" is not a parameter. Did you mean \"{}\"?", name,
                                  detail::name_of(static_cast<parameters>(index))));
    }
    throw ValueError(text("\"{}\" is not a parameter; get_global_param_string(\"parameter_list\") lists them", name));
}

std::string get_parameter_information(int key, const std::string& info) {
    detail::check_parameter(key);
    if (info == "short") return detail::name_of(static_cast<parameters>(key));
    if (info == "long") return parameter_table[key].meaning;
    if (info == "units") return parameter_table[key].units;
    if (info != "IO") throw ValueError(text("A parameter has no \"{}\"; ask for IO, short, long or units", info));
    const auto takes = [key](detail::PairKeys keys) { return keys.first == key || keys.second == key; };
    return std::any_of(std::begin(detail::pair_keys), std::end(detail::pair_keys), takes) ? "IO" : "O";
}

bool is_trivial_parameter(int key) {
    detail::check_parameter(key);
    return key < iT || (key >= ifraction_min && key <= iODP);
}

std::string get_csv_parameter_list() {
    std::vector<std::string> names;
    for (int key = igas_constant; key <= detail::last_parameter; ++key) {
        if (!detail::is_parameter(key)) continue;
        for (const std::string& name : strsplit(std::string(parameter_table[key].names()), ' ')) {
            names.push_back(name);
            names.push_back(upper(name));
        }
    }
    std::sort(names.begin(), names.end());
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return strjoin(names, get_config_string(LIST_STRING_DELIMITER));
}

bool is_valid_phase(const std::string& name, phases& phase) {
    for (int index = 0; index <= iphase_not_imposed; ++index) {
        for (const std::string prefix : {"", "phase_", "iphase_"}) {
            if (name != prefix + phase_names[index]) continue;
            phase = static_cast<phases>(index);
            return true;
        }
    }
    return false;
}

phases get_phase_index(const std::string& name) {
    phases phase = iphase_unknown;
    if (is_valid_phase(name, phase)) return phase;
    throw ValueError(text("\"{}\" is not a phase; the phases are phase_{}", name,
                          strjoin({std::begin(phase_names), std::end(phase_names)}, ", phase_")));
}

std::string phase_lookup_string(phases phase) {
    detail::check_phase(phase);
    return phase_names[phase];
}

void split_input_pair(input_pairs pair, parameters& first, parameters& second) {
    detail::decode(pair);
    first = detail::pair_keys[pair].first;
    second = detail::pair_keys[pair].second;
}

std::string get_input_pair_short_desc(input_pairs pair) {
    detail::decode(pair);
    return detail::name_of(detail::pair_keys[pair].first) + detail::name_of(detail::pair_keys[pair].second) + "_INPUTS";
}

std::string get_input_pair_long_desc(input_pairs pair) {
    detail::decode(pair);
    const auto describe = [](parameters key) {
        const Parameter& about = parameter_table[key];
        return about.units == std::string_view("-") ? about.meaning : text("{} in {}", about.meaning, about.units);
    };
    return describe(detail::pair_keys[pair].first) + ", " + describe(detail::pair_keys[pair].second);
}

std::string get_backend_string(backends backend) {
    constexpr const char* names[] = {"",
                                     "HelmholtzEOSBackend",
                                     "HelmholtzEOSMixtureBackend",
                                     "REFPROPBackend",
                                     "REFPROPMixtureBackend",
                                     "IncompressibleBackend",
                                     "IF97Backend",
                                     "TRENDBackend",
                                     "TTSEBackend",
                                     "BicubicBackend",
                                     "SRKBackend",
                                     "PengRobinsonBackend",
                                     "VTPRBackend",
                                     "PCSAFTBackend",
                                     "SVDSBTLBackend"};
    static_assert(std::size(names) == SVDSBTL_BACKEND + 1);
    return backend >= INVALID_BACKEND && backend <= SVDSBTL_BACKEND ? names[backend] : "";
}

input_pairs get_input_pair_index(const std::string& name) {
    for (int pair = 1; pair < detail::input_pair_count; ++pair)
        if (get_input_pair_short_desc(static_cast<input_pairs>(pair)) == name) return static_cast<input_pairs>(pair);
    throw ValueError(text("\"{}\" is not an input pair. Give the full name, such as HmassP_INPUTS", name));
}

input_pairs generate_update_pair(parameters key1, double value1, parameters key2, double value2, double& out1,
                                 double& out2) noexcept {
    for (int pair = 1; pair < detail::input_pair_count; ++pair) {
        const auto [first, second] = detail::pair_keys[pair];
        const bool in_order = first == key1 && second == key2;
        if (!in_order && !(first == key2 && second == key1)) continue;
        out1 = in_order ? value1 : value2;
        out2 = in_order ? value2 : value1;
        return static_cast<input_pairs>(pair);
    }
    return INPUT_PAIR_INVALID;
}

}  // namespace CoolProp
