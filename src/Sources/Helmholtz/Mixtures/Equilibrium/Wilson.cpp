#include "Sources/Helmholtz/Mixtures/Equilibrium/Wilson.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Model/Density.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// The guess is itself wrong by a few per cent in K, so this is close enough.
constexpr double tolerance = 1e-3;
constexpr int max_steps = 50;
/// Keeps K and its square finite.
constexpr double max_ln_K = 200;

double ln_K(const Species& species, double T, double ln_p) noexcept {
    return std::clamp(species.ln_vapour_pressure(T) - ln_p, -max_ln_K, max_ln_K);
}

/// The root in t of ln(sum y/sum x), where each ln K_i is offset[i] - slope[i] t with a positive slope.
double solve_balance(const Feed& feed, const Vector& offset, const Vector& slope, double Q) noexcept {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int i = 0; i < feed.n; ++i) {
        low = std::min(low, offset[i] / slope[i]);
        high = std::max(high, offset[i] / slope[i]);
    }
    double t = dot(feed.z, offset, feed.n) / dot(feed.z, slope, feed.n);
    for (int count = 0; count < max_steps; ++count) {
        double sum_x = 0, sum_y = 0, x_by_t = 0, y_by_t = 0;
        for (int i = 0; i < feed.n; ++i) {
            const double K = std::exp(std::clamp(offset[i] - slope[i] * t, -max_ln_K, max_ln_K));
            const double inverse = 1 / (1 - Q + Q * K), x = feed.z[i] * inverse, change = slope[i] * K * x * inverse;
            sum_x += x;
            sum_y += K * x;
            x_by_t += Q * change;
            y_by_t -= (1 - Q) * change;
        }
        const double excess = std::log(sum_y / sum_x), next = t - excess / (y_by_t / sum_y - x_by_t / sum_x);
        (excess > 0 ? low : high) = t;
        const bool close = std::abs(next - t) * slope[0] < tolerance;
        t = close || (next > low && next < high) ? next : 0.5 * (low + high);
        if (close) break;
    }
    return t;
}

}  // namespace

double wilson_temperature(const Feed& feed, double p, double Q) noexcept {
    constexpr double hottest_ratio = 10;
    const double ln_p = std::log(p);
    Vector offset, slope;
    double hottest = 0;
    for (int i = 0; i < feed.n; ++i) {
        const Species& species = feed.equation().species[i];
        offset[i] = species.ln_p_critical + species.slope - ln_p;
        slope[i] = species.slope * species.T_critical;
        hottest = std::max(hottest, hottest_ratio * species.T_critical);
    }
    return 1 / std::max(solve_balance(feed, offset, slope, Q), 1 / hottest);
}

double wilson_pressure(const Feed& feed, double T, double Q) noexcept {
    Vector offset, slope;
    for (int i = 0; i < feed.n; ++i) {
        offset[i] = ln_K(feed.equation().species[i], T, 0);
        slope[i] = 1;
    }
    return std::exp(solve_balance(feed, offset, slope, Q));
}

TieLine wilson_tie_line(const Feed& feed, double T, double p, double Q) noexcept {
    const double ln_p = std::log(p);
    PhaseState liquid, vapour;
    for (int i = 0; i < feed.n; ++i) {
        const double K = std::exp(ln_K(feed.equation().species[i], T, ln_p));
        liquid.x[i] = feed.z[i] / (1 - Q + Q * K);
        vapour.x[i] = K * liquid.x[i];
    }
    normalize(liquid.x, feed.n);
    normalize(vapour.x, feed.n);
    liquid.amount = 1 - Q;
    vapour.amount = Q;

    PhaseEquation phase = feed.workspace();
    phase.set_composition(liquid.x);
    liquid.delta = typical_saturated_delta(phase, T, Branch::liquid);
    phase.set_composition(vapour.x);
    // The second virial coefficient of Abbott's correlation for a simple fluid, in units of the reducing volume.
    const double ideal = p * phase.v_reducing / (feed.R * T), tau = phase.T_reducing / T;
    const double virial = (0.083 - 0.422 * std::pow(tau, 1.6)) / 0.28;
    constexpr double min_Z = 0.5, densest_vapour = 0.7;
    vapour.delta = std::min(ideal / std::max(1 + virial * ideal, min_Z), densest_vapour);
    return {T, p, liquid, vapour, feed.n};
}

}  // namespace CoolProp::detail::helmholtz::mixtures
