// The thresholds of the grid backends.
//
// "Varied" refers to 159,000 lookups of water, R245fa and CO2, by six pairs, in BICUBIC and SBTL on 120 x 120 nodes.
// The states crowd the dome and the limits of the range, so that 26.6 % go to the source. The worst errors are 1.5e-4
// in T, 8.5e-5 in rho and 1.1 % in p. No value that was tried put a state in the wrong phase.
#pragma once
#include <algorithm>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail::grid {

// What a cell must meet. These set the accuracy that Web/explanation/grid-backends.md states: larger values cost
// accuracy, and smaller ones send more states to the source.

/// A cell's relative error in T and rho, for the fourth-order method and for the two third-order ones.
inline constexpr double bicubic_limit = 1e-5;
inline constexpr double quadratic_limit = 1e-4;
/// An error in T shows in s multiplied by cp, which is some ten times R.
inline constexpr double cp_per_R = 10;
/// Derivatives, transport properties and a gas's pressure may be off by this many times the limit.
inline constexpr double derived_allowance = 10;
/// The share of the limit that the trial points may use. The rest is kept back for the points between them.
/// Varied: at 1, the worst error in rho is 1.2e-4, above its limit.
inline constexpr double trial_share = 0.8;
/// A cell that is further off than this is not even a start for Newton's method. Varied from 0.001 to 0.1: the
/// source's share moves from 27.5 % to 26.5 %, and no error changes.
inline constexpr double max_start_error = 0.01;
/// The share of T that is kept clear of the saturation line and of the limits of the range.
inline constexpr double outline_margin = 5 * std::max(bicubic_limit, quadratic_limit);
/// The share of a saturated density by which a state may lie on the wrong side of it. It is for liquids that expand on
/// cooling, and for the tables' error. Varied from 0 to 0.1, which changes no error.
inline constexpr double density_margin = 0.01;
/// A density table's p is taken to be off by up to this many times the worst error at its cell's trial points.
/// Varied: at 1, the worst error in p is 1.9 %.
inline constexpr double pressure_error_factor = 2;
/// Above this estimated relative error in p, Newton's method finishes the state. Varied: at 0.002, the worst error
/// is 0.1 %, for more evaluations of the source.
inline constexpr double max_pressure_error = 0.02;

// Newton's method on the source. Its result is good to the square of its last step.

/// Derived: the square is 4e-8, far inside every limit. A larger value costs accuracy, and a smaller one time.
inline constexpr double last_step_given_p = 2e-4;
/// Where p is an output. A liquid's p magnifies an error in density by up to rho w^2 / p, so the square must be 1e-12.
inline constexpr double last_step_for_p = 1e-6;
/// For a cell's trial points. Derived: heat capacities are good to its first power, a hundredth of the finest limit.
inline constexpr double last_step_at_trials = bicubic_limit / 100;
/// For the nodes, whose derivatives are stored: near rounding error. A smaller value costs time in a build.
inline constexpr double last_step_at_nodes = 1e-11;
/// A source takes a density within saturation_snap of the liquid's as saturated, which at a few pascals spans much of
/// the pressure. It answers itself unless p is this many such widths, so that they are within a cell's limit.
inline constexpr double min_snap_widths = 1 / quadratic_limit;

// Building a sheet

/// Samples along each border of the range, for the extremes of the axes' variables. Varied from 8 to 512,
/// which changes no error.
inline constexpr int border_steps = 64;
/// How many nodes a sheet is continued past the dome and the limits of the range. Varied from 1 to 6: with 1 the
/// source's share is 28.9 %, and from 2 on nothing changes.
inline constexpr int continued_nodes = 3;
/// Past the spinodal, Newton's method may find the other phase. A density that moves by more than this share from its
/// first-order estimate is taken for that. Varied from 0.05 to 2, which changes no error.
inline constexpr double max_density_change = 0.25;
/// TTSE jumps halfway between nodes, and is tried this far, in cells, on either side: enough to survive rounding.
inline constexpr double jump_offset = 1e-12;

// Inverting along a row. A failure sends the state to the source, and so costs only time.

/// Cells that are tried, each from the last one's estimate. Varied: with 1 the source's share is 27.3 %, and 16 gain
/// nothing.
inline constexpr int max_cells_tried = 4;
/// A root this far outside its cell, in cells, counts as inside, so that one on an edge is not passed to and fro.
inline constexpr double cell_slack = 1e-9;
/// Newton steps on a cubic. Varied from 2 to 30, which changes no error.
inline constexpr int max_cubic_steps = 8;
/// Derived: the error that is left is the square of this, near rounding.
inline constexpr double last_cubic_step = 1e-7;
/// What an inversion returns if the polynomial does not reach the value: any number beyond every grid.
inline constexpr double no_root = 1e9;

// Guards against overflow, which lie far from any physical value.

/// A product of ten such numbers is still finite.
inline constexpr double max_magnitude = 1e30;
/// Leaves room below max_magnitude, which a table must meet to be loaded.
inline constexpr double max_node_value = 1e20;
static_assert(max_node_value < max_magnitude);

}  // namespace CoolProp::detail::grid
