#include "Sources/Helmholtz/Equation/Equation.h"

#include <algorithm>
#include <tuple>

namespace CoolProp::detail::helmholtz {
namespace {

/// Derived: exp(-42) is 6e-19, so a singular term whose bell is below that is lost in rounding, with a factor of
/// several hundred to spare for its second derivatives.
constexpr double negligible_exponent = -42;

bool has_bell(const RegularTerm& term) noexcept { return term.eta != 0 || term.beta != 0 || term.b != 0; }

bool is_rare(const RegularTerm& term) noexcept {
    return term.gt != 0 || term.b != 0 || term.l != std::floor(term.l) || term.l < 0 || term.l > max_whole_l;
}

/// Both published equations with singular terms have 2a = 6 or 7.
double raised(double x, double power) noexcept {
    const double cube = x * x * x;
    return power == 6 ? cube * cube : power == 7 ? cube * cube * x : std::pow(x, power);
}

/// Like terms go together, so that most blocks take the kernel's shortest path.
std::vector<TermBlock> packed(std::vector<RegularTerm> terms) {
    const auto kind = [](const RegularTerm& term) { return std::tuple(is_rare(term), has_bell(term), term.l); };
    std::stable_sort(terms.begin(), terms.end(),
                     [&](const RegularTerm& x, const RegularTerm& y) { return kind(x) < kind(y); });
    std::vector<TermBlock> blocks((terms.size() + block_width - 1) / block_width);
    for (std::size_t k = 0; k < terms.size(); ++k) {
        const RegularTerm& term = terms[k];
        TermBlock& block = blocks[k / block_width];
        const std::size_t i = k % block_width;
        std::tie(block.n[i], block.d[i], block.t[i], block.g[i], block.l[i], block.eta[i], block.epsilon[i]) =
            std::tie(term.n, term.d, term.t, term.g, term.l, term.eta, term.epsilon);
        std::tie(block.gt[i], block.m[i], block.beta[i], block.gamma[i], block.b[i]) =
            std::tie(term.gt, term.m, term.beta, term.gamma, term.b);
        ++block.count;
        block.bell |= has_bell(term);
        block.rare |= is_rare(term);
        if (term.g == 0 || is_rare(term)) continue;
        const int l = static_cast<int>(term.l);
        block.l_low = block.l_high == 0 ? l : std::min(block.l_low, l);
        block.l_high = std::max(block.l_high, l);
    }
    return blocks;
}

std::vector<EinsteinBlock> packed(const std::vector<EinsteinTerm>& terms) {
    std::vector<EinsteinBlock> blocks((terms.size() + block_width - 1) / block_width);
    for (std::size_t k = 0; k < terms.size(); ++k) {
        EinsteinBlock& block = blocks[k / block_width];
        const std::size_t i = k % block_width;
        std::tie(block.n[i], block.k[i], block.theta[i]) = std::tie(terms[k].n, terms[k].k, terms[k].theta);
        ++block.count;
    }
    return blocks;
}

}  // namespace

Equation::Equation(Terms terms, double R, double T_reducing, double rho_reducing)
    : terms_(std::move(terms)),
      R_(R),
      T_reducing_(T_reducing),
      rho_reducing_(rho_reducing),
      regular_(packed(terms_.regular)),
      powers_(packed(terms_.ideal.powers)),
      einstein_(packed(terms_.ideal.einstein)) {
    std::vector<RegularTerm> both = terms_.regular;
    both.insert(both.end(), terms_.ideal.powers.begin(), terms_.ideal.powers.end());
    all_ = packed(both);
}

Reduced Equation::reduce(double T, double rho) const noexcept {
    const double tau = T_reducing_ / T, delta = rho / rho_reducing_;
    return {tau, delta, std::log(tau), std::log(delta)};
}

void Equation::add_ideal_closed_form(const Reduced& at, Alpha& sum) const noexcept {
    const IdealTerms& ideal = terms_.ideal;
    const double linear = ideal.linear * at.tau, mixed = ideal.tau_logarithmic * at.tau;
    sum.a += at.ln_delta + ideal.constant + linear + (ideal.logarithmic + mixed) * at.ln_tau;
    sum.t += linear + ideal.logarithmic + mixed * (at.ln_tau + 1);
    sum.tt += mixed - ideal.logarithmic;
    sum.d += 1;
    sum.dd -= 1;
}

Alpha Equation::ideal(const Reduced& at) const noexcept {
    Alpha sum;
    add_blocks(powers_, einstein_, at, sum);
    add_ideal_closed_form(at, sum);
    return sum;
}

Alpha Equation::regular(const Reduced& at) const noexcept {
    Alpha sum;
    add_blocks(regular_, {}, at, sum);
    return sum;
}

Alpha Equation::with_singular(const Reduced& at, Alpha sum) const noexcept {
    const double delta = at.delta, tau = at.tau;
    const double x = std::abs(delta - 1) < singular_margin ? singular_margin : delta - 1;
    const double y = std::abs(tau - 1) < singular_margin ? singular_margin : tau - 1;
    // Successive terms mostly share their powers of |delta - 1|, and often the whole of Delta.
    const SingularTerm* last = nullptr;
    double per_x = 0, k = 0, x_k = 0, ln_distance = 0, by_x = 0, by_y = 0, by_xx = 0, by_xy = 0, by_yy = 0;
    for (const SingularTerm& term : terms_.singular) {
        const double bell = -term.C * x * x - term.D * y * y;
        if (bell < negligible_exponent) continue;
        const bool new_beta = last == nullptr || term.beta != last->beta;
        if (new_beta) {
            per_x = 1 / x;
            k = 1 / term.beta;
            x_k = std::exp(k * std::log(std::abs(x)));
        }
        if (new_beta || term.a != last->a || term.A != last->A || term.B != last->B) {
            const double q = 2 * term.a, tail = term.B * raised(std::abs(x), q), tail_x = q * tail * per_x;
            const double theta = term.A * x_k - y, theta_x = term.A * k * x_k * per_x;
            const double distance = theta * theta + tail, inverse = 1 / distance;
            // ln Delta and its derivatives
            ln_distance = std::log(distance);
            by_x = (2 * theta * theta_x + tail_x) * inverse;
            by_y = -2 * theta * inverse;
            by_xx =
                (2 * theta_x * (theta_x + theta * (k - 1) * per_x) + tail_x * (q - 1) * per_x) * inverse - by_x * by_x;
            by_xy = -2 * theta_x * inverse - by_x * by_y;
            by_yy = 2 * inverse - by_y * by_y;
        }
        last = &term;
        const double f = term.n * delta * std::exp(term.b * ln_distance + bell);
        const double d = 1 + delta * (term.b * by_x - 2 * term.C * x), t = tau * (term.b * by_y - 2 * term.D * y);
        sum.a += f;
        sum.d += f * d;
        sum.t += f * t;
        sum.dd += f * (d * d - 1 + delta * delta * (term.b * by_xx - 2 * term.C));
        sum.dt += f * (d * t + delta * tau * term.b * by_xy);
        sum.tt += f * (t * t + tau * tau * (term.b * by_yy - 2 * term.D));
    }
    return sum;
}

Point Equation::evaluate(double T, double rho, double residual_share) const noexcept {
    const Reduced at = reduce(T, rho);
    Alpha sum;
    if (residual_share == 1) {
        add_blocks(all_, einstein_, at, sum);
        if (!terms_.singular.empty()) sum = with_singular(at, sum);
        add_ideal_closed_form(at, sum);
    } else {
        const Alpha real = residual_share == 0 ? Alpha{} : residual(at);
        sum = ideal(at);
        for (double Alpha::*part : {&Alpha::a, &Alpha::d, &Alpha::t, &Alpha::dd, &Alpha::dt, &Alpha::tt}) {
            sum.*part += residual_share * (real.*part);
        }
    }
    return sbtl::detail::point_from(sum, R_, T, rho);
}

Derivatives Equation::derivatives(bool of_ideal_part, double T, double rho) const noexcept {
    const double tau = T_reducing_ / T, delta = rho / rho_reducing_;
    return of_ideal_part ? ideal_derivatives(terms_.ideal, tau, delta) : residual_derivatives(terms_, tau, delta);
}

sbtl::Curvature Equation::curvature(double T, double rho) const noexcept {
    const double tau = T_reducing_ / T, delta = rho / rho_reducing_;
    const Derivatives ideal = derivatives(true, T, rho), residual = derivatives(false, T, rho);
    const auto& r = residual.at;
    const double tt = ideal.at[2][0] + r[2][0], ttt = ideal.at[3][0] + r[3][0];
    return {rho * R_ * delta * tau * tau * r[2][1] / T,
            R_ * (1 + delta * (2 * (r[0][1] - tau * r[1][1]) + delta * (r[0][2] - tau * r[1][2]))),
            R_ * T * (2 * r[0][1] + delta * (4 * r[0][2] + delta * r[0][3])) / rho_reducing_,
            R_ * tau * tau * (2 * tt + tau * ttt) / T};
}

}  // namespace CoolProp::detail::helmholtz
