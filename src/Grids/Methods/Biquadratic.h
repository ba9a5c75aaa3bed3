// SBTL: the biquadratic through the 3 x 3 nodes round a cell's first node. It needs no derivatives and is continuous,
// and its error falls with the third power of the step.
#pragma once
#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

struct Biquadratic {
    static constexpr Stencil stencil{1, 3};

    static Slots value(const Sheet& sheet, const GridPosition& at) noexcept {
        const Line line = line_of(sheet, at);
        const Weights w = lagrange(at.along - (at.column == 0 ? 1 : 0));
        Slots z;
        for (int k = 0; k < slot_count; ++k)
            z[k] = w[0] * line[k] + w[1] * line[slot_count + k] + w[2] * line[2 * slot_count + k];
        return z;
    }

    static void prefetch(const Sheet& sheet, const GridPosition& at) noexcept {
        for (int k = 0; k < 3; ++k) sheet.prefetch(stencil.start(at.row) + k, stencil.start(at.column), 3 * slot_count);
    }

    /// The x at which `slot` has the value `z`, in closed form. Outside the cell it is only an estimate.
    static double invert(const Sheet& sheet, const GridPosition& at, int slot, double z) noexcept {
        const Line line = line_of(sheet, at);
        const double left = line[slot], middle = line[slot_count + slot], right = line[2 * slot_count + slot];
        return (at.column == 0 ? 1 : 0) +
               quadratic_root(0.5 * (right - left), 0.5 * (right + left) - middle, z - middle);
    }

  private:
    using Weights = std::array<double, 3>;
    /// The slots at the stencil's three columns.
    using Line = std::array<double, 3 * slot_count>;

    /// For nodes at -1, 0 and 1.
    static Weights lagrange(double x) noexcept { return {0.5 * x * (x - 1), 1 - x * x, 0.5 * x * (x + 1)}; }

    static Line line_of(const Sheet& sheet, const GridPosition& at) noexcept {
        const int row = stencil.start(at.row), column = stencil.start(at.column);
        const Weights w = lagrange(at.across - (at.row == 0 ? 1 : 0));
        const double *a = sheet.node(row, column), *b = sheet.node(row + 1, column), *c = sheet.node(row + 2, column);
        Line line;
        for (int k = 0; k < 3 * slot_count; ++k) line[k] = w[0] * a[k] + w[1] * b[k] + w[2] * c[k];
        return line;
    }
};

}  // namespace CoolProp::detail::grid
