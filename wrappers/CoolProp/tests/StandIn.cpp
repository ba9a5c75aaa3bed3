// A stand-in for the compiled part of CoolProp 8, whose Python package has the headers but exports no C++ symbol. It is
// written from the declarations and from CoolProp's documented behaviour: a getter asks its hook once and remembers the
// answer until clear(), and the factory gives a registered generator the fluids and the options, but not the source.
#include "StandIn.h"

#include <CoolProp/Configuration.h>
#include <CoolProp/CoolProp.h>

#include <cstdlib>
#include <map>

std::vector<std::string> strsplit(const std::string& joined, char separator) {
    std::vector<std::string> parts(1);
    for (const char letter : joined) letter == separator ? void(parts.emplace_back()) : parts.back().push_back(letter);
    return parts;
}

std::string strjoin(const std::vector<std::string>& parts, const std::string& separator) {
    std::string joined;
    for (std::size_t k = 0; k < parts.size(); ++k) joined += (k == 0 ? "" : separator) + parts[k];
    return joined;
}

namespace CoolProp {
namespace {

std::map<backend_families, shared_ptr<AbstractStateGenerator>>& generators() {
    static std::map<backend_families, shared_ptr<AbstractStateGenerator>> all;
    return all;
}

[[noreturn]] void throw_unused() { throw NotImplementedError("The adapter should not reach this part of CoolProp."); }

}  // namespace

void register_backend(const backend_families& family, const shared_ptr<AbstractStateGenerator>& generator) {
    generators()[family] = generator;
}

AbstractState* AbstractState::factory(const std::string& backend, const std::vector<std::string>& fluid_names) {
    if (stand_in::patched) {
        extern AbstractState* svdsbtl_factory(const std::string&, const std::vector<std::string>&);
        if (backend.rfind("SVDSBTL&", 0) == 0) return svdsbtl_factory(backend, fluid_names);
    }
    if (backend.rfind("SVDSBTL", 0) != 0) throw_unused();
    const std::size_t mark = backend.find('?');
    return generators()
        .at(SVDSBTL_BACKEND_FAMILY)
        ->get_AbstractState(fluid_names, mark == std::string::npos ? "" : backend.substr(mark + 1));
}

bool get_config_bool(configuration_keys key) { return key == ALLOW_SVDSBTL_IN_PROPSSI && stand_in::allow_in_PropsSI; }
int get_config_int(configuration_keys key) { return key == SVDSBTL_SAMPLING_THREADS ? stand_in::sampling_threads : 0; }
std::string get_config_string(configuration_keys key) {
    const char* folder = std::getenv("COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY");
    return key == ALTERNATIVE_SVDTABLES_DIRECTORY && folder != nullptr ? folder : "";
}
void set_warning_string(const std::string& warning) { stand_in::warning = warning; }

/// It resets every field of the class that holds a result, so that the benchmark does not understate CoolProp's own.
bool AbstractState::clear() {
    cache.clear();
    _fugacity_coefficient.clear();
    _critical.fill(_HUGE);
    _reducing.fill(_HUGE);
    _T = _p = _Q = _rhomolar = _HUGE;
    return true;
}

#define REMEMBERED(getter, hook)            \
    double AbstractState::getter() {        \
        if (!_##getter) _##getter = hook(); \
        return _##getter;                   \
    }
REMEMBERED(molar_mass, calc_molar_mass)
REMEMBERED(gas_constant, calc_gas_constant)
REMEMBERED(tau, calc_reciprocal_reduced_temperature)
REMEMBERED(delta, calc_reduced_density)
REMEMBERED(Qmass, calc_Qmass)
REMEMBERED(hmolar, calc_hmolar)
REMEMBERED(smolar, calc_smolar)
REMEMBERED(umolar, calc_umolar)
REMEMBERED(gibbsmolar, calc_gibbsmolar)
REMEMBERED(helmholtzmolar, calc_helmholtzmolar)
REMEMBERED(cpmolar, calc_cpmolar)
REMEMBERED(cp0molar, calc_cpmolar_idealgas)
REMEMBERED(cvmolar, calc_cvmolar)
REMEMBERED(hmolar_residual, calc_hmolar_residual)
REMEMBERED(smolar_residual, calc_smolar_residual)
REMEMBERED(gibbsmolar_residual, calc_gibbsmolar_residual)
REMEMBERED(speed_sound, calc_speed_sound)
REMEMBERED(viscosity, calc_viscosity)
REMEMBERED(conductivity, calc_conductivity)
REMEMBERED(surface_tension, calc_surface_tension)

#define EXCESS(getter)                            \
    double AbstractState::getter() {              \
        if (!_##getter) calc_excess_properties(); \
        return _##getter;                         \
    }
EXCESS(hmolar_excess)
EXCESS(smolar_excess)
EXCESS(umolar_excess)
EXCESS(gibbsmolar_excess)
EXCESS(helmholtzmolar_excess)
EXCESS(volumemolar_excess)

#define FORWARDED(getter) \
    double AbstractState::getter() { return calc_##getter(); }
FORWARDED(isothermal_compressibility)
FORWARDED(isobaric_expansion_coefficient)
FORWARDED(isentropic_expansion_coefficient)
FORWARDED(compressibility_factor)
FORWARDED(Bvirial)
FORWARDED(Cvirial)
FORWARDED(dBvirial_dT)
FORWARDED(dCvirial_dT)
FORWARDED(acentric_factor)
FORWARDED(T_critical)
FORWARDED(p_critical)
FORWARDED(rhomolar_critical)
FORWARDED(rhomass_critical)
FORWARDED(T_reducing)
FORWARDED(rhomolar_reducing)
FORWARDED(Ttriple)
FORWARDED(p_triple)
FORWARDED(Tmin)
FORWARDED(Tmax)
FORWARDED(pmax)

/// Only the keys whose hooks have no getter.
double AbstractState::trivial_keyed_output(parameters key) {
    // clang-format off
    switch (key) {
        case iP_reducing: return calc_p_reducing();
        case iGWP20: return calc_GWP20();
        case iGWP100: return calc_GWP100();
        case iGWP500: return calc_GWP500();
        case iODP: return calc_ODP();
        case iFH: return calc_flame_hazard();
        case iHH: return calc_health_hazard();
        case iPH: return calc_physical_hazard();
        default: throw_unused();
    }
    // clang-format on
}

std::vector<std::string> AbstractState::fluid_names() { return calc_fluid_names(); }
double AbstractState::fugacity(std::size_t i) { return calc_fugacity(i); }
double AbstractState::fugacity_coefficient(std::size_t i) { return calc_fugacity_coefficient(i); }
std::vector<double> AbstractState::fugacity_coefficients() { return calc_fugacity_coefficients(); }
double AbstractState::chemical_potential(std::size_t i) { return calc_chemical_potential(i); }
void AbstractState::build_phase_envelope(const std::string& level) { calc_phase_envelope(level); }
double AbstractState::melting_line(int key, int given, double value) { return calc_melting_line(key, given, value); }
double AbstractState::saturation_ancillary(parameters key, int Q, parameters given, double value) {
    return calc_saturation_ancillary(key, Q, given, value);
}

// The virtual functions that the adapter overrides or never needs. The classes' tables refer to them.

AbstractState* AbstractStateGenerator::get_AbstractState(const std::vector<std::string>&, const std::string&) {
    throw_unused();
}
bool AbstractState::clear_comp_change() { throw_unused(); }
double AbstractState::calc_Qmass() { throw_unused(); }
AbstractState::PhaseMolarMasses AbstractState::calc_phase_molar_masses() { throw_unused(); }
void AbstractState::update_Qmass_pair(input_pairs, double, double) { throw_unused(); }
void AbstractState::mass_to_molar_inputs(input_pairs&, double&, double&) { throw_unused(); }
double AbstractState::calc_first_partial_deriv(parameters, parameters, parameters) { throw_unused(); }
double AbstractState::calc_second_partial_deriv(parameters, parameters, parameters, parameters, parameters) {
    throw_unused();
}

}  // namespace CoolProp
