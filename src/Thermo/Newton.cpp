#include "Thermo/Newton.h"

#include <algorithm>

namespace CoolProp::sbtl::detail {
namespace {

// These steer the iteration. A wrong value costs time or, at worst, convergence; it cannot move the root.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr int max_evaluations = 40;
/// A state is like a gas while rho (dp/drho)/p, which is 1 in the ideal gas, is below this.
constexpr double gas_stiffness = 3;
/// The longest step in ln T, and in ln rho for a gas and for a liquid.
constexpr double max_ln_T_step = 0.25, max_gas_step = 2, max_liquid_step = 0.15;
/// Keeps the predicted pressure of a wild step from overflowing. Only an equation in (T, p) reads it.
constexpr double max_ln_p_step = 30;
/// Below this size, a step that is not under half the last is taken for rounding noise in the equation, and ends the
/// iteration. Too small a value loses states beside the critical point; a larger one would cost accuracy.
constexpr double noise_step = 1e-9;

/// Derived: below this ratio less one, a difference is as good as the logarithm for a quadratic iteration, and keeps
/// the digits that the quotient would lose.
constexpr double linear_shortfall = 1e-7;
/// Derived: below this, two terms of the exponential series are exact, since the third is under 2e-19.
constexpr double series_limit = 1e-6;

/// In a gas the pressure is nearly linear in the logarithms of T and rho; in a liquid it may pass through zero.
bool gas_like(const Point& at) noexcept { return at.p > 0 && at.rho * at.dp_drho < gas_stiffness * at.p; }

double shortfall(const Point& at, Var var, double wanted) noexcept {
    const double now = at[var];
    const bool logarithmic = var == Var::T || var == Var::D || (var == Var::P && gas_like(at));
    const bool far = std::abs(wanted - now) > linear_shortfall * std::abs(now);
    return logarithmic && far && wanted > 0 ? now * std::log(wanted / now) : wanted - now;
}

double grown(double value, double ln_factor) noexcept {
    return std::abs(ln_factor) < series_limit ? value + value * ln_factor * (1 + 0.5 * ln_factor)
                                              : value * std::exp(ln_factor);
}

Point advanced(const Point& from, LogStep step) noexcept {
    const double dT = from.T * step.ln_T, drho = from.rho * step.ln_rho;
    const auto change = [&](Var var) {
        const Gradient g = from.gradient(var);
        return g.dT * dT + g.drho * drho;
    };
    Point to = from;
    to.T = grown(from.T, step.ln_T);
    to.rho = grown(from.rho, step.ln_rho);
    to.p = gas_like(from) ? grown(from.p, std::min(change(Var::P) / from.p, max_ln_p_step)) : from.p + change(Var::P);
    to.h += change(Var::H);
    to.s += change(Var::S);
    return to;
}

void impose(Point& point, const Target& target) noexcept {
    assign(point, target.x, target.x_value);
    assign(point, target.y, target.y_value);
}

/// The share of `step` that keeps within the longest steps.
double trusted_share(const Point& at, LogStep step) noexcept {
    const double excess = std::max(std::abs(step.ln_T) / max_ln_T_step,
                                   std::abs(step.ln_rho) / (gas_like(at) ? max_gas_step : max_liquid_step));
    return excess > 1 ? 1 / excess : 1;
}

/// Followed far into the dome, a Gibbs equation passes through zero volume and looks stable again.
bool physical(const Point& point) noexcept { return point.stable() && std::isgreater(point.rho, 0.0); }

bool finite(LogStep step) noexcept { return std::isfinite(step.ln_T) && std::isfinite(step.ln_rho); }

}  // namespace

LogStep newton_step(const Point& at, const Target& target) noexcept {
    const Gradient gx = at.gradient(target.x), gy = at.gradient(target.y);
    const double rx = shortfall(at, target.x, target.x_value), ry = shortfall(at, target.y, target.y_value);
    const double determinant = gx.dT * gy.drho - gx.drho * gy.dT;
    if (determinant == 0) return {not_a_number, not_a_number};
    return {(rx * gy.drho - ry * gx.drho) / (determinant * at.T), (ry * gx.dT - rx * gy.dT) / (determinant * at.rho)};
}

Point predict(const Point& from, const Target& target) noexcept {
    const LogStep step = newton_step(from, target);
    if (!finite(step)) return from;
    const double share = trusted_share(from, step);
    Point to = advanced(from, {share * step.ln_T, share * step.ln_rho});
    if (share == 1) impose(to, target);
    return to;
}

bool refine(const Source& source, const Target& target, Point& point, double last_step) {
    Point at = source.evaluate(point.branch, point.T, point.rho, point.p);
    if (!physical(at)) return false;
    double last_size = 1;
    for (int evaluations = 1; evaluations < max_evaluations;) {
        const LogStep step = newton_step(at, target);
        if (!finite(step)) return false;
        // Toward the critical point the derivatives change ever faster, so the last step must be ever shorter, until
        // rounding in the equation keeps the steps from shrinking.
        const double size = step.size(), stiffness = gas_stiffness * at.rho * at.dp_drho;
        if (size <= (stiffness < at.p ? last_step * stiffness / at.p : last_step) ||
            (size < noise_step && size > 0.5 * last_size)) {
            point = advanced(at, step);
            impose(point, target);
            return true;
        }
        last_size = size;
        for (double share = trusted_share(at, step); evaluations < max_evaluations; share *= 0.5) {
            Point next = advanced(at, {share * step.ln_T, share * step.ln_rho});
            if (share == 1) impose(next, target);
            next = source.evaluate(at.branch, next.T, next.rho, next.p);
            ++evaluations;
            if (physical(next)) {
                at = next;
                break;
            }
        }
    }
    return false;
}

}  // namespace CoolProp::sbtl::detail
