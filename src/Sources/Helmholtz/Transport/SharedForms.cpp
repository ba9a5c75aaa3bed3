// Fluids whose viscosity and conductivity share their form or their parts.
#include <algorithm>

#include "Sources/Helmholtz/Transport/Correlations.h"

namespace CoolProp::detail::transport {
namespace {

/// The dilute gas of Friend et al. (1989, 1991), at T/epsilon.
double friend_dilute(double x) noexcept {
    constexpr double f[] = {-3.0328138281, 16.918880086,  -37.189364917, 41.288861858,    -24.615921140,
                            8.9488430959,  -1.8739245042, 0.20966101390, -9.6570437074e-3};
    return polynomial(f, std::cbrt(x)) / std::sqrt(x);
}

/// Their excess viscosity, at a reduced density r and inverse temperature y.
double friend_excess(const double (&e)[11], double r, double y) noexcept {
    const double c[] = {e[0] + e[1] * y, e[2] + y * (e[3] + e[4] * std::sqrt(y)), e[5] + e[6] * y * y, e[7] + e[8] * y};
    return r * polynomial(c, r) / (1 + (e[9] + e[10] * y) * r);
}

/// Methane's reduced compressibility from the scaled equation, at u = 1 - T/Tc and v = 1 - rho/rhoc.
double methane_scaled_compressibility(double u, double v) noexcept {
    if (v == 0) return u == 0 ? not_a_number : 0.0801 * std::pow(std::fabs(u), -1.190);
    const double z = u * std::pow(std::fabs(v), -1 / 0.355);
    const double theta = 1 + 0.287 * std::pow(std::max(1 - 6.098 * z, 0.0), 0.71);
    return 0.1133 * std::pow(std::fabs(v), -3.352) * std::pow(theta, 0.732) / (theta - 1.401 * z * (theta + 0.535));
}

/// Friend et al. (1989). It uses that paper's viscosity, which is not the one reported for methane.
double methane_conductivity(const Point& point, const Correlations& self) {
    constexpr double e[] = {0.41250137, -0.14390912, 0.10366993,  0.40287464,  -0.24903524, -0.12953131,
                            0.06575776, 0.02566628,  -0.03716526, -0.38798341, 0.03533815};
    const sbtl::FluidConstants& c = self.constants;
    const double T = point.T, r = point.rho / (10139 * c.molar_mass), y = 190.55 / T, u = 1 - T / 190.55, v = 1 - r;
    const double thin = 10.50 * friend_dilute(T / 174), viscosity = thin + 12.149 * friend_excess(e, r, y);
    const double dilute = 0.51828 * thin * (3.75 + (1.458850 - 0.4377162 * 174 / T) * (self.ideal_cv(point) - 1.5));

    // The ancillary ends at the reducing temperature, 3 uK short of the equation's critical point.
    const bool vapour = point.trace.note(T < c.T_critical && point.rho < c.rho_critical);
    const double s = vapour ? self.fluid.vapour_density(std::min(T, c.T_reducing)) / c.rho_critical : 1;
    const double residual =
        6.29638 * r *
        polynomial({2.4149207, 1.5554612 / s, 0.55166331, -0.52837734 + 0.073809553 * y, 0.24465507 - 0.047613626 * y},
                   r);

    // The derivatives are the equation's own, but are multiplied by this paper's reduced variables.
    const Residual alpha = self.fluid.residual(T, point.rho);
    const double k = c.rho_reducing / (10139 * c.molar_mass);
    const double X = 1 + k * (alpha.d - 190.55 / c.T_reducing * alpha.dt), Y = 1 + k * (2 * alpha.d + k * alpha.dd);
    const bool scaled = point.trace.note(std::fabs(u) < 0.03 && std::fabs(v) < 0.03);
    point.trace.note(u > 0);
    point.trace.note(viscosity > 0);  // it passes through zero in the compressed liquid
    const double chi = scaled ? methane_scaled_compressibility(u, v) : 0.28631 * r * y / Y;
    if (!std::isgreaterequal(chi, 0.0)) return not_a_number;
    const double critical = 91.855 * X * X * std::pow(chi, 0.4681) *
                            std::exp(-2.646 * std::sqrt(std::fabs(u)) + v * (0.637 - 2.678 * v)) / (viscosity * y * y);
    return 1e-3 * (dilute + residual + critical);
}

/// Shan et al. (2000): a blend of the dilute gas and a rate theory of the liquid, with a peak at the critical point.
struct ShanForm {
    double limit, C1, C2, activation, peak;

    [[nodiscard]] double operator()(double T, double rhomolar, double dilute) const noexcept {
        const auto sech = [](double x) {
            const double e = std::exp(-std::fabs(x));
            return 2 * e / (1 + e * e);
        };
        const double r = rhomolar / 1000, room = limit - r;
        if (room <= 0) return not_a_number;
        const double liquid =
            C2 * limit * limit * std::sqrt(T) / room * std::exp(r * activation / (room * 8.31451 * T));
        return std::pow(room / limit, C1) * dilute + std::pow(r / limit, C1) * liquid +
               peak * sech(r - 7.5114) * sech(T - 299.2793);
    }
};

}  // namespace

// Friend et al. (1991).

double ethane_dilute_viscosity(const Point& point, const Correlations& /*self*/) {
    return 12.0085e-6 * friend_dilute(point.T / 245);
}

double ethane_dense_viscosity(const Point& point, const Correlations& self) {
    constexpr double e[] = {0.47177003,  -0.23950311, 0.39808301,   -0.27343335, 0.35192260, -0.21101308,
                            -0.00478579, 0.07378129,  -0.030435255, -0.30435286, 0.001215675};
    return 15.977e-6 * friend_excess(e, point.rho / (6870 * self.constants.molar_mass), 305.33 / point.T);
}

double ethane_dilute_conductivity(const Point& point, const Correlations& self) {
    const double internal = square(305.33 / self.constants.T_reducing) * self.ideal_cv(point) - 1.5;
    return 276.505 * ethane_dilute_viscosity(point, self) * (3.75 + (1.7104147 - 0.6936482 * 245 / point.T) * internal);
}

Contribution read_methane_conductivity(const Json& block, Correlations& self) {
    if (!self.fluid.vapour_density) block.fail("needs the fluid's `rhoV` ancillary.");
    return fixed<methane_conductivity>(block, self);
}

double r23_viscosity(const Point& point, const Correlations& self) {
    constexpr double a[] = {0.4425728, -0.5138403, 0.1547566, -0.02821844, 0.001578286};
    const double dilute = 1.25 * 0.021357 * std::sqrt(70.014 * point.T) / square(0.4278) *
                          std::exp(-polynomial(a, std::log(point.T / 243.91)));
    constexpr ShanForm form{32.174, 1.3163, 0.1832, 771.23, 3.967};
    return 1e-6 * form(point.T, point.rho / self.constants.molar_mass, dilute);
}

double r23_conductivity(const Point& point, const Correlations& self) {
    constexpr ShanForm form{68.345, 0.94215, 0.14914, 2508.58, 25};
    return 1e-3 * form(point.T, point.rho / self.constants.molar_mass, 0.05366 * point.T - 2.5370);
}

// Matsunaga and Nagashima (1983), as adopted by IAPWS (2007).

double heavy_water_viscosity(const Point& point, const Correlations& /*self*/) {
    constexpr double H[6][7] = {{0.4864192, 0.3509007, -0.2847572, 0.07013759, 0.01641220, -0.01163815, 0},
                                {-0.2448372, 1.315436, -1.037026, 0.4660127, -0.02884911, -0.008239587, 0},
                                {-0.8702035, 1.297752, -1.287846, 0.2292075, 0, 0, 0},
                                {0.8716056, 1.353448, 0, -0.4857462, 0.1607171, 0, -0.003886659},
                                {-1.051126, 0, 0, 0, 0, 0, 0},
                                {0.3458395, 0, -0.02148229, 0, -0.009603846, 0.004559914, 0}};
    const double tau = 643.847 / point.T, r = point.rho / 358;
    return 55.2651e-6 * std::exp(r * polynomial(H, tau - 1, r - 1)) /
           (std::sqrt(tau) * polynomial({1.0, 0.940695, 0.578377, -0.202044}, tau));
}

double heavy_water_conductivity(const Point& point, const Correlations& /*self*/) {
    const double t = point.T / 643.847, r = point.rho / 358, z = t / (std::fabs(t - 1.1) + 1.1) - 1;
    point.trace.note(t > 1.1);
    const double log_A = t * (0.144847 - 5.64493 * t), A = std::exp(log_A);
    const double B = std::exp(-2.8 * square(r - 1)) - 0.080738543 * std::exp(-17.943 * square(r - 0.125698));
    const double dilute = polynomial({1.0, 37.3223, 22.5485, 13.0465, 0.0, -2.60735}, t);
    const double excess = 167.310 * std::expm1(-2.506 * r) + r * polynomial({483.656, -191.039, 73.0358, -7.57467}, r);
    const double liquid = 741.112 * std::exp(1.2 * log_A) * std::expm1(-whole_power(r / 2.5, 10));
    const double sharp = 5e9 * whole_power(A, 4) * logistic(-60 * z - 20) + 3.5 * B * logistic(-100 * z - 15);
    return 0.742128e-3 * (dilute + excess + liquid + 35429.6 * A * B * (1 + B * B * sharp));
}

}  // namespace CoolProp::detail::transport
