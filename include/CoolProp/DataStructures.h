// CoolProp 8's enumerations, with its values, and their names.
#pragma once
#include <string>
#include <vector>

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
    iPhase, iundefined_parameter,
    // Outputs that CoolProp lacks. They follow its last value, so that its numbers stay what they are.
    ispeed_sound_equilibrium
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

/// Supercritical is above both Tc and pc; supercritical_gas above Tc only; supercritical_liquid above pc only.
enum phases : int {
    iphase_liquid, iphase_supercritical, iphase_supercritical_gas, iphase_supercritical_liquid, iphase_critical_point,
    iphase_gas, iphase_twophase, iphase_unknown, iphase_not_imposed
};

/// What fast_evaluate says of one point: it is filled; its inputs fix no state in the range; it is a saturated (p, T);
/// a user's source does not take the pair (no built-in one gives this); an output has no value there; a solver failed.
enum fast_evaluate_status : int {
    fast_evaluate_ok, fast_evaluate_out_of_range, fast_evaluate_two_phase_disallowed, fast_evaluate_unsupported_input,
    fast_evaluate_unsupported_output, fast_evaluate_internal_error
};

enum fluid_types : int {
    FLUID_TYPE_PURE, FLUID_TYPE_PSEUDOPURE, FLUID_TYPE_REFPROP, FLUID_TYPE_INCOMPRESSIBLE_LIQUID,
    FLUID_TYPE_INCOMPRESSIBLE_SOLUTION, FLUID_TYPE_UNDEFINED
};

/// For get_backend_string. Several name backends of CoolProp that have no counterpart here.
enum backends : int {
    INVALID_BACKEND, HEOS_BACKEND_PURE, HEOS_BACKEND_MIX, REFPROP_BACKEND_PURE, REFPROP_BACKEND_MIX, INCOMP_BACKEND,
    IF97_BACKEND, TREND_BACKEND, TTSE_BACKEND, BICUBIC_BACKEND, SRK_BACKEND, PR_BACKEND, VTPR_BACKEND, PCSAFT_BACKEND,
    SVDSBTL_BACKEND
};
// clang-format on

/// What is not known is _HUGE.
struct SimpleState {
    double rhomolar = _HUGE;  ///< mol/m3
    double T = _HUGE;         ///< K
    double p = _HUGE;         ///< Pa
    double hmolar = _HUGE;    ///< J/mol
    double smolar = _HUGE;    ///< J/(mol K)
    double umolar = _HUGE;    ///< J/mol
    double Q = _HUGE;         ///< the vapour fraction
};

/// For AbstractState::update_with_guesses, in the units of SimpleState. Set any, and leave the others at _HUGE.
struct GuessesStructure {
    double T = _HUGE, p = _HUGE, rhomolar = _HUGE, hmolar = _HUGE, smolar = _HUGE;
    double rhomolar_liq = _HUGE, rhomolar_vap = _HUGE;  ///< of the saturated phases; read only if Q is an input
    std::vector<double> x{}, y{};  ///< the mole fractions in the liquid and the vapour, which one fluid does not need
    void clear() noexcept { *this = {}; }
};

/// Takes a PropsSI name or alias, as spelled or in capitals. Throws ValueError for any other.
parameters get_parameter_index(const std::string& name);
/// The same, but false for any other name, and `key` is then left as it is.
bool is_valid_parameter(const std::string& name, parameters& key);
/// @param info  "IO" (which gives "IO" for an input, and else "O"), "short" (the name), "long" or "units"
/// @throws ValueError for any other, or a `key` that is no parameter
std::string get_parameter_information(int key, const std::string& info);
/// True for a constant of the fluid, which needs no state. Throws ValueError for a `key` that is no parameter.
bool is_trivial_parameter(int key);
/// Every name and alias, sorted, with LIST_STRING_DELIMITER between them.
std::string get_csv_parameter_list();

/// Takes "phase_liquid", "iphase_liquid" or "liquid", and so on. Throws ValueError for any other.
phases get_phase_index(const std::string& name);
/// The same, but false for any other name, and `phase` is then left as it is.
bool is_valid_phase(const std::string& name, phases& phase);
/// The bare word: "liquid", "twophase" and so on. Throws ValueError for a number that is no phase.
std::string phase_lookup_string(phases phase);

/// Takes the enumerator's name, such as "HmassP_INPUTS". Throws ValueError for any other.
input_pairs get_input_pair_index(const std::string& name);
/// The enumerator's name. This and the next two throw ValueError for a number that is no pair.
std::string get_input_pair_short_desc(input_pairs pair);
/// The two inputs in words, with their units: "Pressure in Pa, Temperature in K".
std::string get_input_pair_long_desc(input_pairs pair);
/// The keys of the pair's two values, in order.
void split_input_pair(input_pairs pair, parameters& first, parameters& second);

/// The pair that two keys form in either order, with the values put in its order. INPUT_PAIR_INVALID if there is none.
input_pairs generate_update_pair(parameters key1, double value1, parameters key2, double value2, double& out1,
                                 double& out2) noexcept;

/// The same for any number type, such as long double or a dual number.
template <class Number>
input_pairs generate_update_pair(parameters key1, Number value1, parameters key2, Number value2, Number& out1,
                                 Number& out2) {
    double first = 0, second = 0;
    const input_pairs pair = generate_update_pair(key1, 1.0, key2, 2.0, first, second);
    if (pair == INPUT_PAIR_INVALID) return pair;
    out1 = first < second ? value1 : value2;
    out2 = first < second ? value2 : value1;
    return pair;
}

/// What backend_name() gives for a state of that backend; empty for INVALID_BACKEND or a number that is none.
std::string get_backend_string(backends backend);

}  // namespace CoolProp
