#pragma once
#include "CoolProp/sbtl/State.h"
#include "Sources/Helmholtz/Equation/Terms.h"

namespace CoolProp::detail::helmholtz {

using sbtl::Point;

/// At the critical point rounding gives (dp/drho)/(R T) either sign. It is raised to this, so that cp stays finite.
inline constexpr double min_stiffness = 1e-15;
/// A value down to minus this is such rounding, and no instability. It is what the sum of an equation's terms can
/// leave.
inline constexpr double stiffness_noise = 1e-12;

/// A Helmholtz-energy equation of state (Span 2000) in SI mass units. It knows nothing of ranges or phases, and takes
/// a positive, finite T and rho unchecked. Immutable.
class Equation {
  public:
    Equation(Terms terms, double R, double T_reducing, double rho_reducing);

    [[nodiscard]] double R() const noexcept { return R_; }
    [[nodiscard]] double T_reducing() const noexcept { return T_reducing_; }
    [[nodiscard]] double rho_reducing() const noexcept { return rho_reducing_; }

    /// @param residual_share  scales the residual part: 0 gives the ideal gas
    [[nodiscard]] Point evaluate(double T, double rho, double residual_share = 1) const noexcept;
    [[nodiscard]] sbtl::Curvature curvature(double T, double rho) const noexcept;

    [[nodiscard]] Reduced reduce(double T, double rho) const noexcept;
    [[nodiscard]] Alpha ideal(const Reduced& at) const noexcept;
    [[nodiscard]] Alpha residual(const Reduced& at) const noexcept { return with_singular(at, regular(at)); }
    /// The residual part without its singular terms, and those added to `sum`.
    [[nodiscard]] Alpha regular(const Reduced& at) const noexcept;
    [[nodiscard]] Alpha with_singular(const Reduced& at, Alpha sum) const noexcept;

    [[nodiscard]] Derivatives derivatives(bool of_ideal_part, double T, double rho) const noexcept;

  private:
    void add_ideal_closed_form(const Reduced& at, Alpha& sum) const noexcept;

    Terms terms_;
    double R_, T_reducing_, rho_reducing_;
    std::vector<TermBlock> regular_, powers_, all_;  // all_ packs the other two together
    std::vector<EinsteinBlock> einstein_;
};

}  // namespace CoolProp::detail::helmholtz
