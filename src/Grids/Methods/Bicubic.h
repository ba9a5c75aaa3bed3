// BICUBIC: the cubic in each direction that matches the value, both slopes and the twist at a cell's four corners.
// It is continuous with its first derivatives, and its error falls with the fourth power of the step.
#pragma once
#include "CoolProp/svd/Hermite1D.h"
#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

struct Bicubic {
    /// The terms are z, z_x, z_y and z_xy.
    static constexpr Stencil stencil{4, 2};

    static Slots value(const Sheet& sheet, const GridPosition& at) noexcept {
        const Ends ends = ends_of(sheet, at);
        const svd::HermiteBasis along = svd::hermite_basis(at.along);
        Slots z;
        for (int k = 0; k < slot_count; ++k)
            z[k] = along.apply(ends[0][k], ends[0][term::z_x + k], ends[1][k], ends[1][term::z_x + k]);
        return z;
    }

    static void prefetch(const Sheet& sheet, const GridPosition& at) noexcept {
        sheet.prefetch(at.row, at.column, 2 * node_size);
        sheet.prefetch(at.row + 1, at.column, 2 * node_size);
    }

    /// The x at which `slot` has the value `z`, by Newton's method. Outside the cell it is only an estimate.
    static double invert(const Sheet& sheet, const GridPosition& at, int slot, double z) noexcept {
        const Ends ends = ends_of(sheet, at);
        const auto c = svd::detail::hermite_powers(1, ends[0][slot], ends[0][term::z_x + slot], ends[1][slot],
                                                   ends[1][term::z_x + slot]);
        double x = quadratic_root(c[1], c[2] + c[3], z - c[0]);
        for (int count = 0; count < max_cubic_steps; ++count) {
            if (std::abs(x - 0.5) > 1) return x;
            const double miss = z - (c[0] + x * (c[1] + x * (c[2] + x * c[3])));
            const double slope = c[1] + x * (2 * c[2] + 3 * x * c[3]);
            if (std::abs(miss) >= std::abs(slope)) break;
            x += miss / slope;
            if (std::abs(miss) < last_cubic_step * std::abs(slope)) return x;
        }
        return no_root;
    }

  private:
    static constexpr int node_size = stencil.terms * slot_count;

    /// z and z_x at x = 0 and x = 1.
    using Ends = std::array<std::array<double, 2 * slot_count>, 2>;

    static Ends ends_of(const Sheet& sheet, const GridPosition& at) noexcept {
        const svd::HermiteBasis across = svd::hermite_basis(at.across);
        const double *low = sheet.node(at.row, at.column), *high = sheet.node(at.row + 1, at.column);
        Ends ends;
        for (int end = 0; end < 2; ++end, low += node_size, high += node_size) {
            for (int k = 0; k < 2 * slot_count; ++k)
                ends[end][k] = across.apply(low[k], low[term::z_y + k], high[k], high[term::z_y + k]);
        }
        return ends;
    }
};

}  // namespace CoolProp::detail::grid
