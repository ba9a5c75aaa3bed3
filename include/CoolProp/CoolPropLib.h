/* The C interface: CoolProp's, for pure fluids, and a batch call. C99 or C++. SI units.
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

/** +infinity on failure. */
EXPORT_CODE double CONVENTION PropsSI(const char* output, const char* name1, double value1, const char* name2,
                                      double value2, const char* fluid);
EXPORT_CODE double CONVENTION Props1SI(const char* fluid, const char* output);

/** PropsSI for Fortran 77, which passes numbers by reference. Each string must end in a NUL. */
EXPORT_CODE void CONVENTION propssi_(const char* output, const char* name1, const double* value1, const char* name2,
                                     const double* value2, const char* fluid, double* result);

/** The same in the units of CoolProp 4: kPa, kJ and kW for pressures, h, s, u, g, heat capacities and the conductivity.
 *  An input's name is one letter, and PropsS reads only the first of its own. */
EXPORT_CODE double CONVENTION Props(const char* output, char name1, double value1, char name2, double value2,
                                    const char* fluid);
EXPORT_CODE double CONVENTION PropsS(const char* output, const char* name1, double value1, const char* name2,
                                     double value2, const char* fluid);
EXPORT_CODE double CONVENTION Props1(const char* fluid, const char* output);

/** Degrees Fahrenheit to kelvin, and back. */
EXPORT_CODE double CONVENTION F2K(double fahrenheit);
EXPORT_CODE double CONVENTION K2F(double kelvin);

/** An output on the bubble line (Q = 0) or the dew line (Q = 1); +infinity on failure. */
EXPORT_CODE double CONVENTION saturation_ancillary(const char* fluid, const char* output, int Q, const char* input,
                                                   double value);

/** Several constants, given as a list with commas. `*size` goes in as the room in `result`, and comes back as the
 * number written, or as 0 on failure. */
EXPORT_CODE void CONVENTION Props1SImulti(const char* outputs, const char* backend, const char* fluids,
                                          const double* fractions, long fraction_count, double* result, long* size);

/** Several outputs, given as a list with commas, at several states. `*dim1` and `*dim2` go in as the number of points
 *  and of outputs that `result` has room for, and come back as the numbers written, or as 0 on failure. Output o of
 *  point k is result[k * *dim2 + o], and is +infinity if it alone failed. */
EXPORT_CODE void CONVENTION PropsSImulti(const char* outputs, const char* name1, const double* values1, long size1,
                                         const char* name2, const double* values2, long size2, const char* backend,
                                         const char* fluids, const double* fractions, long fraction_count,
                                         double* result, long* dim1, long* dim2);

/** These four give 1, or 0 on failure. For inputs that fix no state PhaseSI gives 1, with "unknown: " and as
 *  much of the reason as fits; "errstring" has all of it. */
EXPORT_CODE long CONVENTION PhaseSI(const char* name1, double value1, const char* name2, double value2,
                                    const char* fluid, char* phase, int length);
EXPORT_CODE long CONVENTION get_global_param_string(const char* key, char* value, int length);
EXPORT_CODE long CONVENTION get_fluid_param_string(const char* fluid, const char* key, char* value, int length);
/** On entry `text` holds what is wanted: "IO", "short", "long" or "units". */
EXPORT_CODE long CONVENTION get_parameter_information_string(const char* parameter, char* text, int length);

/** The length of get_fluid_param_string's result, without the NUL; -1 on failure. */
EXPORT_CODE long CONVENTION get_fluid_param_string_len(const char* fluid, const char* key);
/** 1 if the string names a fluid that can be loaded, and else 0. */
EXPORT_CODE int CONVENTION C_is_valid_fluid_string(const char* fluid);
/** Splits "backend::fluid"; the backend is "?" if there is none. Gives 0, or -1 on failure, as for a short buffer. */
EXPORT_CODE int CONVENTION C_extract_backend(const char* fluid_string, char* backend, long backend_length, char* fluid,
                                             long fluid_length);

/** The level is remembered, but the library never prints. */
EXPORT_CODE int CONVENTION get_debug_level(void);
EXPORT_CODE void CONVENTION set_debug_level(int level);
/** From now on the program's stdout is appended to this file. Gives 1, or 0 on failure. */
EXPORT_CODE long CONVENTION redirect_stdout(const char* file);

/** The number of a parameter such as "Hmass", or of a pair such as "HmassP_INPUTS"; -1 if there is none. */
EXPORT_CODE long CONVENTION get_param_index(const char* name);
EXPORT_CODE long CONVENTION get_input_pair_index(const char* name);

/** 1, or 0 on failure. */
EXPORT_CODE int CONVENTION set_reference_stateS(const char* fluid, const char* state);
EXPORT_CODE int CONVENTION set_reference_stateD(const char* fluid, double T, double rhomolar, double hmolar0,
                                                double smolar0);

EXPORT_CODE void CONVENTION set_config_string(const char* key, const char* value);
EXPORT_CODE void CONVENTION set_config_double(const char* key, double value);
EXPORT_CODE void CONVENTION set_config_int(const char* key, int value);
EXPORT_CODE void CONVENTION set_config_bool(const char* key, bool value);

/* Calls that end with an error code and a buffer of `length` bytes for its message:
 *
 *   0  success
 *   1  failure, with the message written
 *   2  failure, and the message did not fit; it is in "errstring"
 *   3  a failure outside the library, such as a lack of memory
 *
 * A failed call gives +infinity, or -1 for an integer. Calls on one handle take turns, so give each thread its own. */

/** A new state's handle. Handles count up from 0 and are never reused. */
EXPORT_CODE long CONVENTION AbstractState_factory(const char* backend, const char* fluids, long* errcode, char* message,
                                                  long length);
EXPORT_CODE void CONVENTION AbstractState_free(long handle, long* errcode, char* message, long length);

EXPORT_CODE void CONVENTION AbstractState_update(long handle, long pair, double value1, double value2, long* errcode,
                                                 char* message, long length);
/** `phase` is a name such as "phase_gas". */
EXPORT_CODE void CONVENTION AbstractState_specify_phase(long handle, const char* phase, long* errcode, char* message,
                                                        long length);
EXPORT_CODE void CONVENTION AbstractState_unspecify_phase(long handle, long* errcode, char* message, long length);
/** Mole fractions, which must sum to 1. */
EXPORT_CODE void CONVENTION AbstractState_set_fractions(long handle, const double* fractions, long count, long* errcode,
                                                        char* message, long length);

/** In these two `length` is the size of both buffers. A mixture's names have LIST_STRING_DELIMITER between them. */
EXPORT_CODE void CONVENTION AbstractState_fluid_names(long handle, char* fluids, long* errcode, char* message,
                                                      long length);
EXPORT_CODE void CONVENTION AbstractState_backend_name(long handle, char* backend, long* errcode, char* message,
                                                       long length);
EXPORT_CODE void CONVENTION AbstractState_fluid_param_string(long handle, const char* key, char* value,
                                                             long value_length, long* errcode, char* message,
                                                             long length);

/** How many of the state's updates and batch points the source has answered, and not its tables alone. */
EXPORT_CODE long long CONVENTION AbstractState_source_lookups(long handle, long* errcode, char* message, long length);

EXPORT_CODE int CONVENTION AbstractState_phase(long handle, long* errcode, char* message, long length);
/** 1 if the state lies outside the range for which its equation is published, 0 if inside, and -1 on an error. */
EXPORT_CODE int CONVENTION AbstractState_is_extrapolated(long handle, long* errcode, char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_keyed_output(long handle, long key, long* errcode, char* message,
                                                         long length);
EXPORT_CODE double CONVENTION AbstractState_saturated_liquid_keyed_output(long handle, long key, long* errcode,
                                                                          char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_saturated_vapor_keyed_output(long handle, long key, long* errcode,
                                                                         char* message, long length);
/** `side` is "liquid" or "gas". */
EXPORT_CODE double CONVENTION AbstractState_keyed_output_satState(long handle, const char* side, long key,
                                                                  long* errcode, char* message, long length);

EXPORT_CODE double CONVENTION AbstractState_first_saturation_deriv(long handle, long of, long wrt, long* errcode,
                                                                   char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_first_partial_deriv(long handle, long of, long wrt, long constant,
                                                                long* errcode, char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_first_two_phase_deriv(long handle, long of, long wrt, long constant,
                                                                  long* errcode, char* message, long length);
/** first_partial_deriv in a single phase, and first_two_phase_deriv for 0 <= Q <= 1. */
EXPORT_CODE double CONVENTION AbstractState_first_equilibrium_deriv(long handle, long of, long wrt, long constant,
                                                                    long* errcode, char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_first_two_phase_deriv_splined(long handle, long of, long wrt, long constant,
                                                                          double x_end, long* errcode, char* message,
                                                                          long length);
EXPORT_CODE double CONVENTION AbstractState_second_partial_deriv(long handle, long of, long wrt1, long constant1,
                                                                 long wrt2, long constant2, long* errcode,
                                                                 char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_second_two_phase_deriv(long handle, long of, long wrt1, long constant1,
                                                                   long wrt2, long constant2, long* errcode,
                                                                   char* message, long length);

/** An update at each of `count` points. As in CoolProp, a point that fails is left unwritten and is not an error. */
EXPORT_CODE void CONVENTION AbstractState_update_and_1_out(long handle, long pair, const double* values1,
                                                           const double* values2, long count, long output, double* out,
                                                           long* errcode, char* message, long length);
EXPORT_CODE void CONVENTION AbstractState_update_and_5_out(long handle, long pair, const double* values1,
                                                           const double* values2, long count, const long* outputs,
                                                           double* out1, double* out2, double* out3, double* out4,
                                                           double* out5, long* errcode, char* message, long length);
EXPORT_CODE void CONVENTION AbstractState_update_and_common_out(long handle, long pair, const double* values1,
                                                                const double* values2, long count, double* T, double* p,
                                                                double* rhomolar, double* hmolar, double* smolar,
                                                                long* errcode, char* message, long length);

/** The batch call, AbstractState::fast_evaluate, which leaves the state as it is. Output o of point k is
 *  out[k * output_count + o]; sizes count elements. A point that fails gets a row of NaN and a status other than 0:
 *  1 out of range, 2 (p, T) on the saturation line, 4 an output has no value at this state, 5 a solver failed.
 *  `phase` is a name such as "phase_gas", or "" to impose none. */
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

/** These are divided by their sum. */
EXPORT_CODE void CONVENTION AbstractState_set_mass_fractions(long handle, const double* fractions, long count,
                                                             long* errcode, char* message, long length);
/** `fractions` has room for `room` values, and `count` gets the number of components, even if they do not fit. */
EXPORT_CODE void CONVENTION AbstractState_get_mole_fractions(long handle, double* fractions, long room, long* count,
                                                             long* errcode, char* message, long length);
EXPORT_CODE void CONVENTION AbstractState_get_mass_fractions(long handle, double* fractions, long room, long* count,
                                                             long* errcode, char* message, long length);
/** Of one phase of a two-phase state. `side` is "liquid" or "gas". */
EXPORT_CODE void CONVENTION AbstractState_get_mole_fractions_satState(long handle, const char* side, double* fractions,
                                                                      long room, long* count, long* errcode,
                                                                      char* message, long length);
/** Components count from 0. The fugacity is in Pa, and the potential in J/mol. */
EXPORT_CODE double CONVENTION AbstractState_get_fugacity(long handle, long component, long* errcode, char* message,
                                                         long length);
EXPORT_CODE double CONVENTION AbstractState_get_fugacity_coefficient(long handle, long component, long* errcode,
                                                                     char* message, long length);
EXPORT_CODE double CONVENTION AbstractState_get_chemical_potential(long handle, long component, long* errcode,
                                                                   char* message, long length);
/** For this state alone. `key` is "betaT", "gammaT", "betaV", "gammaV" or "Fij". */
EXPORT_CODE void CONVENTION AbstractState_set_binary_interaction_double(long handle, long i, long j, const char* key,
                                                                        double value, long* errcode, char* message,
                                                                        long length);
EXPORT_CODE double CONVENTION AbstractState_get_binary_interaction_double(long handle, long i, long j, const char* key,
                                                                          long* errcode, char* message, long length);
/** `level` is "none" for fewer points than usual, "veryfine" for more, or "". */
EXPORT_CODE void CONVENTION AbstractState_build_phase_envelope(long handle, const char* level, long* errcode,
                                                               char* message, long length);
/** The number of its points; 0 until it is built. */
EXPORT_CODE long CONVENTION AbstractState_phase_envelope_size(long handle, long* errcode, char* message, long length);
/** The points of the envelope, which runs up the dew line and down the bubble line. `_vap` and y are the bulk phase's,
 * and
 *  `_liq` and x the incipient phase's. Each array has room for `points` values, but x and y for `points` times the
 *  number of components, with component i of point k at k * components + i. Too little room is an error. */
EXPORT_CODE void CONVENTION AbstractState_get_phase_envelope_data(long handle, long points, double* T, double* p,
                                                                  double* rhomolar_vap, double* rhomolar_liq, double* x,
                                                                  double* y, long* errcode, char* message, long length);
/** Each array has room for `points` values. Those that are not needed get a temperature of 0. `stable` is 1 or 0. */
EXPORT_CODE void CONVENTION AbstractState_all_critical_points(long handle, long points, double* T, double* p,
                                                              double* rhomolar, long* stable, long* errcode,
                                                              char* message, long length);
/** The states of highest pressure and of highest temperature at which two phases coexist. */
EXPORT_CODE void CONVENTION AbstractState_cricondenbar(long handle, double* T, double* p, long* errcode, char* message,
                                                       long length);
EXPORT_CODE void CONVENTION AbstractState_cricondentherm(long handle, double* T, double* p, long* errcode,
                                                         char* message, long length);

/** Adds a fluid in CoolProp's JSON format to the backend "HEOS". */
EXPORT_CODE void CONVENTION add_fluids_as_JSON(const char* backend, const char* json, long* errcode, char* message,
                                               long length);
/** As the C++ functions of these names, in CoolProp.h. */
EXPORT_CODE void CONVENTION set_interaction_parameters(const char* json, long* errcode, char* message, long length);
EXPORT_CODE void CONVENTION set_departure_functions(const char* functions, long* errcode, char* message, long length);
EXPORT_CODE void CONVENTION apply_simple_mixing_rule(const char* fluid1, const char* fluid2, const char* rule,
                                                     long* errcode, char* message, long length);

#ifdef __cplusplus
}
#endif
