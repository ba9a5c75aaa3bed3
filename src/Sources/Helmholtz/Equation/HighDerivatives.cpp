// Derivatives of alpha to the fourth order, by arithmetic on truncated Taylor series. It shares no formula with the
// vector kernel, so each checks the other.
#include <array>
#include <cmath>

#include "Sources/Helmholtz/Equation/Terms.h"

namespace CoolProp::detail::helmholtz {
namespace {

constexpr int order = Derivatives::order;
constexpr double factorial[order + 1] = {1, 1, 2, 6, 24};
/// Derived: below this reduced density the fourth derivative of ln delta overflows.
constexpr double min_ideal_delta = 1e-75;
/// Derived: exp(-100) is 4e-44, so even the fourth derivatives of a singular term that is damped so much are lost.
constexpr double negligible_damping = 100;

/// Taylor coefficients in one variable.
struct Series {
    std::array<double, order + 1> c{};

    Series operator+(const Series& other) const noexcept {
        Series sum;
        for (int i = 0; i <= order; ++i) sum.c[i] = c[i] + other.c[i];
        return sum;
    }
    Series operator*(const Series& other) const noexcept {
        Series product;
        for (int i = 0; i <= order; ++i) {
            for (int j = 0; i + j <= order; ++j) product.c[i + j] += c[i] * other.c[j];
        }
        return product;
    }
};

/// factor |x|^k about x. The coefficients beyond a whole k are exactly 0, which keeps the limit delta -> 0 accurate.
Series power(double factor, double x, double k) noexcept {
    Series series{{k == 0 || factor == 0 ? factor : factor * std::pow(std::abs(x), k)}};
    for (int i = 1; i <= order; ++i) series.c[i] = series.c[i - 1] * (k - i + 1) / (i * x);
    return series;
}

Series parabola(double factor, double x) noexcept { return {{factor * x * x, 2 * factor * x, factor}}; }

Series exp(const Series& x) noexcept {
    Series y{{std::exp(x.c[0])}};
    for (int i = 1; i <= order; ++i) {
        for (int j = 1; j <= i; ++j) y.c[i] += j * x.c[j] * y.c[i - j] / i;
    }
    return y;
}

Series log(const Series& x) noexcept {
    Series y{{std::log(x.c[0])}};
    for (int i = 1; i <= order; ++i) {
        y.c[i] = x.c[i];
        for (int j = 1; j < i; ++j) y.c[i] -= j * y.c[j] * x.c[i - j] / i;
        y.c[i] /= x.c[0];
    }
    return y;
}

/// Taylor coefficients in both variables, held as a series in tau of series in delta.
using Surface = std::array<Series, order + 1>;

void add_product(const Series& in_tau, const Series& in_delta, Surface& sum) noexcept {
    for (int i = 0; i <= order; ++i) {
        for (int j = 0; i + j <= order; ++j) sum[i].c[j] += in_tau.c[i] * in_delta.c[j];
    }
}

void add_product(const Surface& x, const Surface& y, Surface& sum) noexcept {
    for (int i = 0; i <= order; ++i) {
        for (int j = 0; i + j <= order; ++j) sum[i + j] = sum[i + j] + x[i] * y[j];
    }
}

void add(const RegularTerm& term, double tau, double delta, Surface& sum) noexcept {
    Series in_tau = power(term.n, tau, term.t), in_delta = power(1, delta, term.d);
    if (term.beta != 0 || term.gt != 0 || term.b != 0) {
        Series bell = parabola(-term.beta, tau - term.gamma);
        if (term.b != 0) {
            const Series size = (Series{{term.b}} + Series{{-1}} * bell);
            const Series sign{{std::copysign(1.0, size.c[0])}};
            bell = sign * exp(Series{{-1}} * log(sign * size));
        }
        in_tau = in_tau * exp(bell + power(-term.gt, tau, term.m));
    }
    if (term.g != 0 || term.eta != 0) {
        in_delta = in_delta * exp(power(-term.g, delta, term.l) + parabola(-term.eta, delta - term.epsilon));
    }
    add_product(in_tau, in_delta, sum);
}

void add(const SingularTerm& term, double tau, double delta, Surface& sum) noexcept {
    const auto off_centre = [](double z) { return std::abs(z - 1) < singular_margin ? singular_margin : z - 1; };
    const double x = off_centre(delta), y = off_centre(tau);
    const Series theta = Series{{-y}} + power(term.A, x, 1 / term.beta);
    Surface distance{theta * theta + power(term.B, x, 2 * term.a), Series{{-2}} * theta, Series{{1}}};

    // Delta^b by Horner's rule in the departure of Delta from its value.
    const Series outer = power(term.n, distance[0].c[0], term.b);
    distance[0].c[0] = 0;
    Surface raised{};
    for (int k = order; k >= 0; --k) {
        Surface next{Series{{outer.c[k]}}};
        add_product(raised, distance, next);
        raised = next;
    }
    Surface bell{};
    add_product(exp(parabola(-term.D, y)), Series{{delta, 1}} * exp(parabola(-term.C, x)), bell);
    add_product(raised, bell, sum);
}

Derivatives derivatives_of(const Surface& sum) noexcept {
    Derivatives result;
    for (int i = 0; i <= order; ++i) {
        for (int j = 0; i + j <= order; ++j) result.at[i][j] = sum[i].c[j] * factorial[i] * factorial[j];
    }
    return result;
}

}  // namespace

Derivatives ideal_derivatives(const IdealTerms& terms, double tau, double delta) noexcept {
    const auto line = [tau](double constant, double slope) { return Series{{constant + slope * tau, slope}}; };
    Series in_tau =
        line(terms.constant, terms.linear) + line(terms.logarithmic, terms.tau_logarithmic) * log(line(0, 1));
    for (const RegularTerm& term : terms.powers) in_tau = in_tau + power(term.n, tau, term.t);
    for (const EinsteinTerm& term : terms.einstein) {
        in_tau = in_tau + Series{{term.n}} * log(Series{{1}} + Series{{term.k}} * exp(line(0, -term.theta)));
    }
    Series in_delta = log(Series{{std::fmax(delta, min_ideal_delta), 1}});
    in_delta.c[0] = std::log(delta);
    Surface sum{in_delta};
    add_product(in_tau, Series{{1}}, sum);
    return derivatives_of(sum);
}

Derivatives residual_derivatives(const Terms& terms, double tau, double delta) noexcept {
    Surface sum{};
    delta = std::fmax(delta, min_residual_delta);
    for (const RegularTerm& term : terms.regular) add(term, tau, delta, sum);
    for (const SingularTerm& term : terms.singular) {
        if (term.D * (tau - 1) * (tau - 1) < negligible_damping) add(term, tau, delta, sum);
    }
    return derivatives_of(sum);
}

}  // namespace CoolProp::detail::helmholtz
