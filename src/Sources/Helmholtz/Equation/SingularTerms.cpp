// The critical-region terms of Span and Wagner (1996). With x = delta - 1 and y = tau - 1, each is
//
//     n delta Delta^b exp(-C x^2 - D y^2),    Delta = theta^2 + B |x|^(2a),    theta = A |x|^(1/beta) - y.
//
// Its derivatives are taken through its logarithm.
#include <cmath>
#include <type_traits>

#include "Sources/Helmholtz/Equation/Terms.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// Derived: exp(-42) is 6e-19, so a term whose bell is below that is lost in rounding, with a factor of several hundred
/// to spare for its second derivatives.
constexpr double negligible_exponent = -42;
/// The same for the third derivatives. Derived: there 2 D y is at most 400, and its cube times exp(-55) is 1e-16.
constexpr double negligible_exponent_for_curvature = -55;

/// Both published equations with singular terms have 2a = 6 or 7.
double raised(double x, double power) noexcept {
    const double cube = x * x * x;
    return power == 6 ? cube * cube : power == 7 ? cube * cube * x : std::pow(x, power);
}

/// ln Delta and its derivatives.
struct LogDistance {
    double value, x, y, xx, xy, yy, xxx, xxy, xyy, yyy;
};

/// @param x_k  |x|^k, where k = 1 / beta
template <bool Third>
LogDistance log_distance(const SingularTerm& term, double x, double y, double per_x, double k, double x_k) noexcept {
    const double q = 2 * term.a, tail = term.B * raised(std::abs(x), q), tail_x = q * tail * per_x;
    const double theta = term.A * x_k - y, theta_x = term.A * k * x_k * per_x;
    const double distance = theta * theta + tail, inverse = 1 / distance;
    LogDistance L{};
    L.value = std::log(distance);
    L.x = (2 * theta * theta_x + tail_x) * inverse;
    L.y = -2 * theta * inverse;
    L.xx = (2 * theta_x * (theta_x + theta * (k - 1) * per_x) + tail_x * (q - 1) * per_x) * inverse - L.x * L.x;
    L.xy = -2 * theta_x * inverse - L.x * L.y;
    L.yy = 2 * inverse - L.y * L.y;
    if constexpr (Third) {
        const double theta_xx = theta_x * (k - 1) * per_x, tail_xxx = tail_x * (q - 1) * (q - 2) * per_x * per_x;
        const double distance_xxx = 2 * theta_xx * (3 * theta_x + theta * (k - 2) * per_x) + tail_xxx;
        L.xxx = distance_xxx * inverse - L.x * (3 * L.xx + L.x * L.x);
        L.xxy = -2 * theta_xx * inverse - 2 * L.xy * L.x - L.y * (L.xx + L.x * L.x);
        L.xyy = -2 * L.xy * L.y - L.x * (L.yy + L.y * L.y);
        L.yyy = -L.y * (3 * L.yy + L.y * L.y);
    }
    return L;
}

template <class Sum>
void add_terms(const std::vector<SingularTerm>& terms, const Reduced& at, Sum& sum) noexcept {
    constexpr bool third = std::is_same_v<Sum, AlphaCurvature>;
    const double delta = at.delta, tau = at.tau;
    const double x = std::abs(delta - 1) < singular_margin ? singular_margin : delta - 1;
    const double y = std::abs(tau - 1) < singular_margin ? singular_margin : tau - 1;
    // Successive terms mostly share their powers of |x|, and often the whole of Delta.
    const SingularTerm* last = nullptr;
    double per_x = 0, k = 0, x_k = 0;
    LogDistance L{};
    for (const SingularTerm& term : terms) {
        const double bell = -term.C * x * x - term.D * y * y;
        if (bell < (third ? negligible_exponent_for_curvature : negligible_exponent)) continue;
        const bool new_beta = last == nullptr || term.beta != last->beta;
        if (new_beta) {
            per_x = 1 / x;
            k = 1 / term.beta;
            x_k = std::exp(k * std::log(std::abs(x)));
        }
        if (new_beta || term.a != last->a || term.A != last->A || term.B != last->B)
            L = log_distance<third>(term, x, y, per_x, k, x_k);
        last = &term;

        // The term, and the derivatives of its logarithm, each times its variables.
        const double b = term.b, f = term.n * delta * std::exp(b * L.value + bell);
        const double d = 1 + delta * (b * L.x - 2 * term.C * x), t = tau * (b * L.y - 2 * term.D * y);
        const double dd = delta * delta * (b * L.xx - 2 * term.C) - 1, dt = delta * tau * b * L.xy;
        const double tt = tau * tau * (b * L.yy - 2 * term.D);
        sum.d += f * d;
        sum.dd += f * (d * d + dd);
        sum.dt += f * (d * t + dt);
        sum.tt += f * (t * t + tt);
        if constexpr (third) {
            sum.ddd += f * (d * (d * d + 3 * dd) + 2 + delta * delta * delta * b * L.xxx);
            sum.ddt += f * (t * (d * d + dd) + 2 * d * dt + delta * delta * tau * b * L.xxy);
            sum.dtt += f * (d * (t * t + tt) + 2 * t * dt + delta * tau * tau * b * L.xyy);
            sum.ttt += f * (t * (t * t + 3 * tt) + tau * tau * tau * b * L.yyy);
        } else {
            sum.a += f;
            sum.t += f * t;
        }
    }
}

}  // namespace

void add_singular(const std::vector<SingularTerm>& terms, const Reduced& at, Alpha& sum) noexcept {
    add_terms(terms, at, sum);
}

void add_singular(const std::vector<SingularTerm>& terms, const Reduced& at, AlphaCurvature& sum) noexcept {
    add_terms(terms, at, sum);
}

}  // namespace CoolProp::detail::helmholtz
