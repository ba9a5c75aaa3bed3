// One state of a fluid or a mixture, behind CoolProp's interface. SI units.
#pragma once
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "CoolProp/DataStructures.h"
#include "CoolProp/Exceptions.h"
#include "CoolProp/PhaseEnvelope.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp {

class AbstractState;

/// An output of fast_evaluate: a parameter, or its first partial derivative.
struct BatchOutput {
    parameters of;
    parameters wrt = INVALID_PARAMETER, constant = INVALID_PARAMETER;
    /// For a derivative: in the dome, give that of the two phases in equilibrium, as first_equilibrium_deriv does.
    bool equilibrium = false;

    /// `auto [of, wrt, constant] = output` unpacks the three keys.
    template <std::size_t Index>
    const parameters& get() const& noexcept {
        return Index == 0 ? of : Index == 1 ? wrt : constant;
    }
    template <std::size_t Index>
    parameters& get() & noexcept {
        return Index == 0 ? of : Index == 1 ? wrt : constant;
    }
    template <std::size_t Index>
    parameters&& get() && noexcept {
        return static_cast<parameters&&>(get<Index>());
    }
};

namespace detail {

struct Batch;
class BatchPlan;
struct Guess;
class MixtureBackend;
struct SplinedDensity;

/// Any thread may add to it. A copy is zero.
struct Counter {
    Counter() = default;
    Counter(const Counter& /*other*/) noexcept {}
    std::atomic<std::uint64_t> value{0};
};

/// For work that a copy of the state has done in its place.
void add_source_lookups(const AbstractState& state, std::uint64_t count) noexcept;

/// What a reference state adds to the source's h and u, in J/kg, and to its s, in J/(kg K).
struct ReferenceOffset {
    double h = 0, s = 0;
};

}  // namespace detail

/// The thermodynamic state of one fluid: make it with factory, set it with update, and read it with the getters.
///
///     std::unique_ptr<AbstractState> water(AbstractState::factory("HEOS", "Water"));
///     water->update(PT_INPUTS, 1e5, 300);
///     double rho = water->rhomass();
///
/// Errors: every getter that needs a state throws ValueError until an update has succeeded, and again after one has
/// failed. It also throws ValueError where its output has no finite value, and NotAvailableError if the fluid has no
/// model for it: none returns NaN. What a user's Source throws reaches the caller as it is, and the object stays
/// usable.
///
/// Threads: a state belongs to one thread at a time, but any number may call fast_evaluate on it at once.
class AbstractState {
  public:
    /// @param backend  "HEOS", "IF97", "REFPROP", or a table over one of them, such as "SVDSBTL&HEOS". What
    ///                 backend_name() gives is taken too; a table's name alone then means that table over HEOS.
    /// @param fluid    a name, an alias or a CAS number. For HEOS also a mixture: "R454B.mix", "R32[0.7]&R125[0.3]" in
    ///                 mole fractions, or "R32&R125", whose fractions must then be set.
    /// @param options  JSON, or "@" and a file's path. They may follow a "?" in the backend or the fluid instead.
    /// @return a state that the caller owns
    /// @throws ValueError for an unknown backend, fluid, binary pair or option; NotImplementedError for a mixture or
    ///         options that are given to a backend which takes none
    static AbstractState* factory(const std::string& backend, const std::string& fluid, const std::string& options);
    static AbstractState* factory(const std::string& backend, const std::string& fluid);
    static AbstractState* factory(const std::string& backend, const std::vector<std::string>& fluids);

    virtual ~AbstractState() = default;
    AbstractState& operator=(const AbstractState&) = delete;

    /// An independent copy, with the same state, imposed phase and reference state. Tables are shared.
    [[nodiscard]] virtual std::unique_ptr<AbstractState> clone() const = 0;
    /// The backend, options, state, imposed phase, reference state, and a mixture's fractions and parameters, as a
    /// short text that another process can read.
    [[nodiscard]] std::string serialize() const;
    /// Repeats the last update. Throws ValueError for a text that is damaged, or was written by a later version.
    static std::unique_ptr<AbstractState> deserialize(const std::string& serialized);

    /// The name of the class, such as "HelmholtzEOSBackend".
    [[nodiscard]] virtual std::string backend_name() const = 0;
    /// The options as canonical JSON. Without any it is "{}" from the factory's SVDSBTL, and otherwise empty.
    [[nodiscard]] std::string build_options_json() const { return options_; }
    /// Whether PropsSI takes this backend.
    [[nodiscard]] bool available_in_high_level() const;
    /// The fluid's own name, never an alias. A mixture's is a predefined one, or its components' joined by "&".
    [[nodiscard]] std::string name() const { return fluid().name; }
    [[nodiscard]] virtual std::vector<std::string> fluid_names() const { return {name()}; }
    /// The fluid and the backend, for people to read.
    [[nodiscard]] std::string description() const { return name() + " (" + backend_name() + ")"; }
    /// See get_fluid_param_string. Throws ValueError for a key that the source lacks.
    [[nodiscard]] virtual std::string fluid_param_string(const std::string& key) const;

    // Setting the state

    /// The values are in SI units, in the order of the pair's name, and both read back exactly. Where two states fit,
    /// this gives the one at the lower pressure, or for a density and a pressure the warmer.
    /// @throws ValueError, naming the value and the limit, if they fix no state; SolutionError if a solver fails
    void update(input_pairs pair, double value1, double value2);
    /// As update, but where several states fit the inputs this gives the one nearest to the guesses. That can be so for
    /// h, s or the density with Q; h, s or u with T; and the density with p. For (p, T), a guess at the density, h or s
    /// chooses between liquid and gas, of which one is metastable unless both are saturated.
    void update_with_guesses(input_pairs pair, double value1, double value2, const GuessesStructure& guesses);
    /// The same as update(QT_INPUTS, Q, T).
    void update_QT_pure_superanc(double Q, double T) { update(QT_INPUTS, Q, T); }
    /// Forgets the state. Always true.
    bool clear() noexcept {
        valid_ = false;
        known_ = 0;
        return true;
    }
    /// With a single phase imposed, updates ignore the dome and so reach metastable states. Pairs with Q still work.
    void specify_phase(phases phase);
    void unspecify_phase() noexcept { imposed_ = iphase_not_imposed; }
    /// As the free function of this name, but for this object alone, and at once. The state stays what it was.
    void set_reference_stateS(const std::string& reference_state);

    /// Evaluates many points and leaves this state as it is. Output o of point k goes to out_buffer[k * N_outputs + o].
    /// A bad point gets a nonzero fast_evaluate_status and a row of NaN. For 0 < Q < 1, heat capacities, the speed of
    /// sound, transport properties and derivatives are NaN with status 0. Sizes count elements. Short or overlapping
    /// buffers are a ValueError, and so is an output that the fluid lacks.
    void fast_evaluate(input_pairs input_pair, const double* val1, const double* val2, std::size_t N_inputs,
                       const parameters* outputs, std::size_t N_outputs, double* out_buffer,
                       std::size_t out_buffer_size, int* status_flags, std::size_t status_flags_size,
                       phases imposed_phase = iphase_not_imposed) const;
    /// The same, with outputs that may be first partial derivatives: {{iT}, {iDmass, iP, iHmass}}.
    void fast_evaluate(input_pairs input_pair, const double* val1, const double* val2, std::size_t N_inputs,
                       const std::vector<BatchOutput>& outputs, double* out_buffer, std::size_t out_buffer_size,
                       int* status_flags, std::size_t status_flags_size,
                       phases imposed_phase = iphase_not_imposed) const;

    // Outputs

    /// Any output, in the unit that get_parameter_information(key, "units") gives.
    double keyed_output(parameters key);
    /// An output of one phase of a two-phase state. Throws ValueError in a single phase.
    double saturated_liquid_keyed_output(parameters key) { return saturated_output(key, Side::liquid); }
    double saturated_vapor_keyed_output(parameters key) { return saturated_output(key, Side::vapour); }

    double T() const { return state().T; }  ///< K
    double p() const { return state().p; }  ///< Pa
    /// The vapour fraction, from 0 to 1; -1 in a single phase. Q counts moles and Qmass kilograms, which for one fluid
    /// is the same.
    double Q() const { return mixture_ ? vapour_fraction(iQ) : state().Q; }
    double Qmass() const { return mixture_ ? vapour_fraction(iQmass) : state().Q; }
    double rhomass() const { return state().rho; }                                      ///< kg/m3
    double hmass() const { return input_or(iHmass, state().h + offset_.h); }            ///< J/kg
    double smass() const { return input_or(iSmass, state().s + offset_.s); }            ///< J/(kg K)
    double umass() const { return input_or(iUmass, state().u() + offset_.h); }          ///< J/kg
    double rhomolar() const { return input_or(iDmolar, rhomass() * molar_power(-1)); }  ///< mol/m3
    double hmolar() const { return input_or(iHmolar, hmass() * molar_power(1)); }       ///< J/mol
    double smolar() const { return input_or(iSmolar, smass() * molar_power(1)); }       ///< J/(mol K)
    double umolar() const { return input_or(iUmolar, umass() * molar_power(1)); }       ///< J/mol
    /// iphase_unknown before the first update. Q = 0 and Q = 1 are iphase_twophase.
    phases phase() const;
    /// Whether the state lies outside the range for which its equation is published, and so has no stated accuracy.
    bool is_extrapolated() const;

    /// For 0 < Q < 1 the speed of sound throws. Heat capacities, transport properties and partial derivatives are then
    /// the single-phase formulas at T and the bulk density, which have no physical meaning; with IF97 they throw.
    double cpmass();                                                             ///< J/(kg K)
    double speed_sound();                                                        ///< m/s
    double viscosity() { return transport(iviscosity, side_of_state()); }        ///< Pa s
    double conductivity() { return transport(iconductivity, side_of_state()); }  ///< W/(m K)
    /// m/s. In a single phase the speed of sound. For 0 <= Q <= 1 that of two finely mixed phases which stay in
    /// equilibrium.
    double speed_sound_equilibrium();
    /// N/m. Of a two-phase state only.
    virtual double surface_tension();

    double cpmolar() { return cpmass() * molar_power(1); }  ///< J/(mol K)
    /// J/(kg K)
    double cvmass() {
        return knows_gradients() ? finite(gradients_[basic_key(iUmass).index].dT, iCvmass)
                                 : output(iCvmass, side_of_state());
    }
    double cvmolar() { return cvmass() * molar_power(1); }                   ///< J/(mol K)
    double cp0mass() { return keyed_output(iCp0mass); }                      ///< J/(kg K), of the ideal gas
    double cp0molar() { return keyed_output(iCp0molar); }                    ///< J/(mol K), of the ideal gas
    double gibbsmass() { return keyed_output(iGmass); }                      ///< J/kg
    double gibbsmolar() { return keyed_output(iGmolar); }                    ///< J/mol
    double helmholtzmass() { return keyed_output(iHelmholtzmass); }          ///< J/kg
    double helmholtzmolar() { return keyed_output(iHelmholtzmolar); }        ///< J/mol
    double hmolar_residual() { return keyed_output(iHmolar_residual); }      ///< J/mol
    double smolar_residual() { return keyed_output(iSmolar_residual); }      ///< J/(mol K)
    double gibbsmolar_residual() { return keyed_output(iGmolar_residual); }  ///< J/mol
    double hmass_idealgas() { return keyed_output(iHmass_idealgas); }        ///< J/kg
    double smass_idealgas() { return keyed_output(iSmass_idealgas); }        ///< J/(kg K)
    double umass_idealgas() { return keyed_output(iUmass_idealgas); }        ///< J/kg
    double hmolar_idealgas() { return keyed_output(iHmolar_idealgas); }      ///< J/mol
    double smolar_idealgas() { return keyed_output(iSmolar_idealgas); }      ///< J/(mol K)
    double umolar_idealgas() { return keyed_output(iUmolar_idealgas); }      ///< J/mol
    double Prandtl() { return keyed_output(iPrandtl); }                      ///< cp viscosity / conductivity
    double isothermal_compressibility() { return keyed_output(iisothermal_compressibility); }          ///< 1/Pa
    double isobaric_expansion_coefficient() { return keyed_output(iisobaric_expansion_coefficient); }  ///< 1/K
    /// rho w^2 / p
    double isentropic_expansion_coefficient() { return keyed_output(iisentropic_expansion_coefficient); }
    /// 1 + (rho / w) (dw/drho) at constant s
    double fundamental_derivative_of_gas_dynamics() { return keyed_output(ifundamental_derivative_of_gas_dynamics); }
    double compressibility_factor() { return keyed_output(iZ); }  ///< p / (rho R T)
    double PIP() { return keyed_output(iPIP); }                   ///< the phase identification parameter
    double Bvirial() { return keyed_output(iBvirial); }           ///< m3/mol
    double Cvirial() { return keyed_output(iCvirial); }           ///< m6/mol2
    double dBvirial_dT() { return keyed_output(idBvirial_dT); }   ///< m3/(mol K)
    double dCvirial_dT() { return keyed_output(idCvirial_dT); }   ///< m6/(mol2 K)
    double tau() { return keyed_output(iTau); }                   ///< T_reducing / T
    double delta() { return keyed_output(iDelta); }               ///< rho / rho_reducing
    /// The effective exponent of the molecules' repulsion.
    double neff() const;
    /// Components count from 0. The fugacity is in Pa, and the potential in J/mol. In the dome a pure fluid's are its
    /// vapour's. A mixture's phases differ in their coefficients, so for 0 < Q < 1 that is a ValueError.
    virtual double fugacity_coefficient(std::size_t component);
    virtual double fugacity(std::size_t component) { return fugacity_coefficient(component) * p(); }
    virtual double chemical_potential(std::size_t component);
    std::vector<double> fugacity_coefficients();
    /// What mixing adds to an ideal solution of the components, each in its own stable state at this T and p. For one
    /// fluid that is nothing. In J, J/K or m3, per mole or per kilogram.
    double hmolar_excess() const { return excess(iHmolar); }
    double smolar_excess() const { return excess(iSmolar); }
    double volumemolar_excess() const { return excess(iDmolar); }
    double umolar_excess() const { return hmolar_excess() - p() * volumemolar_excess(); }
    double gibbsmolar_excess() const { return hmolar_excess() - T() * smolar_excess(); }
    double helmholtzmolar_excess() const { return umolar_excess() - T() * smolar_excess(); }
    double hmass_excess() const { return hmolar_excess() * molar_power(-1); }
    double smass_excess() const { return smolar_excess() * molar_power(-1); }
    double volumemass_excess() const { return volumemolar_excess() * molar_power(-1); }
    double umass_excess() const { return umolar_excess() * molar_power(-1); }
    double gibbsmass_excess() const { return gibbsmolar_excess() * molar_power(-1); }
    double helmholtzmass_excess() const { return helmholtzmolar_excess() * molar_power(-1); }

    // The reduced Helmholtz energy a / (R T), ideal (0) and residual (r), and its derivatives in tau and delta. All are
    // dimensionless. A source without such an equation, as IF97, throws NotAvailableError.

    double alpha0() const { return ideal(0, 0); }
    double dalpha0_dDelta() const { return ideal(0, 1); }
    double dalpha0_dTau() const { return ideal(1, 0); }
    double d2alpha0_dDelta2() const { return ideal(0, 2); }
    double d2alpha0_dDelta_dTau() const { return ideal(1, 1); }
    double d2alpha0_dTau2() const { return ideal(2, 0); }
    double d3alpha0_dDelta3() const { return ideal(0, 3); }
    double d3alpha0_dDelta2_dTau() const { return ideal(1, 2); }
    double d3alpha0_dDelta_dTau2() const { return ideal(2, 1); }
    double d3alpha0_dTau3() const { return ideal(3, 0); }
    double alphar() const { return residual(0, 0); }
    double dalphar_dDelta() const { return residual(0, 1); }
    double dalphar_dTau() const { return residual(1, 0); }
    double d2alphar_dDelta2() const { return residual(0, 2); }
    double d2alphar_dDelta_dTau() const { return residual(1, 1); }
    double d2alphar_dTau2() const { return residual(2, 0); }
    double d3alphar_dDelta3() const { return residual(0, 3); }
    double d3alphar_dDelta2_dTau() const { return residual(1, 2); }
    double d3alphar_dDelta_dTau2() const { return residual(2, 1); }
    double d3alphar_dTau3() const { return residual(3, 0); }
    double d4alphar_dDelta4() const { return residual(0, 4); }
    double d4alphar_dDelta3_dTau() const { return residual(1, 3); }
    double d4alphar_dDelta2_dTau2() const { return residual(2, 2); }
    double d4alphar_dDelta_dTau3() const { return residual(3, 1); }
    double d4alphar_dTau4() const { return residual(4, 0); }

    // Derivatives. The variables are T, P, Tau, Delta, and D, H, S, U, G and Helmholtz in either basis. A first partial
    // derivative also takes Cp, Cv and the speed of sound; a derivative in the dome also takes Q. The unit is that of
    // `of` over those of the `wrt`s. Any other key is a ValueError, and so is a single phase for the saturation and
    // two-phase forms.

#ifdef __GNUC__
    [[gnu::always_inline]]
#endif
    double
    first_partial_deriv(parameters of, parameters wrt, parameters constant) {
        // Inline, so that a solver's constant keys leave only the arithmetic.
        const BasicKey x = basic_key(of), y = basic_key(wrt), z = basic_key(constant);
        if (x.index >= 0 && y.index >= 0 && z.index >= 0 && knows_gradients()) {
            double value = jacobian_ratio(gradients_[x.index], gradients_[y.index], gradients_[z.index]);
            if (x.power != y.power) value *= molar_power(x.power) * molar_power(-y.power);
            if (std::isfinite(value)) return value;
        }
        return general_first_partial(of, wrt, constant);
    }
    double second_partial_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                parameters constant2);
    /// Along the line of this state's Q: the bubble line at 0 and the dew line at 1.
    double first_saturation_deriv(parameters of, parameters wrt);
    double second_saturation_deriv(parameters of, parameters wrt1, parameters wrt2) {
        return second_two_phase_deriv(of, wrt1, iQ, wrt2, iQ);
    }
    /// Of the two phases together, as they stay in equilibrium.
    virtual double first_two_phase_deriv(parameters of, parameters wrt, parameters constant);
    /// first_partial_deriv in a single phase, and first_two_phase_deriv for 0 <= Q <= 1. Takes what both take.
    double first_equilibrium_deriv(parameters of, parameters wrt, parameters constant);
    virtual double second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                          parameters constant2);
    /// For Q <= x_end, with the density replaced by a cubic in h that joins the liquid smoothly (Quoilin, Bell,
    /// Desideri, Dewallef and Lemort 2014). Takes (D, H, P), (D, P, H), or (D, D, D) for that density itself.
    double first_two_phase_deriv_splined(parameters of, parameters wrt, parameters constant, double x_end);

    // Constants of the fluid

    /// Needs no state. Throws ValueError unless is_trivial_parameter(key), and NotAvailableError if it is not known.
    virtual double trivial_keyed_output(parameters key) const;
    /// The same for one component, counted from 0.
    virtual double get_fluid_constant(std::size_t component, parameters key) const;
    double molar_mass() const { return constant(imolar_mass, molar_power(1)); }  ///< kg/mol
    double gas_constant() const { return trivial_keyed_output(igas_constant); }  ///< J/(mol K)
    double acentric_factor() const { return trivial_keyed_output(iacentric_factor); }
    double dipole_moment() const { return trivial_keyed_output(idipole_moment); }  ///< C m
    /// A mixture's is its stable critical point, and a ValueError if it has none.
    double T_critical() const { return constant(iT_critical, fluid().T_critical); }                ///< K
    double p_critical() const { return constant(iP_critical, fluid().p_critical); }                ///< Pa
    double rhomass_critical() const { return constant(irhomass_critical, fluid().rho_critical); }  ///< kg/m3
    double rhomolar_critical() const { return trivial_keyed_output(irhomolar_critical); }          ///< mol/m3
    double T_reducing() const { return constant(iT_reducing, fluid().T_reducing); }                ///< K
    double rhomass_reducing() const { return constant(irhomass_reducing, fluid().rho_reducing); }  ///< kg/m3
    double rhomolar_reducing() const { return trivial_keyed_output(irhomolar_reducing); }          ///< mol/m3
    double Ttriple() const { return constant(iT_triple, fluid().T_triple); }                       ///< K
    double p_triple() const { return constant(iP_triple, fluid().p_triple); }                      ///< Pa
    /// The range that the model was published for.
    double Tmin() const { return constant(iT_min, fluid().T_min); }  ///< K
    double Tmax() const { return constant(iT_max, fluid().T_max); }  ///< K
    double pmax() const { return constant(iP_max, fluid().p_max); }  ///< Pa
    /// Only its rhomolar, T and p are set.
    SimpleState get_reducing_state() const {
        return {rhomolar_reducing(), T_reducing(), constant(iP_reducing, fluid().p_reducing)};
    }
    /// In K and mol/m3: the equation's own critical point, or a pseudo-pure fluid's published one.
    void true_critical_point(double& T, double& rhomolar) const {
        T = T_critical();
        rhomolar = rhomolar_critical();
    }
    /// Every solution of the critical conditions, stable or not, in order of falling temperature.
    virtual std::vector<CriticalState> all_critical_points() const;

    bool has_melting_line() const { return source_->melting_range().has_value(); }
    /// (iT, iP, p) or (iP, iT, T); or one of iT_min, iT_max, iP_min and iP_max, whatever the rest. In K and Pa.
    /// Throws ValueError beyond those limits, and NotAvailableError unless has_melting_line().
    double melting_line(int wanted, int given, double value) const;
    /// `wanted` on the bubble line (Q = 0) or the dew line (Q = 1), from the saturation itself and not a rough fit.
    double saturation_ancillary(parameters wanted, int Q, parameters given, double value) const;

    /// Traces the dew line up from a low pressure and the bubble line down again, and leaves the state as it is.
    /// @param type  for a mixture, "none" gives fewer points than usual and "veryfine" more
    virtual void build_phase_envelope(const std::string& type = "");
    /// Empty until build_phase_envelope has been called, and again once a mixture has been changed.
    [[nodiscard]] const PhaseEnvelopeData& get_phase_envelope_data() const;
    /// The states of highest pressure and of highest temperature at which two phases coexist. Throws ValueError if the
    /// phase envelope has no such maximum.
    SimpleState cricondenbar() const { return envelope_maximum(iP); }
    SimpleState cricondentherm() const { return envelope_maximum(iT); }

    // The composition. That of one fluid is always {1}, and setting any other is a CompositionError. A change to a
    // mixture's fractions or parameters forgets its state.

    bool using_mole_fractions() const noexcept { return true; }
    bool using_mass_fractions() const noexcept { return false; }
    bool using_volu_fractions() const noexcept { return false; }
    /// One for each component, and any may be 0. Throws CompositionError unless they sum to 1 within 1e-5.
    virtual void set_mole_fractions(const std::vector<double>& fractions) { require_one_fluid(fractions); }
    /// These are divided by their sum, so they may be masses or percentages.
    virtual void set_mass_fractions(const std::vector<double>& fractions) { require_one_fluid(fractions); }
    /// A const state takes only {1}, and no state takes other fractions by volume.
    void set_mole_fractions(const std::vector<double>& fractions) const { require_one_fluid(fractions); }
    void set_mass_fractions(const std::vector<double>& fractions) const { require_one_fluid(fractions); }
    void set_volu_fractions(const std::vector<double>& fractions) const { require_one_fluid(fractions); }
    /// Empty until a mixture's fractions have been set.
    virtual std::vector<double> get_mole_fractions() const { return {1.0}; }
    virtual std::vector<double> get_mass_fractions() const { return {1.0}; }
    /// Of one phase of a two-phase state. Throws ValueError in a single phase.
    std::vector<double> mole_fractions_liquid() const { return phase_fractions(Side::liquid); }
    std::vector<double> mole_fractions_vapor() const { return phase_fractions(Side::vapour); }
    std::vector<double> mole_fractions_liquid_double() const { return mole_fractions_liquid(); }
    std::vector<double> mole_fractions_vapor_double() const { return mole_fractions_vapor(); }

    // The parameters of components i and j of a mixture, for this object alone. Exchanging the two inverts each beta.
    // For one fluid each is a ValueError.

    /// @param key  "betaT", "gammaT", "betaV", "gammaV" or "Fij"
    virtual double get_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key) const;
    virtual void set_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key, double value);
    /// @param key  "function": the name of the departure function that Fij multiplies
    virtual void set_binary_interaction_string(std::size_t i, std::size_t j, const std::string& key,
                                               const std::string& value);
    /// Sets each beta to 1 and the gammas by the rule, "linear" or "Lorentz-Berthelot". Fij stays.
    virtual void apply_simple_mixing_rule(std::size_t i, std::size_t j, const std::string& rule);

    /// How many of this state's lookups have gone to the source, which is slow, and not been answered by tables alone.
    /// A lookup is one update with the getters after it, or one point of a batch. A copy starts again from 0.
    [[nodiscard]] std::uint64_t source_lookups() const noexcept { return source_lookups_.value; }

    /// The model that answers, or that the tables were made from. A change to a mixture replaces it.
    [[nodiscard]] const sbtl::Source& source() const noexcept { return *source_; }

  protected:
    // A backend works in the source's mass units and default reference state. Each hook's default asks the source, and
    // an override may fall back on it at any time, whether or not the source solved the state.

    /// @param method   a table's name in the factory string, such as "SVDSBTL"; it must outlive the state
    /// @param options  what build_options_json gives: canonical JSON, or empty
    /// @throws ValueError if the source's molar mass is not positive, a scale is negative or a range is reversed
    explicit AbstractState(std::shared_ptr<const sbtl::Source> source, const char* method = nullptr,
                           std::string options = {});
    AbstractState(const AbstractState&) = default;

    struct Core {
        double T, p, rho, h, s;
        double Q;  ///< -1 in a single phase. A mixture's is by mass after a pair with Qmass, and else molar.
        [[nodiscard]] double u() const noexcept { return h - p / rho; }
    };
    /// With a Core, these fix every first derivative. In a thin gas the last two are tiny differences of the others.
    struct Slopes {
        double cv;
        double dp_dT;                      ///< at constant density
        double dp_drho, dh_drho, du_drho;  ///< at constant temperature
    };
    enum class Side { bulk, liquid, vapour };

    /// Fills `core`, or throws. It may leave out the inputs other than u. Takes any doubles.
    /// @param imposed  a single phase, or not_imposed
    virtual void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core);
    /// These five are called for a single phase only; the first two at most once a state. A Point's branch is not read.
    virtual sbtl::Point calc_point();
    /// By default from calc_point.
    virtual Slopes calc_slopes();
    virtual double calc_fundamental_derivative();
    virtual double calc_cp();
    virtual double calc_speed_sound();
    /// These two are called in the dome only; the first at most once a state.
    virtual sbtl::Saturation calc_saturation();
    virtual double calc_surface_tension();
    /// Side::bulk is a single phase; the others are the ends of a two-phase state's tie line. NaN if there is no value.
    /// Called only if the source has the model.
    virtual double calc_viscosity(Side side);
    virtual double calc_conductivity(Side side);
    /// See detail/Batch.h. Called from many threads at once, so it must not read what an update writes.
    virtual void calc_batch(const detail::Batch& batch) const;
    /// For a two-phase point of a batch, on the same terms.
    [[nodiscard]] virtual double calc_surface_tension_at(double T) const;

    /// For solve: takes a complete state of the source as the answer, so that the default hooks need no flash.
    void adopt(const sbtl::State& state, Core& core) noexcept;
    /// For solve: throws a refusal, with the fluid and the pair before it.
    [[noreturn]] void fail_to_solve(sbtl::Status status, const std::string& why) const;
    /// For the other hooks: what solve found, with the inputs filled in.
    [[nodiscard]] const Core& core() const noexcept { return core_; }
    /// calc_point and calc_saturation, remembered.
    const sbtl::Point& point();
    const sbtl::Saturation& saturation();

  private:
    friend class detail::BatchPlan;
    friend class detail::MixtureBackend;
    friend void detail::add_source_lookups(const AbstractState& state, std::uint64_t count) noexcept;
    class SourceTally;

    enum Known : unsigned char {
        adopted = 1,
        has_point = 2,
        has_saturation = 4,
        has_source_point = 8,
        has_gradients = 16,
        chosen_by_guess = 32  ///< solve was not called, so the backend's other hooks know nothing of this state
    };

    const sbtl::FluidConstants& fluid() const noexcept { return source_->constants(); }
    double molar_power(int power) const noexcept { return molar_powers_[power + 1]; }
    const Core& state() const {
        if (!valid_) throw_no_state();
        return core_;
    }
    double input_or(parameters key, double computed) const noexcept {
        return key == keys_[0] ? inputs_[0] : key == keys_[1] ? inputs_[1] : computed;
    }
    /// A mixture's constants are not all known in advance.
    double constant(parameters key, double of_one_fluid) const {
        return mixture_ ? trivial_keyed_output(key) : of_one_fluid;
    }
    bool from_backend() const noexcept { return (known_ & chosen_by_guess) == 0; }
    /// At Q = 0 and 1 the state is that saturated phase.
    Side side_of_state() const { return state().Q == 0 ? Side::liquid : core_.Q == 1 ? Side::vapour : Side::bulk; }

    [[noreturn]] void throw_no_state() const;
    [[noreturn]] void fail(const std::string& why) const;
    double finite(double value, parameters key) const {
        if (!std::isfinite(value)) throw_no_value(key);
        return value;
    }
    [[noreturn]] void throw_no_value(parameters key) const;
    void require_two_phase(const char* what) const;
    void require_one_fluid(const std::vector<double>& fractions) const;

    // What else a mixture does differently.

    virtual void require_model(parameters key) const;
    /// @param key  iQ or iQmass
    virtual double vapour_fraction(parameters /*key*/) const { return state().Q; }
    /// @param key  iHmolar, iSmolar, or iDmolar for the volume
    virtual double excess(parameters key) const;
    virtual std::vector<double> phase_fractions(Side side) const;
    virtual double saturated_output(parameters key, Side side);
    virtual detail::SplinedDensity splined_density(double Q_end, bool with_drho_dp);
    /// See detail::guessed_root.
    virtual std::optional<sbtl::State> guessed_root(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                                    const detail::Guess& guess);
    /// For a mixture's new composition or parameters. Forgets the state and the phase envelope.
    void change_source(std::shared_ptr<const sbtl::Source> source) noexcept;

    void count_source_lookup() const noexcept;
    /// The source, for a call that counts in source_lookups.
    const sbtl::Source& asked_source() const noexcept;

    template <class Solve>
    void update_by(input_pairs pair, double value1, double value2, const Solve& find_state);
    /// One of T, p, the density, h, s and u: its place in gradients_, and the power of the molar mass in its unit.
    struct BasicKey {
        int index, power;
    };
    static constexpr BasicKey basic_key(parameters key) noexcept {
        switch (key) {
            // clang-format off
            case iT: return {0, 0};
            case iP: return {1, 0};
            case iDmass: return {2, 0};
            case iHmass: return {3, 0};
            case iSmass: return {4, 0};
            case iUmass: return {5, 0};
            case iDmolar: return {2, -1};
            case iHmolar: return {3, 1};
            case iSmolar: return {4, 1};
            case iUmolar: return {5, 1};
            default: return {-1, 0};
                // clang-format on
        }
    }
    /// dx/dy at constant z, or NaN.
    static double jacobian_ratio(sbtl::Gradient x, sbtl::Gradient y, sbtl::Gradient z) noexcept {
        const double one = y.dT * z.drho, other = y.drho * z.dT;
        return one == other ? sbtl::not_a_number : (x.dT * z.drho - x.drho * z.dT) / (one - other);
    }
    /// False in the dome.
    bool knows_gradients() { return (known_ & has_gradients) != 0 || find_gradients(); }
    bool find_gradients();
    double general_first_partial(parameters of, parameters wrt, parameters constant);
    sbtl::State flash_again() const;
    sbtl::Saturation source_saturation() const;
    sbtl::Saturation tie_line();
    sbtl::Point point_of(Side side);
    sbtl::Point source_point_of(Side side);
    double output(parameters key, Side side);
    double mass_output(parameters key, Side side);
    double transport(parameters key, Side side);
    /// @param key  iP or iT
    SimpleState envelope_maximum(parameters key) const;
    double ideal(int tau_order, int delta_order) const;
    double residual(int tau_order, int delta_order) const;

    Core core_{};
    bool mixture_ = false;
    bool valid_ = false;
    unsigned char known_ = 0;
    mutable bool counted_ = false;  ///< the present lookup is in source_lookups_
    input_pairs pair_ = INPUT_PAIR_INVALID;
    parameters keys_[2] = {};
    double inputs_[2] = {};
    phases imposed_ = iphase_not_imposed, imposed_at_update_ = iphase_not_imposed;
    double molar_powers_[3];
    detail::ReferenceOffset offset_;

    std::shared_ptr<const sbtl::Source> source_;
    const char* method_;
    std::string options_;

    sbtl::Gradient gradients_[6] = {{1, 0}, {}, {0, 1}};  ///< of a single phase, in the order of sbtl::Var
    sbtl::Point point_, source_point_;
    sbtl::Saturation saturation_;
    std::shared_ptr<const PhaseEnvelopeData> envelope_;
    mutable detail::Counter source_lookups_;
};

namespace detail {

/// A backend that is nothing but its source.
template <class Backend>
class DirectBackend : public AbstractState {
  public:
    explicit DirectBackend(std::shared_ptr<const sbtl::Source> source) : AbstractState(std::move(source)) {}
    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override {
        return std::make_unique<Backend>(static_cast<const Backend&>(*this));
    }
};

}  // namespace detail

/// A built-in model of a fluid, to pass to a backend's constructor or to wrap in a Source of your own:
///
///     SVDSBTLBackend table(make_source("HEOS", "CO2"));
///
/// It is immutable, shared by the whole process, and safe from any thread.
/// @param source_name  "HEOS", "IF97" or "REFPROP"
/// @param fluid        a name, an alias or a CAS number, as the factory takes it
/// @throws ValueError if there is no such source or fluid, or REFPROP cannot be loaded; NotImplementedError for a
///         mixture, which only the factory makes
std::shared_ptr<const sbtl::Source> make_source(const std::string& source_name, const std::string& fluid);

}  // namespace CoolProp

namespace std {
template <>
struct tuple_size<CoolProp::BatchOutput> : integral_constant<size_t, 3> {};
template <size_t Index>
struct tuple_element<Index, CoolProp::BatchOutput> {
    using type = CoolProp::parameters;
};
}  // namespace std
