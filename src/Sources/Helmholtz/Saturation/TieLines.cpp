#include "Sources/Helmholtz/Saturation/TieLines.h"

#include <algorithm>
#include <memory>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Equation/LineSearch.h"
#include "Support/Text/Text.h"
#include "Thermo/PhaseEquilibrium.h"

namespace CoolProp::detail::helmholtz {
namespace {

/// Pieces that shrink towards the top, where non-analytic terms and ancillaries have their singularities.
std::vector<double> halving(double x_floor, double x_max) {
    std::vector<double> breaks{x_max};
    while (breaks.back() > 3 * x_floor) breaks.push_back(0.5 * breaks.back());
    breaks.push_back(x_floor);
    std::reverse(breaks.begin(), breaks.end());
    return breaks;
}

sbtl::detail::HelmholtzEquation functions_of(const Equation& equation) {
    return {equation.R(),
            [&equation](double T, double rho) { return equation.evaluate(T, rho); },
            [&equation](double T, double rho) { return equation.curvature(T, rho); },
            [&equation](double T, double rho) { return equation.residual(equation.reduce(T, rho)); },
            [&equation](double T, double rho) { return equation.regular(equation.reduce(T, rho)); },
            [&equation](double T, double rho) { return equation.with_singular(equation.reduce(T, rho), {}); }};
}

TieLines equilibrium_lines(const Equation& equation, double T_lowest) {
    const std::optional<Point> critical =
        sbtl::detail::find_critical_point(functions_of(equation), equation.T_reducing(), equation.rho_reducing());
    if (!critical) throw ValueError("its equation has no critical point near the reducing state");
    if (T_lowest > 0.999 * critical->T) {
        throw ValueError(text("its lowest temperature, {} K, is not below the critical, {} K", T_lowest, critical->T));
    }
    constexpr double x_floor = 1e-5;
    const double x_max = std::sqrt((critical->T - T_lowest) / critical->T);
    const sbtl::detail::SaturationCurve curve(functions_of(equation), *critical, x_floor, x_max);
    if (curve.x_reached() < x_max)
        throw ValueError(text("its equation has no phase equilibrium below {} K", curve.T_of(curve.x_reached())));
    const auto at = [curve](double x) {
        if (const std::optional<Saturation> ends = curve.at_x(x)) return *ends;
        throw ValueError(text("its equation has no phase equilibrium at {} K", curve.T_of(x)));
    };
    return {at, halving(x_floor, x_max), true, T_lowest, {}};
}

/// The lowest T at which the line reaches p. A bubble line may pass a maximum just short of its end.
double temperature_on(const Ancillary& line, double p) {
    const double wanted = std::log(p / line.scale), T_r = line.sum.T_r;
    const auto f = [&](double T) { return line.ln_ratio(T) - wanted; };
    double low = 0.1 * T_r, high = 0.5 * T_r;
    for (int count = 0; count < 40 && f(high) < 0; ++count) low = std::exchange(high, 0.5 * (high + T_r));
    return root_or_closest(f, low, f(high) < 0 ? T_r : high);
}

/// Tie lines at p = p_top exp(-x^2), each end at its own temperature.
///
/// Where the bubble and the dew line do not enclose the equation's own critical point, one of them runs into the
/// spinodal. Well before that, at x_join, both leave their ancillaries and merge into the equation's own equilibrium.
class PseudoPureLines {
  public:
    PseudoPureLines(const Equation& equation, const FluidRecord& record)
        : equation_(&equation), lines_{record.bubble, record.dew} {
        p_lowest_ = record.dew.scale * std::exp(record.dew.ln_ratio(record.constants.T_min));
        p_top_ = std::min(record.bubble.scale, record.dew.scale);
        if (!std::isless(p_lowest_, 0.5 * p_top_) || p_lowest_ < 1e-30) {
            throw ValueError(text("its dew pressure at the lowest temperature is {} Pa", p_lowest_));
        }
        const double T_lowest = std::min(record.constants.T_min, temperature_on(record.bubble, p_lowest_));
        own_ = std::make_shared<const Superancillary>(equation, equilibrium_lines(equation, T_lowest));
        const Point& critical = own_->top().vapour;
        const bool encloses = critical.p < p_top_ && temperature_on(record.bubble, critical.p) < critical.T &&
                              temperature_on(record.dew, critical.p) > critical.T;
        if (!encloses) find_join(critical.p);
    }

    [[nodiscard]] TieLines lines(double T_min) const {
        const double x_max = std::sqrt(std::log(p_top_ / p_lowest_));
        if (x_join_ == 0) return {*this, halving(1e-5, x_max), false, T_min, {}};
        std::vector<double> breaks = halving(2e-4, x_join_);
        const std::vector<double> rest = halving(x_join_, x_max);
        breaks.insert(breaks.end(), rest.begin() + 1, rest.end());
        return {*this, breaks, false, T_min, {p_of(x_join_)}};
    }

    Saturation operator()(double x) const {
        if (x == 0 && x_join_ > 0) return own_->top();
        return {end(DomeSide::liquid, x), end(DomeSide::vapour, x)};
    }

  private:
    [[nodiscard]] double p_of(double x) const noexcept { return p_top_ * std::exp(-x * x); }

    /// The join is where an end lies a third of the way, in pressure, from equilibrium to the spinodal.
    void find_join(double p_critical) {
        const double p_end = std::exchange(p_top_, p_critical);
        for (int step = 0; step < 50; ++step) {
            const double x = 0.6 * std::pow(0.9, step), p = p_of(x);
            const Saturation own = own_->at_p(p);
            const double offsets[] = {temperature_on(lines_[0], p) - own.liquid.T,
                                      temperature_on(lines_[1], p) - own.vapour.T};
            const double inwards = std::max(offsets[0] * own.liquid.dp_dT / own.liquid.dp_drho,
                                            -offsets[1] * own.vapour.dp_dT / own.vapour.dp_drho);
            if (p >= p_end || inwards > 0.03 * (own.liquid.rho - own.vapour.rho)) break;
            x_join_ = x;
            std::copy_n(offsets, 2, offsets_.begin());
        }
        if (x_join_ == 0) throw ValueError("its bubble and dew lines are too far from its equation's own equilibrium");
    }

    [[nodiscard]] Point end(DomeSide side, double x) const {
        const double p = p_of(x);
        const auto i = static_cast<std::size_t>(side);
        double T = 0;
        if (x < x_join_) {
            // The offset fades as x^4, faster than the distance to the spinodal, which goes as x^3.
            const double z = (x / x_join_) * (x / x_join_);
            T = own_->value(side, Var::T, own_->x_of_p(p)) + offsets_[i] * z * z * (3 - 2 * z);
        } else {
            T = temperature_on(lines_[i], p);
        }
        const Point& critical = own_->top().vapour;
        Bracket rho{1e-6 * p / (equation_->R() * T), 10 * critical.rho,
                    own_->value(side, Var::D, own_->x_of_T(side, T))};
        if (T < critical.T) (side == DomeSide::liquid ? rho.low : rho.high) = critical.rho;
        const std::optional<Point> root = solve_isotherm(*equation_, T, p, rho);
        if (!root || !root->stable()) throw ValueError(text("its equation has no saturated phase at {} Pa", p));
        return *root;
    }

    const Equation* equation_;
    std::array<Ancillary, 2> lines_;
    std::shared_ptr<const Superancillary> own_;
    double p_lowest_, p_top_, x_join_ = 0;
    std::array<double, 2> offsets_{};
};

}  // namespace

TieLines tie_lines_of(const Equation& equation, const FluidRecord& record) {
    const double T_min = record.constants.T_min;
    return record.constants.pseudo_pure ? PseudoPureLines(equation, record).lines(T_min)
                                        : equilibrium_lines(equation, T_min);
}

}  // namespace CoolProp::detail::helmholtz
