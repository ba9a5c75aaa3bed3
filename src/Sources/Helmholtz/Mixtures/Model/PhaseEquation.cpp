#include "Sources/Helmholtz/Mixtures/Model/PhaseEquation.h"

#include <algorithm>

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// A reducing function of Kunz and Wagner (2012). A pair whose fractions are both 0 adds its limit, which is 0.
double reducing_function(const MixtureEquation& equation, double Species::*own, const std::vector<ReducingTerm>& terms,
                         const Vector& x) noexcept {
    double sum = 0;
    for (int i = 0; i < equation.size(); ++i) sum += x[i] * x[i] * (equation.species[i].*own);
    for (const ReducingTerm& term : terms) {
        const double a = x[term.i], b = x[term.j];
        if (a + b > 0) sum += term.scale * a * b * ((a + b) / (term.beta_squared * a + b));
    }
    return sum;
}

/// The gradient of a reducing function over its value, with the fractions taken as independent. Its Hessian over its
/// value, times `weight`, is added to the lower triangle of `hessian`.
void differentiate_reducing(const MixtureEquation& equation, double Species::*own,
                            const std::vector<ReducingTerm>& terms, const Vector& x, double value, double weight,
                            Vector& gradient, MatrixView hessian) noexcept {
    const double inverse = 1 / value;
    for (int i = 0; i < equation.size(); ++i) {
        const double twice = 2 * inverse * (equation.species[i].*own);
        gradient[i] = twice * x[i];
        hessian[i][i] += weight * twice;
    }
    for (const ReducingTerm& term : terms) {
        const int i = term.i, j = term.j;
        if (x[i] + x[j] == 0) continue;
        const double scale = term.scale * inverse, per_sum = 1 / (term.beta_squared * x[i] + x[j]);
        const double u = x[i] * per_sum, w = x[j] * per_sum, skew = 1 - term.beta_squared;
        const double by_i = u + w + skew * u * w, by_j = u + w - skew * u * w;
        gradient[i] += scale * x[j] * by_i;
        gradient[j] += scale * x[i] * by_j;
        const double bend = 2 * weight * scale * skew;
        hessian[i][i] += bend * w * w * w;
        hessian[j][j] -= bend * term.beta_squared * u * u * u;
        hessian[std::max(i, j)][std::min(i, j)] += weight * scale * by_i - bend * u * w * w;
    }
}

}  // namespace

void PhaseEquation::set_composition(const Vector& fractions) noexcept {
    std::copy_n(fractions.begin(), n, x.begin());
    lacks_component_ = std::find(x.begin(), x.begin() + n, 0.0) != x.begin() + n;
    T_reducing = reducing_function(equation, &Species::T_reducing, equation.temperature_terms, x);
    v_reducing = reducing_function(equation, &Species::v_reducing, equation.volume_terms, x);
    for (const DepartureTerm& term : equation.departure_terms) departure_weights_[term.function] = 0;
    departure_weight = 0;
    for (const DepartureTerm& term : equation.departure_terms) {
        const double weight = x[term.i] * x[term.j] * term.F;
        departure_weights_[term.function] += weight;
        departure_weight += std::abs(weight);
    }
}

Alpha PhaseEquation::sum_functions(double at_T, double at_delta, Sample* samples, bool all) const noexcept {
    const double tau = T_reducing / at_T;
    const Reduced at{tau, at_delta, std::log(tau), std::log(at_delta)};
    Alpha sum;
    const auto add = [&](const Equation& function, double weight) {
        const Alpha part = all || weight != 0 ? function.residual(at) : Alpha{};
        sum.a += weight * part.a;
        sum.d += weight * part.d;
        sum.t += weight * part.t;
        sum.dd += weight * part.dd;
        sum.dt += weight * part.dt;
        sum.tt += weight * part.tt;
        if (samples != nullptr) *samples++ = {part.a, part.t, part.d};
    };
    for (int i = 0; i < n; ++i) add(*equation.species[i].equation, x[i]);
    for (std::size_t k = 0; k < equation.departure_functions.size(); ++k)
        add(*equation.departure_functions[k], departure_weights_[k]);
    return sum;
}

void PhaseEquation::evaluate(double at_T, double at_delta) noexcept {
    T = at_T;
    delta = at_delta;
    rho = delta / v_reducing;
    alpha = sum_functions(T, delta, samples_.data(), !lacks_component_);
}

Alpha PhaseEquation::residual_at(double other_delta) const noexcept {
    return sum_functions(T, other_delta, nullptr, false);
}

// The Helmholtz energy per volume is rho alpha(tau, delta, x). A concentration acts on it directly, through the weights
// of the functions, and through ln tau and ln delta.
void PhaseEquation::differentiate() noexcept {
    if (lacks_component_) sum_functions(T, delta, samples_.data(), true);
    const MatrixView H{hessian_.data(), n};
    std::fill_n(hessian_.begin(), n * n, 0.0);

    // Directly. `pairs` is each component's share of the departure terms, and `departure` is their sum.
    std::array<Sample, max_components> pairs, direct;
    std::fill_n(pairs.begin(), n, Sample{0, 0, 0});
    Sample departure{0, 0, 0};
    const auto add = [](Sample& sum, double weight, const Sample& part) {
        sum = {sum.a + weight * part.a, sum.t + weight * part.t, sum.d + weight * part.d};
    };
    for (const DepartureTerm& term : equation.departure_terms) {
        const Sample& function = samples_[n + term.function];
        add(pairs[term.i], term.F * x[term.j], function);
        add(pairs[term.j], term.F * x[term.i], function);
        add(departure, term.F * x[term.i] * x[term.j], function);
        H[std::max(term.i, term.j)][std::min(term.i, term.j)] = term.F * function.a;
    }

    // Through tau and delta. The reducing functions are homogeneous of degree 2 in the fractions.
    Vector by_T, by_v, t, through_tau, through_delta;
    differentiate_reducing(equation, &Species::T_reducing, equation.temperature_terms, x, T_reducing, alpha.t, by_T, H);
    differentiate_reducing(equation, &Species::v_reducing, equation.volume_terms, x, v_reducing, alpha.d, by_v, H);
    Vector& d = ln_delta_by_c;
    for (int i = 0; i < n; ++i) {
        direct[i] = samples_[i];
        add(direct[i], 1, pairs[i]);
        add(direct[i], -1, departure);
        t[i] = by_T[i] - 2;
        d[i] = by_v[i] - 1;
        through_tau[i] = direct[i].t + (alpha.tt + alpha.t) * t[i] + alpha.dt * d[i];
        through_delta[i] = direct[i].d + alpha.dt * t[i] + (alpha.dd + alpha.d) * d[i];
        potential[i] = direct[i].a + alpha.t * t[i] + alpha.d * d[i];
        potential_by_ln_T[i] = -through_tau[i];
        ln_f[i] = x[i] > 0 ? std::log(x[i] * rho) + potential[i] : -HUGE_VAL;
        ln_f_by_ln_rho[i] = 1 + through_delta[i];
    }
    const double common = 2 * departure.a + 2 * alpha.t + alpha.d;
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j <= i; ++j) {
            H[i][j] += common - pairs[i].a - pairs[j].a + through_tau[i] * t[j] + through_delta[i] * d[j] +
                       t[i] * direct[j].t + d[i] * direct[j].d - alpha.t * by_T[i] * by_T[j] -
                       alpha.d * by_v[i] * by_v[j];
            H[j][i] = H[i][j];
        }
    }
    inverse_stiffness_ = stiffness() == 0 ? 0 : 1 / stiffness();
}

MatrixView PhaseEquation::stability_matrix(MatrixStorage& storage) const noexcept {
    const MatrixView matrix{storage.data(), n};
    Vector root;
    for (int i = 0; i < n; ++i) {
        root[i] = std::sqrt(x[i]);
        for (int j = 0; j <= i; ++j) matrix[i][j] = root[i] * root[j] * hessian(i, j);
        matrix[i][i] += 1;
    }
    return matrix;
}

}  // namespace CoolProp::detail::helmholtz::mixtures
