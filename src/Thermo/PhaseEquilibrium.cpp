#include "Thermo/PhaseEquilibrium.h"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <tuple>

#include "Numerics/Roots.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::find_root;

// The search for the critical point. A wrong value here loses the point, which is an error; it cannot move it.

/// The densities that are tried, as shares of the given one. The grid only has to bracket the top of the spinodal.
constexpr double lightest_share = 0.7, densest_share = 1.4, density_step = 0.0125;
/// The temperatures that are tried at each, as shares of the given one. They are closest where the point is expected.
constexpr double hottest_share = 1.2;
constexpr double colder_shares[] = {1.1, 1.05, 1.02, 1.01, 0.999, 0.99, 0.97, 0.94, 0.9, 0.8};

// Newton's method for one tie line. A step's size is its change of density as a share of the dome's width.

constexpr int max_newton_steps = 30;
/// Derived: convergence is quadratic, so a step below the root of epsilon leaves only rounding error.
constexpr double converged_step = 1e-8;
/// A step that is above this share of the last one is no longer converging quadratically, and so is rounding noise.
constexpr double stalled_ratio = 0.25;
/// Derived: a step is an imbalance over dp/drho, which vanishes at the critical point. As an integral the imbalance
/// keeps its digits, so the noise is about epsilon R T/(dp/drho). As a difference it is larger by the inverse square of
/// the dome's relative width. This allows 1e4 times as much. Too small a value loses tie lines near the critical point.
constexpr double noise_allowance = 2e-12;
/// A longer step means that the start was too far off, and could end on the trivial root of two equal phases.
constexpr double max_liquid_step = 0.3, max_ln_vapour_step = 5;
/// A dome narrower than this share of its mean density has its imbalance integrated. Too wide a dome would cost
/// accuracy in the quadrature, and too narrow a one in the differences.
constexpr double quadrature_width = 0.4;
/// kg/m3. Derived: the properties of a phase hold the square of its volume, which must stay far from overflow.
constexpr double min_vapour_density = 1e-100;

// Following the curve. These cost only time, since a failed step is halved.

/// The spinodals of the first isotherm are sought within this share of the critical density, or within 10 x.
constexpr double spinodal_reach = 0.01;
constexpr double max_x_ratio = 1.3, max_x_step = 0.01;
/// The curve has broken off when a step of this share of x fails.
constexpr double min_x_step = 1e-7;
constexpr int max_stations = 2000;

/// (dp/drho)/(R T), from a residual part.
double stiffness(const Alpha& residual) noexcept { return 1 + 2 * residual.d + residual.dd; }

/// The residual part's a, d and dd. From a Point, `a` is off by a function of T, which cancels between the phases.
Alpha residual_of(const HelmholtzEquation& equation, double T, double rho) {
    if (equation.residual) return equation.residual(T, rho);
    const Point point = equation.evaluate(T, rho);
    const double RT = equation.R * T;
    Alpha residual;
    residual.a = (point.u() - T * point.s) / RT - std::log(rho);
    residual.d = point.p / (rho * RT) - 1;
    residual.dd = point.dp_drho / RT - 1 - 2 * residual.d;
    return residual;
}

/// The hottest spinodal temperature at this density; 0 if there is none near T_near.
double spinodal_T(const HelmholtzEquation& equation, double T_near, double rho) {
    const auto f = [&](double T) { return stiffness(residual_of(equation, T, rho)); };
    double hotter = hottest_share * T_near;
    if (!std::isgreater(f(hotter), 0.0)) return 0;
    for (const double share : colder_shares) {
        const double T = share * T_near, value = f(T);
        if (!std::isfinite(value)) return 0;
        if (value < 0) return find_root(f, T, hotter).value_or(0);
        hotter = T;
    }
    return 0;
}

/// Liquid minus vapour: of p/(R T), and of g/(R T) less the first over the liquid's density. Both vanish at
/// equilibrium.
struct Imbalance {
    double pressure = 0, energy = 0;
};

/// The share of one part of the Helmholtz energy.
Imbalance by_difference(double rho_liquid, double rho_vapour, const Alpha& liquid, const Alpha& vapour) noexcept {
    return {rho_liquid * liquid.d - rho_vapour * vapour.d,
            liquid.a - vapour.a - vapour.d * (rho_liquid - rho_vapour) / rho_liquid};
}

/// Near the critical point the differences cancel to the third and fourth order in the width of the dome. As integrals
/// of dp/drho they keep their digits. The singular terms defeat a quadrature, but are small enough to be subtracted.
Imbalance by_quadrature(const HelmholtzEquation& equation, double T, double liquid, double vapour) {
    using Rule = boost::math::quadrature::gauss<double, 20>;
    Imbalance sum = by_difference(liquid, vapour, equation.singular(T, liquid), equation.singular(T, vapour));
    const double half = 0.5 * (liquid - vapour);
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
        for (const double side : {-1.0, 1.0}) {
            const double below = half * (1 + side * Rule::abscissa()[i]), rho = liquid - below;
            const double part = half * Rule::weights()[i] * stiffness(equation.regular(T, rho));
            sum.pressure += part;
            sum.energy += part * below / (rho * liquid);
        }
    }
    return sum;
}

/// Newton's method on the two densities at one temperature.
bool solve_densities(const HelmholtzEquation& equation, double T, double& liquid, double& ln_vapour) {
    double last_size = 1;
    for (int count = 0; count < max_newton_steps; ++count) {
        const double vapour = std::exp(ln_vapour), width = liquid - vapour;
        if (!std::isgreater(width, 0.0) || vapour < min_vapour_density) return false;
        const Alpha of_liquid = residual_of(equation, T, liquid), of_vapour = residual_of(equation, T, vapour);
        if (!std::isgreater(stiffness(of_liquid), 0.0) || !std::isgreater(stiffness(of_vapour), 0.0)) return false;

        const double relative_width = 2 * width / (liquid + vapour);
        const bool integrated = equation.regular && relative_width < quadrature_width;
        Imbalance off;
        if (integrated) {
            off = by_quadrature(equation, T, liquid, vapour);
        } else {
            off = by_difference(liquid, vapour, of_liquid, of_vapour);
            off.pressure += width;  // the ideal gas's share
            off.energy += std::log(liquid / vapour) - width / liquid;
        }
        const double push = off.energy * liquid / width;
        const double ln_vapour_step = push / stiffness(of_vapour);
        const double liquid_step = (push * vapour - off.pressure) / stiffness(of_liquid);
        if (!std::isless(std::abs(liquid_step), max_liquid_step * width) ||
            !std::isless(std::abs(ln_vapour_step), max_ln_vapour_step)) {
            return false;
        }
        liquid += liquid_step;
        ln_vapour += ln_vapour_step;

        const double size = std::max(std::abs(liquid_step), std::abs(ln_vapour_step) * liquid) / width;
        const double noise =
            noise_allowance / (stiffness(of_vapour) * (integrated ? 1 : relative_width * relative_width));
        if (size < converged_step || (size < noise && size > stalled_ratio * last_size)) return true;
        last_size = size;
    }
    return false;
}

std::optional<Saturation> solve_tie_line(const HelmholtzEquation& equation, double T, double liquid, double ln_vapour) {
    if (!solve_densities(equation, T, liquid, ln_vapour)) return std::nullopt;
    Saturation ends{equation.evaluate(T, liquid), equation.evaluate(T, std::exp(ln_vapour))};
    ends.liquid.p = ends.vapour.p;  // the liquid's own is a small difference of large terms
    return ends;
}

}  // namespace

std::optional<Point> find_critical_point(const HelmholtzEquation& equation, double T_near, double rho_near) {
    const double step = density_step * rho_near;
    double best_T = 0, best_rho = 0;
    for (long i = std::lround(lightest_share / density_step); i <= std::lround(densest_share / density_step); ++i) {
        const double rho = static_cast<double>(i) * step, T = spinodal_T(equation, T_near, rho);
        if (T > best_T) std::tie(best_T, best_rho) = std::pair(T, rho);
    }
    if (best_T == 0) return std::nullopt;

    // At the top of the spinodal the isotherm has its inflection.
    bool defined = true;
    const auto bend = [&](double rho) {
        const double T = spinodal_T(equation, T_near, rho);
        const double value = T > 0 ? equation.curvature(T, rho).d2p_drho2 : not_a_number;
        defined = defined && std::isfinite(value);
        return defined ? value : 0;
    };
    const std::optional<double> rho = find_root(bend, best_rho - step, best_rho + step);
    if (!rho || !defined) return std::nullopt;
    const Point critical = equation.evaluate(spinodal_T(equation, T_near, *rho), *rho);
    if (!std::isgreater(critical.p, 0.0) || !std::isfinite(critical.h + critical.s + critical.cv)) return std::nullopt;
    return critical;
}

std::optional<Saturation> equilibrium_near(const HelmholtzEquation& equation, Var given, double value,
                                           TieLineEstimate start) {
    if (given == Var::T) start.T = value;
    bool last = given == Var::T;
    for (int count = 0; count < max_newton_steps; ++count) {
        if (!std::isgreater(start.rho_vapour, 0.0)) return std::nullopt;
        std::optional<Saturation> ends =
            solve_tie_line(equation, start.T, start.rho_liquid, std::log(start.rho_vapour));
        if (!ends || !ends->liquid.stable() || !ends->vapour.stable()) return std::nullopt;
        Point &liquid = ends->liquid, &vapour = ends->vapour;
        const double dT_dp = (1 / vapour.rho - 1 / liquid.rho) / (vapour.s - liquid.s);
        if (last) {
            ends->dT_dp_liquid = ends->dT_dp_vapour = dT_dp;
            if (given == Var::P) liquid.p = vapour.p = value;
            return ends;
        }
        // Newton's step in ln p, with each phase moved along its side of the dome.
        const double ln_ratio = std::log(value / vapour.p), dp = vapour.p * ln_ratio, dT = dT_dp * dp;
        const auto moved = [&](const Point& end) {
            return end.rho * std::exp((dp - end.dp_dT * dT) / (end.rho * end.dp_drho));
        };
        start = {start.T + dT, moved(liquid), moved(vapour)};
        last = std::abs(ln_ratio) < converged_step;
    }
    return std::nullopt;
}

SaturationCurve::SaturationCurve(HelmholtzEquation equation, const Point& critical, double x_first, double x_last)
    : equation_(std::move(equation)),
      critical_(critical),
      trail_{{0, critical.rho, std::log(critical.rho), std::log(critical.p)}} {
    // On a cubic isotherm the phases lie sqrt(3) times as far from the middle as the spinodals do.
    const double T = T_of(x_first), rho = critical.rho, reach = std::max(spinodal_reach, 10 * x_first) * rho;
    const auto slope = [&](double offset) { return equation_.evaluate(T, rho + offset).dp_drho; };
    const std::optional<double> denser = find_root(slope, 0, reach), lighter = find_root(slope, -reach, 0);
    if (!denser || !lighter) return;
    const double middle = rho + 0.5 * (*denser + *lighter), half_width = std::sqrt(0.75) * (*denser - *lighter);

    Station next{x_first, middle + half_width, std::log(middle - half_width), 0};
    for (int count = 0; count < max_stations; ++count) {
        const double last = x_reached(), x = next.x;
        if (solve_densities(equation_, T_of(x), next.rho_liquid, next.ln_rho_vapour)) {
            next.ln_p = std::log(equation_.evaluate(T_of(x), std::exp(next.ln_rho_vapour)).p);
            trail_.push_back(next);
            if (x == x_last) return;
            next = interpolate(std::min({x_last, x + 2 * (x - last), max_x_ratio * x, x + max_x_step}));
        } else {
            if (last == 0 || x - last < min_x_step * x) return;
            next = interpolate(0.5 * (x + last));
        }
    }
}

SaturationCurve::Station SaturationCurve::interpolate(double x) const {
    const auto above = std::partition_point(trail_.begin() + 1, trail_.end() - 1, [x](auto& at) { return at.x < x; });
    const Station &a = above[-1], &b = *above;
    const double share = (x - a.x) / (b.x - a.x);
    const auto between = [&](double Station::*field) { return a.*field + share * (b.*field - a.*field); };
    return {x, between(&Station::rho_liquid), between(&Station::ln_rho_vapour), between(&Station::ln_p)};
}

std::optional<Saturation> SaturationCurve::at_x(double x) const {
    if (x == 0) return Saturation{critical_, critical_};
    const Station start = interpolate(x);
    return solve_tie_line(equation_, T_of(x), start.rho_liquid, start.ln_rho_vapour);
}

TieLineEstimate SaturationCurve::estimate(Var given, double value) const {
    double x_squared = 1 - value / critical_.T;
    if (given == Var::P) {
        // Over one step ln p is close to linear in T, and so in the square of x.
        const double ln_p = std::log(value);
        const auto below =
            std::partition_point(trail_.begin() + 1, trail_.end() - 1, [ln_p](auto& at) { return at.ln_p > ln_p; });
        const Station &a = below[-1], &b = *below;
        x_squared = a.x * a.x + (ln_p - a.ln_p) / (b.ln_p - a.ln_p) * (b.x * b.x - a.x * a.x);
    }
    const Station start = interpolate(std::sqrt(std::max(x_squared, 0.0)));
    return {T_of(start.x), start.rho_liquid, std::exp(start.ln_rho_vapour)};
}

}  // namespace CoolProp::sbtl::detail
