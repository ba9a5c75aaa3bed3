// CoolProp's high-level interface. A fluid is "[backend::]name", such as "Water" or "IF97::Water". A mixture
// is "R454B.mix", or "R32[0.7]&R125[0.3]" in mole fractions.
#pragma once
#include <string>
#include <vector>

#include "CoolProp/Configuration.h"
#include "CoolProp/DataStructures.h"

namespace CoolProp {

/// One output at one state. It never throws: a failure gives +infinity, and get_global_param_string("errstring") says
/// why. An output may be a derivative: "d(H)/d(T)|P", "d(d(H)/d(T)|P)/d(P)|T" or "d(P)/d(T)|sigma". One input's name
/// may impose a phase: "T|liquid".
double PropsSI(const std::string& output, const std::string& name1, double value1, const std::string& name2,
               double value2, const std::string& fluid);

/// A constant of the fluid. The two arguments may come in either order. Fails as PropsSI does.
double Props1SI(const std::string& fluid, const std::string& output);

/// Several constants, as the one row of a result of PropsSImulti.
std::vector<std::vector<double>> Props1SImulti(const std::vector<std::string>& outputs, const std::string& backend,
                                               const std::vector<std::string>& fluids,
                                               const std::vector<double>& fractions);

/// The result is [point][output], with +infinity in each cell that failed. It is empty if all did.
/// @param fractions  the mole fraction of each of the fluids, or none
std::vector<std::vector<double>> PropsSImulti(const std::vector<std::string>& outputs, const std::string& name1,
                                              const std::vector<double>& values1, const std::string& name2,
                                              const std::vector<double>& values2, const std::string& backend,
                                              const std::vector<std::string>& fluids,
                                              const std::vector<double>& fractions);

/// "liquid", "twophase" and so on; "unknown: " and the reason if the inputs fix no state.
std::string PhaseSI(const std::string& name1, double value1, const std::string& name2, double value2,
                    const std::string& fluid);

/// See AbstractState::saturation_ancillary.
double saturation_ancillary(const std::string& fluid, const std::string& output, int Q, const std::string& input,
                            double value);

/// "version", "gitrevision", "fluids_list", "predefined_mixtures", "mixture_binary_pairs_list", "parameter_list",
/// "HOME", "REFPROP_version", "warnstring", or "errstring", which is this thread's last error, or if it has none the
/// process's. Reading either of the last two clears it.
std::string get_global_param_string(const std::string& key);
/// "name", "aliases", "CAS", "formula", "ASHRAE34", "REFPROP_name", "pure", "BibTeX-EOS" and so on. For HEOS, "JSON" is
/// an array that holds the fluid's record, as add_fluids_as_JSON takes it.
std::string get_fluid_param_string(const std::string& fluid, const std::string& key);
bool is_valid_fluid_string(const std::string& fluid);

void set_error_string(const std::string& message);
void set_warning_string(const std::string& message);
/// The level is remembered, but the library never prints. With C linkage these are the very functions of CoolPropLib.h,
/// so that a call is not ambiguous in a program that includes both headers.
extern "C" int get_debug_level();
extern "C" void set_debug_level(int level);

/// Adds one fluid, or an array of them, in CoolProp's format. `backend` must be "HEOS".
bool add_fluids_as_JSON(const std::string& backend, const std::string& json);

// The parameters of mixtures. A change holds for the whole process, and for the states that are made afterwards. A call
// that is given several records adds all, or with a ValueError none. Web/guides/mixtures.md has their layouts.

/// The fluids are CAS numbers or names, in either order. Each beta is that of the order given.
/// @param key  "name1", "name2", "BibTeX", "type", "F" or "function"; and "betaT", "gammaT", "betaV" and "gammaV", or
///             for the type "Lemmon-xi-zeta", "xi" and "zeta"
std::string get_mixture_binary_pair_data(const std::string& CAS1, const std::string& CAS2, const std::string& key);
/// Changes one of those numbers.
void set_mixture_binary_pair_data(const std::string& CAS1, const std::string& CAS2, const std::string& key,
                                  double value);
/// Adds a pair whose parameters are a rough estimate, by the rule "linear" or "Lorentz-Berthelot".
void apply_simple_mixing_rule(const std::string& fluid1, const std::string& fluid2, const std::string& rule);
/// Adds pairs. This and the last replace one that exists only if OVERWRITE_BINARY_INTERACTION is set.
void set_interaction_parameters(const std::string& json);
/// Takes JSON, or the text of REFPROP's HMX.BNC. Replaces a function only if OVERWRITE_DEPARTURE_FUNCTION is set.
void set_departure_functions(const std::string& functions);
/// A name that exists keeps its mixture.
void set_predefined_mixtures(const std::string& json);

/// "IIR", "ASHRAE", "NBP", or "DEF" or "RESET" for the source's own. It holds for states made afterwards, with every
/// backend over the fluid's source, and for the mixtures that hold the fluid.
void set_reference_stateS(const std::string& fluid, const std::string& reference_state);
/// Gives the state at (T, rhomolar) this molar enthalpy and entropy.
void set_reference_stateD(const std::string& fluid, double T, double rhomolar, double hmolar0, double smolar0);

/// Splits "backend::fluid". The backend is "?" if there is none.
void extract_backend(const std::string& fluid_string, std::string& backend, std::string& fluid);
/// Splits "A[0.3]&B[0.7]" into "A&B" and the fractions, which are left alone if there are none.
std::string extract_fractions(const std::string& fluid_string, std::vector<double>& fractions);

}  // namespace CoolProp
