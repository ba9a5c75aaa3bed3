#include "Sources/IF97/Transport.h"

#include <algorithm>

#include "Sources/IF97/Coefficients.h"
#include "Sources/IF97/Equations.h"

namespace CoolProp::detail::if97 {
namespace {

/// Both releases write their background term in this form.
template <const auto& Dilute, const auto& Terms>
double background(double T, double rho) noexcept {
    const double tau = T_critical / T, delta = rho / rho_critical;
    return std::exp(delta * series<Terms, 0>(tau - 1, delta - 1).f) / (std::sqrt(tau) * polynomial(Dilute, tau));
}

/// R15-11, Eqs. (18) to (25), in mW/(m K). Where it is not zero, `piece` is set to the row of its table, counted
/// from 1.
double critical_enhancement(const Point& point, unsigned& piece) noexcept {
    constexpr double Lambda = 177.8514, cutoff_nm = 0.4, xi0_nm = 0.13, Gamma0 = 0.06, nu = 0.63, gamma = 1.239;
    constexpr double gas_constant = 461.51805, largest = 1e13, pi = 3.14159265358979323846;
    const double T = point.T / T_critical, delta = point.rho / rho_critical;

    const auto row = std::lower_bound(std::begin(reference_row_limits), std::end(reference_row_limits), delta) -
                     std::begin(reference_row_limits);
    const double stiffness = point.dp_drho * rho_critical / p_critical;
    const bool regular = stiffness > 1 / largest;
    const double zeta = regular ? 1 / stiffness : largest;
    const double chi = delta * (zeta - 1.5 / (T * polynomial(reference_stiffness[row], delta)));
    if (chi <= 0) return 0;
    const double y = xi0_nm / cutoff_nm * std::pow(chi / Gamma0, nu / gamma);
    if (y < 1.2e-7) return 0;
    piece = static_cast<unsigned>(row) + 1;

    const double cp = regular ? std::min(point.cp(), largest * gas_constant) : largest * gas_constant;
    const double cv_share = point.cv / cp;
    const double damping = -std::expm1(-1 / (1 / y + y * y / (3 * delta * delta)));
    const double Z = 2 / (pi * y) * ((1 - cv_share) * std::atan(y) + cv_share * y - damping);
    return Lambda * delta * cp / gas_constant * T * Z / (1e6 * viscosity(point.T, point.rho));
}

}  // namespace

double viscosity(double T, double rho) noexcept { return 1e-4 * background<viscosity_dilute, viscosity_terms>(T, rho); }

sbtl::Traced conductivity(const Point& point) noexcept {
    if (std::isnan(point.cv)) return {};
    unsigned piece = 0;
    const double enhancement = point.branch == 5 ? 0 : critical_enhancement(point, piece);
    return {1e-3 * (background<conductivity_dilute, conductivity_terms>(point.T, point.rho) + enhancement), piece};
}

double surface_tension(double T) noexcept {
    const double t = 1 - T / T_critical;
    return 0.2358 * std::pow(t, 1.256) * (1 - 0.625 * t);
}

}  // namespace CoolProp::detail::if97
