#include "Sources/Helmholtz/Saturation/Superancillary.h"

#include <algorithm>

#include "CoolProp/svd/Chebyshev.h"
#include "Numerics/Roots.h"

namespace CoolProp::detail::helmholtz {
namespace {

constexpr int ln_p = 0;
constexpr DomeSide sides[] = {DomeSide::liquid, DomeSide::vapour};
constexpr std::size_t max_pieces = 300;

}  // namespace

int Superancillary::column_of(DomeSide side, Var var) noexcept {
    if (var == Var::P) return ln_p;
    return (side == DomeSide::liquid ? 0 : 5) + (var == Var::T ? 1 : static_cast<int>(var));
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
    : equation_(&equation), lines_(std::move(lines)), edges_{0} {
    const Saturation top = lines_.at(0);
    p_top_ = top.vapour.p;
    T_top_ = top.vapour.T;
    rho_top_ = top.vapour.rho;

    // The first piece is the limiting law: p and T change with x squared, and the densities with x.
    const Saturation next = lines_.at(lines_.breaks.front());
    const Row first = row_of(top);
    const std::vector<double> shares = svd::detail::lobatto_nodes(degree, 0, 1);
    std::array<Row, degree + 1> rows{};
    for (int j = 0; j <= degree; ++j) {
        const double share = shares[j];
        const auto between = [&](const Point& a, const Point& b) {
            return equation.evaluate(a.T + (b.T - a.T) * share * share, a.rho + (b.rho - a.rho) * share);
        };
        rows[j] = row_of({between(top.liquid, next.liquid), between(top.vapour, next.vapour)});
        rows[j][ln_p] = row_of(next)[ln_p] * share * share;
    }
    append(lines_.breaks.front(), rows);
    for (std::size_t i = 1; i < lines_.breaks.size(); ++i) fit(lines_.breaks[i - 1], lines_.breaks[i], 1e9, 0);
    for (int column = 0; column < columns; ++column) mark(column);

    // Both sides must agree to the bit on a shared top, or a crossing could be lost between them.
    for (int column = 0; column < columns; ++column) marks_[column].front().value = first[column];
    for (const double x : edges_) knots_.push_back(at_x(x));
    iterate_ = iterate;
}

void Superancillary::fit(double low, double high, double parent_tail, int depth) {
    static const svd::detail::ChebyshevTransform transform(degree);
    const std::vector<double> nodes = svd::detail::lobatto_nodes(degree, low, high);
    std::array<Row, degree + 1> rows{};
    for (int j = 0; j <= degree; ++j) rows[j] = row_of(lines_.at(nodes[j]));

    const auto tail_of = [&](DomeSide side, Var var) {
        std::array<double, degree + 1> values{};
        for (int j = 0; j <= degree; ++j) values[j] = rows[j][column_of(side, var)];
        return transform.tail(values.data());
    };
    double tail = tail_of(DomeSide::vapour, Var::P);
    for (const DomeSide side : sides) tail = std::max({tail, tail_of(side, Var::D), tail_of(side, Var::T) / T_top_});
    // A pseudo-pure fluid's densities are roots at a given pressure, which are worse conditioned.
    const double tolerance = 1e-13 + (lines_.pure ? 2e-15 / low : 1e-15 / std::max(low * low, 1e-8));
    const bool only_noise = tail < 300 * tolerance && tail > parent_tail / 20;
    if (tail <= tolerance || only_noise || depth == 12 || pieces_.size() > max_pieces) return append(high, rows);
    fit(low, 0.5 * (low + high), tail, depth + 1);
    fit(0.5 * (low + high), high, tail, depth + 1);
}

void Superancillary::append(double high, const std::array<Row, degree + 1>& rows) {
    static const svd::detail::ChebyshevTransform transform(degree);
    Piece& piece = pieces_.emplace_back();
    for (int c = 0; c < columns; ++c) {
        std::array<double, degree + 1> values{};
        for (int j = 0; j <= degree; ++j) values[j] = rows[j][c];
        for (int k = 0; k <= degree; ++k) piece[c][k] = transform.coefficient(k, values.data());
    }
    edges_.push_back(high);
}

void Superancillary::mark(int column) {
    std::vector<Mark>& marks = marks_[column];
    marks.push_back({0, series(column, 0, 0)});
    const bool may_turn = column != ln_p && column != column_of(DomeSide::liquid, Var::T) &&
                          column != column_of(DomeSide::vapour, Var::T);
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
        const double low = edges_[piece], high = edges_[piece + 1];
        const auto f = [&](double x) { return slope(column, piece, x); };
        constexpr int samples = 6;
        for (int j = 0; j < samples && may_turn; ++j) {
            const double a = low + (high - low) * j / samples, b = low + (high - low) * (j + 1) / samples;
            if ((f(a) < 0) == (f(b) < 0)) continue;
            const double turn = root_or_closest(f, a, b);
            if (turn > marks.back().x && turn < high) marks.push_back({turn, series(column, piece, turn)});
        }
        marks.push_back({high, series(column, piece, high)});
    }
}

std::size_t Superancillary::piece_at(double x) const noexcept {
    return std::lower_bound(edges_.begin() + 1, edges_.end() - 1, x) - edges_.begin() - 1;
}

double Superancillary::series(int column, std::size_t piece, double x) const noexcept {
    const double low = edges_[piece], high = edges_[piece + 1];
    return svd::detail::chebyshev_sum(pieces_[piece][column].data(), degree + 1,
                                      ((x - low) - (high - x)) / (high - low));
}

double Superancillary::slope(int column, std::size_t piece, double x) const noexcept {
    const double low = edges_[piece], high = edges_[piece + 1], t = ((x - low) - (high - x)) / (high - low);
    return svd::detail::chebyshev_slope(pieces_[piece][column].data(), degree + 1, t) * 2 / (high - low);
}

double Superancillary::root(int column, double value, const Mark& a, const Mark& b) const noexcept {
    const std::size_t piece = piece_at(0.5 * (a.x + b.x));
    const double share = (value - a.value) / (b.value - a.value);
    double low = a.x, high = b.x;
    double x = column == ln_p ? std::sqrt(low * low + share * (high * high - low * low)) : low + share * (high - low);
    for (int count = 0; count < 60; ++count) {
        const double excess = series(column, piece, x) - value, rate = slope(column, piece, x);
        if (excess == 0) break;
        ((excess < 0) == (a.value < b.value) ? low : high) = x;
        const double step = std::abs(excess) < std::abs(rate) ? -excess / rate : 1;
        if (std::abs(step) < 1e-8 * (b.x - a.x)) return std::clamp(x + step, a.x, b.x);
        x = x + step > low && x + step < high ? x + step : 0.5 * (low + high);
        if (high - low < 1e-15) break;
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
    return std::min(std::sqrt(std::max(0.0, (T_top_ - T) / T_top_)), edges_.back());
}

double Superancillary::value(DomeSide side, Var var, double x) const noexcept {
    if (var == Var::T && side == DomeSide::vapour && x == edges_.back()) return lines_.T_lowest;
    if (var == Var::T && lines_.pure) return x == edges_.back() ? lines_.T_lowest : T_top_ - T_top_ * x * x;
    const int column = column_of(side, var);
    const double fitted = x == 0 ? marks_[column].front().value : series(column, piece_at(x), x);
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
        if (found.count == static_cast<int>(found.at.size())) return;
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
        ends.dT_dp_liquid = x > 1e-6 ? (1 / v.rho - 1 / l.rho) / (v.s - l.s) : 2 / (l.dp_dT + v.dp_dT);
        ends.dT_dp_vapour = ends.dT_dp_liquid;
        return;
    }
    x = std::max(x, 1e-3);  // nearer to the top both rates vanish into rounding
    const std::size_t piece = piece_at(x);
    const double dp_dx = l.p * slope(ln_p, piece, x);
    ends.dT_dp_liquid = slope(column_of(DomeSide::liquid, Var::T), piece, x) / dp_dx;
    ends.dT_dp_vapour = slope(column_of(DomeSide::vapour, Var::T), piece, x) / dp_dx;
}

/// @param T, p  as given by the caller, so that they come back to the bit; 0 if not known
Saturation Superancillary::complete(double x, double T, double p) const {
    Saturation ends;
    if (iterate_ && x >= lines_.breaks.front() && x < edges_.back()) {
        ends = lines_.at(x);
        if (p > 0) {
            x += std::log(p / ends.vapour.p) / slope(ln_p, piece_at(x), x);
            ends = lines_.at(std::clamp(x, lines_.breaks.front(), edges_.back()));
        }
        if (p == 0) p = std::clamp(ends.vapour.p, bottom().vapour.p, p_top_);
        if (T > 0) ends.liquid.T = ends.vapour.T = T;
    } else {
        const double rho_liquid = value(DomeSide::liquid, Var::D, x), rho_vapour = value(DomeSide::vapour, Var::D, x);
        const double T_vapour = T > 0 ? T : std::max(value(DomeSide::vapour, Var::T, x), lines_.T_lowest);
        const double T_liquid = lines_.pure ? T_vapour : std::min(value(DomeSide::liquid, Var::T, x), T_vapour);
        ends = {equation_->evaluate(T_liquid, rho_liquid), equation_->evaluate(T_vapour, rho_vapour)};
        if (p == 0) p = value(DomeSide::vapour, Var::P, x);
        if (knots_.size() == edges_.size()) p = std::max(p, bottom().vapour.p);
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
