// The states at a grid's nodes, for every method and every table.
#pragma once
#include <optional>
#include <vector>

#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

/// [row][column]; empty where the phase has no state.
using Samples = std::vector<std::optional<Point>>;

/// Spans the axes of the two sheets over the source's range. With the pressure as an axis, they get the same grid.
void span_axes(const sbtl::Source& source, std::array<Sheet, 2>& sheets);

/// The single-phase equilibrium states at the nodes.
Samples sample_grid(const sbtl::Source& source, Pair pair, const Sheet& sheet, int threads);

/// The states of one side, continued by a few nodes along their own equation: into the dome as metastable states, and
/// past the limits of the range. A cell that such a line cuts thus has all its nodes in one phase.
Samples continue_side(const sbtl::Source& source, const Sheet& sheet, SheetSide side, const Samples& stable);

/// The state at a position of the grid, on the same equation and in the same phase as `near`.
/// @param last_step  of Newton's method, as for refine
std::optional<Point> solve_near(const sbtl::Source& source, const Sheet& sheet, double row, double column,
                                const Point& near, double last_step);

}  // namespace CoolProp::detail::grid
