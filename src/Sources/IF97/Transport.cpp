#include "Sources/IF97/Transport.h"

#include <algorithm>

#include "Sources/IF97/Coefficients.h"
#include "Sources/IF97/Equations.h"
#include "Thermo/OlchowySengers.h"

namespace CoolProp::detail::if97 {
namespace {

/// R15-11's own gas constant, J/(kg K).
constexpr double gas_constant = 461.51805;
/// R15-11 puts this in the place of a reduced compressibility or cp that is larger, or negative.
constexpr double max_reduced_value = 1e13;

/// Both releases write their background term in this form.
template <const auto& Dilute, const auto& Terms>
double background(double T, double rho) noexcept {
    const double tau = T_critical / T, delta = rho / rho_critical;
    return std::exp(delta * series<Terms, 0>(tau - 1, delta - 1).f) / (std::sqrt(tau) * polynomial(Dilute, tau));
}

/// The amplitudes and the critical exponent of R15-11, Table 3. xi0 is in nm.
constexpr double xi0 = 0.13, Gamma0 = 0.06, gamma = 1.239, Lambda = 177.8514;

/// The row of R15-11, Table 6, that gives the reference isotherm at this density.
std::size_t reference_row(double rho) noexcept {
    return std::lower_bound(std::begin(reference_row_limits), std::end(reference_row_limits), rho / rho_critical) -
           std::begin(reference_row_limits);
}

double reduced_stiffness(const Point& point) noexcept { return point.dp_drho * rho_critical / p_critical; }
bool is_regular(const Point& point) noexcept { return reduced_stiffness(point) > 1 / max_reduced_value; }

/// The reduced susceptibility less its background, by R15-11, Eqs. (23) to (25).
double industrial_susceptibility(const Point& point) noexcept {
    const double T = point.T / T_critical, delta = point.rho / rho_critical;
    const double zeta = is_regular(point) ? 1 / reduced_stiffness(point) : max_reduced_value;
    return delta * (zeta - 1.5 / (T * polynomial(reference_stiffness[reference_row(point.rho)], delta)));
}

/// The enhancement over Z(y): Lambda rho cp T / mu, in reduced variables. Their units of conductivity and viscosity are
/// mW/(m K) and uPa s.
double enhancement_factor(const Point& point, double cp, double viscosity) noexcept {
    return 1e-3 * Lambda * (point.rho / rho_critical) * cp / gas_constant * (point.T / T_critical) / (1e6 * viscosity);
}

/// R15-11, Eqs. (18) to (25), in W/(m K). Where it is not zero, `piece` is set to the row of its table, counted from 1.
double industrial_enhancement(const Point& point, unsigned& piece) noexcept {
    const double chi = industrial_susceptibility(point);
    const double xi = chi > 0 ? correlation_length(chi) : 0;
    if (xi < min_correlation_length) return 0;
    piece = static_cast<unsigned>(reference_row(point.rho)) + 1;

    const double max_cp = max_reduced_value * gas_constant,
                 cp = is_regular(point) ? std::min(point.cp(), max_cp) : max_cp;
    return conductivity_enhancement(point, cp, xi, viscosity(point.T, point.rho));
}

}  // namespace

double viscosity(double T, double rho) noexcept { return 1e-4 * background<viscosity_dilute, viscosity_terms>(T, rho); }

double background_conductivity(double T, double rho) noexcept {
    return 1e-3 * background<conductivity_dilute, conductivity_terms>(T, rho);
}

double correlation_length(double chi) noexcept { return olchowy_sengers::correlation_length(chi, xi0, Gamma0, gamma); }

double conductivity_enhancement(const Point& point, double cp, double xi, double viscosity) noexcept {
    const double y = xi / conductivity_cutoff_length;
    return enhancement_factor(point, cp, viscosity) *
           olchowy_sengers::crossover(y, point.cv / cp, point.rho / rho_critical) / y;
}

sbtl::Onset conductivity_onset(const Point& point, double chi) noexcept {
    const double cp = point.cp(), factor = enhancement_factor(point, cp, viscosity(point.T, point.rho));
    return olchowy_sengers::onset(chi / Gamma0, xi0 / conductivity_cutoff_length, gamma, point.cv / cp, factor);
}

sbtl::Traced conductivity(const Point& point) noexcept {
    if (std::isnan(point.cv)) return {};
    unsigned piece = 0;
    const double enhancement = point.branch == 5 ? 0 : industrial_enhancement(point, piece);
    return {background_conductivity(point.T, point.rho) + enhancement, piece};
}

sbtl::Onset conductivity_onset(const Point& point) noexcept {
    return point.branch == 5 || !point.stable() ? sbtl::Onset{}
                                                : conductivity_onset(point, industrial_susceptibility(point));
}

double surface_tension(double T) noexcept {
    const double t = 1 - T / T_critical;
    return 0.2358 * std::pow(t, 1.256) * (1 - 0.625 * t);
}

}  // namespace CoolProp::detail::if97
