// CoolProp's high-level interface. A fluid is "[backend::]name", such as "Water" or "IF97::Water". A mixture
// is "R454B.mix", or "R32[0.7]&R125[0.3]" in mole fractions.
#pragma once
#include <string>
#include <vector>

#include "CoolProp/Configuration.h"
#include "CoolProp/DataStructures.h"

namespace CoolProp {

/// One output at one state, in SI units. It never throws.
/// @param output a parameter's name such as "D", or a derivative: "d(H)/d(T)|P", "d(d(H)/d(T)|P)/d(P)|T" or
///     "d(P)/d(T)|sigma"
/// @param name1,name2 the names of the two inputs, in either order. One may impose a phase: "T|liquid".
/// @param value1,value2 their values in SI units, within the range of the fluid's source
/// @param fluid "Water", "IF97::Water", "R454B.mix", or "R32[0.7]&R125[0.3]" in mole fractions
/// @return the output, or +infinity on failure; get_global_param_string("errstring") then says why
double PropsSI(const std::string& output, const std::string& name1, double value1, const std::string& name2,
               double value2, const std::string& fluid);

/// A constant of the `fluid` in SI units; `output` is its name, such as "Tcrit". The two arguments may come in either
/// order. Fails as PropsSI does.
double Props1SI(const std::string& fluid, const std::string& output);

/// Several constants, as the one row of a result of PropsSImulti, whose arguments these are.
std::vector<std::vector<double>> Props1SImulti(const std::vector<std::string>& outputs, const std::string& backend,
                                               const std::vector<std::string>& fluids,
                                               const std::vector<double>& fractions);

/// Several outputs at several states, in SI units. It never throws.
/// @param outputs names, as for PropsSI
/// @param name1,name2 the names of the two inputs
/// @param values1,values2 their values in SI units; the two must be equally long
/// @param backend such as "HEOS"
/// @param fluids one name, or a mixture's components
/// @param fractions the mole fraction of each of the fluids, or none
/// @return [point][output], with +infinity in each cell that failed. It is empty if all did.
std::vector<std::vector<double>> PropsSImulti(const std::vector<std::string>& outputs, const std::string& name1,
                                              const std::vector<double>& values1, const std::string& name2,
                                              const std::vector<double>& values2, const std::string& backend,
                                              const std::vector<std::string>& fluids,
                                              const std::vector<double>& fractions);

/// The phase at the inputs, which are those of PropsSI: "liquid", "twophase" and so on. If they fix no state it is
/// "unknown: " and the reason.
std::string PhaseSI(const std::string& name1, double value1, const std::string& name2, double value2,
                    const std::string& fluid);

/// An output of a saturated phase, in SI units.
/// @param fluid as for PropsSI
/// @param output the output's name
/// @param Q 0 for the bubble line or 1 for the dew line
/// @param input the name of the given variable, such as "T" or "P"
/// @param value its value in SI units, within the range of the saturation line
/// @throws ValueError for any other Q, name or value
double saturation_ancillary(const std::string& fluid, const std::string& output, int Q, const std::string& input,
                            double value);

/// A fact about the library, as text.
/// @param key "version", "gitrevision", "fluids_list", "predefined_mixtures", "mixture_binary_pairs_list",
///     "parameter_list", "HOME", "REFPROP_version", "warnstring", or "errstring", which is this thread's last error, or
///     if it has none the process's. Reading either of the last two clears it.
/// @throws ValueError for any other key
std::string get_global_param_string(const std::string& key);
/// A fact about a fluid, as text.
/// @param fluid as for PropsSI
/// @param key "name", "aliases", "CAS", "formula", "ASHRAE34", "REFPROP_name", "pure", "BibTeX-EOS" and so on. For
///     HEOS, "JSON" is an array that holds the fluid's record, as add_fluids_as_JSON takes it.
/// @throws ValueError for an unknown fluid or key
std::string get_fluid_param_string(const std::string& fluid, const std::string& key);
/// Whether `fluid`, written as for PropsSI, can be loaded.
bool is_valid_fluid_string(const std::string& fluid);

/// Makes `message` the "errstring" of get_global_param_string.
void set_error_string(const std::string& message);
/// Makes `message` the "warnstring" of get_global_param_string.
void set_warning_string(const std::string& message);
/// The level is remembered, but the library never prints. With C linkage this and its setter are the very functions of
/// CoolPropLib.h, so that a call is not ambiguous in a program that includes both headers.
extern "C" int get_debug_level();
/// Remembers `level`, which may be any number.
extern "C" void set_debug_level(int level);

/// Adds fluids to the library of this process: all of them, or none.
/// @param backend must be "HEOS"
/// @param json one record in CoolProp's format or an array of them, in UTF-8 or UTF-16, of up to 64 MiB
/// @return true
/// @throws ValueError naming the field, for a faulty record; and for a fluid that exists, unless OVERWRITE_FLUIDS is
///     set
bool add_fluids_as_JSON(const std::string& backend, const std::string& json);

// The parameters of mixtures. A change holds for the whole process, and for the states that are made afterwards. A call
// that is given several records adds all, or with a ValueError none. Web/guides/mixtures.md has their layouts.

/// One field of a binary pair in the library, as text.
/// @param CAS1,CAS2 CAS numbers or names, in either order. Each beta is that of the order given.
/// @param key "name1", "name2", "BibTeX", "type", "F" or "function"; and "betaT", "gammaT", "betaV" and "gammaV", or
///     for the type "Lemmon-xi-zeta", "xi" and "zeta"
/// @throws ValueError for a pair or a key that is not there
std::string get_mixture_binary_pair_data(const std::string& CAS1, const std::string& CAS2, const std::string& key);
/// Changes one of those numbers to `value`, for the mixtures that are made afterwards. It must be finite, and for a
/// beta or a gamma positive.
void set_mixture_binary_pair_data(const std::string& CAS1, const std::string& CAS2, const std::string& key,
                                  double value);
/// Adds a pair whose parameters are a rough estimate.
/// @param fluid1,fluid2 CAS numbers or names
/// @param rule "linear" or "Lorentz-Berthelot"
/// @throws ValueError for an unknown fluid or rule; and for a pair that exists, unless OVERWRITE_BINARY_INTERACTION is
///     set
void apply_simple_mixing_rule(const std::string& fluid1, const std::string& fluid2, const std::string& rule);
/// Adds the pairs in `json`: all of them, or with a ValueError none. Replaces one that exists only if
/// OVERWRITE_BINARY_INTERACTION is set.
void set_interaction_parameters(const std::string& json);
/// Adds the `functions`, given as JSON or as the text of REFPROP's HMX.BNC: all of them, or with a ValueError none.
/// Replaces one that exists only if OVERWRITE_DEPARTURE_FUNCTION is set.
void set_departure_functions(const std::string& functions);
/// Adds the named mixtures in `json`: all of them, or with a ValueError none. A name that exists keeps its mixture.
void set_predefined_mixtures(const std::string& json);

/// Chooses the zero of h and s. It holds for states made afterwards, with every backend over the fluid's source, and
/// for the mixtures that hold the fluid.
/// @param fluid one fluid, as for PropsSI
/// @param reference_state "IIR", "ASHRAE", "NBP", or "DEF" or "RESET" for the source's own
/// @throws ValueError for a mixture, another name, or a reference outside the fluid's published range
void set_reference_stateS(const std::string& fluid, const std::string& reference_state);
/// The same, by giving one state its enthalpy and entropy.
/// @param fluid one fluid, as for PropsSI
/// @param T in K
/// @param rhomolar in mol/m3
/// @param hmolar0 the enthalpy there in J/mol
/// @param smolar0 the entropy there in J/(mol K)
/// @throws ValueError if T and rhomolar fix no state, or a value is not finite
void set_reference_stateD(const std::string& fluid, double T, double rhomolar, double hmolar0, double smolar0);

/// Splits the `fluid_string` "IF97::Water" into the `backend` and the `fluid`. The backend is "?" if there is none.
void extract_backend(const std::string& fluid_string, std::string& backend, std::string& fluid);
/// Splits "A[0.3]&B[0.7]" into "A&B" and the fractions, which are left alone if there are none.
std::string extract_fractions(const std::string& fluid_string, std::vector<double>& fractions);

}  // namespace CoolProp
