// The terms of a reduced Helmholtz energy alpha(tau, delta), in the three forms to which all published types reduce.
#pragma once
#include <vector>

#include "Thermo/HelmholtzEnergy.h"

namespace CoolProp::detail::helmholtz {

/// n delta^d tau^t exp[-g delta^l - eta (delta - epsilon)^2 - gt tau^m + B], where with q = beta (tau - gamma)^2,
/// B = -q, or if b is not 0, B = 1/(q + b) (Gao et al. 2020).
struct RegularTerm {
    double n = 0, d = 0, t = 0, g = 0, l = 0, eta = 0, epsilon = 0, gt = 0, m = 0, beta = 0, gamma = 0, b = 0;
};

/// The critical-region term of Span and Wagner (1996), in their symbols.
struct SingularTerm {
    double n, a, b, beta, A, B, C, D;
};

/// n ln[1 + k exp(-theta tau)], with theta > 0 and k >= -1.
struct EinsteinTerm {
    double n, k, theta;
};

/// ln delta + constant + linear tau + (logarithmic + tau_logarithmic tau) ln tau, and the listed terms.
struct IdealTerms {
    double constant = 0, linear = 0, logarithmic = 0, tau_logarithmic = 0;
    std::vector<RegularTerm> powers;
    std::vector<EinsteinTerm> einstein;
};

struct Terms {
    IdealTerms ideal;
    std::vector<RegularTerm> regular;
    std::vector<SingularTerm> singular;
};

using sbtl::detail::Alpha;

struct Reduced {
    double tau, delta, ln_tau, ln_delta;
};

/// Terms side by side, for the vector kernel. Unused lanes have n = 0.
inline constexpr int block_width = 8;
inline constexpr int max_whole_l = 8;

struct TermBlock {
    using Lanes = double[block_width];
    alignas(64) Lanes n, d, t, g, l, eta, epsilon, gt, m, beta, gamma, b;
    std::size_t count;
    int l_low, l_high;  ///< the range of l among the terms with g
    bool bell;          ///< some term has eta or beta
    bool rare;          ///< some term has gt or b, or an l that is not a small whole number
};

struct EinsteinBlock {
    alignas(64) TermBlock::Lanes n, k, theta;
    std::size_t count;
};

/// Adds the terms to `sum`. A term below exp(-300) of its coefficient counts as that, so that none is denormal.
void add_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                Alpha& sum) noexcept;

/// The derivatives of alpha that fix a Curvature, each times its variables as in Alpha.
struct AlphaCurvature {
    double d = 0, dd = 0, dt = 0, tt = 0, ddd = 0, ddt = 0, dtt = 0, ttt = 0;
};

void add_blocks(const std::vector<TermBlock>& terms, const std::vector<EinsteinBlock>& einstein, const Reduced& at,
                AlphaCurvature& sum) noexcept;

/// The singular terms are evaluated this far from tau = 1 and delta = 1 when asked for anything nearer.
inline constexpr double singular_margin = 2.220446049250313e-15;

void add_singular(const std::vector<SingularTerm>& terms, const Reduced& at, Alpha& sum) noexcept;
void add_singular(const std::vector<SingularTerm>& terms, const Reduced& at, AlphaCurvature& sum) noexcept;

/// Derived: below this reduced density delta^4 underflows. By then every derivative of the residual part that does not
/// vanish is at its limit.
inline constexpr double min_residual_delta = 1e-70;

/// Every derivative up to the fourth order in all, as [tau order][delta order], not multiplied by the variables.
struct Derivatives {
    static constexpr int order = 4;
    double at[order + 1][order + 1] = {};
};

Derivatives ideal_derivatives(const IdealTerms& terms, double tau, double delta) noexcept;
Derivatives residual_derivatives(const Terms& terms, double tau, double delta) noexcept;

}  // namespace CoolProp::detail::helmholtz
