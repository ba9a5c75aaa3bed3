#include "Sources/Helmholtz/Transport/Extrapolation.h"

#include <algorithm>

namespace CoolProp::detail::transport {
namespace {

// These are choices, which Web/reference/transport.md states. They decide where there is a value, and never what it is.

/// A gas is followed from this multiple of T_max up, which is as far as the strict limits go.
constexpr double first_hot_share = 1.5;
/// A value may lie this far below the largest on the way, which leaves room for a shallow maximum.
constexpr double max_fall = 0.1;
/// The steepest powers of T in a thin gas. Derived: Sutherland's viscosity rises at most as T^1.5; the conductivity is
/// a viscosity times a heat capacity, and at these temperatures neither rises faster than T.
constexpr double max_viscosity_exponent = 1.5, max_conductivity_exponent = 2;
/// Shares of the critical density. In the first the density hardly counts. Above the second, the critical enhancement
/// is too small to give the conductivity a maximum.
constexpr double thin_density = 1e-6, dense_density = 2;
/// The ratios between states on the way. Longer steps could miss a pole, and shorter ones cost time.
constexpr double hot_step = 1.2, density_step = 1.02, cold_step = 1.01;

/// One correlation, followed from state to state.
class Path {
  public:
    Path(const Correlations& self, sbtl::Transport property)
        : source_(*self.fluid.source),
          fluid_(self.constants),
          is_viscosity_(property == sbtl::Transport::viscosity),
          model_(is_viscosity_ ? self.viscosity : self.conductivity) {}

    [[nodiscard]] bool holds_in_hot_gas(double T) const {
        const double T_first = first_hot_share * fluid_.T_max, rho = thin_density * fluid_.rho_critical;
        if (T <= T_first) return true;
        const double value = model_(at(T, rho)), rise = T / fluid_.T_max;
        const double exponent = is_viscosity_ ? max_viscosity_exponent : max_conductivity_exponent;
        if (!std::islessequal(value, model_(at(fluid_.T_max, rho)) * std::pow(rise, exponent))) return false;
        while (T > T_first) {
            T = std::max(T / hot_step, T_first);
            if (!rises(at(T, rho), value)) return false;
        }
        return true;
    }

    /// Along the isotherm, down to p_max.
    [[nodiscard]] bool holds_under_pressure(sbtl::Point point, double value) const {
        // Inside the dome the equation's pressure means nothing, and may be huge.
        if (sbtl::Saturation ends; source_.saturation_at_T(point.T, ends) && point.rho < ends.liquid.rho) return true;
        while (std::isgreater(point.p, fluid_.p_max) && is_dense(point)) {
            point = at(point.T, point.rho / density_step);
            if (is_dense(point) && !rises({point}, value)) return false;
        }
        return true;
    }

    /// Close to the isobar, up to T_min.
    [[nodiscard]] bool holds_in_cold_liquid(sbtl::Point point, double value) const {
        while (is_viscosity_ && point.T < fluid_.T_min && is_dense(point)) {
            const double T = std::min(point.T * cold_step, fluid_.T_min);
            point = at(T, point.rho - (T - point.T) * point.dp_dT / point.dp_drho);
            if (is_dense(point) && !rises({point}, value)) return false;
        }
        return true;
    }

  private:
    [[nodiscard]] Point at(double T, double rho) const {
        return {rho > 0 ? source_.evaluate(0, T, rho, 0) : sbtl::Point{}};
    }
    [[nodiscard]] bool is_dense(const sbtl::Point& point) const {
        return point.stable() && point.rho > dense_density * fluid_.rho_critical;
    }
    /// Whether the model has a value at `from`, from which `value` has not fallen by much.
    [[nodiscard]] bool rises(const Point& from, double value) const {
        const double earlier = model_(from);
        return std::isgreater(earlier, 0.0) && std::isgreaterequal(value, (1 - max_fall) * earlier);
    }

    const sbtl::Source& source_;
    const sbtl::FluidConstants& fluid_;
    bool is_viscosity_;
    const Contribution& model_;
};

}  // namespace

bool is_plausible(const Correlations& self, sbtl::Transport property, const sbtl::Point& state, double value) {
    const sbtl::FluidConstants& fluid = self.constants;
    const bool compressed = std::isgreater(state.p, fluid.p_max);
    if (!compressed && state.T >= fluid.T_min && state.T <= fluid.T_max) return true;
    if (!self.fluid.source->is_extrapolated({state, -1, {}})) return true;
    const Path path(self, property);
    return path.holds_in_hot_gas(state.T) && (!compressed || path.holds_under_pressure(state, value)) &&
           path.holds_in_cold_liquid(state, value);
}

}  // namespace CoolProp::detail::transport
