// TTSE, the tabular Taylor series expansion: a second-order step from the nearest node. Its error falls with the third
// power of the step, and it jumps by about that error halfway between two nodes.
#pragma once
#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

struct Taylor {
    /// The terms are z, z_x, z_y, z_xy, z_xx and z_yy.
    static constexpr Stencil stencil{6, 2};

    static Slots value(const Sheet& sheet, const GridPosition& at) noexcept {
        const int right = nearest(at.along);
        const Parabola c = parabola(sheet, at, right);
        const double x = at.along - right;
        Slots z;
        for (int k = 0; k < slot_count; ++k) z[k] = c[0][k] + x * (c[1][k] + x * c[2][k]);
        return z;
    }

    static void prefetch(const Sheet& sheet, const GridPosition& at) noexcept {
        sheet.prefetch(at.row + nearest(at.across), at.column + nearest(at.along), stencil.terms * slot_count);
    }

    /// The x at which `slot` has the value `z`, in closed form. Outside the cell it is only an estimate.
    static double invert(const Sheet& sheet, const GridPosition& at, int slot, double z) noexcept {
        const auto from = [&](int right) {
            const Parabola c = parabola(sheet, at, right);
            return right + quadratic_root(c[1][slot], c[2][slot], z - c[0][slot]);
        };
        const double x = from(0);
        return x < 0.5 ? x : from(1);
    }

  private:
    /// In powers of the distance along the row from the node.
    using Parabola = std::array<Slots, 3>;

    /// By arithmetic, since a branch here would be mispredicted half the time.
    static int nearest(double share) noexcept { return static_cast<int>(share >= 0.5); }

    static Parabola parabola(const Sheet& sheet, const GridPosition& at, int right) noexcept {
        const int up = nearest(at.across);
        const double y = at.across - up, *z = sheet.node(at.row + up, at.column + right);
        Parabola c;
        for (int k = 0; k < slot_count; ++k) {
            c[0][k] = z[term::z + k] + y * (z[term::z_y + k] + 0.5 * y * z[term::z_yy + k]);
            c[1][k] = z[term::z_x + k] + y * z[term::z_xy + k];
            c[2][k] = 0.5 * z[term::z_xx + k];
        }
        return c;
    }
};

}  // namespace CoolProp::detail::grid
