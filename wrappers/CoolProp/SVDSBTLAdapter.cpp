// svdsbtl's tables as the SVDSBTL backend of CoolProp 8 itself. Compile this file into your program with CoolProp's
// headers, not svdsbtl's of the same names, and link libsvdsbtl_c. Web/guides/inside-coolprop.md has the steps.
//
// Every hook hands its work to one C function. The two libraries number their keys, pairs and phases alike.
#include <CoolProp/AbstractState.h>
#include <CoolProp/Configuration.h>
#include <CoolProp/CoolProp.h>
#include <svdsbtl/svdsbtl.h>

#include <array>
#include <memory>
#include <mutex>
#include <new>
#include <string>
#include <utility>
#include <vector>

namespace CoolProp {
namespace {

static_assert(int{iPhase} == SVDSBTL_iPhase && int{DmolarUmolar_INPUTS} == SVDSBTL_DmolarUmolar_INPUTS &&
                  int{iphase_not_imposed} == SVDSBTL_iphase_not_imposed,
              "These are not the enumerations of CoolProp 8.0, which libsvdsbtl_c shares.");

[[noreturn]] void throw_error(int code) {
    const std::string reason = svdsbtl_last_error();
    // clang-format off
    switch (code) {
        case SVDSBTL_ERROR_WRONG_FLUID: throw WrongFluidError(reason);
        case SVDSBTL_ERROR_COMPOSITION: throw CompositionError(reason);
        case SVDSBTL_ERROR_NOT_AVAILABLE: throw NotAvailableError(reason);
        case SVDSBTL_ERROR_NOT_IMPLEMENTED: throw NotImplementedError(reason);
        case SVDSBTL_ERROR_SOLUTION: throw SolutionError(reason);
        case SVDSBTL_ERROR_CACHE: throw UnableToLoadError(reason);
        case SVDSBTL_ERROR_OUT_OF_MEMORY: throw std::bad_alloc();
        default: throw ValueError(reason);
    }
    // clang-format on
}

void check(int code) {
    if (code != SVDSBTL_OK) throw_error(code);
}

using OwnedState = std::unique_ptr<svdsbtl_state, decltype(&svdsbtl_destroy)>;

class SVDSBTLAdapter final : public AbstractState {
  public:
    explicit SVDSBTLAdapter(OwnedState state) : state_(std::move(state)) { imposed_phase_index = iphase_not_imposed; }

    // Names

    std::string backend_name() override { return text("backend_name"); }
    std::string fluid_param_string(const std::string& name) override { return text(name.c_str()); }
    bool available_in_high_level() override { return get_config_bool(ALLOW_SVDSBTL_IN_PROPSSI); }
    /// With the source, so that the factory makes the same backend from them.
    std::string build_options_json() const override {
        const std::string own = text("options"), source = R"("source":")" + text("source") + "\"}";
        return own.size() > 2 ? own.substr(0, own.size() - 1) + ',' + source : '{' + source;
    }

    // Setting the state

    void update(input_pairs pair, double value1, double value2) override {
        adopt(svdsbtl_update_and_read(state_.get(), pair, value1, value2, &basics_));
    }
    void update_with_guesses(input_pairs pair, double value1, double value2, const GuessesStructure& g) override {
        const svdsbtl_guesses guesses{g.T, g.p, g.rhomolar, g.hmolar, g.smolar, g.rhomolar_liq, g.rhomolar_vap};
        adopt(svdsbtl_update_with_guesses(state_.get(), pair, value1, value2, &guesses, &basics_));
    }
    void update_QT_pure_superanc(double Q, double T) override { update(QT_INPUTS, Q, T); }
    bool clear() override {
        check(svdsbtl_clear(state_.get()));
        return forget();
    }
    void set_reference_stateS(const std::string& name) override {
        check(svdsbtl_set_reference_state(state_.get(), name.c_str()));
        if (envelope_.built) read_envelope();
        if (!has_state()) return;
        basics_.hmass = output(iHmass);
        basics_.smass = output(iSmass);
        adopt(SVDSBTL_OK);
    }
    void fast_evaluate(input_pairs pair, const double* values1, const double* values2, std::size_t points,
                       const parameters* outputs, std::size_t output_count, double* out, std::size_t out_size,
                       int* status, std::size_t status_size, phases phase) override {
        if (outputs == nullptr && output_count != 0) throw ValueError("fast_evaluate: outputs is a null pointer");
        const std::vector<int> keys(outputs, outputs + output_count);
        check(svdsbtl_evaluate(state_.get(), pair, values1, values2, points, keys.data(), keys.size(), out, out_size,
                               status, status_size, phase));
    }

    // The composition, and the parameters of a mixture

    bool using_mole_fractions() override { return true; }
    bool using_mass_fractions() override { return false; }
    bool using_volu_fractions() override { return false; }
    void set_mole_fractions(const std::vector<double>& x) override {
        change(svdsbtl_set_mole_fractions, x.data(), x.size());
    }
    void set_mass_fractions(const std::vector<double>& x) override {
        change(svdsbtl_set_mass_fractions, x.data(), x.size());
    }
    const std::vector<double>& get_mole_fractions() override {
        const std::vector<double> now = list<double>(svdsbtl_get_mole_fractions);
        if (now != fractions_) fractions_ = now;  // iterators from an earlier call stay valid
        return fractions_;
    }
    using AbstractState::get_binary_interaction_double;
    double get_binary_interaction_double(std::size_t i, std::size_t j, const std::string& name) override {
        return number(svdsbtl_get_binary_interaction, i, j, name.c_str());
    }
    using AbstractState::set_binary_interaction_double;
    void set_binary_interaction_double(std::size_t i, std::size_t j, const std::string& name, double value) override {
        change(svdsbtl_set_binary_interaction, i, j, name.c_str(), value);
    }
    using AbstractState::set_binary_interaction_string;
    void set_binary_interaction_string(std::size_t i, std::size_t j, const std::string& name,
                                       const std::string& value) override {
        change(svdsbtl_set_binary_interaction_string, i, j, name.c_str(), value.c_str());
    }
    void apply_simple_mixing_rule(std::size_t i, std::size_t j, const std::string& rule) override {
        change(svdsbtl_apply_mixing_rule, i, j, rule.c_str());
    }

    // Constants

    bool has_melting_line() override {
        double lowest = 0;
        return svdsbtl_melting_line(state_.get(), iT_min, 0, 0, &lowest) == SVDSBTL_OK;
    }
    const SimpleState& get_reducing_state() override {
        _reducing.T = output(iT_reducing);
        _reducing.p = output(iP_reducing);
        _reducing.rhomolar = output(irhomolar_reducing);
        return _reducing;
    }
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wignored-qualifiers"  // CoolProp declares the result const
#endif
    const double get_fluid_constant(std::size_t i, parameters key) const override {
        return number(svdsbtl_component_constant, i, key);
    }
#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif

  protected:
    // What the update has already read. Without a state, output() throws the library's own message.

    double calc_T() override { return has_state() ? basics_.T : output(iT); }
    double calc_rhomolar() override { return has_state() ? basics_.rhomolar : output(iDmolar); }
    double calc_rhomass() override { return has_state() ? basics_.rhomass : output(iDmass); }
    double calc_hmass() override { return has_state() ? basics_.hmass : output(iHmass); }
    double calc_smass() override { return has_state() ? basics_.smass : output(iSmass); }
    phases calc_phase() override { return _phase; }

    // Outputs that have a key

    double calc_pressure() override { return output(iP); }
    double calc_Qmass() override { return output(iQmass); }
    double calc_hmolar() override { return output_for(_hmolar, iHmolar); }
    double calc_smolar() override { return output_for(_smolar, iSmolar); }
    double calc_umolar() override { return output_for(_umolar, iUmolar); }
    double calc_umass() override { return passing_number(svdsbtl_output, iUmass); }
    double calc_gibbsmolar() override { return output(iGmolar); }
    double calc_gibbsmass() override { return output(iGmass); }
    double calc_helmholtzmolar() override { return output(iHelmholtzmolar); }
    double calc_helmholtzmass() override { return output(iHelmholtzmass); }
    double calc_cpmolar() override { return output_for(_cpmolar, iCpmolar); }
    double calc_cpmass() override { return passing_number(svdsbtl_output, iCpmass); }
    double calc_cvmolar() override { return output_for(_cvmolar, iCvmolar); }
    double calc_cvmass() override { return passing_number(svdsbtl_output, iCvmass); }
    double calc_cpmolar_idealgas() override { return output(iCp0molar); }
    double calc_cp0mass() override { return output(iCp0mass); }
    double calc_hmolar_residual() override { return output(iHmolar_residual); }
    double calc_smolar_residual() override { return output(iSmolar_residual); }
    double calc_gibbsmolar_residual() override { return output(iGmolar_residual); }
    double calc_speed_sound() override { return output_for(_speed_sound, ispeed_sound); }
    double calc_viscosity() override { return output_for(_viscosity, iviscosity); }
    double calc_conductivity() override { return output_for(_conductivity, iconductivity); }
    double calc_surface_tension() override { return output(isurface_tension); }
    double calc_isothermal_compressibility() override { return output(iisothermal_compressibility); }
    double calc_isobaric_expansion_coefficient() override { return output(iisobaric_expansion_coefficient); }
    double calc_isentropic_expansion_coefficient() override { return output(iisentropic_expansion_coefficient); }
    double calc_compressibility_factor() override { return output(iZ); }
    double calc_PIP() override { return output(iPIP); }
    double calc_reduced_density() override { return output(iDelta); }
    double calc_reciprocal_reduced_temperature() override { return output(iTau); }
    double calc_Bvirial() override { return output(iBvirial); }
    double calc_Cvirial() override { return output(iCvirial); }
    double calc_dBvirial_dT() override { return output(idBvirial_dT); }
    double calc_dCvirial_dT() override { return output(idCvirial_dT); }

    double calc_molar_mass() override { return output(imolar_mass); }
    double calc_gas_constant() override { return output(igas_constant); }
    double calc_acentric_factor() override { return output(iacentric_factor); }
    double calc_dipole_moment() override { return output(idipole_moment); }
    double calc_T_critical() override { return output(iT_critical); }
    double calc_p_critical() override { return output(iP_critical); }
    double calc_rhomolar_critical() override { return output(irhomolar_critical); }
    double calc_rhomass_critical() override { return output(irhomass_critical); }
    double calc_T_reducing() override { return output(iT_reducing); }
    double calc_p_reducing() override { return output(iP_reducing); }
    double calc_rhomolar_reducing() override { return output(irhomolar_reducing); }
    double calc_Ttriple() override { return output(iT_triple); }
    double calc_p_triple() override { return output(iP_triple); }
    double calc_Tmin() override { return output(iT_min); }
    double calc_Tmax() override { return output(iT_max); }
    double calc_pmax() override { return output(iP_max); }
    double calc_GWP20() override { return output(iGWP20); }
    double calc_GWP100() override { return output(iGWP100); }
    double calc_GWP500() override { return output(iGWP500); }
    double calc_ODP() override { return output(iODP); }
    double calc_flame_hazard() override { return output(iFH); }
    double calc_health_hazard() override { return output(iHH); }
    double calc_physical_hazard() override { return output(iPH); }

    // The reduced Helmholtz energy, by its orders in tau and delta

    double calc_alpha0() override { return ideal(0, 0); }
    double calc_dalpha0_dDelta() override { return ideal(0, 1); }
    double calc_dalpha0_dTau() override { return ideal(1, 0); }
    double calc_d2alpha0_dDelta2() override { return ideal(0, 2); }
    double calc_d2alpha0_dDelta_dTau() override { return ideal(1, 1); }
    double calc_d2alpha0_dTau2() override { return ideal(2, 0); }
    double calc_d3alpha0_dDelta3() override { return ideal(0, 3); }
    double calc_d3alpha0_dDelta2_dTau() override { return ideal(1, 2); }
    double calc_d3alpha0_dDelta_dTau2() override { return ideal(2, 1); }
    double calc_d3alpha0_dTau3() override { return ideal(3, 0); }
    double calc_alphar() override { return residual(0, 0); }
    double calc_dalphar_dDelta() override { return residual(0, 1); }
    double calc_dalphar_dTau() override { return residual(1, 0); }
    double calc_d2alphar_dDelta2() override { return residual(0, 2); }
    double calc_d2alphar_dDelta_dTau() override { return residual(1, 1); }
    double calc_d2alphar_dTau2() override { return residual(2, 0); }
    double calc_d3alphar_dDelta3() override { return residual(0, 3); }
    double calc_d3alphar_dDelta2_dTau() override { return residual(1, 2); }
    double calc_d3alphar_dDelta_dTau2() override { return residual(2, 1); }
    double calc_d3alphar_dTau3() override { return residual(3, 0); }
    double calc_d4alphar_dDelta4() override { return residual(0, 4); }
    double calc_d4alphar_dDelta3_dTau() override { return residual(1, 3); }
    double calc_d4alphar_dDelta2_dTau2() override { return residual(2, 2); }
    double calc_d4alphar_dDelta_dTau3() override { return residual(3, 1); }
    double calc_d4alphar_dTau4() override { return residual(4, 0); }

    // Derivatives

    double calc_first_partial_deriv(parameters of, parameters wrt, parameters constant) override {
        return passing_number(svdsbtl_first_partial_deriv, of, wrt, constant);
    }
    double calc_second_partial_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                     parameters constant2) override {
        return number(svdsbtl_second_partial_deriv, of, wrt1, constant1, wrt2, constant2);
    }
    double calc_first_saturation_deriv(parameters of, parameters wrt) override {
        return number(svdsbtl_first_saturation_deriv, of, wrt);
    }
    double calc_second_saturation_deriv(parameters of, parameters wrt1, parameters wrt2) override {
        return number(svdsbtl_second_saturation_deriv, of, wrt1, wrt2);
    }
    double calc_first_two_phase_deriv(parameters of, parameters wrt, parameters constant) override {
        return number(svdsbtl_first_two_phase_deriv, of, wrt, constant);
    }
    double calc_second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                       parameters constant2) override {
        return number(svdsbtl_second_two_phase_deriv, of, wrt1, constant1, wrt2, constant2);
    }
    double calc_first_two_phase_deriv_splined(parameters of, parameters wrt, parameters constant,
                                              double Q_end) override {
        return number(svdsbtl_first_two_phase_deriv_splined, of, wrt, constant, Q_end);
    }

    // Phases, and the lines between them

    void calc_specify_phase(phases phase) override {
        check(svdsbtl_specify_phase(state_.get(), phase));
        imposed_phase_index = phase;
    }
    void calc_unspecify_phase() override { calc_specify_phase(iphase_not_imposed); }
    double calc_saturated_liquid_keyed_output(parameters key) override {
        return number(svdsbtl_saturated_output, SVDSBTL_LIQUID, key);
    }
    double calc_saturated_vapor_keyed_output(parameters key) override {
        return number(svdsbtl_saturated_output, SVDSBTL_VAPOUR, key);
    }
    /// Q, which is 0 or 1, is the number of the side.
    double calc_saturation_ancillary(parameters key, int Q, parameters given, double value) override {
        return number(svdsbtl_saturation_line, key, Q, given, value);
    }
    double calc_melting_line(int key, int given, double value) override {
        return number(svdsbtl_melting_line, key, given, value);
    }
    void calc_phase_envelope(const std::string& level) override {
        check(svdsbtl_build_phase_envelope(state_.get(), level.c_str()));
        read_envelope();
    }
    const PhaseEnvelopeData& calc_phase_envelope_data() override { return envelope_; }
    std::vector<CriticalState> calc_all_critical_points() override {
        std::vector<CriticalState> all;
        for (const svdsbtl_critical_point& point : list<svdsbtl_critical_point>(svdsbtl_critical_points)) {
            CriticalState& added = all.emplace_back();
            added.T = point.T;
            added.p = point.p;
            added.rhomolar = point.rhomolar;
            added.stable = point.stable != 0;
        }
        return all;
    }

    // Components

    std::string calc_name() override { return text("name"); }
    std::vector<std::string> calc_fluid_names() override { return strsplit(text("fluid_names"), '&'); }
    const std::vector<double> calc_mass_fractions() override { return list<double>(svdsbtl_get_mass_fractions); }
    std::vector<double> calc_mole_fractions_liquid() override {
        return list<double>(svdsbtl_get_phase_fractions, SVDSBTL_LIQUID);
    }
    std::vector<double> calc_mole_fractions_vapor() override {
        return list<double>(svdsbtl_get_phase_fractions, SVDSBTL_VAPOUR);
    }
    double calc_fugacity(std::size_t i) override { return number(svdsbtl_fugacity, i); }
    double calc_chemical_potential(std::size_t i) override { return number(svdsbtl_chemical_potential, i); }
    double calc_fugacity_coefficient(std::size_t i) override { return number(svdsbtl_fugacity_coefficient, i); }
    std::vector<double> calc_fugacity_coefficients() override {
        std::vector<double> all(calc_fluid_names().size());
        for (std::size_t i = 0; i < all.size(); ++i) all[i] = calc_fugacity_coefficient(i);
        return all;
    }
    void calc_excess_properties() override {
        _hmolar_excess = number(svdsbtl_excess, iHmolar);
        _smolar_excess = number(svdsbtl_excess, iSmolar);
        _umolar_excess = number(svdsbtl_excess, iUmolar);
        _gibbsmolar_excess = number(svdsbtl_excess, iGmolar);
        _helmholtzmolar_excess = number(svdsbtl_excess, iHelmholtzmolar);
        _volumemolar_excess = number(svdsbtl_excess, iDmolar);
    }

  private:
    bool has_state() const { return _phase != iphase_unknown; }

    /// Empties what CoolProp's getters have remembered.
    bool forget() {
        const bool cleared = AbstractState::clear();
        _phase = iphase_unknown;
        filled_count_ = 0;
        needs_clear_ = false;
        return cleared;
    }
    /// Gives CoolProp the fields that it reads without a hook. After a failed update they are NaN.
    void adopt(int code) {
        // A whole clear() costs a quarter of an update, so the usual getters have their elements emptied one by one.
        if (needs_clear_) forget();
        while (filled_count_ > 0) filled_[--filled_count_]->clear();
        _T = basics_.T;
        _p = basics_.p;
        _Q = basics_.Q;
        _rhomolar = basics_.rhomolar;
        _phase = static_cast<phases>(basics_.phase);
        check(code);
    }
    /// Calls a function that may change a mixture. If the library then forgets its state or its envelope, so do we.
    template <class Function, class... Arguments>
    void change(Function function, Arguments... arguments) {
        check(function(state_.get(), arguments...));
        double T = 0;
        if (!has_state() || svdsbtl_output(state_.get(), iT, &T) != SVDSBTL_OK) forget();
        if (envelope_.built && svdsbtl_get_phase_envelope(state_.get(), "T", 0, nullptr, 0, nullptr) != SVDSBTL_OK)
            envelope_ = {};
    }

    /// The result of a function whose last argument is where it puts a number. Only for a hook whose getter is inline
    /// in CoolProp's header, and so can be seen to remember nothing.
    template <class Function, class... Arguments>
    double passing_number(Function function, Arguments... arguments) const {
        double value = 0;
        check(function(state_.get(), arguments..., &value));
        return value;
    }
    /// The same for any hook: CoolProp may keep the result, or what it derives from it, anywhere.
    template <class Function, class... Arguments>
    double number(Function function, Arguments... arguments) const {
        needs_clear_ = true;
        return passing_number(function, arguments...);
    }
    /// An output that CoolProp's getter will keep in `element`.
    double output_for(CAE& element, parameters key) {
        if (filled_count_ == filled_.size()) return output(key);
        filled_[filled_count_++] = &element;
        return passing_number(svdsbtl_output, key);
    }
    double output(parameters key) const { return number(svdsbtl_output, key); }
    double ideal(int tau, int delta) const { return number(svdsbtl_reduced_helmholtz, 0, tau, delta); }
    double residual(int tau, int delta) const { return number(svdsbtl_reduced_helmholtz, 1, tau, delta); }

    /// The result of a function whose last arguments are a buffer, its room and the count.
    template <class Item, class Function, class... Arguments>
    std::vector<Item> list(Function function, Arguments... arguments) const {
        std::size_t count = 0;
        check(function(state_.get(), arguments..., nullptr, 0, &count));
        std::vector<Item> items(count);
        check(function(state_.get(), arguments..., items.data(), count, nullptr));
        return items;
    }
    std::string text(const char* name) const { return list<char>(svdsbtl_state_string, name).data(); }

    void read_envelope() {
        const auto column = [this](const char* name, std::size_t component = 0) {
            return list<double>(svdsbtl_get_phase_envelope, name, component);
        };
        // CoolProp also marks an index that the line lacks with -1.
        const auto index = [&](const char* name) { return static_cast<std::ptrdiff_t>(column(name).front()); };
        PhaseEnvelopeData data;
        // clang-format off
        for (const auto& [name, values] : {
                 std::pair{"T", &data.T}, {"p", &data.p}, {"Q", &data.Q}, {"lnT", &data.lnT}, {"lnp", &data.lnp},
                 {"rhomolar_liq", &data.rhomolar_liq}, {"lnrhomolar_liq", &data.lnrhomolar_liq},
                 {"rhomolar_vap", &data.rhomolar_vap}, {"lnrhomolar_vap", &data.lnrhomolar_vap},
                 {"hmolar_liq", &data.hmolar_liq}, {"smolar_liq", &data.smolar_liq},
                 {"hmolar_vap", &data.hmolar_vap}, {"smolar_vap", &data.smolar_vap}})
            *values = column(name);
        // clang-format on
        const std::size_t components = calc_fluid_names().size();
        for (const auto& [name, rows] : {std::pair{"x", &data.x}, {"y", &data.y}, {"K", &data.K}, {"lnK", &data.lnK}})
            for (std::size_t i = 0; i < components; ++i) rows->push_back(column(name, i));
        data.iTsat_max = index("iTsat_max");
        data.ipsat_max = index("ipsat_max");
        data.icrit = index("icrit");
        data.closed = index("closed") != 0;
        data.TypeI = index("TypeI") != 0;
        data.built = true;
        envelope_ = std::move(data);
    }

    OwnedState state_;
    svdsbtl_basics basics_{};
    /// What the next update must empty. There is a place for each hook that calls output_for; fewer would cost only
    /// time.
    std::array<CAE*, 8> filled_{};
    std::size_t filled_count_ = 0;
    mutable bool needs_clear_ = false;
    std::vector<double> fractions_;
    PhaseEnvelopeData envelope_;
};

/// libsvdsbtl_c has settings of its own. A program that says where tables and REFPROP are says it to CoolProp.
void copy_settings() {
    for (const auto& [key, name] : {std::pair{ALTERNATIVE_SVDTABLES_DIRECTORY, "ALTERNATIVE_SVDTABLES_DIRECTORY"},
                                    {ALTERNATIVE_REFPROP_PATH, "ALTERNATIVE_REFPROP_PATH"},
                                    {ALTERNATIVE_REFPROP_HMX_BNC_PATH, "ALTERNATIVE_REFPROP_HMX_BNC_PATH"},
                                    {ALTERNATIVE_REFPROP_LIBRARY_PATH, "ALTERNATIVE_REFPROP_LIBRARY_PATH"}})
        check(svdsbtl_set_config_string(name, get_config_string(key).c_str()));
    const std::string threads = std::to_string(get_config_int(SVDSBTL_SAMPLING_THREADS));
    check(svdsbtl_set_config((R"({"SVDSBTL_SAMPLING_THREADS":)" + threads + "}").c_str()));
}

/// For a call that names no source which we can see: CoolProp's factory keeps what follows the "&" to itself.
int create_with_default_source(const std::string& fluids, const std::string& options, svdsbtl_state** state) {
    const auto create = [&](const std::string& source) {
        return svdsbtl_create(("SVDSBTL&" + source).c_str(), fluids.c_str(), options.c_str(), state);
    };
#ifdef SVDSBTL_DEFAULT_SOURCE
#define SVDSBTL_QUOTED(word) #word
#define SVDSBTL_VALUE_QUOTED(macro) SVDSBTL_QUOTED(macro)
    return create(SVDSBTL_VALUE_QUOTED(SVDSBTL_DEFAULT_SOURCE));
#else
    std::string source = "IF97";
    int code = create(source);
    if (code == SVDSBTL_ERROR_WRONG_FLUID) code = create(source = "HEOS");
    if (code != SVDSBTL_OK) return code;
    static std::mutex one_warning_at_a_time;
    const std::lock_guard<std::mutex> lock(one_warning_at_a_time);
    set_warning_string("CoolProp does not tell SVDSBTL its source, so " + source + " was taken for " + fluids +
                       R"(. Name it in the options, as in SVDSBTL&HEOS?{"source":"HEOS"}.)");
    return code;
#endif
}

AbstractState* make_adapter(const std::string& backend, const std::vector<std::string>& names,
                            const std::string& options) {
    copy_settings();
    const std::string fluids = strjoin(names, "&");
    svdsbtl_state* state = nullptr;
    int code = svdsbtl_create(backend.c_str(), fluids.c_str(), options.c_str(), &state);
    if (code == SVDSBTL_ERROR_NO_SOURCE && backend == "SVDSBTL")
        code = create_with_default_source(fluids, options, &state);
    check(code);
    OwnedState owned(state, svdsbtl_destroy);
    return new SVDSBTLAdapter(std::move(owned));
}

class Generator final : public AbstractStateGenerator {
  public:
    AbstractState* get_AbstractState(const std::vector<std::string>& fluids) override {
        return get_AbstractState(fluids, "");
    }
    AbstractState* get_AbstractState(const std::vector<std::string>& fluids, const std::string& options) override {
        return make_adapter("SVDSBTL", fluids, options);
    }
};

/// CoolProp's factory asks a registered generator before its own code.
const GeneratorInitializer<Generator> registration(SVDSBTL_BACKEND_FAMILY);

}  // namespace

/// As AbstractState::factory, but it sees the whole of `backend`, and so needs no other word of the source. A program
/// may declare and call it, and so may a patched CoolProp.
AbstractState* svdsbtl_factory(const std::string& backend, const std::vector<std::string>& fluids) {
    return make_adapter(backend, fluids, "");
}

}  // namespace CoolProp
