// One state of a pure or pseudo-pure fluid, behind CoolProp's interface. SI units.
#pragma once
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "CoolProp/DataStructures.h"
#include "CoolProp/Exceptions.h"
#include "CoolProp/sbtl/Source.h"

namespace CoolProp {

/// An output of fast_evaluate: a parameter, or its first partial derivative.
struct BatchOutput {
    parameters of;
    parameters wrt = INVALID_PARAMETER, constant = INVALID_PARAMETER;
};

namespace detail {

struct Batch;
class BatchPlan;

/// What a reference state adds to the source's h and u, in J/kg, and to its s, in J/(kg K).
struct ReferenceOffset {
    double h = 0, s = 0;
};

}  // namespace detail

/// A state belongs to one thread at a time, but any number may call fast_evaluate on it at once.
/// Every getter that needs a state throws ValueError until an update has succeeded, and again after one has failed.
class AbstractState {
  public:
    /// @param backend  "HEOS", "IF97", "REFPROP", or a table over one of them, such as "SVDSBTL&HEOS"
    /// @param options  JSON, or "@" and a file's path. They may follow a "?" in the backend or the fluid instead.
    /// @return a state that the caller owns
    static AbstractState* factory(const std::string& backend, const std::string& fluid, const std::string& options);
    static AbstractState* factory(const std::string& backend, const std::string& fluid);
    static AbstractState* factory(const std::string& backend, const std::vector<std::string>& fluids);

    virtual ~AbstractState() = default;
    AbstractState& operator=(const AbstractState&) = delete;

    /// An independent copy, with the same state, imposed phase and reference state. Tables are shared.
    [[nodiscard]] virtual std::unique_ptr<AbstractState> clone() const = 0;
    /// What clone keeps, as a short versioned text that another process can read.
    [[nodiscard]] std::string serialize() const;
    static std::unique_ptr<AbstractState> deserialize(const std::string& serialized);

    [[nodiscard]] virtual std::string backend_name() const = 0;
    /// The options in canonical form; empty if there are none.
    [[nodiscard]] std::string build_options_json() const { return options_; }
    /// Whether PropsSI takes this backend.
    [[nodiscard]] bool available_in_high_level() const;
    [[nodiscard]] std::string name() const { return fluid().name; }
    [[nodiscard]] std::vector<std::string> fluid_names() const { return {name()}; }
    [[nodiscard]] std::string fluid_param_string(const std::string& key) const;

    // Setting the state

    /// Both inputs read back exactly. Throws ValueError, naming the value and the limit, if they fix no state.
    void update(input_pairs pair, double value1, double value2);
    void update_with_guesses(input_pairs pair, double value1, double value2, const GuessesStructure& /*guesses*/) {
        update(pair, value1, value2);
    }
    void update_QT_pure_superanc(double Q, double T) { update(QT_INPUTS, Q, T); }
    bool clear() noexcept {
        valid_ = false;
        return true;
    }
    /// With a single phase imposed, updates ignore the dome and so reach metastable states. Pairs with Q still work.
    void specify_phase(phases phase);
    void unspecify_phase() noexcept { imposed_ = iphase_not_imposed; }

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

    double keyed_output(parameters key);
    double saturated_liquid_keyed_output(parameters key) { return saturated_output(key, Side::liquid); }
    double saturated_vapor_keyed_output(parameters key) { return saturated_output(key, Side::vapour); }

    double T() const { return state().T; }
    double p() const { return state().p; }
    /// -1 in a single phase.
    double Q() const { return state().Q; }
    double Qmass() const { return Q(); }
    double rhomass() const { return state().rho; }
    double hmass() const { return input_or(iHmass, state().h + offset_.h); }
    double smass() const { return input_or(iSmass, state().s + offset_.s); }
    double umass() const { return input_or(iUmass, state().u() + offset_.h); }
    double rhomolar() const { return input_or(iDmolar, rhomass() * molar_power(-1)); }
    double hmolar() const { return input_or(iHmolar, hmass() * molar_mass()); }
    double smolar() const { return input_or(iSmolar, smass() * molar_mass()); }
    double umolar() const { return input_or(iUmolar, umass() * molar_mass()); }
    phases phase() const;

    /// For 0 < Q < 1 the speed of sound throws. Heat capacities, transport properties and partial derivatives are then
    /// the single-phase formulas at T and the bulk density, which have no physical meaning; with IF97 they throw.
    double cpmass();
    double speed_sound();
    double viscosity() { return transport(iviscosity, side_of_state()); }
    double conductivity() { return transport(iconductivity, side_of_state()); }
    /// Of a two-phase state only.
    double surface_tension();

    double cpmolar() { return cpmass() * molar_mass(); }
    double cvmass() { return keyed_output(iCvmass); }
    double cvmolar() { return keyed_output(iCvmolar); }
    double cp0mass() { return keyed_output(iCp0mass); }
    double cp0molar() { return keyed_output(iCp0molar); }
    double gibbsmass() { return keyed_output(iGmass); }
    double gibbsmolar() { return keyed_output(iGmolar); }
    double helmholtzmass() { return keyed_output(iHelmholtzmass); }
    double helmholtzmolar() { return keyed_output(iHelmholtzmolar); }
    double hmolar_residual() { return keyed_output(iHmolar_residual); }
    double smolar_residual() { return keyed_output(iSmolar_residual); }
    double gibbsmolar_residual() { return keyed_output(iGmolar_residual); }
    double hmass_idealgas() { return keyed_output(iHmass_idealgas); }
    double smass_idealgas() { return keyed_output(iSmass_idealgas); }
    double umass_idealgas() { return keyed_output(iUmass_idealgas); }
    double hmolar_idealgas() { return keyed_output(iHmolar_idealgas); }
    double smolar_idealgas() { return keyed_output(iSmolar_idealgas); }
    double umolar_idealgas() { return keyed_output(iUmolar_idealgas); }
    double Prandtl() { return keyed_output(iPrandtl); }
    double isothermal_compressibility() { return keyed_output(iisothermal_compressibility); }
    double isobaric_expansion_coefficient() { return keyed_output(iisobaric_expansion_coefficient); }
    double isentropic_expansion_coefficient() { return keyed_output(iisentropic_expansion_coefficient); }
    double fundamental_derivative_of_gas_dynamics() { return keyed_output(ifundamental_derivative_of_gas_dynamics); }
    double compressibility_factor() { return keyed_output(iZ); }
    double PIP() { return keyed_output(iPIP); }
    double Bvirial() { return keyed_output(iBvirial); }
    double Cvirial() { return keyed_output(iCvirial); }
    double dBvirial_dT() { return keyed_output(idBvirial_dT); }
    double dCvirial_dT() { return keyed_output(idCvirial_dT); }
    double tau() { return keyed_output(iTau); }
    double delta() { return keyed_output(iDelta); }
    /// The effective exponent of the molecules' repulsion.
    double neff() const;
    /// `component` must be 0. In the dome these are the vapour's.
    double fugacity_coefficient(std::size_t component);
    double fugacity(std::size_t component) { return fugacity_coefficient(component) * p(); }
    double chemical_potential(std::size_t component);

    // The reduced Helmholtz energy and its derivatives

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
    // derivative also takes Cp, Cv and the speed of sound; a derivative in the dome also takes Q.

    double first_partial_deriv(parameters of, parameters wrt, parameters constant);
    double second_partial_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                parameters constant2);
    /// Along the line of this state's Q: the bubble line at 0 and the dew line at 1.
    double first_saturation_deriv(parameters of, parameters wrt);
    double second_saturation_deriv(parameters of, parameters wrt1, parameters wrt2) {
        return second_two_phase_deriv(of, wrt1, iQ, wrt2, iQ);
    }
    /// Of the mixture in equilibrium.
    double first_two_phase_deriv(parameters of, parameters wrt, parameters constant);
    double second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                  parameters constant2);
    /// For Q <= x_end, with the density replaced by a cubic in h that joins the liquid smoothly (Quoilin, Bell,
    /// Desideri, Dewallef and Lemort 2014). Takes (D, H, P), (D, P, H), or (D, D, D) for that density itself.
    double first_two_phase_deriv_splined(parameters of, parameters wrt, parameters constant, double x_end);

    // Constants of the fluid

    double trivial_keyed_output(parameters key) const;
    double molar_mass() const noexcept { return molar_power(1); }
    double gas_constant() const { return trivial_keyed_output(igas_constant); }
    double acentric_factor() const { return trivial_keyed_output(iacentric_factor); }
    double dipole_moment() const { return trivial_keyed_output(idipole_moment); }
    double T_critical() const { return fluid().T_critical; }
    double p_critical() const { return fluid().p_critical; }
    double rhomass_critical() const { return fluid().rho_critical; }
    double rhomolar_critical() const { return trivial_keyed_output(irhomolar_critical); }
    double T_reducing() const { return fluid().T_reducing; }
    double rhomass_reducing() const { return fluid().rho_reducing; }
    double rhomolar_reducing() const { return trivial_keyed_output(irhomolar_reducing); }
    double Ttriple() const { return fluid().T_triple; }
    double p_triple() const { return fluid().p_triple; }
    double Tmin() const { return fluid().T_min; }
    double Tmax() const { return fluid().T_max; }
    double pmax() const { return fluid().p_max; }
    SimpleState get_reducing_state() const { return {rhomolar_reducing(), T_reducing(), fluid().p_reducing}; }

    bool has_melting_line() const { return source_->melting_range().has_value(); }
    /// (iT, iP, p) or (iP, iT, T); or one of iT_min, iT_max, iP_min and iP_max, whatever the rest.
    double melting_line(int wanted, int given, double value) const;
    /// `wanted` on the bubble line (Q = 0) or the dew line (Q = 1), from the saturation itself and not a rough fit.
    double saturation_ancillary(parameters wanted, int Q, parameters given, double value) const;

    // The composition, which is always {1}

    bool using_mole_fractions() const noexcept { return true; }
    bool using_mass_fractions() const noexcept { return false; }
    bool using_volu_fractions() const noexcept { return false; }
    void set_mole_fractions(const std::vector<double>& fractions) const;
    void set_mass_fractions(const std::vector<double>& fractions) const { set_mole_fractions(fractions); }
    void set_volu_fractions(const std::vector<double>& fractions) const { set_mole_fractions(fractions); }
    std::vector<double> get_mole_fractions() const { return {1.0}; }
    std::vector<double> get_mass_fractions() const { return {1.0}; }

    /// The model that answers, or that the tables were made from.
    [[nodiscard]] const sbtl::Source& source() const noexcept { return *source_; }

  protected:
    // A backend works in the source's mass units and default reference state. Each hook's default asks the source, and
    // an override may fall back on it at any time, whether or not the source solved the state.

    /// @param method   a table's name in the factory string, such as "SVDSBTL"; it must outlive the state
    /// @param options  canonical JSON, as the factory passes it to a backend: empty if there are none
    explicit AbstractState(std::shared_ptr<const sbtl::Source> source, const char* method = nullptr,
                           std::string options = {});
    AbstractState(const AbstractState&) = default;

    struct Core {
        double T, p, rho, h, s;
        double Q;  ///< -1 in a single phase
        [[nodiscard]] double u() const noexcept { return h - p / rho; }
    };
    enum class Side { bulk, liquid, vapour };

    /// Fills `core`, or throws. It may leave out the inputs other than u. Takes any doubles.
    /// @param imposed  a single phase, or not_imposed
    virtual void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core);
    /// These three are called for a single phase only; the first at most once a state. A Point's branch is not read.
    virtual sbtl::Point calc_point();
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

    enum Known : unsigned char { adopted = 1, has_point = 2, has_saturation = 4, has_source_point = 8 };

    const sbtl::FluidConstants& fluid() const noexcept { return source_->constants(); }
    double molar_power(int power) const noexcept { return molar_powers_[power + 1]; }
    const Core& state() const {
        if (!valid_) throw_no_state();
        return core_;
    }
    double input_or(parameters key, double computed) const noexcept {
        return key == keys_[0] ? inputs_[0] : key == keys_[1] ? inputs_[1] : computed;
    }
    /// At Q = 0 and 1 the state is that saturated phase.
    Side side_of_state() const { return Q() == 0 ? Side::liquid : Q() == 1 ? Side::vapour : Side::bulk; }

    [[noreturn]] void throw_no_state() const;
    [[noreturn]] void fail(const std::string& why) const;
    double finite(double value, parameters key) const;
    void require_two_phase(const char* what) const;
    void require_model(parameters key) const;

    sbtl::State flash_again() const;
    sbtl::Saturation source_saturation() const;
    sbtl::Saturation tie_line();
    sbtl::Point point_of(Side side);
    sbtl::Point source_point_of(Side side);
    double output(parameters key, Side side);
    double mass_output(parameters key, Side side);
    double saturated_output(parameters key, Side side);
    double transport(parameters key, Side side);
    double ideal(int tau_order, int delta_order) const;
    double residual(int tau_order, int delta_order) const;

    Core core_{};
    bool valid_ = false;
    unsigned char known_ = 0;
    input_pairs pair_ = INPUT_PAIR_INVALID;
    parameters keys_[2] = {};
    double inputs_[2] = {};
    phases imposed_ = iphase_not_imposed, imposed_at_update_ = iphase_not_imposed;
    double molar_powers_[3];
    detail::ReferenceOffset offset_;

    std::shared_ptr<const sbtl::Source> source_;
    const char* method_;
    std::string options_;

    sbtl::Point point_, source_point_;
    sbtl::Saturation saturation_;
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
std::shared_ptr<const sbtl::Source> make_source(const std::string& source_name, const std::string& fluid);

}  // namespace CoolProp
