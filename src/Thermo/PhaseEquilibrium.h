// The critical point and the coexisting phases of a Helmholtz-energy equation, by iteration. SI mass units.
#pragma once
#include <functional>
#include <optional>
#include <vector>

#include "Thermo/HelmholtzEnergy.h"

namespace CoolProp::sbtl::detail {

/// An equation of state in (T, rho), which must give values inside the dome too. A function may fail by giving NaN.
struct HelmholtzEquation {
    template <class Result>
    using Function = std::function<Result(double T, double rho)>;

    double R = 0;  ///< J/(kg K)
    Function<Point> evaluate;
    Function<Curvature> curvature;

    /// The residual part of the reduced Helmholtz energy, and its analytic and its non-analytic terms alone. Give all
    /// three or none. With them the phases can be told apart to 1e-10 of T_c, and without them to about 1e-6.
    Function<Alpha> residual{}, regular{}, singular{};
};

/// The hottest state at which dp/drho vanishes, between 0.8 and 1.2 T_near and between 0.7 and 1.4 rho_near.
/// @return nothing if the equation has no such state there, or no finite properties and positive pressure at it
std::optional<Point> find_critical_point(const HelmholtzEquation& equation, double T_near, double rho_near);

/// Where the search for a tie line starts.
struct TieLineEstimate {
    double T, rho_liquid, rho_vapour;
};

/// Equal pressures and Gibbs energies at a given T or P, by Newton's method from a nearby start, to rounding error.
/// Both ends get one pressure, and the slopes are set by Clapeyron's equation.
/// @return nothing if the iteration leaves the stable states or does not converge
std::optional<Saturation> equilibrium_near(const HelmholtzEquation& equation, Var given, double value,
                                           TieLineEstimate start);

/// The saturation curve, followed down from the critical point with no ancillary to start from. It is a function of
/// x = sqrt(1 - T/T_c), in which the phases of an analytic equation stay smooth up to the critical point. Immutable.
class SaturationCurve {
  public:
    /// Follows the curve from x_first to x_last, or until it breaks off. What `equation` refers to must outlive this.
    /// @param x_first  at least 1e-5 if the equation has its `residual`, and else about 1e-3
    SaturationCurve(HelmholtzEquation equation, const Point& critical, double x_first, double x_last);

    /// How far the curve could be followed: x_last, or less, or 0 if not even x_first has an equilibrium.
    [[nodiscard]] double x_reached() const noexcept { return trail_.back().x; }
    [[nodiscard]] double T_of(double x) const noexcept { return critical_.T - critical_.T * x * x; }

    /// For x = 0, and from x_first to x_reached. The slopes are not set.
    [[nodiscard]] std::optional<Saturation> at_x(double x) const;
    /// A start for equilibrium_near at a given T or P, anywhere from the critical point to x_reached, which is not 0.
    [[nodiscard]] TieLineEstimate estimate(Var given, double value) const;

  private:
    struct Station {
        double x, rho_liquid, ln_rho_vapour, ln_p;
    };
    [[nodiscard]] Station interpolate(double x) const;

    HelmholtzEquation equation_;
    Point critical_;
    std::vector<Station> trail_;  ///< the solved tie lines, from the critical point down
};

}  // namespace CoolProp::sbtl::detail
