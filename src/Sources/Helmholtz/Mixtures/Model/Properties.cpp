#include "Sources/Helmholtz/Mixtures/Model/Properties.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Adds the derivatives of weight f(tau_scale tau, delta_scale delta), given those of f.
void add_scaled(const Derivatives& part, double weight, double tau_scale, double delta_scale,
                Derivatives& sum) noexcept {
    for (int i = 0; i <= Derivatives::order; ++i, weight *= tau_scale) {
        double factor = weight;
        for (int j = 0; i + j <= Derivatives::order; ++j, factor *= delta_scale) sum.at[i][j] += factor * part.at[i][j];
    }
}

}  // namespace

IdealGases::IdealGases(const MixtureEquation& equation, double T) noexcept {
    const double ln_T = std::log(T);
    for (int i = 0; i < equation.size(); ++i) {
        const Species& species = equation.species[i];
        const Alpha alpha = species.equation->ideal({species.T_ideal / T, 1, species.ln_T_ideal - ln_T, 0});
        u[i] = species.R * T * alpha.t + species.h_shift;
        s[i] = species.R * (alpha.t - alpha.a + species.ln_rho_ideal) + species.s_shift;
        cv[i] = -species.R * alpha.tt;
    }
}

Point molar_point(const PhaseEquation& phase, const IdealGases& ideal) noexcept {
    Alpha sum = phase.alpha;
    sum.d += 1;
    sum.dd -= 1;
    Point point = sbtl::detail::point_from(sum, phase.R, phase.T, phase.rho);
    for (int i = 0; i < phase.n; ++i) {
        const double x = phase.x[i];
        point.h += x * ideal.u[i];
        point.s += x * (ideal.s[i] - phase.equation.species[i].R * std::log(x * phase.rho));
        point.cv += x * ideal.cv[i];
    }
    return point;
}

Point per_mass(Point molar, double molar_mass) noexcept {
    molar.rho *= molar_mass;
    for (double* value : {&molar.h, &molar.s, &molar.cv, &molar.dp_drho}) *value /= molar_mass;
    return molar;
}

Derivatives alpha_derivatives(const PhaseEquation& phase, bool of_ideal_part, double T, double delta) noexcept {
    const auto at = [&](const Equation& function, double tau, double own_delta) {
        return function.derivatives(of_ideal_part, function.T_reducing() / tau, function.rho_reducing() * own_delta);
    };
    const MixtureEquation& equation = phase.equation;
    const double tau = phase.T_reducing / T;
    Derivatives sum;
    for (int i = 0; i < phase.n; ++i) {
        const Species& species = equation.species[i];
        const double x = phase.x[i];
        if (!of_ideal_part) {
            add_scaled(at(*species.equation, tau, delta), x, 1, 1, sum);
            continue;
        }
        const double tau_scale = species.T_ideal / phase.T_reducing;
        const double delta_scale = std::exp(-species.ln_rho_ideal) / phase.v_reducing;
        const double weight = x * species.R / phase.R, shift = x * species.h_shift / (phase.R * phase.T_reducing);
        add_scaled(at(*species.equation, tau_scale * tau, delta_scale * delta), weight, tau_scale, delta_scale, sum);
        sum.at[0][0] += weight * std::log(x) + shift * tau - x * species.s_shift / phase.R;
        sum.at[1][0] += shift;
    }
    if (of_ideal_part) return sum;
    for (const DepartureTerm& term : equation.departure_terms) {
        const double weight = phase.x[term.i] * phase.x[term.j] * term.F;
        add_scaled(at(*equation.departure_functions[term.function], tau, delta), weight, 1, 1, sum);
    }
    return sum;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
