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

/// R15-11, Eqs. (18) to (25), in W/(m K). Where it is not zero, `piece` is set to the row of its table, counted from 1.
double industrial_enhancement(const Point& point, unsigned& piece) noexcept {
    const double T = point.T / T_critical, delta = point.rho / rho_critical;
    const auto row = std::lower_bound(std::begin(reference_row_limits), std::end(reference_row_limits), delta) -
                     std::begin(reference_row_limits);
    const double stiffness = point.dp_drho * rho_critical / p_critical;
    const bool regular = stiffness > 1 / max_reduced_value;
    const double zeta = regular ? 1 / stiffness : max_reduced_value;
    const double chi = delta * (zeta - 1.5 / (T * polynomial(reference_stiffness[row], delta)));
    const double xi = chi > 0 ? correlation_length(chi) : 0;
    if (xi < min_correlation_length) return 0;
    piece = static_cast<unsigned>(row) + 1;

    const double max_cp = max_reduced_value * gas_constant, cp = regular ? std::min(point.cp(), max_cp) : max_cp;
    return conductivity_enhancement(point, cp, xi, viscosity(point.T, point.rho));
}

}  // namespace

double viscosity(double T, double rho) noexcept { return 1e-4 * background<viscosity_dilute, viscosity_terms>(T, rho); }

double background_conductivity(double T, double rho) noexcept {
    return 1e-3 * background<conductivity_dilute, conductivity_terms>(T, rho);
}

double correlation_length(double chi) noexcept {
    constexpr double xi0 = 0.13, Gamma0 = 0.06, gamma = 1.239;
    return olchowy_sengers::correlation_length(chi, xi0, Gamma0, gamma);
}

double conductivity_enhancement(const Point& point, double cp, double xi, double viscosity) noexcept {
    // Lambda rho cp T Z(y)/mu, in reduced variables. The units of conductivity and viscosity are mW/(m K) and uPa s.
    constexpr double Lambda = 177.8514;
    const double T = point.T / T_critical, delta = point.rho / rho_critical, y = xi / conductivity_cutoff_length;
    const double Z = olchowy_sengers::crossover(y, point.cv / cp, delta) / y;
    return 1e-3 * Lambda * delta * cp / gas_constant * T * Z / (1e6 * viscosity);
}

sbtl::Traced conductivity(const Point& point) noexcept {
    if (std::isnan(point.cv)) return {};
    unsigned piece = 0;
    const double enhancement = point.branch == 5 ? 0 : industrial_enhancement(point, piece);
    return {background_conductivity(point.T, point.rho) + enhancement, piece};
}

double surface_tension(double T) noexcept {
    const double t = 1 - T / T_critical;
    return 0.2358 * std::pow(t, 1.256) * (1 - 0.625 * t);
}

}  // namespace CoolProp::detail::if97
