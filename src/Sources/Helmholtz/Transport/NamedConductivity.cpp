// Conductivity correlations with a form of their own.
#include <algorithm>

#include "Sources/Helmholtz/Transport/Correlations.h"

namespace CoolProp::detail::transport {
namespace {

// Helium's enhancement. Both limits only keep the arithmetic finite, where the term that they drop is far below an ulp.

/// Of |1 - rho/rho_c|. Derived: the scaled equation raises its inverse to the power 16, which overflows below 1e-19.
constexpr double on_critical_isochore = 1e-9;
/// kg/m3. Derived: the enhancement goes as the root of the density, but is computed from its inverse and its square.
constexpr double min_enhanced_density = 1e-100;

/// Huber et al. (2016).
double carbon_dioxide_dilute(const Point& point, const Correlations& self) {
    const double tau = self.constants.T_reducing / point.T;
    return 1e-3 / (std::sqrt(tau) * polynomial({0.0151874307, 0.0280674040, 0.0228564190, -0.00741624210}, tau));
}

Contribution no_enhancement(const Json& /*block*/, Correlations& /*self*/) { return {}; }

/// Laesecke et al. (1996).
double r123_enhancement(const Point& point, const Correlations& self) {
    const double tau = self.constants.T_reducing / point.T, delta = point.rho / self.constants.rho_reducing;
    return 0.00486742 * std::exp(-100 * whole_power(tau - 1, 4) - 7.08535 * square(delta - 1));
}

/// Tufeu et al. (1984). It diverges at 405.4 K at every density.
double ammonia_enhancement(const Point& point, const Correlations& /*self*/) {
    const double t = std::fabs(point.T / 405.4 - 1);
    if (t == 0) return not_a_number;
    point.trace.note(point.T > 405.4);
    point.trace.note(point.rho > 141);
    const double log_t = std::log(t), root = std::sqrt(t);
    const double dp_dT = 1e5 * (2.18 - 0.12 * std::exp(-17.8 * t)), viscosity = 1e-5 * (2.60 + 1.6 * t);
    // The compressibility, which goes as t^-1.24, over the correlation length, which goes as t^-0.63.
    const double ratio = 0.423e-8 * (1 + root / 0.7) / (1.34e-10 * (1 + root));
    const double on_isochore = 1.2 * 1.3806504e-23 * square(point.T * dp_dT) * ratio *
                               std::exp(-0.61 * log_t - 36 * t * t) / (6 * 3.141592654 * viscosity);
    const double width2 = square(143.35 + 16.5 * log_t);
    return on_isochore * width2 / (width2 + square(std::max(point.rho, 141.0) - 225.6)) *
           square(std::min(1.0, point.rho / 141));
}

/// The compressibility that helium's enhancement uses: the equation's, blended near the critical point with a scaled
/// one.
double helium_compressibility(const Point& point, double u, double v) noexcept {
    const double classical = 1 / (point.rho * point.dp_drho), W = square(u / 0.2) + square(v / 0.25);
    if (point.trace.note(W > 1)) return classical;
    point.trace.note(point.T > 5.18992);
    point.trace.note(point.rho > 69.158);
    // The scaled part vanishes on the critical isochore.
    if (v < on_critical_isochore) return W * classical;
    constexpr double beta = 0.3554, outer = 0.1743 / (2 * beta);
    const double x = std::pow(u / v, 1 / beta), q = 1 + x / 0.392, power = 0.27156 * std::pow(q, 2 / beta);
    const double H = 2.8461 * q * std::pow(1 + power, outer);
    const double dH_dx = H / (0.392 * q) * (1 + outer * (2 / beta) * power / (1 + power));
    const double stiffness = 227460 * square(point.rho / 69.158) * std::pow(v, 3.304) * (4.304 * H - x / beta * dH_dx);
    return stiffness == 0 ? not_a_number : W * classical + (1 - W) / stiffness;
}

/// Hands and Arp (1981).
double helium(const Point& point, const Correlations& self) {
    const double T = point.T, rho = point.rho, z = std::cbrt(T);
    const double dilute =
        2.7870034e-3 * std::exp(0.7034007057 * std::log(T) +
                                polynomial({3.739232544, -26.20316969, 59.82252246, -49.26397634}, 1 / T) / T);
    const double linear = polynomial({1.862970530e-4, -1.427549651e-4, 3.290833592e-5, -7.275964435e-7}, z);
    const double logarithmic = polynomial({7.087321137e-6, -6.013335678e-6, 8.067145814e-7}, z) + 3.995125013e-7 / T;
    const double cubic = polynomial({-5.213335363e-8, 4.492659933e-8, -5.924416513e-9}, z);
    const double background =
        dilute + rho * (linear + rho * ((std::log(rho) - std::log(68.0)) * logarithmic + rho * cubic));
    if (point.trace.note(T <= 3.5) || point.trace.note(T >= 12) || rho < min_enhanced_density) return background;
    if (!std::isgreater(point.dp_drho, 0.0)) return not_a_number;

    const double u = std::fabs(1 - T / 5.18992), v = std::fabs(1 - rho / 69.158);
    const double K = helium_compressibility(point, u, v), viscosity = self.viscosity(point);
    if (!std::isgreaterequal(K, 0.0) || !std::isgreater(viscosity, 0.0)) return not_a_number;
    return background + 3.4685233e-17 * 3.726229668 * std::sqrt(K) * square(T * point.dp_dT) *
                            std::exp(-18.66 * u * u - 4.25 * whole_power(v, 4)) / (rho * viscosity);
}

Contribution read_helium(const Json& block, Correlations& self) {
    if (!self.viscosity) block.fail("needs a viscosity model.");
    return fixed<helium>(block, self);
}

}  // namespace

Contribution named_dilute_conductivity(const Json& block, Correlations& self) {
    return choose(
        block, "hardcoded", self,
        {{"CarbonDioxideHuberJPCRD2016", fixed<carbon_dioxide_dilute>}, {"Ethane", fixed<ethane_dilute_conductivity>}});
}

Contribution named_enhancement(const Json& block, Correlations& self) {
    return choose(
        block, "hardcoded", self,
        {{"None", no_enhancement}, {"R123", fixed<r123_enhancement>}, {"Ammonia", fixed<ammonia_enhancement>}});
}

Contribution named_conductivity(const Json& block, Correlations& self) {
    return choose(block, "hardcoded", self,
                  {{"Water", read_water_conductivity},
                   {"HeavyWater", fixed<heavy_water_conductivity>},
                   {"Helium", read_helium},
                   {"Methane", read_methane_conductivity},
                   {"R23", fixed<r23_conductivity>}});
}

}  // namespace CoolProp::detail::transport
