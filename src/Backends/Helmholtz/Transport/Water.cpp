// Water's viscosity (IAPWS R12-08; Huber et al. 2009) and conductivity (IAPWS R15-11; Huber et al. 2012), in their
// forms for scientific use.
#include "Correlations.h"

namespace CoolProp::detail::transport {
namespace {

constexpr double T_star = 647.096, rho_star = 322;

/// In nm.
double correlation_length(const Point& point, const Correlations& self) {
    Enhancement water{1.5 * T_star};
    water.Gamma = 0.06;
    water.xi0 = 0.13;
    return water.correlation_length(point, self);
}

/// The function Y of R12-08, at a correlation length in nm.
double viscosity_crossover(double xi) noexcept {
    const double c = xi / 1.9, d = xi / 1.1;
    if (xi < 0.3817016416) return c * whole_power(d, 5) / 5 * (1 - c + c * c - 765 * d * d / 504);
    const double phi = std::atan(d), cosine = 1 / std::sqrt(1 + d * d), sine = d * cosine;
    const double v = std::sqrt(std::fabs(c - 1) / (c + 1)) * sine / (1 + cosine);
    const double L = 2 * (c > 1 ? std::atanh(v) : std::atan(v)), gap = std::fabs(c * c - 1);
    return sine * ((3 - 4 * sine * sine) / 12 - cosine / (2 * c) + (1 - 1.25 * c * c) / (c * c)) -
           ((1 - 1.5 * c * c) * phi - gap * std::sqrt(gap) * L) / (c * c * c);
}

double viscosity_at(const Point& point, double xi) noexcept {
    constexpr double H[6][7] = {{0.520094, 0.222531, -0.281378, 0.161913, -0.0325372, 0, 0},
                                {0.0850895, 0.999115, -0.906851, 0.257399, 0, 0, 0},
                                {-1.08374, 1.88797, -0.772479, 0, 0, 0, 0},
                                {-0.289555, 1.26613, -0.489837, 0, 0.0698452, 0, -0.00435673},
                                {0, 0, -0.257040, 0, 0, 0.00872102, 0},
                                {0, 0.120573, 0, 0, 0, 0, -0.000593264}};
    const double tau = T_star / point.T, r = point.rho / rho_star;
    return 1e-4 * std::exp(r * polynomial(H, tau - 1, r - 1) + 0.068 * viscosity_crossover(xi)) /
           (std::sqrt(tau) * polynomial({1.67752, 2.20462, 0.6366564, -0.241605}, tau));
}

}  // namespace

double water_viscosity(const Point& point, const Correlations& self) {
    const double xi = correlation_length(point, self);
    return std::isnan(xi) ? xi : viscosity_at(point, xi);
}

double water_conductivity(const Point& point, const Correlations& self) {
    constexpr double a[] = {2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4};
    constexpr double L[5][6] = {{1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258},
                                {2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245},
                                {2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816},
                                {-1.21051378, 1.60812989, -0.621178141, 0.0716373224, 0, 0},
                                {-2.7203370, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842}};
    const double tau = T_star / point.T, r = point.rho / rho_star, xi = correlation_length(point, self), y = xi / 0.4;
    if (std::isnan(xi)) return xi;
    const double background =
        1e-3 * std::exp(r * polynomial(L, tau - 1, r - 1)) / (std::sqrt(tau) * polynomial(a, tau));
    if (y < 1.2e-7) return background;
    const double cp = point.cp();
    return background +
           1e-9 * 177.8514 * r * cp * crossover(y, point.cv / cp, r) / (tau * 461.51805 * viscosity_at(point, xi) * y);
}

}  // namespace CoolProp::detail::transport
