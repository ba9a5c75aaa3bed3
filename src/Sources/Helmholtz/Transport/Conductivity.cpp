// The conductivity models whose coefficients are in the fluid's record, and the critical enhancement.
#include "Sources/Helmholtz/Transport/Correlations.h"
#include "Thermo/OlchowySengers.h"

namespace CoolProp::detail::transport {
namespace {

/// Derived: ten times epsilon. The susceptibility is a difference of numbers near 1, so anything less is rounding
/// error.
constexpr double min_susceptibility = 2.2e-15;

Contribution read_ratio(const Json& block, Correlations& /*self*/) {
    return [T_r = positive(block, "T_reducing"), above = Series(block, "A", "n"), below = Series(block, "B", "m")](
               const Point& point) { return above(point.T / T_r) / below(point.T / T_r); };
}

/// Lemmon and Jacobsen (2004): the first coefficient multiplies the dilute gas's viscosity in uPa s.
Contribution read_viscosity_and_powers(const Json& block, Correlations& self) {
    if (!self.dilute_viscosity) block.fail("needs a viscosity model with a `dilute` part.");
    const double first = numbers(block, "A", 1)[0];
    std::vector<std::pair<double, Exponent>> terms;
    const std::vector<double> A = block["A"].as_numbers(), t = numbers(block, "t", A.size());
    for (std::size_t i = 1; i < A.size(); ++i) terms.emplace_back(A[i], Exponent(t[i]));
    return [&self, first, terms = std::move(terms)](const Point& point) {
        double sum = first * 1e6 * self.dilute_viscosity(point);
        for (const auto& [coefficient, exponent] : terms) {
            sum += coefficient * exponent.of(self.constants.T_reducing / point.T);
        }
        return sum;
    };
}

Contribution reduced(Series sum, double T_r, double rho_r) {
    return [sum = std::move(sum), T_r, rho_r](const Point& point) { return sum(T_r / point.T, point.rho / rho_r); };
}

Contribution read_polynomial(const Json& block, Correlations& /*self*/) {
    return reduced(Series(block, "B", "t", "d"), positive(block, "T_reducing"), positive(block, "rhomass_reducing"));
}

Contribution read_exponentials(const Json& block, Correlations& self) {
    return reduced(Series(block, "A", "t", "d", "gamma", "l", -1), self.constants.T_reducing,
                   self.constants.rho_reducing);
}

Contribution read_olchowy_sengers(const Json& block, Correlations& self) {
    if (!self.viscosity) block.fail("needs a viscosity model.");
    Enhancement model{positive(block, "T_ref", 1.5 * self.constants.T_reducing)};
    model.R0 = positive(block, "R0", model.R0);
    model.gamma = positive(block, "gamma", model.gamma);
    model.Gamma = positive(block, "GAMMA", model.Gamma);
    model.xi0 = positive(block, "zeta0", model.xi0);
    model.qD = positive(block, "qD", model.qD);
    model.declare_onset(self);
    return [&self, model](const Point& point) { return model(point, self); };
}

Contribution read_parts(const Json& block, Correlations& self) {
    const Json dilute = block["dilute"];
    Contribution thin =
        dilute.contains("hardcoded")
            ? named_dilute_conductivity(dilute, self)
            : choose(dilute, "type", self,
                     {{"ratio_of_polynomials", read_ratio}, {"eta0_and_poly", read_viscosity_and_powers}});
    self.residual_conductivity =
        choose(block["residual"], "type", self,
               {{"polynomial", read_polynomial}, {"polynomial_and_exponential", read_exponentials}});
    Contribution critical;
    if (const auto part = block.find("critical")) {
        critical = part->contains("hardcoded")
                       ? named_enhancement(*part, self)
                       : choose(*part, "type", self, {{"simplified_Olchowy_Sengers", read_olchowy_sengers}});
    }
    return [&self, thin = std::move(thin), critical = std::move(critical)](const Point& point) {
        return thin(point) + self.residual_conductivity(point) + (critical ? critical(point) : 0);
    };
}

}  // namespace

double signed_susceptibility(const Point& point, const Correlations& self, double T_ref) {
    if (!std::isgreater(point.dp_drho, 0.0)) return not_a_number;
    const sbtl::FluidConstants& c = self.constants;
    // T_ref cancels between the factor T_ref/T and the slope of the reference isotherm.
    const Residual alpha = self.fluid.residual(T_ref, point.rho);
    const double background = 1 / (c.R * point.T * (1 + 2 * alpha.d + alpha.dd));
    return c.p_reducing * point.rho / square(c.rho_reducing) * (1 / point.dp_drho - background);
}

double critical_susceptibility(const Point& point, const Correlations& self, double T_ref) {
    const double chi = signed_susceptibility(point, self, T_ref);
    if (std::isnan(chi)) return chi;
    return point.trace.note(std::isless(chi, min_susceptibility)) ? 0 : chi;
}

double Enhancement::operator()(const Point& point, const Correlations& self) const {
    const double chi = critical_susceptibility(point, self, T_ref);
    if (!std::isgreater(chi, 0.0)) return chi;
    const double xi = olchowy_sengers::correlation_length(chi, xi0, Gamma, gamma);
    const double viscosity = self.viscosity(point);
    // Past a pole in the cold liquid the viscosity is negative. The enhancement is negligible there, but for a pole of
    // its own where the viscosity is zero.
    if (!std::isnormal(viscosity)) return not_a_number;
    point.trace.note(viscosity > 0);
    const double cp = point.cp();
    const double phi = olchowy_sengers::crossover(qD * xi, point.cv / cp, point.rho / self.constants.rho_reducing);
    return R0 * boltzmann * point.T * point.rho * cp * phi / (6 * pi * viscosity * xi);
}

void Enhancement::declare_onset(Correlations& self) const {
    self.onset = [&self, model = *this](const Point& point) {
        const double cp = point.cp();
        const double factor =
            model.R0 * boltzmann * point.T * point.rho * cp * model.qD / (6 * pi * self.viscosity(point));
        return olchowy_sengers::onset(signed_susceptibility(point, self, model.T_ref) / model.Gamma,
                                      model.qD * model.xi0, model.gamma, point.cv / cp, factor);
    };
}

Contribution read_conductivity(const Json& block, Correlations& self) {
    if (block.contains("hardcoded")) return named_conductivity(block, self);
    if (!block.contains("type")) return read_parts(block, self);
    return choose(block, "type", self, {{"ECS", read_corresponding_conductivity}});
}

}  // namespace CoolProp::detail::transport
