// The critical point and the coexisting phases of an equation, by iteration and with no ancillary to start from.
#pragma once
#include <vector>

#include "Sources/Helmholtz/Equation/Equation.h"

namespace CoolProp::detail::helmholtz {

using sbtl::Saturation;

/// The hottest state at which dp/drho vanishes, sought within 20 % of the reducing temperature.
/// Throws ValueError if there is none.
Point find_critical_point(const Equation& equation);

/// Equal pressures and Gibbs energies, as a function of x = sqrt(1 - T/T_c). Immutable.
class PhaseEquilibrium {
  public:
    /// Nearer to the critical point than this, 1e-10 of T_c, rounding hides the difference between the phases.
    static constexpr double x_floor = 1e-5;

    /// Follows the curve down to x_max. Throws ValueError if it breaks off. `equation` must outlive this object.
    PhaseEquilibrium(const Equation& equation, const Point& critical, double x_max);

    /// For x = 0, and from x_floor to x_max. The slopes are not set.
    [[nodiscard]] Saturation operator()(double x) const;

  private:
    struct Densities {
        double x, liquid, ln_vapour;
    };
    [[nodiscard]] Densities guess(double x) const;
    bool solve(Densities& densities) const noexcept;
    [[nodiscard]] double T_of(double x) const noexcept { return critical_.T - critical_.T * x * x; }

    const Equation* equation_;
    Point critical_;
    std::vector<Densities> trail_;
};

}  // namespace CoolProp::detail::helmholtz
