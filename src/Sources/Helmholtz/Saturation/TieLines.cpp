#include "Sources/Helmholtz/Saturation/TieLines.h"

#include <algorithm>
#include <memory>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Equation/LineSearch.h"
#include "Support/Text/Text.h"
#include "Thermo/PhaseEquilibrium.h"

namespace CoolProp::detail::helmholtz {
namespace {

// Where the fits begin. Nearer to the top the limiting law stands in. Too small a value loses the tie lines in
// rounding, and with them the fluid; too large a one costs accuracy beside the critical point.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

/// 1e-10 of T_c, or of the top pressure, below it.
constexpr double x_floor = 1e-5;
/// Where the ends merge into the critical point at a given pressure, their densities are noisier.
constexpr double merging_x_floor = 2e-4;

// What a record must give. These only refuse one that describes no dome.

constexpr double max_T_min_share = 0.999, max_p_lowest_share = 0.5, min_p_lowest = 1e-30;
/// A bubble or dew line is searched from this share of its critical temperature up, in so many halvings of the rest.
constexpr double coldest_ancillary_share = 0.1;
constexpr int max_ancillary_halvings = 40;
/// The bracket of a pseudo-pure fluid's saturated density, as shares of the ideal gas's and of the critical one.
constexpr double min_density_share = 1e-6, max_density_share = 10;

// Where a pseudo-pure fluid leaves its ancillaries. These define its dome, so a change moves results near the top.

/// The join is tried from this x, about 70 % of the critical pressure, in steps of this ratio.
constexpr double first_join_x = 0.6, join_x_ratio = 0.9;
constexpr int max_join_steps = 50;
/// An end may lie this share of the dome's width inside the equation's own equilibrium. On a cubic isotherm that is
/// about a third of the way, in pressure, to the spinodal.
constexpr double max_inward_share = 0.03;

// The dome below T_min. It ends at the last of so many equal steps at which both phases are still sound.

constexpr int extension_steps = 200;
/// Water's liquid runs into its spinodal, where no polynomial could follow it. The dome ends when dp/drho has fallen to
/// this share of its value at T_min.
constexpr double min_stiffness_share = 0.05;
/// Pa. Well above Range::p_lowest, so that there is still gas below the dome.
constexpr double min_extended_p = 1e-80;

/// Pieces that shrink towards the top, where non-analytic terms and ancillaries have their singularities.
std::vector<double> breaks_towards_top(double x_first, double x_max) {
    std::vector<double> breaks{x_max};
    // The last piece spans a ratio between 1.5 and 3, and so is never a sliver.
    while (breaks.back() > 3 * x_first) breaks.push_back(0.5 * breaks.back());
    breaks.push_back(x_first);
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

/// Continues `lines` towards x_wanted, where the vapour is at T_wanted, for as long as both phases are stable.
void extend(TieLines& lines, double x_wanted, double T_wanted) {
    const double x_published = lines.breaks.back();
    if (x_wanted <= x_published) return;
    Saturation last = lines.at(x_published);
    const double min_dp_drho = min_stiffness_share * last.liquid.dp_drho;
    double x_reached = x_published;
    for (int step = extension_steps - 1; step >= 0; --step) {
        const double x = x_wanted - (x_wanted - x_published) * step / extension_steps;
        try {
            const Saturation ends = lines.at(x);
            const Point &liquid = ends.liquid, &vapour = ends.vapour;
            if (!liquid.stable() || !vapour.stable() || liquid.dp_drho < min_dp_drho || vapour.s <= liquid.s ||
                vapour.p >= last.vapour.p || vapour.p < min_extended_p)
                break;
            last = ends;
            x_reached = x;
        } catch (const ValueError&) {
            break;  // there is no tie line at x, so the dome ends before it
        }
    }
    if (x_reached == x_published) return;
    lines.breaks.push_back(x_reached);
    lines.T_lowest = x_reached == x_wanted ? T_wanted : last.vapour.T;
}

TieLines equilibrium_lines(const Equation& equation, double T_lowest, double T_wanted) {
    const std::optional<Point> critical =
        sbtl::detail::find_critical_point(functions_of(equation), equation.T_reducing(), equation.rho_reducing());
    if (!critical) throw ValueError("its equation has no critical point near the reducing state");
    if (T_lowest > max_T_min_share * critical->T) {
        throw ValueError(text("its lowest temperature, {} K, is not below the critical, {} K", T_lowest, critical->T));
    }
    const double x_max = std::sqrt((critical->T - T_lowest) / critical->T);
    const double x_wanted = std::sqrt((critical->T - T_wanted) / critical->T);
    const sbtl::detail::SaturationCurve curve(functions_of(equation), *critical, x_floor, x_wanted);
    if (curve.x_reached() < x_max)
        throw ValueError(text("its equation has no phase equilibrium below {} K", curve.T_of(curve.x_reached())));
    const auto at = [curve](double x) {
        if (const std::optional<Saturation> ends = curve.at_x(x)) return *ends;
        throw ValueError(text("its equation has no phase equilibrium at {} K", curve.T_of(x)));
    };
    TieLines lines{at, breaks_towards_top(x_floor, x_max), true, T_lowest, {}};
    extend(lines, curve.x_reached(), curve.x_reached() == x_wanted ? T_wanted : curve.T_of(curve.x_reached()));
    return lines;
}

/// The lowest T at which the line reaches p. A bubble line may pass a maximum just short of its end.
double temperature_on(const Ancillary& line, double p) {
    const double wanted = std::log(p / line.scale), T_r = line.sum.T_r;
    const auto f = [&](double T) { return line.ln_ratio(T) - wanted; };
    double low = coldest_ancillary_share * T_r, high = 0.5 * T_r;
    for (int count = 0; count < max_ancillary_halvings && f(high) < 0; ++count)
        low = std::exchange(high, 0.5 * (high + T_r));
    // The line ends at T_r. Its top pressure can be a rounding error short of p.
    if (f(high) < 0 && f(T_r) <= 0 && f(T_r) > -sbtl::saturation_band) return T_r;
    const std::optional<double> T = find_root(f, low, f(high) < 0 ? T_r : high);
    if (!T) throw ValueError(text("its bubble or dew line does not reach {} Pa", p));
    return *T;
}

/// Tie lines at p = p_top exp(-x^2), each end at its own temperature.
///
/// Where the bubble and the dew line do not enclose the equation's own critical point, one of them runs into the
/// spinodal. Well before that, at x_join, both leave their ancillaries and merge into the equation's own equilibrium.
class PseudoPureLines {
  public:
    PseudoPureLines(const Equation& equation, const FluidRecord& record, double T_wanted)
        : equation_(&equation), lines_{record.bubble, record.dew}, T_min_(record.constants.T_min), T_wanted_(T_wanted) {
        p_lowest_ = record.dew.scale * std::exp(record.dew.ln_ratio(record.constants.T_min));
        p_top_ = std::min(record.bubble.scale, record.dew.scale);
        if (!std::isless(p_lowest_, max_p_lowest_share * p_top_) || p_lowest_ < min_p_lowest) {
            throw ValueError(text("its dew pressure at the lowest temperature is {} Pa", p_lowest_));
        }
        const double T_lowest = std::min(record.constants.T_min, temperature_on(record.bubble, p_lowest_));
        own_ = std::make_shared<const Superancillary>(
            equation, equilibrium_lines(equation, T_lowest, T_lowest * (T_wanted / T_min_)));
        const Point& critical = own_->top().vapour;
        const bool encloses = critical.p < p_top_ && temperature_on(record.bubble, critical.p) < critical.T &&
                              temperature_on(record.dew, critical.p) > critical.T;
        if (!encloses) find_join(critical.p);
    }

    [[nodiscard]] TieLines lines() const {
        const double x_max = std::sqrt(std::log(p_top_ / p_lowest_));
        TieLines lines{*this, breaks_towards_top(x_join_ == 0 ? x_floor : x_join_, x_max), false, T_min_, {}};
        if (x_join_ > 0) {
            const std::vector<double> merging = breaks_towards_top(merging_x_floor, x_join_);
            lines.breaks.insert(lines.breaks.begin(), merging.begin(), merging.end() - 1);
            lines.joints = {p_of(x_join_)};
        }
        const Ancillary& dew = lines_[static_cast<std::size_t>(DomeSide::vapour)];
        const double square = std::log(p_top_ / dew.scale) - dew.ln_ratio(T_wanted_);
        if (T_wanted_ < T_min_ && square > 0) extend(lines, std::sqrt(square), T_wanted_);
        return lines;
    }

    Saturation operator()(double x) const {
        if (x == 0 && x_join_ > 0) return own_->top();
        return {end(DomeSide::liquid, x), end(DomeSide::vapour, x)};
    }

  private:
    [[nodiscard]] double p_of(double x) const noexcept { return p_top_ * std::exp(-x * x); }

    void find_join(double p_critical) {
        const double p_end = std::exchange(p_top_, p_critical);
        for (int step = 0; step < max_join_steps; ++step) {
            const double x = first_join_x * std::pow(join_x_ratio, step), p = p_of(x);
            if (p >= p_end) break;
            const Saturation own = own_->at_p(p);
            const double offsets[] = {temperature_on(lines_[0], p) - own.liquid.T,
                                      temperature_on(lines_[1], p) - own.vapour.T};
            const double inwards = std::max(offsets[0] * own.liquid.dp_dT / own.liquid.dp_drho,
                                            -offsets[1] * own.vapour.dp_dT / own.vapour.dp_drho);
            if (inwards > max_inward_share * (own.liquid.rho - own.vapour.rho)) break;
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
        Bracket rho{min_density_share * p / (equation_->R() * T), max_density_share * critical.rho,
                    own_->value(side, Var::D, own_->x_of_T(side, T))};
        if (T < critical.T) (side == DomeSide::liquid ? rho.low : rho.high) = critical.rho;
        const std::optional<Point> root = solve_isotherm(*equation_, T, p, rho);
        if (!root || !root->stable()) throw ValueError(text("its equation has no saturated phase at {} Pa", p));
        return *root;
    }

    const Equation* equation_;
    std::array<Ancillary, 2> lines_;
    double T_min_, T_wanted_;
    std::shared_ptr<const Superancillary> own_;
    double p_lowest_, p_top_, x_join_ = 0;
    std::array<double, 2> offsets_{};
};

}  // namespace

TieLines tie_lines_of(const Equation& equation, const FluidRecord& record, double T_wanted) {
    return record.constants.pseudo_pure ? PseudoPureLines(equation, record, T_wanted).lines()
                                        : equilibrium_lines(equation, record.constants.T_min, T_wanted);
}

}  // namespace CoolProp::detail::helmholtz
