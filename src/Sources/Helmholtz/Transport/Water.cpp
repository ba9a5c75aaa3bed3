// Water's viscosity (IAPWS R12-08; Huber et al. 2009) and conductivity (IAPWS R15-11; Huber et al. 2012), in their
// forms for scientific use. They differ from the industrial forms only in the critical enhancement.
#include "Sources/Helmholtz/Transport/Correlations.h"
#include "Sources/IF97/Coefficients.h"
#include "Sources/IF97/Transport.h"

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
    return if97::viscosity(point.T, point.rho) * std::exp(0.068 * viscosity_crossover(xi));
}

}  // namespace

double water_viscosity(const Point& point, const Correlations& self) {
    const double xi = correlation_length(point, self);
    return std::isnan(xi) ? xi : viscosity_at(point, xi);
}

double water_conductivity(const Point& point, const Correlations& self) {
    const double tau = T_star / point.T, r = point.rho / rho_star, xi = correlation_length(point, self), y = xi / 0.4;
    if (std::isnan(xi)) return xi;
    const double background = 1e-3 * std::exp(r * if97::series<if97::conductivity_terms, 0>(tau - 1, r - 1).f) /
                              (std::sqrt(tau) * polynomial(if97::conductivity_dilute, tau));
    if (y < 1.2e-7) return background;
    const double cp = point.cp();
    return background +
           1e-9 * 177.8514 * r * cp * crossover(y, point.cv / cp, r) / (tau * 461.51805 * viscosity_at(point, xi) * y);
}

}  // namespace CoolProp::detail::transport
