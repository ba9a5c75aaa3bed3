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

/// Which two inputs fix a state. Their values are passed in the order of the name, in SI units.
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

/// What fast_evaluate says of one point. With any status but 0 the point's row is NaN.
enum fast_evaluate_status : int {
    fast_evaluate_ok,                    ///< 0: the row is filled
    fast_evaluate_out_of_range,          ///< 1: the inputs fix no state in the source's range
    fast_evaluate_two_phase_disallowed,  ///< 2: (p, T) lies on the saturation line, and no phase is imposed
    fast_evaluate_unsupported_input,     ///< 3: a user's source does not take the pair; no built-in one gives this
    fast_evaluate_unsupported_output,    ///< 4: an output has no value at this state
    fast_evaluate_internal_error         ///< 5: a solver failed
};

/// CoolProp's kinds of fluid, for programs that name them.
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

/// A state as plain numbers. What is not known is _HUGE, which is +infinity.
struct SimpleState {
    double rhomolar = _HUGE;  ///< mol/m3
    double T = _HUGE;         ///< K
    double p = _HUGE;         ///< Pa
    double hmolar = _HUGE;    ///< J/mol
    double smolar = _HUGE;    ///< J/(mol K)
    double umolar = _HUGE;    ///< J/mol
    double Q = _HUGE;         ///< the vapour fraction
};

/// For AbstractState::update_with_guesses. Set any, and leave the others at _HUGE.
struct GuessesStructure {
    double T = _HUGE;             ///< K
    double p = _HUGE;             ///< Pa
    double rhomolar = _HUGE;      ///< mol/m3
    double hmolar = _HUGE;        ///< J/mol
    double smolar = _HUGE;        ///< J/(mol K)
    double rhomolar_liq = _HUGE;  ///< mol/m3, of the saturated liquid; read only if Q is an input
    double rhomolar_vap = _HUGE;  ///< the same of the vapour
    std::vector<double> x{};      ///< the mole fractions in the liquid, which one fluid does not need
    std::vector<double> y{};      ///< the same in the vapour
    /// Forgets every guess.
    void clear() noexcept { *this = {}; }
};

/// The key of a PropsSI `name` or alias, as spelled or in capitals. Throws ValueError for any other.
parameters get_parameter_index(const std::string& name);
/// The same, but false for any other name, and `key` is then left as it is.
bool is_valid_parameter(const std::string& name, parameters& key);
/// Describes a parameter.
/// @param key one of `parameters`
/// @param info "IO" (which gives "IO" for an input, and else "O"), "short" (the name), "long" or "units"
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
/// The name of the enumerator `pair`. Throws ValueError for a number that is no pair.
std::string get_input_pair_short_desc(input_pairs pair);
/// The two inputs in words, with their units: "Pressure in Pa, Temperature in K". Throws ValueError for a number that
/// is no `pair`.
std::string get_input_pair_long_desc(input_pairs pair);
/// Puts the keys of the two values of the `pair` in `first` and `second`. Throws ValueError for a number that is no
/// pair.
void split_input_pair(input_pairs pair, parameters& first, parameters& second);

/// Turns two inputs in either order into the arguments of AbstractState::update.
/// @param key1,key2 the inputs' keys
/// @param value1,value2 their values, which are only copied
/// @param out1,out2 get the values in the order of the pair's name
/// @return the pair, or INPUT_PAIR_INVALID if the keys form none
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
