#include "Sources/Helmholtz/Equation/LineSearch.h"

#include <algorithm>

#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::Var;
using sbtl::detail::Sample;

/// Halley's method for a rising function of a positive x, with the curvature taken from successive slopes.
/// @param f     gives a slope that is not positive where only the sign of the value can be trusted
/// @param bend  the first estimate of x f''/f'
/// @return      the relative step that is left from the last x given to f
template <class Function>
std::optional<double> solve_rising(const Function& f, Bracket bracket, double bend) noexcept {
    auto [low, high, x] = bracket;
    x = std::clamp(x, low, high);
    bool low_seen = false, high_seen = false;
    double last_x = x, last_slope = 0, last_size = 1;
    for (int count = 0; count < 100; ++count) {
        const Sample at = f(x);
        const bool too_low = at.value < 0;
        (too_low ? low : high) = x;
        (too_low ? low_seen : high_seen) = true;
        const bool closed = high - low <= 1e-15 * high;
        double next = too_low ? 1.3 * x : x / 1.3;
        if (at.slope * x > 1e-30 * std::abs(at.value)) {
            const double step = -at.value / (at.slope * x), size = std::abs(step);
            // Rounding in the equation can keep the steps from ever reaching the first limit.
            if (size < 1e-12 || (size < 1e-10 && size > 0.5 * last_size) || (closed && size < 1e-9)) return step;
            if (last_slope > 0 && std::abs(x - last_x) > 1e-6 * x) {
                bend = std::clamp((at.slope - last_slope) * (x + last_x) / ((at.slope + last_slope) * (x - last_x)),
                                  -12.0, 12.0);
            }
            next = x + x * std::clamp(step / std::max(0.5, 1 + 0.5 * bend * step), -0.5, 1.0);
            if (count > 12 && count % 2 == 0 && size > 0.5 * last_size && low_seen && high_seen) next = low;
            last_size = size;
        }
        if (closed) return low_seen && high_seen ? std::optional(0.0) : std::nullopt;
        last_x = x;
        last_slope = at.slope;
        if (next > low && next < high) {
            x = next;
        } else if (low_seen && high_seen) {
            x = 0.5 * (low + high);
        } else {
            x = too_low ? high : low;
        }
    }
    return std::nullopt;
}

/// Takes the last, tiny step to first order.
Point moved(Point point, double dT, double drho) noexcept {
    const sbtl::Gradient h = point.gradient(Var::H), s = point.gradient(Var::S);
    point.p += point.dp_dT * dT + point.dp_drho * drho;
    point.h += h.dT * dT + h.drho * drho;
    point.s += s.dT * dT + s.drho * drho;
    point.T += dT;
    point.rho += drho;
    return point;
}

}  // namespace

std::optional<Point> solve_isotherm(const Equation& equation, double T, double p, Bracket rho) noexcept {
    Point at;
    const double dense = 1.5 * equation.rho_reducing();
    const auto f = [&](double x) {
        at = equation.evaluate(T, x);
        // Far beyond its range an equation's pressure may pass a maximum.
        if (at.dp_drho <= 0 && x > dense && x > rho.start) return Sample{1, 0};
        return Sample{at.p - p, at.dp_drho};
    };
    const std::optional<double> step = solve_rising(f, rho, rho.start > 0.6 * dense ? 6 : 0);
    if (!step || std::abs(at.p - p) > 1e-8 * std::max(p, at.rho * at.dp_drho)) return std::nullopt;
    at = moved(at, 0, *step * at.rho);
    at.p = p;
    return at;
}

std::optional<Point> solve_isochore(const Equation& equation, double rho, Var var, double value, Bracket T) noexcept {
    Point at;
    const auto f = [&](double x) {
        at = equation.evaluate(x, rho);
        const double slope = at.gradient(var).dT;
        // An equation misbehaves on the cold side, and water's pressure falls with T there.
        return slope > 0 && at.cv > 0 ? Sample{at[var] - value, slope} : Sample{-1, 0};
    };
    const std::optional<double> step = solve_rising(f, T, var == Var::S ? -0.7 : 0);
    if (!step) return std::nullopt;
    const double scale = std::abs(at.gradient(var).dT) * at.T + (var == Var::P ? 1e-3 * rho * at.dp_drho : 0);
    if (std::abs(at[var] - value) > 2e-9 * scale) return std::nullopt;
    at = moved(at, *step * at.T, 0);
    sbtl::detail::assign(at, var, value);
    return at;
}

}  // namespace CoolProp::detail::helmholtz
