#pragma once
#include <optional>

#include "Sources/Helmholtz/Mixtures/Model/PhaseEquation.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// The temperatures and pressures over which a mixture is answered.
struct Limits {
    double T_lowest, T_highest, p_lowest, p_highest;

    /// A state within saturation_snap of a limit counts as on it.
    [[nodiscard]] bool contain(double T, double p) const noexcept {
        constexpr double below = 1 - sbtl::saturation_snap, above = 1 + sbtl::saturation_snap;
        return T >= below * T_lowest && T <= above * T_highest && p >= below * p_lowest && p <= above * p_highest;
    }
};

/// The overall composition, as the solvers see it: only the components that are present. Immutable.
class Feed {
  public:
    /// A smaller fraction counts as 0. It leaves room above min_fraction for a phase that is far poorer than the feed.
    static constexpr double min_present = 1e-60;

    /// @param fractions  one for each component of the model, which must outlive this object; their sum is 1
    Feed(const MixtureModel& model, const std::vector<double>& fractions);
    Feed(const Feed&) = delete;
    Feed& operator=(const Feed&) = delete;

    [[nodiscard]] const MixtureEquation& equation() const noexcept { return *equation_; }
    /// A workspace for any phase of this feed, and one that has the feed's own composition.
    [[nodiscard]] PhaseEquation workspace() const noexcept { return {*equation_, R}; }
    [[nodiscard]] PhaseEquation whole() const noexcept;
    /// They depend on the settings, one of which may change at any time.
    [[nodiscard]] Limits limits() const;
    /// Fractions for all the components of the model, from those of the components that are present.
    void expand(const Vector& x, std::vector<double>& all) const;
    /// The reverse of that.
    [[nodiscard]] Vector select(const std::vector<double>& all) const noexcept;

    int n = 0;
    Vector z{};
    /// Every phase has this gas constant, so that phases of equal fugacity and pressure minimise one Gibbs energy.
    double R = 0;
    double molar_mass = 0, T_reducing = 0, v_reducing = 0;
    double T_min = 0, T_max = 0, p_max = 0;
    const sbtl::FluidConstants* first_to_freeze = nullptr;  ///< the component of the highest triple point

  private:
    const MixtureModel& model_;
    std::array<int, max_components> places_{};  ///< in the model
    std::optional<MixtureEquation> subset_;
    const MixtureEquation* equation_;
};

}  // namespace CoolProp::detail::helmholtz::mixtures
