// CoolProp 8's enumerations, with its values, and their names.
#pragma once
#include <string>

#include "CoolProp/Tools.h"

namespace CoolProp {

// clang-format off
/// Inputs and outputs, in SI units. get_parameter_information describes each.
enum parameters : int {
    INVALID_PARAMETER,
    // Constants of the fluid
    igas_constant, imolar_mass, iacentric_factor, irhomolar_reducing, irhomolar_critical, iT_reducing, iT_critical,
    irhomass_reducing, irhomass_critical, iP_critical, iP_reducing, iT_triple, iP_triple, iT_min, iT_max, iP_max,
    iP_min, idipole_moment,
    // The state
    iT, iP, iQ, iQmass, iTau, iDelta,
    // Per mole
    iDmolar, iHmolar, iSmolar, iCpmolar, iCp0molar, iCvmolar, iUmolar, iGmolar, iHelmholtzmolar, iHmolar_residual,
    iSmolar_residual, iGmolar_residual, iHmolar_idealgas, iSmolar_idealgas, iUmolar_idealgas,
    // Per kilogram
    iDmass, iHmass, iSmass, iCpmass, iCp0mass, iCvmass, iUmass, iGmass, iHelmholtzmass, iHmass_idealgas,
    iSmass_idealgas, iUmass_idealgas,
    // Transport, and what follows from derivatives
    iviscosity, iconductivity, isurface_tension, iPrandtl, ispeed_sound, iisothermal_compressibility,
    iisobaric_expansion_coefficient, iisentropic_expansion_coefficient, ifundamental_derivative_of_gas_dynamics,
    ialphar, idalphar_dtau_constdelta, idalphar_ddelta_consttau, ialpha0, idalpha0_dtau_constdelta,
    idalpha0_ddelta_consttau, id2alpha0_ddelta2_consttau, id3alpha0_ddelta3_consttau, iBvirial, iCvirial, idBvirial_dT,
    idCvirial_dT, iZ, iPIP,
    // More constants
    ifraction_min, ifraction_max, iT_freeze, iGWP20, iGWP100, iGWP500, iFH, iHH, iPH, iODP,
    iPhase, iundefined_parameter
};

/// The two values are passed in the order of the name.
enum input_pairs : int {
    INPUT_PAIR_INVALID,
    QT_INPUTS, QmassT_INPUTS, PQ_INPUTS, PQmass_INPUTS, QSmolar_INPUTS, QmassSmolar_INPUTS, QSmass_INPUTS,
    QmassSmass_INPUTS, HmolarQ_INPUTS, HmolarQmass_INPUTS, HmassQ_INPUTS, HmassQmass_INPUTS, DmolarQ_INPUTS,
    DmolarQmass_INPUTS, DmassQ_INPUTS, DmassQmass_INPUTS, PT_INPUTS, DmassT_INPUTS, DmolarT_INPUTS, HmolarT_INPUTS,
    HmassT_INPUTS, SmolarT_INPUTS, SmassT_INPUTS, TUmolar_INPUTS, TUmass_INPUTS, DmassP_INPUTS, DmolarP_INPUTS,
    HmassP_INPUTS, HmolarP_INPUTS, PSmass_INPUTS, PSmolar_INPUTS, PUmass_INPUTS, PUmolar_INPUTS, HmassSmass_INPUTS,
    HmolarSmolar_INPUTS, SmassUmass_INPUTS, SmolarUmolar_INPUTS, DmassHmass_INPUTS, DmolarHmolar_INPUTS,
    DmassSmass_INPUTS, DmolarSmolar_INPUTS, DmassUmass_INPUTS, DmolarUmolar_INPUTS
};

enum phases : int {
    iphase_liquid, iphase_supercritical, iphase_supercritical_gas, iphase_supercritical_liquid, iphase_critical_point,
    iphase_gas, iphase_twophase, iphase_unknown, iphase_not_imposed
};

enum fast_evaluate_status : int {
    fast_evaluate_ok, fast_evaluate_out_of_range, fast_evaluate_two_phase_disallowed, fast_evaluate_unsupported_input,
    fast_evaluate_unsupported_output, fast_evaluate_internal_error
};

enum fluid_types : int {
    FLUID_TYPE_PURE, FLUID_TYPE_PSEUDOPURE, FLUID_TYPE_REFPROP, FLUID_TYPE_INCOMPRESSIBLE_LIQUID,
    FLUID_TYPE_INCOMPRESSIBLE_SOLUTION, FLUID_TYPE_UNDEFINED
};
// clang-format on

struct SimpleState {
    double rhomolar = _HUGE, T = _HUGE, p = _HUGE;
};

/// Accepted for compatibility. No flash here needs a guess, so none is read.
struct GuessesStructure {
    double T = _HUGE, p = _HUGE, rhomolar = _HUGE, hmolar = _HUGE, smolar = _HUGE;
    double rhomolar_liq = _HUGE, rhomolar_vap = _HUGE;
    void clear() noexcept { *this = {}; }
};

/// Takes a PropsSI name or alias, as spelled or in capitals. Throws ValueError for any other.
parameters get_parameter_index(const std::string& name);
bool is_valid_parameter(const std::string& name, parameters& key);
/// @param info  "IO", "short", "long" or "units"
std::string get_parameter_information(int key, const std::string& info);
/// True for a constant of the fluid, which needs no state.
bool is_trivial_parameter(int key);
std::string get_csv_parameter_list();

/// Takes "phase_liquid", "iphase_liquid" or "liquid", and so on.
phases get_phase_index(const std::string& name);
bool is_valid_phase(const std::string& name, phases& phase);
/// The bare word: "liquid", "twophase" and so on.
std::string phase_lookup_string(phases phase);

/// Takes the enumerator's name, such as "HmassP_INPUTS".
input_pairs get_input_pair_index(const std::string& name);
std::string get_input_pair_short_desc(input_pairs pair);
void split_input_pair(input_pairs pair, parameters& first, parameters& second);

/// The pair that two keys form in either order, with the values put in its order. INPUT_PAIR_INVALID if there is none.
input_pairs generate_update_pair(parameters key1, double value1, parameters key2, double value2, double& out1,
                                 double& out2) noexcept;

}  // namespace CoolProp
