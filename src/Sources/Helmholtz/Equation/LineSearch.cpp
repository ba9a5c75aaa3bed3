#include "Sources/Helmholtz/Equation/LineSearch.h"

#include <algorithm>

#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::Var;
using sbtl::detail::Sample;

// These steer the iteration, inside a bracket. A wrong value costs time.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr int max_evaluations = 100;
/// After this many steps, every second one that has not halved becomes a bisection.
constexpr int steps_before_bisection = 12;
/// Where there is no usable slope, x moves by this factor.
constexpr double blind_factor = 1.3;
/// A step at most halves or doubles x, and Halley's correction at most doubles Newton's step.
constexpr double min_step = -0.5, max_step = 1, min_halley_divisor = 0.5;
/// The curvature x f''/f' is limited to this, and is estimated only from points this far apart, relatively.
constexpr double max_bend = 12, min_bend_spacing = 1e-6;
/// Its first estimates: for a liquid's p(rho), and for s(T), which would be -1 with a constant cv.
constexpr double liquid_bend = 6, entropy_bend = -0.7;
/// In reducing densities: a start above the first is a liquid, and a falling pressure above the second is past a
/// maximum.
constexpr double liquid_start = 0.9, dense = 1.5;
/// Derived: a slope below this share of the value is as good as none, and dividing by it could overflow.
constexpr double min_slope = 1e-30;

// These end it, as relative steps. Too small a value refuses a state. The last step is still taken, to first order, so
// a larger one costs accuracy only in the derivatives.
// Varied as Web/reference/heos.md describes: the only fault was with closed_width at 1e-16, which refuses (p, T) of
// water beside its critical point.

constexpr double converged_step = sbtl::detail::default_last_step;
/// Rounding in the equation can keep the steps from reaching that. They may then stall below the first of these, or be
/// below the second once the bracket has closed to a few ulp.
constexpr double stalled_step = 1e-10, closed_step = 1e-9, closed_width = 1e-15;
/// A bracket also closes on a jump, which is no root. These relative residuals tell the two apart.
constexpr double max_isotherm_residual = 1e-8, max_isochore_residual = 2e-9;
/// At water's density maximum dp/dT is zero, so the residual of p is also measured by this share of the bulk modulus.
constexpr double modulus_share = 1e-3;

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
    for (int count = 0; count < max_evaluations; ++count) {
        const Sample at = f(x);
        const bool too_low = at.value < 0;
        (too_low ? low : high) = x;
        (too_low ? low_seen : high_seen) = true;
        const bool closed = high - low <= closed_width * high;
        double next = too_low ? blind_factor * x : x / blind_factor;
        bool bisect = false;
        if (at.slope * x > min_slope * std::abs(at.value)) {
            const double step = -at.value / (at.slope * x), size = std::abs(step);
            if (size < converged_step || (size < stalled_step && size > 0.5 * last_size) ||
                (closed && size < closed_step))
                return step;
            if (last_slope > 0 && std::abs(x - last_x) > min_bend_spacing * x) {
                bend = std::clamp((at.slope - last_slope) * (x + last_x) / ((at.slope + last_slope) * (x - last_x)),
                                  -max_bend, max_bend);
            }
            next = x + x * std::clamp(step / std::max(min_halley_divisor, 1 + 0.5 * bend * step), min_step, max_step);
            bisect =
                count > steps_before_bisection && count % 2 == 0 && size > 0.5 * last_size && low_seen && high_seen;
            last_size = size;
        }
        if (closed) return low_seen && high_seen ? std::optional(0.0) : std::nullopt;
        last_x = x;
        last_slope = at.slope;
        if (!bisect && next > low && next < high) {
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
    const auto f = [&](double x) {
        at = equation.evaluate(T, x);
        // Far beyond its range an equation's pressure may pass a maximum.
        if (at.dp_drho <= 0 && x > dense * equation.rho_reducing() && x > rho.start) return Sample{1, 0};
        return Sample{at.p - p, at.dp_drho};
    };
    const std::optional<double> step =
        solve_rising(f, rho, rho.start > liquid_start * equation.rho_reducing() ? liquid_bend : 0);
    if (!step || std::abs(at.p - p) > max_isotherm_residual * std::max(p, at.rho * at.dp_drho)) return std::nullopt;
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
    const std::optional<double> step = solve_rising(f, T, var == Var::S ? entropy_bend : 0);
    if (!step) return std::nullopt;
    const double scale = std::abs(at.gradient(var).dT) * at.T + (var == Var::P ? modulus_share * rho * at.dp_drho : 0);
    if (std::abs(at[var] - value) > max_isochore_residual * scale) return std::nullopt;
    at = moved(at, *step * at.T, 0);
    sbtl::detail::assign(at, var, value);
    return at;
}

}  // namespace CoolProp::detail::helmholtz
