// A mixture's definition, arranged for evaluation. From here down to the flashes, amounts are in moles.
#pragma once
#include <deque>

#include "Sources/Helmholtz/Mixtures/Model/Matrix.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// What the mixture needs of one component.
struct Species {
    const Equation* equation;
    double molar_mass, R;
    double T_reducing, v_reducing;
    double T_ideal, ln_T_ideal, ln_rho_ideal;  ///< the point to which its ideal part is referred
    double h_shift, s_shift;
    /// Wilson's (1969) vapour pressure, ln p = ln_p_critical + slope (1 - T_critical/T): only ever a first guess.
    double T_critical, ln_p_critical, slope;
    const Model* pure;  ///< its own saturation line and range

    [[nodiscard]] double ln_vapour_pressure(double T) const noexcept {
        return ln_p_critical + slope * (1 - T_critical / T);
    }
};

/// A pair's term in a reducing function: scale x_i x_j (x_i + x_j)/(beta_squared x_i + x_j).
struct ReducingTerm {
    int i, j;
    double scale, beta_squared;
};

/// A pair's term in the residual part: x_i x_j F times one of the functions.
struct DepartureTerm {
    int i, j, function;
    double F;
};

/// The most departure functions that one mixture may use. The library has 27.
inline constexpr std::size_t max_departure_functions = 96;

/// The equation of some or all of a model's components. It points into that model.
struct MixtureEquation {
    std::vector<Species> species;
    std::vector<ReducingTerm> temperature_terms, volume_terms;
    std::vector<DepartureTerm> departure_terms;
    std::vector<const Equation*> departure_functions;
    double first_critical_tau = 1;  ///< the least of 1 and the components' taus at their own critical points

    [[nodiscard]] int size() const noexcept { return static_cast<int>(species.size()); }
    [[nodiscard]] double molar_mass(const Vector& x) const noexcept;
    /// @param kept  indices of components, ascending
    [[nodiscard]] MixtureEquation subset(const std::vector<int>& kept) const;
};

/// Immutable.
class MixtureModel {
  public:
    /// Throws as `prepare` says.
    explicit MixtureModel(Definition definition);
    MixtureModel(const MixtureModel&) = delete;
    MixtureModel& operator=(const MixtureModel&) = delete;

    [[nodiscard]] const Definition& definition() const noexcept { return definition_; }
    [[nodiscard]] const MixtureEquation& equation() const noexcept { return equation_; }
    /// The components' names, joined by "&".
    [[nodiscard]] const std::string& name() const noexcept { return name_; }
    /// A hash of the components' fingerprints and of every parameter.
    [[nodiscard]] std::uint64_t fingerprint() const noexcept { return fingerprint_; }

  private:
    void add_interaction(const Interaction& pair, std::vector<const DepartureFunction*>& known);

    Definition definition_;
    std::deque<Equation> departure_functions_;
    MixtureEquation equation_;
    std::string name_;
    std::uint64_t fingerprint_;
};

/// Continues a hash with the bytes of some numbers.
std::uint64_t hash_numbers(std::initializer_list<double> numbers, std::uint64_t hash) noexcept;

}  // namespace CoolProp::detail::helmholtz::mixtures
