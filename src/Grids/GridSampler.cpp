#include "Grids/GridSampler.h"

#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"
#include "Support/Threads/Parallel.h"

namespace CoolProp::detail::grid {
namespace {

using sbtl::Source;

std::optional<Point> single_phase(const Source& source, Pair pair, double first, double second) {
    sbtl::State state;
    if (source.flash(pair, first, second, sbtl::Phase::not_imposed, state, nullptr) != sbtl::Status::ok ||
        state.two_phase() || !state.point.stable())
        return std::nullopt;
    return state.point;
}

/// States along the source's borders and the dome, among which every variable has its extremes.
std::vector<Point> border_states(const Source& source) {
    const sbtl::FluidConstants& fluid = source.constants();
    std::vector<Point> states;
    const auto scan = [&](double low, double high, const auto& visit) {
        low = std::max(low, fluid.p_table_min);
        for (int i = 0; i <= border_steps && low < high; ++i)
            visit(std::min(high, low * std::pow(high / low, static_cast<double>(i) / border_steps)));
    };
    for (const sbtl::Border& border : source.borders()) {
        scan(border.p_low, border.p_high, [&](double p) {
            if (const auto point = single_phase(source, Pair::PT, p, border.T_of_p(p))) states.push_back(*point);
        });
    }
    scan(fluid.p_sat_min, fluid.p_sat_max, [&](double p) {
        if (sbtl::Saturation ends; source.saturation_at_p(p, ends))
            states.insert(states.end(), {ends.liquid, ends.vapour});
    });
    return states;
}

}  // namespace

void span_axes(const Source& source, std::array<Sheet, 2>& sheets) {
    const sbtl::FluidConstants& fluid = source.constants();
    const std::vector<Point> states = border_states(source);
    for (const SheetSide side : {dense, light}) {
        const bool by_density = sheets[side].across.var == Var::D;
        for (Axis* axis : {&sheets[side].across, &sheets[side].along}) {
            double low = HUGE_VAL, high = -HUGE_VAL;
            for (const Point& point : states) {
                if (!by_density || side_of(point.rho, fluid) == side) low = std::min(low, point[axis->var]);
                high = std::max(high, point[axis->var]);
            }
            if (axis->var == Var::D) (side == dense ? low : high) = fluid.rho_critical;
            if (!(low < high))
                throw SolutionError(text("{} has no range of {} to tabulate.", fluid.name, symbol_of(axis->var)));
            axis->span(low, high);
        }
    }
}

Samples sample_grid(const Source& source, Pair pair, const Sheet& sheet, int threads) {
    const int columns = sheet.along.count;
    const bool row_first = vars_of(pair).first == sheet.across.var;
    Samples samples(static_cast<std::size_t>(sheet.across.count) * columns);
    for_each_index(sheet.across.count, threads, [&](std::size_t row) {
        const double a = sheet.across.value(static_cast<double>(row));
        for (int column = 0; column < columns; ++column) {
            const double b = sheet.along.value(column);
            const auto point = single_phase(source, pair, row_first ? a : b, row_first ? b : a);
            if (point && point->T <= source.constants().T_max) samples[row * columns + column] = point;
        }
    });
    return samples;
}

std::optional<Point> solve_near(const Source& source, const Sheet& sheet, double row, double column, const Point& near,
                                double last_step) {
    const sbtl::detail::Target target{sheet.across.var, sheet.across.value(row), sheet.along.var,
                                      sheet.along.value(column)};
    const Point start = sbtl::detail::predict(near, target);
    Point point = start;
    if (!refine(source, target, point, last_step) || std::abs(point.rho - start.rho) > max_density_change * start.rho)
        return std::nullopt;
    return point;
}

Samples continue_side(const Source& source, const Sheet& sheet, SheetSide side, const Samples& stable) {
    Samples samples = stable;
    const int rows = sheet.across.count, columns = sheet.along.count;
    for (auto& sample : samples) {
        if (sample && side_of(sample->rho, source.constants()) != side) sample.reset();
    }
    constexpr int neighbours[8][2] = {{0, -1}, {0, 1}, {-1, 0}, {1, 0}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
    for (int pass = 0; pass < continued_nodes; ++pass) {
        std::vector<std::pair<int, Point>> added;
        for (int row = 0; row < rows; ++row) {
            check_interrupt();
            for (int column = 0; column < columns; ++column) {
                if (samples[row * columns + column]) continue;
                for (const auto& [up, right] : neighbours) {
                    const int i = row + up, j = column + right;
                    if (i < 0 || i >= rows || j < 0 || j >= columns || !samples[i * columns + j]) continue;
                    // Above the dome the two sides are one phase.
                    auto point = stable[row * columns + column];
                    if (!point || point->p <= source.constants().p_sat_max)
                        point = solve_near(source, sheet, row, column, *samples[i * columns + j], last_step_at_nodes);
                    if (point) added.emplace_back(row * columns + column, *point);
                    break;
                }
            }
        }
        for (const auto& [index, point] : added) samples[index] = point;
    }
    return samples;
}

}  // namespace CoolProp::detail::grid
