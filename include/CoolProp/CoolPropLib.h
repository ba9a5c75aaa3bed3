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

/* Calls without a handle. The reason for a failure is get_global_param_string("errstring"), which reading clears. */

/** +infinity on failure. */
EXPORT_CODE double CONVENTION PropsSI(const char* output, const char* name1, double value1, const char* name2,
                                      double value2, const char* fluid);
EXPORT_CODE double CONVENTION Props1SI(const char* fluid, const char* output);

/** Several outputs, given as a list with commas, at several states. `*dim1` and `*dim2` go in as the number of points
 *  and of outputs that `result` has room for, and come back as the numbers written, or as 0 on failure. Output o of
 *  point k is result[k * *dim2 + o], and is +infinity if it alone failed. */
EXPORT_CODE void CONVENTION PropsSImulti(const char* outputs, const char* name1, const double* values1, long size1,
                                         const char* name2, const double* values2, long size2, const char* backend,
                                         const char* fluids, const double* fractions, long fraction_count,
                                         double* result, long* dim1, long* dim2);

/** These four give 1, or 0 on failure. */
EXPORT_CODE long CONVENTION PhaseSI(const char* name1, double value1, const char* name2, double value2,
                                    const char* fluid, char* phase, int length);
EXPORT_CODE long CONVENTION get_global_param_string(const char* key, char* value, int length);
EXPORT_CODE long CONVENTION get_fluid_param_string(const char* fluid, const char* key, char* value, int length);
/** On entry `text` holds what is wanted: "IO", "short", "long" or "units". */
EXPORT_CODE long CONVENTION get_parameter_information_string(const char* parameter, char* text, int length);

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
EXPORT_CODE void CONVENTION AbstractState_set_fractions(long handle, const double* fractions, long count, long* errcode,
                                                        char* message, long length);

/** In these two `length` is the size of both buffers. */
EXPORT_CODE void CONVENTION AbstractState_fluid_names(long handle, char* fluids, long* errcode, char* message,
                                                      long length);
EXPORT_CODE void CONVENTION AbstractState_backend_name(long handle, char* backend, long* errcode, char* message,
                                                       long length);
EXPORT_CODE void CONVENTION AbstractState_fluid_param_string(long handle, const char* key, char* value,
                                                             long value_length, long* errcode, char* message,
                                                             long length);

EXPORT_CODE int CONVENTION AbstractState_phase(long handle, long* errcode, char* message, long length);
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

/** Adds a fluid in CoolProp's JSON format to the backend "HEOS". */
EXPORT_CODE void CONVENTION add_fluids_as_JSON(const char* backend, const char* json, long* errcode, char* message,
                                               long length);

#ifdef __cplusplus
}
#endif
