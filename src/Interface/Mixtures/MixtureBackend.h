#pragma once
#include "CoolProp/AbstractState.h"
#include "Interface/Mixtures/MixtureModels.h"
#include "Support/Text/JsonWriter.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::detail {

namespace mixtures = helmholtz::mixtures;

/// A mixture in the multi-fluid model. Its source stands for one composition, and is replaced when that changes. In a
/// single phase it is served as any fluid is; what is here follows from its two phases having compositions of their
/// own.
class MixtureBackend : public AbstractState {
  public:
    explicit MixtureBackend(const MixtureParts& parts) : MixtureBackend(parts, nullptr, "") {}

    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override;
    [[nodiscard]] std::string backend_name() const override;
    [[nodiscard]] std::vector<std::string> fluid_names() const override { return names_; }
    [[nodiscard]] std::string fluid_param_string(const std::string& key) const override;
    [[nodiscard]] const mixtures::MixtureSource& mixture() const noexcept {
        return static_cast<const mixtures::MixtureSource&>(source());
    }

    // Composition.cpp

    using AbstractState::set_mass_fractions;
    using AbstractState::set_mole_fractions;
    void set_mole_fractions(const std::vector<double>& fractions) override;
    void set_mass_fractions(const std::vector<double>& fractions) override;
    std::vector<double> get_mole_fractions() const override { return fractions_; }
    std::vector<double> get_mass_fractions() const override;
    double get_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key) const override;
    void set_binary_interaction_double(std::size_t i, std::size_t j, const std::string& key, double value) override;
    void set_binary_interaction_string(std::size_t i, std::size_t j, const std::string& key,
                                       const std::string& value) override;
    void apply_simple_mixing_rule(std::size_t i, std::size_t j, const std::string& rule) override;
    /// The components, their fractions and every parameter, which parts_from takes back.
    [[nodiscard]] JsonValue to_json() const;
    static MixtureParts parts_from(const Json& json);

    // MixtureBackend.cpp

    double trivial_keyed_output(parameters key) const override;
    double get_fluid_constant(std::size_t component, parameters key) const override;
    std::vector<CriticalState> all_critical_points() const override;
    void build_phase_envelope(const std::string& type) override;
    double surface_tension() override;
    double fugacity_coefficient(std::size_t component) override;
    double fugacity(std::size_t component) override;
    double chemical_potential(std::size_t component) override;

    // TwoPhaseDerivatives.cpp

    double first_two_phase_deriv(parameters of, parameters wrt, parameters constant) override;
    double second_two_phase_deriv(parameters of, parameters wrt1, parameters constant1, parameters wrt2,
                                  parameters constant2) override;

  protected:
    /// @param method,options  as AbstractState's
    MixtureBackend(const MixtureParts& parts, const char* method, std::string options);

    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override;
    void calc_batch(const Batch& batch) const override;
    std::optional<sbtl::State> guessed_root(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                            const Guess& guess) override;
    double vapour_fraction(parameters key) const override;
    /// These two are called in two phases only.
    double calc_surface_tension() override;
    /// @param with_Q  if false, the slopes of Q and Qmass may be left out
    virtual mixtures::TwoPhaseSlopes calc_two_phase_slopes(bool with_Q);
    /// After the composition or a parameter has changed.
    virtual void mixture_changed() {}

    void require_fractions() const;
    /// Of the Q among the inputs of the last update.
    mixtures::Basis basis() const noexcept;
    /// For a state that something other than the source has solved, whose phases are then found when they are needed.
    void forget_equilibrium() noexcept { has_equilibrium_ = false; }
    /// Throws ValueError if there is no state.
    const Core& valid_core() const { return state(); }
    std::shared_ptr<const mixtures::MixtureSource> shared_source() const noexcept { return {source_, &mixture()}; }
    void count_if_asked(const sbtl::detail::SourceWatch& watch) const noexcept {
        if (watch.saw_call()) count_source_lookup();
    }

  private:
    MixtureBackend(std::shared_ptr<const mixtures::MixtureSource> source, ReferenceOffset offset);

    [[nodiscard]] double calc_surface_tension_at(double /*T*/) const override { return sbtl::not_a_number; }
    void require_model(parameters key) const override;
    double excess(parameters key) const override;
    std::vector<double> phase_fractions(Side side) const override;
    double saturated_output(parameters key, Side side) override;
    SplinedDensity splined_density(double Q_end, bool with_drho_dp) override;

    /// Of a state of two phases.
    const mixtures::Equilibrium& equilibrium() const;
    const mixtures::Component& component_at(std::size_t index) const;
    /// Of the only phase, or of the one that there is more of.
    mixtures::Potentials potentials() const;
    mixtures::Interaction interaction_of(std::size_t i, std::size_t j) const;
    void change_interaction(const mixtures::Interaction& changed);

    std::vector<std::string> names_;
    std::vector<double> fractions_;  ///< empty until they are set, and the source's are then only a stand-in
    bool predefined_ = false;        ///< it was made by a name that ends in ".mix"
    mutable mixtures::Equilibrium equilibrium_;
    mutable bool has_equilibrium_ = false;
};

}  // namespace CoolProp::detail
