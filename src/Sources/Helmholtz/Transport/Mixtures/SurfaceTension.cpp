#include "Sources/Helmholtz/Transport/Mixtures/SurfaceTension.h"

#include <algorithm>

namespace CoolProp::detail::transport {
namespace {

using sbtl::not_a_number;

/// Derived: near a critical point the tension falls as (Tc - T)^1.26, and the difference of the densities as
/// (Tc - T)^0.326. With their ratio as the power, a parachor hardly changes with the temperature.
constexpr double parachor_power = 1.26 / 0.326;
/// A parachor is taken no nearer to its fluid's critical temperature than this share of it. Nearer, it is a ratio of
/// two small numbers, which vanish at slightly different temperatures. A wrong value costs accuracy near the critical
/// point.
constexpr double max_reduced_T = 0.97;

double parachor_of(const helmholtz::HelmholtzSource& fluid, double reduced_T) {
    const sbtl::FluidConstants& own = fluid.constants();
    const double T = std::max(std::min(reduced_T * own.T_reducing, max_reduced_T * own.T_critical), own.T_min);
    sbtl::Saturation ends;
    if (!fluid.saturation_at_T(T, ends)) return not_a_number;
    return std::pow(fluid.surface_tension(T), 1 / parachor_power) * own.molar_mass /
           (ends.liquid.rho - ends.vapour.rho);
}

}  // namespace

double estimate_surface_tension(const helmholtz::mixtures::MixtureSource& mixture,
                                const helmholtz::mixtures::Equilibrium& phases) {
    if (phases.two_liquids) return not_a_number;
    const sbtl::Saturation& ends = phases.state.saturation;
    const double liquid = ends.liquid.rho / phases.molar_mass_liquid,
                 vapour = ends.vapour.rho / phases.molar_mass_vapour;
    const double reduced_T =
        ends.liquid.T / helmholtz::mixtures::MixtureSource(mixture.model(), phases.x).constants().T_reducing;
    double sum = 0;
    for (std::size_t i = 0; i < phases.x.size(); ++i) {
        if (mixture.mole_fractions()[i] == 0) continue;
        sum += parachor_of(*mixture.definition().components[i].fluid, reduced_T) *
               (phases.x[i] * liquid - phases.y[i] * vapour);
    }
    return std::pow(std::abs(sum), parachor_power);
}

}  // namespace CoolProp::detail::transport
