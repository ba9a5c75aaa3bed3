#include "Tiles/Lookup/Inverses/OneDome.h"

#include "Thermo/SourceCalls.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Nearer to Q = 0 or 1 than this the series answer, since they decide what snaps to the dome's edge, and whether the
/// density is sure enough there. A round trip across this line is off by the rows' distance from them, 2e-12.
constexpr double min_quality = 1e-3;
/// The state is interpolated between two tie lines this far apart in ln p. That leaves about its square.
constexpr double tie_line_spacing = 1e-7;
/// A root further than this many spacings from the first of them needs two new ones.
constexpr double max_extrapolation = 2;
/// The start is within the tolerance, so the second try is the last unless that is coarse.
constexpr int max_tries = 4;

constexpr int at(Var var) noexcept { return static_cast<int>(var); }

/// Every variable in the order of Var, but with the volume for the density. All are then linear along a tie line.
using Linear = std::array<double, at(Var::Q) + 1>;

Linear linear(double T, double p, double rho, double h, double s, double Q) noexcept {
    const double v = 1 / rho;
    return {T, p, v, h, s, h - p * v, Q};
}

/// Where `var` has this value, on the line through two states. Returns the place on that line.
double interpolate(const Linear& from, const Linear& to, Var var, double value, Linear& found) noexcept {
    const double span = to[at(var)] - from[at(var)],
                 share = span != 0 ? (value - from[at(var)]) / span : CoolProp::detail::max_magnitude;
    for (std::size_t k = 0; k < found.size(); ++k) found[k] = from[k] + share * (to[k] - from[k]);
    return share;
}

/// A pair's two inputs: one gives the place on any tie line by the lever rule, and the other picks the tie line.
struct Inputs {
    Inputs(Pair pair, double first, double second) noexcept {
        const auto [a, b] = vars_of(pair);
        const bool first_picks = a == Var::P || (a == Var::H && b == Var::S);
        lever = first_picks ? b : a;
        matched = first_picks ? a : b;
        lever_value = along_tie_line(lever, first_picks ? second : first);
        matched_value = first_picks ? first : second;
    }

    Var lever, matched;
    double lever_value, matched_value;
};

bool uses_rows(const FluidTables& tables, Pair pair) noexcept {
    // A blend's ends at one temperature are no tie line.
    return table_index(pair) >= 0 || pair == Pair::PQ ||
           (pair == Pair::QT && !tables.context().source().constants().pseudo_pure);
}

bool well_inside(double Q) noexcept { return Q > min_quality && Q < 1 - min_quality; }

/// @param end_of  gives the saturated liquid (0) or vapour (1) of the first (0) or the second (1) tie line
/// @return whether `state` is the root. If not, its pressure is a better start.
template <class EndOf>
bool between_tie_lines(const Inputs& inputs, const EndOf& end_of, BasicState& state) {
    Linear found;
    interpolate(end_of(0, 0), end_of(0, 1), inputs.lever, inputs.lever_value, found);
    bool is_root = true;
    if (inputs.matched != Var::P) {
        const Linear on_first = found;
        Linear on_second;
        interpolate(end_of(1, 0), end_of(1, 1), inputs.lever, inputs.lever_value, on_second);
        is_root = std::abs(interpolate(on_first, on_second, inputs.matched, inputs.matched_value, found)) <=
                  max_extrapolation;
    }
    state = {found[at(Var::T)], found[at(Var::P)], 1 / found[at(Var::D)], found[at(Var::H)],
             found[at(Var::S)], found[at(Var::Q)], not_a_number};
    return is_root;
}

bool on_rows(const SaturationRows& rows, const Inputs& inputs, BasicState& state) {
    for (int tries = 0; tries < max_tries; ++tries) {
        BasicState ends[2][2];
        for (int line = 0; line < (inputs.matched == Var::P ? 1 : 2); ++line) {
            const double p = state.p * (1 + line * tie_line_spacing);
            if (!rows.solve(Pair::PQ, p, 0, ends[line][0]) || !rows.solve(Pair::PQ, p, 1, ends[line][1])) return false;
        }
        const auto end_of = [&](int line, int Q) {
            const BasicState& end = ends[line][Q];
            return linear(end.T, end.p, end.rho, end.h, end.s, Q);
        };
        if (between_tie_lines(inputs, end_of, state)) return well_inside(state.Q);
    }
    return false;
}

}  // namespace

void settle_in_dome(const FluidTables& tables, Pair pair, double first, double second, Lookup& lookup) {
    if (BasicState state = lookup.state; uses_rows(tables, pair) && well_inside(state.Q) &&
                                         on_rows(tables.saturation_rows(), {pair, first, second}, state)) {
        lookup.state = state;
        return lookup.adopt_from_rows();
    }
    // Any other state is the series' already, or the source's, which they follow to about 1e-12.
    if (table_index(pair) < 0 || lookup.solver != nullptr) return;
    const Source& source = tables.context().source();
    const Target target = target_of(pair, first, second);
    State state;
    if (tables.saturation().two_phase(target, state, lookup.state.p) &&
        tables.saturation().within_tolerance(target, state, tables.context().options.tolerance)) {
        lookup.adopt(state, nullptr);
    } else if (ask(source).flash(pair, first, second, Phase::not_imposed, state, nullptr) == Status::ok) {
        lookup.adopt(state, &source);
    }
}

Bits settle_in_dome(const FluidTables& tables, Pair pair, const double* first, const double* second, Bits points,
                    Block& block) {
    if (points == 0 || !uses_rows(tables, pair)) return 0;
    // The points are packed together, so that a few cost little.
    std::array<std::uint8_t, Block::size> from{};
    std::size_t count = 0;
    for (; points != 0; points &= points - 1) {
        if (well_inside(block[Quantity::Q][lowest_bit(points)]))
            from[count++] = static_cast<std::uint8_t>(lowest_bit(points));
    }
    if (count == 0) return 0;

    using Q = Quantity;
    CoolProp::detail::QuantityBlock ends[2][2];
    std::array<double, Block::size> p[2], quality;
    Bits found = first_points(count);
    for (int line = 0; line < (has_input(pair, Var::P) ? 1 : 2); ++line) {
        for (std::size_t k = 0; k < count; ++k) p[line][k] = block[Q::p][from[k]] * (1 + line * tie_line_spacing);
        for (const int end : {0, 1}) {
            quality.fill(end);
            found &= tables.saturation_rows().solve(Pair::PQ, p[line].data(), quality.data(), count,
                                                    mask_of(Q::T, Q::rho, Q::h, Q::s), ends[line][end]);
        }
    }
    Bits settled = 0;
    for (; found != 0; found &= found - 1) {
        const std::size_t k = lowest_bit(found), i = from[k];
        const auto end_of = [&](int line, int end) {
            const auto& own = ends[line][end];
            return linear(own[Q::T][k], p[line][k], own[Q::rho][k], own[Q::h][k], own[Q::s][k], end);
        };
        if (BasicState state; between_tie_lines({pair, first[i], second[i]}, end_of, state) && well_inside(state.Q)) {
            block.put(i, state);
            settled |= Bits{1} << i;
        }
    }
    return settled;
}

}  // namespace CoolProp::sbtl::detail
