#include "Sources/Helmholtz/Equation/Equation.h"

#include <algorithm>
#include <tuple>

namespace CoolProp::detail::helmholtz {
namespace {

bool has_bell(const RegularTerm& term) noexcept { return term.eta != 0 || term.beta != 0 || term.b != 0; }

bool is_rare(const RegularTerm& term) noexcept {
    return term.gt != 0 || term.b != 0 || term.l != std::floor(term.l) || term.l < 0 || term.l > max_whole_l;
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
    add_singular(terms_.singular, at, sum);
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
    const double rho_used = std::max(rho, min_residual_delta * rho_reducing_);
    const Reduced at = reduce(T, rho_used);
    // The ideal part's ln delta is left out of the sum, since it would swamp the residual part of a thin gas.
    AlphaCurvature sum;
    add_blocks(all_, einstein_, at, sum);
    add_singular(terms_.singular, at, sum);
    // Of the ideal part's closed form, 2 tt + ttt keeps only the term in tau ln tau.
    const double cv_slope = 2 * sum.tt + sum.ttt + terms_.ideal.tau_logarithmic * at.tau;
    return {R_ * rho * (rho / rho_used) * sum.dtt / T, R_ * (1 + 2 * (sum.d - sum.dt) + sum.dd - sum.ddt),
            R_ * T * (2 * sum.d + 4 * sum.dd + sum.ddd) / rho_used, R_ * cv_slope / T};
}

}  // namespace CoolProp::detail::helmholtz
