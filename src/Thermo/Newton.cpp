#include "Thermo/Newton.h"

#include <algorithm>

namespace CoolProp::sbtl::detail {
namespace {

struct Step {
    double ln_T, ln_rho;
    [[nodiscard]] double size() const noexcept { return std::max(std::abs(ln_T), std::abs(ln_rho)); }
};

/// In a gas the pressure is nearly linear in the logarithms of T and rho; in a liquid it may pass through zero.
bool gas_like(const Point& at) noexcept { return at.p > 0 && at.rho * at.dp_drho < 3 * at.p; }

double shortfall(const Point& at, Var var, double wanted) noexcept {
    const double now = at[var];
    const bool logarithmic = var == Var::T || var == Var::D || (var == Var::P && gas_like(at));
    const bool far = std::abs(wanted - now) > 1e-7 * std::abs(now);
    return logarithmic && far && wanted > 0 ? now * std::log(wanted / now) : wanted - now;
}

Step newton_step(const Point& at, const Target& target) noexcept {
    const Gradient gx = at.gradient(target.x), gy = at.gradient(target.y);
    const double rx = shortfall(at, target.x, target.x_value), ry = shortfall(at, target.y, target.y_value);
    const double determinant = gx.dT * gy.drho - gx.drho * gy.dT;
    if (determinant == 0) return {not_a_number, not_a_number};
    return {(rx * gy.drho - ry * gx.drho) / (determinant * at.T), (ry * gx.dT - rx * gy.dT) / (determinant * at.rho)};
}

double grown(double value, double ln_factor) noexcept {
    return std::abs(ln_factor) < 1e-6 ? value + value * ln_factor * (1 + 0.5 * ln_factor) : value * std::exp(ln_factor);
}

Point advanced(const Point& from, Step step) noexcept {
    const double dT = from.T * step.ln_T, drho = from.rho * step.ln_rho;
    const auto change = [&](Var var) {
        const Gradient g = from.gradient(var);
        return g.dT * dT + g.drho * drho;
    };
    Point to = from;
    to.T = grown(from.T, step.ln_T);
    to.rho = grown(from.rho, step.ln_rho);
    to.p = gas_like(from) ? grown(from.p, std::min(change(Var::P) / from.p, 30.0)) : from.p + change(Var::P);
    to.h += change(Var::H);
    to.s += change(Var::S);
    return to;
}

void impose(Point& point, const Target& target) noexcept {
    assign(point, target.x, target.x_value);
    assign(point, target.y, target.y_value);
}

/// The share of `step` that changes T by at most 25 %, and the density by 15 % in a liquid or e^2 in a gas.
double trusted_share(const Point& at, Step step) noexcept {
    const double excess = std::max(std::abs(step.ln_T) / 0.25, std::abs(step.ln_rho) / (gas_like(at) ? 2.0 : 0.15));
    return excess > 1 ? 1 / excess : 1;
}

/// Followed far into the dome, a Gibbs equation passes through zero volume and looks stable again.
bool physical(const Point& point) noexcept { return point.stable() && std::isgreater(point.rho, 0.0); }

bool finite(Step step) noexcept { return std::isfinite(step.ln_T) && std::isfinite(step.ln_rho); }

}  // namespace

Point predict(const Point& from, const Target& target) noexcept {
    const Step step = newton_step(from, target);
    if (!finite(step)) return from;
    const double share = trusted_share(from, step);
    Point to = advanced(from, {share * step.ln_T, share * step.ln_rho});
    if (share == 1) impose(to, target);
    return to;
}

bool refine(const Source& source, const Target& target, Point& point, double closing) {
    constexpr int budget = 40;
    Point at = source.evaluate(point.branch, point.T, point.rho, point.p);
    if (!physical(at)) return false;
    double last_size = 1;
    for (int evaluations = 1; evaluations < budget;) {
        const Step step = newton_step(at, target);
        if (!finite(step)) return false;
        // Toward the critical point the derivatives change ever faster, so the last step must be ever shorter, until
        // rounding in the equation keeps the steps from shrinking.
        const double size = step.size(), stiffness = 3 * at.rho * at.dp_drho;
        if (size <= (stiffness < at.p ? closing * stiffness / at.p : closing) ||
            (size < 1e-9 && size > 0.5 * last_size)) {
            point = advanced(at, step);
            impose(point, target);
            return true;
        }
        last_size = size;
        for (double share = trusted_share(at, step); evaluations < budget; share *= 0.5) {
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
