/** @file
 * The C interface of libsvdsbtl_c. Every name starts with `svdsbtl_` or `SVDSBTL_`, and the library exports nothing
 * else, so it can share a process with any version of CoolProp. C99 or C++.
 *
 * Units are SI, and text is UTF-8. A constant is `SVDSBTL_` and CoolProp 8's name, and has CoolProp 8's value.
 *
 * **Errors.** A function that can fail returns an #svdsbtl_error, and svdsbtl_last_error() then gives the reason. None
 * throws, prints or exits. A result of type `double` is NaN after a failure, and never after a success. Besides the
 * errors that it lists, each may return #SVDSBTL_ERROR_VALUE for a null pointer, #SVDSBTL_ERROR_OUT_OF_MEMORY and
 * #SVDSBTL_ERROR_INTERNAL. A call that needs a table loads or builds it first, and so may also return
 * #SVDSBTL_ERROR_SOLUTION or #SVDSBTL_ERROR_CACHE.
 *
 * **Results of unknown length** take a buffer, its `room` in elements, and `count`. If `count` is not null, it gets the
 * room that the result needs, which for text includes the closing NUL. A null buffer with no room asks for that alone.
 *
 * **Threads.** A state belongs to one thread at a time, but any number may call svdsbtl_evaluate() or
 * svdsbtl_evaluate_columns() on it at once. Every call without a state is safe from any thread. */
#ifndef SVDSBTL_SVDSBTL_H
#define SVDSBTL_SVDSBTL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a function returns. */
enum svdsbtl_error {
    SVDSBTL_OK = 0,                    /**< The call succeeded. */
    SVDSBTL_ERROR_VALUE = 1,           /**< An argument is not valid, or the state has no such output. */
    SVDSBTL_ERROR_WRONG_FLUID = 2,     /**< The source does not describe this fluid. */
    SVDSBTL_ERROR_COMPOSITION = 3,     /**< The fractions are wrong, or have not been set. */
    SVDSBTL_ERROR_NOT_AVAILABLE = 4,   /**< The fluid has no model for this output. */
    SVDSBTL_ERROR_NOT_IMPLEMENTED = 5, /**< The backend does not offer this, or is outside the library. */
    SVDSBTL_ERROR_SOLUTION = 6,        /**< A solver did not converge. */
    SVDSBTL_ERROR_CACHE = 7,           /**< A table cannot be loaded, or the folder of the grid tables is too full. */
    SVDSBTL_ERROR_NO_SOURCE = 8,       /**< Neither the backend "SVDSBTL" nor its options name a source. */
    SVDSBTL_ERROR_SHORT_BUFFER = 9,    /**< The result needs more room. */
    SVDSBTL_ERROR_OUT_OF_MEMORY = 10,  /**< An allocation failed. */
    SVDSBTL_ERROR_INTERNAL = 11        /**< Any other failure. */
};

/** Inputs and outputs. Those up to the dipole moment, and from `fraction_min` to `ODP`, are constants of the fluid. */
enum svdsbtl_key {
    SVDSBTL_igas_constant = 1,                      /**< Molar gas constant of the equation of state, J/(mol K). */
    SVDSBTL_imolar_mass = 2,                        /**< Molar mass, kg/mol. */
    SVDSBTL_iacentric_factor = 3,                   /**< Acentric factor. */
    SVDSBTL_irhomolar_reducing = 4,                 /**< Molar density that reduces the equation, mol/m3. */
    SVDSBTL_irhomolar_critical = 5,                 /**< Critical molar density, mol/m3. */
    SVDSBTL_iT_reducing = 6,                        /**< Temperature that reduces the equation, K. */
    SVDSBTL_iT_critical = 7,                        /**< Critical temperature, K. */
    SVDSBTL_irhomass_reducing = 8,                  /**< Mass density that reduces the equation, kg/m3. */
    SVDSBTL_irhomass_critical = 9,                  /**< Critical mass density, kg/m3. */
    SVDSBTL_iP_critical = 10,                       /**< Critical pressure, Pa. */
    SVDSBTL_iP_reducing = 11,                       /**< Pressure at the reducing state, Pa. */
    SVDSBTL_iT_triple = 12,                         /**< Triple-point temperature, K. */
    SVDSBTL_iP_triple = 13,                         /**< Triple-point pressure, Pa. */
    SVDSBTL_iT_min = 14,                            /**< Lowest temperature of the equation, K. */
    SVDSBTL_iT_max = 15,                            /**< Highest temperature of the equation, K. */
    SVDSBTL_iP_max = 16,                            /**< Highest pressure of the equation, Pa. */
    SVDSBTL_iP_min = 17,                            /**< Lowest pressure of the liquid, Pa. */
    SVDSBTL_idipole_moment = 18,                    /**< Dipole moment, C m. */
    SVDSBTL_iT = 19,                                /**< Temperature, K. */
    SVDSBTL_iP = 20,                                /**< Pressure, Pa. */
    SVDSBTL_iQ = 21,                                /**< Vapour fraction by amount, mol/mol. */
    SVDSBTL_iQmass = 22,                            /**< Vapour fraction by mass, kg/kg. */
    SVDSBTL_iTau = 23,                              /**< Reducing temperature over temperature. */
    SVDSBTL_iDelta = 24,                            /**< Density over reducing density. */
    SVDSBTL_iDmolar = 25,                           /**< Molar density, mol/m3. */
    SVDSBTL_iHmolar = 26,                           /**< Molar enthalpy, J/mol. */
    SVDSBTL_iSmolar = 27,                           /**< Molar entropy, J/(mol K). */
    SVDSBTL_iCpmolar = 28,                          /**< Molar isobaric heat capacity, J/(mol K). */
    SVDSBTL_iCp0molar = 29,                         /**< Molar isobaric heat capacity of the ideal gas, J/(mol K). */
    SVDSBTL_iCvmolar = 30,                          /**< Molar isochoric heat capacity, J/(mol K). */
    SVDSBTL_iUmolar = 31,                           /**< Molar internal energy, J/mol. */
    SVDSBTL_iGmolar = 32,                           /**< Molar Gibbs energy, J/mol. */
    SVDSBTL_iHelmholtzmolar = 33,                   /**< Molar Helmholtz energy, J/mol. */
    SVDSBTL_iHmolar_residual = 34,                  /**< Residual molar enthalpy, J/mol. */
    SVDSBTL_iSmolar_residual = 35,                  /**< Residual molar entropy, J/(mol K). */
    SVDSBTL_iGmolar_residual = 36,                  /**< Residual molar Gibbs energy, J/mol. */
    SVDSBTL_iHmolar_idealgas = 37,                  /**< Molar enthalpy of the ideal gas, J/mol. */
    SVDSBTL_iSmolar_idealgas = 38,                  /**< Molar entropy of the ideal gas, J/(mol K). */
    SVDSBTL_iUmolar_idealgas = 39,                  /**< Molar internal energy of the ideal gas, J/mol. */
    SVDSBTL_iDmass = 40,                            /**< Mass density, kg/m3. */
    SVDSBTL_iHmass = 41,                            /**< Specific enthalpy, J/kg. */
    SVDSBTL_iSmass = 42,                            /**< Specific entropy, J/(kg K). */
    SVDSBTL_iCpmass = 43,                           /**< Specific isobaric heat capacity, J/(kg K). */
    SVDSBTL_iCp0mass = 44,                          /**< Specific isobaric heat capacity of the ideal gas, J/(kg K). */
    SVDSBTL_iCvmass = 45,                           /**< Specific isochoric heat capacity, J/(kg K). */
    SVDSBTL_iUmass = 46,                            /**< Specific internal energy, J/kg. */
    SVDSBTL_iGmass = 47,                            /**< Specific Gibbs energy, J/kg. */
    SVDSBTL_iHelmholtzmass = 48,                    /**< Specific Helmholtz energy, J/kg. */
    SVDSBTL_iHmass_idealgas = 49,                   /**< Specific enthalpy of the ideal gas, J/kg. */
    SVDSBTL_iSmass_idealgas = 50,                   /**< Specific entropy of the ideal gas, J/(kg K). */
    SVDSBTL_iUmass_idealgas = 51,                   /**< Specific internal energy of the ideal gas, J/kg. */
    SVDSBTL_iviscosity = 52,                        /**< Dynamic viscosity, Pa s. */
    SVDSBTL_iconductivity = 53,                     /**< Thermal conductivity, W/(m K). */
    SVDSBTL_isurface_tension = 54,                  /**< Surface tension, N/m. */
    SVDSBTL_iPrandtl = 55,                          /**< Prandtl number. */
    SVDSBTL_ispeed_sound = 56,                      /**< Speed of sound, m/s. */
    SVDSBTL_iisothermal_compressibility = 57,       /**< Isothermal compressibility, 1/Pa. */
    SVDSBTL_iisobaric_expansion_coefficient = 58,   /**< Isobaric expansion coefficient, 1/K. */
    SVDSBTL_iisentropic_expansion_coefficient = 59, /**< Isentropic exponent. */
    SVDSBTL_ifundamental_derivative_of_gas_dynamics = 60, /**< Fundamental derivative of gas dynamics. */
    SVDSBTL_ialphar = 61,                                 /**< Reduced residual Helmholtz energy. */
    SVDSBTL_idalphar_dtau_constdelta = 62,                /**< Derivative of alphar in tau. */
    SVDSBTL_idalphar_ddelta_consttau = 63,                /**< Derivative of alphar in delta. */
    SVDSBTL_ialpha0 = 64,                                 /**< Reduced Helmholtz energy of the ideal gas. */
    SVDSBTL_idalpha0_dtau_constdelta = 65,                /**< Derivative of alpha0 in tau. */
    SVDSBTL_idalpha0_ddelta_consttau = 66,                /**< Derivative of alpha0 in delta. */
    SVDSBTL_id2alpha0_ddelta2_consttau = 67,              /**< Second derivative of alpha0 in delta. */
    SVDSBTL_id3alpha0_ddelta3_consttau = 68,              /**< Third derivative of alpha0 in delta. */
    SVDSBTL_iBvirial = 69,                                /**< Second virial coefficient, m3/mol. */
    SVDSBTL_iCvirial = 70,                                /**< Third virial coefficient, m6/mol2. */
    SVDSBTL_idBvirial_dT = 71,                            /**< Slope of Bvirial in T, m3/(mol K). */
    SVDSBTL_idCvirial_dT = 72,                            /**< Slope of Cvirial in T, m6/(mol2 K). */
    SVDSBTL_iZ = 73,                                      /**< Compressibility factor. */
    SVDSBTL_iPIP = 74,                                    /**< Phase identification parameter. */
    SVDSBTL_ifraction_min = 75,                           /**< Lowest concentration of a solution. */
    SVDSBTL_ifraction_max = 76,                           /**< Highest concentration of a solution. */
    SVDSBTL_iT_freeze = 77,                               /**< Freezing temperature of a solution, K. */
    SVDSBTL_iGWP20 = 78,                                  /**< Global warming potential over 20 years. */
    SVDSBTL_iGWP100 = 79,                                 /**< Global warming potential over 100 years. */
    SVDSBTL_iGWP500 = 80,                                 /**< Global warming potential over 500 years. */
    SVDSBTL_iFH = 81,                                     /**< Flammability hazard rating. */
    SVDSBTL_iHH = 82,                                     /**< Health hazard rating. */
    SVDSBTL_iPH = 83,                                     /**< Physical hazard rating. */
    SVDSBTL_iODP = 84,                                    /**< Ozone depletion potential. */
    SVDSBTL_iPhase = 85,                                  /**< The phase, as an #svdsbtl_phase. */
    SVDSBTL_ispeed_sound_equilibrium = 87 /**< Speed of sound, with any two phases in equilibrium, m/s. */
};

/** The pairs of inputs. The two values are passed in the order of the name, in these units. */
enum svdsbtl_pair {
    SVDSBTL_QT_INPUTS = 1,            /**< mol/mol and K. */
    SVDSBTL_QmassT_INPUTS = 2,        /**< kg/kg and K. */
    SVDSBTL_PQ_INPUTS = 3,            /**< Pa and mol/mol. */
    SVDSBTL_PQmass_INPUTS = 4,        /**< Pa and kg/kg. */
    SVDSBTL_QSmolar_INPUTS = 5,       /**< mol/mol and J/(mol K). */
    SVDSBTL_QmassSmolar_INPUTS = 6,   /**< kg/kg and J/(mol K). */
    SVDSBTL_QSmass_INPUTS = 7,        /**< mol/mol and J/(kg K). */
    SVDSBTL_QmassSmass_INPUTS = 8,    /**< kg/kg and J/(kg K). */
    SVDSBTL_HmolarQ_INPUTS = 9,       /**< J/mol and mol/mol. */
    SVDSBTL_HmolarQmass_INPUTS = 10,  /**< J/mol and kg/kg. */
    SVDSBTL_HmassQ_INPUTS = 11,       /**< J/kg and mol/mol. */
    SVDSBTL_HmassQmass_INPUTS = 12,   /**< J/kg and kg/kg. */
    SVDSBTL_DmolarQ_INPUTS = 13,      /**< mol/m3 and mol/mol. */
    SVDSBTL_DmolarQmass_INPUTS = 14,  /**< mol/m3 and kg/kg. */
    SVDSBTL_DmassQ_INPUTS = 15,       /**< kg/m3 and mol/mol. */
    SVDSBTL_DmassQmass_INPUTS = 16,   /**< kg/m3 and kg/kg. */
    SVDSBTL_PT_INPUTS = 17,           /**< Pa and K. */
    SVDSBTL_DmassT_INPUTS = 18,       /**< kg/m3 and K. */
    SVDSBTL_DmolarT_INPUTS = 19,      /**< mol/m3 and K. */
    SVDSBTL_HmolarT_INPUTS = 20,      /**< J/mol and K. */
    SVDSBTL_HmassT_INPUTS = 21,       /**< J/kg and K. */
    SVDSBTL_SmolarT_INPUTS = 22,      /**< J/(mol K) and K. */
    SVDSBTL_SmassT_INPUTS = 23,       /**< J/(kg K) and K. */
    SVDSBTL_TUmolar_INPUTS = 24,      /**< K and J/mol. */
    SVDSBTL_TUmass_INPUTS = 25,       /**< K and J/kg. */
    SVDSBTL_DmassP_INPUTS = 26,       /**< kg/m3 and Pa. */
    SVDSBTL_DmolarP_INPUTS = 27,      /**< mol/m3 and Pa. */
    SVDSBTL_HmassP_INPUTS = 28,       /**< J/kg and Pa. */
    SVDSBTL_HmolarP_INPUTS = 29,      /**< J/mol and Pa. */
    SVDSBTL_PSmass_INPUTS = 30,       /**< Pa and J/(kg K). */
    SVDSBTL_PSmolar_INPUTS = 31,      /**< Pa and J/(mol K). */
    SVDSBTL_PUmass_INPUTS = 32,       /**< Pa and J/kg. */
    SVDSBTL_PUmolar_INPUTS = 33,      /**< Pa and J/mol. */
    SVDSBTL_HmassSmass_INPUTS = 34,   /**< J/kg and J/(kg K). */
    SVDSBTL_HmolarSmolar_INPUTS = 35, /**< J/mol and J/(mol K). */
    SVDSBTL_SmassUmass_INPUTS = 36,   /**< J/(kg K) and J/kg. */
    SVDSBTL_SmolarUmolar_INPUTS = 37, /**< J/(mol K) and J/mol. */
    SVDSBTL_DmassHmass_INPUTS = 38,   /**< kg/m3 and J/kg. */
    SVDSBTL_DmolarHmolar_INPUTS = 39, /**< mol/m3 and J/mol. */
    SVDSBTL_DmassSmass_INPUTS = 40,   /**< kg/m3 and J/(kg K). */
    SVDSBTL_DmolarSmolar_INPUTS = 41, /**< mol/m3 and J/(mol K). */
    SVDSBTL_DmassUmass_INPUTS = 42,   /**< kg/m3 and J/kg. */
    SVDSBTL_DmolarUmolar_INPUTS = 43  /**< mol/m3 and J/mol. */
};

/** The phase of a state. */
enum svdsbtl_phase {
    SVDSBTL_iphase_liquid = 0,               /**< Liquid, below the critical pressure. */
    SVDSBTL_iphase_supercritical = 1,        /**< Above both the critical temperature and the critical pressure. */
    SVDSBTL_iphase_supercritical_gas = 2,    /**< Above the critical temperature only. */
    SVDSBTL_iphase_supercritical_liquid = 3, /**< Above the critical pressure only. */
    SVDSBTL_iphase_critical_point = 4,       /**< At the critical point. */
    SVDSBTL_iphase_gas = 5,                  /**< Gas, below the critical temperature. */
    SVDSBTL_iphase_twophase = 6,             /**< Liquid and vapour, Q = 0 and Q = 1 included. */
    SVDSBTL_iphase_unknown = 7,              /**< No state has been set. */
    SVDSBTL_iphase_not_imposed = 8           /**< As an argument: let the library find the phase. */
};

/** What a batch says of one point. With any status but the first, the point's outputs are NaN. */
enum svdsbtl_point_status {
    SVDSBTL_fast_evaluate_ok = 0,                   /**< The outputs are filled in. */
    SVDSBTL_fast_evaluate_out_of_range = 1,         /**< The inputs fix no state in the fluid's range. */
    SVDSBTL_fast_evaluate_two_phase_disallowed = 2, /**< The pressure and the temperature are saturated. */
    SVDSBTL_fast_evaluate_unsupported_input = 3,    /**< The source does not take the pair. */
    SVDSBTL_fast_evaluate_unsupported_output = 4,   /**< An output has no value at this point. */
    SVDSBTL_fast_evaluate_internal_error = 5        /**< A solver did not converge. */
};

/** One of the two phases of a two-phase state. */
enum svdsbtl_side {
    SVDSBTL_LIQUID = 0, /**< The saturated liquid. */
    SVDSBTL_VAPOUR = 1  /**< The saturated vapour. */
};

/** A fluid or a mixture, its backend, and the state that the last update set. */
typedef struct svdsbtl_state svdsbtl_state;

/** What every update finds, at no further cost. */
typedef struct svdsbtl_basics {
    double T;        /**< Temperature, K. */
    double p;        /**< Pressure, Pa. */
    double Q;        /**< Vapour fraction in mol/mol, from 0 to 1; -1 in a single phase. */
    double rhomass;  /**< Density, kg/m3. */
    double rhomolar; /**< Density, mol/m3. */
    double hmass;    /**< Enthalpy, J/kg. */
    double smass;    /**< Entropy, J/(kg K). */
    int phase;       /**< An #svdsbtl_phase. */
} svdsbtl_basics;

/** Estimates of a state. Set any, and make the others infinite (`HUGE_VAL`). */
typedef struct svdsbtl_guesses {
    double T;            /**< Temperature, K. */
    double p;            /**< Pressure, Pa. */
    double rhomolar;     /**< Density, mol/m3. */
    double hmolar;       /**< Enthalpy, J/mol. */
    double smolar;       /**< Entropy, J/(mol K). */
    double rhomolar_liq; /**< Density of the saturated liquid, mol/m3; read only if Q is an input. */
    double rhomolar_vap; /**< Density of the saturated vapour, mol/m3; read only if Q is an input. */
} svdsbtl_guesses;

/** An output of a batch: a property, or its first partial derivative. */
typedef struct svdsbtl_column {
    int of;          /**< An #svdsbtl_key. */
    int wrt;         /**< The key that varies; 0 for the property itself. */
    int constant;    /**< The key that is held; 0 for the property itself. */
    int equilibrium; /**< If not 0, a two-phase point gets the derivative of svdsbtl_first_equilibrium_deriv(). */
} svdsbtl_column;

/** A solution of the critical conditions. */
typedef struct svdsbtl_critical_point {
    double T;        /**< Temperature, K. */
    double p;        /**< Pressure, Pa. */
    double rhomolar; /**< Density, mol/m3. */
    int stable;      /**< 1 if the pressure is positive and no other phase would form, and else 0. */
} svdsbtl_critical_point;

/** @name The library
 * Its settings, fluids and reference states are its own: a CoolProp in the same process neither sees nor changes them.
 * @{ */

/** The version of the library.
 * @return text such as "1.2.3", which stays valid */
const char* svdsbtl_version(void);

/** Why this thread's last failed call failed. Neither reading it nor a call that succeeds changes it.
 * @return at most 2047 bytes, valid until the thread's next failure or its end; empty if no call has failed */
const char* svdsbtl_last_error(void);

/** Takes the unread warnings of the process, one a line, such as that the cache cannot be written. They stay unread
 * unless they are written to `text`.
 * @param[out] text   the warnings; empty if there are none
 * @param      room   the size of `text` in bytes
 * @param[out] count  the bytes needed; may be null
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_take_warnings(char* text, size_t room, size_t* count);

/** A text about the library.
 * @param      name   "fluids_list", "predefined_mixtures", "mixture_binary_pairs_list", "parameter_list",
 *                    "gitrevision" or "REFPROP_version"; or "config", for every setting as one JSON object
 * @param[out] text   the result; the items of a list have the setting LIST_STRING_DELIMITER between them
 * @param      room   the size of `text` in bytes
 * @param[out] count  the bytes needed; may be null
 * @retval SVDSBTL_ERROR_VALUE         the name is unknown
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_library_string(const char* name, char* text, size_t room, size_t* count);

/** Finds a key by its name, for a caller that cannot read this header's constants.
 * @param      name  as PropsSI spells it, such as "Dmass" or "speed_of_sound"
 * @param[out] key   an #svdsbtl_key
 * @retval SVDSBTL_ERROR_VALUE  the name is unknown */
int svdsbtl_key_index(const char* name, int* key);

/** Finds an input pair by its name.
 * @param      name  such as "HmassP_INPUTS"
 * @param[out] pair  an #svdsbtl_pair
 * @retval SVDSBTL_ERROR_VALUE  the name is unknown */
int svdsbtl_pair_index(const char* name, int* pair);

/** Changes settings of the process: all that are named, or after a failure none. The environment variable
 * `COOLPROP_<KEY>` gives a setting's default.
 * @param json  an object, such as `{"SVDSBTL_BATCH_THREADS": 4}`
 * @retval SVDSBTL_ERROR_VALUE  the JSON is malformed, a key is unknown, or a value is outside its type or range */
int svdsbtl_set_config(const char* json);

/** Changes one setting that is text, such as a path, with no need to escape it for JSON.
 * @param key    such as "ALTERNATIVE_SVDTABLES_DIRECTORY"
 * @param value  the new value
 * @retval SVDSBTL_ERROR_VALUE  the key is unknown, or is not text */
int svdsbtl_set_config_string(const char* key, const char* value);

/** Adds fluids to the source HEOS.
 * @param json  one fluid in CoolProp's format, or an array of them
 * @retval SVDSBTL_ERROR_VALUE  a record is malformed, or its fluid exists and OVERWRITE_FLUIDS is not set */
int svdsbtl_add_fluids(const char* json);

/** Adds the parameters of binary pairs, for the mixtures that are made afterwards.
 * @param json  an array of pairs in CoolProp's format
 * @retval SVDSBTL_ERROR_VALUE  a record is malformed, or its pair exists and OVERWRITE_BINARY_INTERACTION is not set */
int svdsbtl_add_binary_pairs(const char* json);

/** Adds a binary pair whose parameters are a rough estimate, for the mixtures that are made afterwards.
 * @param fluid1, fluid2  names or CAS numbers
 * @param rule            "linear" or "Lorentz-Berthelot"
 * @retval SVDSBTL_ERROR_VALUE  a fluid or the rule is unknown, or the pair exists and OVERWRITE_BINARY_INTERACTION is
 *                              not set */
int svdsbtl_add_estimated_pair(const char* fluid1, const char* fluid2, const char* rule);

/** Adds departure functions, which binary pairs can then name.
 * @param functions  JSON in CoolProp's format, or the text of REFPROP's HMX.BNC
 * @retval SVDSBTL_ERROR_VALUE  the text is malformed, or a function exists and OVERWRITE_DEPARTURE_FUNCTION is not set
 */
int svdsbtl_add_departure_functions(const char* functions);

/** @}
 * @name States
 * @{ */

/** Makes a state. States of one fluid share their tables, so a state for each thread costs little.
 * @param      backend  "HEOS", "IF97" or "REFPROP", or a table over one of them, such as "SVDSBTL&IF97". "SVDSBTL"
 *                      alone takes its source from the options, as in `{"source": "IF97"}`.
 * @param      fluids   a name, an alias or a CAS number. Or a mixture: "R454B.mix", "R32[0.7]&R125[0.3]" in mole
 *                      fractions, or "R32&R125", whose fractions must then be set.
 * @param      options  JSON, or "@" and a file's path; null or empty for none. They may follow a "?" in `backend` or
 *                      `fluids` instead.
 * @param[out] state    to be passed to svdsbtl_destroy(); null after a failure
 * @retval SVDSBTL_ERROR_VALUE            a backend, fluid, binary pair or option is unknown, the backend and the
 *                                        options name different sources, or REFPROP cannot be loaded
 * @retval SVDSBTL_ERROR_NO_SOURCE        the backend is "SVDSBTL", and the options name no source
 * @retval SVDSBTL_ERROR_WRONG_FLUID      the source is IF97, and the fluid is not water
 * @retval SVDSBTL_ERROR_COMPOSITION      the fractions in `fluids` are incomplete, or do not sum to 1
 * @retval SVDSBTL_ERROR_NOT_IMPLEMENTED  the backend takes no options or no mixtures, or is one of CoolProp's alone */
int svdsbtl_create(const char* backend, const char* fluids, const char* options, svdsbtl_state** state);

/** Makes an independent copy, with the same state, composition, imposed phase and reference state.
 * @param      state  the original
 * @param[out] copy   to be passed to svdsbtl_destroy(); null after a failure
 * @return #SVDSBTL_OK, or an error that any function may give */
int svdsbtl_clone(const svdsbtl_state* state, svdsbtl_state** copy);

/** Frees a state, which must not be used again.
 * @param state  from svdsbtl_create() or svdsbtl_clone(); null does nothing */
void svdsbtl_destroy(svdsbtl_state* state);

/** A text about the backend or the fluid.
 * @param      state  any state
 * @param      name   "backend_name"; "source"; "options", as canonical JSON without the source; "fluid_names", joined
 *                    by "&"; or one of the fluid's own, such as "name", "aliases", "CAS", "formula" or "BibTeX-EOS"
 * @param[out] text   the result
 * @param      room   the size of `text` in bytes
 * @param[out] count  the bytes needed; may be null
 * @retval SVDSBTL_ERROR_VALUE         the fluid has no such text
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_state_string(const svdsbtl_state* state, const char* name, char* text, size_t room, size_t* count);

/** Sets the state. After a failure there is none, and every output that needs one fails too.
 * @param state           any state
 * @param pair            an #svdsbtl_pair
 * @param value1, value2  in the pair's order and units, within the fluid's range; Q from 0 to 1
 * @retval SVDSBTL_ERROR_VALUE        the pair is unknown, or the values fix no state; the message gives the limit
 * @retval SVDSBTL_ERROR_COMPOSITION  a mixture's fractions have not been set
 * @retval SVDSBTL_ERROR_SOLUTION     a solver did not converge */
int svdsbtl_update(svdsbtl_state* state, int pair, double value1, double value2);

/** Sets the state as svdsbtl_update() does, and reads its basic outputs in the same call.
 * @param      state           any state
 * @param      pair            an #svdsbtl_pair
 * @param      value1, value2  in the pair's order and units, within the fluid's range; Q from 0 to 1
 * @param[out] basics          the new state; after a failure NaN, with #SVDSBTL_iphase_unknown
 * @return any error of svdsbtl_update() */
int svdsbtl_update_and_read(svdsbtl_state* state, int pair, double value1, double value2, svdsbtl_basics* basics);

/** As svdsbtl_update_and_read(), but where several states fit the inputs this takes the one nearest to the guesses.
 * @param      state           any state
 * @param      pair            an #svdsbtl_pair
 * @param      value1, value2  in the pair's order and units, within the fluid's range; Q from 0 to 1
 * @param      guesses         what is known of the state
 * @param[out] basics          the new state; after a failure NaN, with #SVDSBTL_iphase_unknown
 * @return any error of svdsbtl_update() */
int svdsbtl_update_with_guesses(svdsbtl_state* state, int pair, double value1, double value2,
                                const svdsbtl_guesses* guesses, svdsbtl_basics* basics);

/** Forgets the state, as a failed update does.
 * @param state  any state
 * @return #SVDSBTL_OK, or an error that any function may give */
int svdsbtl_clear(svdsbtl_state* state);

/** Imposes a phase on later updates. With a single phase they ignore the dome, and so reach metastable states.
 * @param state  any state
 * @param phase  an #svdsbtl_phase; #SVDSBTL_iphase_not_imposed lifts it
 * @retval SVDSBTL_ERROR_VALUE  the phase is unknown */
int svdsbtl_specify_phase(svdsbtl_state* state, int phase);

/** Moves the zero of enthalpy and entropy, for this state alone.
 * @param state  any state
 * @param name   "IIR", "ASHRAE", "NBP", or "DEF" for the source's own
 * @retval SVDSBTL_ERROR_VALUE  the name is unknown, or the fluid has no saturated liquid at that reference */
int svdsbtl_set_reference_state(svdsbtl_state* state, const char* name);

/** @}
 * @name Outputs
 * @{ */

/** One property of the state, or one constant of the fluid.
 * @param      state  updated, unless the key is a constant
 * @param      key    an #svdsbtl_key
 * @param[out] value  in the key's unit
 * @retval SVDSBTL_ERROR_VALUE          the key is unknown, there is no state, or the output has no value at it, as the
 *                                      speed of sound for 0 < Q < 1
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the fluid has no model for the output
 * @retval SVDSBTL_ERROR_COMPOSITION    a mixture's fractions have not been set */
int svdsbtl_output(svdsbtl_state* state, int key, double* value);

/** One property of one phase of a two-phase state.
 * @param      state  updated to 0 <= Q <= 1
 * @param      side   an #svdsbtl_side
 * @param      key    an #svdsbtl_key
 * @param[out] value  in the key's unit
 * @retval SVDSBTL_ERROR_VALUE          the side or the key is unknown, or there is no two-phase state
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the fluid has no model for the output */
int svdsbtl_saturated_output(svdsbtl_state* state, int side, int key, double* value);

/** One property on the bubble or the dew line. The state stays as it is.
 * @param      state  any state
 * @param      key    the #svdsbtl_key that is wanted
 * @param      side   an #svdsbtl_side
 * @param      given  the key that is known, such as #SVDSBTL_iT or #SVDSBTL_iP
 * @param      input  its value, in its unit, between the triple point and the critical point
 * @param[out] value  in the unit of `key`
 * @retval SVDSBTL_ERROR_VALUE  the side is unknown, or `given` forms no pair with Q
 * @return or any error of svdsbtl_update() and svdsbtl_output() */
int svdsbtl_saturation_line(const svdsbtl_state* state, int key, int side, int given, double input, double* value);

/** A point or a limit of the melting line. The state stays as it is.
 * @param      state  any state
 * @param      key    #SVDSBTL_iT or #SVDSBTL_iP; or for a limit #SVDSBTL_iT_min, #SVDSBTL_iT_max, #SVDSBTL_iP_min or
 *                    #SVDSBTL_iP_max, and `given` and `input` are then not read
 * @param      given  the other of #SVDSBTL_iT and #SVDSBTL_iP
 * @param      input  its value in K or Pa, within the limits
 * @param[out] value  in K or Pa
 * @retval SVDSBTL_ERROR_VALUE          the keys are none of these, or the input is beyond the limits
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the fluid has no melting line */
int svdsbtl_melting_line(const svdsbtl_state* state, int key, int given, double input, double* value);

/** The reduced Helmholtz energy a / (R T), or a derivative of it in tau = T_reducing / T and delta = rho /
 * rho_reducing. It is computed from the source's equation, not from a table.
 * @param      state                   updated
 * @param      residual                0 for the ideal gas's part, and any other value for the residual part
 * @param      tau_order, delta_order  from 0 up, and together at most 3 for the ideal part and 4 for the residual
 * @param[out] value                   dimensionless
 * @retval SVDSBTL_ERROR_VALUE          an order is outside its range, or there is no state
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the source has no such equation, as IF97 */
int svdsbtl_reduced_helmholtz(const svdsbtl_state* state, int residual, int tau_order, int delta_order, double* value);

/** Whether the state lies outside the range for which its equation is published, and so has no stated accuracy.
 * @param      state         updated
 * @param[out] extrapolated  1 or 0
 * @retval SVDSBTL_ERROR_VALUE  there is no state */
int svdsbtl_is_extrapolated(const svdsbtl_state* state, int* extrapolated);

/** How many of this state's lookups have gone to the source, which is slow, and not been answered by tables alone.
 * @param      state  any state
 * @param[out] count  updates and points of batches, since the state was made or cloned
 * @return #SVDSBTL_OK, or an error that any function may give */
int svdsbtl_source_lookups(const svdsbtl_state* state, uint64_t* count);

/** @}
 * @name Derivatives
 * The variables are the keys of T, p, tau and delta, and of the density, h, s, u, g and the Helmholtz energy per mole
 * or per kilogram. Those of two phases also take Q. The unit is that of `of` over those of the `wrt`s.
 * @{ */

/** A first partial derivative of a single phase.
 * @param      state     updated
 * @param      of        a variable, a heat capacity or the speed of sound
 * @param      wrt       the variable that changes
 * @param      constant  the variable that is held
 * @param[out] value     in the unit of `of` over that of `wrt`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no state, or the derivative has no finite value */
int svdsbtl_first_partial_deriv(svdsbtl_state* state, int of, int wrt, int constant, double* value);

/** A second partial derivative of a single phase.
 * @param      state            updated
 * @param      of               a variable
 * @param      wrt1, constant1  the variables that change and are held in the first differentiation
 * @param      wrt2, constant2  those of the second
 * @param[out] value            in the unit of `of` over those of `wrt1` and `wrt2`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no state, or the derivative has no finite value */
int svdsbtl_second_partial_deriv(svdsbtl_state* state, int of, int wrt1, int constant1, int wrt2, int constant2,
                                 double* value);

/** A first derivative along the line of the state's Q: the bubble line at 0, and the dew line at 1.
 * @param      state    updated to 0 <= Q <= 1
 * @param      of, wrt  variables
 * @param[out] value    in the unit of `of` over that of `wrt`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no two-phase state, or there is no finite value */
int svdsbtl_first_saturation_deriv(svdsbtl_state* state, int of, int wrt, double* value);

/** A second derivative along the line of the state's Q.
 * @param      state           updated to 0 <= Q <= 1
 * @param      of, wrt1, wrt2  variables
 * @param[out] value           in the unit of `of` over those of `wrt1` and `wrt2`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no two-phase state, or there is no finite value */
int svdsbtl_second_saturation_deriv(svdsbtl_state* state, int of, int wrt1, int wrt2, double* value);

/** A first derivative of two phases together, as they stay in equilibrium.
 * @param      state              updated to 0 <= Q <= 1
 * @param      of, wrt, constant  variables
 * @param[out] value              in the unit of `of` over that of `wrt`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no two-phase state, or there is no finite value */
int svdsbtl_first_two_phase_deriv(svdsbtl_state* state, int of, int wrt, int constant, double* value);

/** A second derivative of two phases together, as they stay in equilibrium.
 * @param      state            updated to 0 <= Q <= 1
 * @param      of               a variable
 * @param      wrt1, constant1  the variables that change and are held in the first differentiation
 * @param      wrt2, constant2  those of the second
 * @param[out] value            in the unit of `of` over those of `wrt1` and `wrt2`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no two-phase state, or there is no finite value */
int svdsbtl_second_two_phase_deriv(svdsbtl_state* state, int of, int wrt1, int constant1, int wrt2, int constant2,
                                   double* value);

/** A first derivative of the two-phase density, with that replaced by a cubic in h which joins the liquid smoothly.
 * @param      state              updated to 0 <= Q <= `Q_end`
 * @param      of, wrt, constant  (density, h, p) or (density, p, h); or the density three times, for the cubic itself
 * @param      Q_end              the vapour fraction at which the cubic ends; above 0, and at most 1
 * @param[out] value              in the unit of `of` over that of `wrt`, or for the cubic itself in that of `of`
 * @retval SVDSBTL_ERROR_VALUE  the keys are none of these, there is no two-phase state, or Q or `Q_end` is outside its
 *                              range */
int svdsbtl_first_two_phase_deriv_splined(svdsbtl_state* state, int of, int wrt, int constant, double Q_end,
                                          double* value);

/** svdsbtl_first_partial_deriv() in a single phase, and svdsbtl_first_two_phase_deriv() for 0 <= Q <= 1.
 * @param      state              updated
 * @param      of, wrt, constant  variables other than Q
 * @param[out] value              in the unit of `of` over that of `wrt`
 * @retval SVDSBTL_ERROR_VALUE  a key is not taken, there is no state, or the derivative has no finite value */
int svdsbtl_first_equilibrium_deriv(svdsbtl_state* state, int of, int wrt, int constant, double* value);

/** @}
 * @name Batches
 * A batch leaves the state as it is. A bad point is no failure of the call: it gets a status and a row of NaN. For
 * 0 < Q < 1, heat capacities, the speed of sound, transport properties and single-phase derivatives are NaN with the
 * status 0.
 * @{ */

/** Evaluates properties at many points.
 * @param      state             gives the fluid, its composition and its reference state
 * @param      pair              an #svdsbtl_pair
 * @param      values1, values2  `points` values each, in the pair's order and units
 * @param      points            from 0 up
 * @param      keys              `key_count` values of #svdsbtl_key
 * @param      key_count         from 0 up
 * @param[out] out               output `o` of point `k`, in its key's unit, is `out[k * key_count + o]`
 * @param      out_room          the elements of `out`; at least `points * key_count`
 * @param[out] status            an #svdsbtl_point_status for each point
 * @param      status_room       the elements of `status`; at least `points`
 * @param      phase             an #svdsbtl_phase to impose on every point, or #SVDSBTL_iphase_not_imposed
 * @retval SVDSBTL_ERROR_VALUE          the pair, a key or the phase is unknown, or `out` or `status` is too short or
 *                                      overlaps another array
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the fluid has no model for an output
 * @retval SVDSBTL_ERROR_COMPOSITION    a mixture's fractions have not been set */
int svdsbtl_evaluate(const svdsbtl_state* state, int pair, const double* values1, const double* values2, size_t points,
                     const int* keys, size_t key_count, double* out, size_t out_room, int* status, size_t status_room,
                     int phase);

/** Evaluates properties and their first derivatives at many points.
 * @param      state             gives the fluid, its composition and its reference state
 * @param      pair              an #svdsbtl_pair
 * @param      values1, values2  `points` values each, in the pair's order and units
 * @param      points            from 0 up
 * @param      columns           `column_count` outputs
 * @param      column_count      from 0 up
 * @param[out] out               column `o` of point `k`, in the unit of `of` over that of any `wrt`, is
 *                               `out[k * column_count + o]`
 * @param      out_room          the elements of `out`; at least `points * column_count`
 * @param[out] status            an #svdsbtl_point_status for each point
 * @param      status_room       the elements of `status`; at least `points`
 * @param      phase             an #svdsbtl_phase to impose on every point, or #SVDSBTL_iphase_not_imposed
 * @retval SVDSBTL_ERROR_VALUE  a derivative's keys are not taken
 * @return or any error of svdsbtl_evaluate() */
int svdsbtl_evaluate_columns(const svdsbtl_state* state, int pair, const double* values1, const double* values2,
                             size_t points, const svdsbtl_column* columns, size_t column_count, double* out,
                             size_t out_room, int* status, size_t status_room, int phase);

/** @}
 * @name Mixtures
 * Components count from 0, in the order in which they were named. A pure fluid is a mixture of one. A change to the
 * fractions or the parameters of a mixture forgets its state and its phase envelope.
 * @{ */

/** Sets the composition by amount.
 * @param state      any state
 * @param fractions  in mol/mol, each from 0 to 1, and summing to 1 within 1e-5
 * @param count      the number of components
 * @retval SVDSBTL_ERROR_COMPOSITION  the count, a fraction or their sum is wrong */
int svdsbtl_set_mole_fractions(svdsbtl_state* state, const double* fractions, size_t count);

/** Sets the composition by mass.
 * @param state      any state
 * @param fractions  each from 0 up. A mixture's are divided by their sum, so they may be masses or percentages.
 * @param count      the number of components
 * @retval SVDSBTL_ERROR_COMPOSITION  the count or a fraction is wrong, or all are 0 */
int svdsbtl_set_mass_fractions(svdsbtl_state* state, const double* fractions, size_t count);

/** The composition by amount.
 * @param      state      any state
 * @param[out] fractions  in mol/mol; none until a mixture's have been set
 * @param      room       the elements of `fractions`
 * @param[out] count      the elements needed; may be null
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_get_mole_fractions(const svdsbtl_state* state, double* fractions, size_t room, size_t* count);

/** The composition by mass.
 * @param      state      any state
 * @param[out] fractions  in kg/kg; none until a mixture's have been set
 * @param      room       the elements of `fractions`
 * @param[out] count      the elements needed; may be null
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_get_mass_fractions(const svdsbtl_state* state, double* fractions, size_t room, size_t* count);

/** The composition of one phase of a two-phase state.
 * @param      state      updated to 0 <= Q <= 1
 * @param      side       an #svdsbtl_side
 * @param[out] fractions  in mol/mol
 * @param      room       the elements of `fractions`
 * @param[out] count      the elements needed; may be null
 * @retval SVDSBTL_ERROR_VALUE         the side is unknown, or there is no two-phase state
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_get_phase_fractions(const svdsbtl_state* state, int side, double* fractions, size_t room, size_t* count);

/** A constant of one component.
 * @param      state      any state
 * @param      component  from 0 to the number of components less 1
 * @param      key        an #svdsbtl_key that is a constant, such as #SVDSBTL_iT_critical
 * @param[out] value      in the key's unit
 * @retval SVDSBTL_ERROR_VALUE          there is no such component, or the key is no constant
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the constant is not known */
int svdsbtl_component_constant(const svdsbtl_state* state, size_t component, int key, double* value);

/** The fugacity of one component.
 * @param      state      updated
 * @param      component  from 0 to the number of components less 1
 * @param[out] value      in Pa
 * @retval SVDSBTL_ERROR_VALUE          there is no such component, or no state
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the source has no Helmholtz equation, as IF97 */
int svdsbtl_fugacity(svdsbtl_state* state, size_t component, double* value);

/** The fugacity coefficient of one component.
 * @param      state      updated; a mixture not to 0 < Q < 1, where its phases differ in their coefficients
 * @param      component  from 0 to the number of components less 1
 * @param[out] value      dimensionless
 * @retval SVDSBTL_ERROR_VALUE          there is no such component, or no such state
 * @retval SVDSBTL_ERROR_NOT_AVAILABLE  the source has no Helmholtz equation, as IF97 */
int svdsbtl_fugacity_coefficient(svdsbtl_state* state, size_t component, double* value);

/** The chemical potential of one component.
 * @param      state      updated
 * @param      component  from 0 to the number of components less 1
 * @param[out] value      in J/mol
 * @retval SVDSBTL_ERROR_VALUE  there is no such component, no state, or no finite value */
int svdsbtl_chemical_potential(svdsbtl_state* state, size_t component, double* value);

/** What mixing adds to an ideal solution of the components, each in its own stable state at this T and p.
 * @param      state  updated
 * @param      key    #SVDSBTL_iHmolar, #SVDSBTL_iSmolar, #SVDSBTL_iUmolar, #SVDSBTL_iGmolar or
 *                    #SVDSBTL_iHelmholtzmolar; or #SVDSBTL_iDmolar, which stands for the volume
 * @param[out] value  in the key's unit, or for the volume in m3/mol
 * @retval SVDSBTL_ERROR_VALUE  the key is none of these, there is no state, or a component alone has none there */
int svdsbtl_excess(const svdsbtl_state* state, int key, double* value);

/** A parameter of a pair of components.
 * @param      state  a mixture
 * @param      i, j   two different components; exchanging them inverts each beta
 * @param      name   "betaT", "gammaT", "betaV", "gammaV" or "Fij"
 * @param[out] value  dimensionless
 * @retval SVDSBTL_ERROR_VALUE  there is no such pair or parameter */
int svdsbtl_get_binary_interaction(const svdsbtl_state* state, size_t i, size_t j, const char* name, double* value);

/** Changes a parameter of a pair of components, for this state alone.
 * @param state  a mixture
 * @param i, j   two different components; exchanging them inverts each beta
 * @param name   "betaT", "gammaT", "betaV", "gammaV" or "Fij"
 * @param value  dimensionless and finite; a beta or a gamma above 0
 * @retval SVDSBTL_ERROR_VALUE  there is no such pair or parameter, or the value is outside its range */
int svdsbtl_set_binary_interaction(svdsbtl_state* state, size_t i, size_t j, const char* name, double value);

/** Changes a parameter of a pair that is text, for this state alone.
 * @param state  a mixture
 * @param i, j   two different components
 * @param name   "function": the departure function that Fij multiplies
 * @param value  that function's name
 * @retval SVDSBTL_ERROR_VALUE  there is no such pair, parameter or function */
int svdsbtl_set_binary_interaction_string(svdsbtl_state* state, size_t i, size_t j, const char* name,
                                          const char* value);

/** Sets each beta of a pair to 1 and its gammas by a rule, for this state alone.
 * @param state  a mixture
 * @param i, j   two different components
 * @param rule   "linear" or "Lorentz-Berthelot"
 * @retval SVDSBTL_ERROR_VALUE  there is no such pair or rule */
int svdsbtl_apply_mixing_rule(svdsbtl_state* state, size_t i, size_t j, const char* rule);

/** Traces the dew line up from a low pressure, and the bubble line down again. The state stays as it is.
 * @param state  any state
 * @param level  "" for the usual number of points; for a mixture "none" gives fewer, and "veryfine" more
 * @retval SVDSBTL_ERROR_COMPOSITION  a mixture's fractions have not been set
 * @retval SVDSBTL_ERROR_VALUE        there is no saturated state to start from
 * @retval SVDSBTL_ERROR_SOLUTION     the line cannot be followed */
int svdsbtl_build_phase_envelope(svdsbtl_state* state, const char* level);

/** One column of the phase envelope, with a value for each point. As in CoolProp, `_vap` and `y` are the phase that
 * makes up the bulk, and `_liq` and `x` the one that begins to form, so on the bubble line `_vap` is the liquid.
 * @param      state      after svdsbtl_build_phase_envelope()
 * @param      name       "T" (K), "p" (Pa), "Q" (1 or 0), "stable" (0 where a third phase would form first, else 1);
 *                        "rhomolar" (mol/m3), "hmolar" (J/mol) or "smolar" (J/(mol K)) with "_liq" or "_vap"; or for
 *                        one component "x", "y" (mol/mol) or "K" (y / x). With "ln" before it, the logarithm of T, p,
 *                        a density or K. Five names give a single value: "closed" and "TypeI", which are 1 if the line
 *                        comes back to a low pressure; and "iTsat_max", "ipsat_max" and "icrit", the indices of the
 *                        cricondentherm, the cricondenbar and the last point before the critical point, or -1.
 * @param      component  from 0 to the number of components less 1; read only for x, y and K
 * @param[out] values     in the units above
 * @param      room       the elements of `values`
 * @param[out] count      the elements needed; may be null
 * @retval SVDSBTL_ERROR_VALUE         there is no envelope, or no such column or component
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_get_phase_envelope(const svdsbtl_state* state, const char* name, size_t component, double* values,
                               size_t room, size_t* count);

/** Every solution of the critical conditions, stable or not, in order of falling temperature.
 * @param      state   any state
 * @param[out] points  the solutions
 * @param      room    the elements of `points`
 * @param[out] count   the elements needed; may be null
 * @retval SVDSBTL_ERROR_COMPOSITION   a mixture's fractions have not been set
 * @retval SVDSBTL_ERROR_SHORT_BUFFER  `room` is too small */
int svdsbtl_critical_points(const svdsbtl_state* state, svdsbtl_critical_point* points, size_t room, size_t* count);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
