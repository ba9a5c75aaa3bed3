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

/// CoolProp's interface: states, properties by name, keys and configuration.
namespace CoolProp {

class AbstractState;

/// An output of fast_evaluate: a parameter, or its first partial derivative.
struct BatchOutput {
    parameters of;                            ///< the output, or what is differentiated
    parameters wrt = INVALID_PARAMETER;       ///< for a derivative, the variable that changes
    parameters constant = INVALID_PARAMETER;  ///< for a derivative, the variable that is held constant
    /// For a derivative: in the dome, give that of the two phases in equilibrium, as first_equilibrium_deriv does.
    bool equilibrium = false;

    /// `auto [of, wrt, constant] = output` unpacks the three keys.
    template <std::size_t Index>
    const parameters& get() const& noexcept {
        return Index == 0 ? of : Index == 1 ? wrt : constant;
    }
    /// The same, to be assigned to.
    template <std::size_t Index>
    parameters& get() & noexcept {
        return Index == 0 ? of : Index == 1 ? wrt : constant;
    }
    /// The same, of a temporary.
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
    /// @name Making, copying and naming a state
    /// @{

    /// Makes a state. It holds no values until the first update.
    /// @param backend "HEOS", "IF97", "REFPROP", or a table over one of them, such as "SVDSBTL&HEOS". What
    ///     backend_name() gives is taken too; a table's name alone then means that table over HEOS.
    /// @param fluid a name, an alias or a CAS number. For HEOS and "SVDSBTL&HEOS" also a mixture: "R454B.mix",
    ///     "R32[0.7]&R125[0.3]" in mole fractions, or "R32&R125", whose fractions must then be set.
    /// @param options JSON, or an at sign and a file's path. They may follow a "?" in the backend or the fluid instead.
    /// @return a state that the caller owns
    /// @throws ValueError for an unknown backend, fluid, binary pair or option
    /// @throws NotImplementedError for a mixture or options that are given to a backend which takes none
    static AbstractState* factory(const std::string& backend, const std::string& fluid, const std::string& options);
    /// The same, with no options but those that follow a "?".
    static AbstractState* factory(const std::string& backend, const std::string& fluid);
    /// The same, with a mixture's components as a list.
    static AbstractState* factory(const std::string& backend, const std::vector<std::string>& fluids);

    /// Tables outlive the state, for the next one that needs them.
    virtual ~AbstractState() = default;
    /// A state cannot be assigned to. Use clone.
    AbstractState& operator=(const AbstractState&) = delete;

    /// An independent copy, with the same state, imposed phase and reference state. Tables are shared.
    [[nodiscard]] virtual std::unique_ptr<AbstractState> clone() const = 0;
    /// The backend, options, state, imposed phase, reference state, and a mixture's fractions and parameters, as a
    /// short text that another process can read.
    [[nodiscard]] std::string serialize() const;
    /// Makes the state that serialize described, and repeats its last update.
    /// @param serialized what serialize gave, in this version or an earlier one
    /// @throws ValueError for a text that is damaged, or was written by a later version
    static std::unique_ptr<AbstractState> deserialize(const std::string& serialized);

    /// The name of the class, such as "HelmholtzEOSBackend".
    [[nodiscard]] virtual std::string backend_name() const = 0;
    /// The options as canonical JSON. Without any it is "{}" from the factory's SVDSBTL, and otherwise empty.
    [[nodiscard]] std::string build_options_json() const { return options_; }
    /// Whether PropsSI takes this backend.
    [[nodiscard]] bool available_in_high_level() const;
    /// The fluid's own name, never an alias. A mixture's is a predefined one, or its components' joined by "&".
    [[nodiscard]] std::string name() const { return fluid().name; }
    /// The name of each component; one name for one fluid.
    [[nodiscard]] virtual std::vector<std::string> fluid_names() const { return {name()}; }
    /// The fluid and the backend, for people to read.
    [[nodiscard]] std::string description() const { return name() + " (" + backend_name() + ")"; }
    /// A fact about the fluid, as text.
    /// @param key as for get_fluid_param_string, such as "CAS" or "BibTeX-EOS"
    /// @throws ValueError for a key that the source lacks
    [[nodiscard]] virtual std::string fluid_param_string(const std::string& key) const;

    /// @}
    /// @name Setting the state
    /// @{

    /// Sets the state from two inputs, which then read back exactly. Where two states fit, this gives the one at the
    /// lower pressure, or for a density and a pressure the warmer.
    /// @param pair which two inputs are given, such as HmassP_INPUTS
    /// @param value1 the first in the pair's name, in SI units: K, Pa, kg/m3, J/kg or J/(kg K), or the same per mole; a
    ///     vapour fraction runs from 0 to 1
    /// @param value2 the second. Any doubles may be passed; those that fix a state in the source's range are answered.
    /// @throws ValueError naming the value and the limit, if they fix no state
    /// @throws SolutionError if a solver fails
    /// @throws CompositionError if a mixture's fractions have not been set
    void update(input_pairs pair, double value1, double value2);
    /// As update, but where several states fit the inputs this gives the one nearest to the guesses. That can be so for
    /// h, s or the density with Q; h, s or u with T; and the density with p. For (p, T), a guess at the density, h or s
    /// chooses between liquid and gas, of which one is metastable unless both are saturated.
    void update_with_guesses(input_pairs pair, double value1, double value2, const GuessesStructure& guesses);
    /// The same as update(QT_INPUTS, Q, T).
    /// @param Q the vapour fraction, from 0 to 1
    /// @param T in K, from the coldest saturated state to the critical temperature
    void update_QT_pure_superanc(double Q, double T) { update(QT_INPUTS, Q, T); }
    /// Forgets the state. Always true.
    bool clear() noexcept {
        valid_ = false;
        known_ = 0;
        return true;
    }
    /// With a single phase imposed, updates ignore the dome and so reach metastable states. Pairs with Q still work.
    /// @param phase iphase_liquid, iphase_gas or one of the three supercritical phases. Any other phase imposes
    ///     nothing.
    void specify_phase(phases phase);
    /// Lets later updates find the stable phase again.
    void unspecify_phase() noexcept { imposed_ = iphase_not_imposed; }
    /// As the free function of this name, but for this object alone, and at once. The state stays what it was.
    /// @param reference_state "IIR", "ASHRAE", "NBP", or "DEF" for the source's own
    /// @throws ValueError for any other name, or if the fluid has no saturated liquid at that reference
    void set_reference_stateS(const std::string& reference_state);

    /// @}
    /// @name Batches
    /// @{

    /// Evaluates many points and leaves this state as it is. A bad point gets a nonzero status and a row of NaN, and
    /// the rest go on. For 0 < Q < 1, heat capacities, the speed of sound, transport properties and derivatives are NaN
    /// with status 0.
    /// @param input_pair which two inputs are given
    /// @param val1 the first input of each point, in SI units as for update
    /// @param val2 the second input of each point
    /// @param N_inputs the number of points; 0 is allowed
    /// @param outputs the keys of the outputs
    /// @param N_outputs the number of keys. With 0, only the statuses are found.
    /// @param out_buffer gets output o of point k at k * N_outputs + o, in SI units
    /// @param out_buffer_size its number of elements, at least N_inputs * N_outputs
    /// @param status_flags gets a fast_evaluate_status for each point
    /// @param status_flags_size its number of elements, at least N_inputs
    /// @param imposed_phase as for specify_phase, which a batch ignores
    /// @throws ValueError for a null, short or overlapping buffer, and for an output that the fluid lacks
    void fast_evaluate(input_pairs input_pair, const double* val1, const double* val2, std::size_t N_inputs,
                       const parameters* outputs, std::size_t N_outputs, double* out_buffer,
                       std::size_t out_buffer_size, int* status_flags, std::size_t status_flags_size,
                       phases imposed_phase = iphase_not_imposed) const;
    /// The same, with outputs that may be first partial derivatives: {{iT}, {iDmass, iP, iHmass}}.
    void fast_evaluate(input_pairs input_pair, const double* val1, const double* val2, std::size_t N_inputs,
                       const std::vector<BatchOutput>& outputs, double* out_buffer, std::size_t out_buffer_size,
                       int* status_flags, std::size_t status_flags_size,
                       phases imposed_phase = iphase_not_imposed) const;

    /// @}
    /// @name The state
    /// @{

    /// Any output, in the unit that get_parameter_information(key, "units") gives.
    /// @param key such as iT or iviscosity
    double keyed_output(parameters key);
    /// An output of the liquid in a two-phase state.
    /// @param key as for keyed_output
    /// @throws ValueError in a single phase
    double saturated_liquid_keyed_output(parameters key) { return saturated_output(key, Side::liquid); }
    /// The same for the vapour.
    double saturated_vapor_keyed_output(parameters key) { return saturated_output(key, Side::vapour); }

    /// Temperature, K.
    double T() const { return state().T; }
    /// Pressure, Pa.
    double p() const { return state().p; }
    /// The vapour fraction by mole, from 0 to 1; -1 in a single phase.
    double Q() const { return mixture_ ? vapour_fraction(iQ) : state().Q; }
    /// The vapour fraction by mass, which for one fluid is the same.
    double Qmass() const { return mixture_ ? vapour_fraction(iQmass) : state().Q; }
    /// Density, kg/m3.
    double rhomass() const { return state().rho; }
    /// Enthalpy, J/kg.
    double hmass() const { return input_or(iHmass, state().h + offset_.h); }
    /// Entropy, J/(kg K).
    double smass() const { return input_or(iSmass, state().s + offset_.s); }
    /// Internal energy, J/kg.
    double umass() const { return input_or(iUmass, state().u() + offset_.h); }
    /// Density, mol/m3.
    double rhomolar() const { return input_or(iDmolar, rhomass() * molar_power(-1)); }
    /// Enthalpy, J/mol.
    double hmolar() const { return input_or(iHmolar, hmass() * molar_power(1)); }
    /// Entropy, J/(mol K).
    double smolar() const { return input_or(iSmolar, smass() * molar_power(1)); }
    /// Internal energy, J/mol.
    double umolar() const { return input_or(iUmolar, umass() * molar_power(1)); }
    /// The state's own phase: iphase_unknown before the first update, and iphase_twophase for Q from 0 to 1.
    phases phase() const;
    /// Whether the state lies outside the range for which its equation is published, and so has no stated accuracy.
    bool is_extrapolated() const;

    /// @}
    /// @name Properties
    /// For 0 < Q < 1 the speed of sound throws ValueError. Heat capacities, transport properties and partial
    /// derivatives are then the single-phase formulas at T and the bulk density, which have no physical meaning; with
    /// IF97 they throw.
    /// @{

    /// Isobaric heat capacity, J/(kg K).
    double cpmass();
    /// Speed of sound, m/s.
    double speed_sound();
    /// Dynamic viscosity, Pa s.
    double viscosity() { return transport(iviscosity, side_of_state()); }
    /// Thermal conductivity, W/(m K).
    double conductivity() { return transport(iconductivity, side_of_state()); }
    /// In m/s. In a single phase the speed of sound. For 0 <= Q <= 1 that of two finely mixed phases which stay in
    /// equilibrium.
    double speed_sound_equilibrium();
    /// Surface tension, N/m. Throws ValueError in a single phase.
    virtual double surface_tension();

    /// Isobaric heat capacity, J/(mol K).
    double cpmolar() { return cpmass() * molar_power(1); }
    /// Isochoric heat capacity, J/(kg K).
    double cvmass() {
        return knows_gradients() ? finite(gradients_[basic_key(iUmass).index].dT, iCvmass)
                                 : output(iCvmass, side_of_state());
    }
    /// Isochoric heat capacity, J/(mol K).
    double cvmolar() { return cvmass() * molar_power(1); }
    /// Isobaric heat capacity of the ideal gas, J/(kg K).
    double cp0mass() { return keyed_output(iCp0mass); }
    /// Isobaric heat capacity of the ideal gas, J/(mol K).
    double cp0molar() { return keyed_output(iCp0molar); }
    /// Gibbs energy, J/kg.
    double gibbsmass() { return keyed_output(iGmass); }
    /// Gibbs energy, J/mol.
    double gibbsmolar() { return keyed_output(iGmolar); }
    /// Helmholtz energy, J/kg.
    double helmholtzmass() { return keyed_output(iHelmholtzmass); }
    /// Helmholtz energy, J/mol.
    double helmholtzmolar() { return keyed_output(iHelmholtzmolar); }
    /// Residual enthalpy, J/mol.
    double hmolar_residual() { return keyed_output(iHmolar_residual); }
    /// Residual entropy, J/(mol K).
    double smolar_residual() { return keyed_output(iSmolar_residual); }
    /// Residual Gibbs energy, J/mol.
    double gibbsmolar_residual() { return keyed_output(iGmolar_residual); }
    /// Ideal-gas enthalpy, J/kg.
    double hmass_idealgas() { return keyed_output(iHmass_idealgas); }
    /// Ideal-gas entropy, J/(kg K).
    double smass_idealgas() { return keyed_output(iSmass_idealgas); }
    /// Ideal-gas internal energy, J/kg.
    double umass_idealgas() { return keyed_output(iUmass_idealgas); }
    /// Ideal-gas enthalpy, J/mol.
    double hmolar_idealgas() { return keyed_output(iHmolar_idealgas); }
    /// Ideal-gas entropy, J/(mol K).
    double smolar_idealgas() { return keyed_output(iSmolar_idealgas); }
    /// Ideal-gas internal energy, J/mol.
    double umolar_idealgas() { return keyed_output(iUmolar_idealgas); }
    /// The Prandtl number: cp times the viscosity over the conductivity.
    double Prandtl() { return keyed_output(iPrandtl); }
    /// (drho/dp) / rho at constant T, 1/Pa.
    double isothermal_compressibility() { return keyed_output(iisothermal_compressibility); }
    /// -(drho/dT) / rho at constant p, 1/K.
    double isobaric_expansion_coefficient() { return keyed_output(iisobaric_expansion_coefficient); }
    /// The isentropic exponent rho w^2 / p, dimensionless.
    double isentropic_expansion_coefficient() { return keyed_output(iisentropic_expansion_coefficient); }
    /// 1 + (rho / w) (dw/drho) at constant s, dimensionless.
    double fundamental_derivative_of_gas_dynamics() { return keyed_output(ifundamental_derivative_of_gas_dynamics); }
    /// p / (rho R T), dimensionless.
    double compressibility_factor() { return keyed_output(iZ); }
    /// The phase identification parameter, dimensionless: above 1 in a liquid-like state.
    double PIP() { return keyed_output(iPIP); }
    /// Second virial coefficient, m3/mol.
    double Bvirial() { return keyed_output(iBvirial); }
    /// Third virial coefficient, m6/mol2.
    double Cvirial() { return keyed_output(iCvirial); }
    /// The slope of Bvirial, m3/(mol K).
    double dBvirial_dT() { return keyed_output(idBvirial_dT); }
    /// The slope of Cvirial, m6/(mol2 K).
    double dCvirial_dT() { return keyed_output(idCvirial_dT); }
    /// The reducing temperature over T.
    double tau() { return keyed_output(iTau); }
    /// The density over the reducing density.
    double delta() { return keyed_output(iDelta); }
    /// The effective exponent of the molecules' repulsion.
    double neff() const;
    /// The fugacity over the partial pressure, dimensionless. In the dome a pure fluid's is its vapour's.
    /// @param component counted from 0
    /// @throws ValueError if there is no such component, and for a mixture with 0 < Q < 1, whose phases differ in it
    virtual double fugacity_coefficient(std::size_t component);
    /// The fugacity in Pa of `component`, counted from 0. Throws ValueError if there is no such component.
    virtual double fugacity(std::size_t component) { return fugacity_coefficient(component) * p(); }
    /// The chemical potential in J/mol of `component`, counted from 0. Throws ValueError if there is no such component,
    /// or its fraction is 0.
    virtual double chemical_potential(std::size_t component);
    /// The fugacity coefficient of each component.
    std::vector<double> fugacity_coefficients();

    /// @}
    /// @name Excess properties
    /// What mixing adds to an ideal solution of the components, each in its own stable state at this T and p. For one
    /// fluid that is 0. Each throws ValueError if a component alone has no state there.
    /// @{

    /// Enthalpy, J/mol.
    double hmolar_excess() const { return excess(iHmolar); }
    /// Entropy, J/(mol K).
    double smolar_excess() const { return excess(iSmolar); }
    /// Volume, m3/mol.
    double volumemolar_excess() const { return excess(iDmolar); }
    /// Internal energy, J/mol.
    double umolar_excess() const { return hmolar_excess() - p() * volumemolar_excess(); }
    /// Gibbs energy, J/mol.
    double gibbsmolar_excess() const { return hmolar_excess() - T() * smolar_excess(); }
    /// Helmholtz energy, J/mol.
    double helmholtzmolar_excess() const { return umolar_excess() - T() * smolar_excess(); }
    /// Enthalpy, J/kg.
    double hmass_excess() const { return hmolar_excess() * molar_power(-1); }
    /// Entropy, J/(kg K).
    double smass_excess() const { return smolar_excess() * molar_power(-1); }
    /// Volume, m3/kg.
    double volumemass_excess() const { return volumemolar_excess() * molar_power(-1); }
    /// Internal energy, J/kg.
    double umass_excess() const { return umolar_excess() * molar_power(-1); }
    /// Gibbs energy, J/kg.
    double gibbsmass_excess() const { return gibbsmolar_excess() * molar_power(-1); }
    /// Helmholtz energy, J/kg.
    double helmholtzmass_excess() const { return helmholtzmolar_excess() * molar_power(-1); }

    /// @}
    /// @name The reduced Helmholtz energy
    /// The ideal part (0) and the residual part (r) of a / (R T), and their derivatives in tau and delta. All are
    /// dimensionless. A source without such an equation, as IF97, throws NotAvailableError.
    /// @{

    double alpha0() const { return ideal(0, 0); }                     ///< the ideal part
    double dalpha0_dDelta() const { return ideal(0, 1); }             ///< d alpha0 / ddelta
    double dalpha0_dTau() const { return ideal(1, 0); }               ///< d alpha0 / dtau
    double d2alpha0_dDelta2() const { return ideal(0, 2); }           ///< d^2 alpha0 / ddelta^2
    double d2alpha0_dDelta_dTau() const { return ideal(1, 1); }       ///< d^2 alpha0 / ddelta dtau
    double d2alpha0_dTau2() const { return ideal(2, 0); }             ///< d^2 alpha0 / dtau^2
    double d3alpha0_dDelta3() const { return ideal(0, 3); }           ///< d^3 alpha0 / ddelta^3
    double d3alpha0_dDelta2_dTau() const { return ideal(1, 2); }      ///< d^3 alpha0 / ddelta^2 dtau
    double d3alpha0_dDelta_dTau2() const { return ideal(2, 1); }      ///< d^3 alpha0 / ddelta dtau^2
    double d3alpha0_dTau3() const { return ideal(3, 0); }             ///< d^3 alpha0 / dtau^3
    double alphar() const { return residual(0, 0); }                  ///< the residual part
    double dalphar_dDelta() const { return residual(0, 1); }          ///< d alphar / ddelta
    double dalphar_dTau() const { return residual(1, 0); }            ///< d alphar / dtau
    double d2alphar_dDelta2() const { return residual(0, 2); }        ///< d^2 alphar / ddelta^2
    double d2alphar_dDelta_dTau() const { return residual(1, 1); }    ///< d^2 alphar / ddelta dtau
    double d2alphar_dTau2() const { return residual(2, 0); }          ///< d^2 alphar / dtau^2
    double d3alphar_dDelta3() const { return residual(0, 3); }        ///< d^3 alphar / ddelta^3
    double d3alphar_dDelta2_dTau() const { return residual(1, 2); }   ///< d^3 alphar / ddelta^2 dtau
    double d3alphar_dDelta_dTau2() const { return residual(2, 1); }   ///< d^3 alphar / ddelta dtau^2
    double d3alphar_dTau3() const { return residual(3, 0); }          ///< d^3 alphar / dtau^3
    double d4alphar_dDelta4() const { return residual(0, 4); }        ///< d^4 alphar / ddelta^4
    double d4alphar_dDelta3_dTau() const { return residual(1, 3); }   ///< d^4 alphar / ddelta^3 dtau
    double d4alphar_dDelta2_dTau2() const { return residual(2, 2); }  ///< d^4 alphar / ddelta^2 dtau^2
    double d4alphar_dDelta_dTau3() const { return residual(3, 1); }   ///< d^4 alphar / ddelta dtau^3
    double d4alphar_dTau4() const { return residual(4, 0); }          ///< d^4 alphar / dtau^4

    /// @}
    /// @name Derivatives
    /// The variables are T, P, Tau, Delta, and D, H, S, U, G and Helmholtz by mass or by mole. A first partial
    /// derivative also takes Cp, Cv and the speed of sound; a derivative in the dome also takes Q. The unit is the SI
    /// unit of `of` over those of the `wrt`s. Any other key is a ValueError. So is a derivative with no finite value,
    /// and a single phase for the saturation and two-phase forms.
    /// @{

    /// The derivative of `of` with respect to `wrt` at `constant`, in a single phase.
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
    /// The derivative of first_partial_deriv(`of`, `wrt1`, `constant1`) with respect to `wrt2` at `constant2`.
    double second_partial_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                parameters constant2);
    /// The derivative of `of` with respect to `wrt` along the line of this state's Q: the bubble line at 0 and the dew
    /// line at 1.
    double first_saturation_deriv(parameters of, parameters wrt);
    /// The derivative of first_saturation_deriv(`of`, `wrt1`) with respect to `wrt2`, along the same line.
    double second_saturation_deriv(parameters of, parameters wrt1, parameters wrt2) {
        return second_two_phase_deriv(of, wrt1, iQ, wrt2, iQ);
    }
    /// The derivative of `of` with respect to `wrt` at `constant`, of the two phases together as they stay in
    /// equilibrium.
    virtual double first_two_phase_deriv(parameters of, parameters wrt, parameters constant);
    /// first_partial_deriv in a single phase, and first_two_phase_deriv for 0 <= Q <= 1. Takes what both take.
    double first_equilibrium_deriv(parameters of, parameters wrt, parameters constant);
    /// The derivative of first_two_phase_deriv(`of`, `wrt1`, `constant1`) with respect to `wrt2` at `constant2`.
    virtual double second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                          parameters constant2);
    /// A two-phase derivative with the density replaced by a cubic in h that joins the liquid smoothly (Quoilin, Bell,
    /// Desideri, Dewallef and Lemort 2014).
    /// @param of,wrt,constant (D, H, P), (D, P, H), or (D, D, D) for that density itself
    /// @param x_end the vapour fraction at which the cubic ends: above 0, and at most 1
    /// @throws ValueError for other keys, or if the state's Q is above x_end
    double first_two_phase_deriv_splined(parameters of, parameters wrt, parameters constant, double x_end);

    /// @}
    /// @name Constants of the fluid
    /// These need no state. One that the fluid lacks is a NotAvailableError.
    /// @{

    /// Any constant of the fluid, in SI units.
    /// @param key one for which is_trivial_parameter is true, such as iT_critical
    /// @throws ValueError for any other key
    /// @throws NotAvailableError if the constant is not known
    virtual double trivial_keyed_output(parameters key) const;
    /// The constant `key` of one `component`, counted from 0. Throws ValueError if there is no such component.
    virtual double get_fluid_constant(std::size_t component, parameters key) const;
    /// Molar mass, kg/mol.
    double molar_mass() const { return constant(imolar_mass, molar_power(1)); }
    /// The equation's own molar gas constant, J/(mol K).
    double gas_constant() const { return trivial_keyed_output(igas_constant); }
    /// Pitzer's acentric factor, dimensionless.
    double acentric_factor() const { return trivial_keyed_output(iacentric_factor); }
    /// Dipole moment, C m.
    double dipole_moment() const { return trivial_keyed_output(idipole_moment); }
    /// Critical temperature, K. A mixture's critical constants are those of its stable critical point, and a ValueError
    /// if it has none.
    double T_critical() const { return constant(iT_critical, fluid().T_critical); }
    /// Critical pressure, Pa.
    double p_critical() const { return constant(iP_critical, fluid().p_critical); }
    /// Critical density, kg/m3.
    double rhomass_critical() const { return constant(irhomass_critical, fluid().rho_critical); }
    /// Critical density, mol/m3.
    double rhomolar_critical() const { return trivial_keyed_output(irhomolar_critical); }
    /// Reducing temperature, K.
    double T_reducing() const { return constant(iT_reducing, fluid().T_reducing); }
    /// Reducing density, kg/m3.
    double rhomass_reducing() const { return constant(irhomass_reducing, fluid().rho_reducing); }
    /// Reducing density, mol/m3.
    double rhomolar_reducing() const { return trivial_keyed_output(irhomolar_reducing); }
    /// Temperature of the triple point, K.
    double Ttriple() const { return constant(iT_triple, fluid().T_triple); }
    /// Pressure of the triple point, Pa.
    double p_triple() const { return constant(iP_triple, fluid().p_triple); }
    /// The lowest temperature for which the model was published, K.
    double Tmin() const { return constant(iT_min, fluid().T_min); }
    /// The highest temperature for which the model was published, K.
    double Tmax() const { return constant(iT_max, fluid().T_max); }
    /// The highest pressure for which the model was published, Pa.
    double pmax() const { return constant(iP_max, fluid().p_max); }
    /// The state by which the equation makes T and rho dimensionless. Only its rhomolar, T and p are set.
    SimpleState get_reducing_state() const {
        return {rhomolar_reducing(), T_reducing(), constant(iP_reducing, fluid().p_reducing)};
    }
    /// The equation's own critical point, or a pseudo-pure fluid's published one.
    /// @param T gets its temperature in K
    /// @param rhomolar gets its density in mol/m3
    void true_critical_point(double& T, double& rhomolar) const {
        T = T_critical();
        rhomolar = rhomolar_critical();
    }
    /// Every solution of the critical conditions, stable or not, in order of falling temperature.
    virtual std::vector<CriticalState> all_critical_points() const;

    /// @}
    /// @name Phase boundaries
    /// @{

    /// Whether the fluid's model has a melting line.
    bool has_melting_line() const { return source_->melting_range().has_value(); }
    /// A point of the melting line, or one of its limits, in K or Pa.
    /// @param wanted iT or iP; or iT_min, iT_max, iP_min or iP_max, for which the other two arguments are not read
    /// @param given iP for iT, and iT for iP
    /// @param value the pressure in Pa or the temperature in K, within those limits
    /// @throws ValueError beyond the limits
    /// @throws NotAvailableError unless has_melting_line()
    double melting_line(int wanted, int given, double value) const;
    /// An output of a saturated phase, from the saturation itself and not a rough fit. The state stays as it is.
    /// @param wanted the output's key
    /// @param Q 0 for the bubble line or 1 for the dew line
    /// @param given the key of an input that forms a pair with Q, such as iT or iP
    /// @param value that input in SI units, within the range of the saturation line
    /// @throws ValueError for any other Q, key or value
    double saturation_ancillary(parameters wanted, int Q, parameters given, double value) const;

    /// Traces the dew line up from a low pressure and the bubble line down again, and leaves the state as it is.
    /// @param type  for a mixture, "none" gives fewer points than usual and "veryfine" more
    virtual void build_phase_envelope(const std::string& type = "");
    /// Empty until build_phase_envelope has been called, and again once a mixture has been changed.
    [[nodiscard]] const PhaseEnvelopeData& get_phase_envelope_data() const;
    /// The state of highest pressure at which two phases coexist. Throws ValueError if the phase envelope has no such
    /// maximum.
    SimpleState cricondenbar() const { return envelope_maximum(iP); }
    /// The same for the highest temperature.
    SimpleState cricondentherm() const { return envelope_maximum(iT); }

    /// @}
    /// @name The composition
    /// That of one fluid is always {1}, and setting any other is a CompositionError. A change to a mixture's fractions
    /// or parameters forgets its state.
    /// @{

    bool using_mole_fractions() const noexcept { return true; }   ///< Always true.
    bool using_mass_fractions() const noexcept { return false; }  ///< Always false.
    bool using_volu_fractions() const noexcept { return false; }  ///< Always false.
    /// Sets a mixture's composition.
    /// @param fractions one for each component, from 0 to 1
    /// @throws CompositionError for a wrong number of them, a negative one, or a sum that is more than 1e-5 from 1
    virtual void set_mole_fractions(const std::vector<double>& fractions) { require_one_fluid(fractions); }
    /// The same by mass. The `fractions` are divided by their sum, so they may be masses or percentages.
    virtual void set_mass_fractions(const std::vector<double>& fractions) { require_one_fluid(fractions); }
    /// A const state takes only {1}.
    void set_mole_fractions(const std::vector<double>& fractions) const { require_one_fluid(fractions); }
    /// A const state takes only {1}.
    void set_mass_fractions(const std::vector<double>& fractions) const { require_one_fluid(fractions); }
    /// Takes only {1}: no mixture can be given by volume.
    void set_volu_fractions(const std::vector<double>& fractions) const { require_one_fluid(fractions); }
    /// The mole fraction of each component. Empty until a mixture's fractions have been set.
    virtual std::vector<double> get_mole_fractions() const { return {1.0}; }
    /// The same by mass.
    virtual std::vector<double> get_mass_fractions() const { return {1.0}; }
    /// The mole fractions in the liquid of a two-phase state. Throws ValueError in a single phase.
    std::vector<double> mole_fractions_liquid() const { return phase_fractions(Side::liquid); }
    /// The same for the vapour.
    std::vector<double> mole_fractions_vapor() const { return phase_fractions(Side::vapour); }
    /// Another name for mole_fractions_liquid.
    std::vector<double> mole_fractions_liquid_double() const { return mole_fractions_liquid(); }
    /// Another name for mole_fractions_vapor.
    std::vector<double> mole_fractions_vapor_double() const { return mole_fractions_vapor(); }

    /// @}
    /// @name Binary parameters
    /// Those of components i and j of a mixture, for this object alone. The two count from 0 and must differ;
    /// exchanging them inverts each beta. Any other index or key is a ValueError, and so is any call on a state of one
    /// fluid.
    /// @{

    /// One parameter, which is dimensionless.
    /// @param i,j the two components
    /// @param key "betaT", "gammaT", "betaV", "gammaV" or "Fij"
    virtual double get_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key) const;
    /// Sets one parameter.
    /// @param i,j the two components
    /// @param key as for get_binary_interaction_double
    /// @param value finite, and for a beta or a gamma positive
    virtual void set_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key, double value);
    /// Chooses the departure function that Fij multiplies.
    /// @param i,j the two components
    /// @param key "function"
    /// @param value the name of a departure function in the library
    virtual void set_binary_interaction_string(std::size_t i, std::size_t j, const std::string& key,
                                               const std::string& value);
    /// Sets each beta to 1 and the gammas by a rule. Fij stays.
    /// @param i,j the two components
    /// @param rule "linear" or "Lorentz-Berthelot"
    virtual void apply_simple_mixing_rule(std::size_t i, std::size_t j, const std::string& rule);

    /// @}
    /// @name The source
    /// @{

    /// How many of this state's lookups have gone to the source, which is slow, and not been answered by tables alone.
    /// A lookup is one update with the getters after it, or one point of a batch. A copy starts again from 0.
    [[nodiscard]] std::uint64_t source_lookups() const noexcept { return source_lookups_.value; }

    /// The model that answers, or that the tables were made from. A change to a mixture replaces it.
    [[nodiscard]] const sbtl::Source& source() const noexcept { return *source_; }

    /// @}

  protected:
    // A backend works in the source's mass units and default reference state. Each hook's default asks the source, and
    // an override may fall back on it at any time, whether or not the source solved the state.

    /// For a backend of your own, which works in the source's mass units and default reference state.
    /// @param source   the model; not null
    /// @param method   a table's name in the factory string, such as "SVDSBTL"; it must outlive the state
    /// @param options  what build_options_json gives: canonical JSON, or empty
    /// @throws ValueError if the source's molar mass is not positive, a scale is negative or a range is reversed
    explicit AbstractState(std::shared_ptr<const sbtl::Source> source, const char* method = nullptr,
                           std::string options = {});
    /// For clone.
    AbstractState(const AbstractState&) = default;

    /// What solve finds.
    struct Core {
        double T;    ///< K
        double p;    ///< Pa
        double rho;  ///< kg/m3
        double h;    ///< J/kg
        double s;    ///< J/(kg K)
        double Q;    ///< -1 in a single phase. A mixture's is by mass after a pair with Qmass, and else molar.
        /// Internal energy, J/kg.
        [[nodiscard]] double u() const noexcept { return h - p / rho; }
    };
    /// With a Core, these fix every first derivative. In a thin gas the last two are tiny differences of the others.
    struct Slopes {
        double cv;       ///< J/(kg K)
        double dp_dT;    ///< Pa/K, at constant density
        double dp_drho;  ///< Pa m3/kg, at constant temperature
        double dh_drho;  ///< J m3/kg2, at constant temperature
        double du_drho;  ///< J m3/kg2, at constant temperature
    };
    /// A single phase, or one of the two saturated phases.
    enum class Side { bulk, liquid, vapour };

    /// Fills `core`, or throws. It may leave out the inputs other than u. Takes any doubles.
    /// @param imposed  a single phase, or not_imposed
    virtual void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core);
    /// The state with its first derivatives. Called for a single phase only, at most once a state. The branch is not
    /// read.
    virtual sbtl::Point calc_point();
    /// On the same terms; by default from calc_point.
    virtual Slopes calc_slopes();
    /// Dimensionless. Called for a single phase only.
    virtual double calc_fundamental_derivative();
    /// J/(kg K). Called for a single phase only.
    virtual double calc_cp();
    /// m/s. Called for a single phase only.
    virtual double calc_speed_sound();
    /// The ends of the state's tie line. Called in the dome only, at most once a state.
    virtual sbtl::Saturation calc_saturation();
    /// N/m. Called in the dome only.
    virtual double calc_surface_tension();
    /// Pa s, or NaN if there is no value. Side::bulk is a single phase; the others are the ends of a two-phase state's
    /// tie line. Called only if the source has the model.
    virtual double calc_viscosity(Side side);
    /// The same for the conductivity, in W/(m K).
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
    /// calc_point, remembered.
    const sbtl::Point& point();
    /// calc_saturation, remembered.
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
    /// The key is iQ or iQmass.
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
/// @throws ValueError if there is no such source or fluid, or REFPROP cannot be loaded
/// @throws NotImplementedError for a mixture, which only the factory makes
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
