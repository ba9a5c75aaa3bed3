// Water's viscosity (IAPWS R12-08; Huber et al. 2009) and conductivity (IAPWS R15-11; Huber et al. 2012), in their
// forms for scientific use. They differ from the industrial forms only in the critical enhancement.
#include "Sources/Helmholtz/Transport/Correlations.h"
#include "Sources/IF97/Transport.h"

namespace CoolProp::detail::transport {
namespace {

constexpr double T_reference = 1.5 * 647.096;

/// In nm.
double correlation_length(const Point& point, const Correlations& self) {
    const double chi = critical_susceptibility(point, self, T_reference);
    return std::isnan(chi) ? chi : if97::correlation_length(chi);
}

/// The function Y of R12-08, at a correlation length in nm.
double viscosity_crossover(double xi) noexcept {
    const double c = xi / 1.9, d = xi / 1.1;
    constexpr double series_limit = 0.3817016416;  // below it the release takes the series
    if (xi < series_limit) return c * whole_power(d, 5) / 5 * (1 - c + c * c - 765 * d * d / 504);
    const double phi = std::atan(d), cosine = 1 / std::sqrt(1 + d * d), sine = d * cosine;
    const double v = std::sqrt(std::fabs(c - 1) / (c + 1)) * sine / (1 + cosine);
    const double L = 2 * (c > 1 ? std::atanh(v) : std::atan(v)), gap = std::fabs(c * c - 1);
    return sine * ((3 - 4 * sine * sine) / 12 - cosine / (2 * c) + (1 - 1.25 * c * c) / (c * c)) -
           ((1 - 1.5 * c * c) * phi - gap * std::sqrt(gap) * L) / (c * c * c);
}

double viscosity_at(const Point& point, double xi) noexcept {
    return if97::viscosity(point.T, point.rho) * std::exp(0.068 * viscosity_crossover(xi));
}

double water_conductivity(const Point& point, const Correlations& self) {
    const double xi = correlation_length(point, self);
    if (std::isnan(xi)) return xi;
    const double background = if97::background_conductivity(point.T, point.rho);
    if (xi < if97::min_correlation_length) return background;
    return background + if97::conductivity_enhancement(point, point.cp(), xi, viscosity_at(point, xi));
}

}  // namespace

double water_viscosity(const Point& point, const Correlations& self) {
    const double xi = correlation_length(point, self);
    return std::isnan(xi) ? xi : viscosity_at(point, xi);
}

Contribution read_water_conductivity(const Json& block, Correlations& self) {
    self.onset = [&self](const Point& point) {
        return if97::conductivity_onset(point, signed_susceptibility(point, self, T_reference));
    };
    return fixed<water_conductivity>(block, self);
}

}  // namespace CoolProp::detail::transport
