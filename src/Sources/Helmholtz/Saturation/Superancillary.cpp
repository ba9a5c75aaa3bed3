#include "Sources/Helmholtz/Saturation/Superancillary.h"

#include <algorithm>

#include "CoolProp/sbtl/Source.h"
#include "Numerics/Roots.h"

namespace CoolProp::detail::helmholtz {
namespace {

constexpr int ln_p = 0;
constexpr DomeSide sides[] = {DomeSide::liquid, DomeSide::vapour};

// The fits. A wrong value costs accuracy or, in the other direction, pieces and so time at a fluid's first use.
// Varied as Web/reference/heos.md describes, all at once: no fault either way.

constexpr int degree = 12;
/// The wanted error of ln p, ln rho and T/T_top: some hundred ulp, about what the sum of an equation's terms leaves.
constexpr double fit_tolerance = 1e-13;
/// Derived: an ulp of T moves x by epsilon/x, and a pure fluid's densities by a few times that.
constexpr double pure_noise = 2e-15;
/// Derived: a pseudo-pure fluid's densities are roots at a given pressure, where dp/drho falls with the square of x.
/// Below min_noise_x the allowance stops growing.
constexpr double pseudo_pure_noise = 1e-15, min_noise_x = 1e-4;
/// Derived: an error beyond the snap width would move a saturated state off the saturation line.
constexpr double acceptable_excess = sbtl::saturation_snap / fit_tolerance;
/// Each piece is searched for turning points in this many steps. Two turns within one step would be missed.
constexpr int turn_steps = 6;

// Inverting a fit, by Newton's method inside a bracket.

/// Derived: bisection alone takes a bracket of width 1 to min_bracket in 50 steps.
constexpr int max_root_steps = 60;
constexpr double min_bracket = 1e-15;
/// Derived: convergence is quadratic, so a step below the root of epsilon leaves only rounding error.
constexpr double converged_step = 1e-8;

/// Clapeyron's quotient is 0/0 at the critical point, and below this x its limit stands in. Rounding leaves epsilon/x
/// of the quotient, 2e-10 here, and the limit is off by about x.
constexpr double min_clapeyron_x = 1e-6;
/// A pseudo-pure fluid's dT/dp is the quotient of two rates that vanish at the top, so it is taken no nearer than this.
constexpr double min_slope_x = 1e-3;

}  // namespace

int Superancillary::column_of(DomeSide side, Var var) noexcept {
    if (var == Var::P) return ln_p;
    return (side == DomeSide::liquid ? 0 : columns_per_side) + (var == Var::T ? 1 : static_cast<int>(var));
}

Superancillary::Row Superancillary::row_of(const Saturation& ends) const noexcept {
    Row row{std::log(ends.vapour.p / p_top_)};
    for (const DomeSide side : sides) {
        const Point& end = end_of(ends, side);
        for (const Var var : {Var::T, Var::H, Var::S, Var::U}) row[column_of(side, var)] = end[var];
        row[column_of(side, Var::D)] = std::log(end.rho / rho_top_);
    }
    return row;
}

Superancillary::Superancillary(const Equation& equation, TieLines lines, bool iterate)
    : equation_(&equation), lines_(std::move(lines)) {
    const Saturation top = lines_.at(0);
    p_top_ = top.vapour.p;
    T_top_ = top.vapour.T;
    rho_top_ = top.vapour.rho;

    fits_ = fit(top);
    for (int column = 0; column < columns; ++column) mark(column);

    // Both sides must agree to the bit on a shared top, or a crossing could be lost between them.
    const Row first = row_of(top);
    for (int column = 0; column < columns; ++column) marks_[column].front().value = first[column];
    for (const double x : fits_.joints) knots_.push_back(at_x(x));
    iterate_ = iterate;
}

region::detail::ChebyshevPieces Superancillary::fit(const Saturation& top) const {
    const double x_first = lines_.breaks.front();
    const Saturation first = lines_.at(x_first);
    // The first piece is the limiting law: p and T change with x squared, and the densities with x.
    const auto limiting_row = [&](double share) {
        const auto between = [&](const Point& a, const Point& b) {
            return equation_->evaluate(a.T + (b.T - a.T) * share * share, a.rho + (b.rho - a.rho) * share);
        };
        Row row = row_of({between(top.liquid, first.liquid), between(top.vapour, first.vapour)});
        row[ln_p] = row_of(first)[ln_p] * share * share;
        return row;
    };
    const auto sample = [&](double x, double* values) {
        const Row row = x < x_first ? limiting_row(x / x_first) : row_of(lines_.at(x));
        std::copy(row.begin(), row.end(), values);
        return true;
    };

    // h, s and u follow from T and rho, and are not tested themselves.
    constexpr double untested = 1e100;
    region::detail::ChebyshevPieces::Goal goal{{columns, {untested, 0}}, 1, acceptable_excess, degree};
    goal.scales[ln_p].floor = 1;
    for (const DomeSide side : sides) {
        goal.scales[column_of(side, Var::D)].floor = 1;
        goal.scales[column_of(side, Var::T)].floor = T_top_;
    }
    goal.allowance = [pure = lines_.pure](double x) {
        if (x == 0) return untested;
        return fit_tolerance + (pure ? pure_noise / x : pseudo_pure_noise / std::pow(std::max(x, min_noise_x), 2));
    };
    std::vector<double> breaks = lines_.breaks;
    breaks.insert(breaks.begin(), 0);
    return region::detail::ChebyshevPieces::fit(sample, breaks, goal);
}

std::optional<std::pair<double, double>> Superancillary::unconverged() const noexcept {
    std::optional<std::pair<double, double>> span;
    for (std::size_t piece = 0; piece < fits_.trusted.size(); ++piece) {
        if (fits_.trusted[piece] == 0) span = {span ? span->first : fits_.joints[piece], fits_.joints[piece + 1]};
    }
    return span;
}

void Superancillary::mark(int column) {
    std::vector<Mark>& marks = marks_[column];
    marks.push_back({0, fits_.value(0, column, 0)});
    const bool may_turn = column != ln_p && column != column_of(DomeSide::liquid, Var::T) &&
                          column != column_of(DomeSide::vapour, Var::T);
    for (std::size_t piece = 0; piece < fits_.trusted.size(); ++piece) {
        const double low = fits_.joints[piece], high = fits_.joints[piece + 1];
        const auto f = [&](double x) { return fits_.slope(piece, column, x); };
        for (int j = 0; j < turn_steps && may_turn; ++j) {
            const double a = low + (high - low) * j / turn_steps, b = low + (high - low) * (j + 1) / turn_steps;
            if ((f(a) < 0) == (f(b) < 0)) continue;
            const double turn = root_or_closest(f, a, b);  // bracketed, by the test above
            if (turn > marks.back().x && turn < high) marks.push_back({turn, fits_.value(piece, column, turn)});
        }
        marks.push_back({high, fits_.value(piece, column, high)});
    }
}

double Superancillary::root(int column, double value, const Mark& a, const Mark& b) const noexcept {
    const std::size_t piece = fits_.piece_of(0.5 * (a.x + b.x));
    const double share = (value - a.value) / (b.value - a.value);
    double low = a.x, high = b.x;
    double x = column == ln_p ? std::sqrt(low * low + share * (high * high - low * low)) : low + share * (high - low);
    for (int count = 0; count < max_root_steps; ++count) {
        const double excess = fits_.value(piece, column, x) - value, rate = fits_.slope(piece, column, x);
        if (excess == 0) break;
        ((excess < 0) == (a.value < b.value) ? low : high) = x;
        const double step = std::abs(excess) < std::abs(rate) ? -excess / rate : 1;
        if (std::abs(step) < converged_step * (b.x - a.x)) return std::clamp(x + step, a.x, b.x);
        x = x + step > low && x + step < high ? x + step : 0.5 * (low + high);
        if (high - low < min_bracket) break;
    }
    return x;
}

double Superancillary::invert_falling(int column, double value) const noexcept {
    const std::vector<Mark>& marks = marks_[column];
    if (value >= marks.front().value) return 0;
    if (value <= marks.back().value) return marks.back().x;
    const auto past =
        std::partition_point(marks.begin(), marks.end(), [&](const Mark& at) { return at.value > value; });
    return root(column, value, past[-1], *past);
}

double Superancillary::x_of_p(double p) const noexcept { return invert_falling(ln_p, std::log(p / p_top_)); }

double Superancillary::x_of_T(DomeSide side, double T) const noexcept {
    if (!lines_.pure) return invert_falling(column_of(side, Var::T), T);
    return std::min(std::sqrt(std::max(0.0, (T_top_ - T) / T_top_)), x_bottom());
}

double Superancillary::value(DomeSide side, Var var, double x) const noexcept {
    if (var == Var::T && side == DomeSide::vapour && x == x_bottom()) return lines_.T_lowest;
    if (var == Var::T && lines_.pure) return x == x_bottom() ? lines_.T_lowest : T_top_ - T_top_ * x * x;
    const int column = column_of(side, var);
    const double fitted = x == 0 ? marks_[column].front().value : fits_.value(fits_.piece_of(x), column, x);
    if (var == Var::P) return p_top_ * std::exp(std::min(fitted, 0.0));
    return var == Var::D ? rho_top_ * std::exp(fitted) : fitted;
}

double Superancillary::value(const DomeCrossing& crossing, Var var) const noexcept {
    if (crossing.Q > 0 && crossing.Q < 1) return sbtl::mix(top(), crossing.Q)[var];
    return value(crossing.Q == 0 ? DomeSide::liquid : DomeSide::vapour, var, crossing.x);
}

DomeCrossings Superancillary::crossings(Var var, double value) const {
    const double wanted = var == Var::D ? std::log(value / rho_top_) : value;
    DomeCrossings found;
    const auto add = [&](const DomeCrossing& crossing) {
        if (found.count == DomeCrossings::capacity) return;
        int i = found.count++;
        for (; i > 0 && found.at[i - 1].x > crossing.x; --i) found.at[i] = found.at[i - 1];
        found.at[i] = crossing;
    };
    const auto top_is_below = [&](DomeSide side) { return marks_[column_of(side, var)].front().value < wanted; };
    if (top_is_below(DomeSide::liquid) != top_is_below(DomeSide::vapour)) {
        add({0, top().liquid[var] == top().vapour[var] ? 0 : std::clamp(sbtl::quality(top(), var, value), 0.0, 1.0)});
    }
    for (const DomeSide side : sides) {
        const int column = column_of(side, var);
        const std::vector<Mark>& marks = marks_[column];
        for (std::size_t i = 1; i < marks.size(); ++i) {
            if ((marks[i - 1].value < wanted) == (marks[i].value < wanted)) continue;
            add({root(column, wanted, marks[i - 1], marks[i]), side == DomeSide::liquid ? 0.0 : 1.0});
        }
    }
    return found;
}

void Superancillary::set_slopes(double x, Saturation& ends) const noexcept {
    const Point &l = ends.liquid, &v = ends.vapour;
    if (lines_.pure) {
        // Clapeyron's equation, or its limit where that has become 0/0.
        ends.dT_dp_liquid = x > min_clapeyron_x ? (1 / v.rho - 1 / l.rho) / (v.s - l.s) : 2 / (l.dp_dT + v.dp_dT);
        ends.dT_dp_vapour = ends.dT_dp_liquid;
        return;
    }
    x = std::max(x, min_slope_x);
    const std::size_t piece = fits_.piece_of(x);
    const double dp_dx = l.p * fits_.slope(piece, ln_p, x);
    ends.dT_dp_liquid = fits_.slope(piece, column_of(DomeSide::liquid, Var::T), x) / dp_dx;
    ends.dT_dp_vapour = fits_.slope(piece, column_of(DomeSide::vapour, Var::T), x) / dp_dx;
}

/// @param T, p  as given by the caller, so that they come back to the bit; 0 if not known
Saturation Superancillary::complete(double x, double T, double p) const {
    Saturation ends;
    if (iterate_ && x >= lines_.breaks.front() && x < x_bottom()) {
        ends = lines_.at(x);
        if (p > 0) {
            x += std::log(p / ends.vapour.p) / fits_.slope(fits_.piece_of(x), ln_p, x);
            ends = lines_.at(std::clamp(x, lines_.breaks.front(), x_bottom()));
        }
        if (p == 0) p = std::clamp(ends.vapour.p, bottom().vapour.p, p_top_);
        if (T > 0) ends.liquid.T = ends.vapour.T = T;
    } else {
        const double rho_liquid = value(DomeSide::liquid, Var::D, x), rho_vapour = value(DomeSide::vapour, Var::D, x);
        const double T_vapour = T > 0 ? T : std::max(value(DomeSide::vapour, Var::T, x), lines_.T_lowest);
        const double T_liquid = lines_.pure ? T_vapour : std::min(value(DomeSide::liquid, Var::T, x), T_vapour);
        ends = {equation_->evaluate(T_liquid, rho_liquid), equation_->evaluate(T_vapour, rho_vapour)};
        if (p == 0) p = value(DomeSide::vapour, Var::P, x);
        if (knots_.size() == fits_.joints.size()) p = std::max(p, bottom().vapour.p);
    }
    for (Point* end : {&ends.liquid, &ends.vapour}) {
        end->p = p;
        end->dp_drho = std::max(end->dp_drho, min_stiffness * equation_->R() * end->T);
    }
    set_slopes(x, ends);
    return ends;
}

Saturation Superancillary::at_x(double x) const { return complete(x, 0, 0); }

Saturation Superancillary::at_p(double p) const {
    if (p == bottom().vapour.p) return bottom();
    const double x = x_of_p(p);
    if (!lines_.pure || iterate_) return complete(x, 0, p);
    // By way of the rounded T, so that at_T gives these same phases even where one ulp of T moves them visibly.
    const double T = std::max(value(DomeSide::vapour, Var::T, x), lines_.T_lowest);
    return complete(x_of_T(DomeSide::vapour, T), T, p);
}

Saturation Superancillary::at_T(double T) const {
    if (lines_.pure) return T == lines_.T_lowest ? bottom() : complete(x_of_T(DomeSide::liquid, T), T, 0);
    Saturation ends = at_x(x_of_T(DomeSide::liquid, T));
    const Saturation dew = T == lines_.T_lowest ? bottom() : at_x(x_of_T(DomeSide::vapour, T));
    ends.vapour = dew.vapour;
    ends.dT_dp_vapour = dew.dT_dp_vapour;
    ends.liquid.T = ends.vapour.T = T;
    return ends;
}

}  // namespace CoolProp::detail::helmholtz
