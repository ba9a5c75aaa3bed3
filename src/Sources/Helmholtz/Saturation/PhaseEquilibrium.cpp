#include "Sources/Helmholtz/Saturation/PhaseEquilibrium.h"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>

#include "CoolProp/detail/Errors.h"
#include "Numerics/Roots.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// (dp/drho)/(R T), from a residual part.
double stiffness(const Alpha& residual) noexcept { return 1 + 2 * residual.d + residual.dd; }

/// The hottest spinodal temperature at this density; 0 if there is none near the reducing temperature.
double spinodal_T(const Equation& equation, double rho) {
    const auto f = [&](double T) { return stiffness(equation.residual(equation.reduce(T, rho))); };
    double hotter = 1.2 * equation.T_reducing();
    if (!std::isgreater(f(hotter), 0.0)) return 0;
    for (const double share : {1.1, 1.05, 1.02, 1.01, 0.999, 0.99, 0.97, 0.94, 0.9, 0.8}) {
        const double T = share * equation.T_reducing(), value = f(T);
        if (!std::isfinite(value)) return 0;
        if (value < 0) return root_or_closest(f, T, hotter);
        hotter = T;
    }
    return 0;
}

/// Liquid minus vapour: of p/(R T), and of g/(R T) less the first over the liquid's density.
struct Imbalance {
    double pressure = 0, energy = 0;
};

Imbalance by_difference(double liquid, double vapour, const Alpha& l, const Alpha& v) noexcept {
    return {liquid * l.d - vapour * v.d, l.a - v.a - v.d * (liquid - vapour) / liquid};
}

/// Near the critical point the differences cancel to the third and fourth order in the width of the dome. As integrals
/// of dp/drho they keep their digits. The singular terms defeat a quadrature, but are small enough to be subtracted.
Imbalance by_quadrature(const Equation& equation, double T, double liquid, double vapour) noexcept {
    using Rule = boost::math::quadrature::gauss<double, 20>;
    const auto singular = [&](double rho) { return equation.with_singular(equation.reduce(T, rho), {}); };
    Imbalance sum = by_difference(liquid, vapour, singular(liquid), singular(vapour));
    const double half = 0.5 * (liquid - vapour);
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
        for (const double side : {-1.0, 1.0}) {
            const double below = half * (1 + side * Rule::abscissa()[i]), rho = liquid - below;
            const double part = half * Rule::weights()[i] * stiffness(equation.regular(equation.reduce(T, rho)));
            sum.pressure += part;
            sum.energy += part * below / (rho * liquid);
        }
    }
    return sum;
}

}  // namespace

Point find_critical_point(const Equation& equation) {
    const double step = 0.0125 * equation.rho_reducing();
    const auto bend = [&](double rho) {
        const double T = spinodal_T(equation, rho);
        return T > 0 ? equation.curvature(T, rho).d2p_drho2 : 0;
    };
    double best_T = 0, best_rho = 0;
    for (int i = 56; i <= 112; ++i) {
        const double T = spinodal_T(equation, i * step);
        if (T > best_T) std::tie(best_T, best_rho) = std::pair(T, i * step);
    }
    if (best_T > 0) {
        best_rho = root_or_closest(bend, best_rho - step, best_rho + step);
        best_T = spinodal_T(equation, best_rho);
    }
    if (best_T == 0) throw ValueError("its equation has no critical point near the reducing state");
    const Point critical = equation.evaluate(best_T, best_rho);
    if (!std::isgreater(critical.p, 0.0) || !std::isfinite(critical.h + critical.s + critical.cv)) {
        throw ValueError("its equation has no finite properties and positive pressure at the critical point");
    }
    return critical;
}

PhaseEquilibrium::PhaseEquilibrium(const Equation& equation, const Point& critical, double x_max)
    : equation_(&equation), critical_(critical), trail_{{0, critical.rho, std::log(critical.rho)}} {
    // On a cubic isotherm the phases lie sqrt(3) times as far from the middle as the spinodals do.
    const double T = T_of(x_floor), rho = critical.rho;
    const auto slope = [&](double offset) { return equation.evaluate(T, rho + offset).dp_drho; };
    const double denser = root_or_closest(slope, 0, 0.01 * rho), lighter = root_or_closest(slope, -0.01 * rho, 0);
    const double middle = rho + 0.5 * (denser + lighter), reach = std::sqrt(0.75) * (denser - lighter);
    Densities next{x_floor, middle + reach, std::log(middle - reach)};
    for (int count = 0; count < 2000; ++count) {
        const double last = trail_.back().x, x = next.x;
        if (solve(next)) {
            trail_.push_back(next);
            if (x == x_max) return;
            next = guess(std::min({x_max, x + 2 * (x - last), 1.3 * x, x + 0.01}));
        } else {
            if (last == 0 || x - last < 1e-7 * x) break;
            next = guess(0.5 * (x + last));
        }
    }
    throw ValueError(text("its equation has no phase equilibrium below {} K", T_of(trail_.back().x)));
}

PhaseEquilibrium::Densities PhaseEquilibrium::guess(double x) const {
    const auto above = std::partition_point(trail_.begin() + 1, trail_.end() - 1, [x](auto& at) { return at.x < x; });
    const Densities &a = above[-1], &b = *above;
    const double share = (x - a.x) / (b.x - a.x);
    return {x, a.liquid + share * (b.liquid - a.liquid), a.ln_vapour + share * (b.ln_vapour - a.ln_vapour)};
}

bool PhaseEquilibrium::solve(Densities& densities) const noexcept {
    const Equation& equation = *equation_;
    const double T = T_of(densities.x);
    double last_size = 1;
    for (int count = 0; count < 30; ++count) {
        const double liquid = densities.liquid, vapour = std::exp(densities.ln_vapour), width = liquid - vapour;
        if (!std::isgreater(width, 0.0) || vapour < 1e-100) return false;
        const Alpha l = equation.residual(equation.reduce(T, liquid));
        const Alpha v = equation.residual(equation.reduce(T, vapour));
        if (!std::isgreater(stiffness(l), 0.0) || !std::isgreater(stiffness(v), 0.0)) return false;

        Imbalance off;
        if (width < 0.4 * critical_.rho) {
            off = by_quadrature(equation, T, liquid, vapour);
        } else {
            off = by_difference(liquid, vapour, l, v);
            off.pressure += width;
            off.energy += std::log(liquid / vapour) - width / liquid;
        }
        const double push = off.energy * liquid / width;
        const double ln_vapour_step = push / stiffness(v), liquid_step = (push * vapour - off.pressure) / stiffness(l);
        if (!std::isless(std::abs(liquid_step), 0.3 * width) || !std::isless(std::abs(ln_vapour_step), 5.0))
            return false;
        densities.liquid += liquid_step;
        densities.ln_vapour += ln_vapour_step;

        // Convergence is quadratic in this measure, down to a noise that grows towards the critical point.
        const double size = std::max(std::abs(liquid_step), std::abs(ln_vapour_step) * liquid) / width;
        const double noise = 1e-13 / (densities.x * densities.x);
        if (size < 1e-8 || (size < noise && size > 0.25 * last_size)) return true;
        last_size = size;
    }
    return false;
}

Saturation PhaseEquilibrium::operator()(double x) const {
    if (x == 0) return {critical_, critical_};
    Densities densities = guess(x);
    if (!solve(densities)) throw ValueError(text("its equation has no phase equilibrium at {} K", T_of(x)));
    Saturation ends{equation_->evaluate(T_of(x), densities.liquid),
                    equation_->evaluate(T_of(x), std::exp(densities.ln_vapour))};
    ends.liquid.p = ends.vapour.p;  // the liquid's own is a small difference of large terms
    return ends;
}

}  // namespace CoolProp::detail::helmholtz
