/** @file
 * The C interface: CoolProp's, for fluids and mixtures, and a batch call. C99 or C++. SI units.
 *
 * Any function may be called from any thread. None throws, prints or exits, and each refuses a null pointer or a buffer
 * that is too short. Every buffer length counts the closing NUL. */
#pragma once

#ifndef __cplusplus
#include <stdbool.h>
#endif

/* A program written for CoolProp may have defined these already. */
#ifndef EXPORT_CODE
#define EXPORT_CODE
#endif
#ifndef CONVENTION
#define CONVENTION
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Calls without a handle. The reason for a failure is get_global_param_string("errstring"), which reading clears.
 * That is the thread's own last error, or if it has none the process's. */

/** One output at one state.
 *  @param output a parameter's name such as "D", or a derivative such as "d(H)/d(T)|P"
 *  @param name1,name2 the names of the two inputs, in either order. One may impose a phase: "T|liquid".
 *  @param value1,value2 their values in SI units, within the range of the fluid's source
 *  @param fluid "Water", "IF97::Water", "R454B.mix", or "R32[0.7]&R125[0.3]" in mole fractions
 *  @return the output in SI units, or +infinity on failure */
EXPORT_CODE double CONVENTION PropsSI(const char* output, const char* name1, double value1, const char* name2,
                                      double value2, const char* fluid);
/** The constant `output` of the `fluid`, such as "Tcrit", in SI units; +infinity on failure. */
EXPORT_CODE double CONVENTION Props1SI(const char* fluid, const char* output);

/** PropsSI for Fortran 77, which passes numbers by reference. Each string must end in a NUL. */
EXPORT_CODE void CONVENTION propssi_(const char* output, const char* name1, const double* value1, const char* name2,
                                     const double* value2, const char* fluid, double* result);

/** PropsSI in the units of CoolProp 4: kPa, kJ and kW for pressures, h, s, u, g, heat capacities and the
 *  conductivity. An input's name is one letter. */
EXPORT_CODE double CONVENTION Props(const char* output, char name1, double value1, char name2, double value2,
                                    const char* fluid);
/** Props with strings for the inputs' names, of which it reads only the first letter. */
EXPORT_CODE double CONVENTION PropsS(const char* output, const char* name1, double value1, const char* name2,
                                     double value2, const char* fluid);
/** Props1SI in the units of Props. */
EXPORT_CODE double CONVENTION Props1(const char* fluid, const char* output);

/** Degrees Fahrenheit to kelvin. */
EXPORT_CODE double CONVENTION F2K(double fahrenheit);
/** Kelvin to degrees Fahrenheit. */
EXPORT_CODE double CONVENTION K2F(double kelvin);

/** An output of a saturated phase.
 *  @param fluid,output as for PropsSI
 *  @param Q 0 for the bubble line or 1 for the dew line
 *  @param input,value the name of the given variable, such as "T", and its value in SI units
 *  @return the output in SI units, or +infinity on failure */
EXPORT_CODE double CONVENTION saturation_ancillary(const char* fluid, const char* output, int Q, const char* input,
                                                   double value);

/** Several constants.
 *  @param outputs,backend,fluids,fractions,fraction_count as for PropsSImulti
 *  @param result gets the constants in SI units
 *  @param size goes in as the room in `result`, and comes back as the number written, or as 0 on failure */
EXPORT_CODE void CONVENTION Props1SImulti(const char* outputs, const char* backend, const char* fluids,
                                          const double* fractions, long fraction_count, double* result, long* size);

/** Several outputs at several states.
 *  @param outputs names, as a list with commas
 *  @param name1,name2 the names of the two inputs
 *  @param values1,values2 their values in SI units
 *  @param size1,size2 the number of each, which must be equal
 *  @param backend such as "HEOS"
 *  @param fluids one name, or a mixture's components as a list with commas
 *  @param fractions,fraction_count the mole fraction of each of the fluids, and their number, which may be 0
 *  @param result gets output o of point k at k * dim2 + o, in SI units; +infinity if it alone failed
 *  @param dim1,dim2 go in as the number of points and of outputs that `result` has room for, and come back as the
 *      numbers written, or as 0 on failure */
EXPORT_CODE void CONVENTION PropsSImulti(const char* outputs, const char* name1, const double* values1, long size1,
                                         const char* name2, const double* values2, long size2, const char* backend,
                                         const char* fluids, const double* fractions, long fraction_count,
                                         double* result, long* dim1, long* dim2);

/** Writes the phase at the inputs of PropsSI into `phase`, which has `length` bytes. Gives 1, or 0 on failure. For
 *  inputs that fix no state it gives 1, with "unknown: " and as much of the reason as fits; "errstring" has all of
 *  it. */
EXPORT_CODE long CONVENTION PhaseSI(const char* name1, double value1, const char* name2, double value2,
                                    const char* fluid, char* phase, int length);
/** Writes a fact about the library into `value`, which has `length` bytes. `key` is "version", "fluids_list",
 *  "errstring" and so on, as in C++. Gives 1, or 0 on failure. */
EXPORT_CODE long CONVENTION get_global_param_string(const char* key, char* value, int length);
/** The same for a fact about a `fluid`. `key` is "CAS", "aliases", "BibTeX-EOS" and so on. */
EXPORT_CODE long CONVENTION get_fluid_param_string(const char* fluid, const char* key, char* value, int length);
/** Describes the `parameter` of this name. On entry `text`, which has `length` bytes, holds what is wanted: "IO",
 *  "short", "long" or "units". Gives 1, or 0 on failure. */
EXPORT_CODE long CONVENTION get_parameter_information_string(const char* parameter, char* text, int length);

/** The length of get_fluid_param_string's result, without the NUL; -1 on failure. */
EXPORT_CODE long CONVENTION get_fluid_param_string_len(const char* fluid, const char* key);
/** 1 if the string names a fluid that can be loaded, and else 0. */
EXPORT_CODE int CONVENTION C_is_valid_fluid_string(const char* fluid);
/** Splits "backend::fluid"; the backend is "?" if there is none. Gives 0, or -1 on failure, as for a short buffer. */
EXPORT_CODE int CONVENTION C_extract_backend(const char* fluid_string, char* backend, long backend_length, char* fluid,
                                             long fluid_length);

/** The level that was last set. */
EXPORT_CODE int CONVENTION get_debug_level(void);
/** The `level` is remembered, but the library never prints. */
EXPORT_CODE void CONVENTION set_debug_level(int level);
/** From now on the program's stdout is appended to this file. Gives 1, or 0 on failure. */
EXPORT_CODE long CONVENTION redirect_stdout(const char* file);

/** The key of a parameter's `name`, such as "Hmass"; -1 if there is none. */
EXPORT_CODE long CONVENTION get_param_index(const char* name);
/** The number of a pair's `name`, such as "HmassP_INPUTS"; -1 if there is none. */
EXPORT_CODE long CONVENTION get_input_pair_index(const char* name);

/** Chooses the zero of h and s for states of the `fluid` that are made afterwards. `state` is "IIR", "ASHRAE", "NBP"
 *  or "DEF". Gives 1, or 0 on failure. */
EXPORT_CODE int CONVENTION set_reference_stateS(const char* fluid, const char* state);
/** The same, by giving one state its enthalpy and entropy.
 *  @param fluid one fluid, as for PropsSI
 *  @param T in K
 *  @param rhomolar in mol/m3
 *  @param hmolar0 the enthalpy there in J/mol
 *  @param smolar0 the entropy there in J/(mol K)
 *  @return 1, or 0 on failure */
EXPORT_CODE int CONVENTION set_reference_stateD(const char* fluid, double T, double rhomolar, double hmolar0,
                                                double smolar0);

/** Sets the configuration `key` of this name, such as "ALTERNATIVE_SVDTABLES_DIRECTORY". An unknown key, another
 *  type or a `value` out of range changes nothing, and sets "errstring". */
EXPORT_CODE void CONVENTION set_config_string(const char* key, const char* value);
/** The same for a real `value`, which must be 0 or more. */
EXPORT_CODE void CONVENTION set_config_double(const char* key, double value);
/** The same for an integer: threads run from 0 to 1024, and grid nodes from 2 to 100,000. */
EXPORT_CODE void CONVENTION set_config_int(const char* key, int value);
/** The same for a switch. */
EXPORT_CODE void CONVENTION set_config_bool(const char* key, bool value);

/* Calls that end with an error code and a buffer of `length` bytes for its message:
 *
 *   0  success
 *   1  failure, with the message written
 *   2  failure, and the message did not fit; it is in "errstring"
 *   3  a failure outside the library, such as a lack of memory
 *
 * A failed call gives +infinity, or -1 for an integer. Calls on one handle take turns, so give each thread its own.
 * `handle` is always one that AbstractState_factory gave; any other, or one that was freed, is a failure. */

/** Makes a state.
 *  @param backend "HEOS", "IF97", "REFPROP", or a table over one of them, such as "SVDSBTL&HEOS". Options may follow
 *      a "?".
 *  @param fluids a fluid's name, or a mixture such as "R454B.mix" or "R32&R125"
 *  @return its handle, or -1. Handles count up from 0 and are never reused. */
EXPORT_CODE long CONVENTION AbstractState_factory(const char* backend, const char* fluids, long* errcode, char* message,
                                                  long length);
/** Frees the state. Its handle is then refused. */
EXPORT_CODE void CONVENTION AbstractState_free(long handle, long* errcode, char* message, long length);

/** Sets the state. It fails, with the value and the limit in the message, if the inputs fix none.
 *  @param pair from get_input_pair_index
 *  @param value1,value2 in the order of the pair's name, in SI units; a vapour fraction runs from 0 to 1 */
EXPORT_CODE void CONVENTION AbstractState_update(long handle, long pair, double value1, double value2, long* errcode,
                                                 char* message, long length);
/** Makes later updates ignore the dome, and so reach metastable states. `phase` is a name such as "phase_gas". */
EXPORT_CODE void CONVENTION AbstractState_specify_phase(long handle, const char* phase, long* errcode, char* message,
                                                        long length);
/** Lets later updates find the stable phase again. */
EXPORT_CODE void CONVENTION AbstractState_unspecify_phase(long handle, long* errcode, char* message, long length);
/** Sets a mixture's composition.
 *  @param fractions mole fractions from 0 to 1, which must sum to 1 within 1e-5
 *  @param count the number of components */
EXPORT_CODE void CONVENTION AbstractState_set_fractions(long handle, const double* fractions, long count, long* errcode,
                                                        char* message, long length);

/** Writes the fluid's name into `fluids`, or a mixture's names with LIST_STRING_DELIMITER between them. `length` is
 *  the size of both buffers. */
EXPORT_CODE void CONVENTION AbstractState_fluid_names(long handle, char* fluids, long* errcode, char* message,
                                                      long length);
/** Writes the name of the state's class into `backend`. `length` is the size of both buffers. */
EXPORT_CODE void CONVENTION AbstractState_backend_name(long handle, char* backend, long* errcode, char* message,
                                                       long length);
/** Writes a fact about the fluid into `value`, which has `value_length` bytes. `key` is as for
 *  get_fluid_param_string. */
EXPORT_CODE void CONVENTION AbstractState_fluid_param_string(long handle, const char* key, char* value,
                                                             long value_length, long* errcode, char* message,
                                                             long length);

/** How many of the state's updates and batch points the source has answered, and not its tables alone. */
EXPORT_CODE long long CONVENTION AbstractState_source_lookups(long handle, long* errcode, char* message, long length);

/** The phase, as a value of the C++ enum `phases`: 0 liquid, 1 supercritical, 2 supercritical gas, 3 supercritical
 *  liquid, 4 the critical point, 5 gas, 6 two phases, 7 unknown. */
EXPORT_CODE int CONVENTION AbstractState_phase(long handle, long* errcode, char* message, long length);
/** 1 if the state lies outside the range for which its equation is published, 0 if inside, and -1 on an error. */
EXPORT_CODE int CONVENTION AbstractState_is_extrapolated(long handle, long* errcode, char* message, long length);
/** An output in SI units. `key` is from get_param_index. It fails if there is no state, or the output has no value
 *  there. */
EXPORT_CODE double CONVENTION AbstractState_keyed_output(long handle, long key, long* errcode, char* message,
                                                         long length);
/** The output `key` of the liquid in a two-phase state. It fails in a single phase. */
EXPORT_CODE double CONVENTION AbstractState_saturated_liquid_keyed_output(long handle, long key, long* errcode,
                                                                          char* message, long length);
/** The same for the vapour. */
EXPORT_CODE double CONVENTION AbstractState_saturated_vapor_keyed_output(long handle, long key, long* errcode,
                                                                         char* message, long length);
/** The same for the phase `side`, which is "liquid" or "gas". */
EXPORT_CODE double CONVENTION AbstractState_keyed_output_satState(long handle, const char* side, long key,
                                                                  long* errcode, char* message, long length);

/** The derivative of `of` with respect to `wrt` along the line of the state's Q. In every derivative the variables
 *  are keys from get_param_index, and the unit is the SI unit of `of` over those of the `wrt`s. */
EXPORT_CODE double CONVENTION AbstractState_first_saturation_deriv(long handle, long of, long wrt, long* errcode,
                                                                   char* message, long length);
/** The derivative of `of` with respect to `wrt` at `constant`, in a single phase. */
EXPORT_CODE double CONVENTION AbstractState_first_partial_deriv(long handle, long of, long wrt, long constant,
                                                                long* errcode, char* message, long length);
/** The same of two phases that stay in equilibrium. It fails in a single phase. */
EXPORT_CODE double CONVENTION AbstractState_first_two_phase_deriv(long handle, long of, long wrt, long constant,
                                                                  long* errcode, char* message, long length);
/** first_partial_deriv in a single phase, and first_two_phase_deriv for 0 <= Q <= 1. */
EXPORT_CODE double CONVENTION AbstractState_first_equilibrium_deriv(long handle, long of, long wrt, long constant,
                                                                    long* errcode, char* message, long length);
/** A two-phase derivative of a density that is a cubic in h, from the liquid to the vapour fraction `x_end`. That is
 *  above 0, at most 1, and not below the state's Q. The keys are (D, H, P), (D, P, H), or (D, D, D) for that
 *  density. */
EXPORT_CODE double CONVENTION AbstractState_first_two_phase_deriv_splined(long handle, long of, long wrt, long constant,
                                                                          double x_end, long* errcode, char* message,
                                                                          long length);
/** The derivative of first_partial_deriv(`of`, `wrt1`, `constant1`) with respect to `wrt2` at `constant2`, in a
 *  single phase. */
EXPORT_CODE double CONVENTION AbstractState_second_partial_deriv(long handle, long of, long wrt1, long constant1,
                                                                 long wrt2, long constant2, long* errcode,
                                                                 char* message, long length);
/** The same of two phases that stay in equilibrium. */
EXPORT_CODE double CONVENTION AbstractState_second_two_phase_deriv(long handle, long of, long wrt1, long constant1,
                                                                   long wrt2, long constant2, long* errcode,
                                                                   char* message, long length);

/** An update at each of several points. As in CoolProp, a point that fails is left unwritten and is not an error.
 *  @param pair from get_input_pair_index
 *  @param values1,values2 the inputs of each point, in SI units
 *  @param count the number of points, 0 or more
 *  @param output a key from get_param_index
 *  @param out gets that output at each point, in SI units */
EXPORT_CODE void CONVENTION AbstractState_update_and_1_out(long handle, long pair, const double* values1,
                                                           const double* values2, long count, long output, double* out,
                                                           long* errcode, char* message, long length);
/** The same with five keys in `outputs`, whose values go to `out1` to `out5`. */
EXPORT_CODE void CONVENTION AbstractState_update_and_5_out(long handle, long pair, const double* values1,
                                                           const double* values2, long count, const long* outputs,
                                                           double* out1, double* out2, double* out3, double* out4,
                                                           double* out5, long* errcode, char* message, long length);
/** The same for `T` in K, `p` in Pa, `rhomolar` in mol/m3, `hmolar` in J/mol and `smolar` in J/(mol K). */
EXPORT_CODE void CONVENTION AbstractState_update_and_common_out(long handle, long pair, const double* values1,
                                                                const double* values2, long count, double* T, double* p,
                                                                double* rhomolar, double* hmolar, double* smolar,
                                                                long* errcode, char* message, long length);

/** The batch call, which leaves the state as it is. A point that fails gets a row of NaN, and the rest go on.
 *  @param pair from get_input_pair_index
 *  @param values1,values2 the inputs of each point, in SI units
 *  @param count the number of points, 0 or more
 *  @param outputs,output_count keys from get_param_index, and their number
 *  @param out gets output o of point k at k * output_count + o, in SI units
 *  @param out_size its number of elements, at least count * output_count
 *  @param status gets for each point: 0 filled, 1 out of range, 2 (p, T) on the saturation line, 4 an output has no
 *      value at this state, 5 a solver failed
 *  @param status_size its number of elements, at least count
 *  @param phase a name such as "phase_gas", or "" to impose none */
EXPORT_CODE void CONVENTION AbstractState_fast_evaluate(long handle, long pair, const double* values1,
                                                        const double* values2, long count, const long* outputs,
                                                        long output_count, double* out, long out_size, int* status,
                                                        long status_size, const char* phase, long* errcode,
                                                        char* message, long length);
/** The same with first derivatives. `outputs` holds four numbers for each output: {of, 0, 0, 0} for a parameter,
 *  {of, wrt, constant, 0} for first_partial_deriv, and {of, wrt, constant, 1} for first_equilibrium_deriv. */
EXPORT_CODE void CONVENTION AbstractState_fast_evaluate_derivs(long handle, long pair, const double* values1,
                                                               const double* values2, long count, const long* outputs,
                                                               long output_count, double* out, long out_size,
                                                               int* status, long status_size, const char* phase,
                                                               long* errcode, char* message, long length);

/* Mixtures. Each of these also takes a state of one fluid, but for the two about a binary interaction. */

/** Sets the composition by mass. The `count` `fractions` are 0 or more, and are divided by their sum. */
EXPORT_CODE void CONVENTION AbstractState_set_mass_fractions(long handle, const double* fractions, long count,
                                                             long* errcode, char* message, long length);
/** The composition by mole. `fractions` has room for `room` values, and `count` gets the number of components, even
 *  if they do not fit. */
EXPORT_CODE void CONVENTION AbstractState_get_mole_fractions(long handle, double* fractions, long room, long* count,
                                                             long* errcode, char* message, long length);
/** The same by mass. */
EXPORT_CODE void CONVENTION AbstractState_get_mass_fractions(long handle, double* fractions, long room, long* count,
                                                             long* errcode, char* message, long length);
/** The mole fractions in one phase of a two-phase state. `side` is "liquid" or "gas". */
EXPORT_CODE void CONVENTION AbstractState_get_mole_fractions_satState(long handle, const char* side, double* fractions,
                                                                      long room, long* count, long* errcode,
                                                                      char* message, long length);
/** The fugacity in Pa of a `component`, counted from 0. */
EXPORT_CODE double CONVENTION AbstractState_get_fugacity(long handle, long component, long* errcode, char* message,
                                                         long length);
/** The fugacity of a `component` over its partial pressure. It fails for a mixture with 0 < Q < 1. */
EXPORT_CODE double CONVENTION AbstractState_get_fugacity_coefficient(long handle, long component, long* errcode,
                                                                     char* message, long length);
/** The chemical potential of a `component`, in J/mol. */
EXPORT_CODE double CONVENTION AbstractState_get_chemical_potential(long handle, long component, long* errcode,
                                                                   char* message, long length);
/** Sets a parameter of a pair of components, for this state alone.
 *  @param i,j two different components, counted from 0
 *  @param key "betaT", "gammaT", "betaV", "gammaV" or "Fij"
 *  @param value dimensionless and finite, and for a beta or a gamma positive */
EXPORT_CODE void CONVENTION AbstractState_set_binary_interaction_double(long handle, long i, long j, const char* key,
                                                                        double value, long* errcode, char* message,
                                                                        long length);
/** The parameter `key` of components `i` and `j`. */
EXPORT_CODE double CONVENTION AbstractState_get_binary_interaction_double(long handle, long i, long j, const char* key,
                                                                          long* errcode, char* message, long length);
/** Traces the dew and the bubble line. `level` is "none" for fewer points than usual, "veryfine" for more, or "". */
EXPORT_CODE void CONVENTION AbstractState_build_phase_envelope(long handle, const char* level, long* errcode,
                                                               char* message, long length);
/** The number of the envelope's points; 0 until it is built. */
EXPORT_CODE long CONVENTION AbstractState_phase_envelope_size(long handle, long* errcode, char* message, long length);
/** The points of the envelope, which runs up the dew line and down the bubble line. Too little room is an error.
 *  @param points the room in each array. That in x and y is this times the number of components.
 *  @param T,p in K and Pa
 *  @param rhomolar_vap,rhomolar_liq in mol/m3: the bulk phase's, and that of the phase that begins to form
 *  @param x,y the mole fractions in the phase that begins to form and in the bulk phase, with component i of point k
 *      at k * components + i */
EXPORT_CODE void CONVENTION AbstractState_get_phase_envelope_data(long handle, long points, double* T, double* p,
                                                                  double* rhomolar_vap, double* rhomolar_liq, double* x,
                                                                  double* y, long* errcode, char* message, long length);
/** Every solution of the critical conditions.
 *  @param points the room in each array. Places that are not needed get a temperature of 0.
 *  @param T,p,rhomolar in K, Pa and mol/m3
 *  @param stable 1 or 0 */
EXPORT_CODE void CONVENTION AbstractState_all_critical_points(long handle, long points, double* T, double* p,
                                                              double* rhomolar, long* stable, long* errcode,
                                                              char* message, long length);
/** The state of highest pressure at which two phases coexist: `T` in K and `p` in Pa. It fails if there is none. */
EXPORT_CODE void CONVENTION AbstractState_cricondenbar(long handle, double* T, double* p, long* errcode, char* message,
                                                       long length);
/** The same for the highest temperature. */
EXPORT_CODE void CONVENTION AbstractState_cricondentherm(long handle, double* T, double* p, long* errcode,
                                                         char* message, long length);

/** Adds the fluids in `json`, which is UTF-8 in CoolProp's format. `backend` must be "HEOS". */
EXPORT_CODE void CONVENTION add_fluids_as_JSON(const char* backend, const char* json, long* errcode, char* message,
                                               long length);
/** Adds the binary pairs in `json`, as the C++ function of this name does. */
EXPORT_CODE void CONVENTION set_interaction_parameters(const char* json, long* errcode, char* message, long length);
/** Adds departure `functions`, given as JSON or as the text of REFPROP's HMX.BNC. */
EXPORT_CODE void CONVENTION set_departure_functions(const char* functions, long* errcode, char* message, long length);
/** Adds a rough pair for `fluid1` and `fluid2`, by the `rule` "linear" or "Lorentz-Berthelot". */
EXPORT_CODE void CONVENTION apply_simple_mixing_rule(const char* fluid1, const char* fluid2, const char* rule,
                                                     long* errcode, char* message, long length);

#ifdef __cplusplus
}
#endif
